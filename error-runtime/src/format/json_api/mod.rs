//! JSON:API's error objects.

mod code_schema;
mod read;

use std::collections::HashSet;

use http::StatusCode;
use serde_json::value::RawValue;
use serde_json::{Value, json};

pub(super) use self::read::read;
use super::code_schema::{CodeSchema, ErrorShape, SharedSchemas};
use super::schema::{array, object};
use super::{Expected, Failure, Format, Object, ViolationView};

/// The members that a resource object may have.
const RESOURCE_MEMBERS: [&str; 6] = ["type", "id", "attributes", "relationships", "links", "meta"];

/// JSON:API's `errors`, as `application/vnd.api+json`, with one object for each violation or item.
///
/// JSON:API forbids `errors` beside `data`, so a partial result has them in `meta.errors`. Its
/// data goes in `meta.data` unless it is `null`, a resource object or a list of them.
///
/// ```
/// use error_runtime::{ApiError, CommonError, Context, Renderer, format};
///
/// let renderer = Renderer::builder().format(format::JsonApi::new()).build()?;
/// let response = CommonError::Conflict.render(&renderer, &Context::new());
/// let body: serde_json::Value = serde_json::from_slice(response.body())?;
/// assert_eq!(body["errors"][0]["status"], "409");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct JsonApi {
    numbers: bool,
    type_links: bool,
}

impl JsonApi {
    /// The format as JSON:API specifies it.
    pub fn new() -> Self {
        Self::default()
    }

    /// Writes the status and an integer code as numbers. That is not JSON:API, so the body is then
    /// `application/json`.
    pub fn numbers(mut self, numbers: bool) -> Self {
        self.numbers = numbers;
        self
    }

