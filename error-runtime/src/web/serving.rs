//! A request, from the layer's call until its response has left, and the one event that it logs.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::Pin;
use std::sync::Arc;
use std::task::{self, Poll};

use http::StatusCode;

use super::current;
use super::replace::Head;
use super::request::{Incoming, RequestData, Setup};
use crate::error::{Cause, ErrorRef, Report, chain};
use crate::observe::PendingEvent;
use crate::renderer::{Mark, Ticket, Transport};

/// It is empty while it is the current request, and once it has been moved to a body.
#[derive(Default)]
pub(crate) struct Serving(pub(super) Option<Box<RequestData>>);

impl Serving {
    pub(crate) fn new(setup: &Arc<Setup>, incoming: Incoming<'_>) -> Self {
        Self(Some(RequestData::new(setup, incoming)))
    }

    #[cfg(feature = "tower-0_3")]
    pub(crate) fn is_head(&self) -> bool {
        self.0.as_ref().is_some_and(|request| request.is_head)
    }

    /// The first error in a chain of causes that this layer's renderer sends as itself.
    pub(crate) fn known_error<'e>(&self, error: Cause<'e>) -> Option<ErrorRef<'e>> {
        let mappings = &self.0.as_ref()?.renderer().settings().mappings;
        chain(error).find_map(|link| mappings.known_error(link))
    }

    /// Whether this layer's renderer sends one link of a chain as itself.
    #[cfg(feature = "tonic-0_14")]
    pub(crate) fn is_known(&self, link: Cause<'_>) -> bool {
        self.0.as_ref().is_some_and(|request| {
            request.renderer().settings().mappings.known_error(link).is_some()
        })
    }

    /// Runs `step` with this request as the current one. A panic becomes the generic 500.
    pub(crate) fn enter<T>(&mut self, step: impl FnOnce() -> T) -> Result<T, Report> {
        let outcome = self.as_current(|| catch_unwind(AssertUnwindSafe(step)));
        outcome.map_err(|payload| Report::of_panic(&*payload))
    }

    fn as_current<T>(&mut self, step: impl FnOnce() -> T) -> T {
        let is_nested = matches!(&self.0, Some(request) if request.is_nested);
        current::exchange(&mut self.0, is_nested);
        let output = step();
        current::exchange(&mut self.0, is_nested);
        output
    }

    /// Renders a failure that the layer itself has found.
    pub(crate) fn respond<T: Transport>(&mut self, error: ErrorRef<'_>) -> (T, Mark) {
        self.as_current(|| current::respond_now(error))
    }

    /// Logs the failure that a response carries, if any, with the status that it leaves with.
    pub(crate) fn log_sent(&mut self, head: &dyn Head) {
        let Some(request) = &mut self.0 else { return };
        if request.unsent.is_empty() || hand_to_outer_layer(request) {
            return;
        }
        if let Some(event) = self.take_sent(head.status(), head.mark()) {
            self.log(event);
        }
    }

    /// The event of the failure that a response carries. Any others were never sent.
    pub(super) fn take_sent(
        &mut self,
        status: u16,
        mark: Option<Mark>,
    ) -> Option<Box<PendingEvent>> {
        let unsent = &mut self.0.as_mut()?.unsent;
        let status = status_code(status);
        let Some(index) = find_sent(unsent, status, mark) else {
            unsent.clear();
            return None;
        };
        let (_, mut event) = unsent.remove(index);
        for (_, earlier) in unsent.drain(..) {
            if earlier.status().is_server_error() {
                event.add_replaced(*earlier);
            }
        }
        event.set_sent_status(status);
        Some(event)
    }

    /// A hook may ask for the request's id or context.
    pub(super) fn log(&mut self, event: Box<PendingEvent>) {
        // A subscriber that panics has nowhere to be reported, and must not cost the response.
        let _ = self.enter(|| event.log());
    }
}

impl Drop for Serving {
    fn drop(&mut self) {
        let Some(mut request) = self.0.take() else { return };
        if !request.unsent.is_empty() {
            log_abandoned(&mut request);
        }
    }
}

pin_project_lite::pin_project! {
    /// Polls an inner service's future with its request as the current one.
    pub(crate) struct ServingFuture<F> {
        #[pin]
        inner: Option<F>,
        // A service may fail before it returns its future.
        failure: Option<Report>,
        serving: Serving,
    }
}

impl<F: Future> ServingFuture<F> {
    /// `call` gives the inner future, or the report of a request that the inner service cannot take.
    pub(crate) fn start(mut serving: Serving, call: impl FnOnce() -> Result<F, Report>) -> Self {
        match serving.enter(call) {
            Ok(Ok(inner)) => Self { inner: Some(inner), failure: None, serving },
            Ok(Err(report)) | Err(report) => Self { inner: None, failure: Some(report), serving },
        }
    }

    /// The inner future's output, or the report of its panic, with the request.
    pub(crate) fn poll<'a>(
        self: Pin<&'a mut Self>,
        context: &mut task::Context<'_>,
    ) -> Poll<(Result<F::Output, Report>, &'a mut Serving)> {
        let this = self.project();
        let Some(inner) = this.inner.as_pin_mut() else {
            return match this.failure.take() {
                Some(report) => Poll::Ready((Err(report), this.serving)),
                None => Poll::Pending,
            };
        };
        match this.serving.enter(|| inner.poll(context)) {
            Ok(Poll::Pending) => Poll::Pending,
            Ok(Poll::Ready(output)) => Poll::Ready((Ok(output), this.serving)),
            Err(report) => Poll::Ready((Err(report), this.serving)),
        }
    }
}

pub(super) fn status_code(status: u16) -> StatusCode {
    StatusCode::from_u16(status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
}

/// A request that was given up sends nothing, but what went wrong on our side is still news.
fn log_abandoned(request: &mut RequestData) {
    if hand_to_outer_layer(request) {
        return;
    }
    if let Some((_, event)) =
        request.unsent.drain(..).rfind(|(_, event)| event.status().is_server_error())
    {
        event.log();
    }
}

/// Only the outermost layer knows how a response leaves.
fn hand_to_outer_layer(request: &mut RequestData) -> bool {
    request.is_nested && current::change(|outer| outer.unsent.append(&mut request.unsent)).is_some()
}

/// Middleware that builds an error's response anew, say as a page, drops its mark. The last failure
/// with that status is then the one. Failing that, the last that was our fault is still news.
fn find_sent(
    unsent: &[(Ticket, Box<PendingEvent>)],
    status: StatusCode,
    mark: Option<Mark>,
) -> Option<usize> {
    if let Some(Mark::Pending(ticket)) = mark
        && let Some(index) = unsent.iter().position(|(own, _)| *own == ticket)
    {
        return Some(index);
    }
    if mark.is_none()
        && let Some(index) = unsent.iter().rposition(|(_, event)| event.status() == status)
    {
        return Some(index);
    }
    if status.as_u16() < 400 {
        return None;
    }
    unsent.iter().rposition(|(_, event)| event.status().is_server_error())
}
