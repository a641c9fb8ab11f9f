//! A gRPC call, whose failure is known to be sent when its status is in the head or the trailers.
//!
//! tonic keeps nothing of a stream's status but its headers, so the ticket travels among them.

use std::sync::Arc;

use http::{HeaderMap, HeaderName};

use super::current;
use super::deferred::Deferred;
use super::request::RequestData;
use super::serving::Serving;
use crate::error::ErrorRef;
use crate::observe::{PendingEvent, Ticket};
use crate::renderer::Transport;

/// The layer takes it out before the status leaves.
const TICKET: HeaderName = HeaderName::from_static("error-runtime-ticket");
const GRPC_STATUS: HeaderName = HeaderName::from_static("grpc-status");

/// The domain of the gRPC layer that serves the current request, if one does.
pub(crate) fn domain() -> Option<Arc<str>> {
    current::change(|request| request.setup.as_ref()?.grpc_domain.clone())?
}

/// As [`current::respond`]. No other layer than gRPC's sees a status leave, so without that the
/// failure is logged at once.
pub(crate) fn respond<T: Transport>(error: ErrorRef<'_>) -> (T, Option<Ticket>) {
    let (message, ticket) = current::respond(error);
    if let Some(ticket) = ticket
        && domain().is_none()
    {
        if let Some(Some(event)) = current::change(|request| take_event(request, ticket)) {
            event.log();
        }
        return (message, None);
    }
    (message, ticket.filter(|ticket| *ticket != Ticket::NO_EVENT))
}

/// Gives the current call a failure whose status may be the one that ends it.
pub(crate) fn hand_to_call(deferred: Arc<Deferred>) {
    // Whichever is left over is dropped, and so logged, only once the request is free again.
    let mut left_over = Some(deferred);
    current::change(|request| {
        if matches!(&request.setup, Some(setup) if setup.grpc_domain.is_some()) {
            std::mem::swap(&mut request.handed, &mut left_over);
        }
    });
}

impl Ticket {
    pub(crate) fn attach(self, metadata: &mut HeaderMap) {
        metadata.insert(TICKET, self.0.into());
    }

    fn detach(metadata: &mut HeaderMap) -> Option<Self> {
        let value = metadata.remove(TICKET)?;
        value.to_str().ok()?.parse().ok().map(Self)
    }
}

impl Serving {
    /// See [`hand_to_call`].
    #[inline]
    pub(crate) fn take_handed(&mut self) -> Option<Arc<Deferred>> {
        self.0.as_mut()?.handed.take()
    }
    /// Logs the failure whose status is in `headers`, if it is one of ours.
    pub(crate) fn end_call(&mut self, headers: &mut HeaderMap) {
        let ticket = Ticket::detach(headers);
        let Some(request) = &mut self.0 else { return };
        let is_ok = matches!(headers.get(GRPC_STATUS), Some(code) if code == "0");
        if is_ok {
            request.unsent.clear();
            return;
        }
        // As in HTTP, a fault of ours that the application has answered in its own way is still news.
        let own = request.unsent.iter().find(|(own, _)| Some(*own) == ticket);
        let fault = request.unsent.iter().rfind(|(_, event)| event.status().is_server_error());
        let Some((ticket, event)) = own.or(fault) else { return };
        let (ticket, status) = (*ticket, event.status().as_u16());
        if let Some(event) = self.take_sent(status, Some(ticket)) {
            self.log(event);
        }
    }
}

fn take_event(request: &mut RequestData, ticket: Ticket) -> Option<Box<PendingEvent>> {
    let index = request.unsent.iter().position(|(own, _)| *own == ticket)?;
    Some(request.unsent.remove(index).1)
}
