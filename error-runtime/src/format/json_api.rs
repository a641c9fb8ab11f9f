//! JSON:API's error objects.

use std::collections::HashSet;

use http::StatusCode;
use serde_json::value::RawValue;
use serde_json::{Value, json};

use super::schema::{array, object};
use super::{Expected, Failure, Format, Object, ViolationView};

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

    #[inline(always)]
    fn status(&self, object: &mut Object<'_>, status: StatusCode) {
        if self.numbers {
            object.member("status", status.as_u16())
        } else {
            object.member("status", status)
        }
    }

    #[inline(always)]
    fn error(&self, object: &mut Object<'_>, failure: &Failure<'_>) {
        object.member("id", failure.request_id());
        object.member("title", failure.title());
        object.member("detail", failure.detail());
        match self.numbers.then(|| failure.integer_code()).flatten() {
            Some(code) => object.member("code", code),
            None => object.member("code", failure.code()),
        }
        self.status(object, failure.status());
        if failure.has_extras() {
            extras(object, failure);
        }
    }

    fn violation(
        &self,
        object: &mut Object<'_>,
        failure: &Failure<'_>,
        violation: &ViolationView<'_>,
    ) {
        object.member("id", failure.request_id());
        object.member("title", failure.title());
        object.member("detail", violation.message());
        object.member("code", violation.code());
        self.status(object, failure.status());
        links(object, failure);
        object.object("source", |source| {
            source.member("pointer", violation.pointer());
            source.member("parameter", violation.parameter());
            source.member("header", violation.header());
        });
        let rejected_value = violation.rejected_value();
        let taken = [
            ("params", violation.params().is_some()),
            ("rejected_value", rejected_value.is_some()),
        ];
        if failure.meta().is_some() || taken.iter().any(|(_, is_taken)| *is_taken) {
            object.object("meta", |meta| {
                own_meta(meta, failure, taken);
                meta.member("params", violation.params());
                meta.member("rejected_value", rejected_value.as_deref());
            });
        }
    }

    /// Writes the array of error objects, in which JSON:API's schema allows no two alike.
    fn errors(&self, failures: &[&Failure<'_>], body: &mut Vec<u8>) {
        let mut seen: HashSet<Vec<u8>> = HashSet::new();
        let mut add = |members: &dyn Fn(&mut Object<'_>)| {
            let mut object = Vec::with_capacity(160);
            Object::write(&mut object, members);
            if !seen.contains(&object) {
                body.push(if seen.is_empty() { b'[' } else { b',' });
                body.extend_from_slice(&object);
                seen.insert(object);
            }
        };
        for failure in failures {
            if failure.violations().len() == 0 {
                add(&|object| self.error(object, failure));
            }
            failure
                .violations()
                .for_each(|violation| add(&|object| self.violation(object, failure, &violation)));
        }
        body.extend_from_slice(if seen.is_empty() { b"[]" } else { b"]" });
    }

    /// A batch or a partial result is not itself an error object, and has its `meta` at the top of the document.
    fn write_several(&self, failure: &Failure<'_>, body: &mut Vec<u8>) {
        let items: Vec<Failure<'_>> = failure.items().collect();
        let failures: Vec<&Failure<'_>> = if items.is_empty() && failure.data().is_none() {
            vec![failure]
        } else {
            items.iter().collect()
        };
        let omitted = failures
            .iter()
            .filter_map(|failure| failure.omitted_violations())
            .reduce(|sum, more| sum + more);
        let (primary, other) = failure.data().map_or((None, None), |data| {
            if is_primary(data) { (Some(data), None) } else { (None, Some(data)) }
        });
        Object::write(body, |document| {
            document.member("data", primary);
            if failure.data().is_none() {
                document.raw("errors", |body| self.errors(&failures, body));
            }
            let causes = failure.causes();
            let has_meta = !items.is_empty() && failure.meta().is_some();
            if failure.data().is_some() || omitted.is_some() || has_meta || causes.is_some() {
                document.object("meta", |meta| {
                    meta.member("data", other);
                    if failure.data().is_some() {
                        meta.raw("errors", |body| self.errors(&failures, body));
                    }
                    meta.member("omitted", omitted);
                    meta.member("causes", causes.as_deref());
                    let taken = [
                        ("data", other.is_some()),
                        ("errors", failure.data().is_some()),
                        ("omitted", omitted.is_some()),
                        ("causes", causes.is_some()),
                    ];
                    if has_meta || failure.data().is_some() {
                        own_meta(meta, failure, taken);
                    }
                });
            }
        });
    }
}

