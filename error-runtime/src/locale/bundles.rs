//! Text from an application's own `FluentBundle`s.

use std::borrow::Borrow;
use std::panic::{AssertUnwindSafe, catch_unwind};

use error_locale::diagnostic::Diagnostic;
use error_locale::language::{Tag, conventional_name};
use error_locale::packed::{AvailableLocale, LocaleSet};
use error_locale::parsed::TITLE;
use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource};

use super::Params;
use super::evaluate::functions::to_fluent;
use crate::error::Row;

/// A bundle, whatever kind of pointer holds its resources.
pub(crate) trait Bundle: Send + Sync {
    fn language(&self) -> String;
    fn has(&self, key: &str) -> bool;
    /// Returns `None` if the row's message is absent, or Fluent reports an error.
    fn format(
        &self,
        row: Row,
        params: &dyn Params,
        locale: Tag,
        limit: usize,
    ) -> Option<BundleText>;
}

/// What a bundle says for one error.
#[derive(Default)]
pub(crate) struct BundleText {
    pub(crate) language: String,
    pub(crate) detail: Option<String>,
    pub(crate) title: Option<String>,
}

impl<R: Borrow<FluentResource> + Send + Sync> Bundle for FluentBundle<R> {
    fn language(&self) -> String {
        match self.locales.first() {
            Some(locale) => locale.to_string(),
            None => String::new(),
        }
    }

    fn has(&self, key: &str) -> bool {
        self.has_message(key)
    }

    fn format(
        &self,
        row: Row,
        params: &dyn Params,
        locale: Tag,
        limit: usize,
    ) -> Option<BundleText> {
        let message = self.get_message(row.variant().key())?;
        let arguments = &mut FluentArgs::new();
        for (slot, field) in row.variant().fields() {
            match params.get(slot) {
                _ if !field.is_param => {}
                param if param.has_errors() => {
                    arguments.set(field.name, params.translate(param, locale, limit))
                }
                param => arguments.set(field.name, to_fluent(param, limit)),
            }
        }
        let mut text = BundleText::default();
        let mut errors = Vec::new();
        if let Some(value) = message.value() {
            text.detail = Some(self.format_pattern(value, Some(arguments), &mut errors).into());
        }
        if let Some(title) = message.get_attribute(TITLE) {
            text.title =
                Some(self.format_pattern(title.value(), Some(arguments), &mut errors).into());
        }
        if !errors.is_empty() {
            return None;
        }
        Some(text)
    }
}

pub(crate) struct Bundles {
    /// A locale's index is that of its bundle.
    pub(crate) locales: LocaleSet,
    bundles: Vec<Box<dyn Bundle>>,
}

impl Bundles {
    pub(crate) fn new(bundles: Vec<Box<dyn Bundle>>) -> Result<Self, Diagnostic> {
        let mut languages = Vec::new();
        for bundle in &bundles {
            let name = bundle.language();
            let Some(language) = conventional_name(&name) else {
                let message = format!("a bundle's first locale, `{name}`, is not a language tag");
                return Err(Diagnostic::new(message));
            };
            languages.push(error_locale::language::current_name(language));
        }
        let languages: Vec<_> = languages.iter().map(|(name, tag)| (name.as_str(), *tag)).collect();
        Ok(Self { locales: LocaleSet::new(&languages), bundles })
    }

    pub(crate) fn has(&self, index: usize, key: &str) -> bool {
        self.bundles[index].has(key)
    }

    /// Nothing if the bundle fails, so that the compiled text serves.
    pub(crate) fn format(
        &self,
        locale: AvailableLocale,
        row: Row,
        params: &dyn Params,
        limit: usize,
    ) -> Option<BundleText> {
        let bundle = &self.bundles[locale.index];
        // fluent-bundle panics on some numbers in a plural selector.
        let outcome =
            catch_unwind(AssertUnwindSafe(|| bundle.format(row, params, locale.tag, limit)));
        let mut text = outcome.ok()??;
        text.language = self.locales.name(locale).to_owned();
        Some(text)
    }
}
