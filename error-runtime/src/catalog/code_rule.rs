//! The rule for when two errors may have one code.
//!
//! The compiler applies it to nested enums, and a catalog to everything that it lists.

use std::collections::HashMap;

use error_locale::diagnostic::Diagnostic;
use error_locale::packed::variants::{DELEGATES, SHARED_CODE};

use super::Item;
use crate::error::{Builtin, Row, is_row_of};
use crate::value::const_text::is_same_text;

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

/// For each code, the derived errors that have it. The rule keeps each list short.
type RowsByCode = HashMap<&'static str, Vec<Row>>;

pub(super) fn repeated_codes(items: &[Item]) -> Vec<Diagnostic> {
    let mut by_code = RowsByCode::new();
    let mut by_hand = Vec::new();
    let mut diagnostics = Vec::new();
    for item in items {
        let row = item.row;
        if is_row_of(row, &Builtin::Handwritten) {
            by_hand.extend(&item.example);
        } else if !item.is_recoded
            && let Some(row) = accountable_row(row)
        {
            let code = row.variant().code();
            let rows = by_code.entry(code).or_default();
            if rows.iter().any(|known| is_same_variant(*known, row)) {
                continue;
            }
            match conflict(&by_code, code, CodeOwner::derived(row), || row.full_name()) {
                Some(diagnostic) => diagnostics.push(diagnostic),
                None => by_code.entry(code).or_default().push(row),
            }
        }
    }
    // Two values by hand may be examples of one error, so they are not compared with each other.
    for report in by_hand {
        let owner = CodeOwner::by_hand(report.status().as_u16());
        diagnostics
            .extend(conflict(&by_code, report.code().as_str(), owner, || report.to_string()));
    }
    diagnostics
}

fn conflict(
    by_code: &RowsByCode,
    code: &str,
    owner: CodeOwner,
    name: impl Fn() -> String,
) -> Option<Diagnostic> {
    for first in by_code.get(code)? {
        if let Some(help) = CodeOwner::derived(*first).conflict_with(owner) {
            let first = first.full_name();
            let message = format!("`{first}` and `{}` both have the code `{code}`", name());
            return Some(Diagnostic::new(message).help(help));
        }
    }
    None
}
