//! `finish`, for each OpenAPI crate.

mod with_aide;
mod with_utoipa_5;
mod with_utoipa_6;

use error_runtime::ApiError;
use serde_json::{Value, json};

const PROBLEM: &str = "application/problem+json";

#[derive(Debug, ApiError)]
#[api_error(untranslated, response(axum_0_8, utoipa_5, utoipa_6, aide_0_15))]
enum SeatError {
    #[api_error(status = 404)]
    NoSuchSeat { number: u32 },
    #[api_error(status = 409)]
    SeatTaken,
}

#[derive(Debug, ApiError)]
#[api_error(status = 409, untranslated, response(axum_0_8, utoipa_5, utoipa_6, aide_0_15))]
struct ShowOver;

#[derive(Debug, ApiError)]
#[api_error(untranslated, response(axum_0_8, utoipa_5, utoipa_6, aide_0_15))]
enum Guarded<E> {
    #[api_error(status = 403)]
    Barred,
    #[api_error(transparent)]
    Inner(E),
}

#[derive(Debug, ApiError)]
#[api_error(status = 429, untranslated)]
struct Throttled;

fn to_json(api: &impl serde::Serialize) -> Value {
    serde_json::to_value(api).unwrap()
}

/// An operation's statuses, sorted and joined by spaces.
fn statuses(operation: &Value) -> String {
    let responses = operation["responses"].as_object().unwrap();
    let mut statuses: Vec<&str> = responses.keys().map(String::as_str).collect();
    statuses.sort_unstable();
    statuses.join(" ")
}

/// The `oneOf` of these codes.
fn one_of(codes: &[&str]) -> Value {
    let to_reference = |code| json!({ "$ref": format!("#/components/schemas/Error.{code}") });
    json!({ "oneOf": codes.iter().map(to_reference).collect::<Value>() })
}

fn problem_schema<'a>(operation: &'a Value, status: &str) -> &'a Value {
    &operation["responses"][status]["content"][PROBLEM]["schema"]
}

/// Whether a real validator finds that `body` fits a schema of the document.
fn admits(document: &Value, schema: &Value, body: &Value) -> bool {
    assert!(schema.is_object(), "the response is not documented");
    let root = json!({ "allOf": [schema], "components": document["components"] });
    jsonschema::draft202012::new(&root).unwrap().is_valid(body)
}

fn body_of(error: impl ApiError) -> Value {
    let response = error.render(&Default::default(), &Default::default());
    serde_json::from_slice(response.body()).unwrap()
}
