//! The request that this thread is serving, so that a failure is rendered where it is made.
//!
//! Neither framework passes the request to the code that turns an error into a response.

use std::cell::RefCell;
use std::mem;
use std::sync::LazyLock;

use super::request::RequestData;
use crate::error::ErrorRef;
use crate::failure::{Context, Settings};
use crate::observe::{PendingEvent, Ticket};
use crate::renderer::{Renderer, Transport};

/// A handler that renders more failures than these has sent none of the first.
const MAX_UNSENT: usize = 64;

/// What renders outside any layer.
pub(super) static DEFAULT_RENDERER: LazyLock<Renderer> = LazyLock::new(Renderer::default);

thread_local! {
    static CURRENT: RefCell<Option<Box<RequestData>>> = const { RefCell::new(None) };
}

/// Changes the current request, unless there is none or it is being read.
#[inline]
pub(super) fn change<T>(change: impl FnOnce(&mut RequestData) -> T) -> Option<T> {
    let changed = CURRENT.try_with(|current| {
        let mut current = current.try_borrow_mut().ok()?;
        Some(change(current.as_mut()?))
    });
    changed.unwrap_or_default()
}

/// Reads the current request's renderer and context. `read` may lead here again, by way of a `Display`.
#[inline]
pub(super) fn read<T>(read: impl FnOnce(&Renderer, &Context) -> T) -> Option<T> {
    change(RequestData::prepare_context);
    let value = CURRENT.try_with(|current| {
        let current = current.try_borrow().ok()?;
        let request = current.as_ref()?;
        Some(read(&request.setup.as_ref()?.renderer, &request.context))
    });
    value.unwrap_or_default()
}

/// Swaps the current request with the one in `slot`. If they are one request in two layers, what
/// has been settled goes along.
#[inline]
pub(super) fn exchange(slot: &mut Option<Box<RequestData>>, is_same_request: bool) {
    // It fails while a failure is being rendered or the thread ends, and then fails on the way back too.
    let _ = CURRENT.try_with(|current| {
        let Ok(mut current) = current.try_borrow_mut() else { return };
        if let (Some(leaving), Some(entering)) = (&*current, &mut *slot) {
            if is_same_request {
                entering.state.clone_from(&leaving.state);
            }
            // A handler may return the response of a request that it has made, so no ticket repeats.
            entering.state.rendered = leaving.state.rendered.max(entering.state.rendered);
        }
        mem::swap(&mut *current, slot);
    });
}

/// Reads the settings of the renderer that would answer a failure here.
#[allow(dead_code, reason = "only the extractors have limits to ask for")]
pub(crate) fn setting<T>(read: fn(&Settings) -> T) -> T {
    let of_request = change(|request| Some(read(request.setup.as_ref()?.renderer.settings())));
    of_request.flatten().unwrap_or_else(|| read(DEFAULT_RENDERER.settings()))
}

/// Whether a layer is serving a request on this thread.
#[inline]
#[allow(dead_code, reason = "a tower service's error becomes a response only in the layer")]
pub(crate) fn is_serving() -> bool {
    CURRENT
        .try_with(|current| current.try_borrow().is_ok_and(|current| current.is_some()))
        .unwrap_or(false)
}

/// Renders for the current request, or with the defaults outside any layer.
///
/// The layer logs the failure when its response leaves. Outside one there is no ticket.
pub(crate) fn respond<T: Transport>(error: ErrorRef<'_>) -> (T, Option<Ticket>) {
    let (response, mut event) = match read(|renderer, context| renderer.send(error, context)) {
        Some(sent) => sent,
        None => DEFAULT_RENDERER.send(error, &Context::new()),
    };
    let ticket = change(|request| keep_until_sent(request, &mut event));
    if let Some(event) = event {
        event.log();
    }
    (response, ticket)
}

#[inline]
fn keep_until_sent(request: &mut RequestData, event: &mut Option<Box<PendingEvent>>) -> Ticket {
    request.state.rendered = request.state.rendered.saturating_add(1);
    let Some(event) = event.take() else { return Ticket::NO_EVENT };
    let ticket = Ticket(request.state.rendered);
    if request.unsent.len() >= MAX_UNSENT {
        request.unsent.remove(0);
    }
    request.unsent.push((ticket, event));
    ticket
}
