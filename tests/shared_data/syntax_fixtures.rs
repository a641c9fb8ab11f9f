//! Fluent's reference fixtures: the same tree for each entry, and a fault where they have junk.

use std::fs;

use error_locale::decode::decode;
use error_locale::syntax::File;
use error_locale::syntax::ast::{Argument, Element, Entry, Expression, Pattern, Span};
use serde_json::{Value, json};

use crate::{data, files, items, read_json};

/// Writes our tree as the reference parser's JSON.
struct Tree<'a>(&'a File);

impl Tree<'_> {
    fn id(&self, span: Span) -> Value {
        json!({"type": "Identifier", "name": self.0.text(span).trim_start_matches('-')})
    }

    fn entry(&self, entry: &Entry) -> Value {
        let attributes = entry.attributes.iter().map(|(name, value)| json!({"type": "Attribute", "id": self.id(*name), "value": self.pattern(value)}));
        json!({
            "type": if self.0.text(entry.id).starts_with('-') { "Term" } else { "Message" },
            "id": self.id(entry.id),
            "value": entry.value.as_ref().map(|value| self.pattern(value)),
            "attributes": attributes.collect::<Value>(),
        })
    }

    fn pattern(&self, pattern: &Pattern) -> Value {
        let runs = pattern.chunk_by(|a, b| matches!((a, b), (Element::Text(_), Element::Text(_))));
        let text = |element: &Element| {
            if let Element::Text(span) = element { self.0.text(*span) } else { "" }
        };
        let elements = runs.map(|run| match run {
            [Element::Placeable(expression)] => self.placeable(expression),
            texts => {
                json!({"type": "TextElement", "value": texts.iter().map(text).collect::<String>()})
            }
        });
        json!({"type": "Pattern", "elements": elements.collect::<Value>()})
    }

    fn placeable(&self, expression: &Expression) -> Value {
        json!({"type": "Placeable", "expression": self.expression(expression)})
    }

    fn expression(&self, expression: &Expression) -> Value {
        match expression {
            Expression::String(span) => {
                json!({"type": "StringLiteral", "value": self.0.text(*span)})
            }
            Expression::Number(span) => {
                json!({"type": "NumberLiteral", "value": self.0.text(*span)})
            }
            Expression::Variable(span) => {
                json!({"type": "VariableReference", "id": self.id(*span)})
            }
            Expression::Nested(inner) => self.placeable(inner),
            Expression::Call(name, arguments) => {
                json!({"type": "FunctionReference", "id": self.id(*name), "arguments": self.arguments(arguments)})
            }
            Expression::Reference(reference) => json!({
                "type": if self.0.text(reference.id).starts_with('-') { "TermReference" } else { "MessageReference" },
                "id": self.id(reference.id),
                "attribute": reference.attribute.map(|name| self.id(name)),
                "arguments": self.arguments(&reference.arguments),
            }),
            Expression::Select(selector, variants) => {
                let variants = variants.iter().map(|variant| {
                    let is_name = self.0.text(variant.key).starts_with(char::is_alphabetic);
                    let key = if is_name { self.id(variant.key) } else { self.expression(&Expression::Number(variant.key)) };
                    json!({"type": "Variant", "key": key, "value": self.pattern(&variant.value), "default": variant.is_default})
                });
                json!({"type": "SelectExpression", "selector": self.expression(selector), "variants": variants.collect::<Value>()})
            }
        }
    }

    fn arguments(&self, arguments: &[Argument]) -> Value {
        let positional = arguments
            .iter()
            .filter(|argument| argument.name.is_none())
            .map(|argument| self.expression(&argument.value));
        let named = arguments.iter().filter_map(|argument| Some(json!({"type": "NamedArgument", "name": self.id(argument.name?), "value": self.expression(&argument.value)})));
        json!({"type": "CallArguments", "positional": positional.collect::<Value>(), "named": named.collect::<Value>()})
    }
}

/// Drops what our tree does not keep: comments, and the difference between `-term` and `-term()`.
fn essentials(value: &Value) -> Value {
    let no_arguments = json!({"type": "CallArguments", "positional": [], "named": []});
    match value {
        Value::Array(list) => list.iter().map(essentials).collect(),
        Value::Object(members) => {
            let kept = members.iter().filter(|(name, value)| {
                *name != "comment" && !value.is_null() && **value != no_arguments
            });
            kept.map(|(name, value)| (name.clone(), essentials(value))).collect()
        }
        other => other.clone(),
    }
}

fn parse(bytes: &[u8]) -> (Vec<Value>, usize) {
    let file = File::parse(decode(bytes, "fixture.ftl").unwrap());
    (
        file.entries.iter().map(|entry| essentials(&Tree(&file).entry(entry))).collect(),
        file.diagnostics.len(),
    )
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_syntax_fixtures() {
    let (mut fixtures, mut equal, mut refused, mut wrong) = (0, 0, 0, Vec::new());
    for path in files(&data("fluent-syntax-fixtures"), "ftl") {
        let (name, text) =
            (path.file_stem().unwrap().to_str().unwrap(), fs::read_to_string(&path).unwrap());
        let (mut ours, diagnostics) = parse(text.as_bytes());
        if name.starts_with("cr_") {
            // A lone CR ends a line here, and is text to the reference parser.
            assert_eq!((ours, diagnostics), parse(text.replace('\r', "\n").as_bytes()), "{name}");
            continue;
        }
        let reference = read_json(&path.with_extension("json"));
        let body = items(&reference["body"]);
        assert_eq!(diagnostics > 0, body.iter().any(|entry| entry["type"] == "Junk"), "{name}");
        for (index, entry) in body.iter().enumerate().filter(|(_, entry)| entry["id"].is_object()) {
            // The reference keeps the sound start of a broken entry. Here the whole entry is the fault.
            let is_cut_short = body
                .get(index + 1)
                .and_then(|next| next["content"].as_str().filter(|_| next["type"] == "Junk"))
                .is_some_and(|junk| {
                    !junk.starts_with(|c: char| c.is_ascii_alphabetic() || matches!(c, '-' | '#'))
                });
            match ours.iter().position(|own| *own == essentials(entry)) {
                Some(found) => {
                    ours.remove(found);
                    equal += 1;
                }
                None if is_cut_short => refused += 1,
                None => wrong.push(format!("{name} lacks {}", essentials(entry))),
            }
        }
        wrong.extend(ours.iter().map(|extra| format!("{name} has {extra}")));
        fixtures += 1;
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    assert_eq!((fixtures, equal, refused), (35, 187, 3));
}
