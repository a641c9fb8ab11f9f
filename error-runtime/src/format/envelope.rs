//! A flat body with a message, a status, a code, a path and a time.

use std::fmt;
use std::sync::Arc;
use std::time::SystemTime;

use serde_json::{Value, json};

use super::schema::{array, object};
use super::{Expected, Failure, Format, Object, ViolationView};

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
        Self { is_detailed: false, clock: Arc::new(SystemTime::now) }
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
        // Writing into a `Vec` cannot fail.
        drop(std::io::Write::write_fmt(
            body,
            format_args!("\"{}\"", crate::value::rfc3339((self.clock)())),
        ));
    }

    /// Appends a failure's items of `errors`, each followed by a comma.
    fn write_items(&self, failure: &Failure<'_>, is_whole_body: bool, body: &mut Vec<u8>) {
        let mut add = |members: &dyn Fn(&mut Object<'_>)| {
            Object::write(body, members);
            body.push(b',');
        };
        let violations = || failure.violations().filter(|_| self.is_detailed);
        for violation in violations() {
            if let Some(name) = parameter(&violation) {
                add(&|item| {
                    item.member("code", violation.code());
                    item.member("message", violation.message());
                    item.member("parameter", name);
                    particulars(item, &violation);
                });
            }
        }
        let fields = || violations().filter(|violation| parameter(violation).is_none());
        if fields().next().is_some() || violations().next().is_none() {
            add(&|item| {
                item.member("code", failure.code());
                item.member("message", failure.detail());
                item.member("parameter", failure.parameter());
                item.member("pointer", failure.pointer());
                if fields().next().is_some() {
                    item.array("fieldErrors", fields(), |object, violation| {
                        field_error(object, &violation)
                    });
                }
                if !is_whole_body {
                    extras(item, failure);
                }
                internals(item, failure);
            });
        }
    }
}

impl Format for Envelope {
    fn write(&self, failure: &Failure<'_>, body: &mut Vec<u8>) {
        let is_several = failure.items().len() > 0 || failure.data().is_some();
        Object::write(body, |envelope| {
            envelope.member("message", failure.detail());
            envelope.member("status", failure.status().as_u16());
            envelope.member("code", failure.code());
            envelope.member("path", failure.path());
            envelope.raw("timestamp", |body| self.write_timestamp(body));
            envelope.member("data", failure.data());
            extras(envelope, failure);
            if !self.is_detailed && !is_several {
                return internals(envelope, failure);
            }
            envelope.raw("errors", |body| {
                body.push(b'[');
                match is_several {
                    true => failure.items().for_each(|item| self.write_items(&item, false, body)),
                    false => self.write_items(failure, true, body),
                }
                body.pop_if(|last| *last == b',');
                body.push(b']');
            });
            let omitted = failure
                .items()
                .filter_map(|item| item.omitted_violations())
                .chain(failure.omitted_violations());
            envelope.member(
                "omitted",
                omitted.reduce(|sum, more| sum + more).filter(|_| self.is_detailed),
            );
        });
    }

    fn schema(&self, expected: &Expected) -> Value {
        let field = object(&["code", "message"], &["code", "field", "message"], json!({}));
        let item = object(
            &["code", "message"],
            &["code", "message", "parameter", "stacktrace"],
            json!({ "fieldErrors": array(field) }),
        );
        let members = json!({
            "status": expected.status_schema(),
            "code": expected.code_schema(),
            "timestamp": { "type": "string", "format": "date-time" },
            "errors": array(item),
        });
        object(&["message", "status", "code", "timestamp"], &["message", "path"], members)
    }
}

impl fmt::Debug for Envelope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Envelope").field("is_detailed", &self.is_detailed).finish_non_exhaustive()
    }
}

/// A header counts as a parameter, as it does in OpenAPI.
fn parameter<'a>(violation: &ViolationView<'a>) -> Option<&'a str> {
    violation.parameter().or(violation.header())
}

fn field_error(object: &mut Object<'_>, violation: &ViolationView<'_>) {
    object.member("code", violation.code());
    object.member("field", violation.field());
    object.member("message", violation.message());
    particulars(object, violation);
}

fn particulars(object: &mut Object<'_>, violation: &ViolationView<'_>) {
    object.member("rejectedValue", violation.rejected_value().as_deref());
    object.member("params", violation.params());
}

fn extras(object: &mut Object<'_>, failure: &Failure<'_>) {
    object.member("params", failure.params());
    object.member("meta", failure.meta());
}

/// A stack trace starts with the causes, which stand alone where traces are hidden.
fn internals(object: &mut Object<'_>, failure: &Failure<'_>) {
    match (failure.causes(), failure.stack_trace()) {
        (Some(causes), Some(trace)) => {
            object.member("stacktrace", format!("{}\n{trace}", causes.join("\ncaused by: ")))
        }
        (causes, trace) => {
            object.member("causes", causes.as_deref());
            object.member("stacktrace", trace);
        }
    }
}
