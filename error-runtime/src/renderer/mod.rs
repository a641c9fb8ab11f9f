//! The one entry for every failure: resolve it once, hand it to a transport, and log it once.

#[cfg(feature = "async-graphql-7")]
pub(crate) mod any_source;
mod builder;
mod checks;
mod loaded_text;
#[cfg(feature = "__layer")]
mod mark;
mod record;
mod rendering;
mod tenant;

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use http::Response;

pub use self::builder::RendererBuilder;
use self::loaded_text::LoadedText;
pub use self::record::Recordable;
#[cfg(feature = "actix-web-4")]
pub(crate) use self::rendering::PROBLEM_JSON;
pub(crate) use self::rendering::{Rendering, Transport};
#[cfg(feature = "__layer")]
pub(crate) use self::{
    mark::*,
    rendering::{HeaderText, VARY_BY_LANGUAGE},
};
use crate::error::{BacktraceGuard, ErrorRef, Report, SetupError, panic_text};
use crate::failure::{
    Arena, CauseChain, Context, Environment, Failure, NO_ERRORS, Purpose, RenderInputs, Settings,
    resolve, resolve_alone,
};
use crate::format::{Format, Problem};
use crate::locale::{Overlay, Sources};
use crate::observe::{Hooks, PendingEvent, Summary};

/// The format, languages, overrides and rules that every failure of an application leaves by.
///
/// [`Renderer::default()`] is complete: it knows the application's errors, languages and wording,
/// since the derive registers them. Clones are cheap and share everything.
///
/// ```
/// use error_runtime::{ApiError, CommonError, Context, Renderer, format};
///
/// let renderer = Renderer::builder().format(format::Compact::new()).languages(["en", "fr"]).build()?;
/// let response = CommonError::Forbidden.render(&renderer, &Context::new().accept_language("fr"));
/// assert_eq!(response.status(), 403);
/// # Ok::<(), error_runtime::SetupError>(())
/// ```
#[derive(Clone)]
pub struct Renderer(Arc<Inner>);

struct Inner {
    format: Arc<dyn Format>,
    text: Arc<LoadedText>,
    shared: Arc<Shared>,
}

/// What a renderer has in common with those that are made from it.
struct Shared {
    settings: Settings,
    hooks: Hooks,
    sources: Sources,
    _backtraces: Option<BacktraceGuard>,
}

