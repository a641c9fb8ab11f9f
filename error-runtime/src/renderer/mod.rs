//! Turns a failure into a response.

mod builder;
mod headers;

use std::fmt;
use std::mem::ManuallyDrop;
use std::sync::Arc;

use http::Response;

pub use self::builder::RendererBuilder;
use crate::error::{ApiError, ErrorRef, Row, SetupError};
use crate::failure::{
    Arena, Context, Environment, Failure, Resolved, Scope, Settings, stack_trace,
};
use crate::format::{self, Format};
use crate::locale::Loader;
use crate::observe;

/// Room for a usual body, so that the buffer does not grow.
const BODY_CAPACITY: usize = 256;

/// The format, languages, overrides and rules that every failure of an application leaves by.
///
/// Build one at start-up. Clones are cheap and share everything, and rendering takes no lock.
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
pub struct Renderer {
    format: Arc<dyn Format>,
    shared: Arc<Shared>,
}

struct Shared {
    settings: Settings,
    loader: Option<Loader>,
    _tracing: Option<stack_trace::BacktraceGuard>,
}

impl Renderer {
    /// Starts from the defaults: [`Problem`](format::Problem), in production.
    pub fn builder() -> RendererBuilder {
        RendererBuilder::default()
    }

    fn new(format: Arc<dyn Format>, settings: Settings, loader: Option<Loader>) -> Self {
        let wants_traces =
            settings.environment == Environment::Development && settings.stack_traces;
        Self {
            format,
            shared: Arc::new(Shared {
                settings,
                loader,
                _tracing: wants_traces.then(stack_trace::BacktraceGuard::new),
            }),
        }
    }

    /// A renderer with another format that shares all the rest, for one part of an API.
    #[must_use]
    pub fn with_format(&self, format: impl Format) -> Self {
        Self { format: Arc::new(format), shared: Arc::clone(&self.shared) }
    }

    /// Reads the [overlay folders](RendererBuilder::overlay_dir) again.
    ///
    /// Each response has the old text or the new, never a mix.
    ///
    /// # Errors
    ///
    /// If a file has a fault. The old text then stays in service.
    pub fn reload(&self) -> Result<(), SetupError> {
        self.shared.loader.as_ref().map_or(Ok(()), Loader::reload)
    }

    pub(crate) fn format(&self) -> &dyn Format {
        &*self.format
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.shared.settings
    }

    pub(crate) fn with_failure<T>(
        &self,
        subject: ErrorRef<'_>,
        context: &Context,
        then: impl FnOnce(&Failure<'_>) -> T,
    ) -> T {
        let settings = self.settings();
        let overlay = self.shared.loader.as_ref().map(Loader::current);
        let scope = Scope {
            settings,
            overlay: overlay.as_deref().map(|overlay| &**overlay),
            context,
            is_redacted: false,
        };
        let arena = Arena::default();
        let resolved = Resolved::new(subject, Some(&settings.mappings), &arena);
        then(&Failure::new(&scope, &resolved))
    }

    #[inline(never)]
    pub(crate) fn write(&self, subject: ErrorRef<'_>, context: &Context, buffer: &mut Vec<u8>) {
        self.with_failure(subject, context, |failure| self.format.write(failure, buffer));
    }

    /// As [`Self::write`], without the steps that a plain variant has no need of.
    pub(crate) fn write_row(
        &self,
        error: &dyn ApiError,
        row: Row,
        context: &Context,
        buffer: &mut Vec<u8>,
    ) {
        let settings = self.settings();
        if !Resolved::is_direct(row, &settings.mappings) {
            return self.write(ErrorRef::Error(error), context, buffer);
        }
        match &self.shared.loader {
            None => self.write_plain(
                error,
                row,
                Scope { settings, overlay: None, context, is_redacted: false },
                buffer,
            ),
            Some(loader) => self.write_overlaid(error, row, loader, context, buffer),
        }
    }

    #[inline(never)]
    fn write_overlaid(
        &self,
        error: &dyn ApiError,
        row: Row,
        loader: &Loader,
        context: &Context,
        buffer: &mut Vec<u8>,
    ) {
        let overlay = loader.current();
        let scope = Scope {
            settings: self.settings(),
            overlay: Some(&overlay),
            context,
            is_redacted: false,
        };
        self.write_plain(error, row, scope, buffer);
    }

    #[inline(always)]
    fn write_plain(&self, error: &dyn ApiError, row: Row, scope: Scope<'_>, buffer: &mut Vec<u8>) {
        // It owns nothing, which the compiler cannot see.
        let resolved = ManuallyDrop::new(Resolved::plain(error, row));
        self.format.write(&Failure::new(&scope, &resolved), buffer);
    }

    pub(crate) fn render(&self, subject: ErrorRef<'_>, context: &Context) -> Response<Vec<u8>> {
        self.with_failure(subject, context, |failure| {
            let response = self.respond(failure);
            observe::record(self.format(), failure);
            response
        })
    }

    /// The response, with nothing logged.
    pub(crate) fn respond(&self, failure: &Failure<'_>) -> Response<Vec<u8>> {
        let mut response = Response::new(Vec::with_capacity(BODY_CAPACITY));
        self.format.write(failure, response.body_mut());
        *response.status_mut() = failure.status();
        *response.headers_mut() = headers::of(failure, self.format.content_type(failure));
        response
    }

    pub(crate) fn log(&self, subject: ErrorRef<'_>, context: &Context) {
        self.with_failure(subject, context, |failure| observe::record(self.format(), failure));
    }
}

impl Default for Renderer {
    fn default() -> Self {
        Self::new(Arc::new(format::Problem::new()), Settings::default(), None)
    }
}

impl fmt::Debug for Renderer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Renderer")
            .field("environment", &self.settings().environment)
            .finish_non_exhaustive()
    }
}
