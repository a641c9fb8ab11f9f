//! The static data that the derive writes for each error type.

use std::fmt;

use error_locale::packed::Messages;
use error_locale::packed::variants::{INTEGER_CODE, Variant, Variants};
use http::StatusCode;

use super::Like;
use crate::value::Code;

/// One error type.
#[derive(Debug)]
pub struct Table {
    /// The type's name.
    pub name: &'static str,
    /// The path of its module.
    pub module: &'static str,
    /// What tells its locales folder from any other.
    pub folder_id: u64,
    /// Whether it is an enum rather than a struct.
    pub is_enum: bool,
    /// Whether it is one of this crate's.
    pub is_builtin: bool,
    /// Whether the type of a `transparent` field has parts, in which it may hide a secret.
    pub wraps_generic_type: bool,
    /// What the attributes say.
    pub variants: Variants,
    /// What the locales say.
    pub messages: Messages,
    /// The application's functions that the messages call.
    pub functions: &'static [&'static str],
    /// The terms that are compiled into the messages.
    pub terms: &'static [TermUse],
    /// The variants' distinct extras.
    pub extras: &'static [Extras],
    /// What each variant is `like`. It is empty if none is like another error.
    pub likes: &'static [Option<Like>],
}

/// A term that some of a type's messages use.
#[derive(Debug)]
pub struct TermUse {
    /// Its id, with the `-`.
    pub id: &'static str,
    /// The fingerprint of its value in each locale.
    pub fingerprints: &'static [u64],
    /// The rows whose messages use it.
    pub rows: &'static [usize],
}

/// A variant's fixed extras.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extras {
    /// A link, in which `{code}` stands for the code.
    pub link: Option<&'static str>,
    /// A JSON pointer into the request.
    pub pointer: Option<&'static str>,
    /// A query parameter's name.
    pub parameter: Option<&'static str>,
    /// Names, with values as JSON.
    pub meta: &'static [(&'static str, &'static str)],
    /// Headers, with names in lower case.
    pub headers: &'static [(&'static str, &'static str)],
    /// Headers whose value is the field in a slot.
    pub field_headers: &'static [(&'static str, u8)],
    /// The slots of the fields that are sent in `meta`.
    pub meta_slots: &'static [u8],
    /// The slots of the fields that go to the log.
    pub log_slots: &'static [u8],
    /// gRPC's number for the code that `grpc` names.
    pub grpc: Option<u8>,
    /// The slot of the field that a wrapper renders, if it has other fields for context.
    pub source_slot: Option<u8>,
    /// Whether the variant is `foreign`.
    pub is_foreign: bool,
}

pub(super) static NO_EXTRAS: Extras = Extras {
    link: None,
    pointer: None,
    parameter: None,
    meta: &[],
    headers: &[],
    field_headers: &[],
    meta_slots: &[],
    log_slots: &[],
    grpc: None,
    source_slot: None,
    is_foreign: false,
};

impl Table {
    /// One of its variants.
    pub const fn row(&'static self, index: usize) -> Row {
        Row { table: self, index }
    }

    pub(crate) fn rows(&'static self) -> impl Iterator<Item = Row> {
        (0..self.variants.count()).map(|index| self.row(index))
    }

    /// The extras that have this number, which is one more than their index.
    pub(super) fn numbered_extras(&self, number: u32) -> &'static Extras {
        // Zero stands for none, and wraps round to an index that no table has.
        self.extras.get((number as usize).wrapping_sub(1)).unwrap_or(&NO_EXTRAS)
    }

    /// Each table is a static, so its address tells it from every other.
    pub(crate) fn id(&'static self) -> usize {
        std::ptr::from_ref(self).addr()
    }
}

/// One variant of one error type.
#[derive(Clone, Copy)]
pub struct Row {
    pub(crate) table: &'static Table,
    pub(crate) index: usize,
}

impl Row {
    /// What tells it from every other row.
    pub(crate) fn id(self) -> (usize, usize) {
        (self.table.id(), self.index)
    }

    pub(crate) const fn variant(self) -> Variant {
        self.table.variants.get(self.index)
    }

    pub(crate) fn status(self) -> StatusCode {
        StatusCode::from_u16(self.variant().status()).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
    }

    pub(crate) fn code(self) -> Code {
        Code::compiled(self.variant().code(), self.variant().has(INTEGER_CODE))
    }

    pub(crate) fn extras(self) -> &'static Extras {
        self.table.numbered_extras(self.variant().extras())
    }

    /// The slots and the names of the fields that are sent in `meta`.
    pub(crate) fn meta_fields(self) -> impl Iterator<Item = (u8, &'static str)> {
        let slots = self.extras().meta_slots.iter();
        slots.filter_map(move |slot| {
            Some((*slot, self.variant().fields().nth(usize::from(*slot))?.1.name))
        })
    }

    /// The names of its fields, by slot.
    pub(crate) fn variables(self) -> Vec<&'static str> {
        self.variant().fields().map(|(_, field)| field.name).collect()
    }

    /// Its name, after the path of its module.
    pub(crate) fn full_name(self) -> String {
        format!("{}::{}", self.table.module, self.name())
    }

    /// `Enum::Variant`, or a struct's name.
    pub(crate) fn name(self) -> String {
        if self.table.is_enum {
            format!("{}::{}", self.table.name, self.variant().name())
        } else {
            self.table.name.to_owned()
        }
    }
}

/// It leaves out the table, whose `likes` may lead back to it.
impl fmt::Debug for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name())
    }
}
