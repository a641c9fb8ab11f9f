//! RFC 9457's problem details.

use serde_json::{Value, json};

use super::schema::{array, object};
use super::{Expected, Failure, Format, Object, ViolationView};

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
            document.member("request_id", failure.request_id_text());
        });
    }

    fn content_type(&self, failure: &Failure<'_>) -> &'static str {
        if failure.data().is_some() { "application/json" } else { "application/problem+json" }
    }

    fn __is_repeatable(&self) -> bool {
        true
    }

    fn schema(&self, expected: &Expected) -> Value {
        let strings = ["detail", "code", "pointer", "parameter", "header"];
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
    object.member("pointer", failure.pointer());
    object.member("parameter", failure.parameter());
    if failure.violations().len() > 0 {
        object.array("errors", failure.violations(), write_violation);
    }
    object.member("omitted", failure.omitted_violations());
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
    object.member("code", violation.code());
    object.member("params", violation.params());
    object.member("rejected_value", violation.rejected_value().as_deref());
}
