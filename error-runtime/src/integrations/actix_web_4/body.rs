//! The bodies that go on with a request after its head has left.

use std::error::Error;
use std::pin::Pin;
use std::task::{self, Poll};

use actix_web::body::{BodySize, BoxBody, MessageBody};
use actix_web::web::Bytes;

use super::answer::Answer;
use crate::error::Cause;
use crate::observe::Ticket;
use crate::web::old_text::{Chunks, LateText};
use crate::web::streaming::Streaming;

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
                match answer_in(&*error) {
                    Some(Answer { deferred: Some(deferred), .. }) => {
                        streaming.log_error(&deferred.report, None)
                    }
                    // It has been logged, or else nobody listens.
                    Some(Answer { ticket: None | Some(Ticket::NO_EVENT), .. }) => {}
                    Some(answer) => streaming.log_error(&*error, answer.ticket),
                    None => {
                        let inner = error.downcast_ref().and_then(cause_in);
                        streaming.log_error(inner.unwrap_or(&*error), None);
                    }
                }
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

/// A stream's error is often an `actix_web::Error` that `?` made of one of ours.
fn answer_in<'a>(error: &'a (dyn Error + 'static)) -> Option<&'a Answer> {
    error.downcast_ref::<actix_web::Error>()?.as_error()
}

/// A body that follows the text of the one that it replaces.
pub(super) struct AfterText {
    pub(super) text: LateText<Pin<Box<BoxBody>>>,
    pub(super) inner: BoxBody,
}

impl MessageBody for AfterText {
    type Error = Box<dyn Error>;

    fn size(&self) -> BodySize {
        self.inner.size()
    }

    fn poll_next(mut self: Pin<&mut Self>, context: &mut task::Context<'_>) -> Polled {
        task::ready!(self.text.poll(context));
        Pin::new(&mut self.inner).poll_next(context)
    }
}

impl<B: MessageBody> Chunks for Pin<Box<B>> {
    fn poll_chunk(
        &mut self,
        context: &mut task::Context<'_>,
        limit: usize,
        bytes: &mut Vec<u8>,
    ) -> Poll<bool> {
        let Some(Ok(data)) = task::ready!(self.as_mut().poll_next(context)) else {
            return Poll::Ready(false);
        };
        bytes.extend_from_slice(&data[..data.len().min(limit)]);
        Poll::Ready(true)
    }
}
