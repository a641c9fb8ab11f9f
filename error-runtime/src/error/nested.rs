//! Finds the errors and reports in an error's fields, whose text its own may repeat.

use std::any::Any;
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::io;
use std::sync::Arc;

use super::{
    ApiError, ErrorRef, ForeignRef, Found, Part, Role, Transparent, TypeSearch, hides_secret,
    leads_to_secret, registry,
};

/// What the log needs to know of a value's fields.
#[derive(Debug, Default)]
pub struct NestedErrors<'a> {
    /// The errors and reports among them.
    pub(crate) errors: Vec<ErrorRef<'a>>,
    /// Whether the field that is its cause is `sensitive`.
    pub has_secret_source: bool,
    /// Whether one of them prints the values that a client sent, or a registered error's secret.
    pub(crate) quotes_input: bool,
    /// Whether one of them may hold a secret that is not among `errors`.
    pub(crate) has_unseen_secret: bool,
    /// The value itself, if it is one that a later layer looks for, as the log does for an upstream.
    pub(crate) itself: Option<&'a dyn Any>,
}

impl<'a> NestedErrors<'a> {
    pub(crate) fn of(error: &'a dyn ApiError) -> Self {
        let mut nested = Self::default();
        error.__hold(&mut nested);
        nested
    }

    /// Notes a field's type, for those of its parts that the walk of its value leaves out.
    pub fn note_type(&mut self, ty: Part<'_>) {
        if TypeSearch::default().can_hide_secret(ty) {
            self.has_unseen_secret = true;
        }
    }

    /// Notes a field whose value cannot be looked into, by the name of its type.
    pub(crate) fn note_opaque(&mut self, type_name: &'static str) {
        if !registry::has_secrets() {
            return;
        }
        let may_be_any_error =
            type_name.contains("anyhow::Error") || type_name.contains("dyn core::error::Error");
        self.has_unseen_secret |=
            may_be_any_error || TypeSearch::default().any(&[Part(Role::Foreign(type_name), &[])]);
    }

    /// Notes a field that is a foreign error.
    pub(super) fn note_foreign(&mut self, foreign: ForeignRef<'a>) {
        self.has_unseen_secret |= hides_secret(foreign);
        if !leads_to_secret(foreign.error) {
            return;
        }
        self.quotes_input = true;
        // The holder's `source` may skip it, and lead straight to a secret cause of its.
        if let Some(found) = Found::in_cause(foreign.error) {
            self.errors.push(ErrorRef::Error(found.error));
        }
    }
}

/// A field that is, or holds, errors or reports.
pub trait Holds {
    /// Notes each of them.
    fn hold<'a>(&'a self, nested: &mut NestedErrors<'a>);

    /// What the type is.
    fn role() -> Role;
}

impl<T: Transparent> Holds for T {
    fn hold<'a>(&'a self, nested: &mut NestedErrors<'a>) {
        nested.errors.push(self.error_ref());
    }

    fn role() -> Role {
        <T as Transparent>::role()
    }
}

macro_rules! erased_errors {
    ($($(#[$condition:meta])* $error:ty, |$value:ident| $foreign:expr;)*) => {$(
        $(#[$condition])*
        impl Holds for $error {
            fn hold<'a>(&'a self, nested: &mut NestedErrors<'a>) {
                let $value = self;
                nested.note_foreign($foreign);
            }

            fn role() -> Role {
                Role::Plain
            }
        }
    )*};
}

// A `Box<dyn Error>` may borrow, and then cannot be downcast, so it is left to the probes.
erased_errors! {
    io::Error, |error| ForeignRef::new(error);
    #[cfg(feature = "anyhow")] anyhow::Error, |error| ForeignRef::of_anyhow(error);
    #[cfg(feature = "anyhow")] Box<anyhow::Error>, |error| ForeignRef::of_anyhow(error);
    #[cfg(feature = "anyhow")] Arc<anyhow::Error>, |error| ForeignRef::of_anyhow(error);
}

/// The `Display` and `Debug` of these print the rejected values.
#[cfg(feature = "__validator")]
macro_rules! quoting_errors {
    ($($error:ty),*) => {$(
        impl Holds for $error {
            fn hold<'a>(&'a self, nested: &mut NestedErrors<'a>) {
                nested.quotes_input = true;
            }

            fn role() -> Role {
                Role::Secret
            }
        }
    )*};
}

#[cfg(feature = "validator-0_20")]
quoting_errors!(validator_0_20::ValidationErrors, validator_0_20::ValidationError);
#[cfg(feature = "validator-0_21")]
quoting_errors!(validator::ValidationErrors, validator::ValidationError);

macro_rules! collections {
    ($([$($generics:tt)*] $collection:ty, $items:ident;)*) => {$(
        impl<T: Holds, $($generics)*> Holds for $collection {
            fn hold<'a>(&'a self, nested: &mut NestedErrors<'a>) {
                for item in self.$items() {
                    item.hold(nested);
                }
            }

            fn role() -> Role {
                Role::Collection(T::role)
            }
        }
    )*};
}

collections! {
    [] Option<T>, iter;
    [] Vec<T>, iter;
    [] VecDeque<T>, iter;
    [] Box<[T]>, iter;
    [] Arc<[T]>, iter;
    [const N: usize] [T; N], iter;
    [K] BTreeMap<K, T>, values;
    [K, S] HashMap<K, T, S>, values;
}

impl<K, T: Holds> Holds for (K, T) {
    fn hold<'a>(&'a self, nested: &mut NestedErrors<'a>) {
        self.1.hold(nested);
    }

    fn role() -> Role {
        Role::Collection(T::role)
    }
}
