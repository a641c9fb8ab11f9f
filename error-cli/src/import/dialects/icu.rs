//! ICU MessageFormat, as FormatJS's intl-messageformat or Flutter's gen-l10n reads it.
//!
//! FormatJS's own Rust parser needs Rust 1.90, and brings all of ICU4X and a regex engine.

use std::collections::HashSet;

use error_locale::diagnostic::Diagnostic;
use error_locale::language::Category;
use error_locale::source::Site;

use super::arb::{self, Rules};
use crate::import::counts::unused_form;
use crate::import::languages::Language;
use crate::import::message::{
    FieldType, MAX_DEPTH, Message, NO_GROUPING, Part, Select, SelectBy, fraction_digits, variable,
    without_format,
};
use crate::import::notes::Notes;
use crate::import::tree::Node;

/// With `arb`, the rules are gen-l10n's.
pub(super) fn message<'a>(
    node: &Node<'a>,
    arb: Option<Rules<'_, 'a>>,
    language: &Language<'a>,
    notes: &mut Notes,
) -> Result<Message, String> {
    let rest = node.text().unwrap_or_default();
    Parser { rest, site: node.site, arb, language, notes, has_tag: false }.message(0, None)
}

struct Parser<'p, 'a> {
    rest: &'p str,
    site: Site<'p>,
    arb: Option<Rules<'p, 'a>>,
    language: &'p Language<'a>,
    notes: &'p mut Notes,
    has_tag: bool,
}

