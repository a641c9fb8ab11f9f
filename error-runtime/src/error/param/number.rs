//! The types that a plural selector and `NUMBER()` take.

use std::num::NonZero;
use std::rc::Rc;
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use super::{Param, ParamType, ToParam};

/// A field that a message can count with.
///
/// Integers, floats and `NonZero` have it, and a `Duration` counts its seconds, rounded up. Any other
/// type is text to a message, so a newtype that picks a plural form implements this.
///
/// ```
/// use error_runtime::{ApiError, Number};
///
/// #[derive(Debug)]
/// struct Seats(u32);
///
/// impl Number for Seats {
///     type Primitive = u32;
///
///     fn to_primitive(&self) -> u32 {
///         self.0
///     }
/// }
///
/// #[derive(Debug, ApiError)]
/// #[api_error(status = 409, untranslated, detail = "Only { NUMBER($left) } left")]
/// struct SoldOut {
///     left: Seats,
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a number, but a message counts with it",
    note = "use a number type, or implement `error_runtime::Number` for this one"
)]
pub trait Number {
    /// One of Rust's integer or float types.
    type Primitive: Primitive;

    /// The value.
    fn to_primitive(&self) -> Self::Primitive;
}

/// Rust's integers and floats.
#[allow(unreachable_pub, reason = "Rust 1.88 does not see that `Number` names it")]
pub trait Primitive: ToParam + Copy + FromStr + PartialEq {
    #[doc(hidden)]
    fn into_param(self) -> Param<'static>;
}

/// What a field must be if a message counts with it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a number, but a message counts with it",
    note = "use a number type, or implement `error_runtime::Number` for this one"
)]
pub trait Numeric {}

impl<T: Number> Numeric for T {}

impl<T: Number> Numeric for Option<T> {}

macro_rules! primitives {
    ($kind:expr, |$value:ident| $param:expr, $($primitive:ty),*) => {$(
        impl Primitive for $primitive {
            fn into_param(self) -> Param<'static> {
                let $value = self;
                $param
            }
        }

        impl Number for $primitive {
            type Primitive = Self;

            fn to_primitive(&self) -> Self {
                *self
            }
        }

        impl ToParam for $primitive {
            const TYPE: ParamType = $kind;

            fn to_param(&self) -> Param<'_> {
                self.into_param()
            }
        }
    )*};
}

primitives!(
    ParamType::INTEGER,
    |value| Param::Integer(false, value as u128),
    u8,
    u16,
    u32,
    u64,
    u128,
    usize
);
primitives!(
    ParamType::INTEGER,
    |value| Param::Integer(value < 0, (value as i128).unsigned_abs()),
    i8,
    i16,
    i32,
    i64,
    i128,
    isize
);
primitives!(ParamType::NUMBER, |value| Param::F32(value), f32);
primitives!(ParamType::NUMBER, |value| Param::F64(value), f64);

macro_rules! non_zero {
    ($($primitive:ty),*) => {$(
        impl Number for NonZero<$primitive> {
            type Primitive = $primitive;

            fn to_primitive(&self) -> $primitive {
                self.get()
            }
        }

        impl ToParam for NonZero<$primitive> {
            const TYPE: ParamType = ParamType::INTEGER;

            fn to_param(&self) -> Param<'_> {
                self.get().into_param()
            }
        }
    )*};
}

non_zero!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

/// A client that is told to wait must not come back too early.
impl Number for Duration {
    type Primitive = u64;

    fn to_primitive(&self) -> u64 {
        self.as_secs().saturating_add(u64::from(self.subsec_nanos() > 0))
    }
}

impl ToParam for Duration {
    const TYPE: ParamType = ParamType::DURATION;

    fn to_param(&self) -> Param<'_> {
        self.to_primitive().into_param()
    }
}

#[cfg(feature = "rust_decimal-1")]
impl ToParam for rust_decimal::Decimal {
    const TYPE: ParamType = ParamType::DECIMAL;

    fn to_param(&self) -> Param<'_> {
        Param::Decimal(self)
    }
}

macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        impl<T: Number + ?Sized> Number for $pointer {
            type Primitive = T::Primitive;

            fn to_primitive(&self) -> T::Primitive {
                (**self).to_primitive()
            }
        }
    )*};
}

pointers!(&T, Box<T>, Rc<T>, Arc<T>);
