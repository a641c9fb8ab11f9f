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
        self.codes()
            .map_or(json!({ "type": "string" }), |codes| json!({ "type": "string", "enum": codes }))
    }

    /// The schema of an integer that is the status.
    pub fn status_schema(&self) -> Value {
        self.status().map_or(
            json!({ "type": "integer" }),
            |status| json!({ "type": "integer", "enum": [status.as_u16()] }),
        )
    }
}

/// The schema of an object with some string members besides `others`.
pub(super) fn object(required: &[&str], strings: &[&str], mut others: Value) -> Value {
    strings.iter().for_each(|name| others[name] = json!({ "type": "string" }));
    json!({ "type": "object", "required": required, "properties": others })
}

pub(super) fn array(items: Value) -> Value {
    json!({ "type": "array", "items": items })
}
