//! The steps of a request and its response that every layer over `http` types takes.

use std::error::Error;
use std::mem;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{self, Poll};

use bytes::Bytes;
use http::header::CONTENT_LENGTH;
use http::{HeaderMap, HeaderName, HeaderValue, Request, Response, Uri};
use http_body::{Body, Frame};

use crate::error::{ErrorRef, Report};
use crate::observe::Ticket;
use crate::web::deferred::Deferred;
use crate::web::old_text::{Chunks, LateText, OldText};
use crate::web::replace::EditHeaders;
use crate::web::serving::{InLayer, Serving};
use crate::web::setup::Setup;
use crate::web::streaming::Streaming;

pub(crate) type Polled<E> = Poll<Option<Result<Frame<Bytes>, E>>>;

/// The body of a layer's responses. Its default is empty.
pub(crate) trait LayerBody: Body + Default {
    /// A body that has been replaced, and is only read for the log.
    type Replaced: Chunks;

    fn from_bytes(bytes: Vec<u8>) -> Self;

    fn into_replaced(self) -> Self::Replaced;

    /// The same body, polled with [`poll_stream`].
    fn streamed(self, streaming: Streaming) -> Self;

    /// The same body, which first waits for the text of the one that it replaces.
    fn after_text(self, text: LateText<Self::Replaced>) -> Self;
}

/// Notes what a failure needs of a request. `uri` finds the address that the client sent.
#[inline]
pub(crate) fn begin<B>(
    setup: &Arc<Setup>,
    request: &mut Request<B>,
    uri: impl FnOnce(&Request<B>) -> &Uri,
) -> Serving {
    let is_nested = request.extensions_mut().insert(InLayer).is_some();
    let path = uri(request).path_and_query().map(|path| path.as_str()).unwrap_or_default();
    let headers = request.headers().iter().map(|(name, value)| (name.as_str(), value.as_bytes()));
    Serving::new(setup, is_nested, path, headers)
}

/// A rendered failure as a layer's response.
#[inline]
pub(crate) fn into_response<B: LayerBody>(
    (response, ticket): (Response<Vec<u8>>, Option<Ticket>),
) -> Response<B> {
    let mut response = response.map(B::from_bytes);
    if let Some(ticket) = ticket {
        response.extensions_mut().insert(ticket);
    }
    response
}

/// The response to a failure that has come as far as the layer, such as a panic.
#[cold]
pub(crate) fn respond<B: LayerBody>(
    error: ErrorRef<'_>,
    serving: &mut Serving,
    is_head: bool,
) -> Response<B> {
    let mut response = into_response(serving.respond(error));
    if is_head {
        drop_body(&mut response);
    }
    response
}

/// Replaces a bare error, logs the failure that is sent, and lets a stream go on with the request.
#[inline]
pub(crate) fn finish<B: LayerBody>(
    response: &mut Response<B>,
    serving: &mut Serving,
    is_get: bool,
    is_head: bool,
) {
    if let Some(deferred) = response.extensions_mut().remove::<Arc<Deferred>>() {
        return render_again(response, &deferred, serving, is_head);
    }
    let status = response.status().as_u16();
    let ticket = response.extensions().get().copied();
    if status >= 400 && serving.must_replace(status, ticket, response.headers_mut()) {
        replace(response, serving, is_get, is_head);
        return;
    }
    serving.log_sent(status, ticket);
    if response.body().size_hint().exact().is_none() {
        let inner = mem::take(response.body_mut());
        *response.body_mut() = inner.streamed(Streaming::new(serving, status));
    }
}

fn replace<B: LayerBody>(
    response: &mut Response<B>,
    serving: &mut Serving,
    is_get: bool,
    is_head: bool,
) {
    let status = response.status().as_u16();
    let old_body = mem::take(response.body_mut()).into_replaced();
    let (text, unread) = OldText::read(serving, status, response.headers(), old_body);
    let (new, ticket): (Response<Vec<u8>>, _) =
        serving.replacement(status, is_get || is_head, text, None, response.headers_mut());
    *response.status_mut() = new.status();
    *response.body_mut() = B::from_bytes(new.into_body());
    response.extensions_mut().remove::<Ticket>();
    if let Some(ticket) = ticket {
        response.extensions_mut().insert(ticket);
    }

    let status = response.status().as_u16();
    if is_head {
        drop_body(response);
    } else if let Some(unread) = unread
        && let Some(text) = LateText::new(unread, serving, status, ticket)
    {
        let inner = mem::take(response.body_mut());
        *response.body_mut() = inner.after_text(text);
    }
    serving.log_sent(status, ticket);
}

#[cold]
fn render_again<B: LayerBody>(
    response: &mut Response<B>,
    deferred: &Deferred,
    serving: &mut Serving,
    is_head: bool,
) {
    // A router inside the layer has dropped the body of a `HEAD`.
    let length =
        if is_head { Some(deferred.length as u64) } else { response.body().size_hint().exact() };
    let (new, ticket) =
        serving.render_again::<Response<Vec<u8>>>(deferred, length, response.headers_mut());
    if let Some(new) = new {
        if response.status() == deferred.status {
            *response.status_mut() = new.status();
        }
        *response.body_mut() = B::from_bytes(new.into_body());
        if is_head {
            drop_body(response);
        }
    }
    if let Some(ticket) = ticket {
        response.extensions_mut().insert(ticket);
    }
    serving.log_sent(response.status().as_u16(), ticket);
}

/// A router, which does this for its own responses, may be inside the layer.
fn drop_body<B: LayerBody>(response: &mut Response<B>) {
    let length = mem::take(response.body_mut()).size_hint().lower();
    response.headers_mut().insert(CONTENT_LENGTH, length.into());
}

/// Polls a stream as the current request, and logs its failure. The report is that of a panic.
#[inline]
pub(crate) fn poll_stream<E>(
    streaming: &mut Streaming,
    poll: impl FnOnce() -> Polled<E>,
    as_error: impl FnOnce(&E) -> &(dyn Error + 'static),
) -> Result<Polled<E>, Report> {
    let polled = streaming.poll(poll);
    streaming.log_rendered();
    if let Ok(Poll::Ready(Some(Err(error)))) = &polled {
        streaming.log_error(as_error(error), None);
    }
    polled
}

/// A body that is read for the log.
pub(crate) struct Replaced<B>(pub(crate) B);

impl<B: Body<Data = Bytes> + Unpin> Chunks for Replaced<B> {
    fn poll_chunk(
        &mut self,
        context: &mut task::Context<'_>,
        limit: usize,
        bytes: &mut Vec<u8>,
    ) -> Poll<bool> {
        let Some(Ok(frame)) = task::ready!(Pin::new(&mut self.0).poll_frame(context)) else {
            return Poll::Ready(false);
        };
        if let Some(data) = frame.data_ref() {
            bytes.extend_from_slice(&data[..data.len().min(limit)]);
        }
        Poll::Ready(true)
    }
}

impl EditHeaders for HeaderMap {
    #[inline]
    fn values_of(&self, name: &HeaderName) -> impl Iterator<Item = &[u8]> {
        self.get_all(name).into_iter().map(HeaderValue::as_bytes)
    }

    fn remove_all(&mut self, name: &HeaderName) {
        self.remove(name);
    }

    fn overwrite(&mut self, other: &Self) {
        for name in other.keys() {
            self.remove(name);
        }
        for (name, value) in other {
            // It fails only past 24,576 names, which no client would take.
            let _ = self.try_append(name, value.clone());
        }
    }
}
