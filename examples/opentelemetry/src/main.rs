//! Prints the log event and the span of a 500: `cargo run -p example-opentelemetry`.
//! Its README shows `recipe.rs`.

mod recipe;
#[cfg(test)]
mod tests;

use axum::Router;
use axum::body::Body;
use axum::http::Request;
use axum::response::Response;
use axum::routing::get;
use error_runtime::Report;
use opentelemetry::trace::TracerProvider;
use opentelemetry_sdk::trace::{InMemorySpanExporter, SdkTracerProvider, SpanData};
use tower::ServiceExt;

const TRACEPARENT: &str = "00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01";

async fn export() -> Report {
    Report::internal("the disk is full")
}

/// Serves one request in this process.
fn request(routes: Router, path: &str) -> Response {
    let app = recipe::traced(routes).unwrap();
    let request = Request::get(path).header("traceparent", TRACEPARENT).body(Body::empty());
    let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
    runtime.block_on(app.oneshot(request.unwrap())).unwrap()
}

/// The spans that end while `run` runs. They are kept in memory.
fn exported(run: impl FnOnce()) -> Vec<SpanData> {
    let exporter = InMemorySpanExporter::default();
    let provider = SdkTracerProvider::builder().with_simple_exporter(exporter.clone()).build();
    tracing::subscriber::with_default(recipe::subscriber(provider.tracer("bookshop")), run);
    exporter.get_finished_spans().unwrap()
}

fn main() {
    let routes = Router::new().route("/export", get(export));
    for span in exported(|| drop(request(routes, "/export"))) {
        println!("{} in trace {}: {:?}", span.name, span.span_context.trace_id(), span.status);
        for attribute in span.attributes {
            println!("  {} = {}", attribute.key, attribute.value);
        }
    }
}