    /// Writes an error's link as `links.type`, in place of `links.about`.
    ///
    /// Version 1.1 of JSON:API added `type` for a link that identifies the kind of error, and keeps
    /// `about` for one occurrence of it. Version 1.0 has only `about`.
    ///
    /// ```
    /// use error_runtime::{ApiError, CommonError, Context, Renderer, format};
    ///
    /// let renderer = Renderer::builder().format(format::JsonApi::new().type_links(true)).build()?;
    /// let report = CommonError::Conflict.with_link("https://shop.example/errors#conflict");
    /// let response = report.render(&renderer, &Context::new());
    /// let body: serde_json::Value = serde_json::from_slice(response.body())?;
    /// assert_eq!(body["errors"][0]["links"]["type"], "https://shop.example/errors#conflict");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn type_links(mut self, type_links: bool) -> Self {
        self.type_links = type_links;
        self
    }

    fn write_error(&self, object: &mut Object<'_>, failure: &Failure<'_>) {
        object.member("id", failure.request_id());
        object.member("title", failure.title());
        object.member("detail", failure.detail());
        if self.numbers
            && let Some(code) = failure.integer_code()
        {
            object.member("code", code);
        } else {
            object.member("code", failure.code());
        }
        self.write_status(object, failure.status());
        if failure.has_extras() {
            self.write_extras(object, failure);
        }
    }

    fn write_status(&self, object: &mut Object<'_>, status: StatusCode) {
        if self.numbers {
            object.member("status", status.as_u16());
        } else {
            object.member("status", status);
        }
    }

    /// Writes `links`, `source` and `meta`, which most errors lack.
    fn write_extras(&self, object: &mut Object<'_>, failure: &Failure<'_>) {
        self.write_links(object, failure);
        if failure.pointer().is_some() || failure.parameter().is_some() {
            object.object("source", |source| {
                source.member("pointer", failure.pointer());
                source.member("parameter", failure.parameter());
            });
        }
        let params = failure.params();
        let causes = failure.causes();
        let trace = failure.stack_trace();
        let taken = taken_names(&[
            ("params", params.is_some()),
            ("truncated", failure.truncated_params().next().is_some()),
            ("causes", causes.is_some()),
            ("stacktrace", trace.is_some()),
        ]);
        if failure.meta().is_some() || !taken.is_empty() {
            object.object("meta", |meta| {
                write_own_meta(meta, failure, &taken);
                meta.member("params", params);
                meta.strings("truncated", failure.truncated_params());
                meta.member("causes", causes.as_deref());
                meta.member("stacktrace", trace);
            });
        }
    }

    fn write_links(&self, object: &mut Object<'_>, failure: &Failure<'_>) {
        let Some(link) = failure.link() else { return };
        object.object("links", |links| {
            if self.type_links {
                links.member("type", link);
            } else {
                links.member("about", link);
            }
        });
    }

    fn write_violation(
        &self,
        object: &mut Object<'_>,
        failure: &Failure<'_>,
        violation: &ViolationView<'_>,
    ) {
        object.member("id", failure.request_id());
        object.member("title", failure.title());
        object.member("detail", violation.message());
        object.member("code", violation.code());
        self.write_status(object, failure.status());
        self.write_links(object, failure);
        object.object("source", |source| {
            source.member("pointer", violation.pointer());
            source.member("parameter", violation.parameter());
            source.member("header", violation.header());
        });
        let params = violation.params();
        let rejected_value = violation.rejected_value();
        let label = violation.label();
        let taken = taken_names(&[
            ("label", label.is_some()),
            ("params", params.is_some()),
            ("rejected_value", rejected_value.is_some()),
        ]);
        if failure.meta().is_some() || !taken.is_empty() {
            object.object("meta", |meta| {
                write_own_meta(meta, failure, &taken);
                meta.member("label", label);
                meta.member("params", params);
                meta.member("rejected_value", rejected_value.as_deref());
            });
        }
    }

    /// Writes an array with an error object for each violation, and for each error that has none.
    fn write_errors(&self, errors: &[Failure<'_>], body: &mut Vec<u8>) {
        let mut written = HashSet::new();
        body.push(b'[');
        for error in errors {
            if error.violations().len() == 0 {
                push_unique(body, &mut written, |object| self.write_error(object, error));
            }
            for violation in error.violations() {
                push_unique(body, &mut written, |object| {
                    self.write_violation(object, error, &violation);
                });
            }
        }
        body.push(b']');
    }

    /// Writes a document for one error with violations, a batch or a partial result.
    fn write_document(&self, failure: &Failure<'_>, body: &mut Vec<u8>) {
        let items: Vec<Failure<'_>> = failure.items().collect();
        let is_partial = failure.data().is_some();
        let has_items = is_partial || !items.is_empty();
        let errors = if has_items { &items[..] } else { std::slice::from_ref(failure) };
        let omitted =
            errors.iter().filter_map(Failure::omitted_violations).fold(0, usize::saturating_add);
        let causes = failure.causes();
        Object::write(body, |document| {
            let mut data_in_meta = None;
            match failure.data() {
                Some(data) if is_primary_data(data) => document.member("data", data),
                Some(data) => data_in_meta = Some(data),
                None => document.raw("errors", |body| self.write_errors(errors, body)),
            }
            let taken = taken_names(&[
                ("data", data_in_meta.is_some()),
                ("errors", is_partial),
                ("omitted", omitted > 0),
                ("omitted_items", failure.omitted_items().is_some()),
                ("causes", causes.is_some()),
            ]);
            // A batch or a partial result has no error object of its own to hold its `meta`.
            let has_own_meta = has_items && failure.meta().is_some();
            if taken.is_empty() && !has_own_meta {
                return;
            }
            document.object("meta", |meta| {
                meta.member("data", data_in_meta);
                if is_partial {
                    meta.raw("errors", |body| self.write_errors(errors, body));
                }
                if omitted > 0 {
                    meta.member("omitted", omitted);
                }
                meta.member("omitted_items", failure.omitted_items());
                meta.member("causes", causes.as_deref());
                if has_own_meta {
                    write_own_meta(meta, failure, &taken);
                }
            });
        });
    }

    fn code_schema(&self, expected: &Expected) -> Value {
        let types = if self.numbers { json!(["string", "integer"]) } else { json!("string") };
        let mut schema = json!({ "type": types });
        // Violations and items have codes of their own, which are not listed.
        if !expected.has_parts()
            && let Some(codes) = expected.codes()
        {
            let mut values = Vec::new();
            if self.numbers {
                let numbers = codes.iter().filter_map(|code| code.parse::<i64>().ok());
                values.extend(numbers.map(Value::from));
            }
            values.extend(codes.iter().map(|code| json!(code)));
            schema["enum"] = Value::Array(values);
        }
        schema
    }
}

