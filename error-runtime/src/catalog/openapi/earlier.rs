//! Gets on with what an earlier `finish` has written into a document.

use std::collections::BTreeSet;

use serde_json::Value;

use super::merge::alternatives;
use super::operation::members;

const SCHEMAS: &str = "#/components/schemas/";

/// These schemas are numbered, so one name can mean something else in another run.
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

/// What to append to this run's numbered names, if the document has some already.
pub(super) fn free_suffix(schemas: &Value) -> Option<String> {
    let count = members(schemas).filter(|(name, _)| is_numbered(name)).count();
    if count == 0 { None } else { Some(format!("-{count}")) }
}

pub(super) fn is_numbered(name: &str) -> bool {
    name.starts_with(SET) || name.starts_with(SHAPE)
}

/// Appends `suffix` to each reference to a numbered schema.
pub(super) fn rename_references(value: &mut Value, suffix: &str) {
    if let Some(name) = referred_name(value)
        && is_numbered(name)
    {
        value["$ref"] = format!("{SCHEMAS}{name}{suffix}").into();
    }
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| rename_references(item, suffix)),
        Value::Object(all) => all.values_mut().for_each(|item| rename_references(item, suffix)),
        _ => {}
    }
}

fn referred_name(schema: &Value) -> Option<&str> {
    schema["$ref"].as_str()?.strip_prefix(SCHEMAS)
}
