//! The example body that the reference shows for an error.

use std::collections::BTreeMap;

use serde::de::IgnoredAny;
use serde_json::Value;

use super::prose::{Piece, pieces};
use crate::document::{Entry, Parameter};
use crate::{EXAMPLE_TIME, ExactJson};

/// The body as it is sent, indented if it is JSON.
pub(super) fn rendered(bytes: &[u8]) -> String {
    let mut body = String::from_utf8_lossy(bytes).into_owned();
    // The page must not change from one run to the next.
    let value: Value = serde_json::from_str(&body).unwrap_or_default();
    if value["timestamp"].is_string() {
        body = body.replace(&value["timestamp"].to_string(), &format!("\"{EXAMPLE_TIME}\""));
    }
    if serde_json::from_str::<IgnoredAny>(&body).is_ok() { indented(&body) } else { body }
}

/// An OpenAPI document's example. One that is not JSON is a string there.
pub(super) fn documented(example: &Value) -> String {
    match example {
        Value::String(text) => text.clone(),
        _ => format!("{example:#}"),
    }
}

/// What the default renderer would send, for an error of which only the entry is known.
pub(super) fn made_up(entry: &Entry) -> String {
    const FAILED_PART: &str = r#"{"type":"/errors/internal_server_error","title":"Internal server error","status":500,
        "detail":"Something went wrong on our side","code":"internal_server_error"}"#;
    if entry.status < 400 {
        let errors = if entry.status == 207 { FAILED_PART } else { "" };
        return indented(&format!(r#"{{"data":[],"errors":[{errors}]}}"#));
    }
    let title = sample_text(&entry.title, entry).unwrap_or_default();
    let detail = sample_text(&entry.detail, entry).unwrap_or_else(|| title.clone());
    let link = entry.link.clone().unwrap_or_else(|| format!("/errors/{}", entry.anchor()));
    let [link, title, detail, code] = [link, title, detail, entry.code.clone()].map(Value::from);
    let status = entry.status;
    let mut body = format!(
        r#"{{"type":{link},"title":{title},"status":{status},"detail":{detail},"code":{code}"#
    );
    let mut meta: BTreeMap<String, ExactJson> =
        entry.meta.iter().map(|(name, value)| (name.clone(), value.0.clone())).collect();
    meta.extend(
        entry.retryable.map(|flag| ("retryable".to_owned(), ExactJson::Scalar(flag.to_string()))),
    );
    meta.extend(entry.meta_fields.iter().map(|field| (field.name.clone(), sample_json(field))));
    if !meta.is_empty() {
        body += &format!(r#","meta":{}"#, ExactJson::Object(meta));
    }
    indented(&(body + "}"))
}

/// The text in the source language, with made-up parameters.
fn sample_text(texts: &BTreeMap<String, String>, entry: &Entry) -> Option<String> {
    let language = entry.source_language()?;
    Some(fill(&pieces(texts.get(language)?, &entry.params), &entry.params, language))
}

fn fill(pieces: &[Piece], params: &[Parameter], language: &str) -> String {
    let mut text = String::new();
    for piece in pieces {
        match piece {
            Piece::Text(words) => text += words,
            Piece::Variable(name) => match params.iter().find(|param| param.name == *name) {
                Some(param) => text += &sample_words(param, language),
                None => text += name,
            },
            Piece::Choice(cases) => {
                let other = cases.iter().find(|(label, _)| label.ends_with(": other"));
                if let Some((_, case)) = other.or(cases.last()) {
                    text += &fill(case, params, language);
                }
            }
        }
    }
    text
}

/// A made-up value as a message prints it.
fn sample_words(param: &Parameter, language: &str) -> String {
    match param.values.first().and_then(|value| value.text.get(language)) {
        Some(word) => fill(&pieces(word, &[]), &[], language),
        None => sample_value(param).to_owned(),
    }
}

/// A made-up value as data.
fn sample_json(param: &Parameter) -> ExactJson {
    let mut json = sample_value(param).to_owned();
    if !matches!(
        param.items.as_ref().unwrap_or(&param.kind).as_str(),
        "integer" | "number" | "boolean"
    ) {
        json = Value::from(json).to_string();
    }
    ExactJson::read(&if param.items.is_some() { format!("[{json}]") } else { json })
}

/// The values that a catalog's own examples have.
fn sample_value(param: &Parameter) -> &str {
    match param.items.as_ref().unwrap_or(&param.kind).as_str() {
        "integer" | "number" => "3",
        "boolean" => "true",
        _ if param.decimal => "3",
        _ if !param.values.is_empty() => &param.values[0].name,
        _ if param.items.is_some() => "item",
        _ => &param.name,
    }
}

/// Indents valid JSON. Going through a `Value` would sort its members.
fn indented(json: &str) -> String {
    let mut out = String::new();
    let mut depth: usize = 0;
    let mut in_string = false;
    let mut is_escaped = false;
    let mut previous = ' ';
    for c in json.chars() {
        if in_string {
            out.push(c);
            in_string = is_escaped || c != '"';
            is_escaped = !is_escaped && c == '\\';
            continue;
        }
        if c.is_whitespace() {
            continue;
        }
        let follows_opening = matches!(previous, '{' | '[');
        let is_closing = matches!(c, '}' | ']');
        if is_closing {
            depth = depth.saturating_sub(1);
        }
        // An empty object or array stays on one line.
        if previous == ',' || follows_opening != is_closing {
            out.push('\n');
            out += &"  ".repeat(depth.min(error_locale::MAX_NESTING));
        }
        out.push(c);
        match c {
            '{' | '[' => depth += 1,
            ':' => out.push(' '),
            '"' => in_string = true,
            _ => {}
        }
        previous = c;
    }
    out
}
