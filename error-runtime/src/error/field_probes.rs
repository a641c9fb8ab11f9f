//! Lets the compiler pick what the search for secrets does with a field.
//!
//! On `&&&&Probe`, it takes the method of the impl with the most `&` whose bounds hold.

use std::any::type_name;
use std::error::Error;
use std::ops::Deref;

use super::{ApiError, Cause, ForeignRef, Holds, NestedErrors, Role};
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

/// A pointer to a foreign error, such as `Box<dyn Error>` or eyre's report.
pub trait ErasedError<Field> {
    /// Notes whether the error leads to a secret.
    fn hold<'a>(&self, field: &'a Field, nested: &mut NestedErrors<'a>);
}

impl<T: Deref<Target: DynError> + 'static> ErasedError<T> for &&Probe<T> {
    fn hold<'a>(&self, field: &'a T, nested: &mut NestedErrors<'a>) {
        nested.note_foreign(ForeignRef::new(field.deref().as_cause()));
    }
}

/// Any other foreign error.
pub trait ForeignError<Field> {
    /// Notes whether the error leads to a secret.
    fn hold<'a>(&self, field: &'a Field, nested: &mut NestedErrors<'a>);
}

impl<T: Error + 'static> ForeignError<T> for &Probe<T> {
    fn hold<'a>(&self, field: &'a T, nested: &mut NestedErrors<'a>) {
        nested.note_foreign(ForeignRef::new(field));
    }
}

/// A list or an option of such errors.
pub trait ForeignErrors<Field> {
    /// Notes whether one of them leads to a secret.
    fn hold<'a>(&self, field: &'a Field, nested: &mut NestedErrors<'a>);
}

/// A list or an option of pointers to such errors.
pub trait ErasedErrors<Field> {
    /// Notes whether one of them leads to a secret.
    fn hold<'a>(&self, field: &'a Field, nested: &mut NestedErrors<'a>);
}

macro_rules! foreign_errors {
    ($($collection:ty),*) => {$(
        impl<T: Error + 'static> ForeignErrors<$collection> for &Probe<$collection> {
            fn hold<'a>(&self, field: &'a $collection, nested: &mut NestedErrors<'a>) {
                for error in field.iter() {
                    nested.note_foreign(ForeignRef::new(error));
                }
            }
        }

        impl<T: Deref<Target: DynError> + 'static> ErasedErrors<$collection> for &&Probe<$collection> {
            fn hold<'a>(&self, field: &'a $collection, nested: &mut NestedErrors<'a>) {
                for pointer in field.iter() {
                    nested.note_foreign(ForeignRef::new(pointer.deref().as_cause()));
                }
            }
        }
    )*};
}

foreign_errors!(Option<T>, Vec<T>, std::collections::VecDeque<T>, Box<[T]>);

/// Any other type.
pub trait Opaque<Field: ?Sized> {
    /// Its name is all that we know.
    fn role(&self) -> Role {
        Role::Foreign(type_name::<Field>())
    }

    /// Notes whether its name is that of a type with a secret.
    fn hold(&self, _: &Field, nested: &mut NestedErrors<'_>) {
        nested.note_opaque(type_name::<Field>());
    }
}

impl<T: ?Sized> Opaque<T> for Probe<T> {}
