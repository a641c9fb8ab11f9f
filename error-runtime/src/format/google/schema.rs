//! The JSON Schema of AIP-193's body.

use serde_json::{Value, json};

use super::code::{RpcCode, reason_of};
use super::status::{ITEMS_TYPE, TYPE_PREFIX, is_parameter_key, key};
use crate::format::Expected;
use crate::format::code_schema::{
    CodeSchema, ErrorShape, MembersSchema, SharedSchemas, any_object, any_value, integer, strings,
};
use crate::format::schema::{array, constant, object};

/// Gives a schema a name among the components and refers to it, or else returns it as it is. Generators
/// make a class of each object, and some fail on one that has no name inside a shared union.
type Share<'a> = &'a mut dyn FnMut(&str, Value) -> Value;

pub(super) fn of_response(expected: &Expected) -> Value {
    let share: Share<'_> = &mut |_, schema| schema;
    if expected.is_partial_result() {
        return partial_result(item(share));
    }
    let mut metadata = MembersSchema::default();
    metadata.required(key::CODE, expected.code_schema());
    body(
        expected.status_schema(),
        details(error_info(None, &metadata), expected.has_parts(), share),
    )
}

pub(super) fn of_code(error: &ErrorShape, shared: &mut SharedSchemas) -> CodeSchema {
    let share: Share<'_> = &mut |name, schema| shared.refer(name, |_| schema);
    if error.is_partial_result {
        return CodeSchema { schema: partial_result(item(share)), shows_code: false };
    }
    let mut metadata = error.params.clone().unwrap_or_default().into_texts(is_parameter_key);
    metadata.required(key::CODE, error.code_schema());
    let info = error_info(error.code.as_deref().map(reason_of), &metadata);
    // Each body has an `ErrorInfo`, and only this code's is among the choices.
    CodeSchema {
        schema: body(error.status_schema(), details(info, error.has_parts, share)),
        shows_code: true,
    }
}

fn details(info: Value, has_items: bool, share: Share<'_>) -> Vec<Value> {
    let mut details = vec![info, other_detail(share)];
    if has_items {
        let properties =
            json!({ "@type": constant("string", Some(ITEMS_TYPE)), "value": array(item(share)) });
        details.push(share("Items", object(&["@type", "value"], &[], properties)));
    }
    details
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
fn item(share: Share<'_>) -> Value {
    let info = share("ErrorInfo", error_info(None, &MembersSchema::default()));
    let details = json!({ "anyOf": details(info, false, share) });
    let properties = json!({ "code": integer(), "details": array(details) });
    share("Item", object(&["code", "message", "details"], &["message"], properties))
}

fn error_info(reason: Option<String>, metadata: &MembersSchema) -> Value {
    let mut metadata = metadata.to_schema();
    metadata["additionalProperties"] = json!({ "type": "string" });
    let properties = json!({ "reason": constant("string", reason), "metadata": metadata });
    detail("ErrorInfo", object(&["reason", "domain", "metadata"], &["domain"], properties))
}

/// The details that do not depend on the code.
fn other_detail(share: Share<'_>) -> Value {
    let texts = |names: &[&str]| object(names, names, json!({}));
    let list = |name: &str, item: Value| object(&[name], &[], json!({ name: array(item) }));
    let localized = texts(&["locale", "message"]);
    let mut violation = texts(&["field", "description", "reason"]);
    violation["properties"]["localizedMessage"] = localized.clone();
    let debug = object(&["detail"], &["detail"], json!({ "stackEntries": strings() }));
    let details = [
        ("LocalizedMessage", localized),
        ("BadRequest", list("fieldViolations", violation)),
        ("RetryInfo", texts(&["retryDelay"])),
        ("Help", list("links", texts(&["description", "url"]))),
        ("RequestInfo", texts(&["requestId"])),
        ("DebugInfo", debug),
    ];
    let details = details.map(|(name, schema)| share(name, detail(name, schema)));
    share("Detail", json!({ "anyOf": details }))
}

/// Adds the `@type` by which a client tells the details apart.
fn detail(name: &str, mut schema: Value) -> Value {
    schema["properties"]["@type"] = constant("string", Some([TYPE_PREFIX, name].concat()));
    if let Some(required) = schema["required"].as_array_mut() {
        required.insert(0, "@type".into());
    }
    schema
}
