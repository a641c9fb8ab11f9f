//! What a format is told when it describes a response for OpenAPI.

use http::StatusCode;
use serde_json::{Value, json};

/// The failures that one response of an operation can hold. See [`Format::schema`](super::Format::schema).
#[derive(Clone, Debug)]
pub struct Expected {
    pub(crate) status: Option<StatusCode>,
    pub(crate) codes: Option<Vec<String>>,
    pub(crate) has_parts: bool,
}

impl Expected {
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

    /// The schema of a string that is one of the codes.
    pub fn code_schema(&self) -> Value {
        match self.codes() {
            Some(codes) => json!({ "type": "string", "enum": codes }),
            None => json!({ "type": "string" }),
        }
    }

    /// The schema of an integer that is the status.
    pub fn status_schema(&self) -> Value {
        constant("integer", self.status.map(|status| status.as_u16()))
    }

    /// Only a partial result is sent with a 2xx status.
    pub(super) fn is_partial_result(&self) -> bool {
        matches!(self.status, Some(status) if status.is_success())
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
