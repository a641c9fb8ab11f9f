//! The rule for when two errors may have one code.
//!
//! The compiler applies it to nested enums, and a catalog to everything that it lists.

use error_locale::packed::variants::{DELEGATES, SHARED_CODE};

use crate::error::Row;

/// An error that has some code, as far as the rule needs to know it.
#[derive(Clone, Copy)]
pub(super) struct CodeOwner {
    /// An error that is implemented by hand has no row of its own.
    row: Option<Row>,
    status: u16,
}

impl CodeOwner {
    pub(super) const fn derived(row: Row) -> Self {
        Self { row: Some(row), status: row.variant().status() }
    }

    pub(super) const fn by_hand(status: u16) -> Self {
        Self { row: None, status }
    }

    /// Why the two may not have one code, as advice; or nothing, if they may.
    pub(super) const fn conflict_with(self, other: Self) -> Option<&'static str> {
        if let Some(row) = self.row
            && let Some(other_row) = other.row
            && is_same_variant(row, other_row)
        {
            return None;
        }
        if !self.is_builtin() && !other.is_builtin() {
            return Some(
                "change one, give an enum a `code_prefix` and a `key_prefix`, or add `shared_code`",
            );
        }
        if self.status != other.status {
            return Some("a common error's code can be reused only with its status");
        }
        None
    }

    const fn is_builtin(self) -> bool {
        matches!(self.row, Some(row) if row.table.is_builtin)
    }
}

/// The variant that answers to the rule for this one's code: itself, or the one that it is `like`.
///
/// A wrapper sends no code of its own, and `shared_code` allows any repeat, so those have none.
pub(super) const fn accountable_row(row: Row) -> Option<Row> {
    let owner = row.code_owner();
    if row.variant().has(SHARED_CODE) || owner.variant().has(DELEGATES | SHARED_CODE) {
        return None;
    }
    Some(owner)
}

/// Goes by names, since the compiler cannot compare addresses.
pub(super) const fn is_same_variant(a: Row, b: Row) -> bool {
    a.index == b.index
        && is_same_text(a.table.name, b.table.name)
        && is_same_text(a.table.module, b.table.module)
}

/// `==`, which a constant cannot use on text.
pub(super) const fn is_same_text(a: &str, b: &str) -> bool {
    if a.len() != b.len() {
        return false;
    }
    let mut index = 0;
    while index < a.len() {
        if a.as_bytes()[index] != b.as_bytes()[index] {
            return false;
        }
        index += 1;
    }
    true
}
