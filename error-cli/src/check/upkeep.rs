//! What is left to review and to translate again, as the texts and the lock file tell.

use error_locale::diagnostic::Diagnostic;
use error_locale::parsed::Definition;
use error_locale::wording::{LABEL_PREFIX, additions, missing_addition};

use super::Project;
use super::keys::Keys;
use crate::finding::{Finding, Severity};
use crate::ledger::{Ledger, Standing, is_marked_for_review};

/// `unfinished` is the severity of a stand-in and of a draft.
pub(super) fn check(
    project: &Project,
    keys: &Keys<'_>,
    ledger: &Ledger<'_>,
    locale: usize,
    unfinished: Severity,
) -> Vec<Finding> {
    let own = &project.parsed.locales[locale];
    let mut findings = Vec::new();
    for definition in own.definitions() {
        let (name, key) = (&own.name, definition.id());
        let mut add = |severity, kind, message: String, help: String| {
            let diagnostic = Diagnostic::new(message).at(definition.site().place()).help(help);
            findings.push(Finding::new(severity, kind, diagnostic).about(name, key));
        };
        if keys.is_unused(key) {
            if locale == project.source && project.catalog.is_none() {
                let help = "`cargo api-error sync --prune` removes it, and `rename` gives it to another error";
                add(
                    Severity::Note,
                    "unused_key",
                    format!("no error uses `{key}` any more"),
                    help.to_owned(),
                );
            }
            continue;
        }
        let standings = ledger.standings(locale, definition);
        let accept = format!("run `cargo api-error sync --accept {key} --locale {name}`");
        if standings.contains(&Standing::Draft)
            || locale != project.source && is_marked_for_review(definition)
        {
            let help = format!("reword it for a client, or if it suits one, {accept}");
            add(
                unfinished,
                "unreviewed_message",
                format!("`{name}` has a draft for `{key}`"),
                help,
            );
        }
        if is_untranslated(ledger, locale, definition) {
            let help = format!("translate it, or if it is right as it is, {accept}");
            add(
                unfinished,
                "untranslated_message",
                format!("`{name}` has the source's text for `{key}`"),
                help,
            );
        }
        if standings.contains(&Standing::Stale) {
            let message = format!("the source of `{key}` has changed since `{name}` translated it");
            add(
                Severity::Warning,
                "stale_translation",
                message,
                format!("translate it again, or if it is still right, {accept}"),
            );
        }
    }
    findings.extend(missing_additions(project, locale));
    findings
}

/// Whether some of an entry is a stand-in, or is marked as one where no lock file says more.
pub(super) fn is_untranslated(
    ledger: &Ledger<'_>,
    locale: usize,
    definition: Definition<'_>,
) -> bool {
    ledger
        .standings(locale, definition)
        .iter()
        .any(|standing| matches!(standing, Standing::StandIn | Standing::Doubtful))
}

/// The build refuses a label that a locale lacks. For a rule, that language gets "Is not valid".
fn missing_additions(project: &Project, locale: usize) -> Vec<Finding> {
    let mut findings = Vec::new();
    for id in additions(&project.parsed) {
        let Some(fault) = missing_addition(&project.parsed, locale, id) else { continue };
        let severity =
            if id.starts_with(LABEL_PREFIX) { Severity::Error } else { Severity::Warning };
        let finding =
            Finding::new(project.unless_incomplete(locale, severity), "missing_message", fault);
        findings.push(finding.about(project.name(locale), id));
    }
    findings
}
