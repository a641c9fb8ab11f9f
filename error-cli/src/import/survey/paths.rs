//! Finds the words of a set's paths that may be languages: in the names, and in the folders.

use std::collections::{HashMap, HashSet};

use error_locale::language::Tag;

use super::tags::{self, Named};

/// A language for each path, where one part of the paths has it.
pub(super) type Column = Vec<Option<Named>>;

/// What is before and after a word, and must be around a language in the other paths too.
type Frame<'p> = (&'p str, &'p str);

#[derive(Clone, Copy)]
struct Slot<'p> {
    word: &'p str,
    frame: Frame<'p>,
    /// Whether it may be a word like any other, as `in` is in `sign_in.json`.
    needs_proof: bool,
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

/// The first part of a file's name that is a language, with or without proof.
pub(super) fn possible_language(path: &str) -> Option<&str> {
    name_slots(path).iter().map(|slot| slot.word).find(|word| tags::certain(word).is_some())
}

/// The languages in the names. One that is `expected` needs no other proof.
pub(super) fn by_name(paths: &[&str], expected: &[Option<Tag>]) -> Column {
    let mut slots: Vec<_> = paths.iter().map(|path| name_slots(path)).collect();
    let mut languages: HashMap<Frame<'_>, HashSet<Tag>> = HashMap::new();
    for slot in slots.iter().flatten() {
        languages.entry(slot.frame).or_default().extend(tags::certain(slot.word).map(|own| own.1));
    }
    let all: HashSet<&str> = paths.iter().copied().collect();
    for slot in slots.iter_mut().flatten() {
        let (before, after) = slot.frame;
        let has_base = before
            .strip_suffix(['_', '-'])
            .is_some_and(|base| all.contains(format!("{base}{after}").as_str()));
        let is_expected = tags::certain(slot.word).is_some_and(|(_, tag)| {
            expected.iter().flatten().any(|own| own.language() == tag.language())
        });
        slot.needs_proof &= !has_base && !is_expected && languages[&slot.frame].len() < 2;
    }
    found(&slots)
}

/// The languages in the folders: the nearest to each file, and the farthest.
pub(super) fn by_folder(paths: &[&str]) -> [Column; 2] {
    let common = paths.iter().fold(paths.first().copied().unwrap_or_default(), |common, path| {
        let same = common.bytes().zip(path.bytes()).take_while(|(a, b)| a == b).count();
        let end = common.as_bytes()[..same].iter().rposition(|byte| b"/\\".contains(byte));
        &common[..end.map_or(0, |end| end + 1)]
    });
    let mut slots: Vec<_> = paths.iter().map(|path| folder_slots(path, common.len())).collect();
    let nearest = found(&slots);
    slots.iter_mut().for_each(|own| own.reverse());
    [nearest, found(&slots)]
}

/// The last word of `errors.de.yml`, each ending of it, as in `messages_de_CH.properties`, and then
/// the first word of `de.errors.json`.
fn name_slots(path: &str) -> Vec<Slot<'_>> {
    let name = file_name(path);
    let Some((stem, extension)) = name.rsplit_once('.') else { return Vec::new() };
    let start = path.len() - name.len();
    let slot = |from: usize, to: usize, needs_proof: bool| Slot {
        word: &stem[from..to],
        frame: (&path[..start + from], &path[start + to..]),
        needs_proof,
    };
    let last = stem.rfind('.').map_or(0, |dot| dot + 1);
    let mut slots = vec![slot(last, stem.len(), false)];
    for (at, mark) in stem.match_indices(['_', '-']).filter(|(at, _)| *at >= last) {
        // Java and Flutter find a language by this ending.
        let is_usual = ["properties", "arb"].contains(&extension)
            && mark == "_"
            && stem[at + 1..].starts_with(char::is_lowercase);
        slots.push(slot(at + 1, stem.len(), !is_usual));
    }
    slots.extend(stem.find('.').map(|dot| slot(0, dot, true)));
    slots
}

/// The file's own folder, and then those above it that not all paths share. In `en/hr/errors.json`
/// the one above counts in any case.
fn folder_slots(path: &str, shared: usize) -> Vec<Slot<'_>> {
    let mut slots: Vec<Slot<'_>> = Vec::new();
    for (end, _) in path.rmatch_indices(['/', '\\']) {
        let start = path[..end].rfind(['/', '\\']).map_or(0, |slash| slash + 1);
        let is_rival = matches!(slots[..], [own] if tags::certain(own.word).is_some());
        if slots.is_empty() || start >= shared || is_rival {
            let (word, frame) = (&path[start..end], (&path[..start], ""));
            slots.push(Slot { word, frame, needs_proof: false });
        }
    }
    slots
}

/// Any tag is a language where another path has one that is known: `tok.json` beside `en.json`.
fn found(paths: &[Vec<Slot<'_>>]) -> Column {
    let certain = |slot: &Slot<'_>| tags::certain(slot.word).filter(|_| !slot.needs_proof);
    let first_certain =
        paths.iter().filter_map(|own| own.iter().find(|slot| certain(slot).is_some()));
    let frames: HashSet<Frame<'_>> = first_certain.map(|slot| slot.frame).collect();
    let framed = |slot: &Slot<'_>| tags::rare(slot.word).filter(|_| frames.contains(&slot.frame));
    let language = |slot: &Slot<'_>| certain(slot).or_else(|| framed(slot));
    paths.iter().map(|slots| slots.iter().find_map(language)).collect()
}
