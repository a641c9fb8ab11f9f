//! Finds the errors and reports in an error's fields, whose text its own may repeat.

use std::any::Any;
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::sync::Arc;

use super::{ApiError, Cause, ErrorRef, Part, Role, Transparent, TypeSearch, leads_to_secret};
use crate::value::ShortList;

/// What the log needs to know of a value's fields.
#[derive(Debug, Default)]
pub struct NestedErrors<'a> {
    /// The errors and reports among them.
    pub(crate) errors: ShortList<ErrorRef<'a>>,
    /// Whether the field that is its cause is `sensitive`.
    pub has_secret_source: bool,
    /// Whether one of them prints the values that a client sent, or a recognized error's secret.
    pub(crate) quotes_input: bool,
    /// Whether one of them may hold a secret that is not among `errors`.
    pub(crate) has_unseen_secret: bool,
    /// The value itself, if it is one that a later layer looks for, as the log does for an upstream.
    pub(crate) itself: Option<&'a dyn Any>,
}

impl<'a> NestedErrors<'a> {
    #[inline]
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

    /// Notes a field that is a foreign error.
    pub(super) fn note_foreign(&mut self, error: Cause<'a>) {
        if !leads_to_secret(error) {
            return;
        }
        self.quotes_input = true;
        // The holder's `source` may skip it, and lead straight to a secret cause of its.
        if let Some(recognized) = super::find_registered(error) {
            self.errors.push(ErrorRef::Error(recognized));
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

    #[inline]
    fn role() -> Role {
        <T as Transparent>::role()
    }
}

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
