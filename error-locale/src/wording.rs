//! An application's own text for the built-in errors and for validation rules.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use crate::check::ErrorSpec;
use crate::compile::{CompileContext, Compiled, compile};
use crate::diagnostic::{Diagnostic, Place, closest, without_repeats};
use crate::http_status;
use crate::packed::{Cell, LocaleSet, Messages, MessagesBuilder};
use crate::parsed::{Definition, Member, ParsedLocales};

/// What the ids of built-in messages start with.
pub const PREFIX: &str = "api-error-";
/// What the ids of validation messages start with.
pub const RULE_PREFIX: &str = "api-error-rule-";

/// What the ids of fields' labels start with.
pub const LABEL_PREFIX: &str = "api-error-field-";
/// What the ids of the units of `BYTES()` start with.
pub const UNIT_PREFIX: &str = "api-error-unit-";
/// The languages that the built-in messages are translated into.
pub const LANGUAGES: [&str; 8] = ["de", "en", "es", "fr", "it", "ja", "nl", "pt"];

const UNITS: [&str; 6] = ["byte", "kilobyte", "megabyte", "gigabyte", "terabyte", "petabyte"];
/// A variable's slot is one byte.
const MAX_VARIABLES: usize = 255;

/// How many of [`ERROR_NAMES`] are those of `CommonError`.
const COMMON_ERRORS: usize = 15;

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

/// Whether the library reads the message with this id: a built-in error's, a rule's, a label, a unit or a phrase.
/// Any other id is the application's, whatever it starts with.
pub fn is_builtin(id: &str) -> bool {
    let Some(name) = id.strip_prefix(PREFIX) else { return false };
    if let Some(status) = name.strip_prefix("status-") {
        let is_named =
            matches!(status.parse(), Ok(status) if http_status::phrase(status).is_some());
        return is_named || status == "4xx" || status == "5xx";
    }
    if let Some(unit) = id.strip_prefix(UNIT_PREFIX) {
        return UNITS.contains(&unit);
    }
    id.starts_with(RULE_PREFIX) || id.starts_with(LABEL_PREFIX) || ERROR_NAMES.contains(&name)
}

/// Whether a variant of `CommonError` has this code.
pub fn is_common_code(code: &str) -> bool {
    ERROR_NAMES[..COMMON_ERRORS].iter().any(|name| name.replace('-', "_") == code)
}

/// A name without its case and punctuation, so that `unit_price` is `unitPrice`.
pub fn plain_name(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The variables of a built-in message by slot, or `None` for a rule of the application's own.
/// A rule's message for one field has the variables of that rule.
pub fn builtin_variables(id: &str) -> Option<&'static [&'static str]> {
    if id.starts_with(UNIT_PREFIX) {
        return Some(&["value"]);
    }
    let Some(rule) = id.strip_prefix(RULE_PREFIX) else {
        return Some(if id == "api-error-service-outage" { &["service", "since"] } else { &[] });
    };
    match plain_name(rule.split("--").next()?).as_str() {
        "invalid" | "required" | "blank" | "invalidtype" | "unknownfield" | "taken"
        | "inclusion" | "email" | "url" | "ip" | "regex" | "mustmatch" => Some(&["field", "label"]),
        "contains" | "doesnotcontain" => Some(&["field", "label", "needle"]),
        "length" => Some(&["field", "label", "bounds", "min", "max", "equal"]),
        "range" => {
            Some(&["field", "label", "bounds", "min", "max", "exclusive_min", "exclusive_max"])
        }
        _ => None,
    }
}

/// The built-in messages of one folder.
#[derive(Debug)]
pub struct CompiledWording {
    /// Each row's id, with its variables by slot.
    pub keys: Vec<(String, Vec<String>)>,
    /// A column for each locale of the folder.
    pub messages: Messages,
    /// The application's functions that the messages call.
    pub functions: BTreeSet<String>,
    /// Each id that looks like a misspelt built-in one, with that fault. Only the renderer can tell
    /// whether it is the key of an error instead.
    pub near_misses: Vec<(String, Diagnostic)>,
}

/// Whether a folder has a message that is, or may be meant as, a built-in one.
pub fn has_wording(parsed: &ParsedLocales) -> bool {
    let mut files = parsed.locales.iter().flat_map(|locale| &locale.files);
    files.any(|file| file.source.text.contains(PREFIX))
}

