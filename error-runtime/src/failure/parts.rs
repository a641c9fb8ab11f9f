//! The parts of a message that have texts of their own: an `ApiValue`'s word, and another error's detail.
//!
//! A language serves only if it has the message and each part that the message prints.

use error_locale::language::Tag;
use error_locale::packed::program::Program;
use error_locale::packed::variants::KEYED;
use serde_json::Value;

use super::members::Member;
use super::{Arena, Context, Failure, RenderInputs, resolve};
use crate::error::{ErrorRef, Param, REDACTED, Row};
use crate::locale::Params;
use crate::value::{ELLIPSIS, Output};

/// A message may print an error twice, so the work can double with each level.
const MAX_NESTING: u8 = 8;

impl Params for Failure<'_> {
    fn get(&self, slot: u8) -> Param<'_> {
        if self.inputs.is_redacted() && self.is_param_secret(slot) {
            return Param::Text(REDACTED);
        }
        self.resolved.text_error().__param(slot)
    }

    fn write_part(&self, part: Param<'_>, locale: Tag, out: &mut dyn Output) {
        let is_translated = match part {
            Param::Value(row) => self.write_word(row, locale, out),
            Param::Error(error) => self.write_nested(error, locale, out),
            _ => return part.print(self.inputs.max_value_bytes(), out),
        };
        self.lacks_part.set(self.lacks_part.get() || !is_translated);
    }
}

impl Failure<'_> {
    /// Whether a locale has the whole text for these parameters.
    pub(super) fn is_whole_in(&self, column: usize) -> bool {
        let row = self.row.index;
        let cell = self.messages.cell(row, column);
        let source = self.messages.source();
        let original = self.messages.cell(row, source.index);
        let is_whole = |offset: u32, original: u32| {
            let Some(program) = self.messages.program(offset) else { return true };
            let has_part = |slot: u8| self.resolved.text_error().__param(slot).has_parts();
            if !program.prints(&has_part) && !program.has_blank_variant() {
                return true;
            }
            let locale = self.messages.locales().get(column).unwrap_or(source);
            match self.attempt(program, locale.tag) {
                Some(text) if text.trim().is_empty() => {
                    let original = self.messages.program(original);
                    let original = original.and_then(|program| self.attempt(program, source.tag));
                    original.is_none_or(|text| text.trim().is_empty())
                }
                text => text.is_some(),
            }
        };
        is_whole(cell.detail, original.detail) && is_whole(cell.title, original.title)
    }

    /// What a program prints, unless the language lacks one of its parts.
    fn attempt(&self, program: Program<'_>, locale: Tag) -> Option<String> {
        let mut text = String::new();
        self.inputs.evaluator(locale, self).without_marks().run(program, &mut text);
        if self.lacks_part.take() { None } else { Some(text) }
    }

    /// It returns whether the language has the word. If not, it writes the source's.
    fn write_word(&self, row: Row, locale: Tag, out: &mut dyn Output) -> bool {
        if !row.variant().has(KEYED) {
            out.push_text(row.variant().code());
            return true;
        }
        let messages = self.inputs.messages(row.table);
        let word_in = |column: usize| messages.program(messages.cell(row.index, column).detail);
        let policy = &self.inputs.settings.languages;
        let own =
            policy.same_language(messages.locales(), locale, |column| word_in(column).is_some());
        let chosen = own.unwrap_or(messages.source());
        if let Some(word) = word_in(chosen.index) {
            self.inputs.evaluator(chosen.tag, self).run(word, out);
        }
        own.is_some()
    }

    /// It returns whether the detail is in the language, or in none that is known.
    fn write_nested(&self, error: ErrorRef<'_>, locale: Tag, out: &mut dyn Output) -> bool {
        if self.nesting == MAX_NESTING {
            out.push_text(ELLIPSIS);
            return true;
        }
        let arena = Arena::default();
        let resolved = resolve(error, &self.inputs.settings.mappings, &mut arena.cursor());
        // The event of a record has no body.
        if self.inputs.is_redacted() && resolved.has_recorded_text() {
            out.push_text(REDACTED);
            return true;
        }
        let mut context = Context::new().utc_offset(self.inputs.context.utc_offset);
        context.languages.saved = Some(locale);
        let inputs = RenderInputs { context: &context, ..*self.inputs };
        let nested = Failure::at_depth(&inputs, &resolved, self.nesting + 1);
        let mut detail = String::new();
        nested.write_detail(&mut detail);
        Param::Text(&detail).print(inputs.max_value_bytes(), out);
        let language = nested.language().and_then(Tag::parse);
        !nested.lacks_part.get()
            && !detail.is_empty()
            && language.is_none_or(|own| own.reads_as(locale))
    }

    /// Reads a parameter as `params` has it. An error in it has the code that a client would see.
    pub(crate) fn read_member<T>(&self, slot: u8, read: impl FnOnce(Member<'_>) -> T) -> T {
        self.read_param(self.get(slot), read)
    }

    pub(super) fn read_param<T>(&self, param: Param<'_>, read: impl FnOnce(Member<'_>) -> T) -> T {
        let limit = self.inputs.max_value_bytes();
        if !param.has_errors() {
            return read(Member::Param(param, limit));
        }
        read(Member::Param(Param::from_json(&self.codes_of(param)), limit))
    }

    fn codes_of(&self, param: Param<'_>) -> Value {
        match param {
            Param::Error(error) => {
                let arena = Arena::default();
                let resolved = resolve(error, &self.inputs.settings.mappings, &mut arena.cursor());
                let code = if self.inputs.is_redacted() {
                    resolved.logged_code()
                } else {
                    resolved.code()
                };
                code.as_str().into()
            }
            Param::ErrorList(_) => {
                let mut codes = Vec::new();
                // Each takes a byte at least, so the rest would be cut.
                param.each(&mut |item| {
                    codes.push(self.codes_of(item));
                    codes.len() <= self.inputs.max_value_bytes()
                });
                codes.into()
            }
            _ => Value::Null,
        }
    }
}
