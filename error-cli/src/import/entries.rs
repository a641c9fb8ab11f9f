//! Tells a tree's errors from the groups that hold them.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

use error_locale::diagnostic::{Diagnostic, closest, listed};
use error_locale::source::Site;

use super::Dialect;
use super::dialects::rails::has_placeholder;
use super::extras::status;
use super::notes::Notes;
use super::tree::{Node, Pair};

pub(super) const TEXTS: [&str; 2] = ["detail", "title"];
const MEMBERS: [&str; 9] =
    ["title", "detail", "code", "status", "sentry_type", "reportable", "links", "source", "meta"];
/// The members that may be maps.
const EXTRAS: [&str; 3] = ["links", "source", "meta"];
/// Every name that is generated holds its entry's path.
pub(super) const MAX_PATH_BYTES: usize = 512;

/// One error in one language.
pub(super) struct Entry<'a> {
    /// Its keys from the language down, those of `--root` included.
    pub(super) path: Vec<String>,
    /// How many of them are `--root`'s.
    pub(super) root_length: usize,
    pub(super) site: Site<'a>,
    /// Whether it is a text alone, as Rails's validation messages are.
    pub(super) is_bare: bool,
    /// Those that are not null.
    pub(super) members: BTreeMap<&'static str, Rc<Node<'a>>>,
}

impl<'a> Entry<'a> {
    pub(super) fn get(&self, member: &str) -> Option<&Node<'a>> {
        self.members.get(member).map(Rc::as_ref)
    }

    pub(super) fn name(&self) -> String {
        self.path.join(".")
    }
}

/// A language's errors, in the order of its files.
#[derive(Default)]
pub(super) struct Entries<'a> {
    list: Vec<Entry<'a>>,
    index: HashMap<Vec<String>, usize>,
    /// The maps that hold errors and are none themselves.
    groups: HashSet<Vec<String>>,
}

impl<'a> Entries<'a> {
    pub(super) fn iter(&self) -> impl Iterator<Item = &Entry<'a>> {
        self.list.iter()
    }

    pub(super) fn get(&self, path: &[String]) -> Option<&Entry<'a>> {
        self.index.get(path).map(|index| &self.list[*index])
    }

    pub(super) fn gather(
        &mut self,
        root: &Node<'a>,
        prefix: &[String],
        origin: Origin<'_, 'a>,
        notes: &mut Notes,
    ) {
        let mut walk =
            Walk { entries: self, path: prefix.to_vec(), root_length: prefix.len(), origin, notes };
        match prefix.is_empty() || root.is_null() {
            true => root.pairs().iter().for_each(|pair| walk.child(pair)),
            false if root.is_map() && !origin.dialect.is_plural(root) => walk.map(root, root.site),
            false => walk.notes.left_out(
                root.site,
                &format!("`{}`", prefix.join(".")),
                "`--root` takes a group of errors",
            ),
        }
        notes.leave();
    }
}

/// What a tree is part of.
#[derive(Clone, Copy)]
pub(super) struct Origin<'o, 'a> {
    /// For a translation, the entries whose structure it follows.
    pub(super) source: Option<&'o Entries<'a>>,
    pub(super) language: &'o str,
    pub(super) dialect: Dialect,
    /// Whether it only adds what the language lacks, as `no` does beside `nb`.
    pub(super) only_fills: bool,
}

struct Walk<'a, 'w> {
    entries: &'w mut Entries<'a>,
    path: Vec<String>,
    root_length: usize,
    origin: Origin<'w, 'a>,
    notes: &'w mut Notes,
}

