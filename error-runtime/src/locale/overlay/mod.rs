//! Text that is laid over the compiled text at run time.
//!
//! It compiles to the same form, as a layer over each table that it touches, so there is one evaluator.

mod folders;
mod merge;
mod wording;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use error_locale::diagnostic::Diagnostic;
use error_locale::language::Tag;
use error_locale::packed::variants::KEYED;
use error_locale::packed::{LocaleSet, Messages};
use error_locale::sorted::sorted_by_key;
use error_locale::wording::{LABEL_PREFIX, RULE_PREFIX, plain_name};
use http::StatusCode;

pub(crate) use self::folders::{lay_over, read_at_rest};
pub use self::wording::{Wording, WordingTable};
pub(crate) use self::wording::{conflicts, registered_wordings};
use crate::error::{
    Builtin, CommonError, ParamType, Row, SetupError, Table, fallback_rule, phrase_row,
    registrations, row_of, unit_table,
};

/// What the renderer's builder was told to load, and what to check it against.
#[derive(Default)]
pub(crate) struct Sources {
    pub(crate) wordings: Vec<Wording>,
    folders: Vec<PathBuf>,
    /// Only [`Self::add_folder`] names it, so a program without folders links no Fluent parser.
    load_folders: Option<fn(&Self, &mut Overlay) -> Vec<Diagnostic>>,
    /// The errors of the catalog, with their fields' types where those are known.
    pub(crate) errors: Vec<(Row, Vec<ParamType>)>,
    pub(crate) functions: Vec<String>,
    /// The languages of the application's bundles.
    pub(crate) languages: Vec<(String, Tag)>,
}

impl Sources {
    pub(crate) fn add_folder(&mut self, folder: PathBuf) {
        self.folders.push(folder);
        self.load_folders = Some(folders::load);
    }

    pub(crate) fn has_folders(&self) -> bool {
        !self.folders.is_empty()
    }
}

/// One version of the loaded text. A clone shares the text.
#[derive(Clone)]
pub(crate) struct Overlay {
    /// Sorted by the table's id.
    tables: Vec<(usize, Arc<Messages>)>,
    /// The application's own rules, which are further rows of the built-in rules' table. The last
    /// one of each name is the strongest. A label is among them, as a rule with an empty name.
    pub(crate) rules: Arc<HashMap<String, Vec<OwnRule>>>,
    /// The languages that the application has text in. The first is its source language.
    pub(crate) languages: LocaleSet,
}

/// No text, and English alone.
impl Default for Overlay {
    fn default() -> Self {
        let languages = LocaleSet::new(&[("en", Tag::ENGLISH)]);
        Self { tables: Vec::new(), rules: Arc::default(), languages }
    }
}

impl Overlay {
    /// The program's own text, and over it the builder's wordings.
    pub(crate) fn compiled(sources: &Sources) -> Self {
        let mut overlay = Self::default();
        overlay.set_own_languages();
        for wording in registered_wordings() {
            wording.apply(&mut overlay, conflicts());
        }
        for wording in &sources.wordings {
            wording.apply(&mut overlay, &[]);
        }
        overlay.add_languages(sources.languages.iter().map(|(name, tag)| (name.as_str(), *tag)));
        overlay
    }

    /// As [`Self::compiled`], with the folders' text over that.
    pub(crate) fn load(sources: &Sources) -> Result<Self, SetupError> {
        let mut overlay = Self::compiled(sources);
        if let Some(load_folders) = sources.load_folders {
            SetupError::unless_empty(load_folders(sources, &mut overlay))?;
        }
        Ok(overlay)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.tables.is_empty()
    }

    /// A table's messages, with the loaded text in place.
    pub(crate) fn messages(&self, table: &'static Table) -> &Messages {
        match self.tables.binary_search_by_key(&table.id(), |(id, _)| *id) {
            Ok(index) => &self.tables[index].1,
            Err(_) => &table.messages,
        }
    }

    /// The same, for a layer to keep.
    fn shared(&self, table: &'static Table) -> Arc<Messages> {
        match self.tables.binary_search_by_key(&table.id(), |(id, _)| *id) {
            Ok(index) => Arc::clone(&self.tables[index].1),
            Err(_) => Arc::new(table.messages.clone()),
        }
    }

    fn set(&mut self, table: &'static Table, messages: Messages) {
        let messages = Arc::new(messages);
        match self.tables.binary_search_by_key(&table.id(), |(id, _)| *id) {
            Ok(index) => self.tables[index].1 = messages,
            Err(index) => self.tables.insert(index, (table.id(), messages)),
        }
    }

