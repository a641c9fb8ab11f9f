//! Text that is laid over the compiled text at run time.
//!
//! It compiles to the same form, in a copy of each table that it touches, so there is one evaluator.

mod layer;
mod merge;
mod rules;
mod sources;
mod survey;

use std::collections::HashMap;

use error_locale::packed::Messages;

use self::rules::OwnRule;
pub(crate) use self::rules::rule_id;
pub(crate) use self::sources::Sources;
pub use self::sources::{Wording, wording};
use crate::error::{SetupError, Table};

/// One version of the loaded text.
#[derive(Default)]
pub(crate) struct Overlay {
    /// Sorted by the table's id.
    tables: Vec<(usize, Messages)>,
    /// The application's own rules, which are further rows of the built-in rules' table.
    pub(crate) rules: HashMap<String, OwnRule>,
}

impl Overlay {
    /// Reads the sources, and checks each against the errors that it may reword.
    pub(crate) fn load(sources: &Sources) -> Result<Self, SetupError> {
        let layers = sources.read().map_err(|diagnostic| SetupError(vec![diagnostic]))?;
        let mut overlay = Self::default();
        let mut diagnostics = Vec::new();
        for locale_files in layers {
            diagnostics.extend(layer::apply(&mut overlay, &locale_files, sources));
            // A language must not vanish because its folder has.
            diagnostics.extend(locale_files.broken_links);
        }
        SetupError::unless_empty(diagnostics)?;
        Ok(overlay)
    }

    #[inline]
    pub(crate) fn messages(&self, table: &'static Table) -> Option<&Messages> {
        let index = self.tables.binary_search_by_key(&table.id(), |(id, _)| *id).ok()?;
        let (_, messages) = self.tables.get(index)?;
        Some(messages)
    }

    fn set(&mut self, table: &'static Table, messages: Messages) {
        match self.tables.binary_search_by_key(&table.id(), |(id, _)| *id) {
            Ok(index) => self.tables[index].1 = messages,
            Err(index) => self.tables.insert(index, (table.id(), messages)),
        }
    }
}
