//! The bodies that go on with a request after its head has left.

use std::pin::Pin;
use std::task::{self, Poll};

use axum::Error;
use axum::body::{Body, Bytes, HttpBody};
use http_body::{Frame, SizeHint};

use crate::web::old_text::{Chunks, LateText};
use crate::web::streaming::Streaming;

type Polled = Poll<Option<Result<Frame<Bytes>, Error>>>;

/// A stream that is polled as the current request, and whose failure is logged.
pub(super) struct Stream {
    pub(super) inner: Body,
    pub(super) streaming: Streaming,
}

impl HttpBody for Stream {
    type Data = Bytes;
    type Error = Error;

    fn poll_frame(mut self: Pin<&mut Self>, context: &mut task::Context<'_>) -> Polled {
        let Self { inner, streaming } = &mut *self;
        let polled = streaming.poll(|| Pin::new(inner).poll_frame(context));
        streaming.log_rendered();
        match polled {
            Ok(Poll::Ready(Some(Err(error)))) => {
                streaming.log_error(&error, None);
                Poll::Ready(Some(Err(error)))
            }
            Ok(polled) => polled,
            Err(panic) => Poll::Ready(Some(Err(Error::new(panic)))),
        }
    }

    fn is_end_stream(&self) -> bool {
        self.inner.is_end_stream()
    }

    fn size_hint(&self) -> SizeHint {
        self.inner.size_hint()
    }
}

/// A body that follows the text of the one that it replaces.
pub(super) struct AfterText {
    pub(super) text: LateText<Body>,
    pub(super) inner: Body,
}

impl HttpBody for AfterText {
    type Data = Bytes;
    type Error = Error;

    fn poll_frame(mut self: Pin<&mut Self>, context: &mut task::Context<'_>) -> Polled {
        task::ready!(self.text.poll(context));
        Pin::new(&mut self.inner).poll_frame(context)
    }

    fn size_hint(&self) -> SizeHint {
        self.inner.size_hint()
    }
}

impl Chunks for Body {
    fn poll_chunk(
        &mut self,
        context: &mut task::Context<'_>,
        limit: usize,
        bytes: &mut Vec<u8>,
    ) -> Poll<bool> {
        let Some(Ok(frame)) = task::ready!(Pin::new(self).poll_frame(context)) else {
            return Poll::Ready(false);
        };
        if let Some(data) = frame.data_ref() {
            bytes.extend_from_slice(&data[..data.len().min(limit)]);
        }
        Poll::Ready(true)
    }
}
