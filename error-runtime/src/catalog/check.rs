//! Finds the codes that a catalog's errors repeat.

use std::collections::HashMap;

use error_locale::diagnostic::Diagnostic;

use super::Item;
use super::code_rule::{CodeOwner, accountable_row, is_same_variant};
use crate::error::{Builtin, Row, is_row_of};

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
