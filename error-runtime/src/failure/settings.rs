//! What a renderer was built with, and all that one rendering reads besides the error.

use error_locale::packed::{AvailableLocale, LocaleSet, Messages};
use http::HeaderName;

use super::{Context, Environment, Mappings, PublicNames};
use crate::error::{Override, Table};
use crate::locale::{LanguagePolicy, LocaleSearch, Overlay, evaluate};

pub(super) const DEFAULT_MAX_LOG_BYTES: usize = 16 << 10;

pub(crate) struct Settings {
    pub(crate) environment: Environment,
    pub(crate) languages: LanguagePolicy,
    pub(crate) mappings: Mappings,
    /// The link and the `meta` of an error that has none of its own.
    pub(crate) defaults: Override,
    pub(crate) names: PublicNames,
    pub(crate) evaluation: evaluate::Options,
    pub(crate) params: bool,
    pub(crate) stack_traces: bool,
    pub(crate) rejected_values: bool,
    pub(crate) log_bodies: bool,
    pub(crate) max_violations: usize,
    pub(crate) max_items: usize,
    pub(crate) max_log_bytes: usize,
    pub(crate) request_id_header: HeaderName,
    #[cfg(feature = "fluent-bundle-0_16")]
    pub(crate) bundles: Option<crate::locale::bundles::Bundles>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            environment: Environment::Production,
            languages: LanguagePolicy::default(),
            mappings: Mappings::default(),
            defaults: Override::new(),
            names: PublicNames::new(),
            evaluation: evaluate::Options::default(),
            params: false,
            stack_traces: true,
            rejected_values: false,
            log_bodies: true,
            max_violations: 1000,
            max_items: 10_000,
            max_log_bytes: DEFAULT_MAX_LOG_BYTES,
            request_id_header: HeaderName::from_static("x-request-id"),
            #[cfg(feature = "fluent-bundle-0_16")]
            bundles: None,
        }
    }
}

/// What a body is written for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Response,
    /// Production's log, which holds no secret.
    RedactedLog,
    /// A template, which has a hole for whatever differs from one occurrence to the next.
    Template,
}

/// It holds one version of the loaded text, whatever is reloaded meanwhile.
#[derive(Clone, Copy)]
pub(crate) struct RenderInputs<'a> {
    pub(crate) settings: &'a Settings,
    pub(crate) overlay: Option<&'a Overlay>,
    pub(crate) context: &'a Context,
    pub(crate) purpose: Purpose,
}

impl<'a> RenderInputs<'a> {
    #[inline(always)]
    pub(crate) fn is_redacted(&self) -> bool {
        self.purpose == Purpose::RedactedLog
    }

    #[inline(always)]
    pub(crate) fn max_value_bytes(&self) -> usize {
        self.settings.evaluation.max_value_bytes
    }

    /// A table's messages, with the loaded text in place.
    #[inline(always)]
    pub(crate) fn messages(&self, table: &'static Table) -> &'a Messages {
        if let Some(overlay) = self.overlay
            && let Some(messages) = overlay.messages(table)
        {
            return messages;
        }
        &table.messages
    }

    /// Whether the table is a built-in one, in an application that has declared no languages.
    #[inline(always)]
    pub(crate) fn is_english_only(&self, table: &Table) -> bool {
        table.is_builtin && self.settings.languages.declared.is_none()
    }

    #[inline(always)]
    pub(crate) fn search<HasMessage>(
        &self,
        locales: &'a LocaleSet,
        has_message: HasMessage,
    ) -> LocaleSearch<'a, HasMessage> {
        let policy = &self.settings.languages;
        LocaleSearch { policy, preferences: &self.context.languages, locales, has_message }
    }

    /// The best locale that has a message, else the source.
    #[inline(always)]
    pub(crate) fn choose(
        &self,
        table: &Table,
        messages: &'a Messages,
        has_message: impl Fn(usize) -> bool + Copy,
    ) -> AvailableLocale {
        if self.is_english_only(table) {
            return messages.source();
        }
        if let Some(locale) = self.search(messages.locales(), has_message).exact() {
            return locale;
        }
        match self.search(messages.locales(), has_message).best(messages.source().tag) {
            Some(choice) => choice.locale,
            None => messages.source(),
        }
    }
}
