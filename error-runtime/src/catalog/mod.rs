//! Every error that a set of types can render.

mod codes;
mod collect;
pub(crate) mod diff;
pub(crate) mod document;
mod entries;
#[cfg(feature = "reference")]
pub(crate) mod html;
pub mod openapi;
mod snapshot;

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use error_locale::diagnostic::Diagnostic;
use error_locale::packed::variants::{DEFAULT_KEY, SHARED_CODE};

pub use self::codes::CodeTree;
pub(crate) use self::collect::Item;
pub use self::collect::{Collector, Describe, Notes, Undescribed};
use crate::error::{Builtin, Report, Row, SetupError, is_row_of};
use crate::renderer::Renderer;
use crate::value::ParamType;

/// Every error that a set of types can render. [`catalog!`](crate::catalog!) makes one.
///
/// ```
/// use error_runtime::{ApiError, CommonError, catalog};
///
/// #[derive(Debug, ApiError)]
/// #[api_error(untranslated)]
/// enum SeatError {
///     /// Someone else booked it first.
///     #[api_error(status = 409)]
///     Taken,
///     #[api_error(internal)]
///     Disk(std::io::Error),
/// }
///
/// let catalog = catalog![SeatError].with_error(CommonError::Unauthorized)?;
/// assert_eq!(catalog.codes(), ["internal_server_error", "taken", "unauthorized"]);
/// assert!(catalog.to_json().contains("Someone else booked it first."));
/// # Ok::<(), error_runtime::SetupError>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Catalog {
    pub(crate) items: Vec<Item>,
    is_open: bool,
    renderer: Option<Renderer>,
}

impl Catalog {
    /// A catalog of no errors.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds every error that `T` can render.
    ///
    /// # Errors
    ///
    /// If two errors have one code without `shared_code`, or two types one key by default.
    pub fn with<T: Describe + ?Sized>(self) -> Result<Self, SetupError> {
        self.collecting(Collector::add::<T>)
    }

    /// Adds one error, such as one of the common errors, a validation report or a batch. It is also
    /// that error's example in OpenAPI.
    ///
    /// # Errors
    ///
    /// As [`with`](Self::with).
    pub fn with_error(self, error: impl Into<Report>) -> Result<Self, SetupError> {
        self.collecting(|collector| collector.example(Arc::new(error.into())))
    }

    fn collecting(self, add: impl FnOnce(&mut Collector)) -> Result<Self, SetupError> {
        let mut collector = Collector::new(self.items, self.is_open);
        add(&mut collector);
        let (items, is_open) = collector.finish();
        SetupError::unless_empty(
            [repeated_codes(&items), repeated_by_hand(&items), repeated_keys(&items)].concat(),
        )?;
        Ok(Self { items, is_open, ..self })
    }

    /// The catalog as this renderer's clients see it: with its overrides, public codes, loaded text
    /// and languages.
    pub fn rendered_by(mut self, renderer: &Renderer) -> Self {
        self.renderer = Some(renderer.clone());
        self
    }

    /// The codes, sorted, each once.
    pub fn codes(&self) -> Vec<String> {
        let mut codes: Vec<String> =
            self.to_document().errors.into_iter().map(|entry| entry.code).collect();
        codes.dedup();
        codes
    }

    /// Whether it may lack errors: a `with` or `Report` variant has no `may_return`.
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    /// The catalog as JSON, stable and sorted by code. `cargo api-error` reads it.
    pub fn to_json(&self) -> String {
        self.to_document().to_json()
    }

    pub(crate) fn into_types(self) -> impl Iterator<Item = (Row, Vec<ParamType>)> {
        self.items.into_iter().map(|item| (item.row, item.types))
    }
}

impl fmt::Debug for Catalog {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Catalog")
            .field("codes", &self.codes())
            .field("is_open", &self.is_open)
            .finish()
    }
}

fn full_name(row: Row) -> String {
    format!("{}::{}", row.table.module, row.name())
}

fn repeated_codes(items: &[Item]) -> Vec<Diagnostic> {
    let mut by_code: HashMap<&str, Vec<Row>> = HashMap::new();
    let mut diagnostics = Vec::new();
    for row in items.iter().filter(|item| !item.is_recoded).map(|item| item.row) {
        let earlier = by_code.entry(row.variant().code()).or_default();
        if let Some(first) = earlier.iter().find(|first| codes::clash(**first, row)) {
            let message = format!(
                "`{}` and `{}` both have the code `{}`",
                full_name(*first),
                full_name(row),
                row.variant().code()
            );
            diagnostics.push(Diagnostic::new(message).help(codes::help(*first, row)));
        }
        earlier.push(row);
    }
    diagnostics
}

/// An error that is implemented by hand has no row to tell its code.
fn repeated_by_hand(items: &[Item]) -> Vec<Diagnostic> {
    let is_by_hand = |item: &&Item| is_row_of(item.row, &Builtin::Handwritten);
    let diagnostics = items.iter().filter(is_by_hand).filter_map(|item| {
        let report = item.example.as_deref()?;
        let (code, status) = (report.code(), report.status());
        let may_repeat = |row: &Row| {
            row.variant().has(SHARED_CODE) || row.table.is_builtin && row.status() == status
        };
        let rows = items.iter().filter(|other| !other.is_recoded).map(|other| other.row);
        let other = rows.filter(|row| !may_repeat(row)).find(|row| code == row.variant().code())?;
        Some(Diagnostic::new(format!(
            "`{}` and `{report}` both have the code `{code}`",
            full_name(other)
        )))
    });
    diagnostics.collect()
}

/// Two types that read one folder, and whose variants are named alike, would share a message.
fn repeated_keys(items: &[Item]) -> Vec<Diagnostic> {
    let mut owners: HashMap<(&str, &str, &str), Row> = HashMap::new();
    let defaulted = items.iter().map(|item| item.row).filter(|row| row.variant().has(DEFAULT_KEY));
    let diagnostics = defaulted.filter_map(|row| {
        let (krate, key) = (row.table.module.split("::").next().unwrap_or_default(), row.variant().key());
        let first = owners.insert((krate, row.table.folder, key), row).filter(|first| first.table.id() != row.table.id())?;
        let message = format!("`{}` and `{}` both take the key `{key}` from their names", full_name(first), full_name(row));
        Some(Diagnostic::new(message).help("give one a `key` or its enum a `key_prefix`; to share the message, write that key out on one"))
    });
    diagnostics.collect()
}

/// What [`catalog!`](crate::catalog!) does with each result.
#[track_caller]
pub fn or_panic(catalog: Result<Catalog, SetupError>) -> Catalog {
    match catalog {
        Ok(catalog) => catalog,
        Err(error) => panic!("{error}"),
    }
}
