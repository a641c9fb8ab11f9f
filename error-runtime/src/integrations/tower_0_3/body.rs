//! The body of the layer's responses.

use std::error::Error;
use std::pin::Pin;
use std::task::{self, Poll};
use std::{fmt, mem};

use bytes::Bytes;
use http_body::{Body, Frame, SizeHint};

use super::exchange::{LayerBody, Polled, Replaced, poll_stream};
use crate::web::old_text::LateText;
use crate::web::streaming::Streaming;

pub(super) type BoxError = Box<dyn Error + Send + Sync>;

pin_project_lite::pin_project! {
    /// The body of an [`ErrorService`](super::ErrorService)'s response: the inner service's own, or a
    /// failure's. It is `Send` and `Unpin` if the inner one is, and empty by default.
    pub struct ErrorBody<B> {
        // The service's own body. Without one, `rendered` is sent.
        #[pin]
        inner: Option<B>,
        rendered: Bytes,
        // The request, while `inner` is a stream.
        streaming: Option<Streaming>,
        late_text: Option<Box<LateText<Replaced<Pin<Box<ErrorBody<B>>>>>>>,
    }
}

impl<B> ErrorBody<B> {
    pub(super) fn new(inner: B) -> Self {
        Self { inner: Some(inner), ..Self::default() }
    }
}

impl<B> Default for ErrorBody<B> {
    fn default() -> Self {
        Self { inner: None, rendered: Bytes::new(), streaming: None, late_text: None }
    }
}

impl<B: Body<Data = Bytes, Error: Into<BoxError>>> LayerBody for ErrorBody<B> {
    type Replaced = Replaced<Pin<Box<Self>>>;

    fn from_bytes(bytes: Vec<u8>) -> Self {
        Self { rendered: bytes.into(), ..Self::default() }
    }

    fn into_replaced(self) -> Self::Replaced {
        Replaced(Box::pin(self))
    }

    fn streamed(self, streaming: Streaming) -> Self {
        Self { streaming: Some(streaming), ..self }
    }

    fn after_text(self, text: LateText<Self::Replaced>) -> Self {
        Self { late_text: Some(Box::new(text)), ..self }
    }
}

impl<B: Body<Data = Bytes, Error: Into<BoxError>>> Body for ErrorBody<B> {
    type Data = Bytes;
    type Error = BoxError;

    fn poll_frame(self: Pin<&mut Self>, context: &mut task::Context<'_>) -> Polled<BoxError> {
        let this = self.project();
        if let Some(text) = this.late_text {
            task::ready!(text.poll(context));
        }
        let Some(inner) = this.inner.as_pin_mut() else {
            if this.rendered.is_empty() {
                return Poll::Ready(None);
            }
            return Poll::Ready(Some(Ok(Frame::data(mem::take(this.rendered)))));
        };
        let poll = || inner.poll_frame(context).map_err(Into::<BoxError>::into);
        let Some(streaming) = this.streaming else { return poll() };
        match poll_stream(streaming, poll, |error| &**error) {
            Ok(polled) => polled,
            Err(panic) => Poll::Ready(Some(Err(panic.into()))),
        }
    }

    fn is_end_stream(&self) -> bool {
        match &self.inner {
            Some(inner) => inner.is_end_stream(),
            None => self.rendered.is_empty(),
        }
    }

    fn size_hint(&self) -> SizeHint {
        match &self.inner {
            Some(inner) => inner.size_hint(),
            None => SizeHint::with_exact(self.rendered.len() as u64),
        }
    }
}

impl<B> fmt::Debug for ErrorBody<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ErrorBody").finish_non_exhaustive()
    }
}
