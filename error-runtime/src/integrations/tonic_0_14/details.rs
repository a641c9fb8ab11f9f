//! A status's details in protobuf.

use std::time::Duration;

use prost::Message;
use prost_types::value::Kind;
use prost_types::{Any, ListValue};
use serde_json::{Value, json};
use tonic_types::pb;

use crate::door::rpc::{
    FieldViolation, ITEMS_TYPE, Link, Localized, RpcCode, RpcStatus, TYPE_PREFIX,
};
use crate::format::Object;

/// Four times the most that any client takes by default.
const MAX_DETAILS_BYTES: usize = 64 << 10;

/// Writes `google.rpc.Status` by its fields' numbers. prost's types own their text, and filling them
/// takes a fifth of a failing call.
pub(super) fn encode(status: &RpcStatus) -> Vec<u8> {
    let mut out = Writer(Vec::with_capacity(512));
    out.status(status);
    out.0
}

struct Writer(Vec<u8>);

impl Writer {
    fn status(&mut self, status: &RpcStatus) {
        self.number(1, status.code.number().unsigned_abs().into());
        self.text(2, &status.message);
        self.detail("ErrorInfo", |info| {
            info.text(1, &status.reason);
            info.text(2, &status.domain);
            for (name, value) in &status.metadata {
                info.message(3, |entry| entry.pair(name, value));
            }
        });
        if let Some(Localized { locale, message }) = &status.localized {
            self.detail("LocalizedMessage", |localized| localized.pair(locale, message));
        }
        if !status.violations.is_empty() {
            self.detail("BadRequest", |request| {
                for violation in &status.violations {
                    request.message(1, |out| out.violation(violation));
                }
            });
        }
        if let Some(seconds) = status.retry_seconds() {
            self.detail("RetryInfo", |info| info.message(1, |delay| delay.number(1, seconds)));
        }
        if let Some(Link { description, url }) = &status.link {
            self.detail("Help", |help| help.message(1, |link| link.pair(description, url)));
        }
        if !status.request_id.is_empty() {
            self.detail("RequestInfo", |info| info.text(1, &status.request_id));
        }
        if let Some(debug) = &status.debug {
            self.detail("DebugInfo", |info| {
                debug.stack_entries.iter().for_each(|entry| info.text(1, entry));
                info.text(2, &debug.detail);
            });
        }
        if !status.items.is_empty() {
            let mut detail = Vec::new();
            Object::write(&mut detail, |detail| status.write_items(detail));
            let mut detail: Value = serde_json::from_slice(&detail).unwrap_or_default();
            if let Some(Kind::ListValue(items)) = to_protobuf(detail["value"].take()).kind {
                self.message(3, |any| {
                    any.text(1, ITEMS_TYPE);
                    any.message(2, |out| out.0.extend(items.encode_to_vec()));
                });
            }
        }
    }

    fn violation(&mut self, violation: &FieldViolation) {
        self.pair(&violation.field, &violation.description);
        self.text(3, &violation.reason);
        if let Some(Localized { locale, message }) = &violation.localized {
            self.message(4, |localized| localized.pair(locale, message));
        }
    }

    /// An `Any` among a status's details.
    fn detail(&mut self, name: &str, write: impl FnOnce(&mut Self)) {
        self.message(3, |any| {
            any.message(1, |url| {
                [TYPE_PREFIX, name].iter().for_each(|part| url.0.extend(part.as_bytes()))
            });
            any.message(2, write);
        });
    }

    fn pair(&mut self, first: &str, second: &str) {
        self.text(1, first);
        self.text(2, second);
    }

    fn text(&mut self, field: u8, text: &str) {
        if !text.is_empty() {
            self.message(field, |out| out.0.extend(text.as_bytes()));
        }
    }

    fn number(&mut self, field: u8, number: u64) {
        self.0.push(field << 3);
        prost::encoding::encode_varint(number, &mut self.0);
    }

    /// A field that has its length before it, which usually takes one byte.
    fn message(&mut self, field: u8, write: impl FnOnce(&mut Self)) {
        self.0.extend([field << 3 | 2, 0]);
        let start = self.0.len();
        write(self);
        match self.0.len() - start {
            short @ ..128 => self.0[start - 1] = short as u8,
            long => {
                let mut length = Vec::new();
                prost::encoding::encode_varint(long as u64, &mut length);
                self.0.splice(start - 1..start, length);
            }
        }
    }
}