/// Checks and compiles the built-in messages of every locale.
pub fn compile_wording(
    parsed: &ParsedLocales,
    source: usize,
    functions: &[String],
) -> Result<CompiledWording, Vec<Diagnostic>> {
    let keys = keys_with_variables(parsed);
    let mut diagnostics = parsed.diagnostics.clone();
    let mut builder = MessagesBuilder::default();
    let mut called = BTreeSet::new();
    for (key, variables) in &keys {
        let mut spec = ErrorSpec::of_rule(key, variables.clone());
        for locale in 0..parsed.locales.len() {
            let [detail, title] = parsed.translated(locale, key).map(|member| {
                let context = (parsed, locale, Some(functions));
                Some(builder.store(spec.compile(context, member?, false, &mut diagnostics)?))
            });
            builder.push(Cell { detail: detail.unwrap_or(0), title: title.unwrap_or(0) });
        }
        called.append(&mut spec.functions);
    }
    if !diagnostics.is_empty() {
        return Err(without_repeats(diagnostics));
    }

    let owned = |(key, variables): (&str, Vec<&str>)| {
        (key.to_owned(), variables.into_iter().map(String::from).collect())
    };
    Ok(CompiledWording {
        keys: keys.into_iter().map(owned).collect(),
        messages: builder.finish(LocaleSet::new(&parsed.named()), source),
        functions: called,
        near_misses: near_misses(parsed),
    })
}

/// The built-in ids that the folder defines. A rule of the application's own has whichever
/// variables its messages use, since only a violation knows them.
pub fn keys_with_variables(parsed: &ParsedLocales) -> BTreeMap<&str, Vec<&str>> {
    let mut keys: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for (locale, definition) in definitions(parsed) {
        if !is_builtin(definition.id()) || definition.members().all(Member::is_stand_in) {
            continue;
        }
        if let Some(variables) = builtin_variables(definition.id()) {
            keys.insert(definition.id(), variables.to_vec());
            continue;
        }
        let variables = keys.entry(definition.id()).or_default();
        for used in survey(parsed, locale, definition).flat_map(|compiled| compiled.uses) {
            if !variables.contains(&used.name) && variables.len() < MAX_VARIABLES {
                variables.push(used.name);
            }
        }
    }
    keys
}

/// The labels and the application's own rules that every locale needs, since neither the library
/// nor a more general message of the folder could serve in their place.
pub fn additions(parsed: &ParsedLocales) -> BTreeSet<&str> {
    let is_addition = |id: &&str| {
        id.starts_with(LABEL_PREFIX) || is_builtin(id) && builtin_variables(id).is_none()
    };
    let ids = definitions(parsed).map(|(_, definition)| definition.id());
    let all: BTreeSet<&str> = ids.filter(is_addition).collect();
    let has_general = |id: &str| match id.split_once("--") {
        Some((_, field)) if id.starts_with(LABEL_PREFIX) => {
            all.contains(&*format!("{LABEL_PREFIX}{field}"))
        }
        Some((rule, _)) => all.contains(rule),
        None => false,
    };
    all.iter().copied().filter(|id| !has_general(id)).collect()
}

/// The fault of a locale that lacks one of the [`additions`], unless its parent lacks it too.
pub fn missing_addition(parsed: &ParsedLocales, locale: usize, id: &str) -> Option<Diagnostic> {
    let own = &parsed.locales[locale];
    if own.fallback_chain.len() > 1 || own.get(id).is_some() || parsed.may_be_broken(locale, id) {
        return None;
    }
    let model = parsed.locales.iter().find_map(|other| other.get(id))?;
    let place = Place::file(own.file_like(model.file).unwrap_or(&own.shown));
    let fault = Diagnostic::new(format!("`{}` has no message `{id}`", own.name)).at(place);
    Some(fault.help(format!("translate it from {}", model.site().place())))
}

/// The ids that some message or term of the folder refers to.
pub fn referenced_ids(parsed: &ParsedLocales) -> HashSet<&str> {
    let mut ids = HashSet::new();
    for (locale, definition) in definitions(parsed) {
        ids.extend(survey(parsed, locale, definition).flat_map(|compiled| compiled.reached));
    }
    ids
}

/// Every message and term, with the index of its locale.
pub fn definitions(parsed: &ParsedLocales) -> impl Iterator<Item = (usize, Definition<'_>)> {
    let locales = parsed.locales.iter().enumerate();
    locales.flat_map(|(index, locale)| locale.definitions().map(move |each| (index, each)))
}

/// Compiles an entry's patterns only to learn what they use.
fn survey<'a>(
    parsed: &'a ParsedLocales,
    locale: usize,
    definition: Definition<'a>,
) -> impl Iterator<Item = Compiled<'a>> {
    let context = CompileContext { parsed, locale, variables: &[], functions: None };
    definition.members().map(move |member| compile(context, member))
}

fn near_misses(parsed: &ParsedLocales) -> Vec<(String, Diagnostic)> {
    let mut found = Vec::new();
    for (_, definition) in definitions(parsed) {
        let id = definition.id();
        if !is_builtin(id)
            && let Some(name) = id.strip_prefix(PREFIX)
            && let Some(meant) = closest(name, ERROR_NAMES)
        {
            let diagnostic = Diagnostic::new(format!("`{id}` is not the key of any error"))
                .at(definition.site().place())
                .help(format!("did you mean `{PREFIX}{meant}`?"));
            found.push((id.to_owned(), diagnostic));
        }
    }
    if !found.is_empty() {
        let referenced = referenced_ids(parsed);
        found.retain(|(id, _)| !referenced.contains(id.as_str()));
    }
    found
}
