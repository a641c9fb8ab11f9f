//! A renderer's settings.

use std::error::Error;
use std::fmt;
use std::path::PathBuf;

use error_locale::diagnostic::{Diagnostic, closest};
use error_locale::language::{Tag, conventional_name, suggested_name};
use error_locale::packed::LocaleSet;
use http::HeaderName;

use super::Renderer;
use super::edition::LoadedText;
use crate::error::{
    ApiError, Builtin, CommonError, ErrorRef, Override, Report, SetupError, code_of_status, row_of,
};
use crate::failure::{Context, Environment, PublicNames, Settings};
use crate::format::{self, Format};
use crate::locale::{Sources, Wording};
use crate::observe::{Event, Hook};
use crate::value::Code;

/// Builds a [`Renderer`]. Every setting is optional.
#[derive(Default)]
#[must_use]
pub struct RendererBuilder {
    format: Option<Box<dyn Format>>,
    pub(super) settings: Settings,
    hooks: Vec<Hook>,
    pub(crate) sources: Sources,
    /// The codes of the errors in the catalog, if there is one.
    pub(crate) listed_codes: Option<Vec<String>>,
    #[cfg(feature = "fluent-bundle-0_16")]
    bundles: Vec<Box<dyn crate::locale::bundles::Bundle>>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

impl RendererBuilder {
    /// Sets the shape of every body. The default is [`Problem`](format::Problem).
    pub fn format(mut self, format: impl Format) -> Self {
        self.format = Some(Box::new(format));
        self
    }

    /// Sets the environment. The default is production.
    pub fn environment(mut self, environment: Environment) -> Self {
        self.settings.environment = environment;
        self
    }

    /// Declares the languages that the API speaks, and so bounds those of every error.
    ///
    /// Until they are declared, common errors, violations and statuses' phrases are in English, and
    /// every other error speaks each language of its locales. A language that the common errors
    /// lack gets a warning in the log; [`wording`](Self::wording) adds it.
    pub fn languages(mut self, tags: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut named = Vec::new();
        for tag in tags {
            named.extend(self.read_tag(tag.as_ref()));
        }
        if named.is_empty() {
            self.refuse("`languages` names no language");
        }
        let named: Vec<(&str, Tag)> =
            named.iter().map(|(name, tag)| (name.as_str(), *tag)).collect();
        self.settings.languages.declared = Some(LocaleSet::new(&named));
        self
    }

    /// Sets the language for a caller who asks for none that an error has. The source locale
    /// comes after it.
    pub fn default_language(mut self, tag: impl AsRef<str>) -> Self {
        if let Some((_, tag)) = self.read_tag(tag.as_ref()) {
            self.settings.languages.default = Some(tag);
        }
        self
    }

    fn read_tag(&mut self, name: &str) -> Option<(String, Tag)> {
        let tag = conventional_name(name);
        if tag.is_none() {
            let mut diagnostic = Diagnostic::new(format!("`{name}` is not a language tag"));
            if let Some(suggested) = suggested_name(name) {
                diagnostic = diagnostic.help(format!("did you mean `{suggested}`?"));
            }
            self.diagnostics.push(diagnostic);
        }
        tag
    }

    /// Notes a mistake, which [`Self::build`] reports with all the others.
    fn refuse(&mut self, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::new(message));
    }

    /// Changes every error whose own code is `code`. One occurrence's `with_*` still wins.
    pub fn override_code(mut self, code: impl Into<Code>, members: Override) -> Self {
        let code = code.into();
        if members.has_bad_status {
            self.refuse(format!("the override for `{code}` has a status outside 400 to 599"));
        }
        for refused in &members.refused {
            self.refuse(format!("the override for `{code}` has {refused}"));
        }
        self.settings.mappings.by_code.entry(code.to_string()).or_default().update(members);
        self
    }

    /// Sets the names that clients see for resources, fields and codes.
    pub fn public_names(mut self, names: PublicNames) -> Self {
        self.settings.names = names;
        self
    }

