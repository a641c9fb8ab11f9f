//! Bean Validation's texts, as Hibernate Validator fills them in: `{min}`, `{a.key}`, `${validatedValue}`.

use error_locale::diagnostic::Diagnostic;
use error_locale::source::Site;

use super::Catalog;
use crate::import::languages::Language;
use crate::import::message::{MAX_DEPTH, Message, Part, variable};
use crate::import::notes::Notes;
use crate::import::tree::Node;

/// The attributes of the standard constraints. After a `$` they still are parameters.
const ATTRIBUTES: [&str; 7] = ["min", "max", "value", "regexp", "integer", "fraction", "inclusive"];
const VALUE: &str = "validatedValue";

/// `bundles` has the text's language, and then those that it falls back to.
pub(super) fn message<'a>(
    node: &Node<'a>,
    catalog: &Catalog<'a>,
    bundles: &[&Language<'a>],
    notes: &mut Notes,
) -> Result<Message, String> {
    let mut text = String::new();
    Keys { catalog, bundles, bytes: 0 }.write_out(node.text().unwrap_or_default(), 0, &mut text)?;
    let (mut message, mut rest) = (Message::default(), text.as_str());
    while !rest.is_empty() {
        let (token, after) = token(rest)?;
        rest = after;
        match token {
            Token::Text(text) => text.chars().for_each(|c| message.push_char(c)),
            Token::Escaped(c) => message.push_char(c),
            Token::Parameter(name) => message.push(parameter(name, node.site, notes)?),
            Token::Expression(name) if ATTRIBUTES.contains(&name) => {
                message.push_char('$');
                message.push(parameter(name, node.site, notes)?);
            }
            Token::Expression(inside) => message.push(expression(inside.trim(), node.site, notes)?),
        }
    }
    Ok(message)
}

enum Token<'t> {
    Text(&'t str),
    Escaped(char),
    Parameter(&'t str),
    Expression(&'t str),
}

fn token(text: &str) -> Result<(Token<'_>, &str), String> {
    let refusal = |why: &str| format!("Hibernate Validator does not fill it in, since {why}");
    if let Some(inside) = text.strip_prefix('{').or(text.strip_prefix("${")) {
        let end = inside.find(['{', '}']).filter(|end| inside[*end..].starts_with('}'));
        let (name, rest) = inside.split_at(end.ok_or_else(|| refusal("a `{` is not closed"))?);
        let token = if text.starts_with('$') { Token::Expression } else { Token::Parameter };
        return Ok((token(name), &rest[1..]));
    }
    match text.as_bytes() {
        [b'}', ..] => Err(refusal("a `}` has no `{`; a brace itself is written `\\\\}`")),
        [b'\\', c @ (b'{' | b'}' | b'$' | b'\\'), ..] => {
            Ok((Token::Escaped(char::from(*c)), &text[2..]))
        }
        _ => {
            let end = text.char_indices().skip(1).find(|(_, c)| "{}$\\".contains(*c));
            let (plain, rest) = text.split_at(end.map_or(text.len(), |(end, _)| end));
            Ok((Token::Text(plain), rest))
        }
    }
}

fn is_name(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || c == '_')
}

fn parameter(name: &str, site: Site<'_>, notes: &mut Notes) -> Result<Part, String> {
    if !is_name(name) {
        return Err(format!("`{{{name}}}` is no attribute, and no key of these files"));
    }
    if name == VALUE || name.starts_with(|c: char| c.is_ascii_digit()) {
        let message = format!(
            "`{{{name}}}` becomes a variable, though Hibernate Validator leaves it as it is"
        );
        notes.warn("ambiguous", Diagnostic::new(message).at(site.place()));
    }
    Ok(Part::Variable(variable(name, site, notes)))
}

fn expression(name: &str, site: Site<'_>, notes: &mut Notes) -> Result<Part, String> {
    if !is_name(name) || name.starts_with(|c: char| c.is_ascii_digit()) {
        return Err(format!("Fluent cannot compute `${{{name}}}`; pass the result as a field"));
    }
    if name != VALUE {
        let message = format!(
            "`${{{name}}}` becomes the value alone, though the `$` stays if it is a constraint's attribute"
        );
        notes.warn("ambiguous", Diagnostic::new(message).at(site.place()));
    }
    Ok(Part::Variable(variable(name, site, notes)))
}

/// Writes out each `{name}` that is a key, which Hibernate Validator does before all else.
struct Keys<'a, 'k> {
    catalog: &'k Catalog<'a>,
    bundles: &'k [&'k Language<'a>],
    bytes: usize,
}

impl Keys<'_, '_> {
    fn write_out(&mut self, text: &str, depth: usize, out: &mut String) -> Result<(), String> {
        if depth > MAX_DEPTH {
            return Err(format!("its keys go in a circle, or more than {MAX_DEPTH} deep"));
        }
        self.catalog.spend(&mut self.bytes, text.len())?;
        let mut rest = text;
        while !rest.is_empty() {
            let (token, after) = token(rest)?;
            let mut catalogs =
                self.bundles.iter().flat_map(|language| language.catalogs.iter().rev());
            let target = match token {
                Token::Parameter(key) | Token::Expression(key) => {
                    catalogs.find_map(|own| own.text(key))
                }
                _ => None,
            };
            match target {
                Some(target) => {
                    out.extend(rest.starts_with('$').then_some('$'));
                    self.write_out(target.text().unwrap_or_default(), depth + 1, out)?;
                }
                None => *out += &rest[..rest.len() - after.len()],
            }
            rest = after;
        }
        Ok(())
    }
}
