use std::time::Duration;

use error_runtime::format::JsonApi;
use error_runtime::http::HeaderMap;
use error_runtime::upstream::{Kind, Service};
use error_runtime::{
    ApiError, CommonError, Context, ErrorRecord, Renderer, Report, StatusCode, Violation,
};
use serde_json::{Value, json};

use super::{assert_every_digit, invalid_order, received, recorded, ticket_taken};
use crate::fixtures::{SearchError, body, every_format, filter};

fn read(status: u16, body: impl AsRef<[u8]>) -> ErrorRecord {
    ErrorRecord::from_response(StatusCode::from_u16(status).unwrap(), &HeaderMap::new(), body)
}

fn sending_everything() -> [Renderer; 7] {
    every_format(Renderer::builder().params(true).rejected_values(true).max_value_bytes(64))
}

fn codes(record: &ErrorRecord) -> Vec<&str> {
    record.violations().iter().map(|violation| violation.code()).collect()
}

#[test]
fn one_error_comes_back_from_every_format() {
    for renderer in sending_everything() {
        assert_every_digit(&received(ticket_taken(), &renderer));

        let record = received(filter(&"é".repeat(99)).with_meta("retryable", true), &renderer);
        assert_eq!((record.status().as_u16(), record.code()), (400, "104"));
        assert!(record.detail().ends_with("is not allowed for filtering"));
        assert_eq!(record.language(), Some("en"));
        assert_eq!(record.truncated_params(), ["filter"]);
        assert_eq!(record.meta().iter().collect::<Vec<_>>(), [("retryable", "true")]);
        assert!(record.is_retryable());

        let record = received(SearchError::RateLimited { seconds: 7 }, &renderer);
        assert_eq!(record.retry_after(), Some(Duration::from_secs(7)));
    }
}

#[test]
fn a_problem_and_json_api_give_the_renderers_own_record() {
    let [problem, json_api, numbers, ..] = sending_everything();
    let type_links = problem.with_format(JsonApi::new().type_links(true));
    let reports: [fn() -> Report; 5] = [
        || ticket_taken().with_link("https://shop.example/taken").with_pointer("/ticket"),
        || filter("x").with_parameter("filter").with_meta("team", json!({ "b": 1, "a": [] })),
        || Report::internal("the disk is full"),
        || invalid_order().with_meta("team", "orders"),
        || Report::batch([filter("x").into(), invalid_order(), CommonError::NotFound.into()]),
    ];
    for renderer in [problem, json_api, numbers, type_links] {
        for report in reports {
            let (got, expected) = (received(report(), &renderer), recorded(report(), &renderer));
            assert!(got == expected, "{}\n{}", json!(got), json!(expected));
        }
    }
}

#[test]
fn violations_come_back_where_the_format_has_them() {
    let [problem, json_api, numbers, simple, detailed, compact, _google] = sending_everything();
    assert_eq!(received(invalid_order(), &simple).code(), "validation_failed");
    for renderer in [&problem, &json_api, &numbers, &detailed, &compact] {
        let record = received(invalid_order(), renderer);
        assert_eq!(record.to_string(), "422 validation_failed");
        assert_eq!(codes(&record), ["range", "length", "isbn"]);
        let [page, line, _] = record.violations() else { panic!() };
        assert_eq!(page.parameter().or(page.field()), Some("page"));
        assert_eq!(page.rejected_value(), Some(0));
        assert_eq!(line.field(), Some("lines[2].a/b"));
        assert_eq!(line.params().get("max"), Some(20));

        let alone = received(Report::validation([Violation::new("isbn").field("a")]), renderer);
        assert_eq!((alone.code(), codes(&alone)), ("validation_failed", vec!["isbn"]));

        let batch = received(Report::batch([invalid_order(), filter("x").into()]), renderer);
        let [order, search] = batch.items() else { panic!("{}", json!(batch)) };
        assert_eq!((codes(order), search.code()), (codes(&record), "104"));
    }
    for renderer in [&problem, &json_api, &detailed] {
        let record = received(invalid_order().with_pointer("/order"), renderer);
        assert_eq!(record.violations()[1].pointer(), Some("/order/lines/2/a~1b"));
        assert_eq!(record.violations()[0].message(), Some("Must be at least 1"));
    }
}

#[test]
fn json_api_tells_a_violation_from_an_error_with_a_source() {
    #[derive(Debug, ApiError)]
    #[api_error(status = 422, untranslated, code = "taken", pointer = "/name")]
    struct NameTaken;

    let builder = Renderer::builder().format(JsonApi::new()).languages(["en", "ja"]);
    let renderer = builder.build().unwrap();
    assert_eq!(received(NameTaken, &renderer), recorded(NameTaken, &renderer));

    let report = Report::validation([Violation::new("isbn").field("book")]);
    let response = report.render(&renderer, &Context::new().accept_language("ja"));
    let record = ErrorRecord::from_response(response.status(), response.headers(), response.body());
    assert_eq!((record.code(), codes(&record)), ("validation_failed", vec!["isbn"]));
}

