//! Takes the texts out of the entries that translation services write, and keeps the rest beside them.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use error_locale::diagnostic::Diagnostic;
use error_locale::language::Tag;
use error_locale::source::Site;

use super::Part;
use crate::import::Dialect;
use crate::import::dialects::rails;
use crate::import::notes::Notes;
use crate::import::syntax::Syntax;
use crate::import::tree::{NOTES, Node, Pair, Peers, Value};

/// The member with the text: Lokalise's and Smartling's; Chrome's and Phrase's; FormatJS's;
/// Transifex's; Crowdin's. Where an entry has two, the later is a copy of the source's.
const TEXTS: [&str; 5] = ["translation", "message", "defaultMessage", "string", "text"];
/// What services keep beside a text and its notes.
const METADATA: [&str; 15] = [
    "id",
    "placeholders",
    "limit",
    "character_limit",
    "maxLength",
    "max_length",
    "tags",
    "labels",
    "file",
    "start",
    "end",
    "line",
    "col",
    "meta",
    "isHidden",
];
/// No group of messages has these keys, so one of them shows an entry wherever it is.
const MARKS: [&str; 3] = ["defaultMessage", "developer_comment", "crowdinContext"];

/// Returns the member that holds the text, if all the source's texts are in such entries.
pub(super) fn unwrap(
    parts: &mut [Part<'_>],
    source: Tag,
    root: Option<&str>,
    notes: &mut Notes,
) -> Option<&'static str> {
    parts.iter_mut().for_each(|part| take_metadata(part, notes));
    let sources = || parts.iter().filter(|part| part.tag == source);
    let mut census = Census::default();
    let mut has_shaped_file = false;
    for part in sources() {
        let (noted, others) = (census.noted, census.others.len());
        census.count(within(&part.tree, root.unwrap_or_default()));
        has_shaped_file |= census.noted > noted && census.others.len() == others;
    }
    let is_json = sources().all(|part| part.syntax == Syntax::Json);
    let is_shaped = is_json && census.others.is_empty();
    let is_nearly_shaped = has_shaped_file || census.noted > census.others.len();
    if let Some(site) = census.others.first().filter(|_| is_json && is_nearly_shaped) {
        let diagnostic = Diagnostic::new(
            "other entries have a text and a note, but this has not, so the notes become errors too",
        );
        let help = "give it the shape of the others, or import its file apart";
        notes.warn("ambiguous", diagnostic.at(site.place()).help(help));
    }

    let mut originals = Vec::new();
    for part in parts.iter_mut().filter(|part| part.tag == source) {
        part.tree = unwrapped(&part.tree, &[], is_shaped, notes);
        originals.push(Rc::clone(&part.tree));
    }
    let originals: Vec<&Node<'_>> = originals.iter().map(Rc::as_ref).collect();
    for part in parts.iter_mut().filter(|part| part.tag != source) {
        part.tree = unwrapped(&part.tree, &originals, is_shaped, notes);
    }
    TEXTS.into_iter().find(|member| is_shaped && census.members.contains(member))
}

/// A service may write an entry's plural forms as a map, which only Rails reads as one text.
pub(super) fn report_plural_maps(group: &Node<'_>, notes: &mut Notes) {
    for pair in group.pairs().iter().filter(|pair| pair.node.is_map()) {
        if pair.node.about.is_none() || !rails::is_plural(&pair.node) {
            report_plural_maps(&pair.node, notes);
            continue;
        }
        let message = format!("each plural form of `{}` becomes an error of its own", pair.key);
        let help = "export the file with your library's own plurals";
        let diagnostic = Diagnostic::new(message).at(pair.site.place()).help(help);
        notes.warn_if_imported(pair, "differs", diagnostic, None);
    }
}

/// The group that `--root` names, as far as the tree has it.
fn within<'n, 'a>(tree: &'n Node<'a>, root: &str) -> &'n Node<'a> {
    root.split('.').fold(tree, |node, key| node.get(key).map_or(node, |pair| &pair.node))
}

