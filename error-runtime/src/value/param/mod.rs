//! A field's value, as messages and bodies take it.

mod convert;
pub(crate) mod instant;
mod number;
mod print;

use std::ffi::OsStr;
use std::fmt::{self, Display};
use std::time::SystemTime;

use serde_json::Value;

pub use self::convert::{Probe, ToParam, conversions};
pub use self::number::{Number, Numeric};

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
            Self::Text(_) | Self::Os(_) | Self::Display(_) => ParamType::STRING,
            Self::Time(_) | Self::Instant(_) => ParamType::INSTANT,
            Self::List(_) | Self::DisplayList(_) => {
                let mut items = ParamType::STRING;
                self.each(&mut |item| {
                    items = item.apparent_type();
                    false
                });
                items.list()
            }
        }
    }

    /// Visits the items of a list.
    pub(crate) fn each(self, visit: &mut dyn FnMut(Param<'_>) -> bool) {
        match self {
            Self::List(list) => list.each(visit),
            Self::DisplayList(list) => list.each(visit),
            _ => {}
        }
    }
}

impl fmt::Debug for Param<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_text(usize::MAX))
    }
}

/// A parameter's type in a catalog, named as in JSON Schema.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ParamType {
    /// `string`, `integer`, `number` or `boolean`; of the items, for a list.
    pub(crate) name: &'static str,
    pub(crate) is_list: bool,
    pub(crate) is_nullable: bool,
    pub(crate) has_nullable_items: bool,
    /// Whether `name` holds for only some values, as with a JSON value or a list of lists.
    pub(crate) is_inexact: bool,
    /// Whether `DATETIME()` takes it.
    pub(crate) is_instant: bool,
}

impl ParamType {
    pub(crate) const STRING: Self = Self::named("string");
    pub(crate) const INTEGER: Self = Self::named("integer");
    pub(crate) const NUMBER: Self = Self::named("number");
    pub(crate) const BOOLEAN: Self = Self::named("boolean");
    /// Without the feature it is any other string, so that catalogs stay as they are.
    const INSTANT: Self = Self { is_instant: cfg!(feature = "datetime"), ..Self::STRING };
    const JSON: Self = Self { is_inexact: true, ..Self::STRING };

    const fn named(name: &'static str) -> Self {
        Self {
            name,
            is_list: false,
            is_nullable: false,
            has_nullable_items: false,
            is_inexact: false,
            is_instant: false,
        }
    }

    const fn list(self) -> Self {
        Self {
            name: self.name,
            is_list: true,
            is_nullable: false,
            has_nullable_items: self.is_nullable,
            is_inexact: self.is_inexact || self.is_list,
            is_instant: false,
        }
    }

    const fn nullable(self) -> Self {
        Self { is_nullable: true, ..self }
    }

    pub(crate) fn is_number(self) -> bool {
        !self.is_list && matches!(self.name, "integer" | "number")
    }
}