    /// The linker decides the order of registrations, so the languages are sorted.
    fn set_own_languages(&mut self) {
        let mut languages = Vec::new();
        for registration in registrations().filter(|registration| registration.is_own) {
            let table = (registration.table)();
            if table.rows().any(|row| row.variant().has(KEYED)) {
                let source = table.messages.source().tag;
                let own = named(table.messages.locales());
                for language in own.map(|(name, tag)| (tag != source, name, tag)) {
                    if !languages.contains(&language) {
                        languages.push(language);
                    }
                }
            }
        }
        let languages = sorted_by_key(languages, |(is_translation, name, tag)| {
            (*is_translation, *tag != Tag::ENGLISH, *name)
        });
        self.languages = LocaleSet::new(&[]);
        let languages = languages.into_iter().map(|(_, name, tag)| (name, tag));
        self.add_languages(languages.chain([("en", Tag::ENGLISH)]));
    }

    fn add_languages<'a>(&mut self, more: impl Iterator<Item = (&'a str, Tag)>) {
        let mut languages: Vec<(&str, Tag)> = named(&self.languages).collect();
        for (name, tag) in more {
            if languages.iter().all(|(_, known)| *known != tag) {
                languages.push((name, tag));
            }
        }
        self.languages = LocaleSet::new(&languages);
    }
}

/// Each locale's name and tag.
fn named(locales: &LocaleSet) -> impl Iterator<Item = (&str, Tag)> {
    locales.iter().map(|locale| (locales.name(locale), locale.tag))
}

fn builtin_tables() -> [&'static Table; 5] {
    [
        row_of(&CommonError::NotFound).table,
        row_of(&Builtin::Handwritten).table,
        fallback_rule().table,
        phrase_row(StatusCode::NOT_FOUND).table,
        unit_table(),
    ]
}

/// A rule's message that is not built in.
#[derive(Clone)]
pub(crate) struct OwnRule {
    /// Its row, which comes after those of the built-in rules.
    pub(crate) row: usize,
    pub(crate) variables: Vec<String>,
}

/// The name of a rule, of a rule for a field, or of a rule for a resource's field, if each part is
/// given. Case and punctuation do not count, so `unit-price` serves `unitPrice` and `unit_price`.
pub(crate) fn rule_id(parts: &[Option<&str>]) -> Option<String> {
    let mut names = Vec::new();
    for part in parts {
        names.push(plain_name((*part)?));
    }
    Some(names.join("/"))
}

impl Overlay {
    /// The key of each row of a table, for one layer of text that has `keys`.
    ///
    /// In the rules' table, each of the layer's own rules gets a new row. Rows are not shared with
    /// other layers, since each numbers a rule's variables in its own way.
    pub(super) fn row_keys<'k>(
        &mut self,
        table: &'static Table,
        keys: &[(&'k str, &[&str])],
    ) -> Vec<&'k str> {
        let mut rows: Vec<&str> = table.rows().map(|row| row.variant().key()).collect();
        if table.id() != fallback_rule().table.id() {
            return rows;
        }
        let builtin_count = rows.len();
        rows.resize(builtin_count + self.rules.values().map(Vec::len).sum::<usize>(), "");
        for (key, variables) in keys {
            let label = key.strip_prefix(LABEL_PREFIX).map(|field| format!("--{field}"));
            let Some(name) = label.as_deref().or(key.strip_prefix(RULE_PREFIX)) else { continue };
            if rows[..builtin_count].contains(key) {
                continue;
            }
            let parts: Vec<String> = name.split("--").map(plain_name).collect();
            let variables = variables.iter().copied().map(String::from).collect();
            Arc::make_mut(&mut self.rules)
                .entry(parts.join("/"))
                .or_default()
                .push(OwnRule { row: rows.len(), variables });
            rows.push(key);
        }
        rows
    }
}

#[cfg(test)]
mod tests {
    use error_locale::wording::{builtin_variables, is_builtin, is_common_code};

    use super::*;

    /// The derive compiles wording without a sight of these tables.
    #[test]
    fn the_derive_knows_each_built_in_message_and_its_slots() {
        let [common, ..] = builtin_tables();
        let rows = builtin_tables().into_iter().flat_map(Table::rows);
        for row in rows.filter(|row| row.variant().has(KEYED)) {
            let key = row.variant().key();
            assert!(is_builtin(key), "{key}");
            assert_eq!(builtin_variables(key), Some(&row.variables()[..]), "{key}");
        }
        assert!(common.rows().all(|row| is_common_code(row.variant().code())));
        let languages: Vec<&str> = named(common.messages.locales()).map(|(name, _)| name).collect();
        assert_eq!(languages, error_locale::wording::LANGUAGES);
    }
}
