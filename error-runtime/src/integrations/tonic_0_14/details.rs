//! A status's details in protobuf.

use std::time::Duration;

use prost::Message;
use prost_types::Any;
use tonic_types::pb;

use crate::door::rpc::{FieldViolation, Link, Localized, RpcCode, RpcStatus, TYPE_PREFIX};

/// Four times the most that any client takes by default.
const MAX_DETAILS_BYTES: usize = 64 << 10;

pub(super) fn encode(status: &RpcStatus) -> pb::Status {
    let info = pb::ErrorInfo {
        reason: status.reason.clone(),
        domain: status.domain.clone(),
        metadata: status.metadata.clone().into_iter().collect(),
    };
    let mut details = vec![pack("ErrorInfo", &info)];
    if let Some(localized) = &status.localized {
        details.push(pack("LocalizedMessage", &encode_localized(localized)));
    }
    if !status.violations.is_empty() {
        let field_violations = status.violations.iter().map(encode_violation).collect();
        details.push(pack("BadRequest", &pb::BadRequest { field_violations }));
    }
    if let Some(seconds) = status.retry_seconds() {
        let retry_delay = Duration::from_secs(seconds).try_into().ok();
        details.push(pack("RetryInfo", &pb::RetryInfo { retry_delay }));
    }
    if let Some(link) = &status.link {
        let link = pb::help::Link { description: link.description.clone(), url: link.url.clone() };
        details.push(pack("Help", &pb::Help { links: vec![link] }));
    }
    if !status.request_id.is_empty() {
        let info = pb::RequestInfo { request_id: status.request_id.clone(), ..Default::default() };
        details.push(pack("RequestInfo", &info));
    }
    if let Some(debug) = &status.debug {
        let stack_entries = debug.stack_entries.clone();
        let info = pb::DebugInfo { stack_entries, detail: debug.detail.clone() };
        details.push(pack("DebugInfo", &info));
    }
    for item in &status.items {
        details.push(pack("Status", &encode(item)));
    }
    pb::Status { code: status.code.number(), message: status.message.clone(), details }
}

fn pack(name: &str, detail: &impl Message) -> Any {
    Any { type_url: [TYPE_PREFIX, name].concat(), value: detail.encode_to_vec() }
}

fn encode_localized(localized: &Localized) -> pb::LocalizedMessage {
    pb::LocalizedMessage { locale: localized.locale.clone(), message: localized.message.clone() }
}

fn encode_violation(violation: &FieldViolation) -> pb::bad_request::FieldViolation {
    pb::bad_request::FieldViolation {
        field: violation.field.clone(),
        description: violation.description.clone(),
        reason: violation.reason.clone(),
        localized_message: violation.localized.as_ref().map(encode_localized),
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
