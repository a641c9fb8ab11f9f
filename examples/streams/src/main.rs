//! Prints what a client gets when a stream fails halfway: `cargo run -p example-streams`.
//! `docs/guides/streams.md` shows `events.rs`.

mod client;
mod events;
mod export;
mod socket;
#[cfg(test)]
mod tests;

use std::net::SocketAddr;

use axum::routing::get;
use axum::{BoxError, Router};
use error_runtime::Renderer;
use error_runtime::axum_0_8::ErrorLayer;
use tokio::net::TcpListener;
use tokio_tungstenite::tungstenite::Message;

fn app(renderer: Renderer) -> Router {
    Router::new()
        .route("/events/{table}", get(events::events))
        .route("/socket/{table}", get(socket::socket))
        .layer(ErrorLayer::new(renderer.clone()))
        .with_state(renderer)
}

async fn start(app: Router) -> std::io::Result<SocketAddr> {
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let address = listener.local_addr()?;
    tokio::spawn(axum::serve(listener, app).into_future());
    Ok(address)
}

#[tokio::main]
async fn main() -> Result<(), BoxError> {
    let server = start(app(Renderer::default())).await?;
    print!("{}", client::read_events(server, "/events/orders").await?);
    for message in client::read_socket(server, "/socket/archive").await? {
        match message {
            Message::Close(Some(frame)) => println!("closed with {}", frame.code),
            message => println!("{message}"),
        }
    }
    Ok(())
}
