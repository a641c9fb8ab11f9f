//! RFC 9457's problem details.

use http::StatusCode;
use serde_json::{Value, json};

use super::code_schema::{
    CodeSchema, ErrorShape, SharedSchemas, any_object, any_value, integer, item_object,
    object_with_causes,
};
use super::json_object::{JsonObject, batch_of, error_of, read_place, read_rule, read_values};
use super::schema::{array, object};
use super::{Expected, Failure, Format, Object, ViolationView};
use crate::record::{ErrorRecord, ViolationRecord};
use crate::value::uri;

/// RFC 9457's problem details, as `application/problem+json`. This is the default format.
///
/// Violations and the problems of a batch go in `errors`. A partial result is not a problem, so it
/// is `application/json`, with `data` and `errors` alone.
///
/// ```
/// use error_runtime::{ApiError, CommonError, Context, Renderer, format};
///
/// let renderer = Renderer::builder().format(format::Problem::new()).build()?;
/// let response = CommonError::Conflict.render(&renderer, &Context::new().path("/seats?row=3"));
/// let body: serde_json::Value = serde_json::from_slice(response.body())?;
/// assert_eq!(body["type"], "/errors/conflict");
/// assert_eq!(body["instance"], "/seats");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Problem {}

impl Problem {
    /// The format.
    pub fn new() -> Self {
        Self {}
    }
}

impl Format for Problem {
    fn write(&self, failure: &Failure<'_>, body: &mut Vec<u8>) {
        Object::write(body, |document| {
            let data = failure.data();
            match data {
                Some(data) => document.member("data", data),
                None => write_problem(document, failure, true),
            }
            if failure.items().len() > 0 || data.is_some() {
                document.array("errors", failure.items(), |object, item| {
                    write_problem(object, &item, false);
                });
            }
            document.member("omitted_items", failure.omitted_items());
            document.member("request_id", failure.request_id());
        });
    }

