//! A request, from the layer's call until its response has left, and the one event that it logs.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use http::StatusCode;

use super::current;
use super::request::RequestData;
use super::setup::Setup;
use crate::error::{ErrorRef, Report, panic_text};
use crate::observe::{PendingEvent, Ticket};

/// In a request's extensions, it tells a layer inside ours that it serves the same request, and not
/// one that a handler has made.
#[derive(Clone)]
pub(crate) struct InLayer;

/// It is empty while it is the current request, and once it has been moved to a body.
#[derive(Default)]
pub(crate) struct Serving(pub(super) Option<Box<RequestData>>);

impl Serving {
    #[inline]
    pub(crate) fn new<'a>(
        setup: &Arc<Setup>,
        is_nested: bool,
        path: &str,
        headers: impl Iterator<Item = (&'a str, &'a [u8])>,
    ) -> Self {
        Self(Some(RequestData::new(setup, is_nested, path, headers)))
    }

    pub(crate) fn setup(&self) -> Option<&Setup> {
        self.0.as_ref()?.setup.as_deref()
    }

    /// Runs `step` with this request as the current one. A panic becomes the generic 500.
    #[inline]
    pub(crate) fn enter<T>(&mut self, step: impl FnOnce() -> T) -> Result<T, Report> {
        let outcome = self.as_current(|| catch_unwind(AssertUnwindSafe(step)));
        outcome.map_err(|payload| Report::internal(panic_text(&*payload)))
    }

    #[inline]
    fn as_current<T>(&mut self, step: impl FnOnce() -> T) -> T {
        let is_nested = matches!(&self.0, Some(request) if request.is_nested);
        current::exchange(&mut self.0, is_nested);
        let output = step();
        current::exchange(&mut self.0, is_nested);
        output
    }

    /// Renders a failure that the layer itself has found.
    pub(crate) fn respond<T: crate::renderer::Transport>(
        &mut self,
        error: ErrorRef<'_>,
    ) -> (T, Option<Ticket>) {
        self.as_current(|| current::respond(error))
    }

    /// Logs the failure that a response carries, if any, with the status that it leaves with.
    /// `ticket` is the one in its extensions.
    #[inline]
    pub(crate) fn log_sent(&mut self, status: u16, ticket: Option<Ticket>) {
        let Some(request) = &mut self.0 else { return };
        if request.unsent.is_empty() || hand_to_outer_layer(request) {
            return;
        }
        if let Some(event) = self.take_sent(status, ticket) {
            self.log(event);
        }
    }

    /// The event of the failure that a response carries. Any others were never sent.
    pub(super) fn take_sent(
        &mut self,
        status: u16,
        ticket: Option<Ticket>,
    ) -> Option<Box<PendingEvent>> {
        let unsent = &mut self.0.as_mut()?.unsent;
        let status = status_code(status);
        let Some(index) = find_sent(unsent, status, ticket) else {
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
    #[inline]
    fn drop(&mut self) {
        let Some(mut request) = self.0.take() else { return };
        if !request.unsent.is_empty() {
            log_abandoned(&mut request);
        }
        request.recycle();
    }
}

pub(super) fn status_code(status: u16) -> StatusCode {
    StatusCode::from_u16(status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
}

/// A request that was given up sends nothing, but what went wrong on our side is still news.
#[cold]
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

/// Middleware that builds an error's response anew, say as a page, drops its ticket. The last failure
/// with that status is then the one. Failing that, the last that was our fault is still news.
fn find_sent(
    unsent: &[(Ticket, Box<PendingEvent>)],
    status: StatusCode,
    ticket: Option<Ticket>,
) -> Option<usize> {
    if let Some(index) = unsent.iter().position(|(own, _)| Some(*own) == ticket) {
        return Some(index);
    }
    if ticket.is_none()
        && let Some(index) = unsent.iter().rposition(|(_, event)| event.status() == status)
    {
        return Some(index);
    }
    if status.as_u16() < 400 {
        return None;
    }
    unsent.iter().rposition(|(_, event)| event.status().is_server_error())
}