impl<'p> Parser<'p, '_> {
    /// Reads up to the `}` that ends a form. `pound` is the variable for which `#` stands.
    fn message(&mut self, depth: usize, pound: Option<&str>) -> Result<Message, String> {
        if depth > MAX_DEPTH {
            return Err(format!("its choices are nested more than {MAX_DEPTH} deep"));
        }
        let mut message = Message::default();
        while let Some(c) = self.next() {
            match (c, pound) {
                ('{', _) => message.append(self.argument(depth)?),
                ('}', _) if depth > 0 => return Ok(message),
                ('}', _) if self.arb.is_some() => return Err(malformed("a `}` has no `{`")),
                ('\'', _) if self.arb.is_some_and(|rules| rules.uses_escaping) => {
                    self.arb_quotation(&mut message)?;
                }
                _ if self.arb.is_some() => message.push_char(c),
                ('#', Some(name)) => {
                    message.push(Part::Number(name.to_owned(), FieldType::Count, Vec::new()));
                }
                ('\'', _) => self.apostrophe(&mut message, pound.is_some()),
                ('<', _) => {
                    self.report_tag();
                    message.push_char(c);
                }
                _ => message.push_char(c),
            }
        }
        if depth > 0 { Err(malformed("a `{` is not closed")) } else { Ok(message) }
    }

    fn next(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    fn eat(&mut self, start: &str) -> bool {
        let Some(rest) = self.rest.strip_prefix(start) else { return false };
        self.rest = rest;
        true
    }

    /// A name or a number, without the blanks around it.
    fn word(&mut self) -> &'p str {
        let text = self.rest.trim_start();
        let is_end = |c: char| c.is_whitespace() || c.is_ascii_punctuation() && c != '_';
        let (word, rest) = text.split_at(text.find(is_end).unwrap_or(text.len()));
        self.rest = rest.trim_start();
        word
    }

    /// An apostrophe starts a quotation only before a character that has a meaning.
    fn apostrophe(&mut self, message: &mut Message, is_in_plural: bool) {
        let starts_quotation = self.rest.starts_with(['{', '}', '<', '>'])
            || is_in_plural && self.rest.starts_with('#');
        if !starts_quotation {
            self.eat("'");
            return message.push_char('\'');
        }
        while let Some(c) = self.next() {
            if c == '\'' && !self.eat("'") {
                return;
            }
            message.push_char(c);
        }
    }

    /// To gen-l10n every apostrophe starts a quotation. One that is empty, or follows another, has one in it.
    fn arb_quotation(&mut self, message: &mut Message) -> Result<(), String> {
        let mut follows_one = false;
        loop {
            let (text, rest) =
                self.rest.split_once('\'').ok_or_else(|| malformed("a `'` is not closed"))?;
            let apostrophe = (follows_one || text.is_empty()).then_some('\'');
            apostrophe.into_iter().chain(text.chars()).for_each(|c| message.push_char(c));
            self.rest = rest;
            follows_one = self.eat("'");
            if !follows_one {
                return Ok(());
            }
        }
    }

    fn report_tag(&mut self) {
        if !self.has_tag && self.rest.starts_with(|c: char| c.is_ascii_alphabetic()) {
            self.has_tag = true;
            let diagnostic =
                Diagnostic::new("a tag is kept as text, though FormatJS calls a function for it");
            self.notes.warn("differs", diagnostic.at(self.site.place()));
        }
    }

    fn argument(&mut self, depth: usize) -> Result<Message, String> {
        let written = self.word();
        if written.is_empty() {
            return Err(malformed("a `{` has no name after it; a brace itself is written `'{'`"));
        }
        let name = variable(written, self.site, self.notes);
        if self.eat("}") {
            return Ok(Message::of(match self.arb {
                Some(rules) => rules.part(written, name, self.site, self.notes),
                None => Part::Variable(name),
            }));
        }
        if !self.eat(",") {
            return Err(malformed(&format!("`{{{written}` has no `}}` or `,` after it")));
        }
        match self.word() {
            "select" => self.select(name, depth),
            "plural" if self.arb.is_some() => {
                self.comma()?;
                let (forms, counts) =
                    (self.forms(depth, None)?, self.language.counts(SelectBy::Cardinal));
                arb::plural(name, forms, counts, self.site, self.notes)
            }
            kind @ ("selectordinal" | "number") if self.arb.is_some() => {
                Err(format!("gen-l10n has no `{kind}`"))
            }
            "plural" => self.plural(name, SelectBy::Cardinal, depth),
            "selectordinal" => self.plural(name, SelectBy::Ordinal, depth),
            kind @ ("number" | "date" | "time") => {
                let (style, rest) =
                    self.rest.split_once('}').ok_or_else(|| malformed("a `{` is not closed"))?;
                self.rest = rest;
                if kind == "number"
                    && let Some(options) = number_options(style.trim_start_matches(',').trim())
                {
                    return Ok(Message::of(Part::Number(name, FieldType::Decimal, options)));
                }
                without_format(written, &format!("{kind}{style}"), self.site, self.notes);
                Ok(Message::of(Part::Variable(name)))
            }
            kind => Err(malformed(&format!("`{kind}` is no type of argument"))),
        }
    }

    /// Each form with its key, `other` last.
    fn forms(
        &mut self,
        depth: usize,
        pound: Option<&str>,
    ) -> Result<Vec<(String, Message)>, String> {
        let (mut forms, mut seen) = (Vec::new(), HashSet::new());
        loop {
            self.rest = self.rest.trim_start();
            if self.eat("}") {
                break;
            }
            let sign = ["=-", "="].into_iter().find(|sign| self.eat(sign)).unwrap_or_default();
            let key = format!("{sign}{}", self.word());
            if key.is_empty() || !self.eat("{") {
                return Err(malformed(
                    "a form is written `key {text}`, and a `}` follows the last",
                ));
            }
            if !seen.insert(key.clone()) {
                return Err(malformed(&format!("`{key}` is given twice")));
            }
            forms.push((key, self.message(depth + 1, pound)?));
        }
        if !seen.contains("other") {
            return Err(malformed("a choice has no `other`"));
        }
        forms.sort_by_key(|(key, _)| key == "other");
        Ok(forms)
    }

    fn select(&mut self, variable: String, depth: usize) -> Result<Message, String> {
        self.comma()?;
        let mut forms = self.forms(depth, None)?;
        if forms.len() == 1 {
            return Ok(forms.remove(0).1);
        }
        let is_name = |key: &str| key.is_ascii() && key.starts_with(char::is_alphabetic);
        if let Some((key, _)) = forms.iter().find(|(key, _)| !is_name(key)) {
            return Err(format!("Fluent cannot select on the word `{key}`"));
        }
        if forms.iter().all(|(key, _)| Category::named(key).is_some()) {
            return Err("Fluent takes the words of its `select` for plural forms".to_owned());
        }
        Ok(selector(variable, SelectBy::Word, forms))
    }

    fn comma(&mut self) -> Result<(), String> {
        if !self.eat(",") {
            return Err(malformed("a choice has no `,` before its forms"));
        }
        self.rest = self.rest.trim_start();
        Ok(())
    }

    fn plural(&mut self, name: String, by: SelectBy, depth: usize) -> Result<Message, String> {
        self.comma()?;
        let mut offset = 0_u64;
        if self.eat("offset:") {
            offset = self.word().parse().map_err(|_| malformed("`offset:` takes a count"))?;
        }
        let counted = if offset == 0 { name.clone() } else { format!("{name}_minus_{offset}") };
        let counts = self.language.counts(by);
        let (mut exact, mut named) = (Vec::new(), Vec::new());
        for (key, text) in self.forms(depth, Some(&counted))? {
            let is_count =
                |digits: &&str| digits.parse().is_ok_and(|n: u64| n.to_string() == *digits);
            if let Some(digits) = key.strip_prefix('=').filter(is_count) {
                exact.push((digits.to_owned(), text));
            } else if Category::named(&key).is_some_and(|form| counts.categories.contains(&form)) {
                named.push((key, text));
            } else {
                unused_form(&key, self.site, self.notes);
            }
        }
        if offset == 0 {
            exact.extend(named);
            return Ok(selector(name, by, exact));
        }
        let message = format!("Fluent cannot subtract, so `offset:{offset}` becomes a field");
        let help = format!("set `{counted}` to `{name} - {offset}`");
        self.notes.warn("needs_field", Diagnostic::new(message).at(self.site.place()).help(help));
        let remainder = selector(counted, by, named);
        if exact.is_empty() {
            return Ok(remainder);
        }
        exact.push(("other".to_owned(), remainder));
        Ok(selector(name, SelectBy::Cardinal, exact))
    }
}

