//! Errors that are not `ApiError`s, and the rules that map them by type.

use std::any::Any;
use std::error::Error;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::{fmt, io, iter, mem};

use super::deep_drop::drop_without_panic;
#[cfg(feature = "async-graphql-7")]
use super::erased::{Erased, STANDARD_VIEWS, View, view_as};
use super::{ForeignRef, Report};

type Boxed = Box<dyn Error + Send + Sync>;

/// One error of a chain of causes.
pub(crate) type Cause<'a> = &'a (dyn Error + 'static);

/// A chain that is longer than this is taken for a cycle.
const MAX_CHAIN: usize = 64;

/// It is shared, since a failure's log event can outlive its report.
#[derive(Clone)]
pub(crate) struct Foreign(Arc<Guarded>);

/// Whoever drops it last, a panic in the error's `Drop` goes no further.
struct Guarded(Owned);

enum Owned {
    Boxed(Boxed),
    /// Kept apart, since boxing one hides the type of the error inside it.
    #[cfg(feature = "anyhow")]
    Anyhow(anyhow::Error),
    #[cfg(feature = "async-graphql-7")]
    Erased(Erased),
}

impl Drop for Guarded {
    fn drop(&mut self) {
        drop_without_panic(mem::replace(&mut self.0, Owned::Boxed(Box::new(fmt::Error))));
    }
}

impl From<Owned> for Foreign {
    fn from(error: Owned) -> Self {
        Self(Arc::new(Guarded(error)))
    }
}

impl Foreign {
    pub(crate) fn new<E: Into<Boxed> + 'static>(error: E) -> Self {
        #[cfg(feature = "anyhow")]
        if (&error as &dyn Any).is::<anyhow::Error>() {
            let any: Box<dyn Any> = Box::new(error);
            return match any.downcast() {
                Ok(error) => Self::from(Owned::Anyhow(*error)),
                // The type was checked above.
                Err(_) => Self::from(Owned::Boxed(Boxed::from(""))),
            };
        }
        Self::from(Owned::Boxed(error.into()))
    }

    /// The error in a value whose type is erased, if it is of a standard type or of a rule's.
    #[cfg(feature = "async-graphql-7")]
    pub(crate) fn in_any(value: &Arc<dyn Any + Send + Sync>, rules: &Rules) -> Option<Self> {
        let views = STANDARD_VIEWS.iter().copied().chain(rules.0.iter().map(|rule| rule.view));
        Some(Self::from(Owned::Erased(Erased::new(value, views)?)))
    }

    pub(crate) fn error(&self) -> Cause<'_> {
        match &self.0.0 {
            Owned::Boxed(error) => &**error,
            #[cfg(feature = "anyhow")]
            Owned::Anyhow(error) => &**error,
            #[cfg(feature = "async-graphql-7")]
            Owned::Erased(erased) => erased.borrowed().error,
        }
    }

    /// Every error in it.
    pub(crate) fn links(&self) -> impl Iterator<Item = Cause<'_>> {
        self.borrowed().links()
    }

    pub(crate) fn borrowed(&self) -> ForeignRef<'_> {
        match &self.0.0 {
            Owned::Boxed(error) => ForeignRef::new(&**error),
            #[cfg(feature = "anyhow")]
            Owned::Anyhow(error) => ForeignRef::of_anyhow(error),
            #[cfg(feature = "async-graphql-7")]
            Owned::Erased(erased) => erased.borrowed(),
        }
    }
}

