//! What handlers return, and what happens where there is no handler.

use reqwest::Method;
use serde_json::json;

use super::handlers::MARKER;
use super::server::{Framework, Server, send, send_in};
use crate::fake_upstream::{TOKEN, answering, stalling_after};

for_each_framework!(
    a_derived_error_is_a_response,
    a_generic_borrowed_error_is_a_response,
    unknown_paths_and_wrong_methods_are_problems,
    a_panic_is_a_500_whose_text_is_in_the_log_alone,
    a_handlers_own_json_is_left_alone,
    head_has_the_headers_and_no_body,
    an_errors_display_is_in_the_log_alone,
    a_reply_that_cannot_be_serialized_is_a_500,
    a_partial_result_is_a_207,
    a_report_that_was_logged_is_not_logged_again,
    upstream_failures_keep_the_token_out,
    without_the_layer_a_body_is_still_valid,
    a_problems_type_leads_to_the_reference,
);

async fn a_derived_error_is_a_response(framework: Framework) {
    let server = Server::start(framework);
    let request =
        server.get("/seats/7?x=1").header("accept", "text/csv").header("x-request-id", "r1");
    let body = server.problem(&send_in("de-CH, en;q=0.5", request).await, 409, "seat_taken", "de");
    assert_eq!(body["detail"], "Platz 7 ist besetzt");
    assert_eq!((&body["instance"], &body["request_id"]), (&json!("/seats/7"), &json!("r1")));
}

async fn a_generic_borrowed_error_is_a_response(framework: Framework) {
    let server = Server::start(framework);
    let body = server.problem(&send(server.get("/lookup")).await, 404, "missing", "");
    assert_eq!(body["detail"], "No row 9");
}

async fn unknown_paths_and_wrong_methods_are_problems(framework: Framework) {
    let server = Server::start(framework);
    server.problem(&send_in("ja", server.get("/nowhere")).await, 404, "not_found", "ja");
    let reply = send_in("ja", server.get("/orders")).await;
    server.problem(&reply, 405, "method_not_allowed", "ja");
    assert_eq!(reply.header("allow"), "POST");
}

async fn a_panic_is_a_500_whose_text_is_in_the_log_alone(framework: Framework) {
    let server = Server::start(framework);
    for request in [server.get("/panic"), server.get("/seats/1").header("x-gate", "panic")] {
        let reply = send_in("de", request).await;
        server.problem(&reply, 500, "internal_server_error", "de");
        assert!(!format!("{reply:?}").contains(MARKER));
        let event = server.event_of(&reply);
        assert_eq!(
            (&event["level"], &event["error"]),
            (&json!("ERROR"), &json!(format!("panic: {MARKER}")))
        );
        // Nothing of the request that panicked is left for the next one.
        server.problem(&send(server.get("/seats/2")).await, 409, "seat_taken", "en");
    }
}

