//! Decides what each locale gets: drafts for the source, and the source's text for the others.

use std::collections::{HashMap, HashSet};

use error_locale::compile::{CompileContext, compile};
use error_locale::decompile::entry;
use error_locale::diagnostic::Diagnostic;
use error_locale::language::Tag;
use error_locale::parsed::{Definition, Locale, TITLE};
use error_locale::stand_ins::UNTRANSLATED_MARK;
use error_locale::wording::{LANGUAGES, UNIT_PREFIX, additions};

use super::facts::{Type, Variant};
use super::site::Site;
use crate::edit::Edit;
use crate::folder::{Addition, Folder};
use crate::ledger::{Ledger, REVIEW_MARK};
use crate::{builtin, entries};

/// What a locale is to get of one entry. Each text is what follows an `=`.
struct Text<'a> {
    id: &'a str,
    comment: String,
    members: Vec<(Option<&'a str>, String)>,
}

/// Drafts what the source lacks. `types` has those of every folder, since `like` can name any of them.
pub(super) fn draft_all(site: &mut Site<'_>, types: &[Type]) -> Result<(), Diagnostic> {
    let folder = &mut site.folder;
    let mut by_key: HashMap<&str, Vec<&Variant>> = HashMap::new();
    for (key, variant) in site.users.iter().flat_map(|(_, facts)| facts.keyed()) {
        by_key.entry(key).or_default().push(variant);
    }
    for of_crate in site.users.chunk_by(|(_, a), (_, b)| a.root == b.root) {
        let source = of_crate[0].0.source(&folder.parsed)?;
        let own = &folder.parsed.locales[source];
        let mut seen = HashSet::new();
        let mut additions = Vec::new();
        for (_, facts) in of_crate {
            let sibling = facts.keyed().find_map(|(key, _)| own.get(key));
            let file = folder.file_for(source, sibling.map(|found| &found.file.source.path[..]));
            for (key, _) in facts.keyed() {
                // Beside an indented entry, a second would hide the mistake, which the build names.
                if matches!(folder.parsed.detail_and_title(source, key), [None, None])
                    && own.indented(key).is_none()
                    && seen.insert(key)
                {
                    additions.push(addition(own, file.clone(), draft(key, &by_key[key], types)));
                }
            }
        }
        folder.add(source, additions);
    }
    Ok(())
}

/// Gives each locale that may not lack messages the text of those that it lacks. A dependency has
/// the built-in ones of the `inherited` languages, and two translations of them would clash.
pub(super) fn fill(site: &mut Site<'_>, inherited: &[Tag]) -> Result<(), Diagnostic> {
    let folder = &mut site.folder;
    for of_crate in site.users.chunk_by(|(_, a), (_, b)| a.root == b.root) {
        let settings = &of_crate[0].0;
        let source = settings.source(&folder.parsed)?;
        let keys = of_crate.iter().flat_map(|(_, facts)| facts.keyed()).map(|(key, _)| key);
        let keys: Vec<String> = keys.chain(additions(&folder.parsed)).map(String::from).collect();
        // Parents come first, since what they get, their regional locales inherit.
        let mut locales: Vec<usize> = (0..folder.parsed.locales.len()).collect();
        locales.sort_by_key(|locale| folder.parsed.locales[*locale].fallback_chain.len());
        for locale in locales {
            if locale != source && settings.is_incomplete(folder.parsed.locales[locale].tag) {
                continue;
            }
            let ledger = Ledger::new(&folder.parsed, source);
            let mut additions = if locale == source {
                Vec::new()
            } else {
                stand_ins(folder, &ledger, locale, &keys)
            };
            let is_inherited = inherited.contains(&folder.parsed.locales[locale].tag);
            additions.extend(builtin_stand_ins(folder, &ledger, locale, is_inherited));
            folder.add(locale, additions);
        }
    }
    Ok(())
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
    let value = entry(key, pattern)[key.len() + " =".len()..].trim_end_matches('\n').to_owned();
    Text { id: key, comment, members: vec![(None, value)] }
}

