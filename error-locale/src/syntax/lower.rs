//! Copies the parser's borrowed tree into spans, and refuses what only that parser accepts.

use std::ops::Range;

use fluent_syntax::ast as fluent;

use super::Problem;
use super::ast::{Argument, Element, Entry, Expression, Pattern, Reference, Span, Variant};

/// The entry, unless it is a comment. `parsed` borrows from `text`.
pub(super) fn entry(
    text: &str,
    range: Range<usize>,
    parsed: &fluent::Entry<&str>,
) -> Result<Option<Entry>, Problem> {
    let lower = Lower { text };
    let (id, value, attributes) = match parsed {
        fluent::Entry::Message(message) => {
            (lower.span(message.id.name), message.value.as_ref(), &message.attributes)
        }
        fluent::Entry::Term(term) => {
            (lower.term_id(term.id.name), Some(&term.value), &term.attributes)
        }
        _ => return Ok(None),
    };
    let span = Span { start: range.start, end: range.end };
    let mut entry = Entry { id, span, value: None, attributes: Vec::new() };
    if let Some(value) = value {
        entry.value = Some(lower.pattern(value)?);
    }
    for attribute in attributes {
        entry.attributes.push((lower.span(attribute.id.name), lower.pattern(&attribute.value)?));
    }
    Ok(Some(entry))
}

struct Lower<'a> {
    text: &'a str,
}

impl Lower<'_> {
    fn span(&self, slice: &str) -> Span {
        let start = slice.as_ptr() as usize - self.text.as_ptr() as usize;
        Span { start, end: start + slice.len() }
    }

    fn term_id(&self, name: &str) -> Span {
        let span = self.span(name);
        Span { start: span.start - 1, ..span }
    }

    fn pattern(&self, pattern: &fluent::Pattern<&str>) -> Result<Pattern, Problem> {
        let mut elements = Vec::with_capacity(pattern.elements.len());
        for element in &pattern.elements {
            elements.push(match element {
                fluent::PatternElement::TextElement { value } => Element::Text(self.span(value)),
                fluent::PatternElement::Placeable { expression } => {
                    Element::Placeable(self.expression(expression)?)
                }
            });
        }
        Ok(elements)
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
                value: self.pattern(&variant.value)?,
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
        Ok(lowered)
    }
}
