//! An error's title and detail, in the language that was chosen for it.

use error_locale::json_text::escape;
use error_locale::packed::program::Program;
use error_locale::packed::variants::{DISPLAY, KEYED};
use error_locale::packed::{AvailableLocale, Cell, Messages};

use crate::error::ErrorRef;
use crate::failure::{Resolved, Scope, is_sensitive};
use crate::locale::{Choice, Evaluator, Params};
use crate::value::Param;

const REDACTED: &str = "[redacted]";

pub(crate) struct Phrasing<'a> {
    pub(crate) scope: &'a Scope<'a>,
    pub(crate) resolved: &'a Resolved<'a>,
    messages: &'a Messages,
    locale: AvailableLocale,
    cell: Cell,
    #[cfg(feature = "fluent-bundle-0_16")]
    bundled: Option<Box<crate::locale::bundles::Bundled>>,
}

impl<'a> Phrasing<'a> {
    #[inline(always)]
    pub(crate) fn new(scope: &'a Scope<'a>, resolved: &'a Resolved<'a>) -> Self {
        let (row, messages) = (resolved.row, scope.messages(resolved.row.table));
        let choice = match resolved.variant.has(KEYED) {
            true => scope.choose(row.table, messages, |column| messages.has(row.index, column)),
            false => Choice { available: messages.source(), rank: 0 },
        };
        let phrasing = Self {
            scope,
            resolved,
            messages,
            locale: choice.available,
            cell: messages.cell(row.index, choice.available.index),
            #[cfg(feature = "fluent-bundle-0_16")]
            bundled: None,
        };
        #[cfg(feature = "fluent-bundle-0_16")]
        if let Some(bundles) =
            scope.settings.bundles.as_ref().filter(|_| resolved.variant.has(KEYED))
        {
            return Self { bundled: phrasing.ask(bundles), ..phrasing };
        }
        phrasing
    }

    /// The text of the bundle that suits the caller, unless a compiled locale suits them better.
    #[cfg(feature = "fluent-bundle-0_16")]
    fn ask(
        &self,
        bundles: &'a crate::locale::bundles::Bundles,
    ) -> Option<Box<crate::locale::bundles::Bundled>> {
        let (scope, row, source) = (self.scope, self.resolved.row, self.messages.source().tag);
        let has = |index: usize| bundles.has(index, row.variant().key());
        let available = if scope.is_english_only(row.table) {
            bundles.locales.of_language(source).find(|available| has(available.index))?
        } else {
            let compiled = scope
                .search(self.messages.locales(), |column| self.messages.has(row.index, column))
                .run(source);
            let choice = scope.search(&bundles.locales, has).run(source)?;
            compiled
                .is_none_or(|compiled| choice.rank <= compiled.rank)
                .then_some(choice.available)?
        };
        bundles
            .format(available, row, self, scope.settings.evaluation.max_value_bytes)
            .map(Box::new)
    }

    /// The detail, the title and the language that a bundle gave.
    #[inline(always)]
    fn bundled(&self) -> (Option<&str>, Option<&str>, Option<&str>) {
        #[cfg(feature = "fluent-bundle-0_16")]
        if let Some(bundled) = &self.bundled {
            return (
                bundled.detail.as_deref(),
                bundled.title.as_deref(),
                bundled.detail.as_ref().map(|_| bundled.language.as_str()),
            );
        }
        (None, None, None)
    }

    /// Whether no override and no bundle has a say.
    #[inline(always)]
    fn is_as_compiled(&self) -> bool {
        #[cfg(feature = "fluent-bundle-0_16")]
        if self.bundled.is_some() {
            return false;
        }
        self.resolved.is_plain()
    }

    /// The detail's language, where that is known.
    pub(crate) fn language(&self) -> Option<&str> {
        let is_replaced = self.resolved.first(|layer| layer.detail.as_ref()).is_some()
            || self.cell.detail == 0 && self.resolved.first(|layer| layer.title.as_ref()).is_some();
        let is_translated = self.resolved.variant.has(KEYED) && !is_replaced;
        is_translated.then(|| self.bundled().2.unwrap_or(self.messages.locales().name(self.locale)))
    }

