//! Finds a code that nested enums repeat, while the compiler evaluates constants.

use error_locale::packed::variants::DELEGATES;

use super::code_rule::{CodeOwner, accountable_row, is_same_variant};
use crate::error::{Row, Table};
use crate::value::const_text::{ConstText, is_same_text};

/// A type's table and those of the types that it holds in `transparent` variants.
///
/// A boxed type is left out, since it could hold the type that holds it. A catalog checks those.
#[derive(Clone, Copy, Debug)]
pub struct CodeTree {
    table: Option<&'static Table>,
    nested: &'static [CodeTree],
}

impl CodeTree {
    pub(crate) const EMPTY: Self = Self { table: None, nested: &[] };

    /// The tree of a derived type.
    pub const fn new(table: &'static Table, nested: &'static [CodeTree]) -> Self {
        Self { table: Some(table), nested }
    }

    /// Whether one of its variants has the code.
    pub fn contains(&self, code: &str) -> bool {
        let Some(table) = self.table else { return false };
        table
            .rows()
            .any(|row| !row.variant().has(DELEGATES) && row.code_owner().variant().code() == code)
            || self.nested.iter().any(|nested| nested.contains(code))
    }

    /// The size of a hash table that its codes fill no more than half of.
    pub const fn buckets(&self) -> usize {
        let mut buckets = 1;
        if let Some(table) = self.table {
            buckets += 2 * table.variants.count();
        }
        let mut index = 0;
        while index < self.nested.len() {
            buckets += self.nested[index].buckets();
            index += 1;
        }
        buckets
    }

    /// What to say of the first repeated code. Comparing pairs would exceed the compiler's limit.
    pub const fn repeated_code<const BUCKETS: usize>(&self) -> Option<ConstText> {
        let Some(conflict) = self.insert_all(&mut [None; BUCKETS]) else { return None };
        let mut message = ConstText::EMPTY;
        push_name(&mut message, conflict.first);
        message.push(" and ");
        push_name(&mut message, conflict.second);
        message.push(" both have the code `");
        message.push(conflict.first.variant().code());
        message.push("`; ");
        message.push(conflict.help);
        Some(message)
    }

    /// Puts every variant of the tree into the hash table, and stops at the first conflict.
    const fn insert_all(&self, buckets: &mut [Option<Row>]) -> Option<Conflict> {
        let Some(table) = self.table else { return None };
        let mut index = 0;
        while index < table.variants.count() {
            if let Some(conflict) = insert(table.row(index), buckets) {
                return Some(conflict);
            }
            index += 1;
        }
        let mut index = 0;
        while index < self.nested.len() {
            if let Some(conflict) = self.nested[index].insert_all(buckets) {
                return Some(conflict);
            }
            index += 1;
        }
        None
    }
}

/// Two variants that have one code, and may not.
struct Conflict {
    first: Row,
    second: Row,
    help: &'static str,
}

const fn insert(row: Row, buckets: &mut [Option<Row>]) -> Option<Conflict> {
    let Some(row) = accountable_row(row) else { return None };
    let hash = row.variant().code_hash();
    let mut bucket = hash as usize % buckets.len();
    while let Some(first) = buckets[bucket] {
        if is_same_variant(first, row) {
            return None;
        }
        if first.variant().code_hash() == hash
            && is_same_text(first.variant().code(), row.variant().code())
            && let Some(help) = CodeOwner::derived(first).conflict_with(CodeOwner::derived(row))
        {
            return Some(Conflict { first, second: row, help });
        }
        bucket = (bucket + 1) % buckets.len();
    }
    buckets[bucket] = Some(row);
    None
}

const fn push_name(message: &mut ConstText, row: Row) {
    message.push("`");
    message.push(row.table.name);
    if row.table.is_enum {
        message.push("::");
        message.push(row.variant().name());
    }
    message.push("`");
}
