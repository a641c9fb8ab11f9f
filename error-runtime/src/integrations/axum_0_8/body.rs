//! The bodies that go on with a request after its head has left.

use std::pin::Pin;
use std::task::{self, Poll};

use axum::Error;
use axum::body::{Body, Bytes, HttpBody};
use http_body::SizeHint;

use crate::integrations::tower_0_3::exchange::{LayerBody, Polled, Replaced, poll_stream};
use crate::web::old_text::LateText;
use crate::web::streaming::Streaming;

impl LayerBody for Body {
    type Replaced = Replaced<Body>;

    #[inline]
    fn from_bytes(bytes: Vec<u8>) -> Self {
        Self::from(bytes)
    }

    #[inline]
    fn into_replaced(self) -> Self::Replaced {
        Replaced(self)
    }

    fn streamed(self, streaming: Streaming) -> Self {
        Self::new(Stream { inner: self, streaming })
    }

    fn after_text(self, text: LateText<Self::Replaced>) -> Self {
        Self::new(AfterText { text, inner: self })
    }
}

/// A stream that is polled as the current request, and whose failure is logged.
struct Stream {
    inner: Body,
    streaming: Streaming,
}

impl HttpBody for Stream {
    type Data = Bytes;
    type Error = Error;

    fn poll_frame(mut self: Pin<&mut Self>, context: &mut task::Context<'_>) -> Polled<Error> {
        let Self { inner, streaming } = &mut *self;
        match poll_stream(streaming, || Pin::new(inner).poll_frame(context), |error| error) {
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
struct AfterText {
    text: LateText<Replaced<Body>>,
    inner: Body,
}

impl HttpBody for AfterText {
    type Data = Bytes;
    type Error = Error;

    fn poll_frame(mut self: Pin<&mut Self>, context: &mut task::Context<'_>) -> Polled<Error> {
        task::ready!(self.text.poll(context));
        Pin::new(&mut self.inner).poll_frame(context)
    }

    fn size_hint(&self) -> SizeHint {
        self.inner.size_hint()
    }
}