fn malformed(problem: &str) -> String {
    format!("it is not ICU MessageFormat, since {problem}")
}

fn selector(variable: String, by: SelectBy, forms: Vec<(String, Message)>) -> Message {
    let (keys, texts): (Vec<String>, Vec<Message>) = forms.into_iter().unzip();
    Message::of(Part::Select(Select {
        variable,
        by,
        keys: keys.into_iter().zip(0..).collect(),
        texts,
    }))
}

/// The options for a style or a skeleton, if `NUMBER()` can do what it asks.
fn number_options(style: &str) -> Option<Vec<String>> {
    match style {
        "" => return Some(Vec::new()),
        "integer" => return fraction_digits(0, 0),
        _ => {}
    }
    let (mut precision, mut grouping) = (Vec::new(), None);
    for token in style.strip_prefix("::")?.split_whitespace() {
        match token {
            "group-off" | ",_" => grouping = Some(NO_GROUPING.to_owned()),
            "precision-integer" | "." => precision = fraction_digits(0, 0)?,
            _ => {
                let digits = token.strip_prefix('.')?;
                let optional = digits.trim_start_matches('0');
                if optional.contains(|c| c != '#') {
                    return None;
                }
                precision = fraction_digits(digits.len() - optional.len(), digits.len())?;
            }
        }
    }
    precision.extend(grouping);
    Some(precision)
}
