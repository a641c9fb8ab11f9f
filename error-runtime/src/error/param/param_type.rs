//! A parameter's type, for catalogs and for the checks of messages.

use error_locale::check::FieldKind;

use crate::error::Table;
use crate::value::const_text::{ConstText, is_same_text};

/// A parameter's type, named as in JSON Schema.
#[derive(Clone, Copy, Debug)]
pub struct ParamType {
    /// `string`, `integer`, `number` or `boolean`; of the items, for a list.
    pub(crate) name: &'static str,
    pub(crate) form: Form,
    pub(crate) is_list: bool,
    pub(crate) is_nullable: bool,
    #[cfg_attr(not(feature = "__openapi"), allow(dead_code))]
    pub(crate) has_nullable_items: bool,
    /// Whether `name` holds for only some values, as with a JSON value or a list of lists.
    pub(crate) is_inexact: bool,
    /// Whether `DATETIME()` takes it.
    pub(crate) is_instant: bool,
    pub(crate) is_duration: bool,
}

/// What a value, or each item of a list, is to a message.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Form {
    Text,
    Number,
    Bool,
    /// An `ApiValue`, with a row for each name.
    Names(&'static Table),
    /// It prints, but no selector can match it.
    Opaque,
}

impl ParamType {
    /// Text. It is also the type of a field that is not rendered.
    pub const STRING: Self = Self::new("string", Form::Text);
    pub(super) const INTEGER: Self = Self::new("integer", Form::Number);
    pub(super) const DURATION: Self = Self { is_duration: true, ..Self::INTEGER };
    pub(super) const NUMBER: Self = Self::new("number", Form::Number);
    pub(super) const BOOLEAN: Self = Self::new("boolean", Form::Bool);
    /// A client would round it as a number.
    pub(super) const DECIMAL: Self = Self::new("string", Form::Number);
    pub(super) const OPAQUE: Self = Self::new("string", Form::Opaque);
    /// Without the feature it is any other string, so that catalogs stay as they are.
    pub(super) const INSTANT: Self =
        Self { is_instant: cfg!(feature = "datetime"), ..Self::OPAQUE };
    pub(super) const JSON: Self = Self { is_inexact: true, ..Self::STRING };

    const fn new(name: &'static str, form: Form) -> Self {
        Self {
            name,
            form,
            is_list: false,
            is_nullable: false,
            has_nullable_items: false,
            is_inexact: false,
            is_instant: false,
            is_duration: false,
        }
    }

    /// The type of an `ApiValue`.
    pub const fn of_names(table: &'static Table) -> Self {
        Self::new("string", Form::Names(table))
    }

    /// The type of a field that is marked `text`.
    #[must_use]
    pub const fn into_text(self) -> Self {
        Self { form: Form::Text, ..self }
    }

    pub(super) const fn list(self) -> Self {
        Self {
            is_list: true,
            is_nullable: false,
            has_nullable_items: self.is_nullable,
            is_inexact: self.is_inexact || self.is_list,
            is_instant: false,
            ..self
        }
    }

    pub(super) const fn nullable(self) -> Self {
        Self { is_nullable: true, ..self }
    }

    /// The table of an `ApiValue`, or of a list of them.
    pub(crate) fn names(self) -> Option<&'static Table> {
        match self.form {
            Form::Names(table) => Some(table),
            _ => None,
        }
    }

    /// What loaded messages are checked against.
    pub(crate) fn field_kind(self) -> FieldKind {
        match self.form {
            _ if self.is_list => FieldKind::List,
            _ if self.is_instant => FieldKind::Instant,
            Form::Text => FieldKind::Text,
            Form::Number => FieldKind::Number,
            Form::Bool => FieldKind::Bool,
            Form::Names(table) => {
                FieldKind::Names(table.rows().map(|row| row.variant().code().to_owned()).collect())
            }
            Form::Opaque => FieldKind::Other,
        }
    }
}

/// What the compiler asks, where the derive cannot see a type. `FieldKind` answers the same.
impl ParamType {
    /// Whether a message can calculate with it.
    pub const fn is_number(self) -> bool {
        !self.is_list && matches!(self.form, Form::Number)
    }

    /// Whether it is a `Duration`.
    pub const fn is_duration(self) -> bool {
        self.is_duration
    }

    /// Whether it is an `ApiValue`.
    pub const fn is_value(self) -> bool {
        !self.is_list && matches!(self.form, Form::Names(_))
    }

    /// Whether a selector can match it.
    pub const fn is_matched(self) -> bool {
        !self.is_list && !matches!(self.form, Form::Opaque)
    }

    /// Whether it can be a currency's code.
    pub const fn may_be_code(self) -> bool {
        !self.is_list && !self.is_instant && !matches!(self.form, Form::Number | Form::Bool)
    }

    /// The `fault` with the type's names under it, if the type can never match a selector's key.
    pub const fn lacks_key(self, key: &str, is_default: bool, fault: &str) -> Option<ConstText> {
        let mut text = ConstText::EMPTY;
        text.push(fault);
        text.push("\n   = help: its names are ");
        match self.form {
            Form::Bool
                if !is_default && !is_same_text(key, "true") && !is_same_text(key, "false") =>
            {
                text.push("`true`, `false`");
            }
            Form::Names(table) => {
                let mut row = 0;
                while row < table.variants.count() {
                    let name = table.variants.get(row).code();
                    if is_same_text(name, key) {
                        return None;
                    }
                    text.push(if row == 0 { "`" } else { ", `" });
                    text.push(name);
                    text.push("`");
                    row += 1;
                }
            }
            _ => return None,
        }
        Some(text)
    }
}
