//! Writes an event to `tracing`, which passes it to `log` where there is no subscriber.

use std::ops::Range;

use tracing::field::display;

use super::Event;
use super::rare_fields::RareFields;
use crate::value::Level;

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
pub(super) fn emit(event: &mut Event<'_>, has_body: bool, limit: usize) {
    // A subscriber pays for each piece of a formatted value, so these two are joined beforehand.
    let message_range = append_message(event);
    append_location(event);
    let event = &*event;
    let location = &event.text[message_range.end..];
    let message = &event.text[message_range];
    let code = event.code.as_str();
    let location = if location.is_empty() { None } else { Some(display(location)) };
    let body = if has_body { Some(display(event.body())) } else { None };
    let status = event.status.as_u16();
    let request_id = event.request_id();
    let trace_id = event.trace_id();
    let error = event.error();

    // It also pays for each field that is absent, and most failures lack all the others.
    if event.is_simple() {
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

/// The message is the status and the code, as in `404 no_such_book`.
fn append_message(event: &mut Event<'_>) -> Range<usize> {
    let start = event.text.len();
    event.text.push_str(event.status.as_str());
    event.text.push(' ');
    event.text.push_str(event.code.as_str());
    start..event.text.len()
}

fn append_location(event: &mut Event<'_>) {
    let Some(location) = event.location else { return };
    event.text.push_str(location.file());
    for number in [location.line(), location.column()] {
        event.text.push(':');
        event.text.push_str(itoa::Buffer::new().format(number));
    }
}
