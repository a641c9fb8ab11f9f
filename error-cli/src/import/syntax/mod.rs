//! Reads each kind of file into trees.

mod json;
mod properties;
mod toml;
mod yaml;

use std::rc::Rc;

use error_locale::decode;
use error_locale::diagnostic::{Diagnostic, Place};
use error_locale::source::Source;

use super::notes::Notes;
use super::tree::Node;
use super::{Dialect, Input};

const READABLE: &str = "`import` reads YAML, JSON and `.properties`";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Syntax {
    Yaml,
    Json,
    Toml,
    Properties,
}

fn extension(name: &str) -> String {
    name.rsplit_once('.').map(|(_, end)| end.to_ascii_lowercase()).unwrap_or_default()
}

/// A file's text and syntax. Its name says which that is, or else `--from` or its start does.
pub(super) fn open(
    input: &Input<'_>,
    from: Option<Dialect>,
    notes: &mut Notes,
) -> Result<(Source, Syntax), Diagnostic> {
    let extension = extension(input.name);
    let syntax = match extension.as_str() {
        "yml" | "yaml" => Syntax::Yaml,
        "json" | "jsonc" | "json5" | "arb" => Syntax::Json,
        "toml" => Syntax::Toml,
        "properties" => Syntax::Properties,
        "po" | "pot" | "mo" => return Err(gettext(input.name)),
        "xml" | "xlf" | "xliff" | "resx" => return Err(xml(input.name)),
        "ftl" => {
            let diagnostic = Diagnostic::new("this is a Fluent file, which needs no import");
            return Err(diagnostic.at(Place::file(input.name)).help("put it in `locales/<tag>`"));
        }
        _ if from == Some(Dialect::Properties) => Syntax::Properties,
        _ if input.bytes.trim_ascii_start().starts_with(b"{") => Syntax::Json,
        _ => Syntax::Yaml,
    };
    let source = match syntax {
        Syntax::Properties => properties::decode(input, notes)?,
        _ => decode::decode(input.bytes, input.name)?,
    };
    Ok((source, syntax))
}

/// Each document of a file.
pub(super) fn read<'a>(
    source: &'a Source,
    syntax: Syntax,
    from: Option<Dialect>,
    notes: &mut Notes,
) -> Result<Vec<Rc<Node<'a>>>, Diagnostic> {
    match syntax {
        Syntax::Json => json::read(source, notes).map_err(with_cause),
        Syntax::Toml => Ok(vec![toml::read(source, from).map_err(with_cause)?]),
        Syntax::Properties => Ok(vec![properties::read(source, notes)?]),
        Syntax::Yaml => {
            let documents = yaml::read(source, notes);
            let is_catalog = documents.as_ref().is_ok_and(|all| all.iter().any(|one| one.is_map()));
            match other_format(source) {
                Some(diagnostic) if !is_catalog => Err(diagnostic),
                _ => documents,
            }
        }
    }
}

/// Adds what a parser does not say of text that was copied from a web page.
fn with_cause(diagnostic: Diagnostic) -> Diagnostic {
    let line = diagnostic.places.last().map_or("", |place| place.excerpt.as_str());
    if line.starts_with("```") {
        diagnostic.help(yaml::FENCE)
    } else if line.contains('\u{a0}') {
        diagnostic.help("outside a text, type an ordinary space for each no-break one (U+00A0)")
    } else {
        diagnostic
    }
}

/// Names the format of a file that is no YAML catalog, if its first lines show it.
fn other_format(source: &Source) -> Option<Diagnostic> {
    let mut lines = source.text.lines().map(str::trim);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with('#'))?;
    let is_key = |key: &str| {
        !key.is_empty() && key.chars().all(|c| c.is_alphanumeric() || "._-".contains(c))
    };
    if first.starts_with("msgid ") || first.starts_with("msgctxt ") {
        return Some(gettext(&source.path));
    }
    if first.starts_with("<?xml") {
        return Some(xml(&source.path));
    }
    let table = first.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let is_assignment = first.split_once('=').is_some_and(|(key, _)| is_key(key.trim_end()));
    if !is_assignment && !table.is_some_and(is_key) {
        return None;
    }
    let diagnostic = Diagnostic::new("this looks like TOML or Java properties, and not YAML");
    let help = "end its name in `.toml` or `.properties`";
    Some(diagnostic.at(Place::file(&source.path)).help(help))
}

fn gettext(name: &str) -> Diagnostic {
    Diagnostic::new(format!("this is a gettext (PO) catalog, and {READABLE}"))
        .at(Place::file(name))
        .help("convert it to i18next's JSON, as `i18next-conv` does, and import that")
}

fn xml(name: &str) -> Diagnostic {
    Diagnostic::new(format!("this is XML, and {READABLE}"))
        .at(Place::file(name))
        .help("export the messages from your translation tool as JSON, and import that")
}
