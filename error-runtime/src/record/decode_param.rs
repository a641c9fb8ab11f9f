//! Reads a field from its parameter. It undoes `error::param`, and picks in the same order: our own
//! conversion, else `Number`, else text.

use std::borrow::Cow;
use std::collections::{BTreeSet, VecDeque};
use std::ffi::{OsStr, OsString};
use std::marker::PhantomData;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::str::FromStr;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::ErrorRecord;
use super::decode::{DecodeNested, search};
use crate::error::param::ToParam;
use crate::error::{Number, Param, Table, Transparent};
use crate::value::time;

/// A parameter as it was written. A `Value` would round a 128-bit integer, and some floats.
#[derive(Clone, Copy, Debug)]
pub struct ParamJson<'a>(pub(super) &'a str);

impl<'a> ParamJson<'a> {
    fn deserialize<T: Deserialize<'a>>(self) -> Option<T> {
        serde_json::from_str(self.0).ok()
    }

    /// Of JSON's values, Rust's number types parse only the numbers.
    fn parse_number<T: FromStr + ToParam>(self) -> Option<T> {
        let number: T = self.0.parse().ok()?;
        // One that is too large for a float parses as infinity.
        match number.to_param() {
            Param::F32(float) if !float.is_finite() => None,
            Param::F64(float) if !float.is_finite() => None,
            _ => Some(number),
        }
    }

    /// The row of an `ApiValue` that has this name.
    pub fn row_in(self, table: &'static Table) -> Option<usize> {
        let name: String = self.deserialize()?;
        table.rows().position(|row| row.variant().code() == name)
    }

    /// An error is sent as its code alone, so one that has parameters cannot be read back.
    fn error<T: DecodeNested>(self) -> Option<T> {
        let code: String = self.deserialize()?;
        search(&ErrorRecord::new(http::StatusCode::BAD_REQUEST, code), T::decode)
    }

    fn items<T>(self, read: impl Fn(ParamJson<'_>) -> Option<T>) -> Option<Vec<T>> {
        let items: Vec<&RawValue> = self.deserialize()?;
        items.iter().map(|item| read(ParamJson(item.get()))).collect()
    }
}

/// A type whose value we know how to read.
pub trait FromParam: Sized {
    /// The value, if the JSON is one.
    fn from_param(json: ParamJson<'_>) -> Option<Self>;
}

/// An enum whose variants a message can select on and print. [The derive](macro@crate::ApiValue) implements it.
pub trait ApiValue: ToParam + FromParam {}

macro_rules! from_param {
    (|$json:ident| $value:expr, $($field:ty),*) => {$(
        impl FromParam for $field {
            fn from_param($json: ParamJson<'_>) -> Option<Self> {
                $value
            }
        }
    )*};
}

macro_rules! integers {
    ($($integer:ty),*) => {
        from_param!(|json| json.parse_number(), $($integer, NonZero<$integer>),*);
    };
}

integers!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
from_param!(|json| json.parse_number(), f32, f64);
from_param!(|json| json.deserialize(), String, bool);
from_param!(|json| json.parse_number().map(Self::from_secs), Duration);
from_param!(|json| time::parse_instant(&json.deserialize::<String>()?), SystemTime);
from_param!(|json| os_text(json).map(Self::from), PathBuf, OsString);
from_param!(|json| json.deserialize().filter(|value| !may_be_object(value)), Value);

/// Bytes that were not UTF-8 have been replaced, and the text would name another file.
fn os_text(json: ParamJson<'_>) -> Option<String> {
    let text: String = json.deserialize()?;
    if text.contains(char::REPLACEMENT_CHARACTER) { None } else { Some(text) }
}

/// An object is sent as its text, so that it cannot be told from a string that has the same.
fn may_be_object(value: &Value) -> bool {
    match value {
        Value::String(text) => text.starts_with('{') && text.ends_with('}'),
        Value::Array(items) => items.iter().any(may_be_object),
        _ => false,
    }
}

/// An option, a list or a pointer.
pub trait Container: Sized {
    /// What it is made from.
    type Item;
    /// The form of a [`Number`] in it, where the container's own is `Outer`.
    type Form<Outer>;

