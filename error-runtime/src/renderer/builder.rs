//! A renderer's settings.

use std::error::Error;
use std::path::PathBuf;
use std::{fmt, mem};

use error_locale::diagnostic::Diagnostic;
use error_locale::language::{Tag, read_tag};
use error_locale::packed::LocaleSet;
use http::HeaderName;
use serde::Serialize;
use serde_json::value::to_raw_value;

use super::loaded_text::LoadedText;
use super::{Renderer, checks};
use crate::error::{ApiError, Override, Report, SetupError};
use crate::failure::{Environment, PublicNames, Settings};
use crate::format::{self, Format};
use crate::locale::{Overlay, Sources, Wording};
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
    /// The codes of the errors in the catalog.
    pub(crate) listed_codes: Vec<String>,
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
    /// Without it, each error speaks the languages of its locales, and common errors speak those of the
    /// application's own errors, overlays and bundles. A declared language that the common errors lack
    /// gets a warning in the log; `api-error-` messages in its locale add it.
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
    /// comes after it. It must be one of the renderer's languages.
    pub fn default_language(mut self, tag: impl AsRef<str>) -> Self {
        if let Some((_, tag)) = self.read_tag(tag.as_ref()) {
            self.settings.languages.default = Some(tag);
        }
        self
    }

    fn read_tag(&mut self, name: &str) -> Option<(String, Tag)> {
        read_tag(name).map_err(|fault| self.diagnostics.push(fault)).ok()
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

    /// Renders an `E` as itself wherever its type was erased: in a chain of causes, an `anyhow::Error`,
    /// a box or a GraphQL error. A [rule](Self::rule) for it or for an error above it comes first.
    ///
    /// The application's own errors need no such call. It is for a generic type, a type from a crate
    /// that Cargo fetched, and a type with `decode`, whose values may be another service's failures.
    ///
    /// ```
    /// use error_runtime::{ApiError, Context, Renderer, Report};
    ///
    /// #[derive(Debug, ApiError, thiserror::Error)]
    /// #[error("the seat is taken")]
    /// #[api_error(status = 409, untranslated, decode)]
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
    /// order. By default they are on in right-to-left languages, and only there.
    pub fn isolation_marks(mut self, wrap: bool) -> Self {
        self.settings.evaluation.isolation_marks = Some(wrap);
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

    /// Sets how many objects and arrays a body may have in the extractor `Valid`. The default is
    /// 100,000. A body with more is a 413, since `validator` takes about 2 KB for each one that fails.
    pub fn max_validated_objects(mut self, count: usize) -> Self {
        self.settings.max_validated_objects = count;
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

    /// Makes the id of a request that brings none. It is called only when a request needs its id.
    ///
    /// The default is 32 random hexadecimal digits. `wasm32-unknown-unknown` has no source of
    /// randomness, so there a request has no id without this. An id must be 1 to 128 visible ASCII
    /// characters, or it is not used.
    ///
    /// ```
    /// use std::sync::atomic::{AtomicU64, Ordering};
    ///
    /// static NEXT: AtomicU64 = AtomicU64::new(1);
    /// let next_id = || format!("shop-{}", NEXT.fetch_add(1, Ordering::Relaxed));
    /// let renderer = error_runtime::Renderer::builder().request_ids(next_id).build()?;
    /// # Ok::<(), error_runtime::SetupError>(())
    /// ```
    pub fn request_ids(mut self, make: impl Fn() -> String + Send + Sync + 'static) -> Self {
        self.settings.request_ids = Some(Box::new(make));
        self
    }

    /// Takes `api-error-` messages that win over those in the application's locales. See
    /// [`wording!`](crate::wording).
    pub fn wording(mut self, wording: Wording) -> Self {
        self.sources.wordings.push(wording);
        self
    }

    /// Loads a folder of locales over the compiled text, now and on each [`Renderer::reload`].
    ///
    /// Its files reword messages or add languages, under the checks of the build. They can touch
    /// the built-in messages, the application's own errors and those in the
    /// [`catalog`](Self::catalog). A later folder wins over an earlier one.
    pub fn overlay_dir(mut self, folder: impl Into<PathBuf>) -> Self {
        self.sources.add_folder(folder.into());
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
        self.settings.evaluation.functions.insert(name, function);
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
    /// With every fault at once: a setting that is not valid, a fault in a loaded file, or two of the
    /// application's crates that disagree on a key or on an `api-error-` message.
    pub fn build(mut self) -> Result<Renderer, SetupError> {
        self.diagnostics.extend(checks::program_faults(&self.sources));
        self.diagnostics.extend(checks::missing_functions(&self.sources));
        self.check_overrides();
        for (internal, public) in &self.settings.names.codes {
            let members = self.settings.mappings.by_code.entry(internal.clone()).or_default();
            members.code.get_or_insert_with(|| public.as_str().into());
        }
        #[cfg(feature = "fluent-bundle-0_16")]
        if !self.bundles.is_empty() {
            match crate::locale::bundles::Bundles::new(std::mem::take(&mut self.bundles)) {
                Ok(bundles) => {
                    let named = bundles
                        .locales
                        .iter()
                        .map(|locale| (bundles.locales.name(locale).to_owned(), locale.tag));
                    self.sources.languages = named.collect();
                    self.settings.bundles = Some(bundles);
                }
                Err(diagnostic) => self.diagnostics.push(diagnostic),
            }
        }
        let overlay = match Overlay::load(&self.sources) {
            Ok(overlay) => overlay,
            Err(error) => {
                self.diagnostics.extend(error.0);
                Overlay::compiled(&self.sources)
            }
        };
        self.check_languages(&overlay);
        SetupError::unless_empty(self.diagnostics)?;

        let format = self.format.unwrap_or_else(|| Box::new(format::Problem::new()));
        let hooks = if self.hooks.is_empty() { None } else { Some(self.hooks.into()) };
        let text = LoadedText::new(&self.sources, overlay);
        Ok(Renderer::new(format, self.settings, hooks, self.sources, text))
    }
}

impl fmt::Debug for RendererBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RendererBuilder").finish_non_exhaustive()
    }
}

impl RendererBuilder {
    /// Sets the link of every error that has none of its own, built-in ones and the items of a batch
    /// too. In it `{code}` stands for the code that the client sees.
    ///
    /// ```
    /// use error_runtime::{ApiError, CommonError, Context, Renderer};
    ///
    /// let renderer = Renderer::builder().default_link("https://shop.example/errors#{code}").build()?;
    /// let response = CommonError::Conflict.render(&renderer, &Context::new());
    /// let body: serde_json::Value = serde_json::from_slice(response.body())?;
    /// assert_eq!(body["type"], "https://shop.example/errors#conflict");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn default_link(mut self, template: impl Into<String>) -> Self {
        let template = template.into();
        if template.trim().is_empty() {
            let help = "give an address such as `/docs/errors#{code}`, or leave the call out";
            self.diagnostics.push(Diagnostic::new("`default_link` is empty").help(help));
        }
        if template.replace("{code}", "").contains(['{', '}']) {
            let message = format!("`default_link` takes no placeholder but `{{code}}`: {template}");
            let help = "write `{code}` for the code, and another brace as `%7B` or `%7D`";
            self.diagnostics.push(Diagnostic::new(message).help(help));
        }
        self.settings.defaults = mem::take(&mut self.settings.defaults).link(template);
        self
    }

    /// Sets one member of `meta` for every error that has none of that name, built-in ones and the
    /// items of a batch too.
    ///
    /// ```
    /// use error_runtime::{ApiError, CommonError, Context, Renderer};
    ///
    /// let renderer = Renderer::builder().default_meta("service", "shop").build()?;
    /// let response = CommonError::Conflict.with_meta("seat", 7).render(&renderer, &Context::new());
    /// let body: serde_json::Value = serde_json::from_slice(response.body())?;
    /// assert_eq!(body["meta"], serde_json::json!({ "service": "shop", "seat": 7 }));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn default_meta(mut self, name: impl Into<String>, value: impl Serialize) -> Self {
        let name = name.into();
        if name.is_empty() {
            let help = "name the member, as in `default_meta(\"service\", \"shop\")`";
            self.diagnostics.push(Diagnostic::new("`default_meta` has an empty name").help(help));
        }
        let json = match to_raw_value(&value) {
            Ok(json) => json,
            Err(error) => {
                let message = format!("`default_meta` cannot serialize `{name}`: {error}");
                let help = "give a value that JSON can hold; a map's keys must be text or numbers";
                self.diagnostics.push(Diagnostic::new(message).help(help));
                return self;
            }
        };
        if name == "retryable" && !matches!(json.get(), "true" | "false") {
            let message = format!("`default_meta` sets `retryable` to {json}");
            let help = "clients read it to decide whether to try again, so give `true` or `false`";
            self.diagnostics.push(Diagnostic::new(message).help(help));
        }
        self.settings.defaults = mem::take(&mut self.settings.defaults).meta(name, json);
        self
    }
}
