//! What a failure is before any renderer sees it: the trait, its static table, and `Report`.

mod api_error;
mod backtrace;
mod common;
mod deep_drop;
#[cfg(feature = "async-graphql-7")]
mod erased;
mod error_ref;
pub mod field_probes;
mod foreign;
pub mod foreign_field;
mod found;
mod like;
pub mod location;
mod nested;
mod overrides;
pub(crate) mod param;
mod redaction;
mod registry;
mod report;
mod setup_error;
mod table;
mod type_parts;
mod violation;

pub use self::api_error::ApiError;
pub(crate) use self::backtrace::BacktraceGuard;
pub use self::common::CommonError;
pub(crate) use self::common::{
    Builtin, code_of_status, fallback_rule, is_builtin_phrase, is_row_of, phrase_row, row_of,
    unit_table,
};
pub(crate) use self::error_ref::ErrorRef;
pub use self::error_ref::{Delegate, Transparent};
pub use self::foreign::OrInternal;
#[cfg(feature = "async-graphql-7")]
pub(crate) use self::foreign::downcast_any;
pub(crate) use self::foreign::{Cause, Foreign, Rules, chain, downcast, panic_text};
pub(crate) use self::foreign_field::{ForeignRef, address_of};
pub(crate) use self::found::{Found, Recognized};
pub use self::like::{Like, NoLikeTarget};
pub use self::nested::{Holds, NestedErrors};
pub use self::overrides::Override;
pub(crate) use self::overrides::{DocLink, Origin, Recorded};
pub use self::param::{Number, Param, ParamType, Probe};
pub use self::redaction::hides_display;
pub(crate) use self::redaction::{
    REDACTED, hides_its_field, hides_secret, is_field_secret, is_sensitive, leads_to_secret,
    links_with_hidden_secret, quotes_input,
};
pub use self::registry::{Finder, Registration, Unfound};
pub(crate) use self::registry::{has_registered, registrations};
pub use self::report::Report;
pub(crate) use self::report::Repr;
pub use self::setup_error::SetupError;
pub(crate) use self::setup_error::repeated_keys;
pub use self::table::{Extras, Row, Table, TermUse};
pub use self::type_parts::{DerivedType, Part, Role, TypeSearch};
pub(crate) use self::violation::Place;
pub use self::violation::Violation;
