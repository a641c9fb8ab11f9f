//! The fields that `DATETIME()` takes: `SystemTime`, and whatever converts into it.

use std::fmt::Display;
use std::ops::Deref;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::Arc;
use std::time::SystemTime;

use super::{Param, ParamType, Probe, ToParam};

/// Another crate's point in time. Outside `DATETIME()` it is what its `Display` prints.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an instant, but a message gives it to `DATETIME`",
    note = "a generic field needs a type that has `Display`, `Clone` and `Into<SystemTime>`"
)]
pub trait Instant: Display {
    /// Nothing, if this platform's `SystemTime` cannot hold it.
    fn to_system_time(&self) -> Option<SystemTime>;
}

impl<T: Display + Clone + Into<SystemTime>> Instant for T {
    fn to_system_time(&self) -> Option<SystemTime> {
        // chrono, jiff and time all panic where it is out of range.
        catch_unwind(AssertUnwindSafe(|| self.clone().into())).ok()
    }
}

impl ToParam for SystemTime {
    const TYPE: ParamType = ParamType::INSTANT;

    fn to_param(&self) -> Param<'_> {
        Param::Time(*self)
    }
}

impl<T: ToParam> Probe<T> {
    /// It wins over [`Untimed`]'s where its bound holds.
    pub const IS_SYSTEM_TIME: bool = T::TYPE.is_instant;
}

/// A pointer that prints as its target does, which a newtype with `Deref` need not.
pub trait Pointer: Deref {}

impl<T> Pointer for &T {}
impl<T> Pointer for Box<T> {}
impl<T> Pointer for Rc<T> {}
impl<T> Pointer for Arc<T> {}

/// Each shape needs a trait and a constant of its own, since the compiler takes them to overlap.
macro_rules! shapes {
    ($($name:ident, $constant:ident: impl[$($generics:tt)*] [$($depth:tt)*] $field:ty, $kind:expr, |$value:ident| $instant:expr;)*) => {
        $(
            /// One rank of [conversion](super::conversions).
            pub trait $name<Field> {
                /// The field's value.
                fn param<'a>(&self, field: &'a Field) -> Param<'a>;
                /// The field's type in a catalog.
                fn param_type(&self) -> ParamType;
            }

            impl<$($generics)*> $name<$field> for $($depth)* Probe<$field> {
                fn param<'a>(&self, $value: &'a $field) -> Param<'a> {
                    match $instant {
                        Some(instant) => Param::Instant(instant),
                        None => Param::None,
                    }
                }

                fn param_type(&self) -> ParamType {
                    $kind
                }
            }

            impl<$($generics)*> Probe<$field> {
                /// It wins over [`Untimed`]'s where its bound holds.
                pub const $constant: bool = true;
            }
        )*

        /// The answers for a type that has another shape.
        pub trait Untimed {
            /// It is not.
            const IS_SYSTEM_TIME: bool = false;
            $(
                /// It is not.
                const $constant: bool = false;
            )*
        }
    };
}

shapes! {
    Timed, IS_INSTANT: impl[T: Instant] [&&&] T,
        ParamType::INSTANT, |field| Some(field);
    TimedOption, IS_OPTION_OF_INSTANT: impl[T: Instant] [&&&] Option<T>,
        ParamType::INSTANT.nullable(), |field| field;
    TimedPointer, IS_POINTER_TO_INSTANT: impl[P: Pointer<Target: Instant + Sized>] [&&] P,
        ParamType::INSTANT, |field| Some(&**field);
    TimedOptionOfPointer, IS_OPTION_OF_POINTER: impl[P: Pointer<Target: Instant + Sized>] [&&] Option<P>,
        ParamType::INSTANT.nullable(), |field| field.as_deref();
    TimedPointerToOption, IS_POINTER_TO_OPTION: impl['s, T: Instant] [&&] &'s Option<T>,
        ParamType::INSTANT.nullable(), |field| *field;
}

impl<T: ?Sized> Untimed for Probe<T> {}