    /// Maps a foreign error by its type, wherever it is in a [`Report::internal`]'s chain of causes,
    /// in an `anyhow::Error` or in a `Box<dyn Error>`.
    ///
    /// The outermost error that a rule gives a report for wins. With none it is the generic 500.
    ///
    /// ```
    /// use std::io;
    /// use error_runtime::{CommonError, Context, Renderer, Report};
    ///
    /// let renderer = Renderer::builder()
    ///     .rule(|error: &io::Error| {
    ///         (error.kind() == io::ErrorKind::NotFound).then(|| CommonError::NotFound.into())
    ///     })
    ///     .build()?;
    /// let report = Report::from(io::Error::from(io::ErrorKind::NotFound));
    /// assert_eq!(report.render(&renderer, &Context::new()).status(), 404);
    /// # Ok::<(), error_runtime::SetupError>(())
    /// ```
    pub fn rule<E: Error + 'static>(
        mut self,
        rule: impl Fn(&E) -> Option<Report> + Send + Sync + 'static,
    ) -> Self {
        self.settings.mappings.rules.add(rule);
        self
    }

    /// Renders an `E` as itself, wherever it is in a [`Report::internal`]'s chain of causes, in an
    /// `anyhow::Error` or in a `Box<dyn Error>`. A [rule](Self::rule) for it or for an error above it
    /// comes first.
    ///
    /// If it has a `sensitive` field, its text and those of the errors above it stay out of
    /// production's log. thiserror's `#[error(transparent)]` leaves the error that it wraps out of the
    /// chain, so an `E` there is not found: recognize the wrapper too.
    ///
    /// ```
    /// use error_runtime::{ApiError, Context, Renderer, Report};
    ///
    /// #[derive(Debug, ApiError, thiserror::Error)]
    /// #[error("the seat is taken")]
    /// #[api_error(status = 409, untranslated)]
    /// struct SeatTaken;
    ///
    /// let renderer = Renderer::builder().recognize::<SeatTaken>().build()?;
    /// let report = Report::from(std::io::Error::other(SeatTaken));
    /// assert_eq!(report.render(&renderer, &Context::new()).status(), 409);
    /// # Ok::<(), error_runtime::SetupError>(())
    /// ```
    pub fn recognize<E: ApiError + Error + Send + Sync + 'static>(mut self) -> Self {
        self.settings.mappings.recognized.add::<E>();
        self
    }

    /// Calls `hook` once for each failure, whatever its log level, as for an error tracker.
    pub fn on_failure(mut self, hook: impl Fn(&Event<'_>) + Send + Sync + 'static) -> Self {
        self.hooks.push(Box::new(hook));
        self
    }

    /// Also sends each error's parameters as typed data, under `params`. Off by default.
    pub fn params(mut self, send: bool) -> Self {
        self.settings.params = send;
        self
    }

    /// Shows stack traces in development. On by default; production never shows one.
    pub fn stack_traces(mut self, show: bool) -> Self {
        self.settings.stack_traces = show;
        self
    }

    /// Sends back the values that broke a rule. Off by default, since one may be a password.
    pub fn rejected_values(mut self, send: bool) -> Self {
        self.settings.rejected_values = send;
        self
    }

    /// Wraps interpolated values in Unicode's isolation marks, which keep right-to-left text in
    /// order. Off by default.
    pub fn isolation_marks(mut self, wrap: bool) -> Self {
        self.settings.evaluation.isolation_marks = wrap;
        self
    }

    /// Sets how much of one value a message shows before `…`, and how much of the request's path a
    /// body shows. The default is 4,096 bytes.
    pub fn max_value_bytes(mut self, bytes: usize) -> Self {
        self.settings.evaluation.max_value_bytes = bytes;
        self
    }

    /// Sets how many violations a body lists. The default is 1,000; the body counts the rest.
    pub fn max_violations(mut self, count: usize) -> Self {
        self.settings.max_violations = count;
        self
    }

    /// Sets how many errors of a batch a body lists, at least one. The default is 10,000; the body
    /// counts the rest in `omitted_items`. A partial result is never cut.
    pub fn max_items(mut self, count: usize) -> Self {
        self.settings.max_items = count.max(1);
        self
    }

    /// Puts the body in each log event. On by default; a hook gets the body either way.
    pub fn log_bodies(mut self, log: bool) -> Self {
        self.settings.log_bodies = log;
        self
    }

    /// Sets how much of each field a log event has. The default is 16 KiB; the event names the
    /// fields that it cut in `truncated`.
    pub fn max_log_bytes(mut self, bytes: usize) -> Self {
        self.settings.max_log_bytes = bytes;
        self
    }

    /// Names the header that carries the request's id. The default is `x-request-id`.
    pub fn request_id_header(mut self, name: impl TryInto<HeaderName>) -> Self {
        match name.try_into() {
            Ok(name) => self.settings.request_id_header = name,
            Err(_) => self.refuse("`request_id_header` is not a header's name"),
        }
        self
    }

    /// Rewords common errors and validation rules, and adds rules. See [`wording!`](crate::wording).
    pub fn wording(mut self, wording: Wording) -> Self {
        self.sources.wordings.push(wording);
        self
    }

    /// Loads a folder of locales over the compiled text, now and on each [`Renderer::reload`].
    ///
    /// Its files reword messages or add languages, under the checks of the build. They can touch
    /// the built-in messages and those of the errors in the [`catalog`](Self::catalog). A later
    /// folder wins over an earlier one.
    pub fn overlay_dir(mut self, folder: impl Into<PathBuf>) -> Self {
        self.sources.folders.push(folder.into());
        self
    }

    /// Registers a Fluent function, with fluent-bundle's signature.
    ///
    /// The build accepts a call to it once `functions` under `[package.metadata.api-error]` lists
    /// its name.
    ///
    /// ```
    /// use error_runtime::Renderer;
    /// use error_runtime::fluent_bundle_0_16::FluentValue;
    ///
    /// let renderer = Renderer::builder()
    ///     .function("SHOUT", |positional, _named| match positional {
    ///         [FluentValue::String(text)] => text.to_uppercase().into(),
    ///         _ => FluentValue::Error,
    ///     })
    ///     .build()?;
    /// # Ok::<(), error_runtime::SetupError>(())
    /// ```
    #[cfg(feature = "fluent-bundle-0_16")]
    pub fn function<F>(self, name: impl Into<String>, function: F) -> Self
    where
        F: for<'a> Fn(
                &[fluent_bundle::FluentValue<'a>],
                &fluent_bundle::FluentArgs<'_>,
            ) -> fluent_bundle::FluentValue<'a>
            + Send
            + Sync
            + 'static,
    {
        self.function_with_context(name, move |_, positional, named| function(positional, named))
    }

    /// As [`function`](Self::function), for one that needs the locale or the offset from UTC.
    ///
    /// ```
    /// let renderer = error_runtime::Renderer::builder()
    ///     .function_with_context("HELP_URL", |context, _positional, _named| {
    ///         format!("https://example.com/{}/help", context.locale()).into()
    ///     })
    ///     .build()?;
    /// # Ok::<(), error_runtime::SetupError>(())
    /// ```
    #[cfg(feature = "fluent-bundle-0_16")]
    pub fn function_with_context<F>(mut self, name: impl Into<String>, function: F) -> Self
    where
        F: for<'a> Fn(
                &crate::locale::FunctionContext,
                &[fluent_bundle::FluentValue<'a>],
                &fluent_bundle::FluentArgs<'_>,
            ) -> fluent_bundle::FluentValue<'a>
            + Send
            + Sync
            + 'static,
    {
        let name = name.into();
        let is_name = name.starts_with(|c: char| c.is_ascii_uppercase())
            && name.bytes().all(|byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'-'));
        if !is_name || name == "NUMBER" {
            self.diagnostics.push(
                Diagnostic::new(format!("`{name}` cannot name a function"))
                    .help("use capitals, and any name but `NUMBER`"),
            );
        }
        self.sources.functions.push(name.clone());
        self.settings.evaluation.functions.insert(name, Box::new(function));
        self
    }

    /// Takes text from a bundle that the application already has, for its first locale's language.
    ///
    /// Nothing checks it. Where it lacks a key or reports an error, the compiled text serves.
    #[cfg(feature = "fluent-bundle-0_16")]
    pub fn bundle<R>(mut self, bundle: fluent_bundle::concurrent::FluentBundle<R>) -> Self
    where
        R: std::borrow::Borrow<fluent_bundle::FluentResource> + Send + Sync + 'static,
    {
        self.bundles.push(Box::new(bundle));
        self
    }

    /// Makes the renderer.
    ///
    /// # Errors
    ///
    /// With every fault at once, if a setting is not valid or a loaded file has a fault.
    pub fn build(mut self) -> Result<Renderer, SetupError> {
        self.check_default_language();
        self.warn_of_unknown_codes();
        for (internal, public) in &self.settings.names.codes {
            let members = self.settings.mappings.by_code.entry(internal.clone()).or_default();
            members.code.get_or_insert_with(|| public.as_str().into());
        }
        #[cfg(feature = "fluent-bundle-0_16")]
        if !self.bundles.is_empty() {
            match crate::locale::bundles::Bundles::new(self.bundles) {
                Ok(bundles) => self.settings.bundles = Some(bundles),
                Err(diagnostic) => self.diagnostics.push(diagnostic),
            }
        }
        let text = LoadedText::new(self.sources).unwrap_or_else(|error| {
            self.diagnostics.extend(error.0);
            LoadedText::default()
        });
        SetupError::unless_empty(self.diagnostics)?;

        let format = self.format.unwrap_or_else(|| Box::new(format::Problem::new()));
        let hooks = if self.hooks.is_empty() { None } else { Some(self.hooks.into()) };
        let renderer = Renderer::new(format, self.settings, hooks, text);
        warn_of_missing_languages(&renderer);
        Ok(renderer)
    }

    fn check_default_language(&mut self) {
        let policy = &self.settings.languages;
        let (Some(declared), Some(default)) = (&policy.declared, policy.default) else { return };
        if declared.of_language(default).next().is_none() {
            let default = default.to_icu();
            self.refuse(format!(
                "the default language `{default}` is not among the declared `languages`"
            ));
        }
    }

    /// Only a catalog tells which codes there are. It may lack some, so this is no error.
    fn warn_of_unknown_codes(&self) {
        let Some(listed) = &self.listed_codes else { return };
        let mut known = listed.clone();
        for table in [row_of(&CommonError::NotFound).table, row_of(&Builtin::Handwritten).table] {
            known.extend(table.rows().map(|row| row.variant().code().to_owned()));
        }
        for status in 400..600 {
            known.push(code_of_status(status));
        }
        for code in self.settings.mappings.by_code.keys() {
            if !known.contains(code) {
                tracing::warn!(
                    target: "error_runtime",
                    code,
                    nearest = closest(code, known.iter().map(String::as_str)),
                    "an override names a code that no error in the renderer's catalog has"
                );
            }
        }
    }
}

/// An application's own errors can be complete in a language that the built-in ones lack.
fn warn_of_missing_languages(renderer: &Renderer) {
    let Some(declared) = &renderer.settings().languages.declared else { return };
    renderer.resolve(ErrorRef::Error(&CommonError::NotFound), &Context::new(), |rendering| {
        let spoken = rendering.failure.messages.locales();
        for locale in declared.iter() {
            if spoken.of_language(locale.tag).next().is_none() {
                tracing::warn!(
                    target: "error_runtime",
                    language = declared.name(locale),
                    "common errors have no text in this language; add it with `wording!`"
                );
            }
        }
    });
}

impl fmt::Debug for RendererBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RendererBuilder").finish_non_exhaustive()
    }
}
