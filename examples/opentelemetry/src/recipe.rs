use axum::{Router, extract::Request, middleware, response::Response};
use error_runtime::{Event, Renderer, SetupError, axum_0_8::ErrorLayer};
use opentelemetry::{propagation::TextMapPropagator, trace::Status};
use opentelemetry_http::HeaderExtractor;
use opentelemetry_sdk::{propagation::TraceContextPropagator, trace::Tracer};
use tracing::{Instrument, Span, Subscriber};
use tracing_opentelemetry::OpenTelemetrySpanExt;
use tracing_subscriber::{filter::filter_fn, prelude::*};

tokio::task_local! {
    static REQUEST_SPAN: Span;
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
    let serving = next.run(request).instrument(span.clone());
    let response = REQUEST_SPAN.scope(span.clone(), serving).await;
    span.set_attribute("http.response.status_code", i64::from(response.status().as_u16()));
    if response.status().is_server_error() {
        span.set_status(Status::error(""));
    }
    response
}

fn mark_span(failure: &Event<'_>) {
    // The current span may be that of some middleware further in.
    let span = REQUEST_SPAN.try_with(Span::clone).unwrap_or_else(|_| Span::current());
    span.set_attribute("error.type", failure.code().to_string());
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
