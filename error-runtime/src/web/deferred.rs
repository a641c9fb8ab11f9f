//! A failure that became a response outside any layer, as in a spawned task.
//!
//! The default renderer makes that response, which carries the failure along. A layer that the
//! response later passes renders the failure again. If none does, it is logged when it is dropped.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering;

use tracing::Span;

use super::current::DEFAULT_RENDERER;
use crate::error::{ApiError, ErrorRef, Report};
use crate::failure::Context;
use crate::renderer::Transport;

pub(crate) struct Deferred {
    pub(crate) report: Report,
    span: Span,
    /// The status and the length of the message that was made, which tell if it has been changed.
    pub(crate) status: u16,
    pub(crate) length: usize,
}

/// An error or a report that is given up to become a response.
pub(crate) trait Outgoing {
    fn error_ref(&self) -> ErrorRef<'_>;

    fn into_report(self) -> Report;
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
    #[inline]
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

impl Deferred {
    /// The default renderer's message, and the failure to attach to it. The caller notes what it made.
    #[cold]
    pub(crate) fn new<T: Transport>(error: impl Outgoing) -> (T, Self) {
        let message = DEFAULT_RENDERER.preview(error.error_ref(), &Context::new());
        (message, Self { report: error.into_report(), span: Span::current(), status: 0, length: 0 })
    }
}

impl Drop for Deferred {
    fn drop(&mut self) {
        if !self.report.0.is_logged.load(Ordering::Relaxed) {
            let _entered = self.span.enter();
            // A subscriber that panics must not abort a thread that is unwinding.
            let _ = catch_unwind(AssertUnwindSafe(|| {
                self.report.log(&DEFAULT_RENDERER, &Context::new())
            }));
        }
    }
}
