//! Finds a code that nested enums repeat, while the compiler evaluates constants.

use error_locale::packed::variants::{DELEGATES, SHARED_CODE};

use crate::error::{Row, Table};

/// A type's table and those of the types that it holds in `transparent` variants.
///
/// A boxed type is left out, since it could hold the type that holds it. A catalog checks those.
#[derive(Clone, Copy, Debug)]
pub struct CodeTree {
    table: Option<&'static Table>,
    nested: &'static [CodeTree],
}

/// The text of a compile error.
#[derive(Debug)]
pub struct Message {
    bytes: [u8; 1024],
    length: usize,
}

impl CodeTree {
    pub(crate) const EMPTY: Self = Self { table: None, nested: &[] };

    /// The tree of a derived type.
    pub const fn new(table: &'static Table, nested: &'static [CodeTree]) -> Self {
        Self { table: Some(table), nested }
    }

    /// The size of a hash table that its codes fill no more than half of.
    pub const fn buckets(&self) -> usize {
        let mut buckets =
            if let Some(table) = self.table { 2 * table.variants.count() + 1 } else { 1 };
        let mut index = 0;
        while index < self.nested.len() {
            buckets += self.nested[index].buckets();
            index += 1;
        }
        buckets
    }

    /// What to say of the first repeated code. Comparing pairs would exceed the compiler's limit.
    pub const fn repeated_code<const BUCKETS: usize>(&self) -> Option<Message> {
        let Some((first, second)) = self.insert(&mut [None; BUCKETS]) else { return None };
        let message = Message { bytes: [0; 1024], length: 0 }.name(first).and(" and ").name(second);
        Some(
            message
                .and(" both have the code `")
                .and(first.variant().code())
                .and("`; ")
                .and(help(first, second)),
        )
    }

    const fn insert(&self, buckets: &mut [Option<Row>]) -> Option<(Row, Row)> {
        let mut index = 0;
        while let Some(table) = self.table
            && index < table.variants.count()
        {
            let row = table.row(index);
            let hash = row.variant().code_hash();
            let mut bucket = hash as usize % buckets.len();
            while let Some(other) = buckets[bucket] {
                if other.variant().code_hash() == hash
                    && is_same(other.variant().code(), row.variant().code())
                    && clash(other, row)
                {
                    return Some((other, row));
                }
                bucket = (bucket + 1) % buckets.len();
            }
            if !row.variant().has(DELEGATES | SHARED_CODE) {
                buckets[bucket] = Some(row);
            }
            index += 1;
        }
        index = 0;
        while index < self.nested.len() {
            if let Some(pair) = self.nested[index].insert(buckets) {
                return Some(pair);
            }
            index += 1;
        }
        None
    }
}

/// Whether two variants that have one code may not.
pub(super) const fn clash(a: Row, b: Row) -> bool {
    let is_one_variant = a.index == b.index
        && is_same(a.table.name, b.table.name)
        && is_same(a.table.module, b.table.module);
    let reuses_common =
        (a.table.is_builtin || b.table.is_builtin) && a.variant().status() == b.variant().status();
    !(is_one_variant
        || reuses_common
        || a.variant().has(DELEGATES | SHARED_CODE)
        || b.variant().has(DELEGATES | SHARED_CODE))
}

pub(super) const fn help(a: Row, b: Row) -> &'static str {
    match a.table.is_builtin || b.table.is_builtin {
        true => "a common error's code can be reused only with its status",
        false => {
            "change one, give an enum a `code_prefix` and a `key_prefix`, or add `shared_code`"
        }
    }
}

const fn is_same(a: &str, b: &str) -> bool {
    let (a, b) = (a.as_bytes(), b.as_bytes());
    let mut index = 0;
    while index < a.len() && index < b.len() && a[index] == b[index] {
        index += 1;
    }
    index == a.len() && index == b.len()
}

impl Message {
    /// Leaves out a piece that does not fit.
    const fn and(mut self, text: &str) -> Self {
        if let Some((room, _)) =
            self.bytes.split_at_mut(self.length).1.split_at_mut_checked(text.len())
        {
            room.copy_from_slice(text.as_bytes());
            self.length += text.len();
        }
        self
    }

    const fn name(self, row: Row) -> Self {
        let message = self.and("`").and(row.table.name);
        if row.table.is_enum { message.and("::").and(row.variant().name()) } else { message }
            .and("`")
    }

    /// The text.
    pub const fn as_str(&self) -> &str {
        if let Ok(text) = str::from_utf8(self.bytes.split_at(self.length).0) {
            text
        } else {
            "two errors have one code"
        }
    }
}
