//! Forms, headers, uploads and garde name what is at fault, in both frameworks.

mod apps;
mod documents;

use reqwest::{Method, RequestBuilder};
use serde_json::json;

use crate::server::{Server, send, send_in};

fn post(server: &Server, path: &str, media_type: &str, body: impl Into<String>) -> RequestBuilder {
    server.request(Method::POST, path).header("content-type", media_type).body(body.into())
}

fn form(server: &Server, path: &str, body: &str) -> RequestBuilder {
    post(server, path, "application/x-www-form-urlencoded; charset=UTF-8", body)
}

fn parts(server: &Server, path: &str, name: &str, rest: &str) -> RequestBuilder {
    let body = format!("--X\r\nContent-Disposition: form-data; name=\"{name}\"\r\n\r\n{rest}");
    post(server, path, "multipart/form-data; boundary=X", body)
}

/// The status, then each violation's code and place. The reply is in German, is logged once, and has no input.
async fn faults(server: &Server, request: RequestBuilder) -> String {
    let reply = send_in("de", request).await;
    let body = server.problem(&reply, reply.status, reply.json()["code"].as_str().unwrap(), "de");
    server.assert_nowhere(&reply, "SECRET");
    let mut faults = reply.status.to_string();
    for violation in body["errors"].as_array().into_iter().flatten() {
        let place = ["pointer", "parameter", "header"]
            .into_iter()
            .find(|kind| violation[kind].is_string())
            .unwrap();
        faults += &format!(", {} {place} {}", violation["code"], violation[place]).replace('"', "");
    }
    faults
}

#[tokio::test]
async fn a_form_names_its_field() {
    for server in [apps::axum(), apps::actix()] {
        let large = format!("age=1&userName={}", "a".repeat(1000));
        for (path, body, expected) in [
            ("/form", "userName=ada&age=SECRET", "422, invalid pointer /age"),
            ("/form", "age=3", "422, required pointer /userName"),
            ("/form", &large, "413"),
            (
                "/validator/form",
                "userName=a&age=200",
                "422, length pointer /userName, range pointer /age",
            ),
            (
                "/garde/form",
                "userName=a&age=200",
                "422, length pointer /userName, range pointer /age",
            ),
            ("/stock/form", "age=3", "422, required pointer /userName"),
        ] {
            assert_eq!(faults(&server, form(&server, path, body)).await, expected, "{path} {body}");
        }
        assert_eq!(faults(&server, server.post_json("/form", "{}")).await, "415");
        assert_eq!(send(form(&server, "/garde/form", "userName=%C3%A9+a&age=3")).await.status, 200);
        assert_eq!(send(server.get("/form?userName=a&age=3")).await.status, 200);
    }
}

#[tokio::test]
async fn a_header_or_a_parameter_is_named() {
    for server in [apps::axum(), apps::actix()] {
        for (request, expected) in [
            (server.get("/header"), "400, required header content-range"),
            (
                server.get("/header").header("content-range", "SECRET"),
                "400, invalid header content-range",
            ),
            (server.get("/path/1/bag"), "400, invalid parameter kind"),
            (server.get("/path/x/box"), "400, invalid parameter row"),
            (server.get("/garde/query?userName=a&age=1"), "422, length parameter userName"),
            (server.get("/stock/query?age=1"), "400, required parameter userName"),
        ] {
            assert_eq!(faults(&server, request).await, expected);
        }
        assert_eq!(
            send(server.get("/header").header("content-range", "bytes 0-1/2")).await.status,
            200
        );
    }
}

#[tokio::test]
async fn axums_own_rejections_keep_what_they_name() {
    let server = apps::axum();
    let bad_range = |path| server.get(path).header("content-range", "SECRET");
    for (request, expected) in [
        (form(&server, "/stock/form", "userName=a&age=SECRET"), "422, invalid pointer /age"),
        (server.get("/stock/query?age=SECRET"), "400, invalid parameter age"),
        (server.get("/stock/path/x"), "400, invalid parameter row"),
        (
            server.post_json("/stock/json", r#"{"tags":["a",{"SECRET":1}]}"#),
            "422, invalid_type pointer /tags/1",
        ),
        (
            server.post_json("/stock/json", r#"{"allGuests":[{"age":1}]}"#),
            "422, required pointer /allGuests/0/userName",
        ),
        (server.post_json("/stock/json", r#""SECRET: x""#), "422"),
        (server.get("/stock/header"), "400, required header content-range"),
        (bad_range("/stock/header"), "400, invalid header content-range"),
        (bad_range("/optional"), "400, invalid header content-range"),
    ] {
        assert_eq!(faults(&server, request).await, expected);
    }
    assert_eq!(send(server.get("/optional")).await.text, "false");
}

#[tokio::test]
async fn a_multipart_error_names_its_part() {
    let server = apps::axum();
    for path in ["/parts", "/erased/parts", "/stock/parts"] {
        assert_eq!(
            faults(&server, parts(&server, path, "photo", "SECRET")).await,
            "400, invalid pointer /photo"
        );
        assert_eq!(faults(&server, parts(&server, path, "photo", &"a".repeat(2000))).await, "413");
        assert_eq!(
            faults(&server, server.post_json(path, "{}")).await,
            "400, invalid header content-type"
        );
        assert_eq!(send(parts(&server, path, "photo", "a\r\n--X--\r\n")).await.status, 200);
    }

    let server = apps::actix();
    let large = format!("{}\r\n--X--\r\n", "1".repeat(200));
    for (request, expected) in [
        (parts(&server, "/parts", "photo", "SECRET"), "400"),
        (post(&server, "/parts", "multipart/form-data", ""), "400, invalid header content-type"),
        (
            parts(&server, "/stock/parts", "count", "SECRET\r\n--X--\r\n"),
            "400, invalid pointer /count",
        ),
        (parts(&server, "/stock/parts", "other", "1\r\n--X--\r\n"), "400, required pointer /count"),
        (parts(&server, "/stock/parts", "count", &large), "413"),
    ] {
        assert_eq!(faults(&server, request).await, expected);
    }
}

#[tokio::test]
async fn garde_has_the_codes_and_messages_of_validator_and_repeats_no_value() {
    for server in [apps::axum(), apps::actix()] {
        let party = json!({
            "allGuests": [{ "userName": "ada", "age": 1 }, { "userName": "a", "age": 1 }],
            "tags": ["a", "SECRET"],
            "byTable": { "a.b": { "userName": "ada", "age": 200 } },
            "pin": "SECRET", "book": "SECRET", "pinAgain": "SECRET2", "title": "a", "name": "ada",
        });
        let expected = "422, length pointer /allGuests/1/userName, length pointer /tags/1, range pointer /byTable, \
                        invalid pointer /pin, isbn pointer /book, must_match pointer /pinAgain, length pointer ";
        assert_eq!(
            faults(&server, server.post_json("/garde/json", party.to_string())).await,
            expected
        );

        let mut errors = Vec::new();
        for path in ["/validator/form", "/garde/form"] {
            errors.push(
                send_in("de", form(&server, path, "userName=a&age=200")).await.json()["errors"]
                    .take(),
            );
        }
        assert_eq!(errors[0], errors[1]);
        assert_eq!(errors[1][0]["detail"], "Die Länge muss mindestens 3 betragen");
    }
}
