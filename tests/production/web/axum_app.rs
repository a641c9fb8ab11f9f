//! The application, in axum.

use std::convert::Infallible;

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::extract::Request;
use axum::http::{HeaderValue, StatusCode};
use axum::middleware::{Next, from_fn};
use axum::response::sse::{Event, Sse};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::get;
use error_runtime::axum_0_8::ErrorLayer;
use error_runtime::web::Path;
use error_runtime::{CommonError, Renderer, format};
use futures_util::{StreamExt, stream};
use tokio::sync::oneshot;
use tower_http::compression::CompressionLayer;
use tower_http::cors::CorsLayer;
use tower_http::trace::TraceLayer;

use super::handlers::{self, Ending, ORIGIN, PATIENCE, Timing};
use super::server::Telemetry;
use crate::errors::{Fault, ShopError};

fn routes(renderer: &Renderer) -> Router {
    let renderer = renderer.clone();
    let events = async move || {
        let data = handlers::failure_events(renderer);
        Sse::new(data.map(|data| Ok::<_, Infallible>(Event::default().data(data))))
    };
    let rows = async |Path(ending)| Body::from_stream(handlers::rows(ending));
    let hazard_rows =
        async |Path(fault): Path<Fault>| Body::from_stream(handlers::rows(Ending::Hazard(fault)));
    let mismatch = async || (StatusCode::SERVICE_UNAVAILABLE, ShopError::NoFilter("x".into()));
    Router::new()
        .route("/books/{number}", get(handlers::book))
        .route("/disk", get(handlers::disk))
        .route("/panic", get(handlers::panics))
        .route("/filter/{length}", get(handlers::filter))
        .route("/moved/{text}/{times}", get(handlers::moved))
        .route("/many-headers", get(handlers::many_headers))
        .route("/hazard/{fault}/{place}", get(handlers::hazard))
        .route("/bare-hazard/{fault}", get(handlers::bare_hazard))
        .route("/generated/{seed}/{faults}", get(handlers::generated))
        .route("/flaky/{failures}", get(handlers::flaky).layer(from_fn(retry)))
        .route("/mismatch", get(mismatch))
        .route("/plain/{timing}", get(plain))
        .route("/rows/{ending}", get(rows))
        .route("/hazard-rows/{fault}", get(hazard_rows))
        .route("/events", get(events))
        .route("/response-in-stream", get(response_in_stream))
}

async fn plain(Path(timing): Path<Timing>) -> impl IntoResponse {
    let body = Body::from_stream(handlers::plain_text(timing));
    (StatusCode::INTERNAL_SERVER_ERROR, [("content-type", "text/plain")], body)
}

async fn response_in_stream() -> Body {
    let failure = async { to_bytes(CommonError::Conflict.into_response().into_body(), 4096).await };
    Body::from_stream(handlers::after_first_row(stream::once(failure)))
}

async fn retry(request: Request, next: Next) -> Response {
    let (head, _) = request.into_parts();
    let attempt = || next.clone().run(Request::from_parts(head.clone(), Body::empty()));
    for _ in 1..100 {
        let response = attempt().await;
        if response.status().is_success() {
            return response;
        }
    }
    attempt().await
}

/// Does to the inner response what the request's `x-meddle` says.
async fn meddle(request: Request, next: Next) -> Response {
    let action = request.headers().get("x-meddle").cloned();
    let response = next.run(request).await;
    match action.as_ref().map(HeaderValue::as_bytes) {
        Some(b"status") => (StatusCode::SERVICE_UNAVAILABLE, response).into_response(),
        Some(b"page") => (response.status(), Html("<h1>Sorry</h1>")).into_response(),
        Some(b"bare") => StatusCode::FORBIDDEN.into_response(),
        Some(b"error") => CommonError::Forbidden.into_response(),
        Some(b"recover") => "from the cache".into_response(),
        Some(b"stall") => std::future::pending().await,
        _ => response,
    }
}

/// Drops a request that is told to stall, as a server does when its client has gone.
async fn give_up(request: Request, next: Next) -> Response {
    if !request.headers().contains_key("x-give-up") {
        return next.run(request).await;
    }
    let outcome = tokio::time::timeout(PATIENCE, next.run(request)).await;
    outcome.unwrap_or_else(|_| StatusCode::GATEWAY_TIMEOUT.into_response())
}

fn app(renderer: Renderer) -> Router {
    let layer = ErrorLayer::new(renderer.clone());
    let inner_layer = ErrorLayer::new(renderer.with_format(format::JsonApi::new()));
    let compressed = routes(&renderer).layer(CompressionLayer::new()).layer(layer.clone());
    let traced_inside = routes(&renderer).layer(TraceLayer::new_for_http()).layer(layer.clone());
    routes(&renderer)
        .nest("/nested", routes(&renderer).layer(inner_layer))
        .layer(from_fn(meddle))
        // From here on, it is the manual's order.
        .layer(layer)
        .layer(CompressionLayer::new())
        .layer(CorsLayer::new().allow_origin([HeaderValue::from_static(ORIGIN)]))
        .layer(TraceLayer::new_for_http().on_failure(()))
        .nest("/compressed", compressed)
        .nest("/traced-inside", traced_inside)
        .layer(from_fn(give_up))
}

pub fn serve(
    listener: std::net::TcpListener,
    renderer: Renderer,
    telemetry: Telemetry,
    stopped: oneshot::Receiver<()>,
) {
    telemetry.install_on_this_thread();
    listener.set_nonblocking(true).unwrap();
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    runtime.block_on(async {
        let listener = tokio::net::TcpListener::from_std(listener).unwrap();
        tokio::spawn(axum::serve(listener, app(renderer)).into_future());
        let _ = stopped.await;
    });
}
