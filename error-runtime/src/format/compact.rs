//! A small body, in GitHub's manner.

use serde_json::{Value, json};

use super::schema::{array, object};
use super::{Expected, Failure, Format, Object, ViolationView};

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

    fn __is_repeatable(&self) -> bool {
        true
    }

    fn schema(&self, expected: &Expected) -> Value {
        let mut properties = json!({ "code": expected.code_schema() });
        if !expected.has_parts() {
            return object(&["message", "code"], &["message"], properties);
        }
        let part = object(&[], &["message", "resource", "field", "code"], json!({}));
        properties["errors"] = array(part);
        object(&["message"], &["message"], properties)
    }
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
    object.member("code", violation.code());
    object.member("params", violation.params());
    object.member("rejected_value", violation.rejected_value().as_deref());
}
