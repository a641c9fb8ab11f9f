//! The mark of a response that we made, which tells a layer what is left to do with it.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering;
use std::sync::{Arc, LazyLock};

use tracing::Span;

use super::{Renderer, Transport};
use crate::error::{ApiError, ErrorRef, Report};
use crate::failure::Context;

/// What renders outside any layer.
pub(crate) static DEFAULT_RENDERER: LazyLock<Renderer> = LazyLock::new(Renderer::default);

/// The number of a failure among those of its request.
pub(crate) type Ticket = u32;

/// It lies in the response's extensions.
#[derive(Clone)]
pub(crate) enum Mark {
    /// The failure has been logged, or nobody listens.
    Logged,
    /// The request holds the failure's event until the response leaves.
    Pending(Ticket),
    /// The response was made outside any layer, so a layer renders the failure again.
    Deferred(Arc<Deferred>),
}

/// A failure that became a response outside any layer, as in a spawned task. If no layer gets it,
/// it is logged when it is dropped.
pub(crate) struct Deferred {
    pub(crate) report: Report,
    span: Span,
    /// The status and the length of the message that was made, which tell if it has been changed.
    pub(crate) made: (u16, usize),
}

/// An error or a report that is given up to become a response.
pub(crate) trait Outgoing: Sized {
    fn error_ref(&self) -> ErrorRef<'_>;

    fn into_report(self) -> Report;

    /// The default renderer's message and its HTTP status. Nothing is logged yet.
    fn preview<T: Transport>(&self) -> (T, u16) {
        let status = Cell::new(0);
        let (message, _) =
            DEFAULT_RENDERER.message(self.error_ref(), &Context::new(), &|rendering, _| {
                status.set(rendering.failure.status().as_u16());
                None
            });
        (message, status.get())
    }

    /// Keeps the failure for a layer. `made` describes the message that [`Self::preview`] gave.
    fn defer(self, made: (u16, usize)) -> Arc<Deferred> {
        Arc::new(Deferred { report: self.into_report(), span: Span::current(), made })
    }
}

impl Outgoing for Report {
    fn error_ref(&self) -> ErrorRef<'_> {
        ErrorRef::Report(self)
    }

    fn into_report(self) -> Report {
        self
    }
}

impl<E: ApiError> Outgoing for E {
    fn error_ref(&self) -> ErrorRef<'_> {
        ErrorRef::Error(self)
    }

    /// An error that may borrow or is not `Send` cannot be kept, so it is logged now, and its record
    /// goes on in its place.
    fn into_report(self) -> Report {
        if let Some(into_report) = E::__into_report() {
            return into_report(self);
        }
        self.log(&DEFAULT_RENDERER, &Context::new());
        let report = DEFAULT_RENDERER.record(&self, &Context::new()).into_report();
        report.0.is_logged.store(true, Ordering::Relaxed);
        report
    }
}

impl Drop for Deferred {
    fn drop(&mut self) {
        if !self.report.0.is_logged.load(Ordering::Relaxed) {
            let _entered = self.span.enter();
            // A subscriber that panics must not abort a thread that is unwinding.
            let log = || self.report.log(&DEFAULT_RENDERER, &Context::new());
            let _ = catch_unwind(AssertUnwindSafe(log));
        }
    }
}
