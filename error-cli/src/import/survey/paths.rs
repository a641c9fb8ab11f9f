//! Finds which part of a set's paths holds the language: the name, or a folder.

use std::collections::HashSet;

use error_locale::diagnostic::{Diagnostic, Place};
use error_locale::language::Tag;

use super::tags::{self, Named};
use crate::import::Options;

/// A word of a path that may be a language, with what must be around it in the other paths.
struct Slot<'p> {
    word: &'p str,
    frame: (&'p str, &'p str),
}

/// The language of each path. It is an error where the set allows two readings.
pub(super) fn languages(
    paths: &[&str],
    options: &Options,
) -> Vec<Result<Option<Named>, Diagnostic>> {
    let common = paths.iter().fold(paths.first().copied().unwrap_or_default(), |common, path| {
        let same = common.bytes().zip(path.bytes()).take_while(|(a, b)| a == b).count();
        let end = common.as_bytes()[..same].iter().rposition(|byte| b"/\\".contains(byte));
        &common[..end.map_or(0, |end| end + 1)]
    });
    let names = found(paths.iter().map(|path| name_slots(path)).collect());
    let folders = found(paths.iter().map(|path| folder_slots(path, common.len())).collect());
    let is_by_name = is_by_name(&names, &folders, options);
    let each = paths.iter().zip(names).zip(folders).map(|((path, name), folder)| {
        match (name, folder, is_by_name) {
            (Some(name), Some(folder), None) if name.1 != folder.1 => {
                Err(two_languages(path, &name.0, &folder.0))
            }
            (name, folder, Some(false)) => Ok(folder.or(name)),
            (name, folder, _) => Ok(name
                .or(folder)
                .or_else(|| tags::parse(last_word(path)).filter(|(_, tag)| tags::is_known(*tag)))),
        }
    });
    each.collect()
}

fn two_languages(path: &str, name: &str, folder: &str) -> Diagnostic {
    Diagnostic::new(format!("the file's name says `{name}`, and its folder says `{folder}`"))
        .at(Place::file(path))
        .help(
            "pass `--source-locale` with a language of these files, or `--locale` if they have one",
        )
}

/// The word before a file's extension: `exceptions.en.yml` gives `en`.
pub(super) fn last_word(path: &str) -> &str {
    name_slots(path).first().map_or("", |slot| slot.word)
}

pub(super) fn folder(path: &str) -> &str {
    path.rsplit(['/', '\\']).nth(1).unwrap_or_default()
}

pub(super) fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or_default()
}

/// The last word of `errors.de.yml`, and then each ending of it, as in `messages_de_CH.properties`.
fn name_slots(path: &str) -> Vec<Slot<'_>> {
    let Some((stem, extension)) = file_name(path).rsplit_once('.') else { return Vec::new() };
    let word = stem.rsplit('.').next().unwrap_or_default();
    let end = path.len() - extension.len() - 1;
    let endings = word.match_indices(['_', '-']).map(|(start, _)| &word[start + 1..]);
    let slot = |word| Slot { word, frame: (&path[..end - str::len(word)], &path[end..]) };
    [word].into_iter().chain(endings).map(slot).collect()
}

/// The file's own folder, and then those above it that not all paths share.
fn folder_slots(path: &str, shared: usize) -> Vec<Slot<'_>> {
    let mut slots = Vec::new();
    for (end, _) in path.rmatch_indices(['/', '\\']) {
        let start = path[..end].rfind(['/', '\\']).map_or(0, |slash| slash + 1);
        if slots.is_empty() || start >= shared {
            slots.push(Slot { word: &path[start..end], frame: (&path[..start], "") });
        }
    }
    slots
}

/// Any tag is a language where another path has one that is known: `tok.json` beside `en.json`.
fn found(paths: Vec<Vec<Slot<'_>>>) -> Vec<Option<Named>> {
    fn certain<'p>(slots: &[Slot<'p>]) -> Option<(Named, (&'p str, &'p str))> {
        slots.iter().find_map(|slot| Some((tags::certain(slot.word)?, slot.frame)))
    }
    let frames: HashSet<_> = paths.iter().filter_map(|slots| Some(certain(slots)?.1)).collect();
    let each = paths.iter().map(|slots| {
        let mut framed = slots.iter().filter(|slot| frames.contains(&slot.frame));
        let is_short = |(name, _): &Named| name.split('-').next().is_some_and(|own| own.len() < 4);
        (certain(slots).map(|(named, _)| named))
            .or_else(|| framed.find_map(|slot| tags::parse(slot.word).filter(is_short)))
    });
    each.collect()
}

/// Whether names outrank folders. It is `None` if nothing tells, or if two signs disagree.
fn is_by_name(
    names: &[Option<Named>],
    folders: &[Option<Named>],
    options: &Options,
) -> Option<bool> {
    let [names, folders]: [Vec<Tag>; 2] =
        [names, folders].map(|all| all.iter().flatten().map(|(_, tag)| *tag).collect());
    let vote =
        |test: &dyn Fn(&[Tag]) -> bool| Some(test(&names)).filter(|own| *own != test(&folders));
    let has =
        |wanted: Tag| vote(&|tags| tags.iter().any(|tag| tag.language() == wanted.language()));
    if let Some(given) = options.locale.and_then(has).or(options.source().and_then(has)) {
        return Some(given);
    }
    if names.len() != folders.len() {
        return Some(names.len() > folders.len());
    }
    let varies = vote(&|tags| tags.iter().any(|tag| *tag != tags[0]));
    match (varies, has(Tag::ENGLISH)) {
        (Some(one), Some(other)) if one != other => None,
        (one, other) => one.or(other),
    }
}
