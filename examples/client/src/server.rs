//! A shop on loopback, which has moved on since the client was built.

use std::net::Ipv4Addr;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use axum::extract::State;
use axum::routing::post;
use axum::{BoxError, Router};
use error_runtime::axum_0_8::{ErrorLayer, Path};
use error_runtime::format::Format;
use error_runtime::{ApiError, Renderer, Report};
use tokio::net::TcpListener;

use crate::errors::CartError;

/// From the next release of the shared crate: a parameter and a code that the client does not know.
#[derive(Debug, ApiError)]
#[api_error(untranslated)]
enum NewerError {
    #[api_error(status = 409, detail = "Only { $left } of { $item } left until { $until }")]
    OutOfStock { item: String, left: u32, until: String },
    #[api_error(status = 410, detail = "We no longer sell { $item }")]
    Discontinued { item: String },
}

async fn add(
    State(calls): State<Arc<AtomicU32>>,
    Path(item): Path<String>,
) -> Result<String, Report> {
    match item.as_str() {
        "tea" => Err(CartError::OutOfStock { item, left: 2 }.into()),
        "cocoa" => Err(NewerError::OutOfStock { item, left: 1, until: "Monday".into() }.into()),
        "chicory" => Err(NewerError::Discontinued { item }.into()),
        "sugar" => Err(CartError::Stocktaking { seconds: 3600 }.into()),
        _ if calls.fetch_add(1, Ordering::Relaxed) == 0 => {
            Err(CartError::Stocktaking { seconds: 0 }.into())
        }
        _ => Ok(format!("added {item}")),
    }
}

/// Starts the server, and returns its address.
pub async fn start(format: impl Format) -> Result<String, BoxError> {
    // Without `params`, a client could decode only the variants that have no parameter.
    let renderer = Renderer::builder().format(format).params(true).build()?;
    let app = Router::new()
        .route("/cart/{item}", post(add))
        .layer(ErrorLayer::new(renderer))
        .with_state(Arc::default());
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
    let address = format!("http://{}", listener.local_addr()?);
    tokio::spawn(async move { axum::serve(listener, app).await });
    Ok(address)
}
