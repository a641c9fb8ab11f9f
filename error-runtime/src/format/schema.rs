//! What a format is told when it describes a response for OpenAPI.

use http::StatusCode;
use serde_json::{Value, json};

use super::Format;
use super::code_schema::any_object;

/// The failures that one response of an operation can hold. See [`Format::schema`](super::Format::schema).
#[derive(Clone, Debug)]
pub struct Expected {
    pub(crate) status: Option<StatusCode>,
    pub(crate) codes: Option<Vec<String>>,
    pub(crate) has_parts: bool,
    /// What the format writes for the codes, where that is not their text. With an open list, these
    /// only show the types.
    pub(crate) written_codes: Vec<Value>,
    pub(crate) params: Option<Value>,
    pub(crate) meta: Option<Value>,
}

/// A code that no error has, by which its place in a schema is found.
const MARK: &str = "\0";

impl Expected {
    pub(crate) fn new(
        status: Option<StatusCode>,
        codes: Option<Vec<String>>,
        has_parts: bool,
    ) -> Self {
        Self { status, codes, has_parts, written_codes: Vec::new(), params: None, meta: None }
    }

    /// Notes what one of the bodies has where its format's schema has the code. Only the format knows
    /// whether it writes an integer code as a number.
    pub(crate) fn note_body(&mut self, format: &dyn Format, code: &str, body: &Value) {
        let marked = Self::new(self.status, Some(vec![MARK.to_owned()]), self.has_parts);
        let written = number_at_mark(&format.schema(&marked), body).cloned().unwrap_or(code.into());
        if !self.written_codes.contains(&written) {
            self.written_codes.push(written);
        }
    }
    /// Their status. The `default` response has none.
    pub fn status(&self) -> Option<StatusCode> {
        self.status
    }

    /// Their codes, unless the list is open.
    pub fn codes(&self) -> Option<&[String]> {
        self.codes.as_deref()
    }

    /// Whether one of them can have violations or items, which have codes of their own.
    pub fn has_parts(&self) -> bool {
        self.has_parts
    }

    /// The schema of a value that is one of the codes. It has a code as an integer if the format's bodies
    /// have an integer where this schema is put.
    pub fn code_schema(&self) -> Value {
        let written = &self.written_codes;
        let kind =
            match (written.iter().any(Value::is_number), written.iter().any(Value::is_string)) {
                (false, _) => json!("string"),
                (true, false) => json!("integer"),
                (true, true) => json!(["integer", "string"]),
            };
        match self.codes() {
            Some(codes) if kind == "string" => json!({ "type": kind, "enum": codes }),
            Some(_) => json!({ "type": kind, "enum": written }),
            None => json!({ "type": kind }),
        }
    }

    /// The schema of [`Failure::params`](super::Failure::params). For one code it has each parameter's type.
    pub fn params_schema(&self) -> Value {
        self.params.clone().unwrap_or_else(any_object)
    }

    /// The same for [`Failure::meta`](super::Failure::meta).
    pub fn meta_schema(&self) -> Value {
        self.meta.clone().unwrap_or_else(any_object)
    }

    /// The schema of an integer that is the status.
    pub fn status_schema(&self) -> Value {
        constant("integer", self.status.map(|status| status.as_u16()))
    }

    /// Whether they are partial results, which have [data](super::Failure::data) and a 2xx status.
    pub fn is_partial_result(&self) -> bool {
        matches!(self.status, Some(status) if status.is_success())
    }
}

fn number_at_mark<'a>(schema: &Value, body: &'a Value) -> Option<&'a Value> {
    if schema["enum"][0] == MARK {
        return Some(body).filter(|written| written.is_i64() || written.is_u64());
    }
    let choices =
        ["allOf", "anyOf", "oneOf"].iter().filter_map(|keyword| schema[keyword].as_array());
    if let Some(found) = choices.flatten().find_map(|choice| number_at_mark(choice, body)) {
        return Some(found);
    }
    match body {
        Value::Object(members) => members
            .iter()
            .find_map(|(name, value)| number_at_mark(schema["properties"].get(name)?, value)),
        Value::Array(items) => number_at_mark(schema.get("items")?, items.first()?),
        _ => None,
    }
}

/// The schema of an object that has these `properties`, and a string under each name in `strings`.
pub(super) fn object(required: &[&str], strings: &[&str], mut properties: Value) -> Value {
    for name in strings {
        properties[name] = json!({ "type": "string" });
    }
    json!({ "type": "object", "required": required, "properties": properties })
}

/// One value of a type, or any of them if it is not known.
pub(super) fn constant(kind: &str, value: Option<impl Into<Value>>) -> Value {
    match value {
        Some(value) => json!({ "type": kind, "enum": [value.into()] }),
        None => json!({ "type": kind }),
    }
}

pub(super) fn array(items: Value) -> Value {
    json!({ "type": "array", "items": items })
}
