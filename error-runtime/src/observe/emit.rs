//! Writes an event to `tracing`, which passes it to `log` where there is no subscriber.

use tracing::field::display;

use super::Event;
use crate::format::Object;
use crate::upstream::Upstream;
use crate::value::{ELLIPSIS, JsonLength, Level, Output};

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
pub(super) fn emit(event: &Event<'_>, has_body: bool, limit: usize) {
    let code = event.code.as_str();
    // A subscriber pays for each piece of a formatted value, so these two are joined beforehand.
    let message = [event.status.as_str(), " ", code].concat();
    let location = event
        .location
        .map(ToString::to_string)
        .or_else(|| event.location_text.clone())
        .map(display);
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

pub(super) struct RareFields {
    pub(super) causes: Option<String>,
    pub(super) fields: Option<String>,
    pub(super) service: Option<String>,
    pub(super) upstream_kind: Option<String>,
    pub(super) unmapped_code: Option<String>,
    pub(super) truncated: Option<String>,
}

impl RareFields {
    pub(super) fn of(event: &Event<'_>, limit: usize) -> Self {
        let mut joiner = Joiner { limit, truncated: event.truncated.clone() };
        let kinds = event.upstreams().map(|upstream| upstream.kind().name());
        let unmapped_codes = event.upstreams().filter_map(Upstream::unmapped_code);
        let mut rare = Self {
            causes: joiner.json_list("causes", event.causes()),
            fields: joiner.json_object("fields", &event.fields),
            service: joiner.list("service", event.upstreams().map(Upstream::service)),
            upstream_kind: joiner.list("upstream_kind", kinds),
            unmapped_code: joiner.list("unmapped_code", unmapped_codes),
            truncated: None,
        };
        if !joiner.truncated.is_empty() {
            rare.truncated = Some(joiner.truncated.join(","));
        }
        rare
    }
}

/// Makes one field of many values, and notes each field that the limit cuts.
struct Joiner {
    limit: usize,
    truncated: Vec<&'static str>,
}

impl Joiner {
    fn note_cut(&mut self, name: &'static str) {
        if !self.truncated.contains(&name) {
            self.truncated.push(name);
        }
    }

    /// The values with commas between them.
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
    fn json_object(&mut self, name: &'static str, members: &[(String, String)]) -> Option<String> {
        if members.is_empty() {
            return None;
        }
        let mut room = self.limit;
        // Sorted by name.
        let mut kept: Vec<(String, String)> = Vec::new();
        for (key, value) in members {
            let (key, is_key_whole) = take_json_string(key, &mut room);
            let (value, is_value_whole) = take_json_string(value, &mut room);
            match kept.binary_search_by(|(known, _)| known.cmp(&key)) {
                Ok(index) => kept[index].1.extend([", ", &value]),
                Err(index) => kept.insert(index, (key, value)),
            }
            if !is_key_whole || !is_value_whole {
                self.note_cut(name);
                break;
            }
        }
        let mut json = Vec::new();
        Object::write(&mut json, |object| {
            kept.iter().for_each(|(key, value)| object.member(key, value))
        });
        String::from_utf8(json).ok()
    }
}

/// As much of the text as fits in `room` once it is quoted and escaped, and whether that is all of it.
fn take_json_string(text: &str, room: &mut usize) -> (String, bool) {
    const QUOTES_AND_COMMA: usize = 3;
    if *room < QUOTES_AND_COMMA {
        return (ELLIPSIS.to_owned(), false);
    }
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
