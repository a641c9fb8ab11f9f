//! Text that is laid over the compiled text at run time.
//!
//! It compiles to the same form, in a copy of each table that it touches, so there is one evaluator.

mod layer;
mod merge;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use arc_swap::{ArcSwap, Guard};
use error_locale::discover::LocaleFiles;
use error_locale::packed::Messages;

pub(crate) use self::layer::rule_id;
use crate::error::{Row, SetupError, Table};
use crate::value::ParamType;

/// An application's own text for common errors and validation rules. [`wording!`](crate::wording) makes one.
#[derive(Clone, Copy, Debug)]
pub struct Wording {
    files: &'static [(&'static str, &'static str, &'static str)],
}

/// The wording in these files, each a locale, a path and a text.
pub const fn wording(files: &'static [(&'static str, &'static str, &'static str)]) -> Wording {
    Wording { files }
}

#[derive(Default)]
pub(crate) struct Sources {
    pub(crate) wordings: Vec<Wording>,
    pub(crate) folders: Vec<PathBuf>,
    /// The errors that the application named, with their fields' types where those are known.
    pub(crate) errors: Vec<(Row, Vec<ParamType>)>,
    pub(crate) functions: Vec<String>,
}

#[derive(Default)]
pub(crate) struct Overlay {
    /// Sorted by the table's id.
    tables: Vec<(usize, Messages)>,
    /// The application's own rules, which are further rows of the built-in rules' table.
    pub(crate) rules: HashMap<String, OwnRule>,
}

pub(crate) struct OwnRule {
    pub(crate) row: usize,
    pub(crate) variables: Vec<String>,
}

impl Overlay {
    #[inline]
    pub(crate) fn messages(&self, table: &'static Table) -> Option<&Messages> {
        let index = self.tables.binary_search_by_key(&table.id(), |(id, _)| *id).ok()?;
        self.tables.get(index).map(|(_, messages)| messages)
    }

    fn set(&mut self, table: &'static Table, messages: Messages) {
        match self.tables.binary_search_by_key(&table.id(), |(id, _)| *id) {
            Ok(index) => self.tables[index].1 = messages,
            Err(index) => self.tables.insert(index, (table.id(), messages)),
        }
    }

    fn load(sources: &Sources) -> Result<Self, SetupError> {
        let embedded = sources.wordings.iter().map(|wording| {
            let mut locale_files = LocaleFiles::default();
            wording
                .files
                .iter()
                .for_each(|(locale, path, text)| locale_files.add(locale, path, *text));
            locale_files
        });
        let folders = sources
            .folders
            .iter()
            .map(|folder| LocaleFiles::read(folder, &folder.display().to_string()));
        let (mut overlay, mut diagnostics) = (Self::default(), Vec::new());
        for locale_files in embedded.chain(folders) {
            diagnostics.extend(layer::apply(&mut overlay, &locale_files, sources));
        }
        SetupError::unless_empty(diagnostics).map(|()| overlay)
    }
}

/// Holds the overlay that is in service.
pub(crate) struct Loader {
    /// The lock keeps a slow reload from replacing a later one. Rendering never takes it.
    sources: Mutex<Sources>,
    current: ArcSwap<Overlay>,
}

impl Loader {
    /// Nothing, where there is nothing to load.
    pub(crate) fn new(sources: Sources) -> Result<Option<Self>, SetupError> {
        if sources.wordings.is_empty() && sources.folders.is_empty() {
            return Ok(None);
        }
        Ok(Some(Self {
            current: ArcSwap::from_pointee(Overlay::load(&sources)?),
            sources: Mutex::new(sources),
        }))
    }

    pub(crate) fn current(&self) -> Guard<Arc<Overlay>> {
        self.current.load()
    }

    pub(crate) fn reload(&self) -> Result<(), SetupError> {
        let sources = self.sources.lock().unwrap_or_else(PoisonError::into_inner);
        self.current.store(Arc::new(Overlay::load(&sources)?));
        Ok(())
    }
}
