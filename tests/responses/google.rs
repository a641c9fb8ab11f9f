//! AIP-193's body.

use error_runtime::format::Google;
use error_runtime::http::HeaderMap;
use error_runtime::upstream::Service;
use error_runtime::{
    ApiError, CommonError, Context, Environment, ErrorRecord, Renderer, Report, StatusCode,
    Violation,
};
use serde_json::{Value, json};

use crate::fixtures::{body, filter};
use crate::support::json;

fn renderer() -> Renderer {
    let builder = Renderer::builder().languages(["en", "de"]).params(true);
    builder.format(Google::new("shop.example")).build().unwrap()
}

fn detail(name: &str, mut members: Value) -> Value {
    members["@type"] = format!("type.googleapis.com/google.rpc.{name}").into();
    members
}

#[test]
fn a_body_has_each_detail_that_applies() {
    let report = Report::validation([Violation::new("tooLong").parameter("q").message("Too long")])
        .with_code(104)
        .with_link("https://shop.example/104")
        .with_header("retry-after", "7");
    let context = Context::new().accept_language("de").request_id("r-1");
    let [english, german] =
        [&Context::new(), &context].map(|context| renderer().record(&report, context));
    assert_ne!(english.detail(), german.detail());
    let metadata = json!({ "error-code": "104", "error-status": "422" });
    let violation = json!({
        "field": "q",
        "description": "Too long",
        "reason": "TOO_LONG",
        "localizedMessage": { "locale": "und", "message": "Too long" },
    });
    let link = json!({ "description": english.title(), "url": "https://shop.example/104" });
    let details = [
        detail(
            "ErrorInfo",
            json!({ "reason": "ERROR_104", "domain": "shop.example", "metadata": metadata }),
        ),
        detail("LocalizedMessage", json!({ "locale": "de", "message": german.detail() })),
        detail("BadRequest", json!({ "fieldViolations": [violation] })),
        detail("RetryInfo", json!({ "retryDelay": "7s" })),
        detail("Help", json!({ "links": [link] })),
        detail("RequestInfo", json!({ "requestId": "r-1" })),
    ];
    let error = json!({ "code": 422, "message": english.detail(), "status": "INVALID_ARGUMENT", "details": details });
    assert_eq!(json(&report.render(&renderer(), &context)), json!({ "error": error }));
}

#[test]
fn the_message_is_in_the_source_language_even_if_no_caller_gets_that() {
    let german = Renderer::builder().languages(["de"]).format(Google::new("")).build().unwrap();
    let response = filter("colour").render(&german, &Context::new().accept_language("de"));
    let english = renderer().record(&filter("colour"), &Context::new());
    assert_eq!(json(&response)["error"]["message"], english.detail());
}

#[test]
fn any_code_has_a_valid_reason() {
    let long = "word_".repeat(20);
    for (code, reason) in [
        ("out_of_stock", "OUT_OF_STOCK"),
        ("seat.not-found", "SEAT_NOT_FOUND"),
        ("HTTPError", "HTTP_ERROR"),
        ("VA900", "VA900"),
        ("4xx", "ERROR_4XX"),
        ("no", "ERROR_NO"),
        ("_odd_", "ODD"),
        ("日本", "ERROR"),
        (&long, &long.to_uppercase()[..63]),
    ] {
        let body = body(CommonError::Conflict.with_code(code.to_owned()), &renderer());
        assert_eq!(body["error"]["details"][0]["reason"], reason);
        assert_eq!(body["error"]["details"][0]["metadata"]["error-code"], code);
    }
}

#[test]
fn a_partial_result_is_no_error() {
    let body = body(Report::partial([1], [CommonError::NotFound]), &renderer());
    assert_eq!((&body["data"], &body["partialErrors"][0]["code"]), (&json!([1]), &json!(5)));
    assert!(body.get("error").is_none());
}

#[test]
fn an_upstream_failure_has_the_exact_code() {
    let body = body(filter("colour"), &renderer()).to_string();
    let failure = Service::new("search").response(StatusCode::BAD_REQUEST, HeaderMap::new(), body);
    assert_eq!(failure.original_code(), Some("104"));
}

#[test]
fn another_services_body_is_read() {
    let info = detail("ErrorInfo", json!({ "reason": "API_OFF", "metadata": { "project": "12" } }));
    let details = [json!(7), detail("QuotaFailure", json!({})), info];
    let error =
        json!({ "message": "It is off", "status": "PERMISSION_DENIED", "details": details });
    let body = json!({ "error": error }).to_string();
    let record = ErrorRecord::from_response(StatusCode::FORBIDDEN, &HeaderMap::new(), body);
    assert_eq!((record.code(), record.detail()), ("API_OFF", "It is off"));
    assert_eq!(record.params().json("project"), Some(r#""12""#));
}

#[test]
fn only_development_has_debug_info() {
    let report = || Report::internal("the disk is full");
    assert!(!body(report(), &renderer()).to_string().contains("disk"));
    let development = Renderer::builder().environment(Environment::Development).build().unwrap();
    let body = body(report(), &development.with_format(Google::new("")));
    let info = &body["error"]["details"][2];
    assert_eq!(info["detail"], "the disk is full");
    assert!(info["stackEntries"].to_string().contains("only_development"), "{info}");
}

#[test]
fn any_text_comes_back_as_it_was() {
    for text in ["\"", "\\", "\n\0", "</script>", "[", "a,b", "{ $x }", "\u{10FFFF}"] {
        let violation = Violation::new("blank").parameter(text).message(text);
        let invalid = Report::validation([violation]).with_code(text).with_detail(text);
        let report =
            Report::batch([invalid.with_meta(text, text), filter(text).with_pointer("/7")]);
        let response = report.render(&renderer(), &Context::new());
        let record =
            ErrorRecord::from_response(response.status(), response.headers(), response.body());
        let [invalid, refused] = record.items() else { panic!("not two items") };
        assert_eq!([invalid.code(), invalid.detail()], [text; 2]);
        assert_eq!(invalid.meta().get::<String>(text).unwrap(), text);
        let violation = &invalid.violations()[0];
        assert_eq!([violation.field(), violation.message()], [Some(text); 2]);
        assert_eq!(refused.params().get::<String>("filter").unwrap(), text);
        assert_eq!(refused.pointer(), Some("/7"));
    }
}
