//! Decides what each locale gets: drafts for the source, and the source's text for the others.

use std::collections::{HashMap, HashSet};

use error_locale::compile::{CompileContext, compile};
use error_locale::decompile::entry;
use error_locale::diagnostic::Diagnostic;
use error_locale::parsed::{Definition, Locale, TITLE};

use super::edit::Insertion;
use super::facts::{Type, Variant};
use super::folder::{Addition, Folder};
use crate::marks::{REVIEW_MARK, UNTRANSLATED_MARK};

const BLANKS: [char; 2] = [' ', '\n'];

/// What a locale is to get of one entry. Each text is what follows an `=`.
struct Text<'a> {
    id: &'a str,
    comment: String,
    value: Option<String>,
    attributes: Vec<(&'a str, &'a str)>,
}

/// `types` has those of every folder, since `like` can name any of them.
pub(super) fn fill(folder: &mut Folder<'_>, types: &[Type]) -> Result<(), Diagnostic> {
    let users = folder.users.clone();
    let mut by_key: HashMap<&str, Vec<&Variant>> = HashMap::new();
    for (settings, facts) in &users {
        folder.ensure_source(settings);
        for (key, variant) in keyed(facts) {
            by_key.entry(key).or_default().push(variant);
        }
    }
    let crates = || users.chunk_by(|(_, a), (_, b)| a.root == b.root);
    for of_crate in crates() {
        let source = of_crate[0].0.source(&folder.parsed)?;
        let mut seen = HashSet::new();
        let mut additions = Vec::new();
        for (_, facts) in of_crate {
            let sibling = keyed(facts).find_map(|(key, _)| folder.parsed.locales[source].get(key));
            let file = folder.file_for(source, sibling.map(|found| &found.file.source.path[..]));
            for (key, _) in keyed(facts) {
                let own = &folder.parsed.locales[source];
                // Beside an indented entry, a second would hide the mistake, which the build names.
                if matches!(folder.parsed.detail_and_title(source, key), [None, None])
                    && own.indented(key).is_none()
                    && seen.insert(key)
                {
                    additions.push(addition(own, file.clone(), draft(key, &by_key[key], types)));
                }
            }
        }
        folder.apply(source, additions);
    }
    for of_crate in crates() {
        let settings = &of_crate[0].0;
        let source = settings.source(&folder.parsed)?;
        let keys = of_crate.iter().flat_map(|(_, facts)| keyed(facts)).map(|(key, _)| key);
        let keys: Vec<&str> = keys.collect();
        // Parents come first, since what they get, their regional locales inherit.
        let mut locales: Vec<usize> = (0..folder.parsed.locales.len()).collect();
        locales.sort_by_key(|locale| folder.parsed.locales[*locale].fallback_chain.len());
        for locale in locales {
            if locale != source && !settings.is_incomplete(folder.parsed.locales[locale].tag) {
                let additions = stand_ins(folder, source, locale, &keys);
                folder.apply(locale, additions);
            }
        }
    }
    Ok(())
}

fn keyed(facts: &Type) -> impl Iterator<Item = (&str, &Variant)> {
    facts.variants.iter().filter_map(|variant| Some((variant.key.as_deref()?, variant)))
}

/// Variants that share a key get a copy only if it is the same, and allowed, for each of them.
fn draft<'a>(key: &'a str, variants: &[&Variant], types: &[Type]) -> Text<'a> {
    let Variant { path, words, .. } = variants[0];
    let copy = variants[0].public_copy(types);
    let (pattern, comment) = match copy {
        Some(text) if variants.iter().all(|other| other.public_copy(types) == copy) => {
            (text, format!("{REVIEW_MARK}: this is the log's text for `{path}`."))
        }
        _ => (words.as_str(), format!("{REVIEW_MARK}: this is only the name of `{path}`.")),
    };
    let value = after_equals(&entry(key, pattern)).to_owned();
    Text { id: key, comment, value: Some(value), attributes: Vec::new() }
}

