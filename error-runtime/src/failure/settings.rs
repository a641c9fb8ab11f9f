//! What a renderer was built with, and what one rendering runs under.

use error_locale::packed::{LocaleSet, Messages};
use http::HeaderName;

use crate::error::Table;
use crate::failure::{Context, Environment, Mappings, PublicNames};
use crate::locale::{Choice, Overlay, Policy, Search, evaluate};
use crate::observe::Hook;

pub(crate) struct Settings {
    pub(crate) environment: Environment,
    pub(crate) languages: Policy,
    pub(crate) mappings: Mappings,
    pub(crate) names: PublicNames,
    pub(crate) evaluation: evaluate::Options,
    pub(crate) params: bool,
    pub(crate) stack_traces: bool,
    pub(crate) log_bodies: bool,
    pub(crate) rejected_values: bool,
    pub(crate) max_violations: usize,
    pub(crate) request_id_header: HeaderName,
    pub(crate) hooks: Vec<Hook>,
    #[cfg(feature = "fluent-bundle-0_16")]
    pub(crate) bundles: Option<crate::locale::bundles::Bundles>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            environment: Environment::Production,
            languages: Policy::default(),
            mappings: Mappings::default(),
            names: PublicNames::new(),
            evaluation: evaluate::Options::default(),
            params: false,
            stack_traces: true,
            log_bodies: true,
            rejected_values: false,
            max_violations: 1000,
            request_id_header: HeaderName::from_static("x-request-id"),
            hooks: Vec::new(),
            #[cfg(feature = "fluent-bundle-0_16")]
            bundles: None,
        }
    }
}

/// One rendering. It holds one version of the loaded text, whatever is reloaded meanwhile.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub(crate) settings: &'a Settings,
    pub(crate) overlay: Option<&'a Overlay>,
    pub(crate) context: &'a Context,
    /// Whether the body is for production's log, and so holds no secret.
    pub(crate) is_redacted: bool,
}

impl<'a> Scope<'a> {
    #[inline]
    pub(crate) fn messages(&self, table: &'static Table) -> &'a Messages {
        self.overlay.and_then(|overlay| overlay.messages(table)).unwrap_or(&table.messages)
    }

    /// Whether the table is a built-in one, in an application that has declared no languages.
    #[inline]
    pub(crate) fn is_english_only(&self, table: &Table) -> bool {
        table.is_builtin && self.settings.languages.declared.is_none()
    }

    #[inline]
    pub(crate) fn search<Has>(&self, locales: &'a LocaleSet, has: Has) -> Search<'a, Has> {
        Search {
            policy: &self.settings.languages,
            languages: &self.context.languages,
            locales,
            has,
        }
    }

    /// The column of the best locale that `has` a message, else the source's.
    #[inline(always)]
    pub(crate) fn choose(
        &self,
        table: &Table,
        messages: &'a Messages,
        has: impl Fn(usize) -> bool,
    ) -> Choice {
        let search = self.search(messages.locales(), has);
        match search.exact() {
            Some(available) if !self.is_english_only(table) => Choice { available, rank: 0 },
            _ => {
                let source = messages.source();
                let found = if self.is_english_only(table) { None } else { search.run(source.tag) };
                found.unwrap_or(Choice { available: source, rank: usize::MAX })
            }
        }
    }
}
