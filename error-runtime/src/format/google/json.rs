//! Writes a status as AIP-193's JSON, and reads it back.

use std::time::Duration;

use http::StatusCode;

use super::code::RpcCode;
use super::status::{FieldViolation, ITEMS_TYPE, Link, Localized, RpcStatus, TYPE_PREFIX, key};
use crate::format::Object;
use crate::format::json::push_item;
use crate::format::json_object::{JsonObject, batch_of};
use crate::record::ErrorRecord;

impl RpcStatus {
    pub(crate) fn write_json(&self, status: StatusCode, body: &mut Vec<u8>) {
        Object::write(body, |document| {
            document.object("error", |error| {
                error.member("code", status.as_u16());
                error.member("message", &self.message);
                error.member("status", self.code.name());
                error.raw("details", |out| write_details(self, out));
            });
        });
    }

    /// Its items as the JSON of their detail, whose list is under `value`.
    pub(crate) fn write_items(&self, detail: &mut Object<'_>) {
        detail.member("@type", ITEMS_TYPE);
        detail.array("value", &self.items, write_item);
    }

    /// Takes the items of such a detail.
    #[cfg(feature = "tonic-0_14")]
    pub(crate) fn read_items(&mut self, detail: &str) {
        self.items.extend(items_in(&JsonObject::parse(detail).unwrap_or_default()));
    }
}

pub(super) fn write_partial_errors(object: &mut Object<'_>, items: &[RpcStatus]) {
    object.array("partialErrors", items, write_item);
}

/// An item is a plain `google.rpc.Status`, whose `code` is gRPC's number.
fn write_item(object: &mut Object<'_>, item: &RpcStatus) {
    object.member("code", item.code.number());
    object.member("message", &item.message);
    object.raw("details", |out| write_details(item, out));
}

fn write_details(status: &RpcStatus, out: &mut Vec<u8>) {
    out.push(b'[');
    write_detail("ErrorInfo", out, |info| {
        info.member("reason", &status.reason);
        info.member("domain", &status.domain);
        info.object("metadata", |metadata| {
            for (name, value) in &status.metadata {
                metadata.member(name, value);
            }
        });
    });
    if let Some(localized) = &status.localized {
        write_detail("LocalizedMessage", out, |object| write_localized(object, localized));
    }
    if !status.violations.is_empty() {
        write_detail("BadRequest", out, |request| {
            request.array("fieldViolations", &status.violations, write_violation);
        });
    }
    if let Some(seconds) = status.retry_seconds() {
        write_detail("RetryInfo", out, |info| info.member("retryDelay", format!("{seconds}s")));
    }
    if let Some(link) = &status.link {
        write_detail("Help", out, |help| {
            help.array("links", [link], |object, link| {
                object.member("description", &link.description);
                object.member("url", &link.url);
            });
        });
    }
    if !status.request_id.is_empty() {
        write_detail("RequestInfo", out, |info| info.member("requestId", &status.request_id));
    }
    if let Some(debug) = &status.debug {
        write_detail("DebugInfo", out, |info| {
            info.strings("stackEntries", debug.stack_entries.iter().map(String::as_str));
            info.member("detail", &debug.detail);
        });
    }
    if !status.items.is_empty() {
        push_item(out, |detail| status.write_items(detail));
    }
    out.push(b']');
}

