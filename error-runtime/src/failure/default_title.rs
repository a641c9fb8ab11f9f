//! The title of an error for which no locale has one.

use error_locale::http_status;
use error_locale::language::Tag;

use super::{Failure, Message};
use crate::error::phrase_row;

impl Failure<'_> {
    /// The title in the variant's attribute, else in that of an error that it is `like`.
    pub(crate) fn attribute_title(&self) -> Option<Message<'_>> {
        let row = self.resolved.text_row();
        if let Some(program) = self.messages.program(row.variant().title()) {
            return Some(Message::Compiled(program, self.messages.source().tag));
        }
        for target in row.like_targets() {
            let messages = &target.table.messages;
            if let Some(program) = messages.program(target.variant().title()) {
                return Some(Message::Compiled(program, messages.source().tag));
            }
        }
        None
    }

    /// Whether the status's phrase is the title in each locale that has no `.title`.
    pub(crate) fn is_titled_by_status(&self) -> bool {
        let row = self.resolved.text_row();
        let in_source = self.messages.cell(row.index, self.messages.source_column());
        if self.resolved.replaced.title.is_some() || in_source.title != 0 {
            return false;
        }
        match self.with_title_source(|source| source.is_titled_by_status()) {
            Some(is_titled_by_status) => is_titled_by_status,
            None => self.attribute_title().is_none(),
        }
    }

    /// The status's phrase in `language`, or in English if there is none in that language.
    #[inline]
    pub(crate) fn status_phrase(&self, language: Tag) -> Message<'_> {
        let is_english = language == Tag::ENGLISH;
        if !(is_english && self.inputs.overlay.is_empty())
            && let Some(phrase) = self.look_up_phrase(language)
        {
            return phrase;
        }
        Message::Plain(http_status::title(self.resolved.status.as_u16()))
    }

    fn look_up_phrase(&self, language: Tag) -> Option<Message<'_>> {
        let row = phrase_row(self.resolved.status);
        let messages = self.inputs.messages(row.table);
        let phrase_in = |column: usize| messages.program(messages.cell(row.index, column).detail);
        let has_phrase = |column: usize| phrase_in(column).is_some();
        let policy = &self.inputs.settings.languages;
        let own = policy.same_language(messages.locales(), language, has_phrase);
        let locale = own.unwrap_or(messages.source());
        Some(Message::Compiled(phrase_in(locale.index)?, locale.tag))
    }

    /// The detail's language, or English if no locale gave the detail.
    #[inline]
    pub(super) fn phrase_language(&self) -> Tag {
        if !self.has_locale_text() {
            return Tag::ENGLISH;
        }
        #[cfg(feature = "fluent-bundle-0_16")]
        if let Some(text) = &self.bundle_text
            && text.detail.is_some()
        {
            return Tag::parse(&text.language).unwrap_or(Tag::ENGLISH);
        }
        self.locale.tag
    }
}
