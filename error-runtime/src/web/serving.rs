//! A request, from the layer's call until its response has left, and the one event that it logs.

use std::error::Error;
use std::mem;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use http::StatusCode;

use super::current;
use super::replace::{EditHeaders, is_ours};
use super::request::{RequestData, Ticket};
use super::setup::Setup;
use crate::error::{CommonError, ErrorRef, REDACTED, Report, chain, leads_to_secret, panic_text};
use crate::observe::PendingEvent;
use crate::upstream::Upstream;
use crate::value::text_of;

/// It is empty while it is the current request, and once it has been moved to a body.
#[derive(Default)]
pub(crate) struct Serving(pub(super) Option<Box<RequestData>>);

impl Serving {
    #[inline]
    pub(crate) fn new<'a>(
        setup: &Arc<Setup>,
        path: &str,
        headers: impl Iterator<Item = (&'a str, &'a [u8])>,
    ) -> Self {
        Self(Some(RequestData::new(setup, path, headers)))
    }

    /// Runs `step` with this request as the current one. A panic becomes the generic 500.
    #[inline]
    pub(crate) fn enter<T>(&mut self, step: impl FnOnce() -> T) -> Result<T, Report> {
        current::exchange(&mut self.0);
        let outcome = catch_unwind(AssertUnwindSafe(step));
        current::exchange(&mut self.0);
        outcome.map_err(|payload| Report::internal(panic_text(&*payload)))
    }

    /// Renders a failure that the layer itself has found.
    pub(crate) fn respond<T: crate::renderer::Transport>(
        &mut self,
        error: ErrorRef<'_>,
    ) -> (T, Option<Ticket>) {
        current::exchange(&mut self.0);
        let response = current::respond(error);
        current::exchange(&mut self.0);
        response
    }

    /// Whether a failure has been rendered, and waits to be logged.
    #[inline]
    pub(crate) fn has_unsent(&self) -> bool {
        matches!(&self.0, Some(request) if !request.unsent.is_empty())
    }

    /// Logs the failure that a response carries, if any, with the status that it leaves with.
    /// `ticket` is the one in its extensions.
    pub(crate) fn log_sent(
        &mut self,
        status: u16,
        headers: &impl EditHeaders,
        mut ticket: Option<Ticket>,
    ) {
        let Some(request) = &mut self.0 else { return };
        if request.unsent.is_empty() || hand_to_outer_layer(request) {
            return;
        }
        if ticket.is_none() && is_ours(headers) {
            ticket = Some(Ticket::FIRST);
        }
        // Middleware may have set `Vary` anew, and the status too.
        if ticket.is_none()
            && status >= 400
            && let [(only, _)] = request.unsent[..]
            && self.has_request_id(headers)
        {
            ticket = Some(only);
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
        let status = StatusCode::from_u16(status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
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

    /// Runs one poll of a response's stream, which left with `status`. A panic is logged.
    pub(crate) fn poll_stream<T>(
        &mut self,
        status: u16,
        poll: impl FnOnce() -> T,
    ) -> Result<T, Report> {
        // Whatever an earlier poll rendered did not end the stream.
        if let Some(request) = &mut self.0 {
            request.unsent.clear();
        }
        self.enter(poll).inspect_err(|panic| self.log_stream_error(status, panic, None))
    }

    /// Logs the error that ended a stream. `ticket` is that of a failure that it was made from.
    pub(crate) fn log_stream_error(
        &mut self,
        status: u16,
        error: &(dyn Error + 'static),
        mut ticket: Option<Ticket>,
    ) {
        let Some(request) = &mut self.0 else { return };
        // An inner layer has seen the same error.
        if mem::replace(&mut request.state.has_stream_failed, true) {
            return;
        }
        let state = request.state;
        current::change(|outer| outer.state = state);
        if !request.unsent.iter().any(|(own, _)| Some(*own) == ticket) {
            let described;
            let error = match known_error(error) {
                Some(known) => known,
                None => {
                    described = describe(error);
                    ErrorRef::Report(&described)
                }
            };
            ((), ticket) = self.respond(error);
        }
        if ticket.is_some()
            && let Some(event) = self.take_sent(status, ticket)
        {
            self.log(event);
        }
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

/// Only the outermost layer knows how a response leaves. A request that a handler makes of another
/// router is told from its own by its path.
fn hand_to_outer_layer(request: &mut RequestData) -> bool {
    let is_handed = current::change(|outer| {
        let is_same_request = outer.path() == request.path();
        if is_same_request {
            outer.unsent.append(&mut request.unsent);
        }
        is_same_request
    });
    is_handed == Some(true)
}

/// Middleware that builds an error's response anew, say as a page, drops its ticket. The last failure
/// with that status is then the one, or else the last that was our fault.
fn find_sent(
    unsent: &[(Ticket, Box<PendingEvent>)],
    status: StatusCode,
    ticket: Option<Ticket>,
) -> Option<usize> {
    if let Some(index) = unsent.iter().position(|(own, _)| Some(*own) == ticket) {
        return Some(index);
    }
    if let Some(index) = unsent.iter().rposition(|(_, event)| event.status() == status) {
        return Some(index);
    }
    if status.as_u16() < 400 {
        return None;
    }
    unsent.iter().rposition(|(_, event)| event.status().is_server_error())
}

/// One of our own errors, among an error and its causes.
fn known_error<'a>(error: &'a (dyn Error + 'static)) -> Option<ErrorRef<'a>> {
    for link in chain(error) {
        if let Some(report) = link.downcast_ref::<Report>() {
            return Some(ErrorRef::Report(report));
        }
        if let Some(upstream) = link.downcast_ref::<Upstream>() {
            return Some(ErrorRef::Error(upstream));
        }
        if let Some(common) = link.downcast_ref::<CommonError>() {
            return Some(ErrorRef::Error(common));
        }
    }
    None
}

/// The generic 500, with the texts of an error that the framework must still have.
fn describe(error: &(dyn Error + 'static)) -> Report {
    if leads_to_secret(error) {
        return Report::internal(REDACTED);
    }
    let mut report = Report::internal(text_of(&error));
    for cause in chain(error).skip(1) {
        report = report.with_cause(text_of(&cause));
    }
    report
}
