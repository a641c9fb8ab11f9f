//! A gRPC call, whose failure is known to be sent when its status is in the head or the trailers.
//!
//! tonic keeps nothing of a stream's status but its headers, so the ticket travels among them.

use std::sync::Arc;

use http::{HeaderMap, HeaderName};

use super::current;
pub(crate) use super::current::is_serving;
use super::serving::Serving;
use crate::error::ErrorRef;
use crate::renderer::{Deferred, Mark, Ticket, Transport};

/// The layer takes it out before the status leaves.
const TICKET: HeaderName = HeaderName::from_static("error-runtime-ticket");
const GRPC_STATUS: HeaderName = HeaderName::from_static("grpc-status");

/// What gRPC's layer is set up with, beside its renderer.
#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub(crate) domain: Arc<str>,
    pub(crate) passes_plain_statuses: bool,
    pub(crate) max_status_bytes: usize,
}

impl Default for Options {
    fn default() -> Self {
        // nginx refuses more than 4 KiB. The rest is for `:status`, `content-type`, `date` and the
        // headers of other layers.
        Self { domain: Arc::default(), passes_plain_statuses: false, max_status_bytes: 3584 }
    }
}

/// Renders for the current call. It also gives the options of its layer, and the ticket to [`attach`].
///
/// No other layer than gRPC's sees a status leave, so without that the failure is logged at once.
pub(crate) fn respond<T: Transport>(error: ErrorRef<'_>) -> (T, Options, Option<Ticket>) {
    let (message, mark) = current::respond_now(error);
    let ticket = if let Mark::Pending(ticket) = mark { Some(ticket) } else { None };
    if let Some(Some(options)) = current::change(|request| request.setup.grpc.clone()) {
        return (message, options, ticket);
    }
    if ticket.is_some()
        && let Some(Some((_, event))) = current::change(|request| request.unsent.pop())
    {
        event.log();
    }
    (message, Options::default(), None)
}

pub(crate) fn attach(ticket: Option<Ticket>, metadata: &mut HeaderMap) {
    if let Some(ticket) = ticket {
        metadata.insert(TICKET, ticket.into());
    }
}

/// Gives the current call a failure whose status may be the one that ends it.
pub(crate) fn hand_to_call(deferred: Arc<Deferred>) {
    // Whichever is left over is dropped, and so logged, only once the request is free again.
    let mut left_over = Some(deferred);
    current::change(|request| {
        if request.setup.grpc.is_some() {
            std::mem::swap(&mut request.handed, &mut left_over);
        }
    });
}

impl Serving {
    pub(crate) fn grpc_options(&self) -> Option<&Options> {
        self.0.as_ref()?.setup.grpc.as_ref()
    }
    /// See [`hand_to_call`].
    pub(crate) fn take_handed(&mut self) -> Option<Arc<Deferred>> {
        self.0.as_mut()?.handed.take()
    }
    /// Logs the failure whose status is in `headers`, if it is one of ours.
    pub(crate) fn end_call(&mut self, headers: &mut HeaderMap) {
        let mut ticket: Option<Ticket> = None;
        // Comparing a few names costs less than hashing ours.
        if headers.keys().any(|name| name == TICKET) {
            ticket = headers.remove(TICKET).and_then(|value| value.to_str().ok()?.parse().ok());
        }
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
        if let Some(event) = self.take_sent(status, Some(Mark::Pending(ticket))) {
            self.log(event);
        }
    }
}
