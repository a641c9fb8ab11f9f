//! Picks a field's conversion: our own, else `Number` or an error, else an instant, else `Display`.

use std::borrow::Cow;
use std::collections::{BTreeSet, VecDeque};
use std::ffi::{OsStr, OsString};
use std::fmt::Display;
use std::marker::PhantomData;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::{Displayed, List, Param, ParamType, Typed};

/// A type whose value we know how to show.
pub trait ToParam {
    /// Its type in a catalog.
    const TYPE: ParamType = ParamType::STRING;

    /// Its value.
    fn to_param(&self) -> Param<'_>;
}

macro_rules! text {
    ($variant:ident: $($text:ty),*) => {$(
        impl ToParam for $text {
            fn to_param(&self) -> Param<'_> {
                Param::$variant(self.as_ref())
            }
        }
    )*};
}

text!(Text: str, String);
text!(Os: Path, PathBuf, OsStr, OsString);

impl ToParam for bool {
    const TYPE: ParamType = ParamType::BOOLEAN;

    fn to_param(&self) -> Param<'_> {
        Param::Bool(*self)
    }
}

impl ToParam for serde_json::Value {
    const TYPE: ParamType = ParamType::JSON;

    fn to_param(&self) -> Param<'_> {
        Param::from_json(self)
    }
}

impl<T: ToParam> ToParam for Option<T> {
    const TYPE: ParamType = T::TYPE.nullable();

    fn to_param(&self) -> Param<'_> {
        match self {
            Some(value) => value.to_param(),
            None => Param::None,
        }
    }
}

macro_rules! pointers {
    ($($pointer:ty $(: $bound:path)?),*) => {$(
        impl<T: ToParam + ?Sized $(+ $bound)?> ToParam for $pointer {
            const TYPE: ParamType = T::TYPE;

            fn to_param(&self) -> Param<'_> {
                (**self).to_param()
            }
        }
    )*};
}

