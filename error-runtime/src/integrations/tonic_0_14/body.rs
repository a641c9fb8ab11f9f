//! A response's messages, which are made as the current call, and the trailers that end it.

use std::mem;
use std::pin::Pin;
use std::task::{Context, Poll};

use bytes::Bytes;
use http::HeaderMap;
use http_body::{Body, Frame, SizeHint};
use tonic::Status;

use super::ending::{end_call, status_of};
use crate::error::Report;
use crate::web::serving::Serving;

pub(super) struct CallBody {
    inner: tonic::body::Body,
    serving: Serving,
}

impl CallBody {
    pub(super) fn new(inner: tonic::body::Body, serving: &mut Serving) -> Self {
        Self { inner, serving: mem::take(serving) }
    }

    #[cold]
    fn after_panic(&mut self, panic: &Report) -> Result<Frame<Bytes>, Status> {
        // A stream that has panicked must not be polled again, and may panic when it is dropped.
        let broken = mem::take(&mut self.inner);
        let _ = self.serving.enter(|| drop(broken));
        let mut trailers = HeaderMap::new();
        status_of(panic, None, &mut self.serving).add_header(&mut trailers)?;
        Ok(Frame::trailers(trailers))
    }
}

impl Body for CallBody {
    type Data = Bytes;
    type Error = Status;

    fn poll_frame(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, Status>>> {
        let this = self.get_mut();
        let mut polled = match this.serving.enter(|| Pin::new(&mut this.inner).poll_frame(context))
        {
            Ok(polled) => polled,
            Err(panic) => Poll::Ready(Some(this.after_panic(&panic))),
        };
        if let Poll::Ready(Some(Ok(frame))) = &mut polled
            && let Some(trailers) = frame.trailers_mut()
        {
            end_call(&mut this.serving, trailers, None);
        }
        // A status that the stream has dropped without ending is logged now.
        drop(this.serving.take_handed());
        polled
    }

    fn is_end_stream(&self) -> bool {
        self.inner.is_end_stream()
    }

    fn size_hint(&self) -> SizeHint {
        self.inner.size_hint()
    }
}
