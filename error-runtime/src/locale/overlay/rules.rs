//! Messages for the application's own validation rules, and for one rule on one field.

use error_locale::wording::{RULE_PREFIX, plain_name};

use super::Overlay;
use crate::error::{Table, fallback_rule};

/// A rule's message that is not built in.
pub(crate) struct OwnRule {
    /// Its row, which comes after those of the built-in rules.
    pub(crate) row: usize,
    pub(crate) variables: Vec<String>,
}

/// The name of a rule, of a rule for a field, or of a rule for a resource's field, if each part is
/// given. Case and punctuation do not count, so `unit-price` serves `unitPrice` and `unit_price`.
pub(crate) fn rule_id(parts: &[Option<&str>]) -> Option<String> {
    let mut names = Vec::new();
    for part in parts {
        names.push(plain_name((*part)?));
    }
    Some(names.join("/"))
}

impl Overlay {
    /// The key of each row of a table, for one layer of text that has `keys`.
    ///
    /// In the rules' table, each of the layer's own rules gets a new row. Rows are not shared with
    /// other layers, since each numbers a rule's variables in its own way.
    pub(super) fn row_keys<'k>(
        &mut self,
        table: &'static Table,
        keys: &[(&'k str, &[&str])],
    ) -> Vec<&'k str> {
        let mut rows: Vec<&str> = table.rows().map(|row| row.variant().key()).collect();
        if table.id() != fallback_rule().table.id() {
            return rows;
        }
        let builtin_count = rows.len();
        rows.resize(builtin_count + self.rules.values().map(Vec::len).sum::<usize>(), "");
        for (key, variables) in keys {
            let Some(name) = key.strip_prefix(RULE_PREFIX) else { continue };
            if rows[..builtin_count].contains(key) {
                continue;
            }
            let parts: Vec<String> = name.split("--").map(plain_name).collect();
            let variables = variables.iter().copied().map(String::from).collect();
            self.rules
                .entry(parts.join("/"))
                .or_default()
                .push(OwnRule { row: rows.len(), variables });
            rows.push(key);
        }
        rows
    }
}
