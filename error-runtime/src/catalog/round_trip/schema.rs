//! Checks a body against the usual keywords of JSON Schema.

use serde_json::Value;

/// The way to the first value that does not fit, and why.
pub(super) fn fault(schema: &Value, value: &Value) -> Option<String> {
    let list = |keyword: &str| schema[keyword].as_array().map(Vec::as_slice);
    let types = list("type").or(schema.get("type").map(std::slice::from_ref));
    if *schema == false {
        return Some(" is not allowed".to_owned());
    }
    if types.is_some_and(|types| !types.iter().any(|name| has_type(value, name))) {
        return Some(format!(" is not of the type {}", schema["type"]));
    }
    let allowed = list("enum").or(schema.get("const").map(std::slice::from_ref));
    if allowed.is_some_and(|allowed| !allowed.contains(value)) {
        return Some(format!(" cannot be {value}"));
    }
    for keyword in ["anyOf", "oneOf"] {
        let Some(choices) = list(keyword) else { continue };
        let fitting = choices.iter().filter(|choice| fault(choice, value).is_none()).count();
        if fitting == 0 || fitting > 1 && keyword == "oneOf" {
            return Some(format!(" fits {fitting} of the choices of `{keyword}`"));
        }
    }
    list("allOf")
        .unwrap_or_default()
        .iter()
        .find_map(|part| fault(part, value))
        .or_else(|| fault_inside(schema, value))
}

fn fault_inside(schema: &Value, value: &Value) -> Option<String> {
    match value {
        Value::Array(items) => items.iter().enumerate().find_map(|(index, item)| {
            Some(format!("[{index}]{}", fault(schema.get("items")?, item)?))
        }),
        Value::Object(members) => {
            let mut required =
                schema["required"].as_array().into_iter().flatten().filter_map(Value::as_str);
            if let Some(missing) = required.find(|name| !members.contains_key(*name)) {
                return Some(format!(".{missing} is missing"));
            }
            members.iter().find_map(|(name, member)| {
                let own = schema["properties"].get(name).or(schema.get("additionalProperties"))?;
                Some(format!(".{name}{}", fault(own, member)?))
            })
        }
        _ => None,
    }
}

fn has_type(value: &Value, name: &Value) -> bool {
    match value {
        Value::Null => name == "null",
        Value::Bool(_) => name == "boolean",
        Value::Number(number) => name == "number" || name == "integer" && !number.is_f64(),
        Value::String(_) => name == "string",
        Value::Array(_) => name == "array",
        Value::Object(_) => name == "object",
    }
}
