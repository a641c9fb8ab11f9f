//! The two things that can be rendered, and how one leads to another.

use crate::error::{ApiError, Report};
use crate::upstream::Upstream;

/// An error or a report.
#[derive(Clone, Copy, Debug)]
pub enum ErrorRef<'a> {
    /// An error.
    Error(&'a dyn ApiError),
    /// A report.
    Report(&'a Report),
}

impl<'a> ErrorRef<'a> {
    pub(crate) fn report(self) -> Option<&'a Report> {
        if let Self::Report(report) = self { Some(report) } else { None }
    }

    /// Whether the two are one value.
    pub(crate) fn is(self, other: ErrorRef<'_>) -> bool {
        match (self, other) {
            (Self::Error(a), ErrorRef::Error(b)) => std::ptr::addr_eq(a, b),
            (Self::Report(a), ErrorRef::Report(b)) => std::ptr::eq(a, b),
            _ => false,
        }
    }
}

/// What a variant renders in place of itself.
#[derive(Debug)]
pub enum Delegate<'a> {
    /// Its field.
    Inner(ErrorRef<'a>),
    /// What its `with` function returned.
    Mapped(Report),
    /// The generic 500.
    Internal,
}

/// What the log needs to know of a value's fields.
#[derive(Debug, Default)]
pub struct NestedErrors<'a> {
    /// The errors and reports among them.
    pub subjects: Vec<ErrorRef<'a>>,
    /// Whether the field that is its cause is `sensitive`.
    pub has_secret_source: bool,
    /// Whether one of them prints the values that a client sent.
    pub quotes_input: bool,
    /// The value itself, if it is an upstream failure.
    pub upstream: Option<&'a Upstream>,
}

/// What a `transparent` variant can hold.
#[diagnostic::on_unimplemented(
    message = "a `transparent` variant cannot hold `{Self}`, which is neither an `ApiError` nor a `Report`",
    note = "mark the variant `internal` for the generic 500, or map the field with `with = function`"
)]
pub trait Transparent {
    /// The value, to be rendered.
    fn subject(&self) -> ErrorRef<'_>;
}

#[diagnostic::do_not_recommend]
impl<T: ApiError> Transparent for T {
    #[inline]
    fn subject(&self) -> ErrorRef<'_> {
        ErrorRef::Error(self)
    }
}

impl Transparent for Report {
    fn subject(&self) -> ErrorRef<'_> {
        ErrorRef::Report(self)
    }
}

#[diagnostic::do_not_recommend]
impl Transparent for Box<Report> {
    fn subject(&self) -> ErrorRef<'_> {
        ErrorRef::Report(self)
    }
}
