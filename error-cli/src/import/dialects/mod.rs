//! What each library makes of its keys and texts, one file for each.

mod arb;
mod bean_validation;
pub(super) mod chrome;
mod foreign;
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
use error_locale::diagnostic::Diagnostic;
use error_locale::language::Tag;
use error_locale::{MAX_FILE_BYTES, MAX_MESSAGE_BYTES};

use super::entries::MAX_PATH_BYTES;
use super::languages::Language;
use super::message::{Message, Part};
use super::notes::Notes;
use super::tree::{Node, Value, nest_dotted_keys};

pub(super) const TOO_LARGE: &str = "it is larger than 64 KiB";

/// The library that a file was written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Dialect {
    /// Rails, with `%{name}` and maps of plural forms
    Rails,
    /// rust-i18n, versions 1 and 2, with `%{name}`
    RustI18n,
    /// i18next, with `{{name}}`, `$t(key)` and keys such as `left_one`
    I18next,
    /// ICU MessageFormat, with `{name}` and `{n, plural, …}`
    Icu,
    /// Flutter's ARB, which has ICU's braces and not its quoting
    Arb,
    /// The same with `use-escaping: true`, where apostrophes quote
    ArbEscaped,
    /// A browser extension's messages, with `$NAME$` and `$1`
    Chrome,
    /// Java's MessageFormat, with `{0}` and `{0,choice,…}`
    #[value(alias = "java")]
    Properties,
    /// Bean Validation, with `{min}` and `${validatedValue}`
    BeanValidation,
    /// Texts with no placeholders
    Plain,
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
    ///
    /// A translation is given the source's trees, which say what is one message.
    pub(super) fn new(
        dialect: Dialect,
        tree: &Rc<Node<'a>>,
        language: Tag,
        originals: &[&Node<'a>],
    ) -> Self {
        let tree = match dialect {
            Dialect::Rails => Rc::clone(tree),
            Dialect::I18next => {
                i18next_keys::gather_forms(&nest_dotted_keys(tree), language, originals)
            }
            _ => nest_dotted_keys(tree),
        };
        Self { dialect, tree, index: OnceCell::new(), expanded: Cell::new(0) }
    }

    /// The text that a reference names.
    fn text(&self, key: &str) -> Option<Rc<Node<'a>>> {
        let index = self.index.get_or_init(|| {
            let mut index = HashMap::new();
            add_texts(&self.tree, "", &mut index);
            index
        });
        index.get(key).cloned()
    }

    /// Counts what one text has read, since references can multiply it.
    fn spend(&self, spent: &mut usize, bytes: usize) -> Result<(), String> {
        *spent += bytes;
        self.expanded.set(self.expanded.get() + bytes as u64);
        if *spent > MAX_MESSAGE_BYTES {
            return Err(TOO_LARGE.to_owned());
        }
        if self.expanded.get() > MAX_FILE_BYTES {
            return Err("the file's references expand to more than 16 MiB".to_owned());
        }
        Ok(())
    }
}

fn add_texts<'a>(node: &Node<'a>, prefix: &str, index: &mut HashMap<String, Rc<Node<'a>>>) {
    for pair in node.pairs().iter().filter(|pair| prefix.len() + pair.key.len() <= MAX_PATH_BYTES) {
        let path = format!("{prefix}{}", pair.key);
        match &pair.node.value {
            Value::Map(_) => add_texts(&pair.node, &format!("{path}."), index),
            Value::Scalar { .. } => drop(index.insert(path, Rc::clone(&pair.node))),
            Value::Forms(forms) => {
                for form in forms {
                    index.insert(format!("{path}_{}", form.key), Rc::clone(&form.node));
                }
                index.insert(path, Rc::clone(&pair.node));
            }
            _ => {}
        }
    }
}

impl Dialect {
    /// The word for it after `--from`.
    pub(super) fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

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
///
/// `languages` has the text's own, and then those that it falls back to. `original` is the
/// source's text.
pub(super) fn message<'a>(
    node: &Node<'a>,
    original: Option<&Node<'a>>,
    languages: &[&Language<'a>],
    notes: &mut Notes,
) -> Option<Message> {
    let language = languages[0];
    let catalog = language.catalog_of(node)?;
    if is_empty(node, notes) {
        return None;
    }

    let read = match (catalog.dialect, node.text()) {
        (_, Some(text)) if text.len() > MAX_MESSAGE_BYTES => Err(TOO_LARGE.to_owned()),
        (dialect, None) if !dialect.is_plural(node) => Err(format!("it is {}", node.description())),
        (Dialect::Rails, _) => Ok(rails::message(node, language, notes)),
        (Dialect::RustI18n, _) => Ok(rust_i18n::message(node, notes)),
        (Dialect::I18next, _) => i18next::message(node, catalog, language, notes),
        (Dialect::Icu, _) => icu::message(node, None, language, notes),
        (Dialect::Arb | Dialect::ArbEscaped, _) => {
            let rules =
                arb::Rules::of(node, original, catalog.dialect == Dialect::ArbEscaped, notes);
            icu::message(node, Some(rules), language, notes)
        }
        (Dialect::Chrome, _) => chrome::message(node),
        (Dialect::Properties, _) => java::message(node, language.tag, notes),
        (Dialect::BeanValidation, _) => bean_validation::message(node, catalog, languages, notes),
        (Dialect::Plain, _) => {
            Ok(Message::of(Part::Text(node.text().unwrap_or_default().to_owned())))
        }
    };
    let message = read.map_err(|why| notes.left_out(node.site, "this text", &why)).ok()?;
    foreign::report_placeholders(node, catalog.dialect, notes);
    Some(message)
}

/// Translation services write `""` for what is not translated yet, in one plural form or in all.
fn is_empty(node: &Node<'_>, notes: &mut Notes) -> bool {
    let forms = node.children().iter().filter(|form| form.node.text().is_some());
    let (empty, filled): (Vec<_>, Vec<_>) = forms.partition(|form| form.node.text() == Some(""));
    for form in &empty {
        let diagnostic = Diagnostic::new(format!("the form `{}` is empty", form.key));
        let help = "in a translation, the caller's next language serves its counts";
        notes.warn("empty", diagnostic.at(form.site.place()).help(help));
        notes.ledger.name(form.site);
    }
    if node.text() == Some("") {
        let diagnostic = Diagnostic::new("this text is empty, and counts as absent");
        notes.note("empty", diagnostic.at(node.site.place()));
        notes.ledger.name(node.site);
        return true;
    }
    filled.is_empty() && !empty.is_empty()
}
