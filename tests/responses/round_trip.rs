//! `check_format` passes each built-in format, and finds each kind of mistake in an own one.

use error_runtime::format::{self, Expected, Failure, Format, Object};
use error_runtime::http::HeaderMap;
use error_runtime::{CommonError, ErrorRecord, Renderer, StatusCode, Upstream, catalog};
use serde_json::{Value, json};

use crate::fixtures::SearchError;

#[test]
fn each_built_in_format_passes() {
    for sends_params in [false, true] {
        let base = Renderer::builder().params(sends_params).build().unwrap();
        for renderer in [
            base.with_format(format::JsonApi::new()),
            base.with_format(format::Envelope::simple()),
            base.with_format(format::Envelope::detailed()),
            base.with_format(format::Compact::new()),
            base.with_format(format::Google::new("a")),
            base.clone(),
        ] {
            catalog![SearchError, Upstream]
                .check_format(&renderer)
                .unwrap_or_else(|fault| panic!("{fault}"));
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Mistake {
    None,
    NoReader,
    Panics,
    LosesCode,
    ForgetsDetail,
    Trims,
    ForgetsParams,
    WrongSchema,
}

impl Format for Mistake {
    fn write(&self, failure: &Failure<'_>, body: &mut Vec<u8>) {
        Object::write(body, |object| {
            object.member("id", failure.code());
            object.member("text", failure.detail());
            object.member("args", failure.params());
        });
    }

    fn read(&self, _: StatusCode, _: &HeaderMap, body: &[u8]) -> Option<ErrorRecord> {
        assert!(*self != Self::Panics);
        let body: Value = serde_json::from_slice(body).ok().filter(|_| *self != Self::NoReader)?;
        let code = if *self == Self::LosesCode { "oops" } else { body["id"].as_str()? };
        let detail = body["text"]
            .as_str()
            .map(|text| if *self == Self::Trims { text.trim_end_matches('1') } else { text });
        let record = ErrorRecord::builder(StatusCode::OK, code)
            .detail(detail.filter(|_| *self != Self::ForgetsDetail));
        Some(record.params(body.get("args").filter(|_| *self != Self::ForgetsParams)).build())
    }

    fn schema(&self, expected: &Expected) -> Value {
        let text = if *self == Self::WrongSchema { "integer" } else { "string" };
        json!({ "type": "object", "properties": { "id": expected.code_schema(), "text": { "type": text } } })
    }
}

fn renderer(format: Mistake) -> Renderer {
    Renderer::builder().format(format).params(true).build().unwrap()
}

#[test]
fn each_mistake_is_found() {
    catalog![SearchError].check_format(&renderer(Mistake::None)).unwrap();
    for (mistake, expected) in [
        (Mistake::NoReader, "cannot be read"),
        (Mistake::Panics, "cannot be read"),
        (Mistake::LosesCode, "the code was sent as"),
        (Mistake::ForgetsDetail, "which is not in the record"),
        (Mistake::Trims, "the detail was sent as"),
        (Mistake::ForgetsParams, "`params` was sent as"),
        (Mistake::WrongSchema, "body.text is not of the type"),
    ] {
        let fault = catalog![SearchError].check_format(&renderer(mistake)).unwrap_err().to_string();
        assert!(fault.contains(expected), "{fault}");
    }
}

#[test]
fn a_record_has_the_responses_status_and_headers_and_any_other_body_is_still_read() {
    let headers = HeaderMap::from_iter(
        [("retry-after", "7"), ("content-language", "de")]
            .map(|(name, value)| (name.parse().unwrap(), value.parse().unwrap())),
    );
    let read = |body: &str| renderer(Mistake::None).read(StatusCode::CONFLICT, &headers, body);
    let own = read("\u{feff}{\"id\":\"taken\"}");
    assert_eq!((own.status().as_u16(), own.code(), own.language()), (409, "taken", Some("de")));
    assert_eq!(own.retry_after().unwrap().as_secs(), 7);
    assert_eq!(read(r#"{"title":"No","code":"taken"}"#).code(), "taken");
    assert_eq!(read("<html>").decode(), Some(CommonError::Conflict));
}
