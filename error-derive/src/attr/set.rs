//! Sets of attributes. darling reads them, and finds the names that are unknown or repeated.

use darling::ast::NestedMeta;
use darling::{Error, FromMeta, Result};

/// The attributes that one place takes.
pub(crate) trait AttrSet: FromMeta + Default {
    /// The name of the attribute that holds the set.
    const PATH: &str = "api_error";

    /// darling knows the names too, but does not give them out.
    fn names() -> Vec<&'static str>;

    fn takes(name: &str) -> bool {
        Self::names().contains(&name)
    }
}

/// Declares a struct as it is written, and implements [`AttrSet`] with the names of its fields.
/// If it includes another set, that `flatten` field comes first.
macro_rules! attr_set {
    ($(in $path:literal:)? $(#[$outer:meta])* pub(crate) struct $set:ident $fields:tt) => {
        $(#[$outer])*
        pub(crate) struct $set $fields

        impl AttrSet for $set {
            $(const PATH: &str = $path;)?
            fn names() -> Vec<&'static str> {
                attr_set!(@names $fields)
            }
        }
    };
    (@names { #[darling(flatten)] $visibility:vis $name:ident: $included:ty, $($rest:tt)* }) => {
        [<$included>::names(), attr_set!(@names { $($rest)* })].concat()
    };
    (@names { $($(#[$option:meta])* $visibility:vis $name:ident: $ty:ty,)* }) => {
        // A field that is named for a keyword ends in `_`.
        vec![$(stringify!($name).trim_end_matches('_')),*]
    };
}

pub(super) use attr_set;

/// Two sets in one place. darling's `flatten` takes only one.
#[derive(Default)]
pub(crate) struct Both<A, B>(pub(crate) A, pub(crate) B);

impl<A: AttrSet, B: AttrSet> FromMeta for Both<A, B> {
    fn from_list(items: &[NestedMeta]) -> Result<Self> {
        let first_names = A::names();
        let is_first = |item: &NestedMeta| match item {
            NestedMeta::Meta(meta) => first_names.iter().any(|name| meta.path().is_ident(name)),
            _ => false,
        };
        let (first_items, second_items): (Vec<_>, Vec<_>) =
            items.iter().cloned().partition(is_first);
        match (A::from_list(&first_items), B::from_list(&second_items)) {
            (Ok(first), Ok(second)) => Ok(Self(first, second)),
            (Err(error), Ok(_)) | (Ok(_), Err(error)) => Err(error),
            (Err(first), Err(second)) => Err(Error::multiple(vec![first, second])),
        }
    }
}

impl<A: AttrSet, B: AttrSet> AttrSet for Both<A, B> {
    fn names() -> Vec<&'static str> {
        [A::names(), B::names()].concat()
    }
}
