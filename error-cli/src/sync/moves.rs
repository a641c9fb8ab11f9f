//! Copies the texts of the errors that have moved from one folder's crates to another's.

use std::collections::BTreeSet;

use error_locale::diagnostic::{Diagnostic, listed};
use error_locale::lock::Line;
use error_locale::parsed::Definition;

use super::site::Site;
use super::upkeep::Step;
use crate::entries;
use crate::folder::Addition;
use crate::ledger::{Ledger, Text, with_references};

pub(super) fn follow_all(sites: &mut [Site<'_>]) -> Result<Vec<Step>, Diagnostic> {
    let mut steps = Vec::new();
    for from in 0..sites.len() {
        for to in 0..sites.len() {
            if let Ok([from, to]) = sites.get_disjoint_mut([from, to]) {
                steps.extend(follow(from, to)?);
            }
        }
    }
    Ok(steps)
}

fn follow(from: &Site<'_>, to: &mut Site<'_>) -> Result<Vec<Step>, Diagnostic> {
    let (origin, target) = (from.ledger()?, to.ledger()?);
    let parsed = origin.parsed;
    let mut moved = &from.unused() & &to.keys();
    moved.retain(|key| is_same_error(key, &origin, &target));
    if moved.is_empty()
        || parsed.locales[origin.source].tag != target.parsed.locales[target.source].tag
    {
        return Ok(Vec::new());
    }
    if target.parsed.locales.iter().all(|own| own.files.is_empty()) {
        for own in &parsed.locales {
            if to.folder.parsed.position(own.tag).is_none() {
                to.folder.add_locale(&own.name, own.tag);
            }
        }
    }
    let ids = with_references(parsed, moved.iter().copied());
    let mut copied = BTreeSet::new();
    for locale in 0..parsed.locales.len() {
        copied.extend(copy(&ids, &origin, locale, to)?);
    }
    let target = to.ledger()?;
    let step = |key| Step { verb: ("Copied", "copy"), object: report(key, &origin, &target) };
    Ok(moved.intersection(&copied).copied().map(step).collect())
}

/// The key's text may have been moved by hand, or drafted by an earlier `sync`. Any other is another error's.
fn is_same_error(key: &str, origin: &Ledger<'_>, target: &Ledger<'_>) -> bool {
    let Some(own) = target.parsed.definition(target.source, key) else { return true };
    let mut originals =
        origin.parsed.lock.0.iter().filter(|line| line.key == key && line.is_of_error());
    let text = own.member(None).map(|member| member.fingerprint());
    target.is_unwritten(target.source, own) || originals.any(|line| Some(line.text) == text)
}

/// Copies what one locale has of these ids, in place of drafts and stand-ins, and returns what it has copied.
fn copy<'a>(
    ids: &BTreeSet<&str>,
    origin: &Ledger<'a>,
    locale: usize,
    to: &mut Site<'_>,
) -> Result<Vec<&'a str>, Diagnostic> {
    let own = &origin.parsed.locales[locale];
    let Some(index) = to.folder.parsed.position(own.tag) else { return Ok(Vec::new()) };
    let target = to.ledger()?;
    let there = &target.parsed.locales[index];
    let mut lock = target.parsed.lock.clone();
    let (mut copied, mut removals, mut additions) = (Vec::new(), Vec::new(), Vec::new());
    for definition in own.definitions().filter(|definition| ids.contains(definition.id())) {
        let id = definition.id();
        if let Some(present) = there.get(id) {
            if !target.is_unwritten(index, present) || origin.is_unwritten(locale, definition) {
                continue;
            }
            removals.push(entries::remove(present));
            lock.0.retain(|line| line.id() != id || line.locale != there.name);
        }
        for line in Text::all_of(locale, definition).flat_map(|text| origin.lines(text)) {
            lock.0.push(Line { locale: there.name.clone(), ..(*line).clone() });
        }
        let (file, entry) = (to.folder.file_for(index, None), Some(entries::whole(definition)));
        additions.push(Addition { file, entry, parts: Vec::new() });
        copied.push(id);
    }
    // Setting the lock file parses the whole folder again.
    if copied.is_empty() {
        return Ok(copied);
    }
    to.folder.edit(index, removals);
    to.folder.add(index, additions);
    to.folder.set_lock(&lock);
    Ok(copied)
}

/// What was copied, and what will read otherwise than before.
fn report(key: &str, origin: &Ledger<'_>, target: &Ledger<'_>) -> String {
    let (from, to) = (origin.parsed, target.parsed);
    let mut report = format!("`{key}` and its translations from {} to {}", from.shown, to.shown);
    let lacking =
        from.locales.iter().filter(|own| own.get(key).is_some() && to.position(own.tag).is_none());
    let lacking: Vec<&String> = lacking.map(|own| &own.name).collect();
    if !lacking.is_empty() {
        report +=
            &format!("; that folder lacks {}, so add each and run `sync` again", listed(lacking));
    }
    let differs = |id: &&str| {
        let texts = |entry: Definition<'_>| {
            entry.members().map(|own| own.fingerprint()).collect::<Vec<_>>()
        };
        from.locales.iter().any(|own| {
            let there = to.position(own.tag).and_then(|index| to.locales[index].get(id));
            *id != key && own.get(id).zip(there).is_some_and(|(old, new)| texts(old) != texts(new))
        })
    };
    let changed: Vec<&str> = with_references(from, [key]).into_iter().filter(differs).collect();
    if !changed.is_empty() {
        report +=
            &format!("; that folder has its own {}, which the text now prints", listed(changed));
    }
    report
}
