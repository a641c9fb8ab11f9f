use std::net::SocketAddr;
use std::sync::mpsc::{self, Receiver};

use axum::Router;
use axum::extract::Request;
use axum::middleware::map_request;
use error_runtime::axum_0_8::ErrorLayer;
use error_runtime::{Renderer, web};
use serde_json::{Value, json};
use tokio_tungstenite::tungstenite::Message;

use crate::client::{read_events, read_socket};
use crate::{app, start};

const PAGE: &str = include_str!("../../../docs/guides/streams.md");

/// A renderer, and a line for each event that it logs.
fn logging_renderer() -> (Renderer, Receiver<String>) {
    let (sender, log) = mpsc::channel();
    let builder = Renderer::builder().languages(["en", "de"]).on_failure(move |event| {
        let id = event.request_id().unwrap_or("none");
        sender.send(format!("{} {id} {}", event.status().as_u16(), event.error())).unwrap();
    });
    (builder.build().unwrap(), log)
}

async fn server() -> (SocketAddr, Receiver<String>) {
    let (renderer, log) = logging_renderer();
    (start(app(renderer)).await.unwrap(), log)
}

#[track_caller]
fn assert_logged_once(log: &Receiver<String>, start: &str, part: &str) {
    let lines: Vec<String> = log.try_iter().collect();
    let [line] = &lines[..] else { panic!("{lines:?}") };
    assert!(line.starts_with(start) && line.contains(part), "{line}");
}

fn failure_event(text: &str) -> Value {
    let rows = "data: row 1\n\ndata: row 2\n\nevent: failure\ndata: ";
    serde_json::from_str(text.strip_prefix(rows).expect(text)).unwrap()
}

/// The text of the message after two rows, and the close frame's code.
fn ending(messages: &[Message]) -> (&str, u16) {
    let [_, _, Message::Text(last), Message::Close(Some(frame))] = messages else {
        panic!("{messages:?}")
    };
    (last, frame.code.into())
}

fn hidden_failure(path: &str) -> Value {
    json!({
        "type": "/errors/internal_server_error",
        "title": "Interner Serverfehler",
        "status": 500,
        "detail": "Bei uns ist ein Fehler aufgetreten",
        "instance": path,
        "code": "internal_server_error",
        "request_id": "7f3a",
    })
}

#[tokio::test]
async fn an_event_has_the_requests_language_and_id() {
    let (server, log) = server().await;
    let text = read_events(server, "/events/orders").await.unwrap();
    let failure = failure_event(&text);
    assert_eq!(failure["detail"], "Ihr Tarif erlaubt 2 Zeilen pro Export");
    assert_eq!(failure["request_id"], "7f3a");
    assert_logged_once(&log, "403 7f3a", "QuotaSpent");
    assert!(PAGE.contains(text.trim_end()), "{text}");
}

#[tokio::test]
async fn a_message_has_the_requests_language_and_id() {
    let (server, log) = server().await;
    let messages = read_socket(server, "/socket/orders").await.unwrap();
    let (failure, code) = ending(&messages);
    let failure: Value = serde_json::from_str(failure).unwrap();
    assert_eq!(failure["detail"], "Ihr Tarif erlaubt 2 Zeilen pro Export");
    assert_eq!(failure["request_id"], "7f3a");
    assert_eq!(code, 4403);
    assert_logged_once(&log, "403 7f3a", "QuotaSpent");
}

#[tokio::test]
async fn an_internal_errors_text_is_in_the_log_alone() {
    let (server, log) = server().await;
    let text = read_events(server, "/events/archive").await.unwrap();
    assert_eq!(failure_event(&text), hidden_failure("/events/archive"));
    assert_logged_once(&log, "500 7f3a", "archive.db");

    let messages = read_socket(server, "/socket/archive?token=hunter2").await.unwrap();
    let (failure, code) = ending(&messages);
    assert_eq!(serde_json::from_str::<Value>(failure).unwrap(), hidden_failure("/socket/archive"));
    assert_eq!(code, 4500);
    assert_logged_once(&log, "500 7f3a", "archive.db");
}

#[tokio::test]
async fn a_stream_that_succeeds_logs_nothing() {
    let (server, log) = server().await;
    assert!(read_events(server, "/events/books").await.unwrap().ends_with("data: row 3\n\n"));
    assert_eq!(ending(&read_socket(server, "/socket/books").await.unwrap()), ("row 3", 1000));
    assert_eq!(log.try_iter().count(), 0);
}

#[tokio::test]
async fn a_saved_language_and_a_made_id_outlive_the_handler() {
    async fn sign_in(request: Request) -> Request {
        web::set_locale("en");
        request
    }
    async fn drop_id(mut request: Request) -> Request {
        request.headers_mut().remove("x-request-id");
        request
    }
    let (renderer, log) = logging_renderer();
    let app: Router = app(renderer.clone())
        .layer(map_request(sign_in))
        .layer(ErrorLayer::new(renderer))
        .layer(map_request(drop_id));
    let server = start(app).await.unwrap();
    let check = |failure: Value| {
        assert_eq!(failure["detail"], "Your plan allows 2 rows in one export");
        let id = failure["request_id"].as_str().unwrap();
        assert_eq!(id.len(), 32);
        assert_logged_once(&log, &format!("403 {id}"), "QuotaSpent");
    };

    check(failure_event(&read_events(server, "/events/orders").await.unwrap()));
    let messages = read_socket(server, "/socket/orders").await.unwrap();
    check(serde_json::from_str(ending(&messages).0).unwrap());
}

#[tokio::test]
async fn a_request_that_is_no_handshake_gets_a_usual_failure() {
    let (server, log) = server().await;
    let body = read_events(server, "/socket/orders").await.unwrap();
    assert_eq!(serde_json::from_str::<Value>(&body).unwrap()["code"], "bad_request");
    assert_logged_once(&log, "400 7f3a", "");
}

#[test]
fn the_manual_shows_this_code() {
    let file = include_str!("events.rs");
    let code = &file[file.find("pub async fn").unwrap()..];
    assert!(PAGE.contains(code), "{code}");
}
