//! Compiles selectors, and settles those whose value is already known.

use super::emit::{Emitter, USUAL_PROGRAM_BYTES, expression};
use super::value::{Value, without_leading_zeros};
use super::{Compiler, Frame, PluralSelect, Selector, VariableUse};
use crate::diagnostic::DiagnosticKind;
use crate::json_text;
use crate::language::Category;
use crate::packed::program::{KEY_DEFAULT, KEY_NAME, KEY_NUMBER, Program, number_key, push_block};
use crate::source::Site;
use crate::syntax::ast::{Expression, Variant};

fn key_code(key: &str) -> u8 {
    match Category::named(key) {
        Some(category) => category.0,
        None if key.as_bytes()[0].is_ascii_alphabetic() => KEY_NAME,
        None => KEY_NUMBER,
    }
}

impl<'a> Selector<'a> {
    /// A variant's key, and where it stands.
    pub fn key(self, variant: &Variant) -> (&'a str, Site<'a>) {
        (self.file.text(variant.key), Site { source: &self.file.source, offset: variant.key.start })
    }

    /// The keys that are neither plural forms nor numbers. The default may have any name.
    pub fn names(self) -> impl Iterator<Item = (&'a str, Site<'a>)> {
        let keys = self.variants.iter().filter(|variant| !variant.is_default);
        keys.map(move |variant| self.key(variant)).filter(|(key, _)| key_code(key) == KEY_NAME)
    }
}

impl<'a> Compiler<'a> {
    pub(super) fn select(
        &mut self,
        selector: &'a Expression,
        variants: &'a [Variant],
        frame: Frame<'a>,
    ) -> Value<'a> {
        let selector = self.value(selector, frame);
        self.note_plural(&selector, variants, frame);
        let settled = settle(&selector, variants, frame);
        let mut arms = Vec::with_capacity(USUAL_PROGRAM_BYTES);
        let mut taken = Vec::new();
        // Every variant is compiled, taken or not, so that no mistake hides in one.
        for (index, variant) in variants.iter().enumerate() {
            let key = frame.file.text(variant.key);
            if !self.spend(key.len()) {
                return Value::Absent(None);
            }
            let mut emitter = Emitter::new();
            let reported_before = self.out.diagnostics.len();
            self.pattern(&variant.value, frame, &mut emitter);
            let code = key_code(key);
            match settled {
                Some(chosen) if chosen == index => taken = emitter.finish(),
                // One variant of a term may print an argument that only its callers give.
                Some(_) => self.forgive_absent_arguments(reported_before),
                None => {
                    arms.push(code | if variant.is_default { KEY_DEFAULT } else { 0 });
                    match code {
                        KEY_NUMBER => push_block(
                            &mut arms,
                            number_key(&without_leading_zeros(key)).as_bytes(),
                        ),
                        _ => push_block(&mut arms, key.as_bytes()),
                    }
                    push_block(&mut arms, &emitter.finish());
                }
            }
        }
        if settled.is_some() {
            Value::Pattern(taken)
        } else {
            Value::Select(expression(&selector), arms)
        }
    }

    fn forgive_absent_arguments(&mut self, from: usize) {
        let mut later = self.out.diagnostics.split_off(from);
        later.retain(|diagnostic| diagnostic.kind != DiagnosticKind::MissingTermArgument);
        self.out.diagnostics.extend(later);
    }

    /// A selector is a plural one if its keys are plural forms or numbers, and not only `other`.
    fn note_plural(&mut self, selector: &Value<'a>, variants: &'a [Variant], frame: Frame<'a>) {
        let (options, number) = match selector {
            Value::Format(options, number) => (Some(*options), &**number),
            other => (None, other),
        };
        let Value::Param(used) = number else { return };
        let site = frame.site(variants[0].key);
        let written = Selector { used: *used, file: frame.file, variants };
        if options.is_none() {
            self.out.selectors.push(written);
        }
        let mut plural = PluralSelect {
            written,
            options,
            categories: Vec::new(),
            numbers: Vec::new(),
            default: None,
            ordinal: options.is_some_and(|options| options.ordinal),
            site,
        };
        for variant in variants {
            let key = frame.file.text(variant.key);
            match key_code(key) {
                KEY_NAME if variant.is_default => {}
                KEY_NAME => return self.out.by_name.push(written),
                KEY_NUMBER => plural.numbers.push(key),
                code => {
                    plural.categories.push((Category(code), frame.site(variant.key)));
                    if variant.is_default {
                        plural.default = Some(Category(code));
                    }
                }
            }
        }
        if !plural.numbers.is_empty()
            || plural.categories.iter().any(|(category, _)| *category != Category::OTHER)
        {
            self.note(VariableUse { as_number: true, is_selector: options.is_none(), ..*used });
        } else if plural.categories.is_empty() {
            return;
        }
        self.out.plurals.push(plural);
    }
}

/// The variant that is always taken, if the selector is fixed text or has no value.
fn settle(selector: &Value<'_>, variants: &[Variant], frame: Frame<'_>) -> Option<usize> {
    let text = match selector {
        Value::String(text) => Some(text.clone()),
        Value::Pattern(program) => Some(json_text::unescape(Program(program).fixed_text()?)),
        Value::Absent(_) => None,
        Value::Format(_, number) if matches!(**number, Value::Absent(_)) => None,
        _ => return None,
    };
    let is_match = |variant: &Variant| {
        let key = frame.file.text(variant.key);
        key_code(key) != KEY_NUMBER && text.as_deref() == Some(key)
    };
    variants
        .iter()
        .position(is_match)
        .or_else(|| variants.iter().position(|variant| variant.is_default))
}
