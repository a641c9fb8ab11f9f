//! An operation's error responses, for OpenAPI 3.1.
//!
#![doc = include_str!("schemas.md")]

#[cfg(feature = "__openapi")]
mod codes;
#[cfg(feature = "__openapi")]
mod components;
#[cfg(feature = "__openapi")]
pub(crate) mod finish;
#[cfg(feature = "__openapi")]
pub(crate) mod markers;
#[cfg(feature = "__openapi")]
mod merge;
#[cfg(feature = "__openapi")]
mod operation;
#[cfg(feature = "__openapi")]
mod options;
#[cfg(feature = "__openapi")]
mod shape;

use std::collections::{BTreeMap, BTreeSet};

use error_catalog::EXAMPLE_TIME;
use http::StatusCode;
use serde_json::{Map, Value, json};

#[cfg(feature = "__openapi")]
pub use self::options::Options;
use super::{Catalog, Item};
use crate::catalog::{Collector, Describe};
use crate::error::{CommonError, ErrorRef, Report, is_row_of};
use crate::failure::{Context, Failure};
use crate::format::Expected;
use crate::renderer::{Renderer, Rendering};
use crate::value::Code;

/// The errors that have one status.
#[derive(Default)]
struct Group {
    /// Each code, with the number that its latest example's name has.
    codes: BTreeMap<String, usize>,
    has_parts: bool,
    content_types: BTreeSet<String>,
    /// Each under a name of its own.
    examples: BTreeMap<String, Example>,
    headers: BTreeSet<String>,
}

struct Example {
    code: String,
    content_type: String,
    /// The error's line in the response's description.
    line: String,
    /// OpenAPI's Example Object.
    object: Value,
}

/// OpenAPI's Responses Object for the errors of a catalog, as `renderer` sends them.
///
/// There is one response for each status, with the possible codes, the headers, and an example of
/// each error. An open catalog also has a `default` response, and its lists of codes stay open.
///
/// ```
/// use error_runtime::{ApiError, Renderer, catalog, openapi};
///
/// #[derive(Debug, ApiError)]
/// #[api_error(status = 409, untranslated)]
/// enum BookingError {
///     SeatTaken,
///     ShowOver,
/// }
///
/// let responses = openapi::responses(&catalog![BookingError], &Renderer::default());
/// let content = &responses["409"]["content"]["application/problem+json"];
/// assert_eq!(content["schema"]["properties"]["code"]["enum"], serde_json::json!(["seat_taken", "show_over"]));
/// ```
pub fn responses(catalog: &Catalog, renderer: &Renderer) -> Map<String, Value> {
    let mut groups: BTreeMap<StatusCode, Group> = BTreeMap::new();
    for item in &catalog.items {
        item.render_example(renderer, |rendering| {
            groups.entry(rendering.failure.status()).or_default().add(item, rendering);
        });
    }
    let mut responses = Map::new();
    for (status, group) in groups {
        let mut expected = Expected::new(
            Some(status),
            Some(group.codes.keys().cloned().collect()),
            group.has_parts,
        );
        if catalog.is_open() {
            expected = expected_of_any(Some(status), renderer);
        }
        for example in group.examples.values() {
            expected.note_body(renderer.format(), &example.code, &example.object["value"]);
        }
        responses.insert(status.as_str().to_owned(), group.into_response(&expected, renderer));
    }
    if catalog.is_open() {
        responses.insert("default".to_owned(), default_response(renderer));
    }
    responses
}

/// The response for the errors that an open catalog does not list.
fn default_response(renderer: &Renderer) -> Value {
    let mut group = Group::default();
    let any_error = ErrorRef::Error(&CommonError::InternalServerError);
    renderer.resolve(any_error, &Context::new(), |rendering| {
        group.content_types.insert(rendering.content_type().to_owned());
    });
    group.into_response(&expected_of_any(None, renderer), renderer)
}

/// An error that is not listed may have text or an integer for its code.
pub(super) fn expected_of_any(status: Option<StatusCode>, renderer: &Renderer) -> Expected {
    let mut expected = Expected::new(status, None, true);
    for code in [Code::from("unlisted"), Code::from(1)] {
        let report = Report::from(CommonError::BadRequest).with_code(code.clone());
        let body = renderer.resolve(ErrorRef::Report(&report), &Context::new(), example_body);
        expected.note_body(renderer.format(), code.as_str(), &body);
    }
    expected
}

impl Group {
    fn add(&mut self, item: &Item, rendering: &Rendering<'_>) {
        let failure = rendering.failure;
        self.has_parts |= may_have_parts(item, failure);
        self.content_types.insert(rendering.content_type().to_owned());
        self.headers.extend(item.header_names(failure));
        let name = self.add_code(&failure.code().to_string());
        self.examples.insert(name, Example::new(item, rendering));
    }

