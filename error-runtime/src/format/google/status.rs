//! A failure as a `google.rpc.Status`, before it is written as JSON or as protobuf.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use serde_json::value::RawValue;

pub(crate) use super::code::RpcCode;
use super::code::reason_of;
use crate::failure::{Failure, Members, ViolationView};
use crate::format::Object;

/// What comes before a detail's name in its type.
pub(crate) const TYPE_PREFIX: &str = "type.googleapis.com/google.rpc.";

/// The type of the one detail that holds a batch's errors. AIP-193 allows each type of detail once.
pub(crate) const ITEMS_TYPE: &str = "type.googleapis.com/google.protobuf.ListValue";
/// BCP 47's tag for a language that is not known.
pub(super) const UNKNOWN_LANGUAGE: &str = "und";

/// Our own keys in `metadata`. No field of a Rust type has a hyphen in its name.
pub(crate) mod key {
    pub(crate) const PREFIX: &str = "error-";
    pub(crate) const CODE: &str = "error-code";
    /// The HTTP status, where the gRPC code stands for another.
    pub(crate) const STATUS: &str = "error-status";
    /// A JSON object.
    pub(crate) const META: &str = "error-meta";
    /// A JSON object of the parameters whose names cannot be keys.
    pub(crate) const PARAMS: &str = "error-params";
    pub(crate) const POINTER: &str = "error-pointer";
    pub(crate) const PARAMETER: &str = "error-parameter";
    /// The names of the parameters that were cut, with commas between them. It has one of these keys
    /// too, if that value lost anything.
    pub(crate) const TRUNCATED: &str = "error-truncated";
    /// The names of the parameters that are text though they read as JSON, such as `"42"`.
    pub(crate) const TEXTS: &str = "error-texts";
    pub(crate) const OMITTED_VIOLATIONS: &str = "error-omitted-violations";
    pub(crate) const OMITTED_ITEMS: &str = "error-omitted-items";
}

/// A status with its details. As in protobuf, an empty text is an absent one.
#[derive(Clone)]
pub(crate) struct RpcStatus {
    pub(crate) code: RpcCode,
    pub(crate) message: String,
    pub(crate) reason: String,
    pub(crate) domain: String,
    pub(crate) metadata: BTreeMap<String, String>,
    pub(crate) localized: Option<Localized>,
    pub(crate) violations: Vec<FieldViolation>,
    pub(crate) retry_delay: Option<Duration>,
    pub(crate) link: Option<Link>,
    pub(crate) request_id: String,
    pub(crate) debug: Option<DebugInfo>,
    /// The errors of a batch. None has items of its own.
    pub(crate) items: Vec<RpcStatus>,
}

#[derive(Clone)]
pub(crate) struct Localized {
    pub(crate) locale: String,
    pub(crate) message: String,
}

#[derive(Clone)]
pub(crate) struct FieldViolation {
    pub(crate) field: String,
    pub(crate) description: String,
    pub(crate) reason: String,
    pub(crate) localized: Option<Localized>,
}

#[derive(Clone)]
pub(crate) struct Link {
    pub(crate) description: String,
    pub(crate) url: String,
}

/// What a client is shown in development.
#[derive(Clone)]
pub(crate) struct DebugInfo {
    pub(crate) stack_entries: Vec<String>,
    pub(crate) detail: String,
}

impl RpcStatus {
    /// A status with no details.
    pub(crate) fn new(code: RpcCode, message: String) -> Self {
        Self {
            code,
            message,
            reason: String::new(),
            domain: String::new(),
            metadata: BTreeMap::new(),
            localized: None,
            violations: Vec::new(),
            retry_delay: None,
            link: None,
            request_id: String::new(),
            debug: None,
            items: Vec::new(),
        }
    }

    /// It takes up to `max_parts` violations and as many items, and counts the rest.
    pub(crate) fn of_failure(failure: &Failure<'_>, max_parts: usize) -> Self {
        let mut status = Self::of_error(failure, max_parts);
        status.request_id = failure.request_id().unwrap_or_default().to_owned();
        for item in failure.items().take(max_parts) {
            status.items.push(Self::of_error(&item, max_parts));
        }
        status.add_count(key::OMITTED_ITEMS, failure.items().len() - status.items.len());
        status.add_count(key::OMITTED_ITEMS, failure.omitted_items().unwrap_or(0));
        status
    }

    pub(crate) fn set_domain(&mut self, domain: &str) {
        domain.clone_into(&mut self.domain);
        for item in &mut self.items {
            item.set_domain(domain);
        }
    }

    fn of_error(failure: &Failure<'_>, max_violations: usize) -> Self {
        let code = match failure.declared_grpc_code() {
            Some(number) => RpcCode::from_number(number.into()),
            None => RpcCode::of_status(failure.status()),
        };
        let mut status = Self::new(code, String::new());
        failure.in_source_language(|source| {
            status.message = source.detail().to_plain();
            if let Some(url) = failure.link() {
                let description = source.title().to_string();
                status.link = Some(Link { description, url: url.to_string() });
            }
            for (shown, original) in
                failure.violations().zip(source.violations()).take(max_violations)
            {
                status.violations.push(FieldViolation::new(&shown, &original));
            }
        });
        status.localized = Some(Localized::new(failure.language(), failure.detail().to_plain()));
        status.reason = reason_of(failure.code_text());
        status.retry_delay = failure.retry_delay();
        status.debug = DebugInfo::new(failure);
        status.add_metadata(failure);
        status
    }

