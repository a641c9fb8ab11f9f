//! The `oneOf` or `anyOf` of a response. A long list of codes that recurs is written once.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::names::fingerprint;
use crate::format::code_schema::{SharedSchemas, reference};

/// The most references that are repeated from one response to the next.
pub(super) const MAX_REPEATED: usize = 8;

type Names = BTreeSet<String>;

#[derive(Default)]
pub(super) struct Unions {
    /// The long lists that responses have written out.
    written: Vec<Names>,
}

impl Unions {
    /// References that together stand for the schemas with these names.
    pub(super) fn references(
        &mut self,
        keyword: &'static str,
        mut names: Names,
        shared: &mut SharedSchemas,
    ) -> Vec<Value> {
        let mut references = Vec::new();
        while let Some(repeated) = self.longest_repeat(&names) {
            names.retain(|name| !repeated.contains(name));
            let set = json!({ keyword: to_references(&repeated) });
            references.push(shared.refer(&format!("Set.{}", fingerprint(&set)), |_| set));
        }
        references.extend(to_references(&names));
        if names.len() > MAX_REPEATED {
            self.written.push(names);
        }
        references
    }

    /// The most of these names that one earlier list has, if they are too many to repeat.
    fn longest_repeat(&self, names: &Names) -> Option<Names> {
        let longest = self.written.iter().max_by_key(|list| list.intersection(names).count())?;
        let repeated: Names = longest.intersection(names).cloned().collect();
        if repeated.len() > MAX_REPEATED { Some(repeated) } else { None }
    }
}

fn to_references(names: &Names) -> Vec<Value> {
    names.iter().map(|name| reference(name)).collect()
}
