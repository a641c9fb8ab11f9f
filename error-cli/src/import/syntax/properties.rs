//! Reads `.properties` as `java.util.PropertyResourceBundle` does.
//!
//! The crate java-properties refuses the pairs of `\u` escapes that Java writes for an emoji.

use std::rc::Rc;

use error_locale::decode;
use error_locale::diagnostic::Diagnostic;
use error_locale::source::{Site, Source};

use super::yaml;
use crate::import::Input;
use crate::import::notes::Notes;
use crate::import::tree::{Node, Value};

const BLANKS: [char; 3] = [' ', '\t', '\u{c}'];

/// A file that is not UTF-8 is Latin-1.
pub(super) fn decode(input: &Input<'_>, notes: &mut Notes) -> Result<Source, Diagnostic> {
    let bytes = input.bytes;
    let has_mark = matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0xEF, 0xBB, 0xBF, ..]);
    if has_mark || str::from_utf8(bytes).is_ok() {
        return decode::decode(bytes, input.name);
    }
    let text: String = bytes.iter().copied().map(char::from).collect();
    let source = decode::decode(text.as_bytes(), input.name)?;
    // Such characters show Windows-1252, or UTF-8 beside Latin-1.
    let is_misread = |(offset, c): &(usize, char)| {
        let next = source.text[offset + c.len_utf8()..].chars().next();
        matches!((c, next), ('\u{80}'..='\u{9f}', _) | ('Â' | 'Ã', Some('\u{a0}'..='\u{bf}')))
    };
    if let Some((offset, _)) = source.text.char_indices().find(is_misread) {
        let diagnostic = Diagnostic::new(
            "the file is not UTF-8, so it is read as Latin-1, but this is in another encoding",
        );
        notes.warn("ambiguous", diagnostic.at(source.place(offset)).help("save the file as UTF-8"));
    }
    Ok(source)
}

pub(super) fn read<'a>(source: &'a Source, notes: &mut Notes) -> Result<Rc<Node<'a>>, Diagnostic> {
    let mut items = Vec::new();
    let mut lines = source.text.split('\n');
    let mut offset = 0;
    while let Some(first) = lines.next() {
        let mut piece = first.trim_start_matches(BLANKS);
        let site = Site { source, offset: offset + first.len() - piece.len() };
        offset += first.len() + 1;
        if piece.starts_with(['#', '!']) {
            continue;
        }
        let mut line = String::new();
        // An odd number of backslashes joins the next line to this one.
        while (piece.len() - piece.trim_end_matches('\\').len()) % 2 == 1 {
            line.push_str(&piece[..piece.len() - 1]);
            let next = lines.next().unwrap_or_default();
            offset += next.len() + 1;
            piece = next.trim_start_matches(BLANKS);
        }
        line.push_str(piece);
        if line.is_empty() {
            continue;
        }
        for text in split(&line) {
            items.push(Node::quoted(site, unescape(text, site)?));
        }
    }
    Ok(Node::new(Site { source, offset: 0 }, Value::Map(yaml::members(&items, notes)?)))
}

/// The key and the value, between which stand blanks and at most one `=` or `:`.
fn split(line: &str) -> [&str; 2] {
    let mut chars = line.char_indices();
    while let Some((end, c)) = chars.next() {
        if c == '\\' {
            chars.next();
        } else if c == '=' || c == ':' || BLANKS.contains(&c) {
            let rest = line[end..].trim_start_matches(BLANKS);
            let value = rest.strip_prefix(['=', ':']).unwrap_or(rest);
            return [&line[..end], value.trim_start_matches(BLANKS)];
        }
    }
    [line, ""]
}

fn unescape(text: &str, site: Site<'_>) -> Result<String, Diagnostic> {
    let refuse = |problem: &str| Diagnostic::new(problem).at(site.place());
    let (mut units, mut chars) = (Vec::new(), text.chars());
    while let Some(mut c) = chars.next() {
        if c == '\\' {
            c = match chars.next() {
                Some('t') => '\t',
                Some('n') => '\n',
                Some('r') => '\r',
                Some('f') => '\u{c}',
                Some('u') => {
                    let digits: String =
                        chars.by_ref().take(4).filter(char::is_ascii_hexdigit).collect();
                    match u16::from_str_radix(&digits, 16) {
                        Ok(unit) if digits.len() == 4 => units.push(unit),
                        _ => {
                            let diagnostic = refuse("`\\u` takes four hexadecimal digits");
                            return Err(diagnostic.help("write a backslash as `\\\\`"));
                        }
                    }
                    continue;
                }
                Some(other) => other,
                None => break,
            };
        }
        units.extend_from_slice(c.encode_utf16(&mut [0; 2]));
    }
    String::from_utf16(&units).map_err(|_| refuse("a `\\u` escape is half of a surrogate pair"))
}
