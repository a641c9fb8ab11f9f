//! A lending library that keeps its snafu enum, its integer codes and its body format, with no `match`
//! on its errors. `cargo run -p example-lending` prints what a German client gets for three requests.

mod body;
mod codes;
mod error;
mod library;
#[cfg(test)]
mod tests;

use axum::routing::{post, put};
use axum::{BoxError, Router};
use error_runtime::axum_0_8::ErrorLayer;
use error_runtime::{Renderer, SetupError};
use reqwest::{Client, RequestBuilder};
use tokio::net::TcpListener;

fn renderer() -> Result<Renderer, SetupError> {
    codes::number_common_errors(Renderer::builder()).format(body::Errno).params(true).build()
}

/// Serves on loopback, and returns the address.
async fn start(renderer: Renderer) -> Result<String, BoxError> {
    let app = Router::new()
        .route("/loans", post(library::borrow))
        .route("/books/{book}/cover", put(library::set_cover))
        .layer(ErrorLayer::new(renderer));
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let url = format!("http://{}", listener.local_addr()?);
    tokio::spawn(axum::serve(listener, app).into_future());
    Ok(url)
}

fn borrow(client: &Client, url: &str, card: &str, form: &str) -> RequestBuilder {
    let request = client.post(format!("{url}/loans")).bearer_auth(card).body(form.to_owned());
    request
        .header("content-type", "application/x-www-form-urlencoded")
        .header("accept-language", "de")
}

#[tokio::main]
async fn main() -> Result<(), BoxError> {
    let url = start(renderer()?).await?;
    let client = Client::builder().no_proxy().build()?;
    for (card, form) in [("m1", "book=3&days=7"), ("m2", "book=1&days=7"), ("m1", "book=1&days=0")]
    {
        let response = borrow(&client, &url, card, form).send().await?;
        println!("{} {}", response.status().as_u16(), response.text().await?);
    }
    Ok(())
}
