//! The body of the layer's responses.

use std::error::Error;
use std::pin::Pin;
use std::task::{self, Poll};
use std::{fmt, mem};

use bytes::Bytes;
use http_body::{Body, Frame, SizeHint};

use crate::door::Streaming;

pub(super) type BoxError = Box<dyn Error + Send + Sync>;

/// The body of a service inside the layer.
pub(crate) trait InnerBody: Body<Data = Bytes, Error: Into<BoxError>> {}

impl<B: Body<Data = Bytes, Error: Into<BoxError>>> InnerBody for B {}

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
    }
}

impl<B> ErrorBody<B> {
    pub(super) fn own(inner: B, streaming: Option<Streaming>) -> Self {
        Self { inner: Some(inner), streaming, ..Self::default() }
    }

    pub(super) fn rendered(bytes: Vec<u8>) -> Self {
        Self { rendered: bytes.into(), ..Self::default() }
    }

    /// Takes the service's own body out, if the layer has nothing more to do with it.
    #[cfg(feature = "axum-0_8")]
    pub(crate) fn take_untouched(&mut self) -> Option<B> {
        self.inner.take_if(|_| self.streaming.is_none())
    }
}

impl<B> Default for ErrorBody<B> {
    fn default() -> Self {
        Self { inner: None, rendered: Bytes::new(), streaming: None }
    }
}

impl<B: Body<Data = Bytes, Error: Into<BoxError>>> Body for ErrorBody<B> {
    type Data = Bytes;
    type Error = BoxError;

    fn poll_frame(
        self: Pin<&mut Self>,
        context: &mut task::Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, BoxError>>> {
        let this = self.project();

        let Some(inner) = this.inner.as_pin_mut() else {
            if this.rendered.is_empty() {
                return Poll::Ready(None);
            }
            return Poll::Ready(Some(Ok(Frame::data(mem::take(this.rendered)))));
        };
        let poll = || inner.poll_frame(context).map_err(Into::<BoxError>::into);
        let Some(streaming) = this.streaming else { return poll() };
        let polled = streaming.poll(poll);
        streaming.log_rendered();
        match polled {
            Ok(Poll::Ready(Some(Err(error)))) => {
                streaming.log_error(&*error, None);
                Poll::Ready(Some(Err(error)))
            }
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