fn to_protobuf(value: Value) -> prost_types::Value {
    let kind = match value {
        Value::Null => Kind::NullValue(0),
        Value::Bool(flag) => Kind::BoolValue(flag),
        Value::Number(number) => Kind::NumberValue(number.as_f64().unwrap_or_default()),
        Value::String(text) => Kind::StringValue(text),
        Value::Array(items) => {
            Kind::ListValue(ListValue { values: items.into_iter().map(to_protobuf).collect() })
        }
        Value::Object(members) => {
            let fields =
                members.into_iter().map(|(name, value)| (name, to_protobuf(value))).collect();
            Kind::StructValue(prost_types::Struct { fields })
        }
    };
    kind.into()
}

/// A status has no number but its code. prost has bounded the depth.
fn to_json(value: prost_types::Value) -> Value {
    match value.kind {
        None | Some(Kind::NullValue(_)) => Value::Null,
        Some(Kind::BoolValue(flag)) => flag.into(),
        Some(Kind::NumberValue(number)) => (number as i64).into(),
        Some(Kind::StringValue(text)) => text.into(),
        Some(Kind::ListValue(list)) => list.values.into_iter().map(to_json).collect(),
        Some(Kind::StructValue(object)) => {
            object.fields.into_iter().map(|(name, value)| (name, to_json(value))).collect()
        }
    }
}

/// A detail that is not known or cannot be read is passed over.
pub(super) fn decode(received: &tonic::Status) -> RpcStatus {
    let code = RpcCode::from_number(received.code().into());
    let mut status = RpcStatus::new(code, received.message().to_owned());
    if received.details().len() > MAX_DETAILS_BYTES {
        return status;
    }
    for detail in pb::Status::decode(received.details()).unwrap_or_default().details {
        if name_of(&detail) == "Status" {
            status.items.extend(decode_item(&detail));
        } else if detail.type_url == ITEMS_TYPE {
            let items = to_json(Kind::ListValue(unpack(&detail).unwrap_or_default()).into());
            status.read_items(&json!({ "value": items }).to_string());
        } else {
            decode_detail(&detail, &mut status);
        }
    }
    status
}

fn name_of(detail: &Any) -> &str {
    detail.type_url.strip_prefix(TYPE_PREFIX).unwrap_or_default()
}

fn unpack<M: Message + Default>(detail: &Any) -> Option<M> {
    M::decode(detail.value.as_slice()).ok()
}

/// A status inside an item is passed over, so no nesting can exhaust the stack.
fn decode_item(detail: &Any) -> Option<RpcStatus> {
    let received: pb::Status = unpack(detail)?;
    let mut item = RpcStatus::new(RpcCode::from_number(received.code), received.message);
    for detail in &received.details {
        decode_detail(detail, &mut item);
    }
    Some(item)
}

fn decode_detail(detail: &Any, status: &mut RpcStatus) -> Option<()> {
    match name_of(detail) {
        "ErrorInfo" => {
            let info: pb::ErrorInfo = unpack(detail)?;
            status.reason = info.reason;
            status.domain = info.domain;
            status.metadata = info.metadata.into_iter().collect();
        }
        "LocalizedMessage" => status.localized = Some(decode_localized(unpack(detail)?)),
        "BadRequest" => {
            let request: pb::BadRequest = unpack(detail)?;
            status.violations.extend(request.field_violations.into_iter().map(decode_violation));
        }
        "RetryInfo" => {
            let delay = unpack::<pb::RetryInfo>(detail)?.retry_delay?;
            let seconds = Duration::from_secs(delay.seconds.try_into().ok()?);
            status.retry_delay =
                seconds.checked_add(Duration::from_nanos(delay.nanos.try_into().ok()?));
        }
        "Help" => {
            let link = unpack::<pb::Help>(detail)?.links.into_iter().next()?;
            status.link = Some(Link { description: link.description, url: link.url });
        }
        _ => {}
    }
    Some(())
}

fn decode_localized(localized: pb::LocalizedMessage) -> Localized {
    Localized { locale: localized.locale, message: localized.message }
}

fn decode_violation(violation: pb::bad_request::FieldViolation) -> FieldViolation {
    FieldViolation {
        field: violation.field,
        description: violation.description,
        reason: violation.reason,
        localized: violation.localized_message.map(decode_localized),
    }
}
