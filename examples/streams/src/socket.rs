//! A failure as a WebSocket's last message and its close frame.

use std::time::Duration;

use axum::extract::State;
use axum::extract::ws::{CloseFrame, Message, WebSocket, WebSocketUpgrade, close_code};
use axum::response::Response;
use error_runtime::web::{self, Path};
use error_runtime::{ApiError, Context, Renderer};
use futures_util::StreamExt;

use crate::export::rows;

pub async fn socket(
    State(renderer): State<Renderer>,
    Path(table): Path<String>,
    upgrade: WebSocketUpgrade,
) -> Response {
    // The callback runs in a task of its own, where `web::context()` is empty.
    let context = web::context();
    upgrade.on_upgrade(async move |socket| {
        // It fails only when the client has gone, and then there is nobody to tell.
        let _ = send_rows(socket, &table, &renderer, &context).await;
    })
}

async fn send_rows(
    mut socket: WebSocket,
    table: &str,
    renderer: &Renderer,
    context: &Context,
) -> Result<(), axum::Error> {
    let mut rows = rows(table);
    while let Some(row) = rows.next().await {
        match row {
            Ok(row) => socket.send(Message::text(row)).await?,
            Err(error) => {
                let failure = error.render(renderer, context);
                socket.send(Message::text(&*String::from_utf8_lossy(failure.body()))).await?;
                return close(socket, 4000 + failure.status().as_u16()).await;
            }
        }
    }
    close(socket, close_code::NORMAL).await
}

async fn close(mut socket: WebSocket, code: u16) -> Result<(), axum::Error> {
    socket.send(Message::Close(Some(CloseFrame { code, reason: "".into() }))).await?;
    // Dropping a socket with unread input resets it, and the client may lose the last message.
    let answer = async { while let Some(Ok(_)) = socket.recv().await {} };
    let _ = tokio::time::timeout(Duration::from_secs(5), answer).await;
    Ok(())
}
