//! rust-i18n: `%{name}`, no plurals, and in version 2 all languages under each key.

use std::collections::BTreeMap;
use std::rc::Rc;

use error_locale::diagnostic::Diagnostic;

use crate::import::message::{Message, Part, variable};
use crate::import::notes::Notes;
use crate::import::tree::{Node, Pair, Value};

const VERSION: &str = "_version";

/// A file's messages, without its version.
pub(in crate::import) enum Layout<'a> {
    OneLanguage(Rc<Node<'a>>),
    /// A map of languages, as a Rails file is.
    ByLanguage(Rc<Node<'a>>),
}

/// It is `None` for a file that has no version.
pub(in crate::import) fn layout<'a>(
    tree: &Node<'a>,
    notes: &mut Notes,
) -> Result<Option<Layout<'a>>, Diagnostic> {
    let Some(version) = tree.get(VERSION) else { return Ok(None) };
    notes.ledger.not_text(&version.node);
    let pairs = tree.pairs().iter().filter(|pair| pair.key != VERSION).cloned().collect();
    let messages = Node::new(tree.site, Value::Map(pairs));
    match version.node.text() {
        Some("1") => Ok(Some(Layout::OneLanguage(messages))),
        Some("2") => {
            if let Some(pair) = messages.pairs().iter().find(|pair| !pair.node.is_map()) {
                let message =
                    format!("`{}` has no languages under it, as version 2 needs", pair.key);
                let help = "put each text under its language, as in `en:`, or write `_version: 1`";
                return Err(Diagnostic::new(message).at(pair.site.place()).help(help));
            }
            let languages = by_language(&messages).into_values().collect();
            Ok(Some(Layout::ByLanguage(Node::new(tree.site, Value::Map(languages)))))
        }
        _ => Err(Diagnostic::new("rust-i18n's `_version` is 1 or 2").at(version.site.place())),
    }
}

/// Moves the languages from the leaves to the top.
fn by_language<'a>(node: &Node<'a>) -> BTreeMap<String, Pair<'a>> {
    let mut languages = BTreeMap::new();
    let mut groups: BTreeMap<String, (Pair<'a>, Vec<Pair<'a>>)> = BTreeMap::new();
    for pair in node.pairs() {
        if !pair.node.is_map() {
            languages.insert(pair.key.clone(), pair.clone());
            continue;
        }
        for (language, own) in by_language(&pair.node) {
            let node = Rc::clone(&own.node);
            let (_, members) = groups.entry(language).or_insert((own, Vec::new()));
            members.push(Pair { node, ..pair.clone() });
        }
    }
    for (language, (first, mut members)) in groups {
        // A key may have a text and further keys too.
        if let Some(text) = languages.remove(&language) {
            members.push(Pair { key: String::new(), ..text });
        }
        let node = Node::new(node.site, Value::Map(members));
        languages.insert(language, Pair { node, ..first });
    }
    languages
}

pub(super) fn message(node: &Node<'_>, notes: &mut Notes) -> Message {
    let mut message = Message::default();
    let mut rest = node.text().unwrap_or_default();
    while let Some(c) = rest.chars().next() {
        if let Some(inside) = rest.strip_prefix("%{") {
            let after =
                inside.trim_start_matches(|c: char| c.is_alphanumeric() || "_-.".contains(c));
            let name = &inside[..inside.len() - after.len()];
            if let Some(after) = after.strip_prefix('}').filter(|_| !name.is_empty()) {
                message.push(Part::Variable(variable(name, node.site, notes)));
                rest = after;
                continue;
            }
        }
        message.push_char(c);
        rest = &rest[c.len_utf8()..];
    }
    message
}
