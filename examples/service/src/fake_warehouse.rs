//! A stand-in for the warehouse, in which every book but the first fails in a way of its own.
//!
//! It writes HTTP by hand, since a framework would not let it hang up on a request.

use std::io;
use std::time::Duration;

use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpStream};

pub async fn serve(listener: TcpListener) -> io::Result<()> {
    loop {
        tokio::spawn(converse(listener.accept().await?.0));
    }
}

async fn converse(stream: TcpStream) -> io::Result<()> {
    let mut lines = BufReader::new(stream).lines();
    while let Some(request) = lines.next_line().await? {
        while lines.next_line().await?.is_some_and(|header| !header.is_empty()) {}
        let (status, body) = match request.split(' ').collect::<Vec<_>>()[..] {
            ["GET", "/books/1", _] => ("200 OK", "12"),
            ["POST", "/books/1", _] => ("202 Accepted", ""),
            [_, "/books/2", _] => {
                ("400 Bad Request", r#"{"code":"W17","message":"Title deleted"}"#)
            }
            [_, "/books/4", _] => ("400 Bad Request", r#"{"errors":[{"code":"W99"}]}"#),
            [_, "/books/5", _] => {
                tokio::time::sleep(Duration::from_secs(30)).await;
                break;
            }
            [_, "/books/6", _] => break,
            [_, "/books/7", _] => ("200 OK", "<html>Please sign in</html>"),
            [_, "/books/8", _] => {
                ("503 Service Unavailable\r\nretry-after: 7", "<html>Stocktaking</html>")
            }
            _ => ("404 Not Found", ""),
        };
        let response = format!("HTTP/1.1 {status}\r\ncontent-length: {}\r\n\r\n{body}", body.len());
        lines.get_mut().write_all(response.as_bytes()).await?;
    }
    Ok(())
}
