//! Settles which part of a set's paths holds the language, where more than one could.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

use error_locale::diagnostic::{Diagnostic, Place};
use error_locale::language::Tag;
use error_locale::source::floor_char_boundary;

use super::paths::{self, Column};
use super::tags::{self, Named};
use crate::import::entries::MAX_PATH_BYTES;
use crate::import::ledger::each_text;
use crate::import::{Document, Options};

/// The language of each document's path. It is an error where the set allows two readings.
pub(super) fn languages(
    documents: &[Document<'_>],
    options: &Options,
) -> Vec<Result<Option<Named>, Diagnostic>> {
    let all: Vec<&str> = documents.iter().map(|own| own.tree.site.source.path.as_str()).collect();
    let names = paths::by_name(&all, &[Some(Tag::ENGLISH), options.locale, options.source()]);
    let [nearest, farthest] = paths::by_folder(&all);
    let [folders, other_folders] = settle(&nearest, &farthest, documents, options);
    let [chosen, others] = settle(&names, &folders, documents, options);
    let language = |(index, path): (usize, &&str)| {
        let Some(own) = &chosen[index] else { return without_proof(path) };
        let is_by_folder = chosen[index] != names[index];
        let other_folder = other_folders[index].as_ref().filter(|_| is_by_folder);
        match others[index]
            .iter()
            .chain(other_folder)
            .find(|other| other.1.language() != own.1.language())
        {
            Some(other) => Err(two_languages(path, &own.0, &other.0)),
            None => Ok(Some(own.clone())),
        }
    };
    all.iter().enumerate().map(language).collect()
}

fn without_proof(path: &str) -> Result<Option<Named>, Diagnostic> {
    let known = tags::parse(paths::last_word(path)).filter(|(_, tag)| tags::is_known(*tag));
    let Some(word) = paths::possible_language(path).filter(|_| known.is_none()) else {
        return Ok(known);
    };
    let diagnostic =
        Diagnostic::new(format!("`{word}` in the file's name may be a language, or not"));
    Err(diagnostic.at(Place::file(path)).help("pass its language as `--locale`"))
}

fn two_languages(path: &str, one: &str, other: &str) -> Diagnostic {
    Diagnostic::new(format!("the file's path says both `{one}` and `{other}`"))
        .at(Place::file(path))
        .help(
            "pass `--source-locale` with a language of these files, or `--locale` if they have one",
        )
}

/// The two readings of two columns. They are the same one if something decides between them.
fn settle(a: &Column, b: &Column, documents: &[Document<'_>], options: &Options) -> [Column; 2] {
    let readings = [filled(a, b), filled(b, a)];
    if readings[0] == readings[1] {
        return readings;
    }
    match is_first([a, b], &readings, documents, options) {
        Some(is_first) => [0, 1].map(|_| readings[usize::from(!is_first)].clone()),
        None => readings,
    }
}

/// `rest` fills the gaps. Of `zh` and `zh-TW`, the one that says more holds.
fn filled(own: &Column, rest: &Column) -> Column {
    let each = own.iter().zip(rest).map(|pair| match pair {
        (Some(own), Some(other))
            if own.1.language() == other.1.language() && other.0.len() > own.0.len() =>
        {
            Some(other.clone())
        }
        (own, other) => own.clone().or(other.clone()),
    });
    each.collect()
}

/// It is `None` if nothing tells, or if two signs disagree.
fn is_first(
    columns: [&Column; 2],
    readings: &[Column; 2],
    documents: &[Document<'_>],
    options: &Options,
) -> Option<bool> {
    let vote = |[a, b]: [bool; 2]| (a != b).then_some(a);
    let has = |wanted: Tag| {
        let is_wanted = |(_, tag): &Named| tag.language() == wanted.language();
        vote(readings.each_ref().map(|reading| reading.iter().flatten().any(is_wanted)))
    };
    if let Some(given) = options.locale.and_then(has).or(options.source().and_then(has)) {
        return Some(given);
    }
    let is_sound = vote(readings.each_ref().map(|reading| !has_clash(reading, documents)));
    let [a, b]: [Vec<Tag>; 2] = columns.map(|all| all.iter().flatten().map(|own| own.1).collect());
    if is_sound.is_none() && a.len() != b.len() {
        return Some(a.len() > b.len());
    }
    let varies = vote([a, b].map(|tags| tags.iter().any(|tag| *tag != tags[0])));
    match (is_sound.or(varies), has(Tag::ENGLISH)) {
        (Some(one), Some(other)) if one != other => None,
        (one, other) => one.or(other),
    }
}

/// Whether a reading gives a key two texts in one language.
fn has_clash(reading: &Column, documents: &[Document<'_>]) -> bool {
    let hasher = RandomState::new();
    let mut texts: HashMap<u64, (usize, u64)> = HashMap::new();
    let mut has_clash = false;
    for (index, (language, document)) in reading.iter().zip(documents).enumerate() {
        each_text(&document.tree, &mut Vec::new(), &mut |text, keys| {
            let path: Vec<&str> = keys
                .iter()
                .map(|(key, _)| &key[..floor_char_boundary(key, MAX_PATH_BYTES)])
                .collect();
            let key = hasher.hash_one((language.as_ref().map(|own| own.1), path));
            let text = hasher.hash_one(text.text());
            let (first_index, first) = *texts.entry(key).or_insert((index, text));
            has_clash |= first_index != index && first != text;
        });
    }
    has_clash
}
