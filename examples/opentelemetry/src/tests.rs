use axum::extract::Request;
use axum::http::StatusCode;
use axum::middleware::{Next, from_fn};
use axum::response::{Html, IntoResponse};
use axum::routing::get;
use error_runtime::ApiError;
use opentelemetry::trace::Status;
use opentelemetry_sdk::trace::SpanData;
use tracing::Instrument;

use crate::{export, exported, request};

#[derive(Debug, ApiError, thiserror::Error)]
#[api_error(untranslated, response(axum_0_8))]
enum ShopError {
    #[error("no such book")]
    #[api_error(status = 404)]
    NoSuchBook,
    #[error("a forged voucher")]
    #[api_error(status = 403, log = "error")]
    Forged,
    #[error("closed for the night")]
    #[api_error(status = 503, log = "off")]
    Closed,
    #[error("the bank refused the key {key}")]
    #[api_error(status = 502)]
    KeyRefused {
        #[api_error(sensitive)]
        key: String,
    },
}

async fn crash() {
    panic!("out of ink");
}

/// Makes an error's response, but sends something else.
async fn recover() -> &'static str {
    let _unsent = ShopError::NoSuchBook.into_response();
    tracing::info_span!("fallback").in_scope(|| "another book")
}

fn routes() -> axum::Router {
    let inner_span = from_fn(async |request: Request, next: Next| {
        next.run(request).instrument(tracing::info_span!("inner")).await
    });
    axum::Router::new()
        .route("/export", get(export))
        .route("/inner", get(export).layer(inner_span))
        .route("/book", get(async || ShopError::NoSuchBook))
        .route("/voucher", get(async || ShopError::Forged))
        .route("/night", get(async || ShopError::Closed))
        .route("/pay", get(async || ShopError::KeyRefused { key: "hunter2".to_owned() }))
        .route("/page", get(async || (StatusCode::BAD_GATEWAY, Html("<p>Sorry"))))
        .route("/crash", get(crash))
        .route("/recover", get(recover))
}

fn request_span(path: &str) -> SpanData {
    let spans = exported(|| drop(request(routes(), path)));
    spans.into_iter().find(|span| span.name == "request").unwrap()
}

fn attribute(span: &SpanData, key: &str) -> Option<String> {
    let found = span.attributes.iter().find(|attribute| attribute.key.as_str() == key)?;
    Some(found.value.to_string())
}

#[test]
fn the_manual_shows_the_recipe() {
    let block = format!("```rust\n{}```\n", include_str!("recipe.rs"));
    assert!(include_str!("../README.md").contains(&block));
}

#[test]
fn a_500_is_found_by_its_trace_id_and_by_its_request_id() {
    let mut response = None;
    let spans = exported(|| response = Some(request(routes(), "/export")));
    let [span] = &spans[..] else { panic!("{spans:#?}") };
    assert_eq!(span.span_context.trace_id().to_string(), "4bf92f3577b34da6a3ce929d0e0e4736");
    assert_eq!(response.unwrap().headers()["x-request-id"], attribute(span, "request_id").unwrap());
    assert_eq!(span.status, Status::error("the disk is full"));
}

#[test]
fn each_5xx_and_no_4xx_has_an_error_type_and_fails_the_span() {
    for (path, code, has_failed) in [
        ("/export", Some("internal_server_error"), true),
        ("/inner", Some("internal_server_error"), true),
        ("/crash", Some("internal_server_error"), true),
        ("/night", Some("closed"), true),
        ("/page", Some("502"), true),
        ("/book", None, false),
        ("/voucher", None, false),
        ("/nowhere", None, false),
        ("/recover", None, false),
    ] {
        let span = request_span(path);
        assert_eq!(attribute(&span, "error.type").as_deref(), code, "{path}");
        assert_eq!(matches!(span.status, Status::Error { .. }), has_failed, "{path}");
    }
}

#[test]
fn a_secret_is_not_on_the_span() {
    let span = format!("{:?}", request_span("/pay?token=hunter2"));
    assert!(span.contains("key_refused") && !span.contains("hunter2"), "{span}");
}

/// A layer's filter remembers a refusal until the event that it was asked about is logged. So to ask
/// whether a failure would be logged, and not log it at once, costs that layer the next span.
#[test]
fn a_span_that_follows_a_rendered_failure_is_exported() {
    let spans = exported(|| drop(request(routes(), "/recover")));
    let names: Vec<&str> = spans.iter().map(|span| &*span.name).collect();
    assert_eq!(names, ["fallback", "request"]);
}
