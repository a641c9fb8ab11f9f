//! Input that cannot be read, or that breaks a rule.

use reqwest::Method;
use serde_json::{Value, json};

use super::handlers::BODY_LIMIT;
use super::server::{Framework, Server, send, send_in};

for_each_framework!(
    good_input_reaches_the_handler,
    bad_bodies_fail_alike_with_either_extractor,
    bad_parameters_fail_alike_with_either_extractor,
    json_names_the_field_at_fault,
    cut_off_json_is_called_that,
    a_huge_key_is_not_repeated_whole,
    query_and_path_name_the_parameter_at_fault,
    a_route_with_too_few_parameters_is_the_servers_fault,
    valid_json_lists_every_broken_rule_without_the_values,
    valid_query_names_the_parameter,
);

/// The place and the code of each violation.
fn violations(body: &Value, place: &str) -> Value {
    let errors = body["errors"].as_array().unwrap_or_else(|| panic!("{body}"));
    errors.iter().map(|error| json!([error[place], error["code"]])).collect()
}

async fn good_input_reaches_the_handler(framework: Framework) {
    let server = Server::start(framework);
    for content_type in
        ["application/json; charset=utf-8", "application/vnd.api+json", "APPLICATION/JSON"]
    {
        let request = server.request(Method::POST, "/valid/orders").body(r#" {"pin":"1234"} "#);
        let reply = send(request.header("content-type", content_type)).await;
        assert_eq!((reply.status, &reply.json()["pin"]), (200, &json!("1234")), "{content_type}");
        assert_eq!(reply.header("content-type"), "application/json");
    }
    for (path, text) in
        [("/valid/page?pageSize=%35", "5"), ("/named/1/%32", "1-2"), ("/positional/3/4", "3-4")]
    {
        let reply = send(server.get(path)).await;
        assert_eq!((reply.status, reply.text.as_str()), (200, text));
        assert_eq!(reply.header("vary"), "");
    }
    assert_eq!(server.logs.events(), [] as [Value; 0]);
}

async fn bad_bodies_fail_alike_with_either_extractor(framework: Framework) {
    let server = Server::start(framework);
    for path in ["/stock/orders", "/orders", "/valid/orders"] {
        let post = || server.request(Method::POST, path).body(r#"{"pin":"zq9"}"#);
        let oversize = format!(r#"{{"pin":"{}"}}"#, "zq9".repeat(BODY_LIMIT / 3));
        for (request, status, code) in [
            (server.post_json(path, r#"{"pin":"zq9"#), 400, "bad_request"),
            (server.post_json(path, ""), 400, "bad_request"),
            (server.post_json(path, r#"{"pin":"1234"} zq9"#), 400, "bad_request"),
            (server.post_json(path, &b"{\"pin\":\"zq9\xff\"}"[..]), 400, "bad_request"),
            (
                server.post_json(path, r#"{"pin":"1234","lineItems":"zq9"}"#),
                422,
                "validation_failed",
            ),
            (post(), 415, "unsupported_media_type"),
            (post().header("content-type", "text/plain"), 415, "unsupported_media_type"),
            (server.post_json(path, oversize), 413, "content_too_large"),
        ] {
            // A server may close a connection whose body it did not read.
            let reply = send_in("de", request.header("connection", "close")).await;
            assert_eq!(server.problem(&reply, status, code, "de")["instance"], path);
            server.assert_nowhere(&reply, "zq9");
        }
    }
}

async fn cut_off_json_is_called_that(framework: Framework) {
    let server = Server::start(framework);
    let reply = send(server.post_json("/orders", r#"{"pin":"#)).await;
    assert_eq!(
        server.problem(&reply, 400, "bad_request", "en")["detail"],
        "The request body is not valid JSON"
    );
    let event = &server.logs.events()[0];
    assert_eq!(
        (&event["fields"], &event["location"]),
        (&json!(r#"{"position":"1:7"}"#), &Value::Null)
    );
}

async fn bad_parameters_fail_alike_with_either_extractor(framework: Framework) {
    let server = Server::start(framework);
    for prefix in ["", "/stock"] {
        for path in ["/seats/abc", "/seats/%FF", "/page?pageSize=abc", "/page"] {
            let reply = send_in("es", server.get(&format!("{prefix}{path}"))).await;
            let mut body = server.problem(&reply, 400, "bad_request", "es");
            // The path is the one part of the input that a problem repeats.
            body["instance"].take();
            body["request_id"].take();
            assert!(!body.to_string().contains("abc"), "{body}");
        }
    }
}

async fn json_names_the_field_at_fault(framework: Framework) {
    let server = Server::start(framework);
    let items = json!([{ "unitPrice": 1 }, { "unitPrice": 1 }, { "unitPrice": "zq9" }]);
    for (sent, pointer, code) in [
        (json!({ "pin": "1", "lineItems": items }), "/lineItems/2/unitPrice", "invalid_type"),
        (json!({ "pin": "1", "lineItems": [{}] }), "/lineItems/0/unitPrice", "required"),
        (json!({ "pin": "1", "notes": { "a/b~c": 256 } }), "/notes/a~1b~0c", "invalid"),
        (json!({ "pin": "1", "delivery": "zq9" }), "/delivery", "inclusion"),
        (json!({ "pin": "1", "delivery": { "zq9": 1 } }), "/delivery", "inclusion"),
        (json!({ "pin": "1", "colour": "zq9" }), "/colour", "unknown_field"),
        (json!({}), "/pin", "required"),
        (json!("zq9"), "", "invalid_type"),
    ] {
        let reply = send(server.post_json("/orders", sent.to_string())).await;
        let body = server.problem(&reply, 422, "validation_failed", "en");
        assert_eq!(violations(&body, "pointer"), json!([[pointer, code]]));
        server.assert_nowhere(&reply, "zq9");
    }
}

async fn a_huge_key_is_not_repeated_whole(framework: Framework) {
    let server = Server::start(framework);
    let reply = send(server.post_json("/orders", json!({ "€".repeat(1000): 1 }).to_string())).await;
    let body = server.problem(&reply, 422, "validation_failed", "en");
    assert_eq!(body["errors"][0]["pointer"], format!("/{}…", "€".repeat(85)));
}

async fn query_and_path_name_the_parameter_at_fault(framework: Framework) {
    let server = Server::start(framework);
    for (path, parameter, code) in [
        ("/page?pageSize=x", "pageSize", "invalid"),
        ("/page?pageSize=1&pageSize=2", "pageSize", "invalid"),
        ("/page", "pageSize", "required"),
        ("/seats/abc", "number", "invalid"),
        ("/named/1/300", "seat", "invalid"),
        ("/positional/x/1", "row", "invalid"),
        ("/positional/1/x", "seat", "invalid"),
    ] {
        let body = server.problem(&send(server.get(path)).await, 400, "bad_request", "en");
        assert_eq!(violations(&body, "parameter"), json!([[parameter, code]]), "{path}");
    }
}

async fn a_route_with_too_few_parameters_is_the_servers_fault(framework: Framework) {
    let server = Server::start(framework);
    let reply = send(server.get("/misrouted/1")).await;
    server.problem(&reply, 500, "internal_server_error", "en");
    assert!(server.event_of(&reply)["error"].as_str().unwrap().contains("number of"));
}

async fn valid_json_lists_every_broken_rule_without_the_values(framework: Framework) {
    let server = Server::start(framework);
    let items = [1, 1, 0].map(|price| json!({ "unitPrice": price }));
    let sent = json!({ "pin": "zq9", "lineItems": items }).to_string();
    let reply = send(server.post_json("/valid/orders", sent)).await;
    let body = server.problem(&reply, 422, "validation_failed", "en");
    let expected = json!([["/pin", "length"], ["/lineItems/2/unitPrice", "range"]]);
    assert_eq!(violations(&body, "pointer"), expected);
    assert_eq!(body["errors"][0]["detail"], "The length must be at least 4");
    server.assert_nowhere(&reply, "zq9");
}

async fn valid_query_names_the_parameter(framework: Framework) {
    let server = Server::start(framework);
    let reply = send(server.get("/valid/page?pageSize=51")).await;
    let body = server.problem(&reply, 422, "validation_failed", "en");
    assert_eq!(violations(&body, "parameter"), json!([["pageSize", "range"]]));
    assert_eq!(body["errors"][0]["detail"], "Must be at most 50");
}
