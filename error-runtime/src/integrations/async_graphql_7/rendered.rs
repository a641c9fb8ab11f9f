//! A failure as GraphQL's messages and extensions, before it has a place in a response.

use async_graphql::{Name, Value};
use serde::Serialize;

use crate::failure::{Failure, ViolationView};
use crate::renderer::{Rendering, Transport};

pub(super) struct Rendered {
    /// A batch has one for each of its errors. It is never empty.
    pub(super) errors: Vec<RenderedError>,
    pub(super) omitted_items: usize,
    /// Whether the generic 500 stands for an error that nothing mapped.
    pub(super) is_unmapped: bool,
}

pub(super) struct RenderedError {
    pub(super) message: String,
    pub(super) extensions: Members,
    /// They are apart from the rest, since a response's errors share one limit on them.
    pub(super) violations: Vec<Value>,
    pub(super) omitted_violations: usize,
}

impl Transport for Rendered {
    fn from_rendering(rendering: &Rendering<'_>) -> Self {
        let failure = rendering.failure;
        let mut errors = Vec::new();
        for item in failure.items() {
            errors.push(RenderedError::new(&item));
        }
        if errors.is_empty() {
            errors.push(RenderedError::new(failure));
        }
        Self {
            errors,
            omitted_items: failure.omitted_items().unwrap_or(0),
            is_unmapped: !failure.resolved.is_original && !failure.resolved.is_batch(),
        }
    }

    fn body(&self) -> Option<&[u8]> {
        None
    }
}

impl RenderedError {
    fn new(failure: &Failure<'_>) -> Self {
        let mut extensions = Members::default();
        extensions.add("code", Some(failure.code()));
        extensions.add("status", Some(failure.status().as_u16()));
        extensions.add("request_id", failure.request_id());
        extensions.add("params", failure.params());
        let truncated: Vec<&str> = failure.truncated_params().collect();
        if !truncated.is_empty() {
            extensions.add("truncated", Some(truncated));
        }
        extensions.add("meta", failure.meta());
        extensions.add("causes", failure.causes());
        Self {
            message: failure.detail().to_string(),
            extensions,
            violations: failure.violations().map(violation_value).collect(),
            omitted_violations: failure.omitted_violations().unwrap_or(0),
        }
    }
}

fn violation_value(violation: ViolationView<'_>) -> Value {
    let mut members = Members::default();
    members.add("message", Some(violation.message()));
    members.add("code", Some(violation.code()));
    members.add("field", violation.field());
    members.add("pointer", violation.pointer());
    members.add("parameter", violation.parameter());
    members.add("header", violation.header());
    members.add("params", violation.params());
    members.add("rejected_value", violation.rejected_value());
    Value::Object(members.0.into_iter().map(|(name, value)| (Name::new(name), value)).collect())
}

#[derive(Default)]
pub(super) struct Members(pub(super) Vec<(&'static str, Value)>);

impl Members {
    /// It goes by way of JSON, since async-graphql's own serializer refuses a 128-bit integer.
    fn add(&mut self, name: &'static str, value: Option<impl Serialize>) {
        if let Some(value) = value
            && let Ok(json) = serde_json::to_vec(&value)
            && let Ok(value) = serde_json::from_slice(&json)
        {
            self.0.push((name, value));
        }
    }
}