/// Makes a failure's event. It is given the body that is sent, if the transport has one.
type EventOf<'a> = &'a dyn Fn(&Rendering<'_>, Option<&[u8]>) -> Option<Box<PendingEvent>>;

impl Renderer {
    /// Starts from the defaults: [`Problem`], in production.
    pub fn builder() -> RendererBuilder {
        RendererBuilder::default()
    }

    fn new(
        format: Box<dyn Format>,
        settings: Settings,
        hooks: Hooks,
        sources: Sources,
        text: LoadedText,
    ) -> Self {
        let mut backtraces = None;
        if settings.environment == Environment::Development && settings.stack_traces {
            backtraces = Some(BacktraceGuard::new());
        }
        let shared = Arc::new(Shared { settings, hooks, sources, _backtraces: backtraces });
        Self(Arc::new(Inner { format: format.into(), text: text.into(), shared }))
    }

    /// A renderer with another format that shares all the rest, for one part of an API.
    #[must_use]
    pub fn with_format(&self, format: impl Format) -> Self {
        let (text, shared) = (Arc::clone(&self.0.text), Arc::clone(&self.0.shared));
        Self(Arc::new(Inner { format: Arc::new(format), text, shared }))
    }

    /// Reads the [overlay folders](RendererBuilder::overlay_dir) again. A [tenant's](Self::with_overlay_dir)
    /// renderer reads its own folder alone, and follows each reload of its base.
    ///
    /// Each response has the old text or the new, never a mix.
    ///
    /// # Errors
    ///
    /// If a file has a fault. The old text then stays in service.
    pub fn reload(&self) -> Result<(), SetupError> {
        self.0.text.reload(&self.0.shared.sources)
    }

    pub(crate) fn format(&self) -> &dyn Format {
        &*self.0.format
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.0.shared.settings
    }

    /// Makes a transport's message, and the event to log once it is known how that left.
    pub(crate) fn send<T: Transport>(
        &self,
        error: ErrorRef<'_>,
        context: &Context,
    ) -> (T, Option<Box<PendingEvent>>) {
        self.message(error, context, &|rendering, sent| {
            PendingEvent::new(rendering.failure, &self.0.shared.hooks, &|| {
                rendering.body_for_log(sent)
            })
        })
    }

    fn message<T: Transport>(
        &self,
        error: ErrorRef<'_>,
        context: &Context,
        event_of: EventOf<'_>,
    ) -> (T, Option<Box<PendingEvent>>) {
        let sent = self.guarded(error, context, &mut |rendering| {
            if !T::CARRIES_DATA && rendering.is_data_alone() {
                return None;
            }
            let mut message = T::from_rendering(rendering);
            let event = event_of(rendering, message.body());
            message.describe(|| Summary::new(rendering.failure, event.as_deref()));
            Some((message, event))
        });
        sent.unwrap_or_else(|| {
            let mut misuse = Report::internal(NO_ERRORS);
            if let Some(report) = error.as_report() {
                misuse.0.location = report.0.location;
            }
            self.message(ErrorRef::Report(&misuse), context, event_of)
        })
    }

    /// As [`Self::send`], where the message leaves as it is made.
    pub(crate) fn send_and_log<T: Transport>(&self, error: ErrorRef<'_>, context: &Context) -> T {
        let (message, event) = self.send(error, context);
        if let Some(event) = event {
            event.log();
        }
        message
    }

    pub(crate) fn render(&self, error: ErrorRef<'_>, context: &Context) -> Response<Vec<u8>> {
        #[cfg_attr(not(feature = "__layer"), expect(unused_mut))]
        let mut response: Response<Vec<u8>> = self.send_and_log(error, context);
        #[cfg(feature = "__layer")]
        response.extensions_mut().insert(Mark::Logged);
        response
    }

    pub(crate) fn log(&self, error: ErrorRef<'_>, context: &Context) {
        self.send_and_log(error, context)
    }

    pub(crate) fn write(&self, error: ErrorRef<'_>, context: &Context, buffer: &mut Vec<u8>) {
        let start = buffer.len();
        self.guarded(error, context, &mut |rendering| {
            // An attempt that panicked may have left a part of a body.
            buffer.truncate(start);
            rendering.write_body(buffer);
        });
    }

    /// Resolves an error, chooses its language, and hands the result to `then`.
    pub(crate) fn resolve<T>(
        &self,
        error: ErrorRef<'_>,
        context: &Context,
        then: impl FnOnce(&Rendering<'_>) -> T,
    ) -> T {
        self.resolve_in(&self.0.text.current(), &*self.0.format, error, context, then)
    }

    fn resolve_in<T>(
        &self,
        overlay: &Overlay,
        format: &dyn Format,
        error: ErrorRef<'_>,
        context: &Context,
        then: impl FnOnce(&Rendering<'_>) -> T,
    ) -> T {
        let settings = self.settings();
        let arena = Arena::default();
        let resolved = resolve(error, &settings.mappings, &mut arena.cursor());
        let inputs = RenderInputs { settings, overlay, context, purpose: Purpose::Response };
        then(&Rendering { failure: &Failure::new(&inputs, &resolved), format })
    }

    /// As [`Self::resolve`], but a panic in the application's code gives the generic 500.
    fn guarded<T>(
        &self,
        error: ErrorRef<'_>,
        context: &Context,
        then: &mut dyn FnMut(&Rendering<'_>) -> T,
    ) -> T {
        let mut output = None;
        self.run_guarded(error, context, &mut |rendering| output = Some(then(rendering)));
        output.expect("an attempt that does not panic calls `then`")
    }

    /// It is not generic, so a program has it once, whatever its transports.
    fn run_guarded(
        &self,
        error: ErrorRef<'_>,
        context: &Context,
        then: &mut dyn FnMut(&Rendering<'_>),
    ) {
        let attempt = || self.resolve(error, context, &mut *then);
        let Err(payload) = catch_unwind(AssertUnwindSafe(attempt)) else { return };
        let panic = panic_text(&*payload);
        let causes = self.texts_of(error);
        // Each attempt has its own report, since a failed one may have marked it as logged.
        let report =
            || causes.iter().cloned().fold(Report::internal(panic.clone()), Report::with_cause);
        let attempt = || self.resolve(ErrorRef::Report(&report()), context, &mut *then);
        if catch_unwind(AssertUnwindSafe(attempt)).is_err() {
            // The format itself fails, or a function that the loaded text calls. This uses neither.
            self.resolve_in(
                &Overlay::default(),
                &Problem::new(),
                ErrorRef::Report(&report()),
                context,
                then,
            );
        }
    }

    /// What the log would have said of an error that could not be rendered.
    fn texts_of(&self, error: ErrorRef<'_>) -> Vec<String> {
        let settings = self.settings();
        let is_redacted = settings.environment == Environment::Production;
        let texts = catch_unwind(AssertUnwindSafe(|| {
            let arena = Arena::default();
            let resolved = resolve_alone(error, &mut arena.cursor());
            CauseChain::of(&resolved, is_redacted, settings.max_log_bytes).into_texts()
        }));
        texts.unwrap_or_default()
    }
}

/// What would make [`RendererBuilder::build`] fail is logged instead, once.
impl Default for Renderer {
    fn default() -> Self {
        static OVERLAY: LazyLock<Arc<Overlay>> =
            LazyLock::new(|| Arc::new(Overlay::compiled(&Sources::default())));
        static IS_CHECKED: AtomicBool = AtomicBool::new(false);
        let sources = Sources::default();
        if !IS_CHECKED.swap(true, Ordering::Relaxed) {
            for fault in checks::program_faults(&sources)
                .into_iter()
                .chain(checks::missing_functions(&sources))
            {
                tracing::error!(target: "error_runtime", fault = fault.to_string(), "the renderer is not set up as it should be");
            }
        }
        let text = LoadedText::Fixed(Arc::clone(&OVERLAY));
        Self::new(Box::new(Problem::new()), Settings::default(), None, sources, text)
    }
}

impl fmt::Debug for Renderer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Renderer")
            .field("environment", &self.settings().environment)
            .finish_non_exhaustive()
    }
}

impl Report {
    /// Makes the whole response, and logs the failure unless it has been logged.
    pub fn render(&self, renderer: &Renderer, context: &Context) -> Response<Vec<u8>> {
        renderer.render(ErrorRef::Report(self), context)
    }

    /// Appends the body alone to `buffer`, and logs nothing.
    pub fn write(&self, renderer: &Renderer, context: &Context, buffer: &mut Vec<u8>) {
        renderer.write(ErrorRef::Report(self), context, buffer);
    }

    /// Logs the failure, unless it has been logged, where there is no response to make.
    pub fn log(&self, renderer: &Renderer, context: &Context) {
        renderer.log(ErrorRef::Report(self), context);
    }
}
