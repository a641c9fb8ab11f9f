//! An API crate that sends the errors of the crate in `domain`: `cargo run -p example-two-crates`.
//! `docs/guides/workspaces.md` shows it.

mod orders;
#[cfg(test)]
mod tests;

use axum::body::{Body, to_bytes};
use axum::http::Request;
use axum::routing::post;
use axum::{BoxError, Router};
use error_runtime::Renderer;
use error_runtime::axum_0_8::ErrorLayer;
use tower::ServiceExt;

fn app() -> Router {
    Router::new()
        .route("/holds/{count}", post(orders::hold))
        .route("/orders/{count}", post(orders::order))
        .layer(ErrorLayer::new(Renderer::default()))
}

/// The body that a German reader gets.
async fn send(path: &str) -> Result<String, BoxError> {
    let request = Request::post(path).header("accept-language", "de").body(Body::empty())?;
    let response = app().oneshot(request).await?;
    Ok(String::from_utf8(to_bytes(response.into_body(), usize::MAX).await?.into())?)
}

#[tokio::main]
async fn main() -> Result<(), BoxError> {
    for path in ["/holds/5", "/orders/5", "/orders/0"] {
        println!("{}", send(path).await?);
    }
    Ok(())
}
