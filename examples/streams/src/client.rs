//! A German reader's client, whose requests have the id `7f3a`.

use std::net::SocketAddr;

use axum::BoxError;
use futures_util::TryStreamExt;
use tokio_tungstenite::tungstenite::{ClientRequestBuilder, Message};

const HEADERS: [(&str, &str); 2] = [("accept-language", "de"), ("x-request-id", "7f3a")];

/// The whole text of an event stream.
pub async fn read_events(server: SocketAddr, path: &str) -> Result<String, BoxError> {
    let client = reqwest::Client::builder().no_proxy().build()?;
    let mut request = client.get(format!("http://{server}{path}"));
    for (name, value) in HEADERS {
        request = request.header(name, value);
    }
    Ok(request.send().await?.text().await?)
}

/// Every message of a WebSocket, with its close frame.
pub async fn read_socket(server: SocketAddr, path: &str) -> Result<Vec<Message>, BoxError> {
    let mut request = ClientRequestBuilder::new(format!("ws://{server}{path}").parse()?);
    for (name, value) in HEADERS {
        request = request.with_header(name, value);
    }
    let (socket, _) = tokio_tungstenite::connect_async(request).await?;
    Ok(socket.try_collect().await?)
}
