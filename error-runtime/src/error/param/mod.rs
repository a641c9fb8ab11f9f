//! A field's value, as messages and bodies take it.

mod convert;
pub(crate) mod instant;
pub(crate) mod nested;
mod number;
mod param_type;
mod print;

use std::ffi::OsStr;
use std::fmt::{self, Display};
use std::time::SystemTime;

use serde_json::Value;

pub use self::convert::{Probe, ToParam, conversions};
pub use self::number::{Number, Numeric};
pub(crate) use self::param_type::Form;
pub use self::param_type::ParamType;
use super::{ErrorRef, Row};

/// A borrowed value.
#[derive(Clone, Copy)]
pub enum Param<'a> {
    /// No value: empty in a message, and `null` as data.
    None,
    /// Text.
    Text(&'a str),
    /// An integer: whether it is negative, and its magnitude.
    Integer(bool, u128),
    /// A float, kept narrow so that it prints as Rust prints it.
    F32(f32),
    /// A float.
    F64(f64),
    /// An exact number, as its digits. It is text in JSON.
    Decimal(&'a dyn Display),
    /// `true` or `false`.
    Bool(bool),
    /// Text that may not be UTF-8.
    Os(&'a OsStr),
    /// Whatever its `Display` prints.
    Display(&'a dyn Display),
    /// A point in time, which prints as RFC 3339.
    Time(SystemTime),
    /// Another crate's point in time, which prints as its `Display` does.
    Instant(&'a dyn instant::Instant),
    /// A variant of an `ApiValue`: its word in a message, and its name anywhere else.
    Value(Row),
    /// An error: its detail in a message, and its code anywhere else.
    Error(ErrorRef<'a>),
    /// A list of errors.
    ErrorList(&'a dyn List<nested::Errors>),
    /// A list of values that we know.
    List(&'a dyn List<Typed>),
    /// A list of other values.
    DisplayList(&'a dyn List<Displayed>),
}

/// Marks a list whose items are [`ToParam`].
#[derive(Debug)]
pub struct Typed;

/// Marks a list whose items are `Display`.
#[derive(Debug)]
pub struct Displayed;

/// A collection that is walked in place.
pub trait List<Items> {
    /// Visits each item until the visitor returns `false`.
    fn each(&self, visit: &mut dyn FnMut(Param<'_>) -> bool);
}

impl<'a> Param<'a> {
    pub(crate) fn from_json(value: &'a Value) -> Self {
        match value {
            Value::Null => Self::None,
            Value::Bool(flag) => Self::Bool(*flag),
            Value::String(text) => Self::Text(text),
            Value::Number(number) => match number.as_i128() {
                Some(integer) => Self::Integer(integer < 0, integer.unsigned_abs()),
                None => Self::F64(number.as_f64().unwrap_or(f64::NAN)),
            },
            Value::Array(items) => Self::List(items),
            Value::Object(_) => Self::Display(value),
        }
    }

    /// Its type, as far as one value shows it.
    pub(crate) fn apparent_type(self) -> ParamType {
        match self {
            Self::None => ParamType::STRING.nullable(),
            Self::Integer(..) => ParamType::INTEGER,
            Self::F32(_) | Self::F64(_) => ParamType::NUMBER,
            Self::Bool(_) => ParamType::BOOLEAN,
            Self::Decimal(_) => ParamType::DECIMAL,
            Self::Value(row) => ParamType::of_names(row.table),
            Self::Text(_) | Self::Os(_) | Self::Display(_) | Self::Error(_) => ParamType::STRING,
            Self::Time(_) | Self::Instant(_) => ParamType::INSTANT,
            Self::List(_) | Self::DisplayList(_) | Self::ErrorList(_) => {
                let mut items = ParamType::STRING;
                self.each(&mut |item| {
                    items = item.apparent_type();
                    false
                });
                items.list()
            }
        }
    }

    pub(crate) fn is_list(self) -> bool {
        matches!(self, Self::List(_) | Self::DisplayList(_) | Self::ErrorList(_))
    }

    pub(crate) fn has_errors(self) -> bool {
        matches!(self, Self::Error(_) | Self::ErrorList(_))
    }

    /// Whether what it prints in a message depends on the language.
    pub(crate) fn has_parts(self) -> bool {
        let Self::List(list) = self else {
            return self.has_errors() || matches!(self, Self::Value(_));
        };
        // The items have one type, so the first that has a value tells.
        let mut has_parts = false;
        list.each(&mut |item| {
            has_parts = item.has_parts();
            !has_parts && (item.is_list() || matches!(item, Param::None))
        });
        has_parts
    }

    /// Visits the items of a list.
    pub(crate) fn each(self, visit: &mut dyn FnMut(Param<'_>) -> bool) {
        match self {
            Self::List(list) => list.each(visit),
            Self::DisplayList(list) => list.each(visit),
            Self::ErrorList(list) => list.each(visit),
            _ => {}
        }
    }
}

impl fmt::Debug for Param<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_text(usize::MAX))
    }
}
