//! An owned failure of any kind.

use std::any::Any;
use std::backtrace::Backtrace;
use std::error::Error;
use std::panic::Location;
use std::sync::atomic::AtomicBool;
use std::{fmt, mem};

use error_pointer::tidy_pointer;
use http::{HeaderName, HeaderValue, StatusCode};
use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};

use super::deep_drop::{self, EndOfDrop};
use super::{ApiError, CommonError, DocLink, Foreign, Override, Violation, backtrace};
use crate::value::{Code, text_of};

/// Any failure, with what is particular to this occurrence of it.
///
/// `?` makes one from every owned `ApiError`, from `io::Error` and `Box<dyn Error + Send + Sync>`,
/// and from `anyhow::Error` with the `anyhow` feature. One of the application's errors inside those
/// still renders as itself. Any other error takes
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
    pub(crate) repr: Repr,
    /// Whether no `ApiError` inside a foreign error may render as itself.
    pub(crate) is_hiding: bool,
    /// Most reports have none.
    pub(crate) overrides: Option<Box<Override>>,
    pub(crate) violations: Vec<Violation>,
    /// How many more violations there were, which were never made.
    pub(crate) omitted_violations: usize,
    pub(crate) causes: Vec<Foreign>,
    pub(crate) log_fields: Vec<(String, String)>,
    pub(crate) location: &'static Location<'static>,
    pub(crate) backtrace: Option<Box<Backtrace>>,
    pub(crate) is_logged: AtomicBool,
    _end: EndOfDrop,
}

/// What a report was made from.
pub(crate) enum Repr {
    Error(Box<dyn OwnedError>),
    Foreign(Foreign),
    /// With data, it is a partial result.
    Batch {
        items: Vec<Report>,
        data: Option<Box<RawValue>>,
    },
    /// A status that has no error of its own, with the code that is made from its phrase.
    Status(Box<Override>),
}

pub(crate) trait OwnedError: ApiError + Any + Send + Sync {}

impl<E: ApiError + Any + Send + Sync> OwnedError for E {}

impl Drop for Inner {
    fn drop(&mut self) {
        let repr = mem::replace(&mut self.repr, Repr::Batch { items: Vec::new(), data: None });
        if deep_drop::begin() {
            deep_drop::postpone((repr, mem::take(&mut self.causes)));
        } else {
            deep_drop::drop_without_panic(repr);
        }
    }
}

impl Report {
    #[track_caller]
    pub(crate) fn new(repr: Repr) -> Self {
        let backtrace = backtrace::capture();
        Self(Box::new(Inner {
            repr,
            is_hiding: false,
            overrides: None,
            violations: Vec::new(),
            omitted_violations: 0,
            causes: Vec::new(),
            log_fields: Vec::new(),
            location: Location::caller(),
            backtrace,
            is_logged: AtomicBool::new(false),
            _end: EndOfDrop,
        }))
    }

    /// The generic 500, unless one of the renderer's [rules](crate::RendererBuilder::rule) maps the
    /// error. The error's text and causes go to the log alone.
    ///
    /// It hides: no `ApiError` inside it renders as itself. To keep one, use `?` or `Report::from`.
    ///
    /// ```
    /// use error_runtime::{CommonError, Report};
    ///
    /// assert_eq!(Report::internal(CommonError::Unauthorized).status(), 500);
    /// assert_eq!(Report::from(std::io::Error::other(CommonError::Unauthorized)).status(), 401);
    /// ```
    #[track_caller]
    pub fn internal(error: impl Into<Box<dyn Error + Send + Sync>> + 'static) -> Self {
        let mut report = Self::foreign(error);
        report.0.is_hiding = true;
        report
    }

    /// As [`Self::internal`], but an `ApiError` inside it renders as itself.
    #[track_caller]
    pub(crate) fn foreign(error: impl Into<Box<dyn Error + Send + Sync>> + 'static) -> Self {
        Self::new(Repr::Foreign(Foreign::new(error)))
    }

