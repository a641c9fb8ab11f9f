use axum::extract::Path;
use axum::routing::get;
use error_runtime::ApiError;
use sentry::ClientOptions;
use sentry::protocol::Event;

use crate::recipe::sentry_options;
use crate::{captured, export, request};

#[derive(Debug, ApiError, thiserror::Error)]
#[api_error(untranslated, response(axum_0_8))]
enum ShopError {
    #[error("shelf {shelf} is jammed")]
    #[api_error(status = 503)]
    Jammed { shelf: u32 },
    #[error("the bank refused the key {key}")]
    #[api_error(status = 502)]
    KeyRefused {
        #[api_error(sensitive)]
        key: String,
    },
}

async fn pay() -> ShopError {
    ShopError::KeyRefused { key: "hunter2".to_owned() }
}

async fn crash() {
    panic!("out of ink");
}

fn routes() -> axum::Router {
    axum::Router::new()
        .route("/export", get(export))
        .route("/shelves/{shelf}", get(async |Path(shelf)| ShopError::Jammed { shelf }))
        .route("/pay", get(pay))
        .route("/crash", get(crash))
        .route("/fine", get(async || "fine"))
}

fn events_of(options: ClientOptions, paths: &[&str]) -> Vec<Event<'static>> {
    captured(options, || {
        for path in paths {
            request(routes(), path);
        }
    })
}

#[test]
fn the_manual_shows_the_recipe() {
    let block = format!("```rust\n{}```\n", include_str!("recipe.rs"));
    assert!(include_str!("../README.md").contains(&block));
}

#[test]
fn a_500_is_one_event_with_its_ids_and_causes() {
    let mut response = None;
    let events = captured(sentry_options(), || response = Some(request(routes(), "/export")));
    let [event] = &events[..] else { panic!("{events:#?}") };
    assert_eq!(response.unwrap().headers()["x-request-id"], event.tags["request_id"]);
    assert_eq!(event.tags["trace_id"], "4bf92f3577b34da6a3ce929d0e0e4736");
    assert_eq!(event.tags["status"], "500");
    assert_eq!(event.exception[0].value.as_deref(), Some("the export failed"));
    assert_eq!(event.extra["causes"], serde_json::json!(["the disk is full"]));
    assert!(event.extra["location"].as_str().unwrap().contains("main.rs:"));
}

#[test]
fn a_panic_in_a_handler_is_one_event() {
    let events = events_of(sentry_options(), &["/crash"]);
    let [event] = &events[..] else { panic!("{events:#?}") };
    assert_eq!(event.tags["status"], "500");
    assert!(event.exception[0].value.as_ref().unwrap().contains("out of ink"));
}

#[test]
fn without_the_options_sentry_repeats_each_failure() {
    assert_eq!(events_of(ClientOptions::default(), &["/export"]).len(), 2);
    assert_eq!(events_of(ClientOptions::default(), &["/crash"]).len(), 3);
}

#[test]
fn events_are_grouped_by_code_whatever_their_text() {
    let events = events_of(sentry_options(), &["/shelves/1", "/shelves/2", "/pay"]);
    let groups: Vec<String> = events.iter().map(|event| event.fingerprint.join(" ")).collect();
    assert_eq!(groups, ["jammed", "jammed", "key_refused"]);
    assert_ne!(events[0].exception[0].value, events[1].exception[0].value);
}

#[test]
fn a_success_and_a_4xx_are_no_event() {
    let events = events_of(sentry_options(), &["/fine", "/nowhere", "/shelves/x"]);
    assert!(events.is_empty(), "{events:#?}");
}

#[test]
fn a_secret_is_in_no_event_and_no_breadcrumb() {
    let events = events_of(sentry_options(), &["/pay?token=hunter2", "/export"]);
    assert_eq!(events.len(), 2);
    assert_eq!(events[1].breadcrumbs[0].message.as_deref(), Some("502 key_refused"));
    let sent = serde_json::to_string(&events).unwrap();
    assert!(!sent.contains("hunter2"), "{sent}");
}

#[test]
fn other_errors_and_panics_still_reach_sentry() {
    let events = captured(sentry_options(), || {
        tracing::error!("the cache is cold");
        std::panic::catch_unwind(|| panic!("in a job")).unwrap_err();
    });
    let [logged, panic] = &events[..] else { panic!("{events:#?}") };
    assert_eq!(logged.message.as_deref(), Some("the cache is cold"));
    assert_eq!(panic.exception[0].value.as_deref(), Some("in a job"));
}
