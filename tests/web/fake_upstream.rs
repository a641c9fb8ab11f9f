//! Upstream services that misbehave in ways that no framework would let them.

use std::future::pending;

use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpSocket, TcpStream};

/// Accepts one connection, reads a request's head, and hands the connection to `answer`.
pub async fn serving<F>(answer: impl FnOnce(TcpStream) -> F + Send + 'static) -> u16
where
    F: Future<Output = ()> + Send,
{
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let port = listener.local_addr().unwrap().port();
    tokio::spawn(async move {
        let mut lines = BufReader::new(listener.accept().await.unwrap().0).lines();
        while lines.next_line().await.unwrap().is_some_and(|line| !line.is_empty()) {}
        answer(lines.into_inner().into_inner()).await;
    });
    port
}

/// Sends these bytes and hangs up.
pub async fn sending(bytes: impl Into<String>) -> u16 {
    let bytes = bytes.into();
    // The caller may hang up first.
    serving(async move |mut stream| drop(stream.write_all(bytes.as_bytes()).await)).await
}

/// Sends a whole response. Each of `headers` ends in CRLF.
pub async fn answering(status: u16, headers: &str, body: &str) -> u16 {
    let length = body.len();
    sending(format!("HTTP/1.1 {status} X\r\n{headers}content-length: {length}\r\n\r\n{body}")).await
}

/// Sends these bytes and then nothing, with the connection open.
pub async fn stalling_after(bytes: &'static str) -> u16 {
    serving(async move |mut stream| {
        drop(stream.write_all(bytes.as_bytes()).await);
        pending().await
    })
    .await
}

/// A port that refuses connections, and that nothing else can take while the socket lives.
pub fn refusing() -> (TcpSocket, u16) {
    let socket = TcpSocket::new_v4().unwrap();
    socket.bind(([127, 0, 0, 1], 0).into()).unwrap();
    let port = socket.local_addr().unwrap().port();
    (socket, port)
}

pub const TOKEN: &str = "fake123";

pub fn url(port: u16) -> String {
    format!("http://127.0.0.1:{port}/stock?token={TOKEN}")
}

/// A client that goes straight to loopback, and whose patience only a hung test exhausts.
pub use crate::server::client;
