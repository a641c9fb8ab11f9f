//! A failure's language, and its title and detail in that language.

use std::fmt::Display;

use error_locale::http_status;
use error_locale::language::Tag;
use error_locale::packed::Cell;
use error_locale::packed::program::Program;
use error_locale::packed::variants::{DISPLAY, KEYED};

use super::{Context, Failure, RenderInputs, Resolved, Text};
use crate::error::{ErrorRef, Param, REDACTED, Row, is_field_secret, is_sensitive, phrase_row};
use crate::value::{Output, print_within};

/// Where a title or a detail comes from.
#[derive(Clone, Copy)]
pub(crate) enum Message<'a> {
    Plain(&'a str),
    /// With the locale whose plural rules and number marks it takes.
    Compiled(Program<'a>, Tag),
    Display(&'a dyn Display),
}

impl<'a> Failure<'a> {
    /// Chooses the language.
    pub(crate) fn new(inputs: &'a RenderInputs<'a>, resolved: &'a Resolved<'a>) -> Self {
        Self::at_depth(inputs, resolved, 0)
    }

    /// The same, for an error that is inside the messages of `nesting` others.
    pub(super) fn at_depth(
        inputs: &'a RenderInputs<'a>,
        resolved: &'a Resolved<'a>,
        nesting: u8,
    ) -> Self {
        let mut failure = Self::before_choice(inputs, resolved, nesting);
        let Self { row, messages, .. } = failure;
        if row.variant().has(KEYED) {
            // The outermost error tries each language for all that is inside it.
            let can_serve = |column| {
                messages.has(row.index, column) && (nesting > 0 || failure.is_whole_in(column))
            };
            failure.locale = inputs.choose(row.table, messages, &can_serve);
        }
        failure.with_bundle_text()
    }

    /// It has the source locale.
    fn before_choice(
        inputs: &'a RenderInputs<'a>,
        resolved: &'a Resolved<'a>,
        nesting: u8,
    ) -> Self {
        let row = resolved.text_row().detail_owner();
        let messages = inputs.messages(row.table);
        Self {
            inputs,
            resolved,
            row,
            messages,
            locale: messages.source(),
            #[cfg(feature = "fluent-bundle-0_16")]
            bundle_text: None,
            violation_room: inputs.settings.max_violations,
            nesting,
            lacks_part: false.into(),
        }
    }

    fn with_bundle_text(self) -> Self {
        #[cfg(feature = "fluent-bundle-0_16")]
        if let Some(bundles) = &self.inputs.settings.bundles {
            return Self { bundle_text: self.ask_bundles(bundles), ..self };
        }
        self
    }

    /// The text of the bundle that suits the caller, unless a compiled locale suits them better.
    #[cfg(feature = "fluent-bundle-0_16")]
    fn ask_bundles(
        &self,
        bundles: &'a crate::locale::bundles::Bundles,
    ) -> Option<Box<crate::locale::bundles::BundleText>> {
        let row = self.row;
        if !row.variant().has(KEYED) {
            return None;
        }
        let source = self.inputs.source_language(row.table, self.messages);
        let bundle_has = |index: usize| bundles.has(index, row.variant().key());
        let bundled = self.inputs.search(row.table, &bundles.locales, &bundle_has).best(source)?;
        let compiled_has = |column: usize| self.messages.has(row.index, column);
        let compiled = self.inputs.search(row.table, self.messages.locales(), &compiled_has);
        if matches!(compiled.best(source), Some(compiled) if compiled.rank < bundled.rank) {
            return None;
        }
        let text = bundles.format(bundled.locale, row, self, self.inputs.max_value_bytes())?;
        Some(Box::new(text))
    }

    /// Reads the same failure as its developers wrote it, whatever the caller's language.
    pub(crate) fn in_source_language<T>(&self, read: impl FnOnce(&Failure<'_>) -> T) -> T {
        let mut context = Context::new().utc_offset(self.inputs.context.utc_offset);
        context.languages.saved = Some(self.messages.source().tag);
        let inputs = RenderInputs { context: &context, ..*self.inputs };
        // The renderer may not offer that language to callers, so none is chosen.
        let mut failure = Failure::before_choice(&inputs, self.resolved, 0).with_bundle_text();
        failure.violation_room = self.violation_room;
        read(&failure)
    }

    /// The detail, unless the error has none and [`detail`](Self::detail) repeats the title.
    pub fn own_detail(&self) -> Option<Text<'_>> {
        if let Message::Display(display) = self.detail_message()? {
            let prints_anything = print_within(display, 0, &mut String::new());
            if !prints_anything {
                return None;
            }
        }
        Some(self.detail())
    }

    /// The detail's language. It is not known for text that no locale gave.
    pub fn language(&self) -> Option<&str> {
        if !self.has_locale_text() {
            return self.resolved.recorded_language();
        }
        #[cfg(feature = "fluent-bundle-0_16")]
        if let Some(text) = &self.bundle_text
            && text.detail.is_some()
        {
            return Some(&text.language);
        }
        Some(self.messages.locales().name(self.locale))
    }

    /// Whether a locale gives the detail, or the title that stands for it.
    pub(super) fn has_locale_text(&self) -> bool {
        let replaced = &self.resolved.replaced;
        if !self.row.variant().has(KEYED) || replaced.detail.is_some() {
            return false;
        }
        replaced.title.is_none() || self.cell().detail != 0
    }

    /// Whether the client's body may hold something that production's log must not.
    pub(crate) fn may_show_secret(&self) -> bool {
        let settings = self.inputs.settings;
        let resolved = self.resolved;
        resolved.is_batch()
            || resolved.replaced.is_detail_secret
            || settings.rejected_values && !resolved.violations.is_empty()
            || resolved.is_from_sensitive_field()
            || is_sensitive(ErrorRef::Error(resolved.error))
            || resolved.own_text.is_some() && is_sensitive(ErrorRef::Error(resolved.text_error()))
            || resolved
                .text_row()
                .variant()
                .fields()
                .any(|(slot, _)| resolved.text_error().__param(slot).has_errors())
    }

    fn cell(&self) -> Cell {
        self.messages.cell(self.row.index, self.locale.index)
    }

    /// Returns the detail, or `None` if the error has only a title.
    pub(super) fn detail_message(&self) -> Option<Message<'_>> {
        if let Some(detail) = self.resolved.replaced.detail {
            return Some(Message::Plain(detail));
        }
        #[cfg(feature = "fluent-bundle-0_16")]
        if let Some(text) = &self.bundle_text
            && let Some(detail) = &text.detail
        {
            return Some(Message::Plain(detail));
        }
        if let Some(program) = self.messages.program(self.cell().detail) {
            return Some(Message::Compiled(program, self.locale.tag));
        }
        let error = self.resolved.text_error();
        if !self.resolved.text_row().variant().has(DISPLAY) || error.__hides_display() {
            return None;
        }
        Some(Message::Display(error.__display()?))
    }

    /// Returns the title, or `None` if [another error](Self::with_title_source) gives it.
    fn title_message(&self, phrase_language: Tag) -> Option<Message<'_>> {
        if let Some(title) = self.resolved.replaced.title {
            return Some(Message::Plain(title));
        }
        if self.has_title_before_detail() {
            return self.attribute_title();
        }
        #[cfg(feature = "fluent-bundle-0_16")]
        if let Some(text) = &self.bundle_text
            && let Some(title) = &text.title
        {
            return Some(Message::Plain(title));
        }
        if let Some(program) = self.messages.program(self.cell().title) {
            return Some(Message::Compiled(program, self.locale.tag));
        }
        if let Some(message) = self.title_of_another_locale(phrase_language) {
            return Some(message);
        }
        if self.title_source().is_some() {
            return None;
        }
        if let Some(message) = self.attribute_title() {
            return Some(message);
        }
        Some(self.status_phrase(phrase_language))
    }

    /// Whether it takes its detail through `like`, and a `title` attribute comes before that error's.
    pub(crate) fn has_title_before_detail(&self) -> bool {
        let own = self.resolved.text_row();
        let mut before =
            [own].into_iter().chain(own.like_targets()).take_while(|row| row.id() != self.row.id());
        before.any(|row| row.variant().title() != 0)
    }

    /// The error whose own text gives the title if this one's locales have none: the one that a
    /// `with` function returned, or a translated one that the variant is `like`.
    fn title_source(&self) -> Option<Row> {
        if self.resolved.own_text.is_some() {
            return Some(self.resolved.row);
        }
        let mut row = self.row;
        for target in row.like_targets() {
            if row.variant().title() != 0 {
                return None;
            }
            if target.variant().has(KEYED) {
                return Some(target);
            }
            row = target;
        }
        None
    }

    /// Reads the [error that gives the title](Self::title_source), if there is one.
    pub(crate) fn with_title_source<T>(&self, read: impl FnOnce(&Failure<'_>) -> T) -> Option<T> {
        let source = Resolved {
            row: self.title_source()?,
            error: self.resolved.error,
            status: self.resolved.status,
            is_in_secret_batch: self.hides_everything(),
            ..Resolved::internal()
        };
        Some(read(&Failure::new(self.inputs, &source)))
    }

    /// A locale may have the detail alone. The status's phrase in its language is then the title, and
    /// failing that, the title in the caller's next language.
    fn title_of_another_locale(&self, phrase_language: Tag) -> Option<Message<'_>> {
        let row = self.row;
        let title_in =
            |column: usize| self.messages.program(self.messages.cell(row.index, column).title);
        title_in(self.messages.source_column())?;
        let locale =
            self.inputs.choose(row.table, self.messages, &|column| title_in(column).is_some());
        if self.has_locale_text()
            && !locale.tag.reads_as(phrase_language)
            && let Some(phrase @ Message::Compiled(_, language)) =
                self.look_up_phrase(phrase_language)
            && language.reads_as(phrase_language)
        {
            return Some(phrase);
        }
        Some(Message::Compiled(title_in(locale.index)?, locale.tag))
    }

    pub(super) fn write_detail(&self, out: &mut dyn Output) {
        if self.inputs.is_redacted() && self.is_detail_secret() {
            return out.push_text(REDACTED);
        }
        match self.detail_message() {
            Some(message) => self.write_message(message, out),
            None => self.write_title(out),
        }
    }

    pub(super) fn write_title(&self, out: &mut dyn Output) {
        if self.resolved.replaced.title.is_some() && self.hides_everything() {
            return out.push_text(REDACTED);
        }
        self.write_title_with(self.phrase_language(), out);
    }

    /// The error that gives the title may speak other languages than the detail does.
    fn write_title_with(&self, phrase_language: Tag, out: &mut dyn Output) {
        match self.title_message(phrase_language) {
            Some(message) => self.write_message(message, out),
            None => {
                self.with_title_source(|source| source.write_title_with(phrase_language, out));
            }
        }
    }

    fn write_message(&self, message: Message<'_>, out: &mut dyn Output) {
        match message {
            Message::Plain(text) => out.push_text(text),
            Message::Compiled(program, locale) => {
                self.inputs.evaluator(locale, self).run(program, out)
            }
            Message::Display(display) => {
                let start = out.position();
                Param::Display(display).print(self.inputs.max_value_bytes(), out);
                if out.position() == start {
                    self.write_title(out);
                }
            }
        }
    }

    /// A compiled detail is not: its secret parameters are redacted one by one.
    fn is_detail_secret(&self) -> bool {
        match self.detail_message() {
            None | Some(Message::Compiled(..)) => false,
            Some(Message::Plain(_)) => {
                self.resolved.replaced.is_detail_secret || self.resolved.is_from_sensitive_field()
            }
            Some(Message::Display(_)) => {
                self.resolved.is_from_sensitive_field()
                    || is_sensitive(ErrorRef::Error(self.resolved.text_error()))
            }
        }
    }

    pub(crate) fn is_param_secret(&self, slot: u8) -> bool {
        let resolved = self.resolved;
        resolved.is_from_sensitive_field()
            || is_field_secret(resolved.text_error(), resolved.text_row(), slot)
    }
}

impl Failure<'_> {
    /// The title in the variant's attribute, else in that of an error that it is `like`.
    pub(crate) fn attribute_title(&self) -> Option<Message<'_>> {
        let row = self.resolved.text_row();
        for target in [row].into_iter().chain(row.like_targets()) {
            let messages = &target.table.messages;
            if let Some(program) = messages.program(target.variant().title()) {
                return Some(Message::Compiled(program, messages.source().tag));
            }
        }
        None
    }

    /// Whether the status's phrase is the title in each locale that has no `.title`.
    pub(crate) fn is_titled_by_status(&self) -> bool {
        let row = self.row;
        let in_source = self.messages.cell(row.index, self.messages.source_column());
        if self.resolved.replaced.title.is_some()
            || in_source.title != 0
            || self.has_title_before_detail()
        {
            return false;
        }
        match self.with_title_source(|source| source.is_titled_by_status()) {
            Some(is_titled_by_status) => is_titled_by_status,
            None => self.attribute_title().is_none(),
        }
    }

    /// The status's phrase in `language`, or in English if there is none in that language.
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