impl Format for JsonApi {
    fn write(&self, failure: &Failure<'_>, body: &mut Vec<u8>) {
        if failure.violations().len() > 0
            || failure.omitted_violations().is_some()
            || failure.items().len() > 0
            || failure.data().is_some()
        {
            self.write_document(failure, body);
            return;
        }
        body.extend_from_slice(br#"{"errors":["#);
        Object::write(body, |object| self.write_error(object, failure));
        body.extend_from_slice(b"]}");
    }

    fn content_type(&self, _: &Failure<'_>) -> &'static str {
        if self.numbers { "application/json" } else { "application/vnd.api+json" }
    }

    fn schema(&self, expected: &Expected) -> Value {
        let properties = json!({
            "code": self.code_schema(expected),
            "status": { "type": if self.numbers { "integer" } else { "string" } },
            "source": object(&[], &["pointer", "parameter", "header"], json!({})),
        });
        let required = ["title", "detail", "code", "status"];
        let error = object(&required, &["id", "title", "detail"], properties);
        let document = object(&["errors"], &[], json!({ "errors": array(error) }));
        if expected.is_partial_result() {
            return object(&["meta"], &[], json!({ "meta": document }));
        }
        document
    }

    #[cfg(feature = "__openapi")]
    fn __code_schema(&self, error: &ErrorShape, shared: &mut SharedSchemas) -> Option<CodeSchema> {
        Some(self.document_schema(error, shared))
    }
}

/// Appends an object to an open array, unless it is there already: JSON:API's schema allows no two
/// alike.
fn push_unique(
    body: &mut Vec<u8>,
    written: &mut HashSet<Vec<u8>>,
    members: impl FnOnce(&mut Object<'_>),
) {
    let mut object = Vec::with_capacity(160);
    Object::write(&mut object, members);
    if written.contains(&object) {
        return;
    }
    if !written.is_empty() {
        body.push(b',');
    }
    body.extend_from_slice(&object);
    written.insert(object);
}

/// The names that the format itself writes in one `meta` object.
fn taken_names(candidates: &[(&'static str, bool)]) -> Vec<&'static str> {
    candidates.iter().filter(|(_, is_taken)| *is_taken).map(|(name, _)| *name).collect()
}

/// Writes the application's `meta`, but for the names that the format has taken.
fn write_own_meta(object: &mut Object<'_>, failure: &Failure<'_>, taken: &[&str]) {
    if let Some(meta) = failure.meta() {
        object.extend(meta.except(taken));
    }
}

/// Whether JSON:API allows this under `data`: `null`, a resource object or a list of them.
fn is_primary_data(data: &RawValue) -> bool {
    match serde_json::from_str(data.get()) {
        Ok(Value::Null) => true,
        Ok(Value::Array(items)) => items.iter().all(is_resource_object),
        Ok(value) => is_resource_object(&value),
        Err(_) => false,
    }
}

fn is_resource_object(value: &Value) -> bool {
    let Some(object) = value.as_object() else { return false };
    let has_identity = value["type"].is_string() && value["id"].is_string();
    has_identity && object.keys().all(|name| RESOURCE_MEMBERS.contains(&name.as_str()))
}