    /// Returns a free name for the code's example: `code`, then `code-2` and so on.
    fn add_code(&mut self, code: &str) -> String {
        let number = self.codes.entry(code.to_owned()).or_insert(1);
        let mut name = code.to_owned();
        while self.examples.contains_key(&name) {
            *number += 1;
            name = format!("{code}-{number}");
        }
        name
    }

    /// OpenAPI's Response Object.
    fn into_response(self, expected: &Expected, renderer: &Renderer) -> Value {
        let description = self.description();
        let headers = header_objects(&self.headers, renderer);
        let schema = renderer.format().schema(expected);
        let mut content = Map::new();
        for content_type in self.content_types {
            content.insert(content_type, json!({ "schema": schema }));
        }
        for (name, mut example) in self.examples {
            fix_times(&mut example.object["value"], &schema);
            content[&example.content_type]["examples"][name] = example.object;
        }
        json!({ "description": description, "headers": headers, "content": content })
    }

    fn description(&self) -> String {
        if self.examples.is_empty() {
            return "Any other error.".to_owned();
        }
        let lines: Vec<&str> =
            self.examples.values().map(|example| example.line.as_str()).collect();
        lines.join("\n")
    }
}

impl Example {
    fn new(item: &Item, rendering: &Rendering<'_>) -> Self {
        let failure = rendering.failure;
        let value = example_body(rendering);
        let mut object = json!({ "summary": failure.title(), "value": value });
        if !item.doc.is_empty() {
            object["description"] = item.doc.into();
        }
        let content_type = rendering.content_type().to_owned();
        Self {
            code: failure.code().to_string(),
            content_type,
            line: description_line(item, failure),
            object,
        }
    }
}

/// The body as JSON, or else as text.
fn example_body(rendering: &Rendering<'_>) -> Value {
    let body = rendering.body();
    match serde_json::from_slice(&body) {
        Ok(value) => value,
        Err(_) => Value::from(String::from_utf8_lossy(&body)),
    }
}

/// The headers that some of a response's errors set, and those that all do.
fn header_objects(names: &BTreeSet<String>, renderer: &Renderer) -> Map<String, Value> {
    let mut headers = Map::new();
    for name in names {
        headers.insert(name.clone(), header("Set by some of these errors."));
    }
    headers.insert("content-language".to_owned(), header("The language of the detail."));
    let request_id = renderer.settings().request_id_header.to_string();
    headers.insert(request_id, header("The id under which the failure was logged."));
    headers
}

/// Whether the error can have violations or items. Three common errors can even if the example has none.
fn may_have_parts(item: &Item, failure: &Failure<'_>) -> bool {
    is_row_of(item.row, &CommonError::ValidationFailed)
        || is_row_of(item.row, &CommonError::BadRequest)
        || is_row_of(item.row, &CommonError::ContentTooLarge)
        || failure.violations().len() > 0
        || failure.items().len() > 0
        || failure.data().is_some()
}

/// The code, with the first paragraph of the error's doc comment, else its title.
fn description_line(item: &Item, failure: &Failure<'_>) -> String {
    let paragraph = item.doc.split("\n\n").next().unwrap_or_default();
    let about = if paragraph.is_empty() {
        failure.title().to_string()
    } else {
        paragraph.replace('\n', " ")
    };
    let deprecated = if item.deprecation.is_some() { " (deprecated)" } else { "" };
    format!("- `{}`{deprecated}: {about}", failure.code())
}

/// OpenAPI's Header Object.
fn header(description: &str) -> Value {
    json!({ "description": description, "schema": { "type": "string" } })
}

/// Replaces each time in a body, which the schema marks as a `date-time`.
fn fix_times(body: &mut Value, schema: &Value) {
    match body {
        Value::String(time) if schema["format"] == "date-time" => *time = EXAMPLE_TIME.to_owned(),
        Value::Array(items) => {
            for item in items {
                fix_times(item, &schema["items"]);
            }
        }
        Value::Object(members) => {
            for (name, value) in members {
                fix_times(value, &schema["properties"][name]);
            }
        }
        _ => {}
    }
}

/// Stands for [`Report::partial`] in a document: its 207, and its 200 when nothing is missing.
///
/// Name it among an operation's `responses(…)` in utoipa, in `.response::<207, Partial>()` in aide,
/// or in a catalog.
///
/// ```
/// use error_runtime::{Renderer, catalog, openapi};
///
/// let responses = openapi::responses(&catalog![openapi::Partial], &Renderer::default());
/// assert!(responses.contains_key("200") && responses.contains_key("207"));
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Partial;

impl Describe for Partial {
    fn __describe(catalog: &mut Collector) {
        let no_data: [u8; 0] = [];
        catalog.add_example(Report::partial(no_data, [CommonError::GatewayTimeout]));
        catalog.add_example(Report::partial(no_data, Vec::<Report>::new()));
    }
}