/// The source's text for what a locale lacks, and for all that this text refers to.
fn stand_ins(folder: &Folder<'_>, source: usize, locale: usize, keys: &[&str]) -> Vec<Addition> {
    let parsed = &folder.parsed;
    let own = &parsed.locales[locale];
    let mut seen = HashSet::new();
    let mut additions = Vec::new();
    let mut pending: Vec<(&str, bool)> = keys.iter().rev().map(|key| (*key, false)).collect();
    while let Some((id, is_referred_to)) = pending.pop() {
        let Some(original) = parsed.definition(source, id) else { continue };
        if own.indented(id).is_some() {
            continue;
        }
        let is_absent = parsed.definition(locale, id).is_none();
        // A translation's own term need not have the attributes of the source's.
        let takes_all = is_absent || is_referred_to && !id.starts_with('-');
        let comment = UNTRANSLATED_MARK.to_owned();
        let mut text = Text { id, comment, value: None, attributes: Vec::new() };
        for (name, written) in members(folder, source, id) {
            let is_needed = takes_all || matches!(name, None | Some(TITLE));
            if !is_needed || parsed.member(locale, id, name).is_some() {
                continue;
            }
            match name {
                Some(name) => text.attributes.push((name, written)),
                None => text.value = Some(written.to_owned()),
            }
        }
        if text.value.is_none() && text.attributes.is_empty() || !seen.insert(id) {
            continue;
        }
        let names = text.attributes.iter().map(|(name, _)| Some(*name));
        for name in names.chain(text.value.as_ref().map(|_| None)) {
            let Some(member) = parsed.member(source, id, name) else { continue };
            let context =
                CompileContext { parsed, locale: source, variables: &[], functions: None };
            let mut reached: Vec<&str> = compile(context, member).reached.into_iter().collect();
            reached.sort_unstable();
            pending.extend(reached.into_iter().map(|id| (id, true)));
        }
        let file = folder.file_for(locale, Some(&original.file.source.path));
        additions.push(addition(own, file, text));
    }
    additions
}

/// An entry's value and attributes as they are written, with those that the locale inherits.
fn members<'a>(folder: &'a Folder<'_>, locale: usize, id: &str) -> Vec<(Option<&'a str>, &'a str)> {
    let locales = &folder.parsed.locales;
    let mut members = Vec::new();
    for index in &locales[locale].fallback_chain {
        let Some(Definition { file, entry }) = locales[*index].get(id) else { continue };
        let mut starts = vec![(None, entry.id.start)];
        for (name, _) in &entry.attributes {
            starts.push((Some(file.text(*name)), name.start - ".".len()));
        }
        for (position, (name, start)) in starts.iter().enumerate() {
            let end = starts.get(position + 1).map_or(entry.span.end, |(_, next)| *next);
            let is_written = name.is_some() || entry.value.is_some();
            if is_written && members.iter().all(|(earlier, _)| earlier != name) {
                members.push((*name, after_equals(&file.source.text[*start..end])));
            }
        }
    }
    members
}

fn after_equals(member: &str) -> &str {
    member.split_once('=').unwrap_or_default().1.trim_end_matches(BLANKS)
}

/// A new entry for `file`, or the missing parts of the one that the locale has.
fn addition(locale: &Locale, file: String, text: Text<'_>) -> Addition {
    let Text { id, comment, value, attributes } = text;
    let value = value.unwrap_or_default();
    let attributes: String =
        attributes.iter().map(|(name, written)| format!("\n    .{name} ={written}")).collect();
    let Some(Definition { file: own_file, entry }) = locale.get(id) else {
        let entry = format!("{comment}\n{id} ={value}{attributes}\n");
        return Addition { file, entry: Some(entry), parts: Vec::new() };
    };
    let all = &own_file.source.text;
    let start = entry.id.start;
    let written = all[start..entry.span.end].trim_end_matches(BLANKS);
    let mut parts = Vec::new();
    if all[..start].lines().next_back() != Some(&comment) {
        parts.push(Insertion { offset: start, text: comment + "\n" });
    }
    let equals = written.find('=').unwrap_or_default();
    parts.push(Insertion { offset: start + equals + 1, text: value });
    parts.push(Insertion { offset: start + written.len(), text: attributes });
    Addition { file: own_file.source.path.clone(), entry: None, parts }
}
