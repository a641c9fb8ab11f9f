//! What other layers do to an error response on its way out.

use reqwest::Method;

use super::handlers::ORIGIN;
use super::server::{Framework, Server};
use crate::observed::{MAX_LOG_BYTES, assert_bounded, field};

in_both_frameworks!(
    a_status_that_contradicts_the_error_is_logged_and_counted_as_sent,
    a_failure_that_is_rebuilt_as_a_page_is_still_logged,
    a_5xx_that_is_replaced_leaves_its_cause_in_the_new_event,
    retries_log_nothing_if_one_succeeds_and_once_if_none_does,
    a_request_that_is_given_up_logs_only_what_was_our_fault,
    the_manuals_order_keeps_the_span_cors_and_compression,
    an_error_keeps_the_span_of_a_trace_layer_inside,
);

async fn a_status_that_contradicts_the_error_is_logged_and_counted_as_sent(framework: Framework) {
    let server = Server::start(framework);
    for (path, action) in
        [("/mismatch", ""), ("/nested/mismatch", ""), ("/nested/filter/1", "status")]
    {
        let reply = server.ask(path, &[("x-meddle", action)]).await;
        let event = server.event_of(&reply);
        assert_eq!(event["message"], "503 no_filter");
        assert_eq!(event["error_status"], 400);
        assert_eq!(event["level"], "ERROR");
    }
    assert_eq!(server.counts(), ["api_errors_total code=no_filter status=503: 3"]);
}

async fn a_failure_that_is_rebuilt_as_a_page_is_still_logged(framework: Framework) {
    let server = Server::start(framework);
    for (path, error) in [("/books/2", "no book 2"), ("/nested/disk", "disk is full")] {
        let reply = server.ask(path, &[("x-meddle", "page")]).await;
        assert_eq!(reply.text, "<h1>Sorry</h1>");
        assert_eq!(server.event_of(&reply)["error"], error);
    }
}

async fn a_5xx_that_is_replaced_leaves_its_cause_in_the_new_event(framework: Framework) {
    let server = Server::start(framework);
    for path in ["/disk", "/nested/disk"] {
        for action in ["bare", "error"] {
            let event = server.event_of(&server.ask(path, &[("x-meddle", action)]).await);
            assert_eq!(event["message"], "403 forbidden");
            assert_eq!(event["causes"], r#"["disk is full"]"#);
        }
    }
    assert_eq!(server.counts(), ["api_errors_total code=forbidden status=403: 4"]);
}

async fn retries_log_nothing_if_one_succeeds_and_once_if_none_does(framework: Framework) {
    let server = Server::start(framework);
    for path in ["/flaky/2", "/flaky/99", "/nested/flaky/2"] {
        assert_eq!(server.ask(path, &[]).await.text, "at last");
    }
    assert_eq!((server.logs.events(), server.counts()), (vec![], vec![]));

    let event = server.event_of(&server.ask("/flaky/100", &[]).await);
    assert!(event.to_string().contains("attempt 100 failed"), "{event}");
    assert!(field(&event, "causes").contains("attempt 99 failed"), "{event}");
    assert_bounded(&event, MAX_LOG_BYTES);
    assert_eq!(server.counts(), ["api_errors_total code=service_unavailable status=503: 1"]);
}

#[tokio::test]
async fn an_actix_handler_that_recovers_from_a_rejection_logs_nothing() {
    let server = Server::start(Framework::Actix);
    for path in ["/recover/error", "/recover/report", "/recover/option", "/nested/recover/error"] {
        assert_eq!(server.ask_with(Method::POST, path, &[]).await.text, "fine");
    }
    assert_eq!((server.logs.events(), server.counts()), (vec![], vec![]));
}

async fn a_request_that_is_given_up_logs_only_what_was_our_fault(framework: Framework) {
    let server = Server::start(framework);
    for path in ["/books/1", "/books/2", "/disk", "/nested/books/2", "/nested/disk"] {
        let reply = server.ask(path, &[("x-meddle", "stall"), ("x-give-up", "1")]).await;
        assert_eq!(reply.status, 504);
    }
    let events = server.logs.events();
    let errors: Vec<&str> = events.iter().map(|event| field(event, "error")).collect();
    assert_eq!(errors, ["disk is full", "disk is full"]);
}

async fn the_manuals_order_keeps_the_span_cors_and_compression(framework: Framework) {
    let server = Server::start(framework);
    let unzipping = reqwest::Client::builder().no_proxy().build().unwrap();
    for path in ["/books/2", "/nowhere", "/plain/Late", "/panic", "/nested/panic"] {
        let reply = server.ask(path, &[("origin", ORIGIN), ("accept-encoding", "gzip")]).await;
        assert_eq!(reply.headers["access-control-allow-origin"], ORIGIN, "{path}");
        let vary = format!("{:?}", Vec::from_iter(reply.headers.get_all("vary"))).to_lowercase();
        assert!(vary.contains("origin") && vary.contains("accept-language"), "{path}: {vary}");
        let event = server.event_of(&reply);
        assert!(event["span"].to_string().contains(path), "{event}");

        // actix-web compresses no `Err`, and a panic has taken the request that an `Ok` needs.
        let is_compressed = framework == Framework::Axum || !path.ends_with("/panic");
        assert_eq!(reply.headers.contains_key("content-encoding"), is_compressed, "{path}");
        let response = unzipping.get(server.url(path)).send().await.unwrap();
        assert!(response.json::<serde_json::Value>().await.unwrap().is_object());
    }
    let broken_stream = server.event_of(&server.ask("/rows/Panic", &[]).await);
    assert!(broken_stream["span"].to_string().contains("/rows/Panic"), "{broken_stream}");
}

async fn an_error_keeps_the_span_of_a_trace_layer_inside(framework: Framework) {
    let server = Server::start(framework);
    let event = server.event_of(&server.ask("/traced-inside/disk", &[]).await);
    assert!(event["span"].to_string().contains("/disk"), "{event}");
}
