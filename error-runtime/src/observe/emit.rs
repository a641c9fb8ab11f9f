//! Writes an event to `tracing`, which passes it to `log` where there is no subscriber.

use std::collections::BTreeMap;

use tracing::field::display;
use tracing::level_filters::LevelFilter;

use super::Event;
use crate::upstream::Upstream;
use crate::value::{ELLIPSIS, JsonLength, Level, Output, prefix};

const TARGET: &str = "error_runtime";

/// Calls a `tracing` macro at a level that is known only now.
macro_rules! at_level {
    ($level:expr, $when_off:expr, $name:ident!($($rest:tt)*)) => {
        match $level {
            Level::Off => $when_off,
            Level::Debug => tracing::$name!(target: TARGET, tracing::Level::DEBUG $($rest)*),
            Level::Info => tracing::$name!(target: TARGET, tracing::Level::INFO $($rest)*),
            Level::Warn => tracing::$name!(target: TARGET, tracing::Level::WARN $($rest)*),
            Level::Error => tracing::$name!(target: TARGET, tracing::Level::ERROR $($rest)*),
        }
    };
}

/// A quick answer for the process that logs nothing.
#[inline]
pub(super) fn is_any_level_enabled() -> bool {
    LevelFilter::current() != LevelFilter::OFF || is_enabled_in_log(Level::Error)
}

/// Whether an event of this level could be written.
#[inline]
pub(super) fn is_enabled(level: Level) -> bool {
    at_level!(level, false, event_enabled!()) || is_enabled_in_log(level)
}

#[cfg(feature = "log")]
#[inline]
fn is_enabled_in_log(level: Level) -> bool {
    let level = match level {
        Level::Off => return false,
        Level::Debug => log::Level::Debug,
        Level::Info => log::Level::Info,
        Level::Warn => log::Level::Warn,
        Level::Error => log::Level::Error,
    };
    log::log_enabled!(target: TARGET, level)
}

/// Another crate may have turned on `tracing`'s fallback to `log`, and there is no way to ask.
#[cfg(not(feature = "log"))]
fn is_enabled_in_log(level: Level) -> bool {
    level != Level::Off && LevelFilter::current() == LevelFilter::OFF
}

/// Writes the event. No field has much more than `limit` bytes.
pub(super) fn emit(event: &Event<'_>, has_body: bool, limit: usize) {
    let mut fields = JoinedFields { limit, truncated: event.truncated.clone() };
    let causes = fields.json_list("causes", event.causes());
    let log_fields = fields.json_object("fields", &event.fields);
    let service = fields.list("service", event.upstreams().map(Upstream::service));
    let kinds = event.upstreams().map(|upstream| upstream.kind().name());
    let upstream_kind = fields.list("upstream_kind", kinds);
    let unmapped_codes = event.upstreams().filter_map(Upstream::unmapped_code);
    let unmapped_code = fields.list("unmapped_code", unmapped_codes);
    let code = fields.text("code", event.code.as_str());
    let truncated =
        if fields.truncated.is_empty() { None } else { Some(fields.truncated.join(",")) };
    // A subscriber pays for each piece of a formatted value, so these two are joined beforehand.
    let (line, message_end) = message_and_location(event, code);
    let (message, location) = line.split_at(message_end);
    let location = if location.is_empty() { None } else { Some(display(location)) };
    let body = if has_body { Some(display(event.body())) } else { None };
    at_level!(
        event.level,
        (),
        event!(,
            message,
            status = event.status.as_u16(),
            error_status = event.error_status.map(|status| status.as_u16()),
            code,
            request_id = event.request_id(),
            trace_id = event.trace_id(),
            location,
            error = event.error(),
            causes = causes.as_ref().map(display),
            errors = event.item_count,
            service,
            upstream_kind,
            unmapped_code,
            fields = log_fields.as_ref().map(display),
            truncated,
            body,
        )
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

/// Makes one field of many values, and notes each field that the limit cuts.
struct JoinedFields {
    limit: usize,
    truncated: Vec<&'static str>,
}

impl JoinedFields {
    fn note_cut(&mut self, name: &'static str) {
        if !self.truncated.contains(&name) {
            self.truncated.push(name);
        }
    }

    fn text<'t>(&mut self, name: &'static str, text: &'t str) -> &'t str {
        if text.len() > self.limit {
            self.note_cut(name);
        }
        prefix(text, self.limit)
    }

    /// The values with commas between them.
    #[inline]
    fn list<'t>(
        &mut self,
        name: &'static str,
        mut values: impl Iterator<Item = &'t str>,
    ) -> Option<String> {
        let mut list = values.next()?.to_owned();
        for value in values {
            if list.len() + 1 + value.len() > self.limit {
                self.note_cut(name);
                break;
            }
            list.push(',');
            list.push_str(value);
        }
        Some(list)
    }

    #[inline]
    fn json_list(&mut self, name: &'static str, texts: &[String]) -> Option<String> {
        if texts.is_empty() {
            return None;
        }
        let mut room = self.limit;
        let mut kept = Vec::new();
        for text in texts {
            let (text, is_whole) = take_json_string(text, &mut room);
            kept.push(text);
            if !is_whole {
                self.note_cut(name);
                break;
            }
        }
        serde_json::to_string(&kept).ok()
    }

    /// The values of one name are joined.
    #[inline]
    fn json_object(&mut self, name: &'static str, members: &[(String, String)]) -> Option<String> {
        if members.is_empty() {
            return None;
        }
        let mut room = self.limit;
        let mut kept: BTreeMap<String, String> = BTreeMap::new();
        for (key, value) in members {
            let (key, is_key_whole) = take_json_string(key, &mut room);
            let (value, is_value_whole) = take_json_string(value, &mut room);
            match kept.get_mut(&key) {
                Some(values) => values.extend([", ", &value]),
                None => drop(kept.insert(key, value)),
            }
            if !is_key_whole || !is_value_whole {
                self.note_cut(name);
                break;
            }
        }
        serde_json::to_string(&kept).ok()
    }
}

/// As much of the text as fits in `room` once it is quoted and escaped, and whether that is all of it.
fn take_json_string(text: &str, room: &mut usize) -> (String, bool) {
    const QUOTES_AND_COMMA: usize = 3;
    let mut length = JsonLength(QUOTES_AND_COMMA);
    for (offset, character) in text.char_indices() {
        length.push_text(character.encode_utf8(&mut [0; 4]));
        if length.0 > *room {
            *room = 0;
            return (format!("{}{ELLIPSIS}", &text[..offset]), false);
        }
    }
    *room = room.saturating_sub(length.0);
    (text.to_owned(), true)
}