    fn content_type(&self, failure: &Failure<'_>) -> &'static str {
        if failure.data().is_some() { "application/json" } else { "application/problem+json" }
    }

    fn schema(&self, expected: &Expected) -> Value {
        let strings = ["detail", "code", "pointer", "parameter", "header", "label"];
        let errors = array(object(&["detail", "code"], &strings, json!({})));
        if expected.is_partial_result() {
            return object(&["data", "errors"], &["request_id"], json!({ "errors": errors }));
        }
        let mut properties = json!({
            "status": expected.status_schema(),
            "code": expected.code_schema(),
        });
        if expected.has_parts() {
            properties["errors"] = errors;
        }
        let required = ["type", "title", "status", "detail", "code"];
        let strings = ["type", "title", "detail", "instance", "request_id"];
        object(&required, &strings, properties)
    }

    #[cfg(feature = "__openapi")]
    fn __code_schema(&self, error: &ErrorShape, shared: &mut SharedSchemas) -> Option<CodeSchema> {
        if error.is_partial_result {
            let properties = json!({ "data": any_value(), "errors": array(item_schema(shared)) });
            let schema = object(&["data", "errors"], &["request_id"], properties);
            return Some(CodeSchema { schema, shows_code: false });
        }
        let mut members = error.values();
        members.required("code", error.code_schema());
        members.required("status", error.status_schema());
        let schema = members.extending(shared.refer("Base", base_schema));
        Some(CodeSchema { schema, shows_code: true })
    }
}

/// The members that do not depend on the code.
fn base_schema(shared: &mut SharedSchemas) -> Value {
    let part = json!({ "anyOf": [violation_schema(shared), item_schema(shared)] });
    let properties =
        json!({ "errors": array(part), "omitted": integer(), "omitted_items": integer() });
    let strings = ["type", "title", "detail", "instance", "pointer", "parameter", "request_id"];
    object_with_causes(&["type", "title", "detail"], &strings, properties)
}

/// One problem of a batch or a partial result.
fn item_schema(shared: &mut SharedSchemas) -> Value {
    shared.refer("Item", |shared| {
        let violations = array(violation_schema(shared));
        let properties = json!({ "status": integer(), "errors": violations, "omitted": integer() });
        let strings = ["type", "title", "detail", "code", "pointer", "parameter"];
        item_object(&["type", "title", "status", "detail", "code"], &strings, properties)
    })
}

fn violation_schema(shared: &mut SharedSchemas) -> Value {
    shared.refer("Violation", |_| {
        let strings = ["detail", "code", "pointer", "parameter", "header", "label"];
        let properties = json!({ "params": any_object(), "rejected_value": any_value() });
        object(&["detail", "code"], &strings, properties)
    })
}

fn write_problem(object: &mut Object<'_>, failure: &Failure<'_>, is_outermost: bool) {
    object.member("type", failure.type_uri());
    object.member("title", failure.title());
    object.member("status", failure.status().as_u16());
    object.member("detail", failure.detail());
    if is_outermost {
        object.member("instance", failure.instance());
    }
    object.member("code", failure.code());
    let has_extras = failure.has_extras();
    if has_extras {
        object.member("pointer", failure.pointer());
        object.member("parameter", failure.parameter());
    }
    if failure.violations().len() > 0 {
        object.array("errors", failure.violations(), write_violation);
    }
    object.member("omitted", failure.omitted_violations());
    if !has_extras {
        return;
    }
    object.member("params", failure.params());
    object.strings("truncated", failure.truncated_params());
    object.member("meta", failure.meta());
    object.member("causes", failure.causes().as_deref());
    object.member("stacktrace", failure.stack_trace());
}

fn write_violation(object: &mut Object<'_>, violation: ViolationView<'_>) {
    object.member("detail", violation.message());
    object.member("pointer", violation.pointer());
    object.member("parameter", violation.parameter());
    object.member("header", violation.header());
    object.member("label", violation.label());
    object.member("code", violation.code());
    object.member("params", violation.params());
    object.member("rejected_value", violation.rejected_value().as_deref());
}

/// Reads a problem back.
pub(super) fn read(document: &JsonObject<'_>, status: StatusCode) -> Option<ErrorRecord> {
    // Each member is optional. The other formats have a `message` or `errors` alone, and no title.
    let has = |name: &str| document.text(name).is_some();
    let has_member = has("type") || has("detail") || document.code().is_some();
    if !has("title") && (document.has("message") || !has_member) {
        return None;
    }
    let mut record = read_problem(document, status);
    record.0.items = read_items(document);
    record.0.omitted_items = document.count("omitted_items");
    Some(record)
}

/// Reads a partial result back, which is not a problem.
pub(super) fn read_partial_result(
    document: &JsonObject<'_>,
    status: StatusCode,
) -> Option<ErrorRecord> {
    let data = document.json("data")?;
    let items = read_items(document);
    if document.has("title")
        || !document.has_array("errors")
        || items.len() < document.objects("errors").count()
    {
        return None;
    }
    // With no errors, the other formats have this shape too, and a message.
    if items.is_empty() && document.has("message") {
        return None;
    }
    Some(batch_of(status, items, Some(data)))
}

fn read_items(document: &JsonObject<'_>) -> Vec<ErrorRecord> {
    let items = document.objects("errors").filter(is_problem);
    items.filter_map(|item| Some(read_problem(&item, item.status()?))).collect()
}

/// An entry of `errors` that is not a problem is a violation.
fn is_problem(entry: &JsonObject<'_>) -> bool {
    entry.has("status") && (entry.has("type") || entry.has("title"))
}

fn read_problem(object: &JsonObject<'_>, status: StatusCode) -> ErrorRecord {
    let mut record = error_of(object, status);
    if let Some(title) = object.text("title") {
        record.0.title = title;
    }
    record.0.detail = object.text("detail").unwrap_or_else(|| record.0.title.clone());
    let mut default_type = String::new();
    uri::default_type(record.code(), &mut default_type);
    record.0.link = object.text("type").filter(|uri| *uri != default_type && uri != "about:blank");
    read_place(&mut record, object);
    read_values(&mut record, object);
    for entry in object.objects("errors") {
        if !is_problem(&entry)
            && let Some(violation) = read_violation(&entry, record.pointer())
        {
            record.0.violations.push(violation);
        }
    }
    record.0.omitted_violations = object.count("omitted");
    record
}

fn read_violation(object: &JsonObject<'_>, base: Option<&str>) -> Option<ViolationRecord> {
    // The RFC's own example has only a detail and a pointer.
    let unnamed = || ViolationRecord { code: "invalid".to_owned(), ..ViolationRecord::default() };
    let mut violation = read_rule(object).or_else(|| object.has("pointer").then(unnamed))?;
    violation.message = object.text("detail");
    violation.pointer = object.text("pointer").map(|pointer| error_pointer::tidy_pointer(&pointer));
    violation.parameter = object.text("parameter");
    violation.header = object.text("header");
    violation.rejected_value = object.json("rejected_value").map(String::from);
    violation.derive_field(base);
    Some(violation)
}
