//! Each format's exact bytes.

use error_runtime::format::{Compact, Envelope, Failure, Format, JsonApi};
use error_runtime::{
    ApiError, CommonError, Context, Environment, Override, Renderer, Report, Violation,
};
use serde_json::json;

use crate::fixtures::{SearchError, at_noon, body, filter, plain_formats, written};
use crate::support::text;

fn with(format: impl Format) -> Renderer {
    Renderer::builder().format(format).build().unwrap()
}

#[test]
fn problem() {
    let response =
        filter("bad_filter").render(&Renderer::default(), &Context::new().path("/search?q=x"));
    assert_eq!(
        text(&response),
        r#"{"type":"/errors/104","title":"Filter not allowed","status":400,"detail":"\"bad_filter\" is not allowed for filtering","instance":"/search","code":"104"}"#
    );
    assert_eq!(response.status(), 400);
    assert_eq!(response.headers()["content-type"], "application/problem+json");
    assert_eq!(response.headers()["content-language"], "en");
    assert_eq!(response.headers()["vary"], "Accept-Language");
}

#[test]
fn json_api() {
    let response =
        filter("bad_filter").render(&with(JsonApi::new()), &Context::new().path("/search"));
    assert_eq!(
        text(&response),
        r#"{"errors":[{"title":"Filter not allowed","detail":"\"bad_filter\" is not allowed for filtering","code":"104","status":"400"}]}"#
    );
    assert_eq!(response.headers()["content-type"], "application/vnd.api+json");
}

