//! An operation's error responses, for OpenAPI 3.1.

use std::collections::{BTreeMap, BTreeSet};

use http::StatusCode;
use serde_json::{Map, Value, json};

use crate::catalog::{Catalog, Item};
use crate::error::{Builtin, CommonError, ErrorRef, is_row_of};
use crate::failure::Context;
use crate::format::Expected;
use crate::renderer::{Renderer, Rendering};

/// Every example's time, so that the document does not change from one run to the next.
const EXAMPLE_TIME: &str = "2000-01-01T00:00:00Z";

/// The errors that have one status.
#[derive(Default)]
struct Group {
    codes: BTreeSet<String>,
    has_parts: bool,
    content_types: BTreeSet<String>,
    /// Each under a name of its own.
    examples: BTreeMap<String, Example>,
    headers: BTreeSet<String>,
}

struct Example {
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
    catalog.items.iter().for_each(|item| add(&mut groups, item, renderer));
    let mut responses: Map<String, Value> = Map::new();
    for (status, group) in groups {
        let codes = (!catalog.is_open()).then(|| group.codes.iter().cloned().collect());
        let expected = Expected {
            status: Some(status),
            codes,
            has_parts: group.has_parts || catalog.is_open(),
        };
        responses.insert(status.as_str().to_owned(), response(group, &expected, renderer));
    }
    if catalog.is_open() {
        let subject = ErrorRef::Error(&CommonError::InternalServerError);
        let content_type = renderer
            .resolve(subject, &Context::new(), |rendering| rendering.content_type().to_owned());
        let expected = Expected { status: None, codes: None, has_parts: true };
        responses.insert(
            "default".to_owned(),
            response(
                Group { content_types: [content_type].into(), ..Group::default() },
                &expected,
                renderer,
            ),
        );
    }
    responses
}

/// A made-up parameter is its own name, which would have an outage begin "since since".
fn with_example(item: &Item, renderer: &Renderer, then: impl FnOnce(&Rendering<'_>)) {
    let outage = Builtin::ServiceOutage { service: "service".into(), since: EXAMPLE_TIME.into() };
    if item.example.is_none() && is_row_of(item.row, &outage) {
        renderer.resolve(ErrorRef::Error(&outage), &Context::new(), then);
    } else {
        item.with_example(renderer, &Context::new(), then);
    }
}

fn add(groups: &mut BTreeMap<StatusCode, Group>, item: &Item, renderer: &Renderer) {
    with_example(item, renderer, |rendering| {
        let failure = rendering.failure;
        let (group, code) =
            (groups.entry(failure.status()).or_default(), failure.code().to_string());
        group.has_parts |= is_row_of(item.row, &CommonError::ValidationFailed)
            || is_row_of(item.row, &CommonError::BadRequest)
            || failure.violations().len() + failure.items().len() > 0
            || failure.data().is_some();
        let content_type = rendering.content_type().to_owned();
        group.content_types.insert(content_type.clone());
        group.headers.extend(item.headers(failure));
        let body = rendering.body();
        let value = serde_json::from_slice(&body)
            .unwrap_or_else(|_| Value::from(String::from_utf8_lossy(&body)));
        let mut example = json!({ "summary": failure.title(), "value": value });
        if !item.doc.is_empty() {
            example["description"] = item.doc.into();
        }
        let about = item
            .doc
            .split("\n\n")
            .next()
            .filter(|doc| !doc.is_empty())
            .map_or(failure.title().to_string(), |doc| doc.replace('\n', " "));
        let line = format!(
            "- `{code}`{}: {about}",
            if item.deprecation.is_some() { " (deprecated)" } else { "" }
        );
        let names =
            std::iter::once(code.clone()).chain((2..).map(|number| format!("{code}-{number}")));
        let name =
            names.into_iter().find(|name| !group.examples.contains_key(name)).unwrap_or_default();
        group.examples.insert(name, Example { content_type, line, object: example });
        group.codes.insert(code);
    });
}

fn response(group: Group, expected: &Expected, renderer: &Renderer) -> Value {
    let header =
        |description: &str| json!({ "description": description, "schema": { "type": "string" } });
    let mut headers: Map<String, Value> = group
        .headers
        .iter()
        .map(|name| (name.clone(), header("Set by some of these errors.")))
        .collect();
    headers.insert("content-language".to_owned(), header("The language of the detail."));
    headers.insert(
        renderer.settings().request_id_header.to_string(),
        header("The id under which the failure was logged."),
    );
    let lines: Vec<&str> = group.examples.values().map(|example| example.line.as_str()).collect();
    let description =
        if lines.is_empty() { "Any other error.".to_owned() } else { lines.join("\n") };
    let schema = renderer.format().schema(expected);
    let mut content: Map<String, Value> = group
        .content_types
        .iter()
        .map(|name| (name.to_string(), json!({ "schema": schema })))
        .collect();
    for (name, mut example) in group.examples {
        fix_times(&mut example.object["value"], &schema);
        content[&example.content_type]["examples"][name] = example.object;
    }
    json!({ "description": description, "headers": headers, "content": content })
}

fn fix_times(body: &mut Value, schema: &Value) {
    match body {
        Value::String(time) if schema["format"] == "date-time" => *time = EXAMPLE_TIME.to_owned(),
        Value::Array(items) => items.iter_mut().for_each(|item| fix_times(item, &schema["items"])),
        Value::Object(members) => {
            members
                .iter_mut()
                .for_each(|(name, value)| fix_times(value, &schema["properties"][name]));
        }
        _ => {}
    }
}
