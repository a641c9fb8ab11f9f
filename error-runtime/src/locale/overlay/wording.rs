//! An application's own text for the built-in messages, which the derive has compiled.

use std::sync::LazyLock;

use error_locale::decompile::decompile;
use error_locale::diagnostic::Diagnostic;
use error_locale::language::Tag;
use error_locale::packed::Messages;
use error_locale::packed::program::Program;
use error_locale::sorted::sorted_by_key;

use super::merge::merge;
use super::{Overlay, builtin_tables, named};

/// The `api-error-` messages of one folder.
#[derive(Debug)]
pub struct WordingTable {
    /// The folder and its package, in words.
    pub origin: &'static str,
    /// Each row's key, with its variables by slot. They are sorted.
    pub keys: &'static [(&'static str, &'static [&'static str])],
    /// A column for each locale of the folder.
    pub messages: Messages,
    /// The application's functions that the messages call.
    pub functions: &'static [&'static str],
    /// Each key that looks like a misspelt built-in one, with the fault to report if no error has it.
    pub near_misses: &'static [(&'static str, &'static str)],
}

impl WordingTable {
    /// What stands in for a folder that has a fault.
    pub const EMPTY: Self = Self {
        origin: "",
        keys: &[],
        messages: Messages::from_parts(0, 0, [&[]; 4]),
        functions: &[],
        near_misses: &[],
    };

    fn program(&self, row: usize, column: usize, is_title: bool) -> Option<Program<'_>> {
        let cell = self.messages.cell(row, column);
        self.messages.program(if is_title { cell.title } else { cell.detail })
    }
}

/// An application's own text for common errors and validation rules. [`wording!`](crate::wording) makes one.
#[derive(Clone, Copy, Debug)]
pub struct Wording(pub(crate) &'static WordingTable);

inventory::collect!(Wording);

impl Wording {
    #[doc(hidden)]
    pub const fn of(table: &'static WordingTable) -> Self {
        Self(table)
    }

    pub(crate) fn row_of(self, key: &str) -> Option<usize> {
        self.0.keys.binary_search_by_key(&key, |(own, _)| own).ok()
    }

    /// A message's detail or title in one of its locales, as a Fluent pattern.
    fn pattern(self, key: &str, locale: Tag, is_title: bool) -> Option<String> {
        let row = self.row_of(key)?;
        let column = self.0.messages.locales().exact(locale)?.index;
        Some(decompile(self.0.program(row, column, is_title)?, self.0.keys[row].1))
    }

    /// Whether both have a text for the key in a locale, and not the same one.
    fn differs_from(self, other: Self, key: &str, locale: Tag) -> bool {
        [false, true].into_iter().any(|is_title| {
            let both =
                self.pattern(key, locale, is_title).zip(other.pattern(key, locale, is_title));
            both.is_some_and(|(own, other)| own != other)
        })
    }

    /// Lays its messages over the overlay, but for those in dispute.
    pub(super) fn apply(self, overlay: &mut Overlay, disputed: &[Conflict]) {
        let keys = self.0.keys;
        if keys.is_empty() {
            return;
        }
        let locales: Vec<_> = named(self.0.messages.locales()).collect();
        overlay.add_languages(locales.iter().copied());
        for table in builtin_tables() {
            let row_keys = overlay.row_keys(table, keys).into_iter();
            let rows: Vec<_> = row_keys.map(|key| self.row_of(key)).collect();
            let worded: Vec<usize> = (0..rows.len()).filter(|row| rows[*row].is_some()).collect();
            if !worded.is_empty() {
                let merged = merge(&overlay.shared(table), &locales, &worded, &mut |wanted| {
                    let row = rows[wanted.row]?;
                    let text = (keys[row].0, locales[wanted.locale].1);
                    let is_agreed = disputed.iter().all(|own| (own.key, own.locale) != text);
                    let program = self.0.program(row, wanted.locale, wanted.is_title);
                    Some(program.filter(|_| is_agreed)?.0.to_vec())
                });
                overlay.set(table, merged);
            }
        }
    }
}

/// The wording in the locales of the application's crates.
pub(crate) fn registered_wordings() -> Vec<Wording> {
    sorted_by_key(inventory::iter::<Wording>().copied(), |wording| wording.0.origin)
}

/// A key that two of the registered wordings give different texts in one locale.
pub(crate) struct Conflict {
    pub(crate) key: &'static str,
    locale: Tag,
    pub(crate) fault: Diagnostic,
}

pub(crate) fn conflicts() -> &'static [Conflict] {
    static CONFLICTS: LazyLock<Vec<Conflict>> = LazyLock::new(|| {
        let wordings = registered_wordings();
        let mut conflicts = Vec::new();
        for (index, second) in wordings.iter().enumerate() {
            for first in &wordings[..index] {
                for (name, locale) in named(second.0.messages.locales()) {
                    for (key, _) in second.0.keys {
                        if first.differs_from(*second, key, locale) {
                            let fault = conflict(key, name, [first.0.origin, second.0.origin]);
                            conflicts.push(Conflict { key, locale, fault });
                        }
                    }
                }
            }
        }
        conflicts
    });
    &CONFLICTS
}

fn conflict(key: &str, locale: &str, [first, second]: [&str; 2]) -> Diagnostic {
    Diagnostic::new(format!("{first} and {second} word `{key}` differently in `{locale}`")).help(
        "remove one, or choose with `.wording(wording!(\"folder\"))` on the renderer's builder",
    )
}
