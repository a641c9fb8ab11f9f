//! What `sync` does to the messages that are there: it refreshes, accepts and prunes them.
//!
//! Each step needs a lock file that is settled, and returns the lines of its report.

use error_locale::diagnostic::Diagnostic;
use error_locale::language::Tag;
use error_locale::lock::{Line, State};
use error_locale::stand_ins::UNTRANSLATED_MARK;

use super::site::Site;
use crate::entries;
use crate::ledger::{Standing, Text, is_review_mark};
use crate::terminal::counted;

/// One thing that was done, for the report.
pub(super) struct Step {
    /// As in "Removed", and as in "Would remove".
    pub(super) verb: (&'static str, &'static str),
    pub(super) object: String,
}

/// Gives each stand-in the text that the source has now.
pub(super) fn refresh(site: &mut Site<'_>) -> Result<Vec<Step>, Diagnostic> {
    let mut steps = Vec::new();
    for locale in 0..site.folder.parsed.locales.len() {
        let ledger = site.ledger()?;
        let own = &ledger.parsed.locales[locale];
        let mut lock = ledger.parsed.lock.clone();
        let mut edits = Vec::new();
        for text in own.definitions().flat_map(|definition| Text::all_of(locale, definition)) {
            let Text { definition, attribute, .. } = text;
            if let Some((Standing::StandIn, line)) = ledger.entry(text)
                && let Some(original) = ledger.original(locale, definition.id(), attribute)
                && let current = text.fingerprint_in(original)
                && current != line.text
            {
                let range = entries::range(definition, attribute);
                edits.push(entries::replace(
                    definition,
                    range,
                    entries::written(original, attribute),
                ));
                lock.0.push(Line { source: current, text: current, ..line });
            }
        }
        if !edits.is_empty() {
            let object = format!("{} in {}", counted(edits.len(), "stand-in"), own.shown);
            steps.push(Step { verb: ("Refreshed", "refresh"), object });
            site.folder.edit(locale, edits);
            site.folder.set_lock(&lock);
        }
    }
    Ok(steps)
}

/// Records that a message is right as it is, in these locales.
///
/// With no locale, it takes the first kind that the message has: a draft, stale translations, or
/// stand-ins. So whoever accepts a draft does not pass its copies off as translations.
pub(super) fn accept(
    site: &mut Site<'_>,
    key: &str,
    tags: &[Tag],
) -> Result<Vec<Step>, Diagnostic> {
    const KINDS: [Standing; 3] = [Standing::Draft, Standing::Stale, Standing::StandIn];
    let ledger = site.ledger()?;
    let locales = &ledger.parsed.locales;
    let texts = Text::all(ledger.parsed).filter(|text| text.definition.id() == key);
    let texts = texts.filter(|text| tags.is_empty() || tags.contains(&locales[text.locale].tag));
    let mut open: Vec<_> = texts.filter_map(|text| Some((text, ledger.entry(text)?))).collect();
    let first =
        KINDS.into_iter().find(|kind| open.iter().any(|(_, (standing, _))| standing == kind));
    open.retain(
        |(_, (standing, _))| {
            if tags.is_empty() { Some(*standing) == first } else { KINDS.contains(standing) }
        },
    );

    let mut lock = ledger.parsed.lock.clone();
    let mut accepted = Vec::new();
    for (text, (standing, line)) in open {
        lock.0.retain(|own| (&own.key, &own.locale) != (&line.key, &line.locale));
        let original = ledger.original(text.locale, key, text.attribute);
        let source = original.map_or(line.source, |original| text.fingerprint_in(original));
        let state = if standing == Standing::Draft { State::Original } else { State::Translated };
        lock.0.push(Line { state, source, ..line });
        accepted.push(text.locale);
    }
    accepted.dedup();
    site.folder.set_lock(&lock);

    let mut steps = Vec::new();
    for locale in accepted {
        let own = &site.folder.parsed.locales[locale];
        steps.push(Step {
            verb: ("Accepted", "accept"),
            object: format!("`{key}` in {}", own.shown),
        });
        let is_mark = |line: &str| is_review_mark(line) || line.trim_end() == UNTRANSLATED_MARK;
        let is_done =
            own.get(key).filter(|entry| !entry.members().any(|member| member.is_stand_in()));
        let edits =
            is_done.and_then(|entry| entries::uncomment(entry, is_mark)).into_iter().collect();
        site.folder.edit(locale, edits);
    }
    Ok(steps)
}

/// Removes the messages of the errors that are gone. The report has every word of them.
pub(super) fn prune(site: &mut Site<'_>) -> Vec<Step> {
    let unused: Vec<String> = site.unused().into_iter().map(String::from).collect();
    let mut steps = Vec::new();
    for locale in 0..site.folder.parsed.locales.len() {
        let own = &site.folder.parsed.locales[locale];
        let mut edits = Vec::new();
        for definition in unused.iter().filter_map(|key| own.get(key)) {
            let lines: String =
                entries::whole(definition).lines().map(|line| format!("\n    {line}")).collect();
            let object =
                format!("`{}` from {}:{lines}", definition.id(), definition.file.source.path);
            steps.push(Step { verb: ("Removed", "remove"), object });
            edits.push(entries::remove(definition));
        }
        site.folder.edit(locale, edits);
    }
    steps
}
