//! Reads JSON:API's error objects back.
//!
//! A violation and an error with a `source` have one shape here, so [`is_violation`] must judge.

use http::StatusCode;

use crate::error::{ApiError, CommonError, is_builtin_phrase};
use crate::format::json_object::{
    JsonObject, batch_of, error_of, error_of_violations, is_builtin_rule, read_place,
    status_of_item,
};
use crate::record::{ErrorRecord, ViolationRecord, is_validation_title};

pub(in crate::format) fn read(
    document: &JsonObject<'_>,
    status: StatusCode,
) -> Option<ErrorRecord> {
    let mut meta = document.object("meta").unwrap_or_default();
    let is_partial = !document.has("errors") && meta.has_array("errors");
    let mut errors = read_errors(if is_partial { &meta } else { document }, status);
    let mut data = None;
    if is_partial {
        data = Some(document.json("data").or(meta.json("data"))?);
        if !document.has("data") {
            meta.remove("data");
        }
        meta.remove("errors");
    } else if errors.is_empty() {
        return None;
    }
    let omitted_violations = meta.count("omitted");
    let omitted_items = meta.count("omitted_items");
    if let Some(error) = errors.iter_mut().rfind(|error| !error.violations().is_empty()) {
        error.0.omitted_violations = omitted_violations;
    }
    if errors.len() == 1 && !is_partial && omitted_items == 0 {
        let mut error = errors.pop()?;
        error.0.status = status;
        error.0.omitted_violations = omitted_violations;
        return Some(error);
    }
    for name in ["omitted", "omitted_items"] {
        meta.remove(name);
    }
    let mut batch = batch_of(status, errors, data);
    batch.0.omitted_items = omitted_items;
    batch.0.meta = meta.into_values();
    Some(batch)
}

/// Violations in a row with one title and status become one error.
fn read_errors(holder: &JsonObject<'_>, status: StatusCode) -> Vec<ErrorRecord> {
    let mut errors: Vec<ErrorRecord> = Vec::new();
    for object in holder.objects("errors") {
        // Each member is optional. The entries of the other formats lie under a `message`, or have one.
        let has_member = ["code", "title", "detail"].iter().any(|name| object.has(name));
        let is_error = object.status().is_some()
            || has_member && !holder.has("message") && !object.has("message");
        if !is_error {
            continue;
        }
        let error = read_error(&object, status);
        let Some(source) = object.object("source") else {
            errors.push(error);
            continue;
        };
        if let Some(last) = errors.last_mut()
            && !last.violations().is_empty()
            && last.title() == error.title()
            && last.status() == error.status()
            && error.code() != last.code()
        {
            last.0.violations.push(violation_of(error, &object, &source));
        } else if is_violation(&error, &source) {
            errors.push(first_violation(error, &object, &source));
        } else {
            errors.push(error);
        }
    }
    errors
}

fn read_error(object: &JsonObject<'_>, response: StatusCode) -> ErrorRecord {
    let mut error = error_of(object, object.status().unwrap_or(status_of_item("", response)));
    if let Some(title) = object.text("title") {
        error.0.title = title;
    }
    error.0.detail = object.text("detail").unwrap_or_else(|| error.0.title.clone());
    let links = object.object("links").unwrap_or_default();
    let link = |name: &str| links.text(name).or_else(|| links.object(name)?.text("href"));
    error.0.link = link("type").or(link("about"));
    read_place(&mut error, &object.object("source").unwrap_or_default());

    // The format's own members lie among the application's.
    let mut meta = object.object("meta").unwrap_or_default();
    if let Some(params) = meta.object("params") {
        error.0.params = params.into_values();
        meta.remove("params");
    }
    // Without parameters, it is the format's own only if it names members of `meta`.
    let is_own = |names: &Vec<String>| {
        !error.0.params.is_empty() || !names.is_empty() && names.iter().all(|name| meta.has(name))
    };
    if let Some(names) = meta.get("truncated").filter(is_own) {
        error.0.truncated = names;
        meta.remove("truncated");
    }
    for name in ["causes", "stacktrace"] {
        meta.remove(name);
    }
    error.0.meta = meta.into_values();
    error
}

/// Whether an object with a `source` has the marks of a violation.
fn is_violation(error: &ErrorRecord, source: &JsonObject<'_>) -> bool {
    if source.has("header") || error.meta().json("rejected_value").is_some() {
        return true;
    }
    if is_validation_title(error.title()) {
        return CommonError::ValidationFailed.code() != error.code();
    }
    // An error that declares no title has its status's phrase, which no violation has.
    let status = error.status().as_u16();
    let has_default_title = is_builtin_phrase(error.status(), error.title());
    matches!(status, 400 | 413 | 415 | 422) && !has_default_title && is_builtin_rule(error.code())
}

/// The error around a violation, which shares its title, status, link and `meta`.
fn first_violation(
    mut error: ErrorRecord,
    object: &JsonObject<'_>,
    source: &JsonObject<'_>,
) -> ErrorRecord {
    let mut around = error_of_violations(error.status(), Vec::new());
    if is_validation_title(error.title()) {
        around.0.code = CommonError::ValidationFailed.code();
    }
    around.0.title = error.0.title.clone();
    around.0.detail = error.0.title.clone();
    around.0.link = error.0.link.take();
    for (name, json) in error.meta().iter() {
        if name != "rejected_value" && name != "label" {
            around.0.meta.insert(name, json);
        }
    }
    around.0.violations.push(violation_of(error, object, source));
    around
}

fn violation_of(
    error: ErrorRecord,
    object: &JsonObject<'_>,
    source: &JsonObject<'_>,
) -> ViolationRecord {
    let fields = *error.0;
    let mut violation = ViolationRecord {
        code: fields.code.to_string(),
        message: object.text("detail"),
        label: fields.meta.get("label"),
        pointer: fields.pointer,
        parameter: fields.parameter,
        header: source.text("header"),
        params: fields.params,
        rejected_value: fields.meta.json("rejected_value").map(String::from),
        ..ViolationRecord::default()
    };
    violation.derive_field(None);
    violation
}