    /// The generic 500 for a caught panic.
    #[cfg(any(feature = "__layer", feature = "async-graphql-7"))]
    pub(crate) fn of_panic(payload: &(dyn Any + Send)) -> Self {
        Self::internal(super::panic_text(payload))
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

    /// Counts violations that were past the renderer's limit, and so not worth making.
    pub(crate) fn with_omitted_violations(mut self, count: usize) -> Self {
        self.0.omitted_violations = count;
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
        let items = Self::each_of(errors);
        if items.is_empty() {
            return Self::internal("a batch was made of no errors");
        }
        Self::new(Repr::Batch { items, data: None })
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
        let items = Self::each_of(errors);
        match to_raw_value(&data) {
            Ok(data) => Self::new(Repr::Batch { items, data: Some(data) }),
            Err(error) => items.into_iter().fold(Self::internal(error), Self::with_cause),
        }
    }

    /// A loop, since a closure would hide the caller's location.
    #[track_caller]
    fn each_of(errors: impl IntoIterator<Item = impl Into<Report>>) -> Vec<Report> {
        let mut reports = Vec::new();
        for error in errors {
            reports.push(error.into());
        }
        reports
    }

    pub(crate) fn overrides_mut(&mut self) -> &mut Override {
        self.0.overrides.get_or_insert_default()
    }

    /// Whether [`Self::with_header`] gave it a header of this name.
    pub(crate) fn has_header(&self, name: &HeaderName) -> bool {
        let Some(overrides) = &self.0.overrides else { return false };
        overrides.headers.iter().any(|(other, _)| other == name)
    }

    /// Its one cause, unless it has overrides too.
    #[cfg(feature = "actix-web-4")]
    pub(crate) fn only_cause(&self) -> Option<super::Cause<'_>> {
        let [cause] = &self.0.causes[..] else { return None };
        self.0.overrides.is_none().then(|| cause.error())
    }

    /// Replaces the detail with plain text, which is not translated or interpolated.
    pub fn with_detail(mut self, detail: impl Into<String>) -> Self {
        self.overrides_mut().detail = Some(detail.into());
        self
    }

    /// Replaces the title with plain text.
    pub fn with_title(mut self, title: impl Into<String>) -> Self {
        self.overrides_mut().title = Some(title.into());
        self
    }

    /// Replaces the status. One outside 400 to 599 is not used, and the log says so.
    pub fn with_status(mut self, status: impl TryInto<StatusCode>) -> Self {
        let overrides = self.overrides_mut();
        overrides.set_status(status);
        if overrides.has_bad_status {
            return self.with_log_field("ignored_status", "not from 400 to 599");
        }
        self
    }

    /// Replaces the code that the client sees.
    pub fn with_code(mut self, code: impl Into<Code>) -> Self {
        self.overrides_mut().code = Some(code.into());
        self
    }

    /// Names the part of the request's body that is at fault, as a JSON pointer: `/data/title`.
    pub fn with_pointer(mut self, pointer: impl Into<String>) -> Self {
        self.overrides_mut().pointer = Some(tidy_pointer(&pointer.into()));
        self
    }

    /// Names the query parameter that is at fault.
    pub fn with_parameter(mut self, parameter: impl Into<String>) -> Self {
        self.overrides_mut().parameter = Some(parameter.into());
        self
    }

    /// Replaces the link to the error's documentation.
    pub fn with_link(mut self, link: impl Into<String>) -> Self {
        self.overrides_mut().link = Some(DocLink { text: link.into(), is_template: false });
        self
    }

    /// Sets one member of the body's `meta`. A value that cannot be serialized is not sent, and the
    /// log says so.
    pub fn with_meta(mut self, name: impl Into<String>, value: impl Serialize) -> Self {
        match self.overrides_mut().set_meta(name.into(), value) {
            Ok(()) => self,
            Err(name) => self.with_log_field("ignored_meta", name),
        }
    }

    /// Adds a header, in place of any of that name that the error's attributes or an [`Override`] set.
    ///
    /// One that is not valid, or that describes the body, is not sent, and the log says so.
    pub fn with_header(
        mut self,
        name: impl TryInto<HeaderName>,
        value: impl TryInto<HeaderValue>,
    ) -> Self {
        match self.overrides_mut().add_header(name, value) {
            Ok(()) => self,
            Err(name) => self.with_log_field("ignored_header", name),
        }
    }

    /// Adds a cause, for the log alone.
    pub fn with_cause(mut self, cause: impl Into<Box<dyn Error + Send + Sync>> + 'static) -> Self {
        self.0.causes.push(Foreign::new(cause));
        self
    }

    /// Adds a field, for the log alone.
    pub fn with_log_field(mut self, name: impl Into<String>, value: impl fmt::Display) -> Self {
        self.0.log_fields.push((name.into(), text_of(&value)));
        self
    }

    /// The `ApiError` that the report was made from, if it is an `E`.
    pub fn downcast_ref<E: ApiError + 'static>(&self) -> Option<&E> {
        let Repr::Error(error) = &self.0.repr else { return None };
        (&**error as &dyn Any).downcast_ref()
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
                Self::foreign(error)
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
