//! A failure as GraphQL's messages and extensions, before it has a place in a response.

use std::collections::HashMap;

use async_graphql::{Name, ServerError, Value};
use serde::Serialize;
use serde_json::value::RawValue;

use crate::door::{Rendering, Transport};
use crate::format::{Failure, ViolationView};

#[derive(Clone)]
pub(super) struct Rendered {
    /// A batch has one for each of its errors. It is never empty.
    pub(super) errors: Vec<RenderedError>,
    pub(super) omitted_items: usize,
    /// Whether the generic 500 stands for an error of which the event does not yet say why.
    pub(super) is_unmapped: bool,
}

#[derive(Clone)]
pub(super) struct RenderedError {
    pub(super) message: String,
    pub(super) extensions: Members,
    /// They are apart from the rest, since a response's errors share one limit on them.
    pub(super) violations: Vec<Value>,
    pub(super) omitted_violations: usize,
}

impl Transport for Rendered {
    const CARRIES_DATA: bool = false;
    fn from_rendering(rendering: &Rendering<'_>) -> Self {
        let failure = rendering.failure;
        let mut errors = Vec::new();
        for item in failure.items() {
            errors.push(RenderedError::new(&item));
        }
        if errors.is_empty() {
            errors.push(RenderedError::new(failure));
        }
        let resolved = failure.resolved;
        let is_unmapped =
            !resolved.is_original && !resolved.is_batch() && resolved.unrecognized.is_none();
        Self { errors, omitted_items: failure.omitted_items().unwrap_or(0), is_unmapped }
    }
}

impl RenderedError {
    /// A copy with at most this many violations, so that its cost follows what is sent.
    pub(super) fn copy(&self, violations: usize) -> Self {
        let kept = self.violations.len().min(violations);
        Self {
            message: self.message.clone(),
            extensions: self.extensions.clone(),
            violations: self.violations[..kept].to_vec(),
            omitted_violations: self
                .omitted_violations
                .saturating_add(self.violations.len() - kept),
        }
    }

    pub(super) fn keep_violations(&mut self, count: usize) {
        if self.violations.len() > count {
            *self = self.copy(count);
        }
    }

    pub(super) fn write_into(self, error: &mut ServerError) {
        error.message = self.message;
        let extensions = error.extensions.get_or_insert_default();
        for (name, value) in self.extensions.0 {
            extensions.set(name, value);
        }
        if !self.violations.is_empty() {
            extensions.set("violations", Value::List(self.violations));
        }
        if self.omitted_violations > 0 {
            extensions.set("omitted_violations", self.omitted_violations);
        }
    }
    fn new(failure: &Failure<'_>) -> Self {
        let mut extensions = Members(Vec::with_capacity(4));
        extensions.text("code", Some(failure.code_text()));
        extensions.0.push(("status", failure.status().as_u16().into()));
        extensions.text("request_id", failure.request_id());
        extensions.text("link", failure.link());
        extensions.text("pointer", failure.pointer());
        extensions.text("parameter", failure.parameter());
        extensions.add("retry_after", failure.retry_delay().map(|delay| delay.as_secs()));
        extensions.add("params", failure.params());
        let truncated: Vec<&str> = failure.truncated_params().collect();
        if !truncated.is_empty() {
            extensions.add("truncated", Some(truncated));
        }
        extensions.add("meta", failure.meta());
        extensions.add("causes", failure.causes());
        Self {
            message: failure.detail().to_plain(),
            extensions,
            violations: failure.violations().map(violation_value).collect(),
            omitted_violations: failure.omitted_violations().unwrap_or(0),
        }
    }
}

fn violation_value(violation: ViolationView<'_>) -> Value {
    let mut members = Members::default();
    members.text("message", Some(violation.message()));
    members.text("code", Some(violation.code()));
    members.text("field", violation.field());
    members.text("label", violation.label());
    members.text("pointer", violation.pointer());
    members.text("parameter", violation.parameter());
    members.text("header", violation.header());
    members.add("params", violation.params());
    members.add("rejected_value", violation.rejected_value());
    Value::Object(members.0.into_iter().map(|(name, value)| (Name::new(name), value)).collect())
}

#[derive(Clone, Default)]
pub(super) struct Members(pub(super) Vec<(&'static str, Value)>);

impl Members {
    fn text(&mut self, name: &'static str, text: Option<impl ToString>) {
        self.0.extend(text.map(|text| (name, Value::String(text.to_string()))));
    }
    /// It goes by way of JSON, since async-graphql's own serializer refuses a 128-bit integer.
    fn add(&mut self, name: &'static str, value: Option<impl Serialize>) {
        if let Some(value) = value
            && let Ok(json) = serde_json::to_string(&value)
            && let Ok(mut value) = serde_json::from_str(&json)
        {
            keep_digits(&mut value, &json);
            self.0.push((name, value));
        }
    }
}

/// Makes text of each integer past 64 bits, which reading `json` has rounded to a float.
fn keep_digits(value: &mut Value, json: &str) {
    match value {
        Value::Number(number)
            if !number.is_i64() && !number.is_u64() && !json.contains(['.', 'e', 'E']) =>
        {
            *value = Value::String(json.to_owned());
        }
        Value::List(items) => {
            let texts: Vec<&RawValue> = serde_json::from_str(json).unwrap_or_default();
            for (item, text) in items.iter_mut().zip(texts) {
                keep_digits(item, text.get());
            }
        }
        Value::Object(members) => {
            let texts: HashMap<String, &RawValue> = serde_json::from_str(json).unwrap_or_default();
            for (name, member) in members {
                if let Some(text) = texts.get(name.as_str()) {
                    keep_digits(member, text.get());
                }
            }
        }
        _ => {}
    }
}