pointers!(&T, Box<T>, Rc<T>, Arc<T>, Cow<'_, T>: ToOwned);

/// Stands for a field's type while the compiler picks among the [`conversions`].
#[derive(Debug)]
pub struct Probe<T: ?Sized>(PhantomData<T>);

impl<T: ?Sized> Probe<T> {
    /// The probe of a type.
    pub const NEW: Self = Self(PhantomData);

    /// The probe of a value's type.
    pub fn of(_: &T) -> Self {
        Self::NEW
    }
}

impl<T: ToParam + ?Sized> Probe<T> {
    /// It wins over [`conversions::Uncounted`]'s where its bound holds.
    pub const PARAM_TYPE: ParamType = T::TYPE;
}

impl<T: super::Numeric> Probe<T> {
    /// It wins over [`conversions::Uncounted`]'s where its bound holds.
    pub const IS_NUMBER: bool = true;
}

/// Called on `&&&&&&Probe`, the method of the impl with the most `&` whose bounds hold is taken.
/// The two ranks between `Counted` and `Shown` are those of instants.
pub mod conversions {
    use super::super::nested::ErrorParam;
    use super::super::number::{Number, Primitive};
    use super::{Display, Param, ParamType, Probe, ToParam};

    macro_rules! conversion {
        ($name:ident: $(impl[$($generics:tt)*] [$($depth:tt)*] $field:ty, $kind:expr, |$value:ident| $param:expr;)*) => {
            /// One rank of conversion.
            pub trait $name<Field: ?Sized> {
                /// The field's value.
                fn param<'a>(&self, field: &'a Field) -> Param<'a>;
                /// The field's type in a catalog.
                fn param_type(&self) -> ParamType;
            }
            $(impl<$($generics)*> $name<$field> for $($depth)* Probe<$field> {
                fn param<'a>(&self, $value: &'a $field) -> Param<'a> {
                    $param
                }
                fn param_type(&self) -> ParamType {
                    $kind
                }
            })*
        };
    }

    conversion! { Known:
        impl[T: ToParam + ?Sized] [&&&&&] T, T::TYPE, |field| field.to_param();
    }
    conversion! { Counted:
        impl[T: Number] [&&&&] T, T::Primitive::TYPE, |field| field.to_primitive().into_param();
        impl[T: Number] [&&&&] Option<T>, T::Primitive::TYPE.nullable(), |field| match field {
            Some(number) => number.to_primitive().into_param(),
            None => Param::None,
        };
    }
    conversion! { Nested: impl[T: ErrorParam] [&&&&] T, T::TYPE, |field| field.error_param(); }

    conversion! { Shown:
        impl[T: Display] [&] T, ParamType::OPAQUE, |field| Param::Display(field);
    }
    conversion! { ShownItems:
        impl[T: Display] [&] Option<T>, ParamType::OPAQUE.nullable(), |field| match field {
            Some(value) => Param::Display(value),
            None => Param::None,
        };
        impl[T: Display] [&] Vec<T>, ParamType::OPAQUE.list(), |field| Param::DisplayList(field);
        impl[T: Display] [&] super::VecDeque<T>, ParamType::OPAQUE.list(), |field| Param::DisplayList(field);
        impl[T: Display] [&] super::BTreeSet<T>, ParamType::OPAQUE.list(), |field| Param::DisplayList(field);
        impl[T: Display] [&] Box<[T]>, ParamType::OPAQUE.list(), |field| Param::DisplayList(field);
        impl[T: Display] [&] super::Arc<[T]>, ParamType::OPAQUE.list(), |field| Param::DisplayList(field);
        impl['s, T: Display] [&] &'s [T], ParamType::OPAQUE.list(), |field| Param::DisplayList(field);
        impl[T: Display, const N: usize] [&] [T; N], ParamType::OPAQUE.list(), |field| Param::DisplayList(field);
    }

    /// The answers for a type that a message cannot count with, or that we do not know.
    pub trait Uncounted {
        /// It is not.
        const IS_NUMBER: bool = false;
        /// It may print.
        const PARAM_TYPE: ParamType = ParamType::OPAQUE;
    }

    impl<T: ?Sized> Uncounted for Probe<T> {}

    /// No type has this. It words the error for a field that has no conversion.
    #[diagnostic::on_unimplemented(
        message = "a client is shown this field, but `{Self}` cannot be made into text",
        label = "this needs `Display`",
        note = "a parameter is text, a number, a path or anything with `Display`, or an `Option` or a list of those"
    )]
    pub trait Showable {}

    /// The last rank, which only gives that error.
    pub trait Unusable<Field: ?Sized> {
        /// Never compiles.
        fn param<'a>(&self, _: &'a Field) -> Param<'a>
        where
            Field: Showable,
        {
            Param::None
        }

        /// Compiles, so that the error is given once.
        fn param_type(&self) -> ParamType {
            ParamType::STRING
        }
    }

    impl<T: ?Sized> Unusable<T> for Probe<T> {}
}

macro_rules! lists {
    ($([$($generics:tt)*] $list:ty),*) => {$(
        impl<T: ToParam, $($generics)*> ToParam for $list {
            const TYPE: ParamType = T::TYPE.list();

            fn to_param(&self) -> Param<'_> {
                Param::List(self)
            }
        }

        impl<T: ToParam, $($generics)*> List<Typed> for $list {
            fn each(&self, visit: &mut dyn FnMut(Param<'_>) -> bool) {
                for item in self.iter() {
                    if !visit(item.to_param()) {
                        return;
                    }
                }
            }
        }

        impl<T: Display, $($generics)*> List<Displayed> for $list {
            fn each(&self, visit: &mut dyn FnMut(Param<'_>) -> bool) {
                for item in self.iter() {
                    if !visit(Param::Display(item)) {
                        return;
                    }
                }
            }
        }
    )*};
}

lists!([] Vec<T>, [] VecDeque<T>, [] BTreeSet<T>, [] &[T], [] Box<[T]>, [] Arc<[T]>, [const N: usize] [T; N]);