fn write_detail(name: &str, out: &mut Vec<u8>, members: impl FnOnce(&mut Object<'_>)) {
    push_item(out, |object| {
        object.member("@type", [TYPE_PREFIX, name].concat());
        members(object);
    });
}

fn write_localized(object: &mut Object<'_>, localized: &Localized) {
    object.member("locale", &localized.locale);
    object.member("message", &localized.message);
}

fn write_violation(object: &mut Object<'_>, violation: &FieldViolation) {
    object.member("field", &violation.field);
    object.member("description", &violation.description);
    object.member("reason", &violation.reason);
    if let Some(localized) = &violation.localized {
        object.object("localizedMessage", |object| write_localized(object, localized));
    }
}

/// Reads a body back.
pub(in crate::format) fn read(
    document: &JsonObject<'_>,
    status: StatusCode,
) -> Option<ErrorRecord> {
    if document.has_array("partialErrors") {
        let data = document.json("data")?;
        let mut items = Vec::new();
        for object in document.objects("partialErrors") {
            let item = read_item(&object);
            items.push(item.to_record(item.http_status()));
        }
        let mut result = batch_of(status, items, Some(data));
        result.0.meta = document.values("meta");
        return Some(result);
    }
    let (code, error) = match document.object("error") {
        Some(error) => match error.text("status").and_then(|name| RpcCode::from_name(&name)) {
            Some(code) => (code, Some(error)),
            // Google's older bodies have the HTTP status alone.
            None => (RpcCode::of_status(error.get::<u16>("code")?.try_into().ok()?), Some(error)),
        },
        // grpc-gateway sends the status as it is.
        None if document.has_array("details") => (RpcCode::known(document.get("code")?)?, None),
        None => return None,
    };
    let error = error.as_ref().unwrap_or(document);
    let mut read = RpcStatus::new(code, text(error, "message"));
    if let Some(older) = error.objects("errors").next() {
        read_older_error(&older, &mut read);
    }
    for detail in error.objects("details") {
        match name_of(&detail).as_str() {
            "Status" => read.items.push(read_item(&detail)),
            "" if text(&detail, "@type") == ITEMS_TYPE => read.items.extend(items_in(&detail)),
            name => read_detail(name, &detail, &mut read),
        }
    }
    Some(read.to_record(status))
}

fn read_older_error(error: &JsonObject<'_>, status: &mut RpcStatus) {
    status.reason = text(error, "reason");
    status.link = error.text("extendedHelp").map(|url| Link { description: String::new(), url });
    if text(error, "locationType") == "parameter" {
        status.set(key::PARAMETER, &text(error, "location"));
    }
}

/// Another service may have a list of something else.
fn items_in(detail: &JsonObject<'_>) -> Vec<RpcStatus> {
    let statuses =
        detail.objects("value").filter(|item| item.has("code") && item.has_array("details"));
    statuses.map(|item| read_item(&item)).collect()
}

fn read_item(object: &JsonObject<'_>) -> RpcStatus {
    let code = object.get("code").map_or(RpcCode::UNKNOWN, RpcCode::from_number);
    let mut item = RpcStatus::new(code, text(object, "message"));
    for detail in object.objects("details") {
        read_detail(&name_of(&detail), &detail, &mut item);
    }
    item
}

/// It is empty for a type that is not one of Google's.
fn name_of(detail: &JsonObject<'_>) -> String {
    text(detail, "@type").strip_prefix(TYPE_PREFIX).unwrap_or_default().to_owned()
}

fn read_detail(name: &str, detail: &JsonObject<'_>, status: &mut RpcStatus) {
    match name {
        "ErrorInfo" => {
            status.reason = text(detail, "reason");
            status.metadata = detail.get("metadata").unwrap_or_default();
        }
        "LocalizedMessage" => status.localized = Some(read_localized(detail)),
        "BadRequest" => {
            for violation in detail.objects("fieldViolations") {
                status.violations.push(read_violation(&violation));
            }
        }
        "RetryInfo" => status.retry_delay = read_duration(&text(detail, "retryDelay")),
        "Help" => {
            if let Some(link) = detail.objects("links").next() {
                let description = text(&link, "description");
                status.link = Some(Link { description, url: text(&link, "url") });
            }
        }
        _ => {}
    }
}

fn read_localized(object: &JsonObject<'_>) -> Localized {
    Localized { locale: text(object, "locale"), message: text(object, "message") }
}

fn read_violation(object: &JsonObject<'_>) -> FieldViolation {
    FieldViolation {
        field: text(object, "field"),
        description: text(object, "description"),
        reason: text(object, "reason"),
        localized: object.object("localizedMessage").as_ref().map(read_localized),
    }
}

/// Seconds, as in `1.5s`.
fn read_duration(text: &str) -> Option<Duration> {
    let seconds = text.strip_suffix('s')?.parse().ok()?;
    Duration::try_from_secs_f64(seconds).ok()
}

fn text(object: &JsonObject<'_>, name: &str) -> String {
    object.text(name).unwrap_or_default()
}
