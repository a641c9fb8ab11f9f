//! Text in the caller's language: choosing a locale, running its messages, and loading more.

#[cfg(feature = "fluent-bundle-0_16")]
pub(crate) mod bundles;
mod choose;
pub(crate) mod evaluate;
mod overlay;
mod preferences;

pub(crate) use self::choose::{LanguagePolicy, LocaleSearch};
#[cfg(feature = "fluent-bundle-0_16")]
pub use self::evaluate::functions::FunctionContext;
pub(crate) use self::evaluate::{Evaluator, Params};
pub(crate) use self::overlay::{
    Overlay, Sources, conflicts, lay_over, read_at_rest, registered_wordings, rule_id,
};
pub use self::overlay::{Wording, WordingTable};
pub(crate) use self::preferences::LanguagePreferences;
#[cfg(feature = "__layer")]
pub(crate) use self::preferences::MAX_HEADER_BYTES;
