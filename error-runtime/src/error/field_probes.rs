//! Lets the compiler pick what the search for secrets does with a field.
//!
//! On `&&&&Probe`, it takes the method of the impl with the most `&` whose bounds hold.

use std::error::Error;
use std::ops::Deref;

use super::{ApiError, Cause, Holds, NestedErrors, Role};
use crate::value::Probe;

impl<T: Holds> Probe<T> {
    /// It wins over [`Unwalked`]'s where its bound holds.
    pub const IS_WALKED: bool = true;
}

/// The answer for a type whose value is not walked.
pub trait Unwalked {
    /// It is not.
    const IS_WALKED: bool = false;
}

impl<T: ?Sized> Unwalked for Probe<T> {}

/// A type that holds errors in a way that we know.
pub trait Walked<Field> {
    /// What the type is.
    fn role(&self) -> Role;
    /// Notes the errors in the field.
    fn hold<'a>(&self, field: &'a Field, nested: &mut NestedErrors<'a>);
}

impl<T: Holds> Walked<T> for &&&Probe<T> {
    #[inline]
    fn role(&self) -> Role {
        T::role()
    }

    #[inline]
    fn hold<'a>(&self, field: &'a T, nested: &mut NestedErrors<'a>) {
        field.hold(nested);
    }
}

/// A `dyn ApiError`.
pub trait AnyApiError {
    /// It may be any error.
    fn role(&self) -> Role {
        Role::Secret
    }
}

impl<T: ApiError + ?Sized> AnyApiError for &&Probe<T> {}

/// The trait objects of `Error`.
pub trait DynError {
    /// The error.
    fn as_cause(&self) -> Cause<'_>;
}

macro_rules! dyn_errors {
    ($($object:ty),*) => {$(
        impl DynError for $object {
            fn as_cause(&self) -> Cause<'_> {
                self
            }
        }
    )*};
}

dyn_errors!(dyn Error, dyn Error + Send, dyn Error + Send + Sync);

/// A pointer to a foreign error, such as `Box<dyn Error>` or `anyhow::Error`.
pub trait ErasedError<Field> {
    /// Notes whether the error leads to a secret.
    fn hold<'a>(&self, field: &'a Field, nested: &mut NestedErrors<'a>);
}

impl<T: Deref<Target: DynError> + 'static> ErasedError<T> for &&Probe<T> {
    fn hold<'a>(&self, field: &'a T, nested: &mut NestedErrors<'a>) {
        nested.note_foreign(field.deref().as_cause());
        // anyhow shows the type of a context, or of a box that it wraps, only through its own downcast.
        #[cfg(feature = "anyhow")]
        if let Some(anyhow) = (field as &dyn std::any::Any).downcast_ref::<anyhow::Error>() {
            if let Some(boxed) = anyhow.downcast_ref::<Box<dyn Error + Send + Sync>>() {
                nested.has_unseen_secret |= super::leads_to_secret(&**boxed);
            }
            nested.has_unseen_secret |= super::recognized::has_secret_context(anyhow);
        }
    }
}

/// Any other foreign error.
pub trait ForeignError<Field> {
    /// Notes whether the error leads to a secret.
    fn hold<'a>(&self, field: &'a Field, nested: &mut NestedErrors<'a>);
}

impl<T: Error + 'static> ForeignError<T> for &Probe<T> {
    fn hold<'a>(&self, field: &'a T, nested: &mut NestedErrors<'a>) {
        nested.note_foreign(field);
    }
}

/// Any other type.
pub trait Opaque<Field: ?Sized> {
    /// Nothing that we know.
    #[inline]
    fn role(&self) -> Role {
        Role::Foreign
    }

    /// Notes nothing.
    #[inline]
    fn hold(&self, _: &Field, _: &mut NestedErrors<'_>) {}
}

impl<T: ?Sized> Opaque<T> for Probe<T> {}
