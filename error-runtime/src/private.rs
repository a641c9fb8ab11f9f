//! What generated code and `cargo api-error` reach for. Nothing here is promised to anyone else.

pub use std::clone::Clone;
use std::collections::{BTreeMap, HashMap, VecDeque};
pub use std::error::Error;
pub use std::fmt::{Debug, Display};
pub use std::option::Option::{self, None, Some};
use std::sync::Arc;

pub use error_locale::packed::Messages;
pub use error_locale::packed::variants::Variants;
pub use error_runtime_derive::wording_files;
pub use http::StatusCode;

pub use crate::catalog::Describe;
pub use crate::catalog::diff::{Change, diff};
pub use crate::catalog::document::{Document, Entry, Parameter};
#[cfg(feature = "reference")]
pub use crate::catalog::html::prose::{Piece, pieces};
pub use crate::catalog::{CodeTree, Collector, Notes, Undescribed, or_panic};
pub use crate::error::ApiError;
use crate::error::ErrorRef;
pub use crate::error::{Delegate, NestedErrors, Transparent};
pub use crate::error::{Extras, Row, Table};
use crate::failure::{Arena, Resolved};
pub use crate::locale::wording;
pub use crate::upstream::FromUpstream;
pub use crate::upstream::Upstream;
pub use crate::upstream::claim::Claim;
pub use crate::value::param::{Numeric, ToParam, conversions};
pub use crate::value::{Code, Number};
pub use crate::value::{Param, Probe};
pub use crate::{__actix_web_4 as actix_web_4, __axum_0_8 as axum_0_8};

/// A derived error's own status.
pub fn status_of(error: &dyn ApiError) -> StatusCode {
    Resolved::new(ErrorRef::Error(error), None, &Arena::default()).status
}

/// A derived error's own code.
pub fn code_of(error: &dyn ApiError) -> Code {
    Resolved::new(ErrorRef::Error(error), None, &Arena::default()).code()
}

/// Demands the `Display` of a type that has a `display` variant.
pub fn display<T: Display>(value: &T) -> Option<&dyn Display> {
    Some(value)
}

/// Demands a number of a generic field that a message counts with.
pub fn counted<T: Numeric>(_: &T) {}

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
    pub fn hold(self, held: &mut NestedErrors<'a>) {
        self.0.hold(held);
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

    /// Notes nothing.
    fn hold(self, _: &mut NestedErrors<'a>) {}
}

impl<'a, T> Otherwise<'a> for Is<'a, T> {}

/// A field that is, or holds, errors or reports.
pub trait Holds {
    /// Notes each of them.
    fn hold<'a>(&'a self, held: &mut NestedErrors<'a>);
}

impl<T: Transparent> Holds for T {
    fn hold<'a>(&'a self, held: &mut NestedErrors<'a>) {
        held.subjects.push(self.subject());
    }
}

macro_rules! collections {
    ($([$($generics:tt)*] $collection:ty),*) => {$(
        impl<T: Holds, $($generics)*> Holds for $collection {
            fn hold<'a>(&'a self, held: &mut NestedErrors<'a>) {
                self.iter().for_each(|item| item.hold(held));
            }
        }
    )*};
}

collections!([] Option<T>, [] Vec<T>, [] VecDeque<T>, [] Box<[T]>, [] Arc<[T]>, [const N: usize] [T; N]);

impl<K, T: Holds> Holds for (K, T) {
    fn hold<'a>(&'a self, held: &mut NestedErrors<'a>) {
        self.1.hold(held);
    }
}

impl<K, T: Holds> Holds for BTreeMap<K, T> {
    fn hold<'a>(&'a self, held: &mut NestedErrors<'a>) {
        self.values().for_each(|item| item.hold(held));
    }
}

impl<K, T: Holds, S> Holds for HashMap<K, T, S> {
    fn hold<'a>(&'a self, held: &mut NestedErrors<'a>) {
        self.values().for_each(|item| item.hold(held));
    }
}

/// Implements the framework's response trait, or says which feature that takes.
#[cfg(not(feature = "axum-0_8"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __axum_0_8 {
    ($($signature:tt)*) => {
        ::core::compile_error!(
            "`response(axum_0_8)` needs the feature `axum-0_8` of error-runtime"
        );
    };
}

/// Implements the framework's response traits, or says which feature that takes.
#[cfg(not(feature = "actix-web-4"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __actix_web_4 {
    ($($signature:tt)*) => {
        ::core::compile_error!(
            "`response(actix_web_4)` needs the feature `actix-web-4` of error-runtime"
        );
    };
}
