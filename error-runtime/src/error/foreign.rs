//! Errors that are not `ApiError`s, and the rules that map them by type.

use std::error::Error;
use std::sync::Arc;

use crate::error::Report;

type Boxed = Box<dyn Error + Send + Sync>;
pub(crate) type Cause<'a> = &'a (dyn Error + 'static);

/// A chain that is longer than this is taken for a cycle.
const MAX_CHAIN: usize = 64;

pub(crate) enum Foreign {
    Boxed(Boxed),
    /// Kept apart, since boxing one hides the type of the error inside it.
    #[cfg(feature = "anyhow")]
    Anyhow(anyhow::Error),
}

impl Foreign {
    pub(crate) fn new<E: Into<Boxed> + 'static>(error: E) -> Self {
        #[cfg(feature = "anyhow")]
        if (&error as &dyn std::any::Any).is::<anyhow::Error>() {
            let any: Box<dyn std::any::Any> = Box::new(error);
            return any
                .downcast()
                .map_or_else(|_| Self::Boxed("".into()), |error| Self::Anyhow(*error));
        }
        Self::Boxed(error.into())
    }

    pub(crate) fn error(&self) -> Cause<'_> {
        match self {
            Self::Boxed(error) => &**error,
            #[cfg(feature = "anyhow")]
            Self::Anyhow(error) => &**error,
        }
    }

    /// Every error in it. A box that anyhow wraps shows its type only through anyhow's downcast.
    pub(crate) fn links(&self) -> impl Iterator<Item = Cause<'_>> {
        let hidden: Option<&Boxed> = match self {
            Self::Boxed(_) => None,
            #[cfg(feature = "anyhow")]
            Self::Anyhow(error) => error.downcast_ref(),
        };
        chain(self.error()).chain(hidden.into_iter().flat_map(|boxed| chain(&**boxed)))
    }
}

/// An error and its causes, with the error that an `io::Error` holds, which `source` skips.
pub(crate) fn chain(error: Cause<'_>) -> impl Iterator<Item = Cause<'_>> {
    std::iter::successors(Some(error), move |link| next_link(*link)).take(MAX_CHAIN)
}

fn next_link(link: Cause<'_>) -> Option<Cause<'_>> {
    match link.downcast_ref::<std::io::Error>().and_then(std::io::Error::get_ref) {
        Some(inner) => Some(inner),
        None => link.source(),
    }
}

type Rule = Box<dyn Fn(Cause<'_>) -> Option<Report> + Send + Sync>;

/// The application's mappings from error types to reports.
#[derive(Default)]
pub(crate) struct Rules(Vec<Rule>);

impl Rules {
    pub(crate) fn add<E: Error + 'static>(
        &mut self,
        rule: impl Fn(&E) -> Option<Report> + Send + Sync + 'static,
    ) {
        self.0.push(Box::new(move |link| {
            let boxed = || link.downcast_ref::<Box<E>>().map(|boxed| &**boxed);
            let shared = || link.downcast_ref::<Arc<E>>().map(|shared| &**shared);
            rule(link.downcast_ref::<E>().or_else(boxed).or_else(shared)?)
        }));
    }

    /// The report of the first rule that has one for this error itself.
    pub(crate) fn apply(&self, link: Cause<'_>) -> Option<Report> {
        self.0.iter().find_map(|rule| rule(link))
    }
}

/// Turns any error into the generic 500, or into what a [rule](crate::RendererBuilder::rule) says.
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
