//! Writes an event to `tracing`, which passes it to `log` where there is no subscriber.

use tracing::field::display;

use super::Event;
use super::rare_fields::RareFields;
use crate::value::{Level, prefix};

const TARGET: &str = "error_runtime";

/// Calls `tracing::event!` at a level that is known only now.
macro_rules! event_at {
    ($level:expr, $($fields:tt)*) => {
        match $level {
            Level::Off => {}
            Level::Debug => tracing::event!(target: TARGET, tracing::Level::DEBUG, $($fields)*),
            Level::Info => tracing::event!(target: TARGET, tracing::Level::INFO, $($fields)*),
            Level::Warn => tracing::event!(target: TARGET, tracing::Level::WARN, $($fields)*),
            Level::Error => tracing::event!(target: TARGET, tracing::Level::ERROR, $($fields)*),
        }
    };
}

/// Whether the process has a subscriber or a logger that takes events of any level.
#[cfg(feature = "log")]
#[inline]
pub(super) fn has_logger() -> bool {
    tracing::level_filters::LevelFilter::current().into_level().is_some()
        || log::max_level() != log::LevelFilter::Off
}

/// Another crate may have turned on `tracing`'s fallback to `log`, and there is no way to ask.
#[cfg(not(feature = "log"))]
pub(super) fn has_logger() -> bool {
    true
}

/// Writes the event. No field has much more than `limit` bytes.
#[inline]
pub(super) fn emit(event: &Event<'_>, has_body: bool, limit: usize) {
    let code = prefix(event.code.as_str(), limit);
    // A subscriber pays for each piece of a formatted value, so these two are joined beforehand.
    let (line, message_end) = message_and_location(event, code);
    let (message, location) = line.split_at(message_end);
    let location = if location.is_empty() { None } else { Some(display(location)) };
    let body = if has_body { Some(display(event.body())) } else { None };
    let status = event.status.as_u16();
    let request_id = event.request_id();
    let trace_id = event.trace_id();
    let error = event.error();

    // It also pays for each field that is absent, and most failures lack all the others.
    if event.is_simple() && code.len() == event.code.as_str().len() {
        event_at!(event.level, message, status, code, request_id, trace_id, location, error, body);
        return;
    }
    let rare = RareFields::of(event, limit);
    event_at!(
        event.level,
        message,
        status,
        error_status = event.error_status.map(|status| status.as_u16()),
        code,
        request_id,
        trace_id,
        location,
        error,
        causes = rare.causes.as_ref().map(display),
        errors = event.item_count,
        service = rare.service,
        upstream_kind = rare.upstream_kind,
        unmapped_code = rare.unmapped_code,
        fields = rare.fields.as_ref().map(display),
        truncated = rare.truncated,
        body,
    );
}

/// The message, such as `404 no_such_book`, with the location after it, and where the message ends.
fn message_and_location(event: &Event<'_>, code: &str) -> (String, usize) {
    const USUAL_LENGTH: usize = 128;
    let mut line = String::with_capacity(USUAL_LENGTH);
    line.push_str(event.status.as_str());
    line.push(' ');
    line.push_str(code);
    let message_end = line.len();
    if let Some(location) = event.location {
        line.push_str(location.file());
        for number in [location.line(), location.column()] {
            line.push(':');
            line.push_str(itoa::Buffer::new().format(number));
        }
    }
    (line, message_end)
}
