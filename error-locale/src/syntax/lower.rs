//! Copies the parser's borrowed tree into spans, and refuses what only that parser accepts.

use fluent_syntax::ast as fluent;

use super::Problem;
use super::ast::{Argument, Element, Entry, Expression, Pattern, Reference, Span, Variant};

/// The entry, unless it is a comment. `parsed` borrows from `chunk`, which lies at `start` in `text`.
pub(super) fn entry(
    text: &str,
    (chunk, start): (&str, usize),
    parsed: &fluent::Entry<&str>,
) -> Result<Option<Entry>, Problem> {
    let lower = Lower { text, chunk, start };
    let (id, value, attributes) = match parsed {
        fluent::Entry::Message(message) => {
            (lower.span(message.id.name), message.value.as_ref(), &message.attributes)
        }
        fluent::Entry::Term(term) => {
            (lower.term_id(term.id.name), Some(&term.value), &term.attributes)
        }
        _ => return Ok(None),
    };
    let span = Span { start, end: start + chunk.len() };
    let mut entry = Entry { id, span, value: None, attributes: Vec::new() };
    if let Some(value) = value {
        entry.value = Some(lower.pattern(id, value)?);
    }
    for attribute in attributes {
        let name = lower.span(attribute.id.name);
        entry.attributes.push((name, lower.pattern(name, &attribute.value)?));
    }
    Ok(Some(entry))
}

struct Lower<'a> {
    text: &'a str,
    chunk: &'a str,
    start: usize,
}

impl Lower<'_> {
    fn span(&self, slice: &str) -> Span {
        let start = self.start + (slice.as_ptr() as usize - self.chunk.as_ptr() as usize);
        Span { start, end: start + slice.len() }
    }

    fn term_id(&self, name: &str) -> Span {
        let span = self.span(name);
        Span { start: span.start - 1, ..span }
    }

    /// `label` is the id or the key that the pattern follows.
    fn pattern(&self, label: Span, pattern: &fluent::Pattern<&str>) -> Result<Pattern, Problem> {
        let mut elements = Vec::with_capacity(pattern.elements.len());
        for element in &pattern.elements {
            elements.push(match element {
                fluent::PatternElement::TextElement { value } => Element::Text(self.span(value)),
                fluent::PatternElement::Placeable { expression } => {
                    Element::Placeable(self.expression(expression)?)
                }
            });
        }
        Ok(super::indent::dedent(self.text.as_bytes(), label, elements))
    }

    fn expression(&self, expression: &fluent::Expression<&str>) -> Result<Expression, Problem> {
        let (selector, variants) = match expression {
            fluent::Expression::Inline(inline) => return self.inline(inline),
            fluent::Expression::Select { selector, variants } => (selector, variants),
        };
        let mut lowered = Vec::with_capacity(variants.len());
        for variant in variants {
            let (fluent::VariantKey::Identifier { name: key }
            | fluent::VariantKey::NumberLiteral { value: key }) = variant.key;
            lowered.push(Variant {
                key: self.span(key),
                is_default: variant.default,
                value: self.pattern(self.span(key), &variant.value)?,
            });
        }
        // The parser takes a `*` that no `[` follows for the mark of a default.
        if !lowered.iter().any(|variant| variant.is_default) {
            let offset = lowered.last().map_or(0, |variant| variant.key.start);
            return Err(super::explain::no_default_variant(offset));
        }
        Ok(Expression::Select(Box::new(self.inline(selector)?), lowered))
    }

    fn inline(&self, inline: &fluent::InlineExpression<&str>) -> Result<Expression, Problem> {
        use fluent::InlineExpression as Inline;
        let reference =
            |id: Span, attribute: &Option<fluent::Identifier<&str>>, arguments: Vec<Argument>| {
                let attribute = attribute.as_ref().map(|attribute| self.span(attribute.name));
                Expression::Reference(Box::new(Reference { id, attribute, arguments }))
            };
        Ok(match inline {
            Inline::StringLiteral { value } => Expression::String(self.span(value)),
            Inline::NumberLiteral { value } => Expression::Number(self.span(value)),
            Inline::VariableReference { id } => Expression::Variable(self.span(id.name)),
            Inline::MessageReference { id, attribute } => {
                reference(self.span(id.name), attribute, Vec::new())
            }
            Inline::TermReference { id, attribute, arguments } => {
                let arguments =
                    arguments.as_ref().map(|arguments| self.arguments(arguments)).transpose()?;
                reference(self.term_id(id.name), attribute, arguments.unwrap_or_default())
            }
            Inline::FunctionReference { id, arguments } => {
                Expression::Call(self.span(id.name), self.arguments(arguments)?)
            }
            Inline::Placeable { expression } => {
                Expression::Nested(Box::new(self.expression(expression)?))
            }
        })
    }

    fn arguments(&self, arguments: &fluent::CallArguments<&str>) -> Result<Vec<Argument>, Problem> {
        let mut lowered = Vec::new();
        for positional in &arguments.positional {
            lowered.push(Argument { name: None, value: self.inline(positional)? });
        }
        for named in &arguments.named {
            let (name, value) = (self.span(named.name.name), self.inline(&named.value)?);
            if !matches!(value, Expression::String(_) | Expression::Number(_)) {
                return Err(super::explain::not_a_literal(name.start));
            }
            lowered.push(Argument { name: Some(name), value });
        }
        for argument in lowered.iter().skip(1) {
            let start =
                argument.name.map_or_else(|| self.start_of(&argument.value), |name| name.start);
            if !self.before(start).ends_with(',') {
                return Err(Problem::new(
                    start,
                    "arguments are separated by commas",
                    "write `,` before this one",
                ));
            }
        }
        Ok(lowered)
    }

    /// The text before an offset, without the blanks at its end.
    fn before(&self, offset: usize) -> &str {
        self.text[..offset].trim_ascii_end()
    }

    fn start_of(&self, expression: &Expression) -> usize {
        match expression {
            Expression::String(span) | Expression::Variable(span) => span.start - 1,
            Expression::Number(span) | Expression::Call(span, _) => span.start,
            Expression::Reference(reference) => reference.id.start,
            Expression::Select(selector, _) => self.start_of(selector),
            Expression::Nested(inner) => self.before(self.start_of(inner)).len() - 1,
        }
    }
}
