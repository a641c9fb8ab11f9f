//! The application, in axum.

use axum::extract::{self, DefaultBodyLimit, Request};
use axum::http::{HeaderValue, StatusCode};
use axum::middleware::{Next, from_fn};
use axum::response::{AppendHeaders, IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Router, ServiceExt};
use error_runtime::axum_0_8::ErrorLayer;
use error_runtime::{CommonError, Renderer, catalog, format, web};
use tower::Layer;
use tower_http::compression::{CompressionLayer, predicate::SizeAbove};
use tower_http::cors::CorsLayer;

use super::handlers::{self, MARKER, Order, Page, SeatError};
use super::server::{Framework, Stop, log_thread_to};
use crate::support::Logs;

fn routes() -> Router {
    let own_json = async || (StatusCode::CONFLICT, axum::Json(serde_json::json!({ "mine": true })));
    Router::new()
        .route("/seats/{number}", get(handlers::seat))
        .route("/slow/{number}", get(handlers::slow_seat))
        .route("/named/{row}/{seat}", get(handlers::place_by_name))
        .route("/positional/{row}/{seat}", get(handlers::place_by_position))
        .route("/misrouted/{row}", get(handlers::place_by_position))
        .route("/orders", post(handlers::order))
        .route("/page", get(handlers::page))
        .route("/valid/orders", post(handlers::valid_order))
        .route("/valid/page", get(handlers::valid_page))
        .route("/stock/seats/{number}", get(async |_: extract::Path<u32>| ""))
        .route("/stock/orders", post(async |_: axum::Json<Order>| ""))
        .route("/stock/page", get(async |_: extract::Query<Page>| ""))
        .route("/unserializable", get(handlers::unserializable))
        .route("/database/{status}", get(handlers::database))
        .route("/lookup", get(handlers::lookup))
        .route("/panic", get(handlers::panics))
        .route("/partial", get(handlers::partial))
        .route("/logged-early", get(handlers::logged_early))
        .route("/own-id", get(handlers::own_id))
        .route("/spawned", get(handlers::spawned))
        .route("/upstream/{port}/{millis}", get(handlers::upstream))
        .route("/own-json", get(own_json))
}

/// Fails as the request's `x-gate` says, in the ways that other people's middleware does.
async fn gate(request: Request, next: Next) -> Response {
    handlers::sign_in(request.headers().get("x-saved").map(HeaderValue::as_bytes));
    match request.headers().get("x-gate").map(HeaderValue::as_bytes) {
        Some(b"empty") => {
            (StatusCode::UNAUTHORIZED, [("www-authenticate", "Bearer")]).into_response()
        }
        Some(b"text") => (StatusCode::GONE, MARKER).into_response(),
        Some(b"broken") => (StatusCode::SERVICE_UNAVAILABLE, MARKER).into_response(),
        Some(b"ours") => CommonError::Forbidden.into_response(),
        Some(b"panic") => panic!("{MARKER}"),
        Some(b"after") => {
            let inner = next.run(request).await;
            let ids = [
                ("x-inner-id", inner.headers()["x-request-id"].to_str().unwrap().to_owned()),
                ("x-outer-id", web::request_id().unwrap()),
            ];
            (StatusCode::FORBIDDEN, ids).into_response()
        }
        _ => next.run(request).await,
    }
}

async fn decorate(request: Request, next: Next) -> impl IntoResponse {
    let headers = [("set-cookie", "a=1"), ("set-cookie", "b=2"), ("retry-after", "7")];
    (AppendHeaders(headers), next.run(request).await)
}

async fn sign_in_as_spanish(request: Request, next: Next) -> Response {
    web::set_locale("es");
    next.run(request).await
}

fn app(renderer: Option<&Renderer>) -> Router {
    let decorated = routes()
        .layer(from_fn(gate))
        .layer(from_fn(decorate))
        .layer(CorsLayer::new().allow_origin([HeaderValue::from_static("https://app.example")]))
        .layer(CompressionLayer::new().compress_when(SizeAbove::new(0)));
    let mut app = routes();
    if let Some(renderer) = renderer {
        let layer = ErrorLayer::new(renderer.with_format(format::JsonApi::new()));
        let v2 = || routes().fallback(async || StatusCode::NOT_FOUND);
        app = app
            .nest("/v2", v2().layer(layer.clone()))
            .nest("/es", v2().layer(from_fn(sign_in_as_spanish)).layer(layer));
    }
    app.layer(from_fn(gate))
        .nest("/decorated", decorated)
        .layer(DefaultBodyLimit::max(handlers::BODY_LIMIT))
}

pub fn serve(
    listener: std::net::TcpListener,
    renderer: Option<Renderer>,
    logs: Logs,
    framework: Framework,
) -> Stop {
    // Two threads, so that a request's task can move between them.
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(2)
        .on_thread_start(move || log_thread_to(&logs))
        .enable_all()
        .build()
        .unwrap();
    listener.set_nonblocking(true).unwrap();
    runtime.spawn(async move {
        let listener = tokio::net::TcpListener::from_std(listener).unwrap();
        let app = app(renderer.as_ref());
        match renderer.map(|renderer| ErrorLayer::new(renderer).reference(&catalog![SeatError])) {
            None => axum::serve(listener, app).await,
            Some(layer) if framework == Framework::AxumLayer => {
                axum::serve(listener, app.layer(layer)).await
            }
            Some(layer) => {
                axum::serve(listener, ServiceExt::<Request>::into_make_service(layer.layer(app)))
                    .await
            }
        }
    });
    Box::new(move || runtime.shutdown_background())
}
