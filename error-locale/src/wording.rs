//! An application's own text for the built-in errors and for validation rules.

use std::collections::HashSet;

use crate::compile::{CompileContext, compile};
use crate::diagnostic::{Diagnostic, closest};
use crate::http_status;
use crate::parsed::ParsedLocales;
use crate::syntax::File;

/// What the ids of built-in messages start with.
pub const PREFIX: &str = "api-error-";

/// What the ids of validation messages start with.
pub const RULE_PREFIX: &str = "api-error-rule-";

/// The built-in errors' ids, without [`PREFIX`].
const ERROR_NAMES: [&str; 22] = [
    "bad-request",
    "unauthorized",
    "forbidden",
    "not-found",
    "method-not-allowed",
    "request-timeout",
    "conflict",
    "content-too-large",
    "unsupported-media-type",
    "validation-failed",
    "too-many-requests",
    "internal-server-error",
    "bad-gateway",
    "service-unavailable",
    "gateway-timeout",
    "malformed-json",
    "multiple-errors",
    "partial-result",
    "complete-result",
    "backend-outage",
    "service-outage",
    "request-failed",
];

/// Whether the library reads the message with this id: a built-in error's, a rule's or a status's.
/// Any other id is the application's, whatever it starts with.
pub fn is_builtin(id: &str) -> bool {
    let Some(name) = id.strip_prefix(PREFIX) else { return false };
    if let Some(status) = name.strip_prefix("status-") {
        let is_named =
            matches!(status.parse(), Ok(status) if http_status::phrase(status).is_some());
        return is_named || status == "4xx" || status == "5xx";
    }
    id.starts_with(RULE_PREFIX) || ERROR_NAMES.contains(&name)
}

/// Whether an id is a built-in one or looks meant for one. The renderer reports the misspelt ones,
/// since only its catalog can tell them from the application's own.
fn is_wording(id: &str) -> bool {
    let Some(name) = id.strip_prefix(PREFIX) else { return false };
    is_builtin(id) || closest(name, ERROR_NAMES).is_some()
}

/// A file with every entry left out that no built-in message needs. Its lines keep their numbers.
#[derive(Debug)]
pub struct WordingFile {
    /// The locale's name.
    pub locale: String,
    /// The file, as it is shown to a person.
    pub shown: String,
    /// What is left of it.
    pub text: String,
}

/// The built-in messages of every locale, with the entries that they refer to.
pub fn extract(
    parsed: &ParsedLocales,
    functions: &[String],
) -> Result<Vec<WordingFile>, Vec<Diagnostic>> {
    let mut diagnostics = parsed.diagnostics.clone();
    let mut needed: HashSet<&str> = HashSet::new();
    for (index, locale) in parsed.locales.iter().enumerate() {
        for definition in locale.definitions().filter(|definition| is_wording(definition.id())) {
            needed.insert(definition.id());
            for member in definition.members() {
                let compiled = compile(
                    CompileContext {
                        parsed,
                        locale: index,
                        variables: &[],
                        functions: Some(functions),
                    },
                    member,
                );
                needed.extend(compiled.reached);
                diagnostics.extend(compiled.diagnostics);
            }
        }
    }
    if !diagnostics.is_empty() {
        return Err(diagnostics);
    }
    let mut files = Vec::new();
    for locale in &parsed.locales {
        for file in &locale.files {
            let text = keep_entries(file, &needed);
            if !text.is_empty() {
                let shown = file.source.path.clone();
                files.push(WordingFile { locale: locale.name.clone(), shown, text });
            }
        }
    }
    Ok(files)
}

/// The entries that have these ids, each on the line where it was.
fn keep_entries(file: &File, ids: &HashSet<&str>) -> String {
    let mut text = String::new();
    let mut copied = 0;
    for entry in &file.entries {
        if ids.contains(file.text(entry.id)) {
            text.extend(file.source.text[copied..entry.span.start].matches('\n'));
            text.push_str(file.text(entry.span));
            copied = entry.span.end;
        }
    }
    text
}
