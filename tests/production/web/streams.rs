//! Bodies that go on after their head has left.

use serde_json::Value;

use super::server::{Framework, Server};
use crate::errors::Fault;
use crate::observed::{MAX_LOG_BYTES, assert_bounded};

in_both_frameworks!(
    a_stream_that_fails_logs_one_event,
    a_streams_error_is_logged_within_the_limit_whatever_its_code_does,
    server_sent_events_have_the_requests_context,
    a_response_that_is_made_in_a_stream_has_the_layers_renderer,
);

/// The event of a stream that is broken off after its first row.
async fn event_of_broken(server: &Server, path: &str) -> Value {
    let reply = server.ask(path, &[]).await;
    assert_eq!((reply.status, reply.text.as_str(), reply.is_whole), (200, "row 1\n", false));
    server.event_of(&reply)
}

async fn a_stream_that_fails_logs_one_event(framework: Framework) {
    let server = Server::start(framework);
    let mut routes = vec!["/rows", "/nested/rows", "/compressed/rows"];
    if framework == Framework::Actix {
        routes.push("/sized-rows");
    }
    for route in &routes {
        assert_eq!(server.ask(&format!("{route}/Well"), &[]).await.text, "row 1\nrow 2\n");
        for (ending, code, status, level) in [
            ("Report", "no_such_book", 404, "INFO"),
            ("Other", "internal_server_error", 500, "ERROR"),
            ("Panic", "internal_server_error", 500, "ERROR"),
        ] {
            let event = event_of_broken(&server, &format!("{route}/{ending}")).await;
            assert_eq!(event["code"], code);
            assert_eq!(event["error_status"], status);
            assert_eq!(event["level"], level);
            assert_eq!(event.to_string().matches("the cursor is gone").count(), 1, "{event}");
        }
    }
    assert_eq!(server.logs.events().len(), 3 * routes.len());
}

#[tokio::test]
async fn an_actix_error_ends_a_stream_with_one_event_whenever_it_was_made() {
    let server = Server::start(Framework::Actix);
    for prefix in ["", "/nested"] {
        assert!(server.ask(&format!("{prefix}/converted-rows/never"), &[]).await.is_whole);
        for when in ["now", "earlier", "handler"] {
            let event = event_of_broken(&server, &format!("{prefix}/converted-rows/{when}")).await;
            assert_eq!(event["message"], "200 no_such_book", "{when}");
            assert_eq!(event["causes"], r#"["the cursor is gone"]"#, "{when}");
        }
        // A spawned task is outside the layer, so it logs the failure itself.
        assert!(!server.ask(&format!("{prefix}/converted-rows/task"), &[]).await.is_whole);
    }
    assert_eq!(server.logs.events().len(), 8);
}

async fn a_streams_error_is_logged_within_the_limit_whatever_its_code_does(framework: Framework) {
    let server = Server::start(framework);
    for fault in Fault::ALL {
        // This route has no `TraceLayer`, which would print the error in full.
        let event = event_of_broken(&server, &format!("/compressed/hazard-rows/{fault:?}")).await;
        assert_eq!(event["error_status"], 500, "{fault:?}");
        assert_bounded(&event, MAX_LOG_BYTES);
    }
}

async fn server_sent_events_have_the_requests_context(framework: Framework) {
    let server = Server::start(framework);
    let reply = server.ask("/events", &[("accept-language", "de")]).await;
    assert_eq!(reply.headers["content-type"], "text/event-stream");
    let data: Value = serde_json::from_str(reply.text.strip_prefix("data: ").unwrap()).unwrap();
    assert_eq!(data["title"], "Konflikt");
    assert_eq!(data["instance"], "/events");
    assert_eq!(data["request_id"], *reply.id);
    let events = server.logs.events();
    assert_eq!(events.len(), 1);
    assert_eq!(events[0]["request_id"], *reply.id);
}

async fn a_response_that_is_made_in_a_stream_has_the_layers_renderer(framework: Framework) {
    let server = Server::start(framework);
    let reply = server.ask("/nested/response-in-stream", &[("accept-language", "de")]).await;
    let data: Value = serde_json::from_str(reply.text.strip_prefix("row 1\n").unwrap()).unwrap();
    assert_eq!(data["errors"][0]["title"], "Konflikt");
    assert_eq!(data["errors"][0]["id"], *reply.id);
    // actix-web has only its `Error` for this, which counts as sent if it ends the stream.
    if framework == Framework::Axum {
        assert_eq!(server.event_of(&reply)["error_status"], 409);
    }
}
