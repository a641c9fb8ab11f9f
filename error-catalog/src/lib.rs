//! The catalog of an API's errors as data: its stored form, its diff and its reference page.
//!
//! None of it needs a renderer, so `cargo api-error` does without one. `error-runtime` and the tool
//! pin this crate, which promises nothing to anyone else.

mod diff;
mod document;
mod exact_json;
pub mod openapi;
#[cfg(feature = "page")]
pub mod page;

pub use self::diff::{Change, diff};
pub use self::document::{Document, Entry, MetaValue, NamedValue, Parameter};
pub use self::exact_json::ExactJson;

/// Every example's time, so that a document does not change from one run to the next.
pub const EXAMPLE_TIME: &str = "2000-01-01T00:00:00Z";
