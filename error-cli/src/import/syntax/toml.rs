//! Reads TOML into a tree. Of the libraries, only rust-i18n keeps messages in it.

use std::rc::Rc;

use error_locale::diagnostic::{Diagnostic, Place};
use error_locale::source::{Site, Source};
use toml::de::{DeTable, DeValue};

use crate::import::Dialect;
use crate::import::tree::{Node, Pair, Value, check_depth};

pub(super) fn read(source: &Source, from: Option<Dialect>) -> Result<Rc<Node<'_>>, Diagnostic> {
    let table = DeTable::parse(&source.text).map_err(|error| {
        let place = source.place(error.span().unwrap_or_default().start);
        Diagnostic::new(format!("this is not TOML: {}", error.message())).at(place)
    })?;
    let tree = map(table.get_ref(), Site { source, offset: 0 }, 1)?;
    if from.is_none() && !tree.pairs().is_empty() && tree.get("_version").is_none() {
        let diagnostic = Diagnostic::new("this is TOML, which is read only as rust-i18n's");
        let help = "pass `--from rust-i18n` if its variables are written `%{name}`, \
            or convert it to JSON";
        return Err(diagnostic.at(Place::file(&source.path)).help(help));
    }
    Ok(tree)
}

fn map<'a>(table: &DeTable<'_>, site: Site<'a>, depth: usize) -> Result<Rc<Node<'a>>, Diagnostic> {
    check_depth(depth, site)?;
    let mut pairs = Vec::new();
    for (key, value) in table {
        let at = Site { offset: value.span().start, ..site };
        let node = match value.get_ref() {
            DeValue::Table(table) => map(table, at, depth + 1)?,
            DeValue::String(text) => Node::quoted(at, text.to_string()),
            DeValue::Array(_) => Node::new(at, Value::List(Vec::new())),
            _ => {
                let text = site.source.text[value.span()].to_owned();
                Node::new(at, Value::Scalar { text, is_bare: true })
            }
        };
        let site = Site { offset: key.span().start, ..site };
        pairs.push(Pair { key: key.get_ref().to_string(), site, node });
    }
    pairs.sort_by_key(|pair| pair.site.offset);
    Ok(Node::new(site, Value::Map(pairs)))
}
