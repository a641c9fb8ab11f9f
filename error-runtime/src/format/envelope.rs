//! A flat body with a message, a status, a code, a path and a time.

use std::io::Write;
use std::sync::Arc;
use std::time::SystemTime;
use std::{fmt, mem};

use http::StatusCode;
use serde_json::{Value, json};

use super::code_schema::{
    CodeSchema, ErrorShape, SharedSchemas, any_object, any_value, integer, item_object,
    object_with_causes,
};
use super::json::push_item;
use super::json_object::{
    JsonObject, error_of_violations, is_builtin_rule, read_place, read_rule, read_values,
    status_of_item,
};
use super::schema::{array, object};
use super::{Expected, Failure, Format, Object, ViolationView};
use crate::error::{ApiError, Builtin};
use crate::record::{ErrorRecord, ViolationRecord};
use crate::value::{now, rfc3339};

/// `message`, `status`, `code`, `path` and `timestamp`, as `application/json`.
///
/// ```
/// use std::time::{Duration, UNIX_EPOCH};
/// use error_runtime::{ApiError, CommonError, Context, Renderer, format};
///
/// let format = format::Envelope::simple().clock(|| UNIX_EPOCH + Duration::from_secs(1_657_800_000));
/// let renderer = Renderer::builder().format(format).build()?;
/// let response = CommonError::Conflict.render(&renderer, &Context::new());
/// let body: serde_json::Value = serde_json::from_slice(response.body())?;
/// assert_eq!(body["timestamp"], "2022-07-14T12:00:00Z");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Envelope {
    is_detailed: bool,
    clock: Arc<dyn Fn() -> SystemTime + Send + Sync>,
}

impl Envelope {
    /// The envelope alone. Only a batch and a partial result add `errors`.
    pub fn simple() -> Self {
        Self { is_detailed: false, clock: Arc::new(now) }
    }

    /// The envelope with `errors`: an item for each parameter at fault, one for all the fields, or
    /// one for the error itself.
    pub fn detailed() -> Self {
        Self { is_detailed: true, ..Self::simple() }
    }

    /// Sets where the timestamp comes from.
    pub fn clock(mut self, clock: impl Fn() -> SystemTime + Send + Sync + 'static) -> Self {
        self.clock = Arc::new(clock);
        self
    }

    fn write_timestamp(&self, body: &mut Vec<u8>) {
        let now = (self.clock)();
        // Writing into a `Vec` cannot fail.
        let _ = write!(body, "\"{}\"", rfc3339(now));
    }

    /// Appends the items of `errors` that one error has.
    fn write_items(&self, failure: &Failure<'_>, is_outermost: bool, body: &mut Vec<u8>) {
        let mut has_parameters = false;
        let mut has_fields = false;
        if self.is_detailed {
            for violation in failure.violations() {
                if parameter_name(&violation).is_some() {
                    has_parameters = true;
                    push_item(body, |item| write_parameter_error(item, &violation));
                } else {
                    has_fields = true;
                }
            }
        }
        if has_parameters && !has_fields {
            return;
        }
        push_item(body, |item| {
            item.member("code", failure.code());
            item.member("message", failure.detail());
            item.member("parameter", failure.parameter());
            item.member("pointer", failure.pointer());
            if has_fields {
                let fields = failure.violations().filter(|field| parameter_name(field).is_none());
                item.array("fieldErrors", fields, write_field_error);
            }
            // The outermost error has these on the envelope itself.
            if !is_outermost {
                item.member("params", failure.params());
                item.strings("truncated", failure.truncated_params());
                item.member("meta", failure.meta());
            }
            write_causes_and_trace(item, failure);
        });
    }
}

