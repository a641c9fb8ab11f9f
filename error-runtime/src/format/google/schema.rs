//! The JSON Schema of AIP-193's body.

use serde_json::{Value, json};

use super::code::{RpcCode, reason_of};
use super::status::{TYPE_PREFIX, key};
use crate::format::Expected;
use crate::format::code_schema::{
    CodeSchema, ErrorShape, MembersSchema, SharedSchemas, any_object, any_value, integer, strings,
};
use crate::format::schema::{array, constant, object};

pub(super) fn of_response(expected: &Expected) -> Value {
    if expected.is_partial_result() {
        return partial_result(item(other_detail()));
    }
    let mut metadata = MembersSchema::default();
    metadata.required(key::CODE, expected.code_schema());
    let mut details = vec![error_info(None, &metadata), other_detail()];
    if expected.has_parts() {
        details.push(item_detail(other_detail()));
    }
    body(expected.status_schema(), details)
}

pub(super) fn of_code(error: &ErrorShape, shared: &mut SharedSchemas) -> CodeSchema {
    let other = shared.refer("Detail", |_| other_detail());
    if error.is_partial_result {
        let schema = partial_result(shared.refer("Item", |_| item(other)));
        return CodeSchema { schema, shows_code: false };
    }
    let mut metadata = error.params.clone().unwrap_or_default().into_texts();
    metadata.required(key::CODE, error.code_schema());
    let reason = error.code.as_deref().map(reason_of);
    let mut details = vec![error_info(reason, &metadata), other.clone()];
    if error.has_parts {
        details.push(shared.refer("ItemDetail", |_| item_detail(other)));
    }
    // Each body has an `ErrorInfo`, and only this code's is among the choices.
    CodeSchema { schema: body(error.status_schema(), details), shows_code: true }
}

fn body(status: Value, details: Vec<Value>) -> Value {
    let properties = json!({
        "code": status,
        "status": { "type": "string", "enum": RpcCode::names() },
        "details": { "type": "array", "items": { "anyOf": details }, "minItems": 1 },
    });
    let error = object(&["code", "message", "status", "details"], &["message"], properties);
    object(&["error"], &[], json!({ "error": error }))
}

fn partial_result(item: Value) -> Value {
    let properties =
        json!({ "data": any_value(), "partialErrors": array(item), "meta": any_object() });
    object(&["data", "partialErrors"], &[], properties)
}

/// An error of a batch or of a partial result, which may have any code.
fn item(other_detail: Value) -> Value {
    let details = json!({ "anyOf": [error_info(None, &MembersSchema::default()), other_detail] });
    let properties = json!({ "code": integer(), "details": array(details) });
    object(&["code", "message", "details"], &["message"], properties)
}

fn item_detail(other_detail: Value) -> Value {
    detail("Status", item(other_detail))
}

fn error_info(reason: Option<String>, metadata: &MembersSchema) -> Value {
    let mut metadata = metadata.to_schema();
    metadata["additionalProperties"] = json!({ "type": "string" });
    let properties = json!({ "reason": constant("string", reason), "metadata": metadata });
    detail("ErrorInfo", object(&["reason", "domain", "metadata"], &["domain"], properties))
}

/// The details that do not depend on the code.
fn other_detail() -> Value {
    let texts = |names: &[&str]| object(names, names, json!({}));
    let list = |name: &str, item: Value| object(&[name], &[], json!({ name: array(item) }));
    let localized = texts(&["locale", "message"]);
    let mut violation = texts(&["field", "description", "reason"]);
    violation["properties"]["localizedMessage"] = localized.clone();
    let debug = object(&["detail"], &["detail"], json!({ "stackEntries": strings() }));
    json!({ "anyOf": [
        detail("LocalizedMessage", localized),
        detail("BadRequest", list("fieldViolations", violation)),
        detail("RetryInfo", texts(&["retryDelay"])),
        detail("Help", list("links", texts(&["description", "url"]))),
        detail("RequestInfo", texts(&["requestId"])),
        detail("DebugInfo", debug),
    ] })
}

/// Adds the `@type` by which a client tells the details apart.
fn detail(name: &str, mut schema: Value) -> Value {
    schema["properties"]["@type"] = constant("string", Some([TYPE_PREFIX, name].concat()));
    if let Some(required) = schema["required"].as_array_mut() {
        required.insert(0, "@type".into());
    }
    schema
}
