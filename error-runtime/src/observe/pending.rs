//! Makes a failure's event, which is logged once it is known how the response left.

use std::marker::PhantomData;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use tracing::Span;

use super::{Event, emit};
use crate::error::location::Whereabouts;
use crate::error::{
    ErrorRef, Foreign, Param, REDACTED, Repr, is_field_secret, is_sensitive, panic_text,
};
use crate::failure::{
    CauseChain, Environment, Failure, Resolved, Settings, stack_trace, upstream_of,
};
use crate::value::{Code, ELLIPSIS, Level, prefix, text_of};

pub(crate) type Hook = Box<dyn Fn(&Event<'_>) + Send + Sync>;

/// The application's hooks. Most have none, and then share no counter between threads.
pub(crate) type Hooks = Option<Arc<[Hook]>>;

/// An event that is yet to be logged.
pub(crate) struct PendingEvent {
    pub(super) event: Event<'static>,
    /// The span in which the failure was rendered.
    span: Span,
    hooks: Hooks,
    logs_body: bool,
    limit: usize,
    /// The code and the status of each item of a batch.
    #[cfg(feature = "metrics")]
    items: Vec<(Code, http::StatusCode)>,
}

impl PendingEvent {
    /// Nothing if nobody listens, or the failure has been logged. `body` gives the body for the log.
    pub(crate) fn new(
        failure: &Failure<'_>,
        hooks: &Hooks,
        body: &dyn Fn() -> String,
    ) -> Option<Box<Self>> {
        let resolved = failure.resolved;
        if was_logged(resolved) {
            return None;
        }
        let mut is_new = Vec::new();
        for item in &resolved.items {
            is_new.push(!was_logged(item));
        }
        if resolved.is_batch() && !is_new.contains(&true) {
            return None;
        }
        // The level may yet rise, if the response leaves with another status, so any logger counts.
        let has_logger = emit::has_logger();
        let has_reader = has_logger || hooks.is_some();
        if !has_reader && !cfg!(feature = "metrics") {
            return None;
        }

        let mut pending = Self::summary(failure, &is_new, hooks);
        if has_reader {
            pending.describe(failure, &is_new);
        }
        // A record's text may be another service's, in which nothing is known to be no secret.
        if resolved.has_recorded_text() {
            pending.logs_body = false;
        } else if hooks.is_some() || has_logger && pending.logs_body {
            pending.event.body = pending.shortened("body", on_one_line(body()));
        }
        Some(pending)
    }

    /// What metrics need. `is_new` says which of a batch's items have not been logged.
    fn summary(failure: &Failure<'_>, is_new: &[bool], hooks: &Hooks) -> Box<Self> {
        let resolved = failure.resolved;
        let settings = failure.inputs.settings;
        let (code, is_code_cut) = logged_code(resolved, settings);
        let event = Event {
            status: resolved.status,
            error_status: None,
            code,
            level: resolved.level(),
            trace_id: None,
            location: None,
            location_text: None,
            body: String::new(),
            error: String::new(),
            request_id: None,
            causes: Vec::new(),
            source: None,
            fields: Vec::new(),
            upstreams: Vec::new(),
            item_count: None,
            truncated: if is_code_cut { vec!["code"] } else { Vec::new() },
            lifetime: PhantomData,
        };
        let mut pending = Box::new(Self {
            event,
            span: Span::current(),
            hooks: hooks.clone(),
            logs_body: settings.log_bodies,
            limit: settings.max_log_bytes,
            #[cfg(feature = "metrics")]
            items: new_items(resolved, is_new)
                .map(|item| (logged_code(item, settings).0, item.status))
                .collect(),
        });
        if !resolved.is_batch() {
            pending.add_upstream(resolved);
            return pending;
        }
        for item in new_items(resolved, is_new) {
            pending.add_upstream(item);
        }
        pending.event.item_count = Some(new_items(resolved, is_new).count());
        pending
    }

    fn add_upstream(&mut self, resolved: &Resolved<'_>) {
        let Some(upstream) = upstream_of(resolved) else { return };
        // Someone should add the code, so it is heard of even where its fallback is a quiet 400.
        if upstream.unmapped_code().is_some() {
            self.event.level = self.event.level.max(Level::Warn);
        }
        self.event.upstreams.push(upstream.clone());
    }

    /// Adds what a person reads.
    fn describe(&mut self, failure: &Failure<'_>, is_new: &[bool]) {
        let resolved = failure.resolved;
        let context = failure.inputs.context;
        if let Some(id) = context.trace_id {
            self.event.trace_id = Some(format!("{id:032x}"));
        }
        if let Some(path) = &context.path
            && path.len() > failure.inputs.max_value_bytes()
        {
            self.event.truncated.push("path");
        }
        match stack_trace::location(resolved) {
            Some(Whereabouts::Known(location)) => self.event.location = Some(location),
            Some(printed) => {
                let text = text_of(&printed).replace(is_line_break, " ");
                self.event.location_text = Some(self.shortened("location", text));
            }
            None => {}
        }
        self.event.source = source_of(resolved).cloned();

        let is_redacted = failure.inputs.settings.environment == Environment::Production;
        let chain = CauseChain::of_items(resolved, &|index| is_new[index], is_redacted, self.limit);
        if chain.is_error_cut {
            self.event.truncated.push("error");
        }
        if chain.are_causes_cut {
            self.event.truncated.push("causes");
        }
        self.event.causes = chain.causes;
        self.event.error = chain.error;
        if let Some(id) = &context.request_id {
            if id.len() > self.limit {
                self.event.truncated.push("request_id");
            }
            self.event.request_id = Some(prefix(id, self.limit).to_owned());
        }

        if let Some(headers) = failure.own_headers() {
            for name in headers.ignored {
                self.event.fields.push(("ignored_header".to_owned(), name));
            }
        }
        if !resolved.is_original
            && let Some(name) = resolved.unrecognized
        {
            self.event.fields.push(("hint".to_owned(), recognize_hint(name)));
        }
        self.add_log_fields(resolved, is_new, is_redacted);
    }

    fn add_log_fields(&mut self, resolved: &Resolved<'_>, is_new: &[bool], is_redacted: bool) {
        let mut room = self.limit;
        for part in [resolved].into_iter().chain(new_items(resolved, is_new)) {
            let marked = marked_fields(part, is_redacted, self.limit);
            let mut fields: Vec<(&str, &str)> =
                marked.iter().map(|(name, value)| (*name, value.as_str())).collect();
            fields.extend(
                part.reports()
                    .flat_map(|report| &report.0.log_fields)
                    .map(|(name, value)| (name.as_str(), value.as_str())),
            );
            if is_redacted && !fields.is_empty() {
                // The secret reports are the last on the trail.
                let secret: usize =
                    part.secret_reports().map(|report| report.0.log_fields.len()).sum();
                let first_secret = fields.len() - secret;
                fields[first_secret..].fill((REDACTED, REDACTED));
            }
            for (name, value) in fields {
                let kept_name = prefix(name, room);
                let kept_value = prefix(value, room - kept_name.len());
                self.event.fields.push((kept_name.to_owned(), kept_value.to_owned()));
                // A field with no text still takes some room, so that their number is bounded.
                let Some(left) = room.checked_sub(name.len() + value.len() + 1) else {
                    self.event.truncated.push("fields");
                    return;
                };
                room = left;
            }
        }
    }

    fn shortened(&mut self, name: &'static str, text: String) -> String {
        if text.len() <= self.limit {
            return text;
        }
        self.event.truncated.push(name);
        format!("{}{ELLIPSIS}", prefix(&text, self.limit))
    }

    /// Notes the status with which the response left, which is not always the error's.
    #[cfg(feature = "__layer")]
    pub(crate) fn set_sent_status(&mut self, sent: http::StatusCode) {
        let event = &mut self.event;
        if sent == event.status {
            return;
        }
        event.error_status = Some(event.status);
        event.status = sent;
        // A body that contradicts its status is a mistake that someone should hear of.
        if event.level != Level::Off && sent.as_u16() >= 400 {
            event.level = event.level.max(Level::of_status(sent)).max(Level::Warn);
        }
    }

    /// The status that the failure was rendered with.
    #[cfg(feature = "__layer")]
    pub(crate) fn status(&self) -> http::StatusCode {
        self.event.status
    }

    /// Takes the texts of an earlier failure that this one has replaced, so that they are not lost.
    #[cfg(feature = "__layer")]
    pub(crate) fn add_replaced(&mut self, earlier: Self) {
        self.event.causes.push(earlier.event.error().to_owned());
        self.event.causes.extend(earlier.event.causes);
        self.event.fields.extend(earlier.event.fields);
        self.event.upstreams.extend(earlier.event.upstreams);
        if self.event.location.is_none() && self.event.location_text.is_none() {
            self.event.location = earlier.event.location;
            self.event.location_text = earlier.event.location_text;
        }
        self.event.source = self.event.source.take().or(earlier.event.source);
    }

    /// Adds a log field that the transport knows, and the error does not.
    #[cfg(feature = "async-graphql-7")]
    pub(crate) fn add_field(&mut self, name: &str, value: String) {
        let value = self.shortened("fields", value);
        self.event.fields.push((name.to_owned(), value));
    }

    /// Counts the failure, shows it to the hooks, and logs it.
    pub(crate) fn log(mut self: Box<Self>) {
        let _entered = self.span.enter();
        let event = &mut self.event;
        #[cfg(feature = "metrics")]
        super::metrics::count(event, &self.items);
        for hook in self.hooks.as_deref().unwrap_or_default() {
            if let Err(payload) = catch_unwind(AssertUnwindSafe(|| hook(event))) {
                event.fields.insert(0, ("failed_hook".to_owned(), panic_text(&*payload)));
            }
        }
        emit::emit(event, self.logs_body, self.limit);
    }
}

/// The fields that are marked `log`, in the error and in its wrappers. A `None` is left out.
fn marked_fields(
    resolved: &Resolved<'_>,
    is_redacted: bool,
    limit: usize,
) -> Vec<(&'static str, String)> {
    let mut fields = Vec::new();
    for (error, is_in_secret) in resolved.errors() {
        let Some(row) = error.__row() else { continue };
        for &slot in row.extras().log_slots {
            let param = error.__param(slot);
            // An error in the field prints its code, which may be made of a secret.
            let is_secret = || {
                is_in_secret
                    || is_field_secret(error, row, slot)
                    || param.has_errors() && is_sensitive(ErrorRef::Error(error))
            };
            let text = match param {
                Param::None => continue,
                _ if is_redacted && is_secret() => REDACTED.to_owned(),
                _ => param.to_text(limit),
            };
            fields.extend(row.variables().get(usize::from(slot)).map(|name| (*name, text)));
        }
    }
    fields
}

/// What the log says of a type that was found and did not render as itself.
pub(crate) fn recognize_hint(type_name: &str) -> String {
    format!(
        "to send this error as itself, add `.recognize::<{type_name}>()` to the renderer's builder"
    )
}

/// The code as a log may have it, and whether it was cut. It may come from a client or from another
/// service, whose line break would start a forged line.
pub(super) fn logged_code(resolved: &Resolved<'_>, settings: &Settings) -> (Code, bool) {
    let limit = settings.max_log_bytes;
    let text = resolved.code_text();
    if resolved.replaced.code.is_none() && text.len() <= limit {
        return (resolved.code(), false);
    }
    let is_redacted = settings.environment == Environment::Production;
    let code = if is_redacted { resolved.logged_code() } else { resolved.code() };
    let kept = prefix(code.as_str(), limit);
    let is_cut = kept.len() < code.as_str().len();
    if !is_cut && !kept.contains(is_line_break) {
        return (code, false);
    }
    (prefix(&kept.replace(is_line_break, " "), limit).into(), is_cut)
}

fn is_line_break(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}' | '\u{2029}')
}

