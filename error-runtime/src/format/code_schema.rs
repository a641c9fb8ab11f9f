//! What a built-in format is told when it describes one code for OpenAPI, and what it answers.
//!
//! A schema here uses only keywords that utoipa can hold: a constant is an `enum` of one value, and
//! everything but a reference or an `allOf` has a `type`.

use std::collections::BTreeMap;

use error_catalog::openapi::{reference, referred_name};
use http::StatusCode;
use serde_json::{Map, Value, json};

use super::schema::{array, constant, object};

/// What is known of the failures that one schema describes.
#[derive(Debug)]
pub struct ErrorShape {
    /// Absent, like the code, for the errors that an open catalog does not list.
    pub(crate) status: Option<StatusCode>,
    pub(crate) code: Option<String>,
    pub(crate) integer_code: Option<i64>,
    pub(crate) params: Option<MembersSchema>,
    pub(crate) meta: Option<MembersSchema>,
    /// Whether it can have violations or items, which have codes of their own.
    pub(crate) has_parts: bool,
    pub(crate) is_partial_result: bool,
}

/// The members of an object such as `params` or `meta`.
#[derive(Clone, Debug, Default)]
pub(crate) struct MembersSchema {
    properties: Map<String, Value>,
    required: Vec<String>,
    /// Whether `truncated` can name one of them, if they are those of `meta`.
    pub(crate) has_fields: bool,
}

/// The schema of one code's bodies.
#[derive(Debug)]
pub struct CodeSchema {
    pub(crate) schema: Value,
    /// Whether each body shows the code, so that no other code's schema accepts it.
    pub(crate) shows_code: bool,
}

/// The schemas that several codes refer to, by their names under `components`.
#[derive(Debug, Default)]
pub struct SharedSchemas(pub(crate) BTreeMap<String, Value>);

impl ErrorShape {
    /// Any error at all.
    pub(crate) fn unknown() -> Self {
        Self {
            status: None,
            code: None,
            integer_code: None,
            params: Some(MembersSchema::default()),
            meta: Some(MembersSchema::default()),
            has_parts: true,
            is_partial_result: false,
        }
    }

    pub(super) fn code_schema(&self) -> Value {
        constant("string", self.code.as_deref())
    }

    pub(super) fn status_schema(&self) -> Value {
        constant("integer", self.status.map(|status| status.as_u16()))
    }

    /// The members `params`, `truncated` and `meta`, for a format that has them side by side.
    pub(super) fn values(&self) -> MembersSchema {
        let mut members = MembersSchema::default();
        self.add_params(&mut members);
        if let Some(meta) = &self.meta {
            members.add_object("meta", meta);
        }
        members
    }

    /// Adds `params` if the error has parameters that are sent, and `truncated` if a value can be cut.
    pub(super) fn add_params(&self, members: &mut MembersSchema) {
        if let Some(params) = &self.params {
            members.add_object("params", params);
        }
        if self.params.is_some() || self.meta.as_ref().is_some_and(|meta| meta.has_fields) {
            members.optional("truncated", strings());
        }
    }
}

impl MembersSchema {
    pub(crate) fn optional(&mut self, name: &str, schema: Value) {
        self.required.retain(|required| required != name);
        self.properties.insert(name.to_owned(), schema);
    }

    pub(crate) fn required(&mut self, name: &str, schema: Value) {
        self.optional(name, schema);
        self.required.push(name.to_owned());
    }

    /// Those with a name that `is_kept`, for a format that sends each value as text.
    pub(super) fn into_texts(mut self, is_kept: fn(&str) -> bool) -> Self {
        self.properties.retain(|name, _| is_kept(name));
        self.required.retain(|name| is_kept(name));
        for schema in self.properties.values_mut() {
            *schema = json!({ "type": "string" });
        }
        self
    }

    pub(super) fn contains(&self, name: &str) -> bool {
        self.properties.contains_key(name)
    }

    /// Adds an object, which is there whenever one of its members is.
    pub(super) fn add_object(&mut self, name: &str, members: &Self) {
        if members.required.is_empty() {
            self.optional(name, members.to_schema());
        } else {
            self.required(name, members.to_schema());
        }
    }

    pub(crate) fn to_schema(&self) -> Value {
        if self.properties.is_empty() {
            return any_object();
        }
        let mut schema = json!({ "type": "object", "properties": self.properties });
        if !self.required.is_empty() {
            schema["required"] = json!(self.required);
        }
        schema
    }

    /// The schema of an object that has these members beside those of `base`.
    pub(super) fn extending(&self, base: Value) -> Value {
        json!({ "allOf": [base, self.to_schema()] })
    }
}

impl SharedSchemas {
    /// A reference to `Errors.<name>`, which `write` gives the first time.
    pub(crate) fn refer(&mut self, name: &str, write: impl FnOnce(&mut Self) -> Value) -> Value {
        let name = format!("Errors.{name}");
        if !self.0.contains_key(&name) {
            let schema = write(self);
            self.0.insert(name.clone(), schema);
        }
        reference(&name)
    }

    /// The schema behind a reference that [`refer`](Self::refer) gave.
    pub(crate) fn resolve(&self, reference: &Value) -> Option<&Value> {
        self.0.get(referred_name(reference)?)
    }
}

/// Without `additionalProperties`, a generated client takes the object to be empty.
pub(crate) fn any_object() -> Value {
    json!({ "type": "object", "additionalProperties": true })
}

pub(crate) fn any_value() -> Value {
    let types = ["object", "array", "string", "number", "boolean", "null"];
    // Some generators refuse an array that says nothing of its items.
    json!({ "type": types, "items": {}, "additionalProperties": true })
}

pub(super) fn integer() -> Value {
    json!({ "type": "integer" })
}

pub(super) fn strings() -> Value {
    array(json!({ "type": "string" }))
}

/// As [`object`], with the `params`, `truncated`, `meta` and causes of an error that is not known.
pub(super) fn item_object(required: &[&str], texts: &[&str], mut properties: Value) -> Value {
    properties["params"] = any_object();
    properties["truncated"] = strings();
    properties["meta"] = any_object();
    object_with_causes(required, texts, properties)
}

/// As [`object`], with the `causes` and `stacktrace` that an error has in development.
pub(super) fn object_with_causes(
    required: &[&str],
    texts: &[&str],
    mut properties: Value,
) -> Value {
    properties["causes"] = strings();
    properties["stacktrace"] = json!({ "type": "string" });
    object(required, texts, properties)
}
