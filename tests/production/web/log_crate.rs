//! A server that has env_logger and no `tracing` subscriber.

use std::process::Command;

use error_runtime::Renderer;
use reqwest::Method;

use super::server::{Framework, Server};

const IS_CHILD: &str = "ERROR_TESTS_USE_ENV_LOGGER";

/// `tracing` stops passing events to `log` once any thread has had a subscriber, so the test runs
/// itself again in a process of its own.
#[tokio::test]
async fn env_logger_gets_each_failure_that_is_sent_and_no_other() {
    if std::env::var_os(IS_CHILD).is_some() {
        return make_requests().await;
    }
    let output = Command::new(std::env::current_exe().unwrap())
        .args(["env_logger_gets_each_failure", "--nocapture"])
        .envs([(IS_CHILD, "1"), ("RUST_LOG", "debug")])
        .output()
        .unwrap();
    let log = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{log}");
    // actix-web makes its `Error` of a rejection only to print it here.
    assert!(log.contains("Error for Option<T> extractor"), "{log}");

    let records: Vec<&str> = log.lines().filter(|line| line.contains(" error_runtime]")).collect();
    let expected = [
        ("[ERROR error_runtime] 500 internal_server_error ", r#"error="disk is full""#),
        ("[INFO  error_runtime] 404 no_such_book ", r#"request_id="request-"#),
        ("[ERROR error_runtime] 503 no_filter ", "error_status=400"),
        ("[ERROR error_runtime] 200 internal_server_error ", "the cursor is gone"),
    ];
    assert_eq!(records.len(), 2 * expected.len(), "{records:#?}");
    for (record, (start, part)) in records.iter().zip(expected.iter().cycle()) {
        assert!(record.starts_with(start) && record.contains(part), "{record}");
    }
}

async fn make_requests() {
    env_logger::init();
    for framework in [Framework::Axum, Framework::Actix] {
        // Another test's message calls this function, and a renderer without it would say so.
        let renderer = Renderer::builder().function("SHOUT", |_, _| "".into()).build().unwrap();
        let server = Server::logging_to(None, framework, renderer);
        for path in ["/books/1", "/disk", "/books/2", "/mismatch", "/rows/Other", "/flaky/2"] {
            server.ask(path, &[]).await;
        }
        if framework == Framework::Actix {
            for path in ["/recover/error", "/recover/report", "/recover/option"] {
                assert_eq!(server.ask_with(Method::POST, path, &[]).await.status, 200);
            }
        }
    }
}
