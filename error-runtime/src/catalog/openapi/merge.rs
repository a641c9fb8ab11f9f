//! Puts our response for a status beside the one that an operation already has.

use std::collections::BTreeSet;

use error_catalog::openapi::{code_in, members, referred_name};
use serde_json::{Value, json};

/// Adds `ours` to `own`. Where both have a header of one name, `own` keeps its.
pub(super) fn merge(mut own: Value, ours: &Value) -> Value {
    own["description"] = description(&own, ours).into();
    for (name, header) in members(&ours["headers"]) {
        if !members(&own["headers"]).any(|(known, _)| known.eq_ignore_ascii_case(name)) {
            own["headers"][name] = header.clone();
        }
    }
    for (media_type, content) in members(&ours["content"]) {
        let own_content = &mut own["content"][media_type];
        if own_content.is_null() {
            *own_content = content.clone();
            continue;
        }
        // Without a schema, it admits any body.
        let own_schema = own_content.get("schema").cloned().unwrap_or(json!({}));
        own_content["schema"] = any_of(&own_schema, &content["schema"]);
    }
    own
}

/// A schema that admits what either does. It is no `oneOf`, since a body may fit both.
pub(super) fn any_of(own: &Value, ours: &Value) -> Value {
    let known = alternatives(own);
    let mut schemas = vec![own];
    for schema in alternatives(ours) {
        if !known.contains(&schema) {
            schemas.push(schema);
        }
    }
    match schemas[..] {
        [only] => only.clone(),
        _ => json!({ "anyOf": schemas }),
    }
}

/// The media types and the codes that a response already has our schemas for.
pub(super) fn written_codes<'a>(
    response: &'a Value,
    schemas: &'a Value,
) -> BTreeSet<(&'a str, String)> {
    let mut codes = BTreeSet::new();
    for (media_type, content) in members(&response["content"]) {
        let mut pending = alternatives(&content["schema"]);
        let mut seen_sets = BTreeSet::new();
        while let Some(schema) = pending.pop() {
            let Some(name) = referred_name(schema) else { continue };
            if let Some(code) = code_in(name) {
                codes.insert((media_type, code));
            } else if name == "Errors.Any" {
                codes.insert((media_type, String::new()));
            } else if name.starts_with("Errors.Set.") && seen_sets.insert(name) {
                pending.extend(alternatives(&schemas[name]));
            }
        }
    }
    codes
}

/// The schemas that a schema chooses between, or else the schema itself.
fn alternatives(schema: &Value) -> Vec<&Value> {
    let mut found = Vec::new();
    let mut pending = vec![schema];
    while let Some(schema) = pending.pop() {
        let keywords = members(schema).filter(|(keyword, _)| *keyword != "discriminator").count();
        match schema.get("oneOf").or(schema.get("anyOf")) {
            Some(Value::Array(choices)) if keywords == 1 => pending.extend(choices.iter().rev()),
            _ => found.push(schema),
        }
    }
    found
}

/// Its own description, and then the lines of ours that it lacks.
fn description(own: &Value, ours: &Value) -> String {
    let own = own["description"].as_str().unwrap_or_default();
    let mut lines: Vec<&str> = ours["description"].as_str().unwrap_or_default().lines().collect();
    lines.retain(|line| !own.lines().any(|known| known == *line));
    format!("{own}\n\n{}", lines.join("\n")).trim_matches('\n').to_owned()
}
