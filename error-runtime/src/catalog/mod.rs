//! Every error that a set of types can render.

mod code_rule;
mod code_tree;
mod collect;
mod entries;
mod example;
pub mod openapi;
#[cfg(feature = "reference")]
mod page;
#[cfg(feature = "testing")]
mod round_trip;
mod snapshot;

use std::fmt;

pub use self::code_tree::CodeTree;
use self::collect::Item;
pub use self::collect::{Collector, Describe, Notes, Undescribed, field_types};
use crate::error::{Report, SetupError, repeated_keys};
use crate::renderer::{Renderer, RendererBuilder};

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
    items: Vec<Item>,
    is_open: bool,
    renderer: Option<Renderer>,
    #[cfg(feature = "reference")]
    endpoints: Option<std::sync::Arc<error_catalog::page::Endpoints>>,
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
        self.extend(Collector::add::<T>)
    }

    /// Adds one error, such as one of the common errors, a validation report or a batch. It is also
    /// that error's example, which OpenAPI and the reference page publish.
    ///
    /// # Errors
    ///
    /// As [`with`](Self::with).
    pub fn with_error(self, error: impl Into<Report>) -> Result<Self, SetupError> {
        self.extend(|collector| collector.add_example(error.into()))
    }

    /// Adds what `add` collects, and checks the whole.
    fn extend(mut self, add: impl FnOnce(&mut Collector)) -> Result<Self, SetupError> {
        let mut collector = Collector::new(self.items, self.is_open);
        add(&mut collector);
        self.is_open = collector.is_open();
        self.items = collector.into_items();
        let mut diagnostics = code_rule::repeated_codes(&self.items);
        diagnostics.extend(repeated_keys(self.items.iter().map(|item| item.row)));
        SetupError::unless_empty(diagnostics)?;
        Ok(self)
    }

    /// The catalog as this renderer's clients see it: with its overrides, public codes, loaded text
    /// and languages.
    pub fn rendered_by(mut self, renderer: &Renderer) -> Self {
        self.renderer = Some(renderer.clone());
        self
    }

    /// The codes, sorted, each once.
    pub fn codes(&self) -> Vec<String> {
        let entries = self.to_document().errors;
        let mut codes: Vec<String> = entries.into_iter().map(|entry| entry.code).collect();
        codes.dedup();
        codes
    }

    /// Whether it may lack errors: a `with`, `foreign` or `Report` variant has no `may_return`.
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    /// The catalog as JSON, stable and sorted by code. `cargo api-error` reads it.
    pub fn to_json(&self) -> String {
        self.to_document().to_json()
    }
}

impl RendererBuilder {
    /// Names the errors that the API sends, so that [`build`](Self::build) can be strict with them.
    ///
    /// It fails if one of their messages calls a function that is not registered, or if an
    /// [override](Self::override_code) misspells one of their codes. For any other error those are only
    /// logged. An [overlay folder](Self::overlay_dir) can reword them even if their crate was fetched.
    pub fn catalog(mut self, catalog: Catalog) -> Self {
        let codes = &mut self.listed_codes;
        for item in catalog.items {
            codes.push(item.row.variant().code().to_owned());
            if let Some(example) = &item.example {
                codes.push(example.code().to_string());
            }
            if let Some(wrapper) = &item.worded_by {
                self.sources.errors.push((wrapper.row, wrapper.types.clone()));
            }
            self.sources.errors.push((item.row, item.types));
        }
        self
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

/// What [`catalog!`](crate::catalog!) does with each result.
#[track_caller]
pub fn or_panic(catalog: Result<Catalog, SetupError>) -> Catalog {
    match catalog {
        Ok(catalog) => catalog,
        Err(error) => panic!("{error}"),
    }
}