/// ARB's `@key` describes `key`, and Smartling's `smartling` describes the file.
fn take_metadata(part: &mut Part<'_>, notes: &mut Notes) {
    if part.syntax != Syntax::Json {
        return;
    }
    let by_key: HashMap<&str, &Pair<'_>> =
        part.tree.pairs().iter().map(|pair| (pair.key.as_str(), pair)).collect();
    let describes = |pair: &&Pair<'_>| {
        let rest = pair.key.strip_prefix('@');
        rest.is_some_and(|key| key == "@locale" || pair.node.is_map() && by_key.contains_key(key))
    };
    let is_arb = part.path().ends_with(".arb") || by_key.values().any(describes);
    let mut pairs = Vec::new();
    for pair in part.tree.pairs() {
        let is_directive = pair.key == "smartling" && pair.node.is_map();
        if is_directive || is_arb && pair.key.starts_with('@') {
            notes.ledger.not_text(&pair.node);
            continue;
        }
        pairs.push(match by_key.get(format!("@{}", pair.key).as_str()).filter(|_| is_arb) {
            Some(about) => Pair { node: pair.node.described_by(&about.node), ..pair.clone() },
            None => pair.clone(),
        });
    }
    part.declared = part.declared.or(is_arb.then_some(Dialect::Arb));
    part.tree = Node::new(part.tree.site, Value::Map(pairs));
}

/// `"file": "File is too big"` is a message, unless the entry is one beyond doubt.
fn is_beside_text(pair: &Pair<'_>, is_marked: bool) -> bool {
    let is_data = match pair.node.text() {
        Some(text) => text.parse::<u64>().is_ok() || ["", "true", "false", "NONE"].contains(&text),
        None => !pair.node.is_map() || pair.key == "placeholders",
    };
    NOTES.contains(&pair.key.as_str())
        || METADATA.contains(&pair.key.as_str()) && (is_marked || is_data)
}

fn text_of<'n, 'a>(node: &'n Node<'a>) -> Option<(&'static str, &'n Rc<Node<'a>>)> {
    let is_text =
        |text: &Node<'_>| text.text().is_some() || text.is_null() || rails::is_plural(text);
    let found = TEXTS.into_iter().filter_map(|member| Some((member, &node.get(member)?.node)));
    found.into_iter().find(|(_, text)| is_text(text))
}

fn has_mark(node: &Node<'_>) -> bool {
    MARKS.into_iter().any(|mark| node.get(mark).is_some())
        || node.get("placeholders").is_some_and(|pair| {
            pair.node.pairs().iter().any(|own| own.node.get("content").is_some())
        })
}

fn is_entry(node: &Node<'_>, member: &str) -> bool {
    has_mark(node)
        || node.pairs().iter().all(|pair| pair.key == member || is_beside_text(pair, false))
}

/// How the source's texts are kept.
#[derive(Default)]
struct Census<'a> {
    members: HashSet<&'static str>,
    /// The entries that have a note, and that are entries only if all are.
    noted: usize,
    /// What is neither an entry nor a group.
    others: Vec<Site<'a>>,
}

impl<'a> Census<'a> {
    fn count(&mut self, group: &Node<'a>) {
        for Pair { site, node, .. } in group.pairs() {
            match text_of(node) {
                Some((member, _)) if is_entry(node, member) => {
                    self.members.insert(member);
                    self.noted += usize::from(node.pairs().len() > 1 && !has_mark(node));
                }
                None if node.is_map() => self.count(node),
                _ => self.others.push(*site),
            }
        }
    }
}

/// A translation has an entry where the source has a text, and a group where that has one.
fn unwrapped<'a>(
    group: &Rc<Node<'a>>,
    originals: &[&Node<'a>],
    is_shaped: bool,
    notes: &mut Notes,
) -> Rc<Node<'a>> {
    let peers = Peers::new(originals);
    let mut is_changed = false;
    let mut pairs = group.pairs().to_vec();
    for pair in pairs.iter_mut().filter(|pair| pair.node.is_map()) {
        let originals = peers.get(&pair.key);
        let is_one_text = |member| match originals.first() {
            Some(original) => !original.is_map() || original.about.is_some(),
            None => has_mark(&pair.node) || is_shaped && is_entry(&pair.node, member),
        };
        let node = match text_of(&pair.node).filter(|(member, _)| is_one_text(member)) {
            Some((_, text)) => {
                let original = originals.first().and_then(|original| original.text());
                let is_copy = |own: &Pair<'_>| {
                    original.is_some()
                        && own.node.text() == original
                        && !Rc::ptr_eq(&own.node, text)
                };
                let beside = pair
                    .node
                    .pairs()
                    .iter()
                    .filter(|own| is_beside_text(own, true) || is_copy(own));
                beside.for_each(|own| notes.ledger.not_text(&own.node));
                text.described_by(&pair.node)
            }
            None => unwrapped(&pair.node, originals, is_shaped, notes),
        };
        is_changed |= !Rc::ptr_eq(&node, &pair.node);
        pair.node = node;
    }
    // A map that stays the same keeps what YAML's merges have marked on it.
    if is_changed { Node::new(group.site, Value::Map(pairs)) } else { Rc::clone(group) }
}