    /// The value, if `read` takes each of its items.
    fn from_items(
        json: ParamJson<'_>,
        read: impl Fn(ParamJson<'_>) -> Option<Self::Item>,
    ) -> Option<Self>;
}

impl<C: Container<Item: FromParam>> FromParam for C {
    fn from_param(json: ParamJson<'_>) -> Option<Self> {
        C::from_items(json, C::Item::from_param)
    }
}

macro_rules! containers {
    ($form:ty, |$json:ident, $read:ident| $value:expr, $([$($generics:tt)*] $container:ty: $item:ty),*) => {$(
        impl<$($generics)*> Container for $container {
            type Item = $item;
            type Form<Outer> = $form;

            fn from_items(
                $json: ParamJson<'_>,
                $read: impl Fn(ParamJson<'_>) -> Option<$item>,
            ) -> Option<Self> {
                $value
            }
        }
    )*};
}

containers! { Outer, |json, read| if json.0 == "null" { Some(None) } else { read(json).map(Some) },
    [T] Option<T>: T
}
containers! { AsText, |json, read| Some(json.items(read)?.into_iter().collect()),
    [T] Vec<T>: T, [T] VecDeque<T>: T, [T: Ord] BTreeSet<T>: T, [T] Box<[T]>: T, [T] Arc<[T]>: T
}
containers! { AsText, |json, read| json.items(read)?.try_into().ok(),
    [T, const N: usize] [T; N]: T
}
containers! { AsText, |json, read| read(json).map(Cow::Owned),
    [T: ToOwned + ?Sized] Cow<'_, T>: T::Owned
}

macro_rules! pointers {
    ($($pointer:ident),*) => {$(
        containers! { Outer, |json, read| read(json).map(Self::from),
            [T] $pointer<T>: T,
            [] $pointer<str>: String,
            [] $pointer<Path>: PathBuf,
            [] $pointer<OsStr>: OsString
        }
    )*};
}

pointers!(Box, Rc, Arc);

/// An application's [`Number`] is sent as a number.
#[derive(Debug)]
pub struct AsNumber;

/// It is sent as its `Display`, as in a list.
#[derive(Debug)]
pub struct AsText;

/// Stands for a field's type, or that of its items, while the compiler picks among the [`readers`].
#[derive(Debug)]
pub struct Reader<T, Form = AsNumber>(PhantomData<(T, Form)>);

impl<T, Form> Reader<T, Form> {
    /// The reader of a type.
    pub const NEW: Self = Self(PhantomData);
}

impl<C: Container, Form> Reader<C, Form> {
    /// Reads a container by its items. It wins over [`readers::NoContainer`]'s where its bound holds.
    pub fn open(
        self,
        json: ParamJson<'_>,
        read: impl Fn(Reader<C::Item, C::Form<Form>>, ParamJson<'_>) -> Option<C::Item>,
    ) -> Option<C> {
        C::from_items(json, |item| read(Reader::NEW, item))
    }
}

/// Makes a newtype of a number, and checks that it is that number.
fn number<T: Number>(json: ParamJson<'_>, make: impl Fn(T::Primitive) -> Option<T>) -> Option<T> {
    let sent: T::Primitive = json.parse_number()?;
    let value = make(sent)?;
    // Its `FromStr` may read another unit, such as euros where the number is in cents.
    if value.to_primitive() == sent { Some(value) } else { None }
}

/// Called on `&&&&&Reader`, the method of the impl with the most `&` whose bounds hold is taken.
pub mod readers {
    use super::{
        AsNumber, DecodeNested, FromParam, FromStr, Number, ParamJson, Reader, Transparent, number,
    };

    /// The answer for a type that is read as a whole.
    pub trait NoContainer<T, Form>: Sized {
        /// Reads the type itself.
        fn open(
            self,
            json: ParamJson<'_>,
            read: impl Fn(Reader<T, Form>, ParamJson<'_>) -> Option<T>,
        ) -> Option<T> {
            read(Reader::NEW, json)
        }
    }

    impl<T, Form> NoContainer<T, Form> for Reader<T, Form> {}

    macro_rules! reader {
        ($name:ident: impl[$($generics:tt)*] $reader:ty, |$json:ident| $value:expr) => {
            /// One rank of reader.
            pub trait $name<T> {
                /// The field's value.
                fn read(&self, json: ParamJson<'_>) -> Option<T>;
            }

            impl<$($generics)*> $name<T> for $reader {
                fn read(&self, $json: ParamJson<'_>) -> Option<T> {
                    $value
                }
            }
        };
    }

    reader! { Known: impl[T: FromParam, Form] &&&&Reader<T, Form>,
        |json| T::from_param(json)
    }
    reader! { Converted: impl[T: Number + TryFrom<<T as Number>::Primitive>] &&&Reader<T, AsNumber>,
        |json| number(json, |sent| T::try_from(sent).ok())
    }
    reader! { ParsedNumber: impl[T: Number + FromStr] &&Reader<T, AsNumber>,
        |json| number(json, |_| json.0.parse().ok())
    }
    reader! { Parsed: impl[T: FromStr, Form] &Reader<T, Form>,
        |json| json.deserialize::<String>()?.parse().ok()
    }

    /// The rank of an error, whose `FromStr` would not expect its code.
    pub trait Coded<T> {
        /// The field's value.
        fn read(&self, json: ParamJson<'_>) -> Option<T>
        where
            T: DecodeNested,
        {
            json.error()
        }
    }

    impl<T: Transparent, Form> Coded<T> for &&&Reader<T, Form> {}

    /// No type has this. It words the error for a parameter that has no reader.
    #[diagnostic::on_unimplemented(
        message = "`decode` cannot read `{Self}` back from this parameter",
        label = "this needs `FromStr`",
        note = "implement `FromStr` to read what its `Display` prints; for a `Number` outside a list, `From` or `TryFrom` its primitive will do",
        note = "in place of a reference use `String`, `Vec` or `Cow`; or give the variant `decode = false`"
    )]
    pub trait Readable {}

    /// The last rank, which only gives that error.
    pub trait Unreadable<T> {
        /// Never compiles.
        fn read(&self, _: ParamJson<'_>) -> Option<T>
        where
            T: Readable,
        {
            None
        }
    }

    impl<T, Form> Unreadable<T> for Reader<T, Form> {}
}