impl Format for Envelope {
    fn write(&self, failure: &Failure<'_>, body: &mut Vec<u8>) {
        let has_items = failure.items().len() > 0 || failure.data().is_some();
        Object::write(body, |envelope| {
            envelope.member("message", failure.detail());
            envelope.member("status", failure.status().as_u16());
            envelope.member("code", failure.code());
            envelope.member("path", failure.path());
            envelope.raw("timestamp", |body| self.write_timestamp(body));
            envelope.member("data", failure.data());
            envelope.member("params", failure.params());
            envelope.strings("truncated", failure.truncated_params());
            envelope.member("meta", failure.meta());
            if !self.is_detailed && !has_items {
                write_causes_and_trace(envelope, failure);
                return;
            }
            envelope.raw("errors", |body| {
                body.push(b'[');
                for item in failure.items() {
                    self.write_items(&item, false, body);
                }
                if !has_items {
                    self.write_items(failure, true, body);
                }
                body.push(b']');
            });
            let omitted = count_omitted_violations(failure);
            if self.is_detailed && omitted > 0 {
                envelope.member("omitted", omitted);
            }
            envelope.member("omitted_items", failure.omitted_items());
        });
    }

    fn schema(&self, expected: &Expected) -> Value {
        let field = object(&["code", "message"], &["code", "field", "label", "message"], json!({}));
        let strings = ["code", "message", "parameter", "stacktrace"];
        let item = object(&["code", "message"], &strings, json!({ "fieldErrors": array(field) }));
        let properties = json!({
            "status": expected.status_schema(),
            "code": expected.code_schema(),
            "timestamp": { "type": "string", "format": "date-time" },
            "errors": array(item),
        });
        object(&["message", "status", "code", "timestamp"], &["message", "path"], properties)
    }

    #[cfg(feature = "__openapi")]
    fn __code_schema(&self, error: &ErrorShape, shared: &mut SharedSchemas) -> Option<CodeSchema> {
        let mut members = error.values();
        members.required("code", error.code_schema());
        members.required("status", error.status_schema());
        if error.is_partial_result {
            members.required("data", any_value());
        }
        let schema = members.extending(shared.refer("Base", base_schema));
        Some(CodeSchema { schema, shows_code: true })
    }
}

/// The members that do not depend on the code.
fn base_schema(shared: &mut SharedSchemas) -> Value {
    let properties = json!({
        "timestamp": { "type": "string", "format": "date-time" },
        "errors": array(shared.refer("Item", item_schema)),
        "omitted": integer(),
        "omitted_items": integer(),
    });
    object_with_causes(&["message", "timestamp"], &["message", "path"], properties)
}

/// An entry of `errors`: an error, or the violation of a parameter.
fn item_schema(shared: &mut SharedSchemas) -> Value {
    let violation = shared.refer("Violation", |_| {
        let properties = json!({ "params": any_object(), "rejectedValue": any_value() });
        object(&["code", "message"], &["code", "field", "label", "message"], properties)
    });
    let properties = json!({ "fieldErrors": array(violation), "rejectedValue": any_value() });
    item_object(
        &["code", "message"],
        &["code", "message", "label", "parameter", "pointer"],
        properties,
    )
}

impl fmt::Debug for Envelope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Envelope").field("is_detailed", &self.is_detailed).finish_non_exhaustive()
    }
}

/// A header counts as a parameter, as it does in OpenAPI.
fn parameter_name<'a>(violation: &ViolationView<'a>) -> Option<&'a str> {
    violation.parameter().or(violation.header())
}

fn write_parameter_error(object: &mut Object<'_>, violation: &ViolationView<'_>) {
    object.member("code", violation.code());
    object.member("message", violation.message());
    object.member("parameter", parameter_name(violation));
    write_values(object, violation);
}

fn write_field_error(object: &mut Object<'_>, violation: ViolationView<'_>) {
    object.member("code", violation.code());
    object.member("field", violation.field());
    object.member("message", violation.message());
    write_values(object, &violation);
}

fn write_values(object: &mut Object<'_>, violation: &ViolationView<'_>) {
    object.member("label", violation.label());
    object.member("rejectedValue", violation.rejected_value().as_deref());
    object.member("params", violation.params());
}

/// A stack trace starts with the causes, which stand alone where traces are hidden.
fn write_causes_and_trace(object: &mut Object<'_>, failure: &Failure<'_>) {
    let causes = failure.causes();
    let trace = failure.stack_trace();
    if let Some(causes) = &causes
        && let Some(trace) = &trace
    {
        let causes = causes.join("\ncaused by: ");
        object.member("stacktrace", format!("{causes}\n{trace}"));
        return;
    }
    object.member("causes", causes.as_deref());
    object.member("stacktrace", trace);
}

