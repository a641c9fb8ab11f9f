//! An owned failure of any kind.

use std::any::Any;
use std::backtrace::Backtrace;
use std::error::Error;
use std::fmt;
use std::panic::Location;
use std::sync::atomic::AtomicBool;

use http::{HeaderName, HeaderValue, Response, StatusCode, header};
use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};

use crate::error::{
    ApiError, CommonError, DocLink, ErrorRef, Foreign, Override, Violation, tidy_pointer,
};
use crate::failure::{Arena, CauseChain, Context, Resolved, stack_trace};
use crate::renderer::Renderer;
use crate::value::Code;

/// Any failure, with what is particular to this occurrence of it.
///
/// `?` makes one from every owned `ApiError`, from `io::Error` and `Box<dyn Error + Send + Sync>`,
/// and from `anyhow::Error` with the `anyhow` feature. Any other error takes
/// [`or_internal`](crate::OrInternal::or_internal).
///
/// ```
/// use error_runtime::{ApiError, CommonError, Context, Renderer, Report};
///
/// fn delete(is_admin: bool) -> Result<(), Report> {
///     if !is_admin {
///         return Err(CommonError::Forbidden.with_detail("Only an admin may delete"));
///     }
///     std::fs::remove_file("no such file")?;
///     Ok(())
/// }
///
/// let renderer = Renderer::default();
/// assert_eq!(delete(false).unwrap_err().render(&renderer, &Context::new()).status(), 403);
/// assert_eq!(delete(true).unwrap_err().render(&renderer, &Context::new()).status(), 500);
/// ```
#[must_use]
pub struct Report(pub(crate) Box<Inner>);

pub(crate) struct Inner {
    pub(crate) core: Repr,
    pub(crate) overrides: Override,
    pub(crate) violations: Vec<Violation>,
    pub(crate) causes: Vec<Foreign>,
    pub(crate) log_fields: Vec<(String, String)>,
    pub(crate) location: &'static Location<'static>,
    pub(crate) backtrace: Option<Backtrace>,
    pub(crate) is_logged: AtomicBool,
}

pub(crate) enum Repr {
    Error(Box<dyn OwnedError>),
    Foreign(Foreign),
    /// A batch, or with data a partial result.
    Batch(Vec<Report>, Option<Box<RawValue>>),
    /// A status that has no error of its own, with the code that is made from its phrase.
    Status(Box<Override>),
}

pub(crate) trait OwnedError: ApiError + Any + Send + Sync {}

impl<E: ApiError + Any + Send + Sync> OwnedError for E {}

impl Report {
    #[track_caller]
    pub(crate) fn new(core: Repr) -> Self {
        Self(Box::new(Inner {
            core,
            overrides: Override::new(),
            violations: Vec::new(),
            causes: Vec::new(),
            log_fields: Vec::new(),
            location: Location::caller(),
            backtrace: stack_trace::capture(),
            is_logged: AtomicBool::new(false),
        }))
    }

    /// The generic 500, unless one of the renderer's [rules](crate::RendererBuilder::rule) maps the
    /// error. The error's text and causes go to the log alone.
    ///
    /// A `Report`, an `Upstream` or a `CommonError` among its causes renders as itself.
    #[track_caller]
    pub fn internal(error: impl Into<Box<dyn Error + Send + Sync>> + 'static) -> Self {
        Self::new(Repr::Foreign(Foreign::new(error)))
    }

    /// A 422 that lists everything wrong with a request. See [`Violation`].
    #[track_caller]
    pub fn validation(violations: impl IntoIterator<Item = Violation>) -> Self {
        Self::from(CommonError::ValidationFailed).with_violations(violations)
    }

    pub(crate) fn with_violations(
        mut self,
        violations: impl IntoIterator<Item = Violation>,
    ) -> Self {
        self.0.violations.extend(violations);
        self
    }

    /// Several errors in one response.
    ///
    /// It has their status if they agree, else 500 if any is a 5xx, else 400. A batch inside a
    /// batch, or a partial result inside one, gives its errors alone. A batch with no errors is the
    /// generic 500.
    ///
    /// ```
    /// use error_runtime::{CommonError, Report};
    ///
    /// assert_eq!(Report::batch([CommonError::NotFound, CommonError::Conflict]).status(), 400);
    /// ```
    #[track_caller]
    pub fn batch(errors: impl IntoIterator<Item = impl Into<Report>>) -> Self {
        match Self::all(errors) {
            errors if errors.is_empty() => Self::internal("a batch was made of no errors"),
            errors => Self::new(Repr::Batch(errors, None)),
        }
    }

    /// A 207 with the data that did arrive beside the errors for what did not.
    ///
    /// With no errors it is a 200 of the same shape, and is not logged. Data that cannot be
    /// serialized gives the generic 500.
    ///
    /// ```
    /// use error_runtime::{CommonError, Report};
    ///
    /// assert_eq!(Report::partial(["first"], [CommonError::GatewayTimeout]).status(), 207);
    /// ```
    #[track_caller]
    pub fn partial(
        data: impl Serialize,
        errors: impl IntoIterator<Item = impl Into<Report>>,
    ) -> Self {
        match to_raw_value(&data) {
            Ok(data) => Self::new(Repr::Batch(Self::all(errors), Some(data))),
            Err(error) => {
                Self::all(errors).into_iter().fold(Self::internal(error), Self::with_cause)
            }
        }
    }

    /// A loop, since a closure would hide the caller's location.
    #[track_caller]
    fn all(errors: impl IntoIterator<Item = impl Into<Report>>) -> Vec<Report> {
        let mut reports = Vec::new();
        for error in errors {
            reports.push(error.into());
        }
        reports
    }

    fn overriding(mut self, change: impl FnOnce(Override) -> Override) -> Self {
        self.0.overrides = change(std::mem::take(&mut self.0.overrides));
        self
    }

