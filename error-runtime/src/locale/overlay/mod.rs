//! Text that is laid over the compiled text at run time.
//!
//! It compiles to the same form, in a copy of each table that it touches, so there is one evaluator.

mod layer;
mod loader;
mod merge;
mod rules;
mod sources;
mod survey;

use std::collections::HashMap;

use error_locale::packed::Messages;

pub(crate) use self::loader::Loader;
use self::rules::OwnRule;
pub(crate) use self::rules::rule_id;
pub(crate) use self::sources::Sources;
pub use self::sources::{Wording, wording};
use crate::error::Table;

/// One version of the loaded text.
#[derive(Default)]
pub(crate) struct Overlay {
    /// Sorted by the table's id.
    tables: Vec<(usize, Messages)>,
    /// The application's own rules, which are further rows of the built-in rules' table.
    pub(crate) rules: HashMap<String, OwnRule>,
}

impl Overlay {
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