/// An error and its causes. A cause is asked for only once it is wanted.
pub(crate) fn chain(error: Cause<'_>) -> impl Iterator<Item = Cause<'_>> {
    let mut last: Option<Cause<'_>> = None;
    let links = iter::from_fn(move || {
        last = Some(match last {
            None => error,
            Some(last) => cause_of(last)?,
        });
        last
    });
    links.take(MAX_CHAIN)
}

/// The `source` of an `io::Error` or of an `Arc` would skip the error that it holds.
fn cause_of(error: Cause<'_>) -> Option<Cause<'_>> {
    if let Some(shared) = error.downcast_ref::<Arc<dyn Error + Send + Sync>>() {
        return Some(&**shared);
    }
    if let Some(io_error) = downcast::<io::Error>(error)
        && let Some(inner) = io_error.get_ref()
    {
        return Some(inner);
    }
    source_of(error)
}

/// A `source` that panics has none, so that a search for the log cannot change the response.
pub(super) fn source_of(error: &dyn Error) -> Option<Cause<'_>> {
    catch_unwind(AssertUnwindSafe(|| error.source())).unwrap_or(None)
}

/// The error as an `E`, which may be in a `Box` or an `Arc`.
pub(crate) fn downcast<E: Error + 'static>(error: Cause<'_>) -> Option<&E> {
    if let Some(boxed) = error.downcast_ref::<Box<E>>() {
        return Some(boxed);
    }
    if let Some(shared) = error.downcast_ref::<Arc<E>>() {
        return Some(shared);
    }
    error.downcast_ref()
}

/// As [`downcast`], for a value that is no longer known to be an error.
#[cfg(feature = "async-graphql-7")]
pub(crate) fn downcast_any<T: 'static>(value: &dyn Any) -> Option<&T> {
    if let Some(boxed) = value.downcast_ref::<Box<T>>() {
        return Some(boxed);
    }
    if let Some(shared) = value.downcast_ref::<Arc<T>>() {
        return Some(shared);
    }
    value.downcast_ref()
}

/// A caught panic, as the log has it.
pub(crate) fn panic_text(payload: &(dyn Any + Send)) -> String {
    if let Some(message) = payload.downcast_ref::<&str>() {
        return format!("panic: {message}");
    }
    if let Some(message) = payload.downcast_ref::<String>() {
        return format!("panic: {message}");
    }
    "panic: (not text)".to_owned()
}

type RuleFn = Box<dyn Fn(Cause<'_>) -> Option<Report> + Send + Sync>;

struct Rule {
    apply: RuleFn,
    /// Finds the rule's type where it was erased.
    #[cfg(feature = "async-graphql-7")]
    view: View,
}

/// The application's mappings from error types to reports.
#[derive(Default)]
pub(crate) struct Rules(Vec<Rule>);

impl Rules {
    pub(crate) const NONE: Self = Self(Vec::new());

    pub(crate) fn add<E: Error + 'static>(
        &mut self,
        rule: impl Fn(&E) -> Option<Report> + Send + Sync + 'static,
    ) {
        self.0.push(Rule {
            apply: Box::new(move |error| rule(downcast(error)?)),
            #[cfg(feature = "async-graphql-7")]
            view: view_as::<E>,
        });
    }

    /// Whether there is a rule for the type of a value.
    #[cfg(feature = "async-graphql-7")]
    pub(crate) fn has_type_of(&self, value: &dyn Any) -> bool {
        self.0.iter().any(|rule| (rule.view)(value).is_some())
    }

    /// The report of the first rule that has one for this error itself.
    pub(crate) fn apply(&self, error: Cause<'_>) -> Option<Report> {
        self.0.iter().find_map(|rule| (rule.apply)(error))
    }
}

/// Hides any error behind the generic 500, or behind what a [rule](crate::RendererBuilder::rule)
/// says. To send an `ApiError` as itself, use `?` alone.
///
/// ```
/// use error_runtime::{OrInternal, Report};
///
/// fn port(text: &str) -> Result<u16, Report> {
///     let port = text.parse().or_internal()?;
///     Ok(port)
/// }
///
/// assert_eq!(port("x").unwrap_err().status(), 500);
/// ```
pub trait OrInternal<T>: sealed::Sealed {
    /// Wraps the error with [`Report::internal`].
    fn or_internal(self) -> Result<T, Report>;
}

mod sealed {
    pub trait Sealed {}
    impl<T, E> Sealed for Result<T, E> {}
}

impl<T, E: Into<Boxed> + 'static> OrInternal<T> for Result<T, E> {
    #[track_caller]
    fn or_internal(self) -> Result<T, Report> {
        match self {
            Ok(value) => Ok(value),
            Err(error) => Err(Report::internal(error)),
        }
    }
}