#[test]
fn json_api_with_numbers() {
    let renderer = with(JsonApi::new().numbers(true));
    let response = filter("bad_filter").render(&renderer, &Context::new());
    assert!(text(&response).ends_with(r#""code":104,"status":400}]}"#));
    assert_eq!(response.headers()["content-type"], "application/json");
    assert_eq!(body(filter("x").with_code("007"), &renderer)["errors"][0]["code"], "007");
    assert_eq!(body(SearchError::NotAnAdmin.with_code(7), &renderer)["errors"][0]["code"], 7);
}

#[test]
fn json_api_with_every_member() {
    let report = SearchError::NotAnAdmin
        .with_link("https://example.com/a b")
        .with_pointer("/data")
        .with_parameter("sort")
        .with_meta("tries", 3);
    assert_eq!(
        written(report, &with(JsonApi::new()), &Context::new().request_id("r1")),
        r#"{"errors":[{"id":"r1","title":"Forbidden","detail":"User doesn't have admin rights.","code":"not_an_admin","status":"403","links":{"about":"https://example.com/a%20b"},"source":{"pointer":"/data","parameter":"sort"},"meta":{"tries":3}}]}"#
    );
}

#[test]
fn json_api_can_give_the_link_as_its_type() {
    let renderer = with(JsonApi::new().type_links(true));
    let link = "https://example.com/errors";
    for report in [
        SearchError::NotAnAdmin.with_link(link),
        Report::validation([Violation::new("blank").field("name")]).with_link(link),
        Report::batch([SearchError::NotAnAdmin.with_link(link)]),
    ] {
        let links = &body(report, &renderer)["errors"][0]["links"];
        assert_eq!(*links, serde_json::json!({ "type": link }));
    }
}

#[test]
fn simple_envelope() {
    let renderer = Renderer::builder()
        .format(at_noon(Envelope::simple()))
        .override_code("validation_failed", Override::new().status(400).code("VALIDATION_FAILED"))
        .build()
        .unwrap();
    let report = Report::validation([Violation::new("blank").field("name")]);
    assert_eq!(
        written(
            report,
            &renderer,
            &Context::new().path("/api/v1/my-endpoint?param1=val1").request_id("r1")
        ),
        r#"{"message":"Validation failed","status":400,"code":"VALIDATION_FAILED","path":"/api/v1/my-endpoint?param1=val1","timestamp":"2022-07-14T12:00:00Z"}"#
    );
}

#[test]
fn detailed_envelope_with_parameters_and_fields() {
    let renderer = Renderer::builder()
        .format(at_noon(Envelope::detailed()))
        .rejected_values(true)
        .build()
        .unwrap();
    let report = Report::validation([
        Violation::new("INVALID_SIZE").field("name").message("too short").rejected_value(""),
        Violation::new("required").parameter("param1"),
    ]);
    assert_eq!(
        written(report, &renderer, &Context::new()),
        concat!(
            r#"{"message":"Validation failed","status":422,"code":"validation_failed","timestamp":"2022-07-14T12:00:00Z","errors":["#,
            r#"{"code":"required","message":"Is required","parameter":"param1"},"#,
            r#"{"code":"validation_failed","message":"Validation failed","fieldErrors":[{"code":"INVALID_SIZE","field":"name","message":"too short","rejectedValue":""}]}]}"#
        )
    );
}

#[test]
fn detailed_envelope_with_a_stack_trace() {
    let renderer = Renderer::builder()
        .format(Envelope::detailed())
        .environment(Environment::Development)
        .build()
        .unwrap();
    let body = body(Report::internal("disk full"), &renderer);
    let item = body["errors"][0].as_object().unwrap();
    assert_eq!(item.keys().collect::<Vec<_>>(), ["code", "message", "stacktrace"]);
    assert!(item["stacktrace"].as_str().unwrap().starts_with("disk full\nat "));
}

#[test]
fn an_envelope_takes_any_clock() {
    use std::time::{Duration, UNIX_EPOCH};
    let at = |time| {
        body(CommonError::Conflict, &with(Envelope::simple().clock(move || time)))["timestamp"]
            .clone()
    };
    assert_eq!(at(UNIX_EPOCH - Duration::from_secs(5)), "1970-01-01T00:00:00Z");
    assert_eq!(at(UNIX_EPOCH + Duration::from_secs(1 << 40)), "9999-12-31T23:59:59Z");
}

#[test]
fn compact() {
    let (renderer, context) = (with(Compact::new()), Context::new().path("/a").request_id("r1"));
    assert_eq!(
        written(SearchError::NotAnAdmin, &renderer, &context),
        r#"{"message":"User doesn't have admin rights.","code":"not_an_admin"}"#
    );
    assert_eq!(
        written(
            Report::validation([Violation::new("blank").resource("Article").field("title")]),
            &renderer,
            &context
        ),
        r#"{"message":"Validation failed","errors":[{"resource":"Article","field":"title","code":"blank"}]}"#
    );
}

#[test]
fn an_instance_is_a_valid_reference_to_this_host() {
    let instance = |path| {
        crate::support::json(
            &CommonError::NotFound.render(&Renderer::default(), &Context::new().path(path)),
        )["instance"]
            .clone()
    };
    assert_eq!(instance("/caf\u{e9} \"x\"/100%/a%20b#top"), "/caf%C3%A9%20%22x%22/100%25/a%20b");
    assert_eq!(instance("//example.com/x"), "/.//example.com/x");
}

#[test]
fn parameters_are_sent_as_typed_data_only_on_request() {
    for (off, on) in plain_formats(Renderer::builder())
        .iter()
        .zip(&plain_formats(Renderer::builder().params(true)))
    {
        let error = || SearchError::RateLimited { seconds: 7 };
        assert!(!written(error(), off, &Context::new()).contains("params"));
        assert!(written(error(), on, &Context::new()).contains(r#""params":{"seconds":7}"#));
    }
}

#[test]
fn meta_cannot_repeat_a_member_of_the_format() {
    let renderer = Renderer::builder().format(JsonApi::new()).params(true).build().unwrap();
    assert_eq!(
        written(filter("x").with_meta("params", 1), &renderer, &Context::new())
            .matches("\"params\"")
            .count(),
        1
    );
    assert_eq!(
        body(SearchError::NotAnAdmin.with_meta("params", 1), &renderer)["errors"][0]["meta"],
        json!({ "params": 1 })
    );
}

#[test]
fn a_format_may_use_serde_and_its_own_content_type() {
    struct ThroughSerde(&'static str);
    impl Format for ThroughSerde {
        fn write(&self, failure: &Failure<'_>, body: &mut Vec<u8>) {
            serde_json::to_writer(
                body,
                &json!([failure.detail(), failure.params(), failure.meta(), failure.language()]),
            )
            .unwrap();
        }
        fn content_type(&self, _: &Failure<'_>) -> &'static str {
            self.0
        }
    }
    let renderer = Renderer::builder()
        .format(ThroughSerde("application/x-list"))
        .params(true)
        .build()
        .unwrap();
    let response = filter("a\n").with_meta("n", 1).render(&renderer, &Context::new());
    assert_eq!(
        crate::support::json(&response),
        json!(["\"a\n\" is not allowed for filtering", { "filter": "a\n" }, { "n": 1 }, "en"])
    );
    assert_eq!(response.headers()["content-type"], "application/x-list");
    let response = filter("a").render(&with(ThroughSerde("bad\r\ntype")), &Context::new());
    assert_eq!(response.headers()["content-type"], "application/json");
}

#[test]
fn write_appends() {
    let mut buffer = b"before ".to_vec();
    CommonError::Conflict.write(&with(Compact::new()), &Context::new(), &mut buffer);
    assert!(buffer.starts_with(b"before {\"message\""));
}
