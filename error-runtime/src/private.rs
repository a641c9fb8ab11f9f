//! What generated code and `cargo api-error` reach for. Nothing here is promised to anyone else.

pub use std::any::type_name;
pub use std::error::Error;
pub use std::fmt::{Debug, Display};
pub use std::option::Option::{self, None, Some};
pub use std::sync::LazyLock;
pub use std::vec::Vec;

pub use error_locale::packed::Messages;
pub use error_locale::packed::variants::Variants;
pub use error_runtime_derive::wording_table;
pub use http::StatusCode;
pub use inventory::submit;

pub use crate::catalog::{
    CodeTree, Collector, Describe, Notes, Undescribed, field_types, or_panic,
};
pub use crate::error::param::instant::Instant;
pub use crate::error::param::{Numeric, ToParam, conversions};
pub use crate::error::{
    ApiError, Delegate, DerivedType, Extras, Finder, Holds, Like, NestedErrors, NoLikeTarget,
    Number, Param, ParamType, Part, Probe, Registration, Report, Role, Row, Table, TermUse,
    Transparent, TypeSearch, Unfound, field_probes, foreign_field, hides_display, location,
};
pub use crate::failure::{code_of, status_of};
pub use crate::locale::{Wording, WordingTable};
pub use crate::record::decode::{Decode, DecodeNested, Decoder, DefaultField, NoDefault};
pub use crate::record::decode_param::{ApiValue, FromParam, ParamJson, Reader, readers};
pub use crate::renderer::Recordable;
pub use crate::upstream::call::Claim;
pub use crate::upstream::{FromUpstream, Upstream};
pub use crate::value::Code;

/// The macros that write the impls of `response(...)`. Each integration's hides the one of its name
/// that only reports the missing feature.
#[allow(unused_imports, unreachable_pub, reason = "with every feature, all are hidden")]
pub mod responses {
    mod lacking {
        pub use crate::{
            __lacking as actix_web_4, __lacking as aide_0_15, __lacking as axum_0_8,
            __lacking as tonic_0_14, __lacking as utoipa_5, __lacking as utoipa_6,
        };
    }

    pub use self::lacking::*;
    #[cfg(feature = "actix-web-4")]
    pub use crate::__actix_web_4 as actix_web_4;
    #[cfg(feature = "aide-0_15")]
    pub use crate::__aide_0_15 as aide_0_15;
    #[cfg(feature = "axum-0_8")]
    pub use crate::__axum_0_8 as axum_0_8;
    #[cfg(feature = "tonic-0_14")]
    pub use crate::__tonic_0_14 as tonic_0_14;
    #[cfg(feature = "utoipa-5")]
    pub use crate::__utoipa_5 as utoipa_5;
    #[cfg(feature = "utoipa-6")]
    pub use crate::__utoipa_6 as utoipa_6;
}

#[doc(hidden)]
#[macro_export]
macro_rules! __lacking {
    ($message:literal $($signature:tt)*) => {
        ::core::compile_error!($message);
    };
}

/// The traits of [`Probe`]'s methods. They have no names here, which would hide the user's types.
pub mod probes {
    pub use super::conversions::{
        Counted as _, Known as _, Nested as _, Shown as _, ShownItems as _, Uncounted as _,
        Unusable as _,
    };
    pub use super::field_probes::{
        AnyApiError as _, DeepErasedErrors as _, DeepForeignErrors as _, ErasedError as _,
        ErasedErrors as _, ForeignError as _, ForeignErrors as _, Opaque as _, Unwalked as _,
        Walked as _,
    };
    pub use super::foreign_field::{PointerField as _, ValueField as _};
    pub use crate::error::param::instant::{
        Timed as _, TimedOption as _, TimedOptionOfPointer as _, TimedPointer as _,
        TimedPointerToOption as _, Untimed as _,
    };
}

/// The same, for an impl of [`Decode`].
pub mod decode_probes {
    pub use super::NoDefault as _;
    pub use super::readers::{
        Coded as _, Converted as _, Known as _, NoContainer as _, Parsed as _, ParsedNumber as _,
        Unreadable as _,
    };
}

impl<E: ApiError + Send + Sync + 'static> Probe<E> {
    /// It wins over [`Unowned`]'s where its bound holds.
    pub const INTO_REPORT: Option<fn(E) -> Report> = Some(Report::from);
}

/// The answer for a type that a report cannot own.
pub trait Unowned<E> {
    /// There is no way.
    const INTO_REPORT: Option<fn(E) -> Report> = None;
}

impl<E> Unowned<E> for Probe<E> {}

/// Demands the `Display` of a type that has a `display` variant.
pub fn display<T: Display>(value: &T) -> Option<&dyn Display> {
    Some(value)
}

/// `mem::forget`, whose lints would fire in the application's crate.
pub const fn forget<T>(value: T) {
    std::mem::forget(value);
}

/// Demands a number of a generic field that a message counts with.
pub fn counted<T: Numeric>(_: &T) {}

/// Stands for a generic argument that turns out to be no type.
#[derive(Debug)]
pub struct Constant;

/// The field of a variant that stands for an upstream failure.
#[diagnostic::on_unimplemented(
    message = "an upstream failure cannot fill a field of type `{Self}`",
    label = "this must be `Upstream`",
    note = "a variant with `upstream_code`, `upstream_status` or `upstream_fallback` has no field, or one of type `Upstream`"
)]
pub trait UpstreamField {
    /// The field's value.
    fn of(upstream: &Upstream) -> Self;
}

#[diagnostic::do_not_recommend]
impl UpstreamField for Upstream {
    fn of(upstream: &Upstream) -> Self {
        upstream.clone()
    }
}

/// Asks whether a value has a trait: an inherent method wins over [`Otherwise`]'s where its bound holds.
#[derive(Debug)]
pub struct Is<'a, T>(pub &'a T);

impl<'a, T: Error> Is<'a, T> {
    /// The value as an error.
    pub fn error(self) -> Option<&'a dyn Error> {
        Some(self.0)
    }
}

impl<'a, T: Display> Is<'a, T> {
    /// The value's `Display`.
    pub fn display(self) -> Option<&'a dyn Display> {
        Some(self.0)
    }
}

impl<'a, T: Holds> Is<'a, T> {
    /// Notes the errors in a field.
    pub fn hold(self, nested: &mut NestedErrors<'a>) {
        self.0.hold(nested);
    }
}

/// The answers of [`Is`] for a value without the trait.
pub trait Otherwise<'a>: Sized {
    /// Nothing.
    fn error(self) -> Option<&'a dyn Error> {
        None
    }

    /// Nothing.
    fn display(self) -> Option<&'a dyn Display> {
        None
    }

    /// Notes what the name of its type tells.
    fn hold(self, nested: &mut NestedErrors<'a>);
}

impl<'a, T> Otherwise<'a> for Is<'a, T> {
    fn hold(self, nested: &mut NestedErrors<'a>) {
        nested.note_opaque(type_name::<T>());
    }
}