impl<'a> Walk<'a, '_> {
    fn child(&mut self, pair: &Pair<'a>) {
        self.path.push(pair.key.clone());
        let (node, name) = (&pair.node, self.path.join("."));
        self.notes.enter(self.origin.language, &name);
        if name.len() > MAX_PATH_BYTES {
            self.notes.left_out(pair.site, "this key", "its path is longer than 512 bytes");
        } else if self.origin.dialect != Dialect::Rails && is_number(pair) {
            let why = "it is a number, and only Rails's entries have a `status` or a `code`";
            self.notes.left_out(pair.site, &format!("`{name}`"), why);
        } else if node.text().is_some()
            || self.origin.dialect.is_plural(node) && !(node.is_map() && self.is_known_group())
        {
            self.add(pair.site, true, BTreeMap::from([("detail", Rc::clone(node))]));
        } else if node.pairs().is_empty() {
            let what = if node.is_map() { "empty".to_owned() } else { node.description() };
            self.notes.left_out(pair.site, &format!("`{name}`"), &format!("it is {what}"));
        } else {
            self.map(node, pair.site);
        }
        self.path.pop();
    }

    fn is_known_group(&self) -> bool {
        self.origin.source.is_some_and(|source| source.groups.contains(&self.path))
    }

    /// A map is an error, a group, or both. The source language says which.
    fn map(&mut self, node: &Node<'a>, site: Site<'a>) {
        let dialect = self.origin.dialect;
        let known = self.origin.source.unwrap_or(self.entries).get(&self.path);
        let is_error = known.is_some_and(|entry| !entry.is_bare)
            || !self.is_known_group() && is_error(node, dialect);
        if !is_error {
            self.entries.groups.insert(self.path.clone());
            return node.pairs().iter().for_each(|pair| self.child(pair));
        }
        let given = node.pairs().iter().filter(|pair| !pair.node.is_null());
        let (mut members, mut children) = (BTreeMap::new(), Vec::new());
        for pair in given {
            match member(pair, dialect) {
                Some(name) => {
                    if !TEXTS.contains(&name) {
                        self.notes.ledger.not_text(&pair.node);
                    }
                    members.insert(name, Rc::clone(&pair.node));
                }
                None if pair.node.is_map() => children.push(pair),
                None => self.unknown_member(pair),
            }
        }
        let has = |name: &str| members.contains_key(name);
        let is_named_so =
            self.path.last().is_some_and(|key| key.trim_start_matches(['_', '.']) == "defaults");
        if node.is_merged.get() && !has("code") && (is_named_so || !TEXTS.into_iter().any(has)) {
            self.notes.template(&self.path.join("."), site);
        } else {
            self.add(site, false, members);
        }
        children.into_iter().for_each(|pair| self.child(pair));
    }

    fn unknown_member(&mut self, pair: &Pair<'_>) {
        self.notes.ledger.name(pair.site);
        let help = match closest(&pair.key, MEMBERS) {
            Some(known) => format!("did you mean `{known}`?"),
            None => format!("an error has {}", listed(MEMBERS)),
        };
        let diagnostic =
            Diagnostic::new(format!("`{}` is left out: an error has no such member", pair.key));
        self.notes.warn("left_out", diagnostic.at(pair.site.place()).help(help));
    }

    /// A later file adds to an earlier one, member by member, as it does in Rails.
    fn add(
        &mut self,
        site: Site<'a>,
        is_bare: bool,
        members: BTreeMap<&'static str, Rc<Node<'a>>>,
    ) {
        let Entries { list, index, .. } = &mut *self.entries;
        let Some(earlier) = index.get(&self.path).map(|index| &mut list[*index]) else {
            index.insert(self.path.clone(), list.len());
            let root_length = self.root_length.min(self.path.len() - 1);
            return list.push(Entry {
                path: self.path.clone(),
                root_length,
                site,
                is_bare,
                members,
            });
        };
        for (name, node) in members {
            let Some(old) = earlier.members.get(name).cloned() else {
                earlier.members.insert(name, node);
                continue;
            };
            let (kept, lost) = if self.origin.only_fills { (old, node) } else { (node, old) };
            let is_same = kept.agrees_with(&lost);
            if !Rc::ptr_eq(&kept, &lost) && (TEXTS.contains(&name) || !is_same) {
                let message =
                    format!("the {name} of `{}` is given twice, and one is taken", earlier.name());
                let diagnostic =
                    Diagnostic::new(message).at(lost.site.place()).at(kept.site.place());
                match is_same || self.origin.only_fills {
                    true => self.notes.note("duplicate", diagnostic),
                    false => self.notes.warn("duplicate", diagnostic.help("the later wins")),
                }
                self.notes.ledger.name(lost.site);
                lost.children().iter().for_each(|form| self.notes.ledger.name(form.node.site));
            }
            earlier.members.insert(name, kept);
        }
    }
}

fn is_number(pair: &Pair<'_>) -> bool {
    ["status", "code"].contains(&pair.key.as_str())
        && pair.node.bare_text().is_some_and(|text| text.parse::<i64>().is_ok())
}

/// Whether a map is an error by its own keys. Outside Rails it can only pair a title with a detail.
fn is_error(node: &Node<'_>, dialect: Dialect) -> bool {
    let members: Vec<_> = node.pairs().iter().filter_map(|pair| member(pair, dialect)).collect();
    if dialect != Dialect::Rails {
        return members.len() == 2 && node.pairs().len() == 2;
    }
    // `code: Enter a code` and `status: Status` are messages like any other.
    let is_value = |key: &str| {
        let text = node.get(key).and_then(|pair| pair.node.text());
        text.is_some_and(|text| {
            text.starts_with(':')
                || text.parse::<f64>().is_ok()
                || has_placeholder(text) && !text.contains(' ')
        })
    };
    let is_sentence = |key: &str| {
        let text = node.get(key).and_then(|pair| pair.node.text());
        let is_word = |text: &str| matches!(text.as_bytes(), [b'A'..=b'Z', rest @ ..] if !rest.is_empty() && rest.iter().all(u8::is_ascii_lowercase));
        text.is_some_and(|text| {
            text.contains(' ') || !text.is_ascii() || is_word(text) || key == "status"
        })
    };
    let has = |name: &str| members.contains(&name);
    node.get("status").is_some_and(|pair| status(&pair.node).is_some())
        || ["status", "code"].into_iter().any(is_value)
        || ["detail", "sentry_type", "reportable"].into_iter().any(has)
        || has("title") && !["status", "code"].into_iter().any(is_sentence)
}

/// The member that a pair is. A group may well have an error that is named `title` or `status`.
fn member(pair: &Pair<'_>, dialect: Dialect) -> Option<&'static str> {
    let known: &[&str] = if dialect == Dialect::Rails { &MEMBERS } else { &TEXTS };
    let name = *known.iter().find(|name| **name == pair.key)?;
    let fits = !pair.node.is_map()
        || EXTRAS.contains(&name)
        || (TEXTS.contains(&name) && dialect.is_plural(&pair.node));
    fits.then_some(name)
}