    #[inline(always)]
    fn run(&self, program: Program<'_>, locale: AvailableLocale, out: &mut Vec<u8>) {
        match program.fixed_text() {
            Some(text) => out.extend_from_slice(text),
            None => Evaluator {
                options: &self.scope.settings.evaluation,
                locale: locale.tag,
                params: self,
            }
            .run(program, out),
        }
    }

    #[inline(always)]
    pub(crate) fn write_detail(&self, out: &mut Vec<u8>) {
        match self.messages.program(self.cell.detail) {
            Some(program) if self.is_as_compiled() => self.run(program, self.locale, out),
            _ => self.write_other_detail(out),
        }
    }

    #[inline(never)]
    fn write_other_detail(&self, out: &mut Vec<u8>) {
        let text = self.resolved.first(|layer| layer.detail.as_deref()).or(self.bundled().0);
        if let (None, Some(program)) = (text, self.messages.program(self.cell.detail)) {
            return self.run(program, self.locale, out);
        }
        let error = self.resolved.error;
        match (text, error.__display().filter(|_| self.resolved.variant.has(DISPLAY))) {
            (Some(text), _) => escape(text, out),
            (None, Some(_)) if self.scope.is_redacted && is_sensitive(ErrorRef::Error(error)) => {
                escape(REDACTED, out)
            }
            (None, Some(display)) => {
                let start = out.len();
                Param::Display(display).print(self.scope.settings.evaluation.max_value_bytes, out);
                if out.len() == start {
                    self.write_title(out);
                }
            }
            (None, None) => self.write_title(out),
        }
    }

    #[inline(always)]
    pub(crate) fn write_title(&self, out: &mut Vec<u8>) {
        match self.messages.program(self.cell.title) {
            Some(program) if self.is_as_compiled() => self.run(program, self.locale, out),
            _ => self.write_other_title(out),
        }
    }

    #[inline(never)]
    fn write_other_title(&self, out: &mut Vec<u8>) {
        if let Some(text) = self.resolved.first(|layer| layer.title.as_deref()).or(self.bundled().1)
        {
            return escape(text, out);
        }
        if let Some(program) = self.messages.program(self.cell.title) {
            return self.run(program, self.locale, out);
        }
        let (row, messages) = (self.resolved.row, self.messages);
        let title_in = |column: usize| messages.program(messages.cell(row.index, column).title);
        // An incomplete locale may have the detail alone.
        let translated = title_in(messages.source_column()).and_then(|_| {
            let locale = self
                .scope
                .choose(row.table, messages, |column| title_in(column).is_some())
                .available;
            Some((title_in(locale.index)?, locale))
        });
        match translated
            .or_else(|| Some((messages.program(self.resolved.variant.title())?, self.locale)))
        {
            Some((program, locale)) => self.run(program, locale, out),
            None => out.extend_from_slice(
                error_locale::http_status::title(self.resolved.status.as_u16()).as_bytes(),
            ),
        }
    }

    #[cold]
    fn redacted(&self, slot: u8) -> Param<'_> {
        let error = self.resolved.error;
        let is_marked =
            self.resolved.variant.fields().any(|(own, field)| own == slot && field.is_sensitive);
        match error.__param(slot) {
            _ if is_marked => Param::Text(REDACTED),
            // It may be another error that has such a field.
            Param::Display(_) | Param::DisplayList(_) if crate::failure::holds_sensitive(error) => {
                Param::Text(REDACTED)
            }
            param => param,
        }
    }
}

impl Params for Phrasing<'_> {
    #[inline(always)]
    fn get(&self, slot: u8) -> Param<'_> {
        if self.scope.is_redacted { self.redacted(slot) } else { self.resolved.error.__param(slot) }
    }
}
