//! Guesses which new keys are old ones under another name. It only tells, since a wrong guess would
//! give an error another's text.

use std::collections::BTreeSet;

use error_locale::diagnostic::Diagnostic;
use error_locale::lock::Line;
use error_locale::wording::{definitions, is_builtin};

use super::site::Site;
use crate::finding::{Finding, Severity};
use crate::ledger::{listed_keys, with_references};

/// The share of their words that two keys must have in common.
const ALIKE: f64 = 0.3;

/// It reads the lock file as it was before this run. Other folders may have the key too, so a hint names this one.
pub(super) fn guess(site: &Site<'_>, has_others: bool) -> Vec<Finding> {
    let (parsed, keys) = (&site.folder.parsed, site.keys());
    let (mut old, new): (BTreeSet<&str>, BTreeSet<&str>);
    if site.folder.has_lock() {
        (old, new) = (site.unused(), &keys - &listed_keys(parsed));
    } else {
        let ids: BTreeSet<&str> =
            definitions(parsed).map(|(_, definition)| definition.id()).collect();
        (old, new) = (&ids - &with_references(parsed, keys.iter().copied()), &keys - &ids);
        old.retain(|id| !id.starts_with('-') && !is_builtin(id));
    }
    // One key that went just as one came is a rename, however unlike they are.
    let known_unused: BTreeSet<&str> =
        parsed.lock.0.iter().filter(|line| line.is_unused).map(Line::id).collect();
    let just_gone = &old - &known_unused;
    let only = just_gone.first().filter(|_| just_gone.len() == 1 && new.len() == 1);

    let dir = match &parsed.shown {
        _ if !has_others => String::new(),
        shown if shown.contains(' ') => format!(" \"{shown}\""),
        shown => format!(" {shown}"),
    };
    let mut findings = Vec::new();
    for key in &new {
        let nearest = old.iter().max_by(|a, b| likeness(key, a).total_cmp(&likeness(key, b)));
        let Some(&likely) = only.or(nearest.filter(|id| likeness(key, id) >= ALIKE)) else {
            continue;
        };
        let Some(definition) = parsed.locales.iter().find_map(|locale| locale.get(likely)) else {
            continue;
        };
        let message = format!("`{key}` is new, and no error uses `{likely}` any more");
        let help = format!(
            "if it was renamed, `cargo api-error rename {likely} {key}{dir}` keeps its translations"
        );
        let diagnostic = Diagnostic::new(message).at(definition.site().place()).help(help);
        findings.push(Finding::new(Severity::Note, "likely_rename", diagnostic));
    }
    findings
}

fn likeness(a: &str, b: &str) -> f64 {
    let [a, b] = [a, b].map(|key| key.split(['-', '_']).collect::<BTreeSet<&str>>());
    a.intersection(&b).count() as f64 / a.union(&b).count() as f64
}