    fn add_metadata(&mut self, failure: &Failure<'_>) {
        self.set(key::CODE, failure.code_text());
        if failure.status() != self.code.status() && failure.data().is_none() {
            self.set(key::STATUS, failure.status().as_str());
        }
        self.add_count(key::OMITTED_VIOLATIONS, failure.violations().len() - self.violations.len());
        self.add_count(key::OMITTED_VIOLATIONS, failure.omitted_violations().unwrap_or(0));
        if !failure.has_extras() {
            return;
        }
        if let Some(pointer) = failure.pointer() {
            self.set(key::POINTER, pointer);
        }
        if let Some(parameter) = failure.parameter() {
            self.set(key::PARAMETER, parameter);
        }
        if let Some(meta) = failure.meta() {
            let mut json = Vec::new();
            Object::write(&mut json, |object| object.extend(meta));
            self.set(key::META, &String::from_utf8_lossy(&json));
        }
        if let Some(params) = failure.params() {
            self.add_params(params);
        }
        self.add_names(key::TRUNCATED, failure.truncated_params().map(String::from));
    }

    /// A text goes as it reads, and any other value as its JSON.
    fn add_params(&mut self, params: Members<'_>) {
        let mut texts = Vec::new();
        let mut others = Vec::new();
        Object::write(&mut others, |others| {
            params.each(&mut |name, member| {
                if !is_parameter_key(name) {
                    return others.raw(name, |out| member.write(out));
                }
                let mut json = Vec::new();
                member.write(&mut json);
                let Ok(text) = serde_json::from_slice::<String>(&json) else {
                    return self.set(name, &String::from_utf8_lossy(&json));
                };
                if reads_as_json(&text) {
                    texts.push(name.to_owned());
                }
                self.metadata.insert(name.to_owned(), text);
            })
        });
        if others != b"{}" {
            self.set(key::PARAMS, &String::from_utf8_lossy(&others));
        }
        self.add_names(key::TEXTS, texts);
    }

    pub(crate) fn set(&mut self, key: &str, value: &str) {
        self.metadata.insert(key.to_owned(), value.to_owned());
    }

    /// The names that a key lists.
    pub(crate) fn names(&self, key: &str) -> impl Iterator<Item = &str> {
        self.metadata.get(key).into_iter().flat_map(|list| list.split(','))
    }

    pub(crate) fn add_names(&mut self, key: &str, more: impl IntoIterator<Item = String>) {
        let mut names: Vec<String> = self.names(key).map(String::from).chain(more).collect();
        let mut seen = BTreeSet::new();
        names.retain(|name| seen.insert(name.clone()));
        if !names.is_empty() {
            self.set(key, &names.join(","));
        }
    }

    pub(crate) fn count(&self, key: &str) -> usize {
        let Some(digits) = self.metadata.get(key) else { return 0 };
        digits.parse().unwrap_or(0)
    }

    pub(crate) fn add_count(&mut self, key: &str, more: usize) {
        if more > 0 {
            self.set(key, &self.count(key).saturating_add(more).to_string());
        }
    }
}

impl Localized {
    fn new(language: Option<&str>, message: String) -> Self {
        Self { locale: language.unwrap_or(UNKNOWN_LANGUAGE).to_owned(), message }
    }
}

impl FieldViolation {
    /// It takes one violation in the caller's language and in the source language.
    fn new(shown: &ViolationView<'_>, original: &ViolationView<'_>) -> Self {
        let field = match shown.field() {
            Some(field) => field.to_string(),
            None => shown.parameter().or(shown.header()).unwrap_or_default().to_owned(),
        };
        let (message, language) = shown.message_with_language();
        Self {
            field,
            description: original.message().to_string(),
            reason: reason_of(shown.code()),
            localized: Some(Localized::new(language, message)),
        }
    }
}

impl DebugInfo {
    fn new(failure: &Failure<'_>) -> Option<Self> {
        let causes = failure.causes();
        let trace = failure.stack_trace();
        if causes.is_none() && trace.is_none() {
            return None;
        }
        Some(Self {
            stack_entries: trace.unwrap_or_default().lines().map(String::from).collect(),
            detail: causes.unwrap_or_default().join("\n"),
        })
    }
}

/// Whether a name matches AIP-193's `[a-z][a-zA-Z0-9-_]+` in at most 64 characters, and is none of ours.
pub(super) fn is_parameter_key(name: &str) -> bool {
    (2..=64).contains(&name.len())
        && name.starts_with(|first: char| first.is_ascii_lowercase())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_'))
        && !name.starts_with(key::PREFIX)
}

/// Whether a value in `metadata` is taken for a number, a boolean, a list, an object or `null`.
pub(super) fn reads_as_json(text: &str) -> bool {
    match serde_json::from_str::<&RawValue>(text) {
        Ok(json) => json.get() == text && !text.starts_with('"'),
        Err(_) => false,
    }
}