async fn a_handlers_own_json_is_left_alone(framework: Framework) {
    let server = Server::start(framework);
    let reply = send(server.get("/own-json")).await;
    assert_eq!((reply.status, reply.text.as_str()), (409, r#"{"mine":true}"#));
    assert_eq!(reply.header("content-type"), "application/json");
    assert!(server.logs.events().is_empty());
}

async fn head_has_the_headers_and_no_body(framework: Framework) {
    use tokio::io::{AsyncReadExt, AsyncWriteExt};

    let server = Server::start(framework);
    for path in ["/seats/2", "/nowhere", "/panic", "/v2/nowhere"] {
        let get = send(server.get(path).header("x-request-id", "r1")).await;
        let head = send(server.request(Method::HEAD, path).header("x-request-id", "r1")).await;
        assert_eq!(
            (head.status, head.header("content-type")),
            (get.status, get.header("content-type"))
        );
        assert_eq!(head.header("content-length"), get.text.len().to_string(), "{path}");

        // A client drops a HEAD's body unseen, so only the socket can show that none was sent.
        let mut socket = tokio::net::TcpStream::connect(("127.0.0.1", server.port)).await.unwrap();
        let request =
            format!("HEAD {path} HTTP/1.1\r\nhost: localhost\r\nconnection: close\r\n\r\n");
        socket.write_all(request.as_bytes()).await.unwrap();
        let mut raw = String::new();
        socket.read_to_string(&mut raw).await.unwrap();
        assert_eq!(raw.split_once("\r\n\r\n").unwrap().1, "", "{path}");
    }
}

async fn an_errors_display_is_in_the_log_alone(framework: Framework) {
    let server = Server::start(framework);
    for (status, code, language) in [(500, "internal_server_error", "en"), (409, "duplicate", "")] {
        let reply = send(server.get(&format!("/database/{status}"))).await;
        server.problem(&reply, status, code, language);
        assert!(!reply.text.contains("secret_table"));
        assert_eq!(server.event_of(&reply)["error"], "db: secret_table");
    }
}

async fn a_reply_that_cannot_be_serialized_is_a_500(framework: Framework) {
    let server = Server::start(framework);
    let reply = send(server.get("/unserializable")).await;
    server.problem(&reply, 500, "internal_server_error", "en");
    assert_eq!(server.event_of(&reply)["error"], "key must be a string");
}

async fn a_partial_result_is_a_207(framework: Framework) {
    let server = Server::start(framework);
    let reply = send_in("de", server.get("/partial")).await;
    assert_eq!((reply.status, &reply.json()["data"]), (207, &json!(["first"])));
    assert_eq!(reply.json()["errors"][0]["detail"], "Platz 2 ist besetzt");
    assert_eq!(server.event_of(&reply)["errors"], 1);
}

async fn a_report_that_was_logged_is_not_logged_again(framework: Framework) {
    let server = Server::start(framework);
    server.problem(&send(server.get("/logged-early")).await, 409, "conflict", "en");
    assert_eq!(server.logs.events().len(), 1);
}

async fn upstream_failures_keep_the_token_out(framework: Framework) {
    let server = Server::start(framework);
    let refusal = format!(r#"{{"error":"The token {TOKEN} has expired"}}"#);
    let html = "content-type: text/html\r\nretry-after: 7\r\n";
    for (port, millis, status, code, retry_after) in [
        (
            answering(401, "www-authenticate: Basic\r\n", &refusal).await,
            60_000,
            502,
            "bad_gateway",
            "",
        ),
        (stalling_after("").await, 100, 504, "gateway_timeout", ""),
        (
            answering(503, html, &format!("<p>{TOKEN}")).await,
            60_000,
            503,
            "service_unavailable",
            "7",
        ),
    ] {
        let reply = send_in("es", server.get(&format!("/upstream/{port}/{millis}"))).await;
        server.problem(&reply, status, code, "es");
        assert_eq!(reply.header("retry-after"), retry_after);
        assert_eq!(reply.header("www-authenticate"), "");
        assert_eq!(server.event_of(&reply)["service"], "stock");
        server.assert_nowhere(&reply, TOKEN);
    }
}

async fn without_the_layer_a_body_is_still_valid(framework: Framework) {
    let server = Server::with(framework, None);
    let reply = send_in("de", server.get("/seats/7").header("x-saved", "es")).await;
    assert_eq!(reply.header("content-type"), "application/problem+json");
    let expected = json!({
        "type": "/errors/seat_taken", "title": "Conflict", "status": 409,
        "detail": "Seat 7 is taken", "code": "seat_taken",
    });
    assert_eq!((reply.status, reply.json()), (409, expected));
    // The first `set_locale` with no request is logged too.
    assert_eq!(server.logs.events().iter().filter(|event| event["status"] == 409).count(), 1);
}

async fn a_problems_type_leads_to_the_reference(framework: Framework) {
    let server = Server::start(framework);
    let problem = send(server.get("/seats/7")).await.json();
    let redirect = send(server.get(problem["type"].as_str().unwrap())).await;
    assert_eq!(
        (redirect.status, redirect.header("location").as_str()),
        (303, "/errors#seat_taken")
    );
    let page = send(server.get("/errors")).await;
    assert_eq!(
        (page.status, page.header("content-type").as_str()),
        (200, "text/html; charset=utf-8")
    );
    assert!(page.text.contains(r#"id="seat_taken""#));
    assert_eq!(server.logs.events().len(), 1);
    for request in
        [server.get("/errorsx"), server.get("/errors/a/b"), server.request(Method::POST, "/errors")]
    {
        server.problem(&send(request).await, 404, "not_found", "en");
    }
}