/// Raw JSON and a format of the application's own may have line breaks. In JSON a space means the same.
fn on_one_line(body: String) -> String {
    // Without an early exit, the compiler tests many bytes at once.
    if body.bytes().fold(false, |has_control, byte| has_control | (byte < b' ')) {
        return body.replace(|character: char| character < ' ', " ");
    }
    body
}

/// Marks each report on the way to the error as logged, and says whether one of them was already.
fn was_logged(resolved: &Resolved<'_>) -> bool {
    let mut was_logged = resolved.is_in_logged_batch;
    for step in &resolved.trail[resolved.inherited_steps..] {
        let Some(report) = step.as_report() else { continue };
        was_logged |= report.0.is_logged.swap(true, Ordering::Relaxed);
    }
    was_logged
}

fn new_items<'r, 'a>(
    resolved: &'r Resolved<'a>,
    is_new: &[bool],
) -> impl Iterator<Item = &'r Resolved<'a>> {
    resolved.items.iter().zip(is_new).filter(|(_, is_new)| **is_new).map(|(item, _)| item)
}

/// The first foreign error on the trail.
fn source_of<'a>(resolved: &Resolved<'a>) -> Option<&'a Foreign> {
    resolved.reports().find_map(|report| match &report.0.repr {
        Repr::Foreign(foreign) => Some(foreign),
        _ => report.0.causes.first(),
    })
}
