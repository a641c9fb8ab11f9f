//! A small body, in GitHub's manner.

use http::StatusCode;
use serde_json::{Value, json};

use super::code_schema::{
    CodeSchema, ErrorShape, SharedSchemas, any_object, any_value, integer, item_object,
    object_with_causes,
};
use super::json_object::{
    JsonObject, batch_of, error_of_violations, read_place, read_rule, read_values, status_of_item,
};
use super::schema::{array, object};
use super::{Expected, Failure, Format, Object, ViolationView};
use crate::error::{ApiError, CommonError};
use crate::record::{ErrorRecord, ViolationRecord};

/// A `message` with either a `code` or `errors`, as `application/json`.
///
/// A violation has no message here: the client words it from `resource`, `field` and `code`.
///
/// ```
/// use error_runtime::{Context, Renderer, Report, Violation, format};
///
/// let renderer = Renderer::builder().format(format::Compact::new()).build()?;
/// let report = Report::validation([Violation::new("blank").resource("Article").field("title")]);
/// assert_eq!(
///     report.render(&renderer, &Context::new()).body(),
///     br#"{"message":"Validation failed","errors":[{"resource":"Article","field":"title","code":"blank"}]}"#,
/// );
/// # Ok::<(), error_runtime::SetupError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Compact {}

impl Compact {
    /// The format.
    pub fn new() -> Self {
        Self {}
    }
}

impl Format for Compact {
    fn write(&self, failure: &Failure<'_>, body: &mut Vec<u8>) {
        Object::write(body, |object| write_error(object, failure));
    }

    fn schema(&self, expected: &Expected) -> Value {
        let mut properties = json!({ "code": expected.code_schema() });
        if !expected.has_parts() {
            return object(&["message", "code"], &["message"], properties);
        }
        let part = object(&[], &["message", "resource", "field", "label", "code"], json!({}));
        properties["errors"] = array(part);
        object(&["message"], &["message"], properties)
    }

    #[cfg(feature = "__openapi")]
    fn __code_schema(&self, error: &ErrorShape, shared: &mut SharedSchemas) -> Option<CodeSchema> {
        let mut members = error.values();
        // Violations and items take the place of the code.
        if error.has_parts {
            members.optional("code", error.code_schema());
            members.optional("errors", array(part_schema(shared)));
        } else {
            members.required("code", error.code_schema());
        }
        if error.is_partial_result {
            members.required("data", any_value());
        }
        let schema = members.extending(shared.refer("Base", |_| base_schema()));
        Some(CodeSchema { schema, shows_code: !error.has_parts })
    }
}

/// The members that do not depend on the code.
fn base_schema() -> Value {
    let properties = json!({ "omitted": integer(), "omitted_items": integer() });
    object_with_causes(&["message"], &["message", "pointer", "parameter"], properties)
}

/// An entry of `errors`: a violation, or an error of a batch or a partial result.
fn part_schema(shared: &mut SharedSchemas) -> Value {
    let violation = shared.refer("Violation", |_| {
        let properties = json!({ "params": any_object(), "rejected_value": any_value() });
        object(&["code"], &["resource", "field", "label", "code"], properties)
    });
    let item = shared.refer("Item", |_| {
        let properties = json!({ "errors": array(violation.clone()), "omitted": integer() });
        item_object(&["message"], &["message", "code", "pointer", "parameter"], properties)
    });
    json!({ "anyOf": [violation, item] })
}

fn write_error(object: &mut Object<'_>, failure: &Failure<'_>) {
    object.member("message", failure.detail());
    object.member("data", failure.data());
    if failure.items().len() > 0 || failure.data().is_some() {
        object.array("errors", failure.items(), |object, item| write_error(object, &item));
    } else if failure.violations().len() > 0 {
        object.array("errors", failure.violations(), write_violation);
    } else {
        object.member("code", failure.code());
    }
    object.member("pointer", failure.pointer());
    object.member("parameter", failure.parameter());
    object.member("omitted", failure.omitted_violations());
    object.member("omitted_items", failure.omitted_items());
    object.member("params", failure.params());
    object.strings("truncated", failure.truncated_params());
    object.member("meta", failure.meta());
    object.member("causes", failure.causes().as_deref());
    object.member("stacktrace", failure.stack_trace());
}

fn write_violation(object: &mut Object<'_>, violation: ViolationView<'_>) {
    object.member("resource", violation.resource());
    // A violation has one place, so at most one of these is written.
    object.member("field", violation.field());
    object.member("field", violation.parameter().or(violation.header()));
    object.member("label", violation.label());
    object.member("code", violation.code());
    object.member("params", violation.params());
    object.member("rejected_value", violation.rejected_value().as_deref());
}

/// Reads a body back. One with `errors` has no code, so it takes that of the built-in error.
pub(super) fn read(document: &JsonObject<'_>, status: StatusCode) -> Option<ErrorRecord> {
    if let Some(record) = read_error(document, status) {
        return Some(record);
    }
    let mut items = Vec::new();
    for entry in document.objects("errors") {
        let code = entry.code().unwrap_or(CommonError::ValidationFailed.code());
        items.extend(read_error(&entry, status_of_item(code.as_str(), status)));
    }
    let data = document.json("data");
    let is_complete_result = data.is_some() && document.json("errors") == Some("[]");
    if items.is_empty() && !is_complete_result {
        return None;
    }
    let mut batch = batch_of(status, items, data);
    batch.0.detail = document.text("message")?;
    batch.0.omitted_items = document.count("omitted_items");
    read_place(&mut batch, document);
    read_values(&mut batch, document);
    Some(batch)
}

/// One error, which has a code or violations.
fn read_error(object: &JsonObject<'_>, status: StatusCode) -> Option<ErrorRecord> {
    let detail = object.text("message")?;
    let mut record = match object.code() {
        Some(code) => ErrorRecord::new(status, code),
        None => error_of_violations(status, read_violations(object)?),
    };
    record.0.detail = detail;
    record.0.omitted_violations = object.count("omitted");
    read_place(&mut record, object);
    read_values(&mut record, object);
    Some(record)
}

/// Nothing if there are none. An entry with a `message` is an item of a batch.
fn read_violations(object: &JsonObject<'_>) -> Option<Vec<ViolationRecord>> {
    let mut violations = Vec::new();
    for entry in object.objects("errors") {
        let is_violation = entry.has("field") || entry.has("resource") || !entry.has("message");
        if is_violation && let Some(mut violation) = read_rule(&entry) {
            violation.resource = entry.text("resource");
            // It may be a parameter's name, so no pointer is made of it.
            violation.field = entry.text("field");
            violation.rejected_value = entry.json("rejected_value").map(String::from);
            violations.push(violation);
        }
    }
    if violations.is_empty() { None } else { Some(violations) }
}
