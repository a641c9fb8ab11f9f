//! Text in the caller's language: choosing a locale, running its messages, and loading more.

#[cfg(feature = "fluent-bundle-0_16")]
pub(crate) mod bundles;
mod choose;
pub(crate) mod evaluate;
mod memo;
mod overlay;
mod preferences;

pub(crate) use self::choose::{Choice, Policy, Search};
pub(crate) use self::evaluate::{Evaluator, Params};
pub(crate) use self::overlay::{Loader, Overlay, Sources, rule_id};
pub use self::overlay::{Wording, wording};
pub(crate) use self::preferences::LanguagePreferences;
