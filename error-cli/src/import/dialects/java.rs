//! Texts for `java.text.MessageFormat`, whose quoting and `choice` are not ICU's.

use std::collections::HashSet;

use error_locale::diagnostic::Diagnostic;
use error_locale::language::Tag;
use error_locale::source::Site;

use crate::import::counts::{MAX_EXACT, unused_form};
use crate::import::message::{
    FieldType, MAX_DEPTH, Message, NO_GROUPING, Part, Select, SelectBy, fraction_digits, variable,
    without_format,
};
use crate::import::notes::Notes;
use crate::import::tree::Node;

/// Locales whose numbers a test shows to be Java's. Java groups `1000` in Spanish, and CLDR does not.
const SAME_NUMBERS: &str = "cs cy de en fr ga he hr is ja lt pt-BR ro ru tr";

pub(super) fn message(
    node: &Node<'_>,
    language: Tag,
    notes: &mut Notes,
) -> Result<Message, String> {
    let (text, site) = (node.text().unwrap_or_default(), node.site);
    // Spring, and code that calls `getString` alone, format no text that has no arguments.
    if !text.contains('{') && text.contains('\'') {
        if text.replace("''", "").contains('\'') {
            let diagnostic = Diagnostic::new(
                "the apostrophes are kept, as in a text that is never formatted, \
                though MessageFormat would drop a single one",
            );
            notes.warn("ambiguous", diagnostic.at(site.place()));
            return Ok(Message::of(Part::Text(text.to_owned())));
        }
        let diagnostic = Diagnostic::new(
            "`''` becomes one apostrophe, though a text that is never formatted shows both",
        );
        notes.note("ambiguous", diagnostic.at(site.place()));
    }
    let mut reader = Reader { site, notes, numbers: HashSet::new(), shown: HashSet::new() };
    let message = reader.message(text, 0)?;
    let has_other_numbers = !SAME_NUMBERS.split(' ').any(|name| Tag::parse(name) == Some(language));
    if has_other_numbers && !reader.numbers.is_disjoint(&reader.shown) {
        let diagnostic = Diagnostic::new(
            "numbers will follow CLDR, whose digits or grouping may differ from Java's in this language",
        );
        notes.note("differs", diagnostic.at(site.place()));
    }
    Ok(message)
}

struct Reader<'r> {
    site: Site<'r>,
    notes: &'r mut Notes,
    /// The arguments that are numbers, and those whose value is in the text.
    numbers: HashSet<String>,
    shown: HashSet<String>,
}

impl Reader<'_> {
    fn message(&mut self, text: &str, depth: usize) -> Result<Message, String> {
        if depth > MAX_DEPTH {
            return Err(format!("its choices are nested more than {MAX_DEPTH} deep"));
        }
        let (mut message, mut rest, mut is_quoted) = (Message::default(), text, false);
        while let Some(c) = rest.chars().next() {
            rest = &rest[c.len_utf8()..];
            match c {
                '\'' if rest.starts_with('\'') => {
                    rest = &rest[1..];
                    message.push_char(c);
                }
                '\'' => is_quoted = !is_quoted,
                '{' if !is_quoted => {
                    let end =
                        closing_brace(rest).ok_or_else(|| malformed("a `{` is not closed"))?;
                    message.push(self.argument(&rest[..end], depth)?);
                    rest = &rest[end + 1..];
                }
                _ => message.push_char(c),
            }
        }
        if is_quoted {
            let diagnostic = Diagnostic::new(
                "as in Java, a single apostrophe is dropped and makes plain text of all that follows",
            );
            let help = "write an apostrophe as `''`";
            self.notes.warn("ambiguous", diagnostic.at(self.site.place()).help(help));
        }
        Ok(message)
    }

    fn argument(&mut self, inside: &str, depth: usize) -> Result<Part, String> {
        let mut segments = inside.splitn(3, ',');
        let [index, kind, style] = [(); 3].map(|()| segments.next().unwrap_or_default());
        let name = self.name(index)?;
        let kind = kind.trim().to_ascii_lowercase();
        if kind != "choice" {
            self.shown.insert(name.clone());
        }
        match kind.as_str() {
            "" => return Ok(Part::Localized(name)),
            "choice" => return self.choice(name, style, depth),
            "number" => {
                if let Some(part) = self.number(&name, style) {
                    return Ok(part);
                }
            }
            "date" | "time" => {}
            _ => return Err(malformed(&format!("`{kind}` is no type of argument"))),
        }
        without_format(index, &inside[index.len() + 1..], self.site, self.notes);
        Ok(Part::Variable(name))
    }

    fn name(&mut self, index: &str) -> Result<String, String> {
        if let Ok(number) = index.parse::<u32>() {
            return Ok(format!("arg{number}"));
        }
        if index.is_empty() || index.contains(|c: char| !c.is_alphanumeric() && c != '_') {
            return Err(malformed(&format!("`{{{index}}}` has no argument's number")));
        }
        let message = format!(
            "`{{{index}}}` becomes a variable, as in Bean Validation, though MessageFormat refuses it"
        );
        self.notes.warn("ambiguous", Diagnostic::new(message).at(self.site.place()));
        Ok(variable(index, self.site, self.notes))
    }

    fn number(&mut self, name: &str, style: &str) -> Option<Part> {
        let (field_type, options) = match style.trim().to_ascii_lowercase().as_str() {
            "" => (FieldType::Decimal, Vec::new()),
            "integer" => (FieldType::Integer, Vec::new()),
            _ => decimal_format(style)?,
        };
        self.numbers.insert(name.to_owned());
        if field_type == FieldType::Decimal {
            let message =
                format!("Java rounds a half of `{name}` to even, and Fluent rounds it up");
            self.notes.note("rounding", Diagnostic::new(message).at(self.site.place()));
        }
        Some(Part::Number(name.to_owned(), field_type, options))
    }

    /// Fluent has no ranges, so each count below the last limit gets a key.
    fn choice(&mut self, variable: String, style: &str, depth: usize) -> Result<Part, String> {
        self.numbers.insert(variable.clone());
        let choices = choices(style)?;
        let last = choices.iter().rposition(|choice| choice.least.is_finite()).unwrap_or(0);
        let end = if last == 0 { 0.0 } else { choices[last].least };
        if end > (MAX_EXACT + 1) as f64 {
            return Err(format!(
                "Fluent has no ranges, and its `choice` has a limit above {MAX_EXACT}"
            ));
        }
        let mut keys = Vec::new();
        for count in 0..end as u32 {
            let index = choices.iter().rposition(|choice| choice.least <= f64::from(count));
            keys.push((count.to_string(), index.unwrap_or(0)));
        }
        keys.push(("other".to_owned(), last));
        let mut texts = Vec::new();
        for (index, choice) in choices.into_iter().enumerate() {
            if !keys.iter().any(|(_, used)| *used == index) {
                unused_form(&choice.limit, self.site, self.notes);
            }
            // Java formats the chosen text once more, if it has a brace.
            texts.push(match choice.text.contains('{') {
                true => self.message(&choice.text, depth + 1)?,
                false => Message::of(Part::Text(choice.text)),
            });
        }
        Ok(Part::Select(Select { variable, by: SelectBy::Cardinal, keys, texts }))
    }
}

