//! Prints the event that Sentry would get for a 500: `cargo run -p example-sentry`.
//! Its README shows `recipe.rs`.

mod recipe;
#[cfg(test)]
mod tests;

use axum::body::Body;
use axum::http::Request;
use axum::response::Response;
use axum::routing::get;
use error_runtime::Report;
use sentry::integrations::tracing::{BreadcrumbLayer, ErrorLayer, SpanLayer};
use sentry::protocol::Event;
use tower::ServiceExt;
use tracing_subscriber::filter::LevelFilter;
use tracing_subscriber::prelude::*;

const TRACEPARENT: &str = "00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01";

async fn export() -> Report {
    Report::internal("the export failed").with_cause("the disk is full")
}

/// Serves one request in this process.
fn request(routes: axum::Router, path: &str) -> Response {
    let app = routes.layer(recipe::error_layer().unwrap());
    let request = Request::get(path).header("traceparent", TRACEPARENT).body(Body::empty());
    let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
    runtime.block_on(app.oneshot(request.unwrap())).unwrap()
}

/// What reaches Sentry's test transport while `run` runs, with sentry-tracing installed.
fn captured(options: sentry::ClientOptions, run: impl FnOnce()) -> Vec<Event<'static>> {
    let _subscriber = tracing_subscriber::registry()
        .with(SpanLayer::new().with_filter(LevelFilter::INFO))
        .with(ErrorLayer::new().with_filter(LevelFilter::ERROR))
        .with(BreadcrumbLayer::new().with_filter(LevelFilter::INFO))
        .set_default();
    sentry::test::with_captured_events_options(run, sentry::apply_defaults(options))
}

fn main() {
    let routes = axum::Router::new().route("/export", get(export));
    for event in captured(recipe::sentry_options(), || drop(request(routes, "/export"))) {
        println!("{}", serde_json::to_string_pretty(&event).unwrap());
    }
}
