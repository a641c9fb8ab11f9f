//! The request that this thread is serving, so that a failure is rendered where it is made.
//!
//! Neither framework passes the request to the code that turns an error into a response.

use std::cell::RefCell;
use std::mem;

use super::request::RequestData;
use crate::error::ErrorRef;
use crate::failure::Context;
use crate::observe::PendingEvent;
use crate::renderer::{DEFAULT_RENDERER, Mark, Renderer, Transport};

/// A handler that renders more failures than these has sent none of the first.
const MAX_UNSENT: usize = 64;

thread_local! {
    static CURRENT: RefCell<Option<Box<RequestData>>> = const { RefCell::new(None) };
}

/// Changes the current request, unless there is none or it is being read.
pub(super) fn change<T>(change: impl FnOnce(&mut RequestData) -> T) -> Option<T> {
    let changed = CURRENT.try_with(|current| {
        let mut current = current.try_borrow_mut().ok()?;
        Some(change(current.as_mut()?))
    });
    changed.unwrap_or_default()
}

/// Reads the current request's renderer and context. `read` may lead here again, by way of a `Display`.
pub(super) fn read<T>(read: impl FnOnce(&Renderer, &Context) -> T) -> Option<T> {
    change(RequestData::prepare_context);
    let value = CURRENT.try_with(|current| {
        let current = current.try_borrow().ok()?;
        let request = current.as_ref()?;
        Some(read(request.renderer(), &request.context))
    });
    value.unwrap_or_default()
}

/// Swaps the current request with the one in `slot`. If they are one request in two layers, what
/// has been settled goes along.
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
#[cfg(all(feature = "__web", feature = "__rules"))]
pub(crate) fn setting<T>(read: fn(&crate::failure::Settings) -> T) -> T {
    let of_request = change(|request| read(request.renderer().settings()));
    of_request.unwrap_or_else(|| read(DEFAULT_RENDERER.settings()))
}

/// The renderer that [`set_renderer`](super::set_renderer) gave the current request.
#[cfg(feature = "async-graphql-7")]
pub(crate) fn chosen_renderer() -> Option<Renderer> {
    change(|request| request.state.renderer.clone())?
}

/// Whether a layer is serving a request on this thread.
pub(crate) fn is_serving() -> bool {
    CURRENT
        .try_with(|current| current.try_borrow().is_ok_and(|current| current.is_some()))
        .unwrap_or(false)
}

/// Renders a handler's error as an HTTP response: for the current request if there is one, and
/// otherwise with the defaults until a layer gets it.
pub(crate) fn respond<T: Transport>(error: impl crate::renderer::Outgoing) -> (T, Mark) {
    if is_serving() {
        return respond_now(error.error_ref());
    }
    let (response, status): (T, _) = error.preview();
    let length = response.body().unwrap_or_default().len();
    (response, Mark::Deferred(error.defer((status, length))))
}

/// Renders for the current request, whose layer logs the failure when its response leaves. With no
/// request it takes the defaults, and logs at once.
pub(super) fn respond_now<T: Transport>(error: ErrorRef<'_>) -> (T, Mark) {
    let (response, mut event) = match read(|renderer, context| renderer.send(error, context)) {
        Some(sent) => sent,
        None => DEFAULT_RENDERER.send(error, &Context::new()),
    };
    let mark = change(|request| keep_until_sent(request, &mut event));
    if let Some(event) = event {
        event.log();
    }
    (response, mark.unwrap_or(Mark::Logged))
}

fn keep_until_sent(request: &mut RequestData, event: &mut Option<Box<PendingEvent>>) -> Mark {
    let ticket = request.state.rendered.saturating_add(1);
    request.state.rendered = ticket;
    let Some(event) = event.take() else { return Mark::Logged };
    if request.unsent.len() >= MAX_UNSENT {
        request.unsent.remove(0);
    }
    request.unsent.push((ticket, event));
    Mark::Pending(ticket)
}