fn malformed(problem: &str) -> String {
    format!("Java's MessageFormat refuses it, since {problem}")
}

fn closing_brace(text: &str) -> Option<usize> {
    let (mut depth, mut is_quoted) = (0, false);
    for (offset, c) in text.char_indices() {
        match c {
            '\'' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            '{' => depth += 1,
            '}' if depth == 0 => return Some(offset),
            '}' => depth -= 1,
            _ => {}
        }
    }
    None
}

struct Choice {
    /// As it is written: `1#` or `1<`.
    limit: String,
    /// The least whole number that reaches the limit.
    least: f64,
    text: String,
}

fn choices(style: &str) -> Result<Vec<Choice>, String> {
    let mut choices: Vec<Choice> = Vec::new();
    let (mut limit, mut is_in_text, mut is_quoted) = (String::new(), false, false);
    let mut previous = None;
    let mut chars = style.chars().peekable();
    while let Some(c) = chars.next() {
        if c == '\'' && chars.next_if_eq(&'\'').is_none() {
            is_quoted = !is_quoted;
        } else if !is_quoted && matches!(c, '#' | '<' | '≤') {
            let number: Option<f64> = limit.trim().replace('∞', "inf").parse().ok();
            let Some(number) = number.filter(|number| !is_in_text && !number.is_nan()) else {
                return Err(malformed(&format!("a `{c}` of its `choice` follows no number")));
            };
            if previous >= Some((number, c == '<')) {
                return Err(malformed("the limits of its `choice` do not ascend"));
            }
            previous = Some((number, c == '<'));
            let least = if c == '<' { number.floor() + 1.0 } else { number.ceil() };
            choices.push(Choice {
                limit: format!("{}{c}", limit.trim()),
                least,
                text: String::new(),
            });
            (limit, is_in_text) = (String::new(), true);
        } else if !is_quoted && c == '|' {
            if !is_in_text {
                return Err(malformed("a part of its `choice` has no limit"));
            }
            is_in_text = false;
        } else if is_in_text && let Some(choice) = choices.last_mut() {
            choice.text.push(c);
        } else {
            limit.push(c);
        }
    }
    if choices.is_empty() {
        return Err(malformed("its `choice` has no limits"));
    }
    Ok(choices)
}

/// The options for a pattern such as `#,##0.00`, if `NUMBER()` can do what it asks.
fn decimal_format(pattern: &str) -> Option<(FieldType, Vec<String>)> {
    let (whole, fraction) = pattern.split_once('.').unwrap_or((pattern, ""));
    let optional = fraction.trim_start_matches('0');
    let zeros = fraction.len() - optional.len();
    // `#.00` writes a half as `.50`.
    let drops_zero = whole.ends_with('#') && zeros > 0;
    if optional.contains(|c| c != '#') || drops_zero || pattern.ends_with('.') {
        return None;
    }
    let mut options = match whole {
        "#,##0" | "#,###" | "###,###" | "###,##0" => Vec::new(),
        "#" | "0" | "#0" | "##" | "###" | "##0" | "###0" => vec![NO_GROUPING.to_owned()],
        _ => return None,
    };
    if fraction.is_empty() {
        return Some((FieldType::Integer, options));
    }
    options.extend(fraction_digits(zeros, fraction.len())?);
    Some((FieldType::Decimal, options))
}
