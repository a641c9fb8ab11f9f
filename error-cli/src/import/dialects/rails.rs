//! Rails's texts, with `%{name}` and maps of plural forms.

use error_locale::diagnostic::Diagnostic;
use error_locale::language::Category;

use super::rails_plurals;
use crate::import::languages::Language;
use crate::import::message::{COUNT, Message, Part, Select, SelectBy, variable, without_format};
use crate::import::notes::Notes;
use crate::import::tree::{Node, Pair};

/// Whether a map's keys are plural forms. Rails also takes `0` and `1`.
pub(in crate::import) fn is_plural(node: &Node<'_>) -> bool {
    let is_form = |pair: &Pair<'_>| Category::named(&pair.key).is_some();
    let is_text = |pair: &Pair<'_>| pair.node.text().is_some();
    node.pairs().iter().any(|pair| is_form(pair) && is_text(pair))
        && node.pairs().iter().all(|pair| {
            (is_form(pair) || pair.key == "0" || pair.key == "1")
                && (is_text(pair) || pair.node.is_null())
        })
}

pub(super) fn message(node: &Node<'_>, language: &Language<'_>, notes: &mut Notes) -> Message {
    if node.text().is_some() {
        return text(node, notes);
    }
    let mut forms: Vec<&Pair<'_>> =
        node.pairs().iter().filter(|pair| !pair.node.is_null()).collect();
    forms.sort_by_key(|pair| Category::named(&pair.key));
    let default = forms.len() - 1;
    if forms[default].key != "other" {
        let diagnostic = Diagnostic::new(format!(
            "there is no `other`, so `{}` serves the remaining numbers",
            forms[default].key
        ));
        notes.note("default_form", diagnostic.at(node.site.place()));
    }
    let find = |key: &str| forms.iter().position(|pair| pair.key == key);
    let gems_rule = rails_plurals::rule(language.tag);
    let rule = gems_rule.unwrap_or(rails_plurals::BUILT_IN);
    let pick = |count, form| {
        // These come before the rule in every language.
        let exact = match count {
            0 => find("zero").or(find("0")),
            1 => find("1"),
            _ => None,
        };
        exact.or_else(|| find(rule(count, form))).unwrap_or(default)
    };
    let names: Vec<_> = forms.iter().map(|pair| (pair.key.as_str(), pair.site)).collect();
    let by = SelectBy::Cardinal;
    let keys = language.counts(by).keys(&names, default, pick, notes);
    let is_dropped = |(index, pair): &(usize, &&Pair<'_>)| {
        keys.iter().all(|(_, used)| used != index)
            && language.counts(by).categories.iter().any(|form| form.name() == pair.key)
    };
    if let Some((_, pair)) =
        forms.iter().enumerate().find(is_dropped).filter(|_| gems_rule.is_none())
    {
        let message = format!(
            "rails-i18n has no rule for `{}`, so only `one` and `other` are taken, and not `{}`",
            language.name, pair.key
        );
        let help = "if the application has a rule of its own, add the other forms by hand";
        notes.warn("differs", Diagnostic::new(message).at(pair.site.place()).help(help));
    }
    let texts = forms.iter().map(|pair| text(&pair.node, notes)).collect();
    Message::of(Part::Select(Select { variable: COUNT.to_owned(), by, keys, texts }))
}

fn text(node: &Node<'_>, notes: &mut Notes) -> Message {
    let mut rest = node.text().unwrap_or_default();
    if node
        .bare_text()
        .and_then(|text| text.strip_prefix(':'))
        .is_some_and(|name| !name.contains(' ') && name.contains(char::is_alphabetic))
    {
        let diagnostic = Diagnostic::new(format!(
            "`{rest}` is kept as text, though Rails would look that key up"
        ));
        notes.warn(
            "ambiguous",
            diagnostic.at(node.site.place()).help("write the text out, or use an alias"),
        );
    }
    // Rails reads `%%` as one sign only in a text that it fills in.
    let is_filled = rest.contains("%{") || rest.contains("%<");
    let mut message = Message::default();
    while let Some(c) = rest.chars().next() {
        let mut length = c.len_utf8();
        if let Some((name, format, whole)) = placeholder(rest) {
            if !matches!(format, "" | "s" | "d" | "i") {
                without_format(name, format, node.site, notes);
            }
            message.push(Part::Variable(variable(name, node.site, notes)));
            length = whole;
        } else {
            message.push_char(c);
            length += usize::from(is_filled && rest.starts_with("%%"));
        }
        rest = &rest[length..];
    }
    message
}

pub(in crate::import) fn has_placeholder(text: &str) -> bool {
    text.match_indices('%').any(|(start, _)| placeholder(&text[start..]).is_some())
}

/// The name, the format and the length of the `%{name}` or `%<name>.2f` that starts a text.
fn placeholder(text: &str) -> Option<(&str, &str, usize)> {
    let inside = text.strip_prefix("%{").or_else(|| text.strip_prefix("%<"))?;
    let end = inside.find(|c: char| !(c.is_alphanumeric() || c == '_')).filter(|end| *end > 0)?;
    let (name, after) = inside.split_at(end);
    let format = if text.starts_with("%{") {
        after.starts_with('}').then_some("")?
    } else {
        let format = after.strip_prefix('>')?;
        let letter = format.find(|c: char| !(c.is_ascii_digit() || "#+-. ".contains(c)))?;
        format[letter..]
            .starts_with(|c| "bBdiouxXeEfgGcps".contains(c))
            .then(|| &format[..=letter])?
    };
    Some((name, format, "%{}".len() + name.len() + format.len()))
}