    /// Replaces the detail with plain text, which is not translated or interpolated.
    pub fn with_detail(self, detail: impl Into<String>) -> Self {
        self.overriding(|members| members.detail(detail))
    }

    /// Replaces the title with plain text.
    pub fn with_title(self, title: impl Into<String>) -> Self {
        self.overriding(|members| members.title(title))
    }

    /// Replaces the status. One outside 400 to 599 is not used, and the log says so.
    pub fn with_status(self, status: impl TryInto<StatusCode>) -> Self {
        let report = self.overriding(|members| members.status(status));
        if report.0.overrides.has_bad_status {
            report.with_log_field("ignored_status", "not from 400 to 599")
        } else {
            report
        }
    }

    /// Replaces the code that the client sees.
    pub fn with_code(self, code: impl Into<Code>) -> Self {
        self.overriding(|members| members.code(code))
    }

    /// Names the part of the request's body that is at fault, as a JSON pointer: `/data/title`.
    pub fn with_pointer(mut self, pointer: impl Into<String>) -> Self {
        self.0.overrides.pointer = Some(tidy_pointer(&pointer.into()));
        self
    }

    /// Names the query parameter that is at fault.
    pub fn with_parameter(mut self, parameter: impl Into<String>) -> Self {
        self.0.overrides.parameter = Some(parameter.into());
        self
    }

    /// Replaces the link to the error's documentation.
    pub fn with_link(mut self, link: impl Into<String>) -> Self {
        self.0.overrides.link = Some(DocLink { text: link.into(), is_template: false });
        self
    }

    /// Sets one member of the body's `meta`. A value that cannot be serialized is not sent, and the
    /// log says so.
    pub fn with_meta(mut self, name: impl Into<String>, value: impl Serialize) -> Self {
        let name = name.into();
        self.0.overrides.meta.retain(|(other, _)| *other != name);
        match serde_json::to_string(&value) {
            Ok(json) => self.0.overrides.meta.push((name, json)),
            Err(_) => return self.with_log_field("ignored_meta", name),
        }
        self
    }

    /// Adds a header, in place of any of that name that the error's attributes set.
    ///
    /// One that is not valid, or that describes the body, is not sent, and the log says so.
    pub fn with_header(
        mut self,
        name: impl TryInto<HeaderName>,
        value: impl TryInto<HeaderValue>,
    ) -> Self {
        let of_body = [
            header::CONTENT_TYPE,
            header::CONTENT_LENGTH,
            header::CONTENT_ENCODING,
            header::TRANSFER_ENCODING,
        ];
        match (name.try_into(), value.try_into()) {
            (Ok(name), Ok(value)) if !of_body.contains(&name) => {
                self.0.overrides.headers.push((name, value))
            }
            (Ok(name), _) => return self.with_log_field("ignored_header", name),
            (Err(_), _) => {
                return self.with_log_field("ignored_header", "a name that is not valid");
            }
        }
        self
    }

    /// Adds a cause, for the log alone.
    pub fn with_cause(mut self, cause: impl Into<Box<dyn Error + Send + Sync>> + 'static) -> Self {
        self.0.causes.push(Foreign::new(cause));
        self
    }

    /// Adds a field, for the log alone.
    pub fn with_log_field(mut self, name: impl Into<String>, value: impl fmt::Display) -> Self {
        self.0.log_fields.push((name.into(), crate::failure::text_of(&value)));
        self
    }

    /// The status, before the renderer's rules and overrides.
    pub fn status(&self) -> StatusCode {
        Resolved::new(ErrorRef::Report(self), None, &Arena::default()).status
    }

    /// The code, before the renderer's rules and overrides.
    pub fn code(&self) -> Code {
        Resolved::new(ErrorRef::Report(self), None, &Arena::default()).code()
    }

    /// The `ApiError` that the report was made from, if it is an `E`.
    pub fn downcast_ref<E: ApiError + 'static>(&self) -> Option<&E> {
        match &self.0.core {
            Repr::Error(error) => (&**error as &dyn Any).downcast_ref(),
            _ => None,
        }
    }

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

    /// What production logs, so that printing a report shows no `sensitive` field either.
    fn texts(&self) -> Vec<String> {
        CauseChain::of(&Resolved::new(ErrorRef::Report(self), None, &Arena::default()), true)
            .into_texts()
    }
}

impl<E: ApiError + Send + Sync + 'static> From<E> for Report {
    #[track_caller]
    fn from(error: E) -> Self {
        Self::new(Repr::Error(Box::new(error)))
    }
}

macro_rules! from_foreign {
    ($($(#[$condition:meta])* $error:ty),*) => {$(
        $(#[$condition])*
        impl From<$error> for Report {
            #[track_caller]
            fn from(error: $error) -> Self {
                Self::internal(error)
            }
        }
    )*};
}

from_foreign!(
    std::io::Error,
    Box<dyn Error + Send + Sync>,
    #[cfg(feature = "anyhow")]
    anyhow::Error
);

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&CauseChain::headline(&Resolved::new(
            ErrorRef::Report(self),
            None,
            &Arena::default(),
        )))
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut report = f.debug_struct("Report");
        report
            .field("status", &self.status())
            .field("code", &self.code())
            .field("causes", &self.texts());
        report.field("location", &format_args!("{}", self.0.location)).finish()
    }
}

impl Error for Report {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        let own = match &self.0.core {
            Repr::Error(error) if !crate::failure::is_sensitive(ErrorRef::Report(self)) => {
                error.as_error().and_then(Error::source)
            }
            Repr::Foreign(foreign) => foreign.error().source(),
            _ => None,
        };
        own.or_else(|| self.0.causes.first().map(Foreign::error))
    }
}
