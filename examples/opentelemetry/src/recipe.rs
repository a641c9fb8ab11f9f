use std::cell::Cell;

use axum::{Router, extract::Request, middleware, response::Response};
use error_runtime::{Event, Renderer, SetupError, axum_0_8::ErrorLayer};
use opentelemetry::{propagation::TextMapPropagator, trace::Status};
use opentelemetry_http::HeaderExtractor;
use opentelemetry_sdk::{propagation::TraceContextPropagator, trace::Tracer};
use tracing::{Instrument, Span, Subscriber};
use tracing_opentelemetry::OpenTelemetrySpanExt;
use tracing_subscriber::{filter::filter_fn, prelude::*};

tokio::task_local! {
    /// The request's span, and the code of its failure.
    static REQUEST: (Span, Cell<Option<String>>);
}

pub fn traced(routes: Router) -> Result<Router, SetupError> {
    let renderer = Renderer::builder().on_failure(mark_span).build()?;
    // The span is outside the error layer, so that it covers unknown routes and panics.
    Ok(routes.layer(ErrorLayer::new(renderer)).layer(middleware::from_fn(in_span)))
}

async fn in_span(request: Request, next: middleware::Next) -> Response {
    let span = tracing::info_span!("request", otel.kind = "server");
    let caller = TraceContextPropagator::new().extract(&HeaderExtractor(request.headers()));
    let _ = span.set_parent(caller);
    let serving = async {
        let response = next.run(request).instrument(span.clone()).await;
        (response, REQUEST.with(|(_, code)| code.take()))
    };
    let (response, code) = REQUEST.scope((span.clone(), Cell::new(None)), serving).await;

    let status = response.status();
    span.set_attribute("http.response.status_code", i64::from(status.as_u16()));
    // A 4xx is no error of a server's. A 5xx that the layer left alone has only its status.
    if status.is_server_error() {
        span.set_attribute("error.type", code.unwrap_or(status.as_str().to_owned()));
        span.set_status(Status::error(""));
    }
    response
}

fn mark_span(failure: &Event<'_>) {
    // The current span may be that of some middleware further in.
    let span = REQUEST.try_with(|(span, code)| {
        code.set(Some(failure.code().to_string()));
        span.clone()
    });
    let span = span.unwrap_or_else(|_| Span::current());
    if let Some(id) = failure.request_id() {
        span.set_attribute("request_id", id.to_owned());
    }
    if failure.status().is_server_error() {
        span.set_status(Status::error(failure.error().to_owned()));
    }
}

pub fn subscriber(tracer: Tracer) -> impl Subscriber + Send + Sync {
    // Any ERROR event fails its span, even that of a 4xx with `log = "error"`.
    let spans = tracing_opentelemetry::layer()
        .with_tracer(tracer)
        .with_filter(filter_fn(|metadata| metadata.target() != "error_runtime"));
    tracing_subscriber::registry().with(spans).with(tracing_subscriber::fmt::layer())
}
