//! Messages for the application's own validation rules, and for one rule on one field.

use std::collections::{BTreeMap, HashMap, HashSet};

use error_locale::check::{ErrorSpec, FieldUsage};
use error_locale::wording::RULE_PREFIX;

use super::survey::Survey;
use crate::error::{Row, fallback_rule, plain_name};

const MAX_VARIABLES: usize = 255;

/// A rule's message that is not built in.
pub(crate) struct OwnRule {
    /// Its row, which comes after those of the built-in rules.
    pub(crate) row: usize,
    pub(crate) variables: Vec<String>,
}

impl OwnRule {
    fn add_variables(&mut self, names: &[&str]) {
        for name in names {
            let is_known = self.variables.iter().any(|known| known == name);
            if !is_known && self.variables.len() < MAX_VARIABLES {
                self.variables.push((*name).to_owned());
            }
        }
    }

    /// What its message under `key` is compiled against.
    pub(super) fn spec<'a>(&'a self, key: &'a str) -> ErrorSpec<'a> {
        let field = FieldUsage { is_param: true, ..FieldUsage::default() };
        ErrorSpec {
            name: key,
            key: Some(key),
            variables: self.variables.iter().map(String::as_str).collect(),
            fields: vec![field; self.variables.len()],
        }
    }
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

/// Adds each rule's message whose key is not among `keys`, and returns the rules' ids by key.
///
/// A built-in rule's message for one field has that rule's variables. A new rule has whichever its
/// messages use, since only a violation knows them.
pub(super) fn add_own_rules<'a>(
    rules: &mut HashMap<String, OwnRule>,
    survey: &Survey<'a>,
    keys: &HashSet<&str>,
) -> BTreeMap<&'a str, String> {
    let builtin_count = fallback_rule().table.variants.count();
    let mut ids = BTreeMap::new();
    for (definition, used_variables) in &survey.definitions {
        let key = definition.id();
        let Some(name) = key.strip_prefix(RULE_PREFIX) else { continue };
        if keys.contains(key) {
            continue;
        }
        let parts: Vec<String> = name.split("--").map(plain_name).collect();
        let id = parts.join("/");
        let row = builtin_count + rules.len();
        let rule = rules.entry(id.clone()).or_insert(OwnRule { row, variables: Vec::new() });
        match builtin_rule(&parts[0]) {
            Some(builtin) => rule.add_variables(&builtin.variables()),
            None => rule.add_variables(used_variables),
        }
        ids.insert(key, id);
    }
    ids
}

fn builtin_rule(name: &str) -> Option<Row> {
    fallback_rule().table.rows().find(|row| plain_name(row.variant().code()) == name)
}