/// The source's text for what a locale lacks, and for all that its stand-ins refer to.
fn stand_ins(
    folder: &Folder,
    ledger: &Ledger<'_>,
    locale: usize,
    keys: &[String],
) -> Vec<Addition> {
    let (parsed, source) = (ledger.parsed, ledger.source);
    let own = &parsed.locales[locale];
    let mut visited = HashSet::new();
    let mut added = HashSet::new();
    let mut additions = Vec::new();
    let mut pending: Vec<(&str, bool)> =
        keys.iter().rev().map(|key| (key.as_str(), false)).collect();
    while let Some((id, is_referred_to)) = pending.pop() {
        let Some(nearest) = parsed.definition(source, id) else { continue };
        if own.indented(id).is_some() || !visited.insert((id, is_referred_to)) {
            continue;
        }
        // A translation's own term need not have the attributes of the source's.
        let takes_all =
            parsed.definition(locale, id).is_none() || is_referred_to && !id.starts_with('-');
        let mut text = Text { id, comment: UNTRANSLATED_MARK.to_owned(), members: Vec::new() };
        let mut reached = Vec::new();
        for original in parsed.locales[source]
            .fallback_chain
            .iter()
            .filter_map(|index| parsed.locales[*index].get(id))
        {
            for (name, member) in original.named_members() {
                let is_needed = takes_all || matches!(name, None | Some(TITLE));
                match parsed.member(locale, id, name) {
                    Some(own) if own.is_stand_in() => {}
                    None if is_needed
                        && text.members.iter().all(|(earlier, _)| *earlier != name) =>
                    {
                        text.members.push((name, entries::written(original, name).to_owned()));
                    }
                    _ => continue,
                }
                let context =
                    CompileContext { parsed, locale: source, variables: &[], functions: None };
                reached.extend(compile(context, member).reached);
            }
        }
        reached.sort_unstable();
        pending.extend(reached.into_iter().map(|id| (id, true)));
        if !text.members.is_empty() && added.insert(id) {
            additions.push(addition(
                own,
                folder.file_for(locale, Some(&nearest.file.source.path)),
                text,
            ));
        }
    }
    additions
}

/// The library's own messages, for a language that they are not translated into.
fn builtin_stand_ins(
    folder: &Folder,
    ledger: &Ledger<'_>,
    locale: usize,
    is_inherited: bool,
) -> Vec<Addition> {
    let (parsed, own) = (ledger.parsed, &ledger.parsed.locales[locale]);
    if LANGUAGES.contains(&own.tag.to_icu().language.as_str()) {
        return Vec::new();
    }
    let mut files = parsed.locales.iter().flat_map(|locale| &locale.files);
    let has_sizes = files.any(|file| file.source.text.contains("BYTES("));
    let mut additions = Vec::new();
    for definition in builtin::english().definitions() {
        let id = definition.id();
        let is_needed = if id.starts_with(UNIT_PREFIX) { has_sizes } else { !is_inherited };
        if parsed.definition(locale, id).is_some() || !is_needed {
            continue;
        }
        let members = definition.named_members().filter_map(|(name, _)| {
            Some((name, entries::written(ledger.original(locale, id, name)?, name).to_owned()))
        });
        let text = Text { id, comment: UNTRANSLATED_MARK.to_owned(), members: members.collect() };
        additions.push(addition(own, folder.builtin_file(locale), text));
    }
    additions
}

/// A new entry for `file`, or the missing parts of the one that the locale has.
fn addition(locale: &Locale, file: String, Text { id, comment, members }: Text<'_>) -> Addition {
    let mut value = String::new();
    let mut attributes = String::new();
    for (name, written) in members {
        match name {
            Some(name) => attributes += &format!("\n    .{name} ={written}"),
            None => value = written,
        }
    }
    let Some(own @ Definition { file: own_file, entry }) = locale.get(id) else {
        let entry = format!("{comment}\n{id} ={value}{attributes}\n");
        return Addition { file, entry: Some(entry), parts: Vec::new() };
    };
    let mut parts = Vec::new();
    if own.comment().lines().all(|line| line != comment) {
        parts.push(Edit::insert(entry.id.start, comment + "\n"));
    }
    parts.push(Edit::insert(entries::range(own, None).start, value));
    parts.push(Edit::insert(entries::end(own), attributes));
    Addition { file: own_file.source.path.clone(), entry: None, parts }
}
