//! Reads JSON into trees. serde_json checks the text and reads each value, but tells no positions.

use std::rc::Rc;

use error_locale::diagnostic::Diagnostic;
use error_locale::source::{Site, Source};
use serde::de::IgnoredAny;
use serde_json::Deserializer;

use super::yaml;
use crate::import::notes::Notes;
use crate::import::tree::{Node, Value, check_depth};

pub(super) fn read<'a>(
    source: &'a Source,
    notes: &mut Notes,
) -> Result<Vec<Rc<Node<'a>>>, Diagnostic> {
    let Err(error) = serde_json::from_str::<IgnoredAny>(&source.text) else {
        return tree(source, notes);
    };
    if let Some(diagnostic) = comment(source) {
        return Err(diagnostic);
    }
    // YAML forgives a last comma and a key without quotes.
    yaml::read(source, notes).map_err(|_| {
        let lines = source.text.split_inclusive('\n').take(error.line().saturating_sub(1));
        let offset = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        not_json(&error, Site { source, offset })
    })
}

fn not_json(error: &serde_json::Error, site: Site<'_>) -> Diagnostic {
    let text = error.to_string();
    let cause = text.split(" at line ").next().unwrap_or_default();
    Diagnostic::new(format!("this is not JSON: {cause}")).at(site.place())
}

/// Refuses the first `//` or `/*` that is outside a string.
fn comment(source: &Source) -> Option<Diagnostic> {
    let bytes = source.text.as_bytes();
    let (mut offset, mut quote) = (0, None);
    while offset < bytes.len() {
        match (quote, &bytes[offset..]) {
            (Some(_), [b'\\', ..]) => offset += 1,
            (Some(open), [byte, ..]) if *byte == open => quote = None,
            (None, [byte @ (b'"' | b'\''), ..]) => quote = Some(*byte),
            (None, [b':', b'/', b'/', ..]) => offset += 2,
            (None, [b'/', b'/' | b'*', ..]) => {
                let diagnostic = Diagnostic::new("this is a comment, which JSON does not allow");
                return Some(diagnostic.at(source.place(offset)).help("delete the comments"));
            }
            _ => {}
        }
        offset += 1;
    }
    None
}

/// The text is known to be JSON, so commas and colons say nothing.
fn tree<'a>(source: &'a Source, notes: &mut Notes) -> Result<Vec<Rc<Node<'a>>>, Diagnostic> {
    let mut documents = Vec::new();
    let mut open: Vec<(Site<'a>, Vec<Rc<Node<'a>>>)> = Vec::new();
    let mut offset = 0;
    while let Some(byte) = source.text.as_bytes().get(offset) {
        let (site, rest) = (Site { source, offset }, &source.text[offset..]);
        offset += 1;
        let node = match byte {
            b'{' | b'[' => {
                check_depth(open.len() + 1, site)?;
                open.push((site, Vec::new()));
                continue;
            }
            b'}' | b']' => {
                let Some((site, items)) = open.pop() else { continue };
                match byte {
                    b'}' => Node::new(site, Value::Map(yaml::members(&items, notes)?)),
                    _ => Node::new(site, Value::List(items)),
                }
            }
            b'"' => {
                let mut values = Deserializer::from_str(rest).into_iter::<String>();
                let Some(text) = values.next() else { continue };
                let text = text.map_err(|error| not_json(&error, site))?;
                offset = site.offset + values.byte_offset();
                Node::quoted(site, text)
            }
            b',' | b':' | b' ' | b'\t' | b'\n' | b'\r' => continue,
            _ => {
                let word = rest.split([',', '}', ']', ' ', '\t', '\n']).next().unwrap_or(rest);
                offset = site.offset + word.len();
                match word {
                    "null" => Node::new(site, Value::Null),
                    _ => Node::new(site, Value::Scalar { text: word.to_owned(), is_bare: true }),
                }
            }
        };
        open.last_mut().map_or(&mut documents, |(_, items)| items).push(node);
    }
    Ok(documents)
}
