//! A hash of what a text says, whatever its indent, its line ends and the spaces in its braces.
//!
//! Lock files store it, so it must never change.

use fluent_syntax::unicode::unescape_unicode_to_string;

use crate::parsed::Member;
use crate::syntax::File;
use crate::syntax::ast::{Argument, Element, Expression, Pattern, Span};

// UTF-8 has none of these bytes, so no text can pass for one of them.
const VARIABLE: u8 = 0xF8;
const NUMBER: u8 = 0xF9;
const REFERENCE: u8 = 0xFA;
const CALL: u8 = 0xFB;
const SELECT: u8 = 0xFC;
const NAME: u8 = 0xFD;
const DEFAULT: u8 = 0xFE;
const END: u8 = 0xFF;

impl Member<'_> {
    /// The 64-bit FNV-1a hash of its pattern. A reference counts by its name, and not by its text.
    pub fn fingerprint(self) -> u64 {
        let mut hasher = Hasher { file: self.file, state: 0xCBF2_9CE4_8422_2325 };
        hasher.pattern(self.pattern);
        hasher.state
    }
}

struct Hasher<'a> {
    file: &'a File,
    state: u64,
}

impl Hasher<'_> {
    fn bytes(&mut self, bytes: &[u8]) {
        for byte in bytes {
            self.state = (self.state ^ u64::from(*byte)).wrapping_mul(0x0100_0000_01B3);
        }
    }

    fn word(&mut self, kind: u8, span: Span) {
        self.bytes(&[kind]);
        self.bytes(self.file.text(span).as_bytes());
        self.bytes(&[END]);
    }

    fn pattern(&mut self, pattern: &Pattern) {
        for element in pattern {
            match element {
                Element::Text(span) => self.bytes(self.file.text(*span).as_bytes()),
                Element::Placeable(expression) => self.expression(expression),
            }
        }
    }

    fn expression(&mut self, expression: &Expression) {
        match expression {
            Expression::String(span) => {
                self.bytes(unescape_unicode_to_string(self.file.text(*span)).as_bytes());
            }
            Expression::Number(span) => self.word(NUMBER, *span),
            Expression::Variable(span) => self.word(VARIABLE, *span),
            Expression::Reference(reference) => {
                self.word(REFERENCE, reference.id);
                if let Some(attribute) = reference.attribute {
                    self.word(NAME, attribute);
                }
                self.arguments(&reference.arguments);
            }
            Expression::Call(name, arguments) => {
                self.word(CALL, *name);
                self.arguments(arguments);
            }
            Expression::Select(selector, variants) => {
                self.bytes(&[SELECT]);
                self.expression(selector);
                for variant in variants {
                    self.word(if variant.is_default { DEFAULT } else { NAME }, variant.key);
                    self.pattern(&variant.value);
                }
                self.bytes(&[END]);
            }
            Expression::Nested(inner) => self.expression(inner),
        }
    }

    fn arguments(&mut self, arguments: &[Argument]) {
        for argument in arguments {
            match argument.name {
                Some(name) => self.word(NAME, name),
                None => self.bytes(&[NAME]),
            }
            self.expression(&argument.value);
        }
        self.bytes(&[END]);
    }
}