/// Adds a member to each object that a format made.
fn add_members(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(add_members),
        Value::Object(members) => {
            for (name, inner) in members.iter_mut() {
                if ["errors", "fieldErrors", "source", "links"].contains(&name.as_str()) {
                    add_members(inner);
                }
            }
            members.insert("later".to_owned(), json!({ "code": [1, null] }));
        }
        _ => {}
    }
}

#[test]
fn members_of_a_later_release_change_nothing() {
    let reports: [fn() -> Report; 4] = [
        || filter("x").with_link("/docs"),
        invalid_order,
        || Report::batch([filter("x").into(), invalid_order()]),
        || Report::partial([1], [CommonError::GatewayTimeout]),
    ];
    for renderer in sending_everything() {
        for report in reports {
            let status = report().status().as_u16();
            let mut body = body(report(), &renderer);
            let before = read(status, body.to_string());
            add_members(&mut body);
            assert_eq!(read(status, body.to_string()), before, "{body}");
        }
    }
}

#[test]
fn any_other_body_gives_its_statuses_error() {
    let expected = recorded(CommonError::ServiceUnavailable, &Renderer::default());
    let deep = format!(r#"{{"errors":{}"#, "[".repeat(100_000));
    let bodies: [&[u8]; 11] = [
        b"",
        b"<html>Down</html>",
        b"\xff\xfe",
        b"[]",
        b"{}",
        br#"{"message":"Down"}"#,
        br#"{"error":{"code":"x"}}"#,
        br#"{"errors":[{"message":"Down"}],"data":null}"#,
        br#"{"message":7,"code":[]}"#,
        br#"{"message":"cut","code":"x"#,
        deep.as_bytes(),
    ];
    for body in bodies {
        assert_eq!(read(503, body), expected, "{}", String::from_utf8_lossy(body));
    }
    assert_eq!(read(410, "").to_string(), "410 gone");
    assert_eq!(read(302, "").to_string(), "302 found");
}

#[test]
fn a_body_is_read_up_to_its_limits() {
    let start = "\u{feff}{\"message\":\"m\",\"code\":\"own\"}";
    let padded = |length: usize| format!("{start}{}", " ".repeat(length - start.len()));
    assert_eq!(read(409, padded(8 << 20)).code(), "own");
    assert_eq!(read(409, padded((8 << 20) + 1)).code(), "conflict");

    let nested = |depth: usize| format!("{}{}", "[".repeat(depth), "]".repeat(depth));
    let params = format!(r#"{{"kept":{},"dropped":{}}}"#, nested(127), nested(100_000));
    let record = read(409, format!(r#"{{"message":"m","code":"own","params":{params}}}"#));
    assert_eq!(record.params().iter().map(|(name, _)| name).collect::<Vec<_>>(), ["kept"]);
    let stored = serde_json::to_string(&record).unwrap();
    assert_eq!(serde_json::from_str::<ErrorRecord>(&stored).unwrap(), record);
}

#[test]
fn a_sentence_in_place_of_a_code_is_not_printed() {
    let record = read(401, r#"{"message":"m","code":"hunter2 is wrong\n"}"#);
    assert_eq!(record.code(), "hunter2 is wrong\n");
    assert!(!format!("{record} {record:?}").contains("hunter2"));
}

#[test]
fn an_upstreams_error_response_has_a_record() {
    let renderer = Renderer::builder().params(true).build().unwrap();
    let (head, body) = ticket_taken().render(&renderer, &Context::new()).into_parts();
    let service = Service::new("tickets");
    let failure = service.response(head.status, head.headers.clone(), &body);
    assert_eq!(failure.record(), Some(recorded(ticket_taken(), &renderer)));

    assert_eq!(service.failure(Kind::Timeout, "too slow").record(), None);
    assert_eq!(service.undecodable(StatusCode::OK, head.headers, &body, "no").record(), None);
}

#[test]
fn memory_grows_in_step_with_the_body() {
    let envelope = r#""message":"","code":"a","timestamp":0"#;
    let own_entry = format!(r#"{{"code":"a","message":"","pointer":"/{}""#, "p".repeat(50_000));
    let shapes = [
        (r#"{"errors":["#.to_owned(), "0", "]}"),
        (r#"{"errors":["#.to_owned(), r#"{"code":1,"status":400,"meta":{"":0}}"#, "]}"),
        (r#"{"message":"","errors":["#.to_owned(), r#"{"code":""}"#, "]}"),
        (format!(r#"{{{envelope},"errors":["#), r#"{"code":1}"#, "]}"),
        (
            format!(r#"{{{envelope},"errors":[{own_entry},"fieldErrors":["#),
            r#"{"code":""}"#,
            "]}]}",
        ),
        (r#"{"message":"","code":"a","params":{"a":["#.to_owned(), r#"{"":0}"#, "]}}"),
    ];
    for (start, entry, end) in shapes {
        let body = format!("{start}{}{end}", vec![entry; 10_000].join(","));
        let peak = allocation_counter::measure(|| drop(read(400, &body))).bytes_max;
        let ratio = peak / body.len() as u64;
        assert!(ratio < 64, "{ratio} times the body, for {entry}");
    }
}
