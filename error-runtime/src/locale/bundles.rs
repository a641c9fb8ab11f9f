//! Text from an application's own `FluentBundle`s.

use std::panic::{AssertUnwindSafe, catch_unwind};

use error_locale::language::conventional_name;
use error_locale::packed::{AvailableLocale, LocaleSet};
use error_locale::parsed::TITLE;
use fluent_bundle::{FluentArgs, FluentResource};

use crate::error::Row;
use crate::locale::Params;
use crate::locale::evaluate::functions::to_fluent;

/// A bundle, whatever kind of pointer holds its resources.
pub(crate) trait Bundle: Send + Sync {
    fn language(&self) -> String;
    fn has(&self, key: &str) -> bool;
    /// The message's value or attribute; an error if Fluent reports one.
    fn format(
        &self,
        key: &str,
        attribute: Option<&str>,
        arguments: &FluentArgs<'_>,
    ) -> Result<Option<String>, ()>;
}

impl<R: std::borrow::Borrow<FluentResource> + Send + Sync> Bundle
    for fluent_bundle::concurrent::FluentBundle<R>
{
    fn language(&self) -> String {
        self.locales.first().map(ToString::to_string).unwrap_or_default()
    }

    fn has(&self, key: &str) -> bool {
        self.has_message(key)
    }

    fn format(
        &self,
        key: &str,
        attribute: Option<&str>,
        arguments: &FluentArgs<'_>,
    ) -> Result<Option<String>, ()> {
        let message = self.get_message(key).ok_or(())?;
        let pattern =
            attribute.map_or(message.value(), |name| Some(message.get_attribute(name)?.value()));
        let mut errors = Vec::new();
        let text = pattern
            .map(|pattern| self.format_pattern(pattern, Some(arguments), &mut errors).into_owned());
        if errors.is_empty() { Ok(text) } else { Err(()) }
    }
}

pub(crate) struct Bundles {
    pub(crate) locales: LocaleSet,
    bundles: Vec<Box<dyn Bundle>>,
}

/// What a bundle says for one error.
pub(crate) struct Bundled {
    pub(crate) language: String,
    pub(crate) detail: Option<String>,
    pub(crate) title: Option<String>,
}

impl Bundles {
    pub(crate) fn new(bundles: Vec<Box<dyn Bundle>>) -> Result<Self, String> {
        let languages = bundles.iter().map(|bundle| bundle.language());
        let names = languages.map(|name| {
            conventional_name(&name)
                .ok_or(format!("a bundle's first locale, `{name}`, is not a language tag"))
        });
        let names = names.collect::<Result<Vec<_>, _>>()?;
        let locales = LocaleSet::new(
            &names.iter().map(|(name, tag)| (name.as_str(), *tag)).collect::<Vec<_>>(),
        );
        Ok(Self { locales, bundles })
    }

    pub(crate) fn has(&self, index: usize, key: &str) -> bool {
        self.bundles[index].has(key)
    }

    /// Nothing if the bundle fails, so that the compiled text serves.
    pub(crate) fn format(
        &self,
        available: AvailableLocale,
        row: Row,
        params: &impl Params,
        limit: usize,
    ) -> Option<Bundled> {
        let fields = row.variant().fields().filter(|(_, field)| field.is_param);
        let arguments: FluentArgs<'_> =
            fields.map(|(slot, field)| (field.name, to_fluent(params.get(slot), limit))).collect();
        let (bundle, key) = (&self.bundles[available.index], row.variant().key());
        // fluent-bundle panics on some numbers in a plural selector.
        let format = |attribute: Option<&str>| {
            catch_unwind(AssertUnwindSafe(|| bundle.format(key, attribute, &arguments))).ok()?.ok()
        };
        Some(Bundled {
            language: self.locales.name(available).to_owned(),
            detail: format(None)?,
            title: format(Some(TITLE))?,
        })
    }
}