impl Format for JsonApi {
    fn write(&self, failure: &Failure<'_>, body: &mut Vec<u8>) {
        if failure.violations().len() > 0
            || failure.omitted_violations().is_some()
            || failure.items().len() > 0
            || failure.data().is_some()
        {
            return self.write_several(failure, body);
        }
        body.extend_from_slice(br#"{"errors":["#);
        Object::write(
            body,
            #[inline(always)]
            |object| self.error(object, failure),
        );
        body.extend_from_slice(b"]}");
    }

    fn content_type(&self, _: &Failure<'_>) -> &'static str {
        if self.numbers { "application/json" } else { "application/vnd.api+json" }
    }

    fn schema(&self, expected: &Expected) -> Value {
        let code = match expected.codes().filter(|_| !expected.has_parts()) {
            Some(codes) if self.numbers => {
                let numbers =
                    codes.iter().filter_map(|code| code.parse::<i64>().ok()).map(Value::from);
                json!({ "type": ["string", "integer"], "enum": numbers.chain(codes.iter().cloned().map(Value::from)).collect::<Value>() })
            }
            Some(_) => expected.code_schema(),
            None => {
                json!({ "type": if self.numbers { json!(["string", "integer"]) } else { json!("string") } })
            }
        };
        let members = json!({
            "code": code,
            "status": { "type": if self.numbers { "integer" } else { "string" } },
            "source": object(&[], &["pointer", "parameter", "header"], json!({})),
        });
        let errors = array(object(
            &["title", "detail", "code", "status"],
            &["id", "title", "detail"],
            members,
        ));
        let document = object(&["errors"], &[], json!({ "errors": errors }));
        if expected.status().is_some_and(|status| status.is_success()) {
            object(&["meta"], &[], json!({ "meta": document }))
        } else {
            document
        }
    }
}

fn links(object: &mut Object<'_>, failure: &Failure<'_>) {
    if let Some(link) = failure.link() {
        object.object("links", |links| links.member("about", link));
    }
}

fn extras(object: &mut Object<'_>, failure: &Failure<'_>) {
    links(object, failure);
    if failure.pointer().is_some() || failure.parameter().is_some() {
        object.object("source", |source| {
            source.member("pointer", failure.pointer());
            source.member("parameter", failure.parameter());
        });
    }
    let (params, causes, trace) = (failure.params(), failure.causes(), failure.stack_trace());
    let taken = [
        ("params", params.is_some()),
        ("causes", causes.is_some()),
        ("stacktrace", trace.is_some()),
    ];
    if failure.meta().is_some() || taken.iter().any(|(_, is_taken)| *is_taken) {
        object.object("meta", |meta| {
            own_meta(meta, failure, taken);
            meta.member("params", params);
            meta.member("causes", causes.as_deref());
            meta.member("stacktrace", trace);
        });
    }
}

/// The application's `meta`, but for the names that the format has taken in this body.
fn own_meta<const N: usize>(
    object: &mut Object<'_>,
    failure: &Failure<'_>,
    names: [(&str, bool); N],
) {
    // No JSON:API member's name holds a NUL, so it stands for a name that is free.
    let taken = names.map(|(name, is_taken)| if is_taken { name } else { "\0" });
    if let Some(meta) = failure.meta() {
        object.extend(meta.except(&taken));
    }
}

fn is_primary(data: &RawValue) -> bool {
    let Ok(data) = serde_json::from_str::<Value>(data.get()) else { return false };
    const MEMBERS: [&str; 6] = ["type", "id", "attributes", "relationships", "links", "meta"];
    let is_resource = |value: &Value| {
        let has_only_members = value
            .as_object()
            .is_some_and(|object| object.keys().all(|name| MEMBERS.contains(&name.as_str())));
        has_only_members && value["type"].is_string() && value["id"].is_string()
    };
    data.is_null()
        || is_resource(&data)
        || data.as_array().is_some_and(|items| items.iter().all(is_resource))
}
