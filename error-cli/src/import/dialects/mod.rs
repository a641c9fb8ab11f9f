//! What each library makes of its keys and texts, one file for each.

mod detect;
mod i18next;
mod i18next_keys;
mod icu;
mod java;
pub(super) mod rails;
mod rails_plurals;
pub(super) mod rust_i18n;

use std::cell::{Cell, OnceCell};
use std::collections::HashMap;
use std::rc::Rc;

use clap::ValueEnum;
use error_locale::MAX_MESSAGE_BYTES;
use error_locale::language::Tag;

pub(super) use self::detect::recognise;
pub(super) use self::icu::declared_language;
use super::languages::Language;
use super::message::Message;
use super::notes::Notes;
use super::tree::{Node, Value, nest_dotted_keys};

pub(super) const TOO_LARGE: &str = "it is larger than 64 KiB";

/// The library that a file was written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Dialect {
    /// Rails, with `%{name}` and maps of plural forms
    Rails,
    /// rust-i18n, versions 1 and 2, with `%{name}`
    RustI18n,
    /// i18next, with `{{name}}`, `$t(key)` and keys such as `left_one`
    I18next,
    /// ICU MessageFormat, with `{name}` and `{n, plural, …}`
    Icu,
    /// Java's MessageFormat, with `{0}` and `{0,choice,…}`
    #[value(alias = "java")]
    Properties,
}

/// One language's part of one file.
pub(super) struct Catalog<'a> {
    pub(super) dialect: Dialect,
    pub(super) tree: Rc<Node<'a>>,
    /// Each text by its keys joined by dots, once a reference needs them.
    index: OnceCell<HashMap<String, Rc<Node<'a>>>>,
    /// How many bytes of it have been read, each as often as a reference asked for it.
    expanded: Cell<u64>,
}

impl<'a> Catalog<'a> {
    /// Rearranges a tree so that each message is one value, under its groups.
    pub(super) fn new(dialect: Dialect, tree: &Rc<Node<'a>>, language: Tag) -> Self {
        let tree = match dialect {
            Dialect::Rails => Rc::clone(tree),
            Dialect::RustI18n | Dialect::Properties => nest_dotted_keys(tree),
            Dialect::I18next => i18next_keys::gather_forms(&nest_dotted_keys(tree), language),
            Dialect::Icu => nest_dotted_keys(&icu::without_descriptions(tree)),
        };
        Self { dialect, tree, index: OnceCell::new(), expanded: Cell::new(0) }
    }
}

impl Dialect {
    /// Whether a value is one text in several plural forms.
    pub(super) fn is_plural(self, node: &Node<'_>) -> bool {
        matches!(node.value, Value::Forms(_)) || self == Self::Rails && rails::is_plural(node)
    }

    /// Says what holds for the part of a file that is imported.
    pub(super) fn remark_on(self, root: &Node<'_>, notes: &mut Notes) {
        if self == Self::I18next {
            i18next::note_escaping(root, notes);
            i18next_keys::note_contexts(root, notes);
        }
    }
}

/// Reads a text as its own library does, or reports why it is left out.
pub(super) fn message<'a>(
    node: &Node<'a>,
    language: &Language<'a>,
    notes: &mut Notes,
) -> Option<Message> {
    let catalog = language.catalog_of(node)?;
    let read = match (catalog.dialect, node.text()) {
        (_, Some(text)) if text.len() > MAX_MESSAGE_BYTES => Err(TOO_LARGE.to_owned()),
        (dialect, None) if !dialect.is_plural(node) => Err(format!("it is {}", node.description())),
        (Dialect::Rails, _) => Ok(rails::message(node, language, notes)),
        (Dialect::RustI18n, _) => Ok(rust_i18n::message(node, notes)),
        (Dialect::I18next, _) => i18next::message(node, catalog, language, notes),
        (Dialect::Icu, _) => icu::message(node, language, notes),
        (Dialect::Properties, _) => java::message(node, language.tag, notes),
    };
    read.map_err(|why| notes.left_out(node.site, "this text", &why)).ok()
}
