//! Reads the text of a bare 5xx for the log, even if it comes a little late.
//!
//! The text of a 4xx is not read, since it tends to repeat the client's input.

use std::pin::Pin;
use std::task::{self, Poll, Waker};
use std::time::Duration;

use futures_timer::Delay;
use http::header::CONTENT_ENCODING;

use super::replace::EditHeaders;
use super::serving::Serving;
use crate::observe::{PendingEvent, Ticket};

/// How much of the body is read, and how much of its text is kept.
const MAX_BYTES: usize = 64 << 10;
/// A body that gives this many chunks at once, and no end, is taken to have none.
const MAX_CHUNKS: usize = 1024;
/// How long the new body waits for the old one's text.
const PATIENCE: Duration = Duration::from_millis(250);

const COMPRESSED: &str = "a compressed text; to log it, put compression outside `ErrorLayer`";

/// A framework's body.
pub(crate) trait Chunks {
    /// Appends at most `limit` bytes of the next chunk, and returns whether the body goes on.
    fn poll_chunk(
        &mut self,
        context: &mut task::Context<'_>,
        limit: usize,
        bytes: &mut Vec<u8>,
    ) -> Poll<bool>;
}

pub(crate) struct OldText<B> {
    body: B,
    bytes: Vec<u8>,
    chunks: usize,
}

impl<B: Chunks> OldText<B> {
    /// The text, if it is there without waiting, or else the reader that has the rest to read.
    pub(crate) fn read(
        serving: &mut Serving,
        status: u16,
        headers: &impl EditHeaders,
        body: B,
    ) -> (Option<String>, Option<Self>) {
        if status < 500 {
            return (None, None);
        }
        if headers.values_of(&CONTENT_ENCODING).any(|name| !name.eq_ignore_ascii_case(b"identity"))
        {
            return (Some(COMPRESSED.to_owned()), None);
        }
        let mut reader = Self { body, bytes: Vec::new(), chunks: 0 };
        match reader.poll(serving, &mut task::Context::from_waker(Waker::noop())) {
            Poll::Ready(()) => (reader.text(), None),
            Poll::Pending => (None, Some(reader)),
        }
    }

    fn poll(&mut self, serving: &mut Serving, context: &mut task::Context<'_>) -> Poll<()> {
        while self.bytes.len() < MAX_BYTES && self.chunks < MAX_CHUNKS {
            let room = MAX_BYTES - self.bytes.len();
            // A body that panics has ended.
            match serving.enter(|| self.body.poll_chunk(context, room, &mut self.bytes)) {
                Ok(Poll::Pending) => return Poll::Pending,
                Ok(Poll::Ready(true)) => self.chunks += 1,
                Ok(Poll::Ready(false)) | Err(_) => break,
            }
        }
        Poll::Ready(())
    }
}

impl<B> OldText<B> {
    fn text(&self) -> Option<String> {
        if self.bytes.is_empty() {
            return None;
        }
        Some(String::from_utf8_lossy(&self.bytes).into_owned())
    }
}

/// Holds a replaced response's event back until its text has come. The new body polls it first.
pub(crate) struct LateText<B> {
    reader: OldText<B>,
    deadline: Delay,
    event: Option<Box<PendingEvent>>,
    serving: Serving,
}

impl<B: Chunks> LateText<B> {
    /// Nothing, if no event waits for the text.
    pub(crate) fn new(
        reader: OldText<B>,
        serving: &mut Serving,
        status: u16,
        ticket: Option<Ticket>,
    ) -> Option<Self> {
        let event = serving.take_sent(status, Some(ticket?))?;
        let serving = std::mem::take(serving);
        Some(Self { reader, deadline: Delay::new(PATIENCE), event: Some(event), serving })
    }

    /// It is ready once the failure has been logged.
    pub(crate) fn poll(&mut self, context: &mut task::Context<'_>) -> Poll<()> {
        if self.event.is_some()
            && self.reader.poll(&mut self.serving, context).is_pending()
            && Pin::new(&mut self.deadline).poll(context).is_pending()
        {
            return Poll::Pending;
        }
        self.log();
        Poll::Ready(())
    }
}

impl<B> LateText<B> {
    fn log(&mut self) {
        let Some(mut event) = self.event.take() else { return };
        if let Some(text) = self.reader.text() {
            event.add_cause(text);
        }
        self.serving.log(event);
    }
}

/// The body of a `HEAD`, or of a client that has gone, is never polled.
impl<B> Drop for LateText<B> {
    fn drop(&mut self) {
        self.log();
    }
}
