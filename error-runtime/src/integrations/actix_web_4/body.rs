//! The body that goes on with a request after its head has left.

use std::error::Error;
use std::pin::Pin;
use std::task::{self, Poll};

use actix_web::body::{BodySize, BoxBody, MessageBody};
use actix_web::web::Bytes;

use super::answer::Answer;
use crate::door::{Cause, Streaming};

type Polled = Poll<Option<Result<Bytes, Box<dyn Error>>>>;

/// A stream that is polled as the current request, and whose failure is logged.
pub(super) struct Stream {
    pub(super) inner: BoxBody,
    pub(super) streaming: Streaming,
}

impl MessageBody for Stream {
    type Error = Box<dyn Error>;

    fn size(&self) -> BodySize {
        self.inner.size()
    }

    fn poll_next(mut self: Pin<&mut Self>, context: &mut task::Context<'_>) -> Polled {
        let Self { inner, streaming } = &mut *self;
        match streaming.poll(|| Pin::new(inner).poll_next(context)) {
            Ok(Poll::Ready(Some(Err(error)))) => {
                // A stream's error is often an `actix_web::Error` that `?` made of one of ours.
                let wrapper = error.downcast_ref::<actix_web::Error>();
                let mark = wrapper.and_then(|error| error.as_error::<Answer>()?.mark.clone());
                streaming.log_error(wrapper.and_then(cause_in).unwrap_or(&*error), mark);
                Poll::Ready(Some(Err(error)))
            }
            Ok(polled) => polled,
            Err(panic) => Poll::Ready(Some(Err(Box::new(panic)))),
        }
    }
}

/// The error inside actix-web's, if it is of a type that may hold one of the application's.
pub(super) fn cause_in(error: &actix_web::Error) -> Option<Cause<'_>> {
    match error.as_error::<Box<dyn Error>>() {
        Some(boxed) => Some(&**boxed),
        None => Some(error.as_error::<std::io::Error>()?),
    }
}
