//! A text as every dialect's reader gives it, and the Fluent pattern for it.

use std::collections::{HashMap, HashSet};

use error_locale::MAX_MESSAGE_BYTES;
use error_locale::decompile::quote;
use error_locale::diagnostic::Diagnostic;
use error_locale::source::Site;

use super::ledger::position;
use super::names;
use super::notes::Notes;

/// The variable by which Rails and i18next pick a plural form.
pub(super) const COUNT: &str = "count";
/// How deep a text may nest its choices or references.
pub(super) const MAX_DEPTH: usize = 8;
/// Holds a placeable's place while the text around it is quoted.
const HOLE: char = '\u{fffc}';

#[derive(Clone, Default)]
pub(super) struct Message(Vec<Part>);

#[derive(Clone)]
pub(super) enum Part {
    Text(String),
    /// A value as it is, with no grouping of digits.
    Variable(String),
    /// A value that has the language's marks if some text makes it a number, as in Java.
    Localized(String),
    /// A number, with the options of `NUMBER()`.
    Number(String, FieldType, Vec<String>),
    Select(Select),
}

#[derive(Clone)]
pub(super) struct Select {
    pub(super) variable: String,
    pub(super) by: SelectBy,
    /// Each key with the index of its text. The last is the default.
    pub(super) keys: Vec<(String, usize)>,
    pub(super) texts: Vec<Message>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SelectBy {
    Word,
    Cardinal,
    Ordinal,
}

/// Where texts disagree on a variable, the greatest serves them all.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum FieldType {
    Text,
    Decimal,
    Integer,
    Count,
}

/// What the texts of one error, in all languages, do with their variables.
#[derive(Default)]
pub(super) struct Variables {
    /// In the order of their first uses, each with the language of that use.
    pub(super) names: Vec<(String, usize)>,
    types: HashMap<String, FieldType>,
    words: HashSet<String>,
}

impl Variables {
    pub(super) fn add(&mut self, message: &Message, language: usize) {
        for part in &message.0 {
            let (name, field_type) = match part {
                Part::Text(_) => continue,
                Part::Variable(name) | Part::Localized(name) => (name, FieldType::Text),
                Part::Number(name, field_type, _) => (name, *field_type),
                Part::Select(Select { variable, by: SelectBy::Word, .. }) => {
                    self.words.insert(variable.clone());
                    (variable, FieldType::Text)
                }
                Part::Select(select) => (&select.variable, FieldType::Count),
            };
            if !self.types.contains_key(name) {
                self.names.push((name.clone(), language));
            }
            self.types.insert(name.clone(), field_type.max(self.type_of(name)));
            if let Part::Select(select) = part {
                let mut seen = HashSet::new();
                for (_, index) in select.keys.iter().filter(|(_, index)| seen.insert(*index)) {
                    self.add(&select.texts[*index], language);
                }
            }
        }
    }

    pub(super) fn type_of(&self, name: &str) -> FieldType {
        self.types.get(name).copied().unwrap_or(FieldType::Text)
    }

    /// A variable that one text takes for a word and another for a number.
    pub(super) fn conflict(&self) -> Option<&str> {
        let mut names = self.names.iter().map(|(name, _)| name.as_str());
        names.find(|name| self.words.contains(*name) && self.type_of(name) != FieldType::Text)
    }
}

impl Message {
    pub(super) fn of(part: Part) -> Self {
        Self(vec![part])
    }

    pub(super) fn push(&mut self, part: Part) {
        self.0.push(part);
    }

    pub(super) fn push_char(&mut self, c: char) {
        match self.0.last_mut() {
            Some(Part::Text(text)) => text.push(c),
            _ => self.0.push(Part::Text(c.to_string())),
        }
    }

