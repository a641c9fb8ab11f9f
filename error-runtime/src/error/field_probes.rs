//! Lets the compiler pick what the search for secrets does with a field.
//!
//! On `&&&&Probe`, it takes the method of the impl with the most `&` whose bounds hold.

use std::any::type_name;
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::error::Error;
use std::iter;
use std::ops::Deref;
use std::sync::Arc;

use super::{ApiError, Cause, ForeignRef, Holds, NestedErrors, Probe, Role};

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
    fn role(&self) -> Role {
        T::role()
    }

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

/// A standard container, whose items can be visited.
pub trait Container {
    /// What it holds: a map's values, or the second of a pair.
    type Item;

    /// Each of them.
    fn items(&self) -> impl Iterator<Item = &Self::Item>;
}

macro_rules! containers {
    ($([$($generics:tt)*] $container:ty, |$value:ident| $items:expr;)*) => {$(
        impl<T, $($generics)*> Container for $container {
            type Item = T;

            fn items(&self) -> impl Iterator<Item = &T> {
                let $value = self;
                $items
            }
        }
    )*};
}

containers! {
    [] Option<T>, |option| option.iter();
    [] Vec<T>, |list| list.iter();
    [] VecDeque<T>, |list| list.iter();
    [] Box<[T]>, |list| list.iter();
    [] Arc<[T]>, |list| list.iter();
    [const N: usize] [T; N], |list| list.iter();
    [K] BTreeMap<K, T>, |map| map.values();
    [K, S] HashMap<K, T, S>, |map| map.values();
    [K] (K, T), |pair| iter::once(&pair.1);
}

macro_rules! contained_errors {
    ($($name:ident: [$($bounds:tt)*] $probe:ty, |$field:ident| $errors:expr;)*) => {$(
        /// One or two containers around foreign errors, or around pointers to them.
        pub trait $name<Field> {
            /// Notes whether one of them leads to a secret.
            fn hold<'a>(&self, field: &'a Field, nested: &mut NestedErrors<'a>);
        }

        impl<T: Container<Item: $($bounds)*> + 'static> $name<T> for $probe {
            fn hold<'a>(&self, $field: &'a T, nested: &mut NestedErrors<'a>) {
                for error in $errors {
                    nested.note_foreign(ForeignRef::new(error));
                }
            }
        }
    )*};
}

contained_errors! {
    ForeignErrors: [Error] &Probe<T>, |field| field.items();
    DeepForeignErrors: [Container<Item: Error>] &Probe<T>, |field| field.items().flat_map(Container::items);
    ErasedErrors: [Deref<Target: DynError>] &&Probe<T>, |field| field.items().map(|pointer| pointer.as_cause());
    DeepErasedErrors: [Container<Item: Deref<Target: DynError>>] &&Probe<T>,
        |field| field.items().flat_map(Container::items).map(|pointer| pointer.as_cause());
}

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
