//! Accounts for every text of the input.

use std::collections::HashSet;

use error_locale::source::Site;
use serde::Serialize;

use super::tree::{Node, Value};

/// What became of the input's texts. Each plural form is one, and notes and codes are none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Totals {
    /// How many the files have.
    pub found: usize,
    /// Those that the Fluent files have.
    pub imported: usize,
    /// Those that a finding names.
    pub left_out: usize,
    /// Those that `--root` does not take.
    pub outside_root: usize,
}

/// A file's address in memory, and an offset in it.
pub(super) type Position = (usize, usize);

pub(super) fn position(site: Site<'_>) -> Position {
    (std::ptr::from_ref(site.source).addr(), site.offset)
}

#[derive(Default)]
pub(super) struct Ledger {
    imported: HashSet<Position>,
    /// The keys and values that a finding names, with all that is under them.
    named: HashSet<Position>,
    not_texts: HashSet<Position>,
    /// The keys that lead to `--root`, and all that is under it.
    pub(super) in_root: HashSet<Position>,
}

/// Calls `visit` for each text under a node, with the keys that lead to it.
pub(super) fn each_text<'n, 'a>(
    node: &'n Node<'a>,
    keys: &mut Vec<(&'n str, Site<'a>)>,
    visit: &mut impl FnMut(&Node<'a>, &[(&'n str, Site<'a>)]),
) {
    match &node.value {
        Value::Scalar { .. } => visit(node, keys),
        Value::List(items) => items.iter().for_each(|item| each_text(item, keys, visit)),
        _ => {
            for pair in node.children() {
                keys.push((&pair.key, pair.site));
                each_text(&pair.node, keys, visit);
                keys.pop();
            }
        }
    }
}

impl Ledger {
    pub(super) fn name(&mut self, site: Site<'_>) {
        self.named.insert(position(site));
    }

    /// Marks a note, a code or the like.
    pub(super) fn not_text(&mut self, node: &Node<'_>) {
        each_text(node, &mut Vec::new(), &mut |text, _| {
            _ = self.not_texts.insert(position(text.site))
        });
    }

    /// Marks a text, or those of its plural forms that no finding has left out.
    pub(super) fn import(&mut self, node: &Node<'_>) {
        each_text(node, &mut Vec::new(), &mut |text, keys| {
            if !keys.iter().any(|(_, site)| self.named.contains(&position(*site))) {
                self.imported.insert(position(text.site));
            }
        });
    }

    /// Adds the trees to `totals`, and gives each text that is neither imported nor named, with its key.
    pub(super) fn close<'n, 'a: 'n>(
        &self,
        mut totals: Totals,
        trees: impl Iterator<Item = &'n Node<'a>>,
        has_root: bool,
    ) -> (Totals, Vec<(String, Site<'a>)>) {
        let (mut seen, mut named, mut rest) = (HashSet::new(), HashSet::new(), Vec::new());
        for tree in trees {
            each_text(tree, &mut Vec::new(), &mut |text, keys| {
                let own = position(text.site);
                let is_imported = self.imported.contains(&own);
                if !is_imported && self.not_texts.contains(&own) {
                    return;
                }
                // An alias repeats a text, and a finding may name any of its places.
                let mut places = keys.iter().map(|(_, site)| position(*site)).chain([own]);
                if !is_imported && places.any(|place| self.named.contains(&place)) {
                    named.insert(own);
                }
                if !seen.insert(own) {
                    return;
                }
                totals.found += 1;
                if is_imported {
                    totals.imported += 1;
                } else if has_root && !self.in_root.contains(&own) {
                    totals.outside_root += 1;
                } else {
                    totals.left_out += 1;
                    let key = keys.last().map_or("", |(key, _)| key);
                    rest.push((key.chars().take(80).collect(), text.site));
                }
            });
        }
        rest.retain(|(_, site)| !named.contains(&position(*site)));
        (totals, rest)
    }
}