    pub(super) fn append(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    /// The pattern, unless it is larger than a message may be.
    pub(super) fn to_fluent(&self, variables: &Variables) -> Option<String> {
        let (mut holed, mut fillings, mut bytes) = (String::new(), Vec::new(), 0);
        for part in &self.0 {
            let placeable = match part {
                Part::Text(text) => {
                    holed.push_str(text);
                    fillings.extend(text.matches(HOLE).map(str::to_owned));
                    continue;
                }
                Part::Localized(name) if variables.type_of(name) != FieldType::Text => {
                    number(name, &[], variables)
                }
                Part::Variable(name) | Part::Localized(name) => format!("{{ ${name} }}"),
                Part::Number(name, _, options) => number(name, options, variables),
                Part::Select(select) => select.to_fluent(variables)?,
            };
            bytes += placeable.len();
            if bytes > MAX_MESSAGE_BYTES {
                return None;
            }
            holed.push(HOLE);
            fillings.push(placeable);
        }
        let fillings = fillings.iter().map(String::as_str).chain([""]);
        let quoted = quote(&holed);
        let fluent: String =
            quoted.split(HOLE).zip(fillings).flat_map(|(text, filling)| [text, filling]).collect();
        (fluent.len() <= MAX_MESSAGE_BYTES).then_some(fluent)
    }
}

fn number(name: &str, options: &[String], variables: &Variables) -> String {
    let mut written: String = options.iter().map(|option| format!(", {option}")).collect();
    // The other libraries round to three decimals unless they are told otherwise.
    let has_precision = written.contains("Fraction") || written.contains("Significant");
    if !has_precision && variables.type_of(name) == FieldType::Decimal {
        written += ", maximumFractionDigits: 3";
    }
    format!("{{ NUMBER(${name}{written}) }}")
}

/// The options for a range of decimals. It is `None` if `NUMBER()` would refuse them.
pub(super) fn fraction_digits(least: usize, most: usize) -> Option<Vec<String>> {
    const MAX_DECIMALS: usize = 20;
    if least > most || most > MAX_DECIMALS {
        return None;
    }
    let mut options = Vec::new();
    if least > 0 {
        options.push(format!("minimumFractionDigits: {least}"));
    }
    options.push(format!("maximumFractionDigits: {most}"));
    Some(options)
}

pub(super) const NO_GROUPING: &str = "useGrouping: \"false\"";

impl Select {
    fn to_fluent(&self, variables: &Variables) -> Option<String> {
        let mut out = match self.by {
            SelectBy::Ordinal => format!("{{ NUMBER(${}, type: \"ordinal\") ->\n", self.variable),
            _ => format!("{{ ${} ->\n", self.variable),
        };
        for (position, (key, index)) in self.keys.iter().enumerate() {
            let text = self.texts[*index].to_fluent(variables)?;
            let indent = |line: &str| match line {
                "" => String::new(),
                _ => format!("        {line}"),
            };
            let lines: Vec<String> = text.split('\n').map(indent).collect();
            let mark = if position + 1 == self.keys.len() { '*' } else { ' ' };
            out += &format!("   {mark}[{key}] {}\n", lines.join("\n").trim_start_matches(' '));
            if out.len() > MAX_MESSAGE_BYTES {
                return None;
            }
        }
        Some(out + "}")
    }
}

/// The Fluent variable for a placeholder. That `0` becomes `arg0` needs no warning.
pub(super) fn variable(name: &str, site: Site<'_>, notes: &mut Notes) -> String {
    let variable = names::variable(name);
    if variable != name && !name.bytes().all(|byte| byte.is_ascii_digit()) {
        let message = format!("`{name}` becomes `${variable}`, a name that Fluent allows");
        notes.warn("renamed", Diagnostic::new(message).at(site.place()));
    }
    let first = notes
        .placeholders
        .entry((position(site), variable.clone()))
        .or_insert_with(|| name.to_owned());
    if first != name {
        let message =
            format!("`{first}` and `{name}` both become `${variable}`, and so show one value");
        notes.warn("differs", Diagnostic::new(message).at(site.place()).help("rename one of them"));
    }
    variable
}

/// Reports a format that has no counterpart. The value is then shown as it is.
pub(super) fn without_format(name: &str, format: &str, site: Site<'_>, notes: &mut Notes) {
    let diagnostic = Diagnostic::new(format!("the format `{format}` of `{name}` is left out"));
    let help = "pass the value as text, or make the field a number and give `NUMBER()` its options";
    notes.warn("left_out", diagnostic.at(site.place()).help(help));
}
