//! What changed between two catalogs, and whether a client could break on it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::document::{Document, Entry};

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
    let (old, new) = (old.by_code(), new.by_code());
    let mut changes = Vec::new();
    for code in old.keys().chain(new.keys()).collect::<BTreeSet<_>>() {
        let mut note = |kind: &'static str, breaking: bool, message: String| {
            changes.push(Change { code: (*code).to_owned(), kind, breaking, message })
        };
        match (old.get(code), new.get(code)) {
            (Some(old), Some(new)) => compare(old, new, &mut note),
            (Some(_), None) => note("removed", true, "was removed".to_owned()),
            _ => note("added", false, "is new".to_owned()),
        }
    }
    changes.sort_by_key(|change| !change.breaking);
    changes
}

fn set<'a, T: Ord>(entries: &[&'a Entry], member: impl Fn(&'a Entry) -> T) -> BTreeSet<T> {
    entries.iter().map(|entry| member(entry)).collect()
}

fn either(items: &BTreeSet<impl ToString>) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(" or ")
}

/// Each parameter's types, and whether every error of the code has it.
fn params<'a>(entries: &[&'a Entry]) -> BTreeMap<&'a str, (BTreeSet<String>, bool)> {
    let mut found: BTreeMap<&str, (BTreeSet<String>, usize)> = BTreeMap::new();
    for param in entries.iter().flat_map(|entry| &entry.params) {
        let (kinds, count) = found.entry(&param.name).or_default();
        kinds.insert(param.type_name());
        *count += 1;
    }
    found
        .into_iter()
        .map(|(name, (kinds, count))| (name, (kinds, count >= entries.len())))
        .collect()
}

fn compare(old: &[&Entry], new: &[&Entry], note: &mut impl FnMut(&'static str, bool, String)) {
    let (was, is) = (set(old, |entry| entry.status), set(new, |entry| entry.status));
    if was != is {
        note(
            "status_changed",
            true,
            format!("changed its status from {} to {}", either(&was), either(&is)),
        );
    }
    if set(old, |entry| entry.integer_code) != set(new, |entry| entry.integer_code) {
        note("code_retyped", true, "changed between a number and a string".to_owned());
    }
    let sets_header = |name: &&String| new.iter().any(|entry| entry.headers.contains(name));
    for name in old
        .iter()
        .flat_map(|entry| &entry.headers)
        .filter(|name| !sets_header(name))
        .collect::<BTreeSet<_>>()
    {
        note("header_dropped", false, format!("no longer sets the header `{name}`"));
    }
    let (had, has) = (params(old), params(new));
    for (name, (was, was_always)) in &had {
        match has.get(name) {
            None => note("param_dropped", true, format!("dropped the parameter `{name}`")),
            Some((is, _)) if is != was => note(
                "param_retyped",
                true,
                format!("changed the parameter `{name}` from {} to {}", either(was), either(is)),
            ),
            Some((_, false)) if *was_always => {
                note("param_dropped", true, format!("no longer always has the parameter `{name}`"))
            }
            Some(_) => {}
        }
    }
    for name in has.keys().filter(|name| !had.contains_key(*name)) {
        note("param_added", false, format!("has the new parameter `{name}`"));
    }
    let texts = |entries: &[&Entry]| -> BTreeSet<(String, bool, String)> {
        let members =
            entries.iter().flat_map(|entry| [(true, &entry.title), (false, &entry.detail)]);
        members
            .flat_map(|(is_title, texts)| {
                texts.iter().map(move |(language, text)| (language.clone(), is_title, text.clone()))
            })
            .collect()
    };
    let languages: BTreeSet<String> = texts(old)
        .symmetric_difference(&texts(new))
        .map(|(language, ..)| language.clone())
        .collect();
    if !languages.is_empty() {
        note(
            "reworded",
            false,
            format!("was reworded in {}", Vec::from_iter(languages).join(", ")),
        );
    }
    if old.iter().all(|entry| entry.deprecated.is_none())
        && new.iter().any(|entry| entry.deprecated.is_some())
    {
        note("deprecated", false, "is now deprecated".to_owned());
    }
}
