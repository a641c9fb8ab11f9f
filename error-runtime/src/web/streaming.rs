//! A request whose head has left, and the event of the failure that ends its stream.

use std::error::Error;
use std::mem;

use super::current;
use super::serving::Serving;
use crate::error::{ErrorRef, REDACTED, Report, chain, leads_to_secret};
use crate::renderer::Mark;
use crate::value::text_of;

pub(crate) struct Streaming {
    serving: Serving,
    /// The status that the head left with.
    status: u16,
}

impl Serving {
    /// Moves the request to the stream of a response that leaves with this status.
    pub(crate) fn streaming(&mut self, status: u16) -> Streaming {
        Streaming { serving: mem::take(self), status }
    }
}

impl Streaming {
    /// Runs one poll of the stream as the current request. A panic is logged.
    pub(crate) fn poll<T>(&mut self, poll: impl FnOnce() -> T) -> Result<T, Report> {
        self.serving.enter(poll).inspect_err(|panic| self.log_error(panic, None))
    }

    /// Logs each failure that the stream has made a response of, which can only be for its data.
    #[cfg(feature = "tower-0_3")]
    pub(crate) fn log_rendered(&mut self) {
        let Some(request) = &mut self.serving.0 else { return };
        for (_, mut event) in mem::take(&mut request.unsent) {
            event.set_sent_status(super::serving::status_code(self.status));
            self.serving.log(event);
        }
    }

    /// Logs the error that ended the stream. `mark` is that of a failure that it was made from.
    pub(crate) fn log_error(&mut self, error: &(dyn Error + 'static), mark: Option<Mark>) {
        if let Some(Mark::Logged) = mark {
            return;
        }
        let Some(request) = &mut self.serving.0 else { return };
        // An inner layer has seen the same error.
        if mem::replace(&mut request.state.has_stream_failed, true) {
            return;
        }
        if request.is_nested {
            current::change(|outer| outer.state.clone_from(&request.state));
        }
        let mark = match mark {
            Some(Mark::Pending(ticket)) if request.unsent.iter().any(|(own, _)| *own == ticket) => {
                Mark::Pending(ticket)
            }
            Some(Mark::Deferred(deferred)) => {
                self.serving.respond::<()>(ErrorRef::Report(&deferred.report)).1
            }
            _ => match self.serving.known_error(error) {
                Some(known) => self.serving.respond::<()>(known).1,
                None => self.serving.respond::<()>(ErrorRef::Report(&describe(error))).1,
            },
        };
        if let Some(event) = self.serving.take_sent(self.status, Some(mark)) {
            self.serving.log(event);
        }
    }
}

/// A failure that did not end the stream was never sent.
impl Drop for Streaming {
    fn drop(&mut self) {
        if let Some(request) = &mut self.serving.0 {
            request.unsent.clear();
        }
    }
}

/// The generic 500, with the texts of an error that the framework must still have.
fn describe(error: &(dyn Error + 'static)) -> Report {
    if leads_to_secret(error) {
        return Report::internal(REDACTED);
    }
    let mut report = Report::internal(text_of(&error));
    for cause in chain(error).skip(1) {
        report = report.with_cause(text_of(&cause));
    }
    report
}
