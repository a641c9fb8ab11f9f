//! What a request brings to its failure's event and response.

use error_runtime::{Override, Renderer};
use serde_json::Value;

use super::server::{Framework, Server};
use crate::fixtures::every_format;
use crate::observed::{MAX_LOG_BYTES, assert_bounded, field, is_truncated};

in_both_frameworks!(
    the_event_has_a_message_and_the_id_of_a_valid_traceparent,
    a_path_or_a_value_past_the_limit_is_cut,
    headers_past_a_limit_are_not_sent_and_the_event_says_so,
    an_overrides_header_reaches_a_bare_error,
);

async fn the_event_has_a_message_and_the_id_of_a_valid_traceparent(framework: Framework) {
    const TRACE: &str = "0af7651916cd43dd8448eb211c80319c";
    const PARENT: &str = "b7ad6b7169203331";
    let server = Server::start(framework);
    for (header, is_valid) in [
        (format!("00-{TRACE}-{PARENT}-01"), true),
        (String::new(), false),
        (format!("01-{TRACE}-{PARENT}-00-more"), true),
        (format!("00-{TRACE}-{PARENT}-01-more"), false),
        (format!("ff-{TRACE}-{PARENT}-01"), false),
        (format!("00-{}-{PARENT}-01", TRACE.to_uppercase()), false),
        (format!("00-{}-{PARENT}-01", "0".repeat(32)), false),
        (format!("00-{TRACE}-{}-01", "0".repeat(16)), false),
        (format!("00-{}-{PARENT}-01", &TRACE[1..]), false),
        (format!("00-{TRACE}-{PARENT}"), false),
        ("0".repeat(5000), false),
    ] {
        for path in ["/books/2", "/nested/books/2"] {
            let event = server.event_of(&server.ask(path, &[("traceparent", &header)]).await);
            assert_eq!(event["message"], "404 no_such_book");
            let expected = if is_valid { Value::from(TRACE) } else { Value::Null };
            assert_eq!(event["trace_id"], expected, "{header}");
        }
    }
}

async fn a_path_or_a_value_past_the_limit_is_cut(framework: Framework) {
    for renderer in every_format(Renderer::builder()) {
        let server = Server::with(framework, renderer);
        for length in [600, 6000, 60_000] {
            let reply = server.ask(&format!("/{}", "|".repeat(length)), &[]).await;
            assert_eq!(reply.status, 404);
            assert!(reply.json().to_string().len() < 4096 + 400, "{}", reply.text.len());
            let event = server.event_of(&reply);
            assert!(field(&event, "body").len() < 4096 + 400);
            assert_eq!(is_truncated(&event, "path"), length > 600);
        }
        // It is short enough as it comes, and too long once it is escaped.
        let reply = server.ask(&format!("/{}", "|".repeat(2000)), &[]).await;
        if let Some(instance) = reply.json()["instance"].as_str() {
            assert!(instance.len() < 4096 + 16);
            assert!(instance.ends_with("%7C%E2%80%A6"));
        }

        let reply = server.ask("/filter/2000000", &[]).await;
        assert!(reply.text.len() < 9000);
        assert_bounded(&server.event_of(&reply), MAX_LOG_BYTES);
        assert_eq!(server.event_of(&reply)["truncated"], "error");
    }
}

async fn headers_past_a_limit_are_not_sent_and_the_event_says_so(framework: Framework) {
    let server = Server::start(framework);
    assert_eq!(server.ask("/moved/a/3", &[]).await.headers["x-moved-to"], "aaa");
    for path in ["/moved/a%0Db/1", "/moved/a%0Ab/1", "/moved/a/5000"] {
        let reply = server.ask(path, &[]).await;
        assert_eq!(reply.status, 410);
        assert!(!reply.headers.contains_key("x-moved-to"));
        assert_eq!(server.event_of(&reply)["fields"], r#"{"ignored_header":"x-moved-to"}"#);
    }
    let crowded = server.ask("/many-headers", &[]).await;
    assert_eq!(crowded.headers.values().filter(|value| *value == "v").count(), 80);
    assert!(server.event_of(&crowded)["fields"].to_string().contains("x-h80, x-h81"));
}

async fn an_overrides_header_reaches_a_bare_error(framework: Framework) {
    let members = Override::new().header("www-authenticate", "Bearer");
    let renderer = Renderer::builder().override_code("forbidden", members).build().unwrap();
    let server = Server::with(framework, renderer);
    for action in ["bare", "error"] {
        let reply = server.ask("/books/1", &[("x-meddle", action)]).await;
        assert_eq!(Vec::from_iter(reply.headers.get_all("www-authenticate")), ["Bearer"]);
    }
}
