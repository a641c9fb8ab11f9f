//! One small API, documented with utoipa 5 and with aide. An application needs only one of the two.
//!
//! `cargo run -p example-openapi` prints each operation's responses. With `-- utoipa` or `-- aide`
//! it serves the API on `PORT`, and that crate's document at `/openapi.json`. A second argument, such
//! as `google`, names the format.

mod seats;
mod with_aide;
mod with_utoipa;

use std::env;
use std::net::Ipv4Addr;

use axum::Router;
use axum::extract::Request;
use axum::middleware::{Next, from_fn};
use axum::response::Response;
use axum::routing::get;
use error_runtime::axum_0_8::{ErrorLayer, Json};
use error_runtime::{ApiError, Renderer, format};
use serde_json::Value;
use tokio::net::TcpListener;

/// The box office is closed for the moment.
#[derive(Debug, ApiError)]
#[api_error(status = 503, untranslated, response(axum_0_8))]
struct Closed;

/// A middleware's error, which no handler's signature shows.
async fn refuse_when_closed(request: Request, next: Next) -> Result<Response, Closed> {
    if env::var_os("CLOSED").is_some() && request.uri().path() != "/openapi.json" {
        return Err(Closed);
    }
    Ok(next.run(request).await)
}

#[tokio::main]
async fn main() -> anyhow::Result<()> {
    let renderer =
        with_format(Renderer::builder().params(true).build()?, env::args().nth(2).as_deref())?;
    let (routes, document) = match env::args().nth(1).as_deref() {
        Some("utoipa") => with_utoipa::api(&renderer)?,
        Some("aide") => with_aide::api(&renderer)?,
        Some(other) => anyhow::bail!("`{other}` is no command; they are `utoipa` and `aide`"),
        None => {
            print_statuses("utoipa", &with_utoipa::api(&renderer)?.1);
            print_statuses("aide", &with_aide::api(&renderer)?.1);
            return Ok(());
        }
    };
    let app: Router = routes
        .route("/openapi.json", get(async move || Json(document)))
        .layer(from_fn(refuse_when_closed))
        .layer(ErrorLayer::new(renderer));
    let port: u16 = env::var("PORT").as_deref().unwrap_or("3000").parse()?;
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await?;
    println!("Listening on http://{}", listener.local_addr()?);
    Ok(axum::serve(listener, app).await?)
}

fn with_format(renderer: Renderer, name: Option<&str>) -> anyhow::Result<Renderer> {
    Ok(match name {
        None | Some("problem") => renderer,
        Some("json-api") => renderer.with_format(format::JsonApi::new()),
        Some("envelope") => renderer.with_format(format::Envelope::detailed()),
        Some("compact") => renderer.with_format(format::Compact::new()),
        Some("google") => renderer.with_format(format::Google::new("office.example")),
        Some(other) => anyhow::bail!("`{other}` is no format"),
    })
}

fn print_statuses(library: &str, document: &Value) {
    println!("{library}:");
    for (path, item) in members(&document["paths"]) {
        for (method, operation) in members(item) {
            let mut statuses: Vec<&str> =
                members(&operation["responses"]).map(|(status, _)| status.as_str()).collect();
            statuses.sort_unstable();
            println!("  {method} {path}: {}", statuses.join(" "));
        }
    }
}

fn members(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}
