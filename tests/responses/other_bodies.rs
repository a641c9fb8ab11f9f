//! Bodies that other libraries write, which leave out what their specifications let them.

use error_runtime::http::HeaderMap;
use error_runtime::tonic_0_14::ErrorLayer;
use error_runtime::{
    ApiError, CommonError, Context, ErrorRecord, Renderer, Report, StatusCode, format,
};
use serde_json::{Value, json};

fn read(body: Value) -> ErrorRecord {
    ErrorRecord::from_response(StatusCode::CONFLICT, &HeaderMap::new(), body.to_string())
}

#[test]
fn a_record_has_all_that_the_body_has() {
    let info = json!({ "@type": "type.googleapis.com/google.rpc.ErrorInfo", "reason": "TAKEN", "domain": "a" });
    let older = json!({ "reason": "duplicate", "extendedHelp": "/help" });
    for (body, code, detail, link) in [
        (json!({ "code": "taken", "detail": "No" }), "taken", "No", None),
        (json!({ "code": "taken", "type": "/help" }), "taken", "Conflict", Some("/help")),
        (json!({ "type": "/help", "title": "No" }), "conflict", "No", Some("/help")),
        (
            json!({ "errors": [{ "code": "taken", "links": { "about": { "href": "/help" } } }] }),
            "taken",
            "Conflict",
            Some("/help"),
        ),
        (json!({ "errors": [{ "detail": "No" }] }), "conflict", "No", None),
        (json!({ "code": 6, "message": "No", "details": [info] }), "TAKEN", "No", None),
        (json!({ "code": 6, "message": "No", "details": [] }), "conflict", "No", None),
        (json!({ "code": 1006, "message": "No", "details": [] }), "1006", "No", None),
        (
            json!({ "error": { "code": 409, "message": "No", "errors": [older] } }),
            "duplicate",
            "No",
            Some("/help"),
        ),
        (
            json!({ "error": { "status": "ALREADY_EXISTS", "errors": [older], "details": [info] } }),
            "TAKEN",
            "Conflict",
            Some("/help"),
        ),
    ] {
        let record = read(body.clone());
        assert_eq!(
            (record.status().as_u16(), record.code(), record.detail(), record.link()),
            (409, code, detail, link),
            "{body}"
        );
    }
    let record =
        read(json!({ "title": "No", "errors": [{ "detail": "Too old", "pointer": "#/age" }] }));
    assert_eq!(
        (record.violations()[0].code(), record.violations()[0].pointer()),
        ("invalid", Some("/age"))
    );
}

#[derive(Debug, PartialEq, ApiError)]
#[api_error(
    status = 409,
    untranslated,
    decode,
    code = "conflict",
    detail = "{ $n } { $Name } { $long }"
)]
struct Odd {
    n: u8,
    #[api_error(rename = "Name")]
    name: String,
    long: u8,
}

#[test]
fn a_code_that_was_made_from_the_status_decodes_as_no_error_of_the_applications() {
    let record = read(json!({ "title": "No", "params": { "n": 1, "Name": "a", "long": 1 } }));
    assert_eq!((record.decode::<Odd>(), record.decode()), (None, Some(CommonError::Conflict)));
}

/// AIP-193 allows each type of detail once, and keys that match `[a-z][a-zA-Z0-9-_]+`.
fn assert_follows_aip_193(status: &Value) {
    let details = status["details"].as_array().unwrap();
    for (index, detail) in details.iter().enumerate() {
        assert!(
            details[..index].iter().all(|earlier| earlier["@type"] != detail["@type"]),
            "{status}"
        );
        for key in detail["metadata"].as_object().into_iter().flat_map(|metadata| metadata.keys()) {
            assert!(
                key.len() > 1 && key.starts_with(|first: char| first.is_ascii_lowercase()),
                "{key}"
            );
        }
        detail["value"].as_array().into_iter().flatten().for_each(assert_follows_aip_193);
    }
}

#[test]
fn a_batch_and_odd_names_follow_aip_193_and_come_back() {
    let renderer =
        Renderer::builder().format(format::Google::new("a")).params(true).build().unwrap();
    let odd = |n| Odd { n, name: "7".into(), long: 3 };
    let response = Report::batch([odd(1), odd(2)]).render(&renderer, &Context::new());
    assert_follows_aip_193(&crate::support::json(&response)["error"]);
    let status = ErrorLayer::new(renderer.clone(), "a")
        .status(Report::batch([odd(1), odd(2)]), &Context::new());
    for record in
        [renderer.read(response.status(), response.headers(), response.body()), status.into()]
    {
        let decoded: Vec<Option<Odd>> = record.items().iter().map(ErrorRecord::decode).collect();
        assert_eq!(decoded, [Some(odd(1)), Some(odd(2))]);
    }
}
