//! What a framework's own loggers may print of a failure.

use std::fmt::{self, Write};

use http::StatusCode;

use super::PendingEvent;
use super::pending::logged_code;
use crate::failure::{CauseChain, Environment, Failure};
use crate::value::Code;

/// A failure's status, code and texts. The texts are redacted and cut as those of its event are.
#[derive(Clone)]
pub(crate) struct Summary {
    status: StatusCode,
    code: Code,
    error: String,
    causes: Vec<String>,
}

impl Summary {
    /// It copies the event's texts if there are any, which costs less than making them again.
    pub(crate) fn new(failure: &Failure<'_>, event: Option<&PendingEvent>) -> Self {
        let status = failure.status();
        let settings = failure.inputs.settings;
        let (code, _) = logged_code(failure.resolved, settings);
        if let Some(PendingEvent { event, .. }) = event
            && !event.error().is_empty()
        {
            return Self {
                status,
                code,
                error: event.error().to_owned(),
                causes: event.causes().to_vec(),
            };
        }
        let is_redacted = settings.environment == Environment::Production;
        let chain = CauseChain::of(failure.resolved, is_redacted, settings.max_log_bytes);
        Self { status, code, error: chain.error, causes: chain.causes }
    }
}

/// As in `404 no_such_book: book 7 is gone`.
impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.status.as_str(), self.code)?;
        if self.error.is_empty() {
            return Ok(());
        }
        f.write_str(": ")?;
        write_on_one_line(&self.error, f)
    }
}

impl fmt::Debug for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Failure");
        fields.field("status", &self.status).field("code", &self.code).field("error", &self.error);
        if !self.causes.is_empty() {
            fields.field("causes", &self.causes);
        }
        fields.finish()
    }
}

/// The text may quote a client, whose line break would start a forged line of the log.
fn write_on_one_line(text: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    if !text.contains(char::is_control) {
        return f.write_str(text);
    }
    for character in text.chars() {
        if character.is_control() {
            write!(f, "{}", character.escape_default())?;
        } else {
            f.write_char(character)?;
        }
    }
    Ok(())
}