fn count_omitted_violations(failure: &Failure<'_>) -> usize {
    let mut omitted = failure.omitted_violations().unwrap_or(0);
    for item in failure.items() {
        omitted = omitted.saturating_add(item.omitted_violations().unwrap_or(0));
    }
    omitted
}

/// Reads an envelope back, simple or detailed.
pub(super) fn read(envelope: &JsonObject<'_>, status: StatusCode) -> Option<ErrorRecord> {
    if !envelope.has("timestamp") {
        return None;
    }
    let mut record = ErrorRecord::new(status, envelope.code()?);
    record.0.detail = envelope.text("message")?;
    read_values(&mut record, envelope);
    let is_partial = status.is_success() || Builtin::PartialResult.code() == record.code();
    if is_partial {
        record.0.data = envelope.json("data").map(String::from);
    }
    let omitted = envelope.count("omitted");
    if is_partial || is_batch(envelope, &record) {
        record.0.items = read_items(envelope, status);
        record.0.omitted_items = envelope.count("omitted_items");
        if let Some(item) = record.0.items.iter_mut().rfind(|item| !item.violations().is_empty()) {
            item.0.omitted_violations = omitted;
        }
        return Some(record);
    }
    for entry in envelope.objects("errors") {
        if is_own_entry(&entry, &record) {
            read_place_and_fields(&mut record, &entry);
        } else {
            record.0.violations.extend(read_violation(&entry));
        }
    }
    record.0.omitted_violations = omitted;
    Some(record)
}

/// One error's `errors` has only its parameters' violations and itself.
fn is_batch(envelope: &JsonObject<'_>, record: &ErrorRecord) -> bool {
    let is_item = |entry: JsonObject<'_>| !entry.has("parameter") && !is_own_entry(&entry, record);
    Builtin::MultipleErrors.code() == record.code() || envelope.objects("errors").any(is_item)
}

fn is_own_entry(entry: &JsonObject<'_>, record: &ErrorRecord) -> bool {
    entry.code().as_ref() == Some(&record.0.code)
        && entry.text("message").as_deref() == Some(record.detail())
}

/// The violations of an item's parameters come before it, or in its place if it has no others.
fn read_items(envelope: &JsonObject<'_>, status: StatusCode) -> Vec<ErrorRecord> {
    let around = |violations| error_of_violations(StatusCode::UNPROCESSABLE_ENTITY, violations);
    let mut items = Vec::new();
    let mut violations = Vec::new();
    for entry in envelope.objects("errors") {
        let Some(code) = entry.code() else { continue };
        let is_rule = is_builtin_rule(code.as_str()) || entry.has("rejectedValue");
        if is_rule && entry.has("parameter") {
            violations.extend(read_violation(&entry));
            continue;
        }
        if !violations.is_empty() && !entry.has("fieldErrors") {
            items.push(around(mem::take(&mut violations)));
        }
        let mut item = ErrorRecord::new(status_of_item(code.as_str(), status), code);
        if let Some(detail) = entry.text("message") {
            item.0.detail = detail;
        }
        item.0.violations = mem::take(&mut violations);
        read_values(&mut item, &entry);
        read_place_and_fields(&mut item, &entry);
        items.push(item);
    }
    if !violations.is_empty() {
        items.push(around(violations));
    }
    items
}

fn read_place_and_fields(record: &mut ErrorRecord, entry: &JsonObject<'_>) {
    read_place(record, entry);
    for field in entry.objects("fieldErrors") {
        let Some(mut violation) = read_violation(&field) else { continue };
        violation.derive_pointer(record.pointer());
        record.0.violations.push(violation);
    }
}

fn read_violation(object: &JsonObject<'_>) -> Option<ViolationRecord> {
    let mut violation = read_rule(object)?;
    violation.message = object.text("message");
    violation.field = object.text("field");
    violation.parameter = object.text("parameter");
    violation.rejected_value = object.json("rejectedValue").map(String::from);
    Some(violation)
}
