//! The body that the library's clients expect: `{"errno", "msg", "args", "extra", "fields"}`.

use error_runtime::format::{Expected, Failure, Format, Object};
use error_runtime::http::HeaderMap;
use error_runtime::{Code, ErrorRecord, StatusCode, ViolationRecord};
use serde_json::{Value, json};

pub struct Errno;

impl Format for Errno {
    fn write(&self, failure: &Failure<'_>, body: &mut Vec<u8>) {
        Object::write(body, |object| {
            if let Some(number) = failure.integer_code() {
                object.member("errno", number);
            } else {
                object.member("errno", failure.code());
            }
            object.member("msg", failure.detail());
            object.member("args", failure.params());
            object.member("extra", failure.meta());
            object.array("fields", failure.violations(), |object, violation| {
                object.member("rule", violation.code());
                object.member("msg", violation.message());
                object.member("name", violation.field());
                object.member("header", violation.header());
            });
        });
    }

    fn read(&self, status: StatusCode, _: &HeaderMap, body: &[u8]) -> Option<ErrorRecord> {
        let body: Value = serde_json::from_slice(body).ok()?;
        let code =
            body["errno"].as_i64().map(Code::from).or(body["errno"].as_str().map(Code::from))?;
        let violations = body["fields"].as_array()?.iter().filter_map(|field| {
            let violation =
                ViolationRecord::builder(field["rule"].as_str()?).message(field["msg"].as_str());
            Some(violation.field(field["name"].as_str()).header(field["header"].as_str()).build())
        });
        let record = ErrorRecord::builder(status, code).detail(body["msg"].as_str());
        Some(record.params(&body["args"]).meta(&body["extra"]).violations(violations).build())
    }

    fn schema(&self, expected: &Expected) -> Value {
        let text = json!({ "type": "string" });
        let field = json!({ "rule": text, "msg": text, "name": text, "header": text });
        json!({
            "type": "object",
            "required": ["errno", "msg", "fields"],
            "properties": {
                "errno": expected.code_schema(),
                "msg": text,
                "args": expected.params_schema(),
                "extra": expected.meta_schema(),
                "fields": { "type": "array", "items": { "type": "object", "properties": field } },
            },
        })
    }
}
