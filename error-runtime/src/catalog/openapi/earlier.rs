//! Gets on with what an earlier `finish` has written into a document.

use std::collections::BTreeSet;

use serde_json::Value;

use super::merge::alternatives;
use super::operation::members;

const SCHEMAS: &str = "#/components/schemas/";
const SET: &str = "Errors.Set.";
const SHAPE: &str = "Errors.Shape.";

/// The media types and the escaped codes that a response has our schemas for.
pub(super) fn codes<'a>(response: &'a Value, schemas: &'a Value) -> BTreeSet<(&'a str, &'a str)> {
    let mut codes = BTreeSet::new();
    for (media_type, content) in members(&response["content"]) {
        let mut pending = alternatives(&content["schema"]);
        let mut seen_sets = BTreeSet::new();
        while let Some(schema) = pending.pop() {
            let Some(name) = referred_name(schema) else { continue };
            if let Some(code) = name.strip_prefix("Error.") {
                codes.insert((media_type, code));
            } else if let Some(shape) = name.strip_prefix(SHAPE) {
                codes.extend(shape.rsplit_once('.').map(|(code, _)| (media_type, code)));
            } else if name.starts_with(SET) {
                if seen_sets.insert(name) {
                    pending.extend(alternatives(&schemas[name]));
                }
            } else if name == "Errors.Any" {
                codes.insert((media_type, ""));
            }
        }
    }
    codes
}

fn referred_name(schema: &Value) -> Option<&str> {
    schema["$ref"].as_str()?.strip_prefix(SCHEMAS)
}
