//! What changed between two catalogs, and whether a client could break on it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use crate::document::{Document, Entry};

/// One difference.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Change {
    /// The error's code.
    pub code: String,
    /// What kind of change it is, as a word for programs.
    pub kind: &'static str,
    /// Whether a client that relies on the old catalog could break.
    pub breaking: bool,
    /// What changed, for people.
    pub message: String,
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` {}", self.code, self.message)
    }
}

/// Every difference, the breaking ones first. Errors that share a code count as one.
pub fn diff(old: &Document, new: &Document) -> Vec<Change> {
    let old = old.by_code();
    let new = new.by_code();
    let codes: BTreeSet<&str> = old.keys().chain(new.keys()).copied().collect();
    let mut list = Vec::new();
    for code in codes {
        let mut changes = Changes { code, list: &mut list };
        match (old.get(code), new.get(code)) {
            (Some(old), Some(new)) => changes.compare(&Summary::of(old), &Summary::of(new)),
            (Some(_), None) => changes.breaking("removed", "was removed"),
            (None, _) => changes.compatible("added", "is new"),
        }
    }
    list.sort_by_key(|change| !change.breaking);
    list
}

/// What a client can see of all the errors that have one code.
#[derive(Default)]
struct Summary<'a> {
    error_count: usize,
    statuses: BTreeSet<u16>,
    integer_codes: BTreeSet<bool>,
    headers: BTreeSet<&'a str>,
    /// The parameters, and the fields in `meta` as `meta.<name>`.
    params: BTreeMap<String, ParamSummary>,
    /// Each is a language with a text.
    titles: BTreeSet<(&'a String, &'a String)>,
    details: BTreeSet<(&'a String, &'a String)>,
    is_deprecated: bool,
    /// The values of each member of `meta`, as JSON.
    meta: BTreeMap<&'a str, BTreeSet<String>>,
    /// Each is `true`, `false` or `unset`.
    retryable: BTreeSet<&'static str>,
}

#[derive(Default)]
struct ParamSummary {
    types: BTreeSet<String>,
    /// The names of an `ApiValue`.
    values: BTreeSet<String>,
    /// How many of the errors have it.
    error_count: usize,
}

impl<'a> Summary<'a> {
    fn of(entries: &[&'a Entry]) -> Self {
        let mut summary = Self { error_count: entries.len(), ..Self::default() };
        for entry in entries {
            summary.statuses.insert(entry.status);
            summary.integer_codes.insert(entry.integer_code);
            summary.headers.extend(entry.headers.iter().map(String::as_str));
            let params = entry.params.iter().map(|param| (param.name.clone(), param));
            let fields =
                entry.meta_fields.iter().map(|field| (format!("meta.{}", field.name), field));
            for (name, param) in params.chain(fields) {
                let known = summary.params.entry(name).or_default();
                known.types.insert(param.type_name());
                known.error_count += 1;
                for value in &param.values {
                    known.values.insert(value.name.clone());
                    summary.details.extend(&value.text);
                }
            }
            summary.titles.extend(&entry.title);
            summary.details.extend(&entry.detail);
            summary.is_deprecated |= entry.deprecated.is_some();
            for (name, value) in &entry.meta {
                summary.meta.entry(name).or_default().insert(value.0.to_string());
            }
            summary.retryable.insert(match entry.retryable {
                Some(true) => "true",
                Some(false) => "false",
                None => "unset",
            });
        }
        summary
    }

    fn always_has(&self, param: &ParamSummary) -> bool {
        param.error_count >= self.error_count
    }
}

/// Adds the changes of one code to a list.
struct Changes<'a> {
    code: &'a str,
    list: &'a mut Vec<Change>,
}

impl Changes<'_> {
    fn breaking(&mut self, kind: &'static str, message: &str) {
        self.push(kind, true, message);
    }

    fn compatible(&mut self, kind: &'static str, message: &str) {
        self.push(kind, false, message);
    }

    fn push(&mut self, kind: &'static str, breaking: bool, message: &str) {
        let code = self.code.to_owned();
        self.list.push(Change { code, kind, breaking, message: message.to_owned() });
    }

    fn compare(&mut self, old: &Summary<'_>, new: &Summary<'_>) {
        if old.statuses != new.statuses {
            let change = from_to(&old.statuses, &new.statuses);
            self.breaking("status_changed", &format!("changed its status {change}"));
        }
        if old.integer_codes != new.integer_codes {
            self.breaking("code_retyped", "changed between a number and a string");
        }
        for name in old.headers.difference(&new.headers) {
            self.compatible("header_dropped", &format!("no longer sets the header `{name}`"));
        }
        self.compare_params(old, new);
        self.compare_texts(old, new);
        if new.is_deprecated && !old.is_deprecated {
            self.compatible("deprecated", "is now deprecated");
        }
        self.compare_meta(old, new);
    }

    fn compare_params(&mut self, old: &Summary<'_>, new: &Summary<'_>) {
        for (name, old_param) in &old.params {
            let Some(new_param) = new.params.get(name) else {
                self.breaking("param_dropped", &format!("dropped the parameter `{name}`"));
                continue;
            };
            for value in old_param.values.difference(&new_param.values) {
                self.breaking(
                    "value_removed",
                    &format!("no longer has `{value}` among the values of `{name}`"),
                );
            }
            for value in new_param.values.difference(&old_param.values) {
                self.compatible(
                    "value_added",
                    &format!("has the new value `{value}` for `{name}`"),
                );
            }
            if old_param.types != new_param.types {
                let change = from_to(&old_param.types, &new_param.types);
                self.breaking("param_retyped", &format!("changed the parameter `{name}` {change}"));
            } else if old.always_has(old_param) && !new.always_has(new_param) {
                let message = format!("no longer always has the parameter `{name}`");
                self.breaking("param_dropped", &message);
            }
        }
        for name in new.params.keys() {
            if !old.params.contains_key(name) {
                self.compatible("param_added", &format!("has the new parameter `{name}`"));
            }
        }
    }

    fn compare_meta(&mut self, old: &Summary<'_>, new: &Summary<'_>) {
        let names: BTreeSet<&str> = old.meta.keys().chain(new.meta.keys()).copied().collect();
        for name in names {
            let message = match (old.meta.get(name), new.meta.get(name)) {
                (Some(old), Some(new)) if old == new => continue,
                (Some(old), Some(new)) => format!("changed `meta.{name}` {}", from_to(old, new)),
                (Some(_), None) => format!("no longer has `meta.{name}`"),
                (None, _) => format!("now has `meta.{name}`"),
            };
            self.compatible("meta_changed", &message);
        }
        if old.retryable != new.retryable {
            let change = from_to(&old.retryable, &new.retryable);
            self.compatible("retryable_changed", &format!("changed `retryable` {change}"));
        }
    }

    fn compare_texts(&mut self, old: &Summary<'_>, new: &Summary<'_>) {
        let titles = old.titles.symmetric_difference(&new.titles);
        let details = old.details.symmetric_difference(&new.details);
        let mut languages = BTreeSet::new();
        for (language, _) in titles.chain(details) {
            languages.insert(language);
        }
        if !languages.is_empty() {
            self.compatible("reworded", &format!("was reworded in {}", join(&languages, ", ")));
        }
    }
}

fn from_to<T: ToString>(old: &BTreeSet<T>, new: &BTreeSet<T>) -> String {
    format!("from {} to {}", join(old, " or "), join(new, " or "))
}

fn join<T: ToString>(items: &BTreeSet<T>, separator: &str) -> String {
    let texts: Vec<String> = items.iter().map(T::to_string).collect();
    texts.join(separator)
}
