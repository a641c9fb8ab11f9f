//! What a renderer was built with, and all that one rendering reads besides the error.

use error_locale::language::Tag;
use error_locale::packed::{AvailableLocale, LocaleSet, Messages};
use http::HeaderName;

use super::{Context, Mappings, PublicNames};
use crate::error::{Override, Table};
use crate::locale::{Evaluator, LanguagePolicy, LocaleSearch, Overlay, Params, evaluate};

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
    pub(crate) max_validated_objects: usize,
    pub(crate) request_id_header: HeaderName,
    pub(crate) request_ids: Option<Box<dyn Fn() -> String + Send + Sync>>,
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
            max_validated_objects: 100_000,
            request_id_header: HeaderName::from_static("x-request-id"),
            request_ids: None,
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
    /// A document for clients, which is the same in every environment.
    Example,
}

/// It holds one version of the loaded text, whatever is reloaded meanwhile.
#[derive(Clone, Copy)]
pub(crate) struct RenderInputs<'a> {
    pub(crate) settings: &'a Settings,
    pub(crate) overlay: &'a Overlay,
    pub(crate) context: &'a Context,
    pub(crate) purpose: Purpose,
}

impl<'a> RenderInputs<'a> {
    pub(crate) fn is_redacted(&self) -> bool {
        self.purpose == Purpose::RedactedLog
    }

    pub(crate) fn max_value_bytes(&self) -> usize {
        self.settings.evaluation.max_value_bytes
    }

    /// What runs a message of this locale.
    pub(super) fn evaluator(&self, locale: Tag, params: &'a dyn Params) -> Evaluator<'a> {
        Evaluator {
            options: &self.settings.evaluation,
            locale,
            utc_offset: self.context.utc_offset,
            params,
            has_marks: true,
            #[cfg(feature = "units")]
            overlay: self.overlay,
            #[cfg(feature = "units")]
            policy: &self.settings.languages,
            #[cfg(feature = "units")]
            is_in_unit: false,
        }
    }

    /// A table's messages, with the loaded text in place.
    pub(crate) fn messages(&self, table: &'static Table) -> &'a Messages {
        self.overlay.messages(table)
    }

    /// The languages that a table's errors may be sent in. The built-in tables have more than the
    /// application may speak, so they are always bounded.
    pub(crate) fn bound(&self, table: &Table) -> Option<&'a LocaleSet> {
        match &self.settings.languages.declared {
            None if table.is_builtin => Some(&self.overlay.languages),
            declared => declared.as_ref(),
        }
    }

    /// The language of a table's errors for a caller who asks for none of them.
    pub(crate) fn source_language(&self, table: &Table, messages: &Messages) -> Tag {
        if table.is_builtin
            && self.settings.languages.declared.is_none()
            && let Some(of_application) = self.overlay.languages.get(0)
            && messages.locales().of_language(of_application.tag).next().is_some()
        {
            return of_application.tag;
        }
        messages.source().tag
    }

    pub(crate) fn search<'s>(
        &'s self,
        table: &Table,
        locales: &'s LocaleSet,
        has_message: &'s dyn Fn(usize) -> bool,
    ) -> LocaleSearch<'s> {
        let policy = &self.settings.languages;
        let preferences = &self.context.languages;
        LocaleSearch { policy, bound: self.bound(table), preferences, locales, has_message }
    }

    /// The best locale that has a message, else the source.
    pub(crate) fn choose(
        &self,
        table: &Table,
        messages: &'a Messages,
        has_message: &dyn Fn(usize) -> bool,
    ) -> AvailableLocale {
        let search = self.search(table, messages.locales(), has_message);
        match search.best(self.source_language(table, messages)) {
            Some(choice) => choice.locale,
            None => messages.source(),
        }
    }
}

/// Where the application runs. Only development puts causes and stack traces in a body, and only
/// production keeps secrets out of the log.
///
/// ```
/// use error_runtime::{Environment, Renderer};
///
/// let renderer = Renderer::builder().environment(Environment::from_var("APP_ENV")).build()?;
/// # Ok::<(), error_runtime::SetupError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Environment {
    /// Real clients.
    #[default]
    Production,
    /// A developer's machine or a test.
    Development,
}

impl Environment {
    /// Reads an environment variable. `dev`, `development`, `local` and `test`, in any case, mean
    /// development; anything else, or nothing, means production.
    pub fn from_var(name: impl AsRef<std::ffi::OsStr>) -> Self {
        let value = std::env::var_os(name).unwrap_or_default();
        for word in ["dev", "development", "local", "test"] {
            if value.eq_ignore_ascii_case(word) {
                return Self::Development;
            }
        }
        Self::Production
    }
}
