//! Turns Rails's text, with its `%{name}` and its plural maps, into a Fluent pattern.

use error_locale::MAX_MESSAGE_BYTES;
use error_locale::decompile::quote;
use error_locale::diagnostic::Diagnostic;
use error_locale::language::{Category, Plurals, Tag};

use super::names;
use super::notes::Notes;
use super::yaml::{Node, Pair};

/// The variable by which Rails picks a plural form.
pub(super) const COUNT: &str = "count";
/// Holds a variable's place while the text around it is quoted.
const HOLE: char = '\u{fffc}';

#[derive(Clone, Default)]
pub(super) struct Pattern {
    pub(super) fluent: String,
    /// In the order of their uses.
    pub(super) variables: Vec<String>,
    pub(super) is_plural: bool,
}

/// Whether a map's keys are plural forms. Rails also takes `0` and `1`.
pub(super) fn is_plural(node: &Node<'_>) -> bool {
    let is_form = |pair: &Pair<'_>| Category::named(&pair.key).is_some();
    let is_text = |pair: &Pair<'_>| pair.node.text().is_some();
    node.pairs().iter().any(|pair| is_form(pair) && is_text(pair))
        && node.pairs().iter().all(|pair| {
            (is_form(pair) || pair.key == "0" || pair.key == "1")
                && (is_text(pair) || pair.node.is_null())
        })
}

pub(super) fn convert(node: &Node<'_>, language: Tag, notes: &mut Notes) -> Option<Pattern> {
    let mut pattern = Pattern::default();
    pattern.fluent = match node.text() {
        Some(_) => text(node, &mut pattern.variables, notes),
        None if is_plural(node) => {
            pattern.is_plural = true;
            pattern.variables.push(COUNT.to_owned());
            selector(node, language, &mut pattern.variables, notes)
        }
        None => {
            notes.left_out(node.site, "this text", &format!("it is {}", node.description()));
            return None;
        }
    };
    if pattern.fluent.len() > MAX_MESSAGE_BYTES {
        notes.left_out(node.site, "this text", "it is larger than 64 KiB");
        return None;
    }
    Some(pattern)
}

fn selector(
    node: &Node<'_>,
    language: Tag,
    variables: &mut Vec<String>,
    notes: &mut Notes,
) -> String {
    let forms: Vec<Category> = Plurals::cardinal(language).categories().collect();
    let mut variants: Vec<(&str, &Pair<'_>)> = Vec::new();
    for pair in node.pairs().iter().filter(|pair| !pair.node.is_null()) {
        // Rails takes `zero` for 0 in every language, and by default `one` for 1.
        let is_native = Category::named(&pair.key).is_some_and(|form| forms.contains(&form));
        let key = match pair.key.as_str() {
            "zero" if !is_native && node.get("0").is_none() => "0",
            "one" if !is_native && node.get("1").is_none() => "1",
            key => key,
        };
        variants.push((key, pair));
    }
    // Fluent takes the first variant that fits, so exact numbers go first.
    variants.sort_by_key(|(key, _)| (Category::named(key), *key));
    let default = variants.last().map_or("other", |(key, _)| key);
    if default != "other" {
        let diagnostic = Diagnostic::new(format!(
            "there is no `other`, so `{default}` serves the remaining numbers"
        ));
        notes.note("default_form", diagnostic.at(node.site.place()));
    }
    let mut out = format!("{{ ${COUNT} ->\n");
    for (key, pair) in variants {
        let text = text(&pair.node, variables, notes);
        let lines: Vec<String> = text
            .split('\n')
            .map(|line| if line.is_empty() { String::new() } else { format!("        {line}") })
            .collect();
        let mark = if key == default { '*' } else { ' ' };
        out += &format!("   {mark}[{key}] {}\n", lines.join("\n").trim_start_matches(' '));
    }
    out + "}"
}

fn text(node: &Node<'_>, variables: &mut Vec<String>, notes: &mut Notes) -> String {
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
    let (mut holed, mut fillings) = (String::new(), Vec::new());
    while let Some(c) = rest.chars().next() {
        let mut length = c.len_utf8();
        if let Some((name, format, whole)) = placeholder(rest) {
            if !matches!(format, "" | "s" | "d" | "i") {
                let diagnostic =
                    Diagnostic::new(format!("the format `{format}` of `{name}` is left out"));
                let help = "make the field a number, and give `NUMBER()` the options that you want";
                notes.warn("left_out", diagnostic.at(node.site.place()).help(help));
            }
            let variable = names::variable(name);
            if variable != name {
                let diagnostic = Diagnostic::new(format!(
                    "`{name}` becomes `${variable}`, a name that Fluent allows"
                ));
                notes.warn("renamed", diagnostic.at(node.site.place()));
            }
            fillings.push(format!("{{ ${variable} }}"));
            variables.push(variable);
            holed.push(HOLE);
            length = whole;
        } else {
            fillings.extend((c == HOLE).then(|| HOLE.to_string()));
            holed.push(c);
            length += usize::from(is_filled && rest.starts_with("%%"));
        }
        rest = &rest[length..];
    }
    let fillings = fillings.iter().map(String::as_str).chain([""]);
    quote(&holed).split(HOLE).zip(fillings).flat_map(|(text, filling)| [text, filling]).collect()
}

pub(super) fn has_placeholder(text: &str) -> bool {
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
