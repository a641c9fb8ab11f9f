//! The two things that can be rendered, and how one leads to another.

use super::{ApiError, ForeignRef, Report, Role};

/// An error or a report.
#[derive(Clone, Copy, Debug)]
pub enum ErrorRef<'a> {
    /// An error.
    Error(&'a dyn ApiError),
    /// A report.
    Report(&'a Report),
}

impl<'a> ErrorRef<'a> {
    pub(crate) fn as_report(self) -> Option<&'a Report> {
        match self {
            Self::Report(report) => Some(report),
            Self::Error(_) => None,
        }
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
    /// The same, to be sent with the variant's own detail and parameters.
    Reworded(Report),
    /// What the renderer's rules make of its field.
    Foreign(ForeignRef<'a>),
    /// The generic 500.
    Internal,
}

/// What a `transparent` variant can hold.
#[diagnostic::on_unimplemented(
    message = "a `transparent` variant cannot hold `{Self}`, which is neither an `ApiError` nor a `Report`",
    note = "mark the variant `internal` for the generic 500, or map the field with `with = function`"
)]
pub trait Transparent {
    /// The value, to be rendered.
    fn error_ref(&self) -> ErrorRef<'_>;

    /// What the type is. A report redacts its own text.
    fn role() -> Role {
        Role::Plain
    }
}

#[diagnostic::do_not_recommend]
impl<T: ApiError> Transparent for T {
    fn error_ref(&self) -> ErrorRef<'_> {
        ErrorRef::Error(self)
    }

    fn role() -> Role {
        T::__role()
    }
}

impl Transparent for Report {
    fn error_ref(&self) -> ErrorRef<'_> {
        ErrorRef::Report(self)
    }
}

#[diagnostic::do_not_recommend]
impl Transparent for Box<Report> {
    fn error_ref(&self) -> ErrorRef<'_> {
        ErrorRef::Report(self)
    }
}
