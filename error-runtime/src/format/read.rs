//! Reads a response back into a record, and holds what the formats' readers share.

use http::header::{CONTENT_LANGUAGE, RETRY_AFTER};
use http::{HeaderMap, StatusCode};

use super::json_object::JsonObject;
use super::{compact, envelope, google, json_api, problem};
use crate::error::{ApiError, Builtin, CommonError, fallback_rule};
use crate::record::{ErrorRecord, ViolationRecord};
use crate::upstream::{Kind, Upstream};

/// Four times a batch of 10,000 usual errors.
const MAX_BODY_BYTES: usize = 8 << 20;

/// Each item of a batch gets a copy of the language.
const MAX_TAG_BYTES: usize = 64;

/// Gives nothing for a body that is not in its format.
type Reader = fn(&JsonObject<'_>, StatusCode) -> Option<ErrorRecord>;

/// The first that knows a body reads it, so those that ask the least come last.
const READERS: [Reader; 6] = [
    google::read,
    problem::read,
    problem::read_partial_result,
    envelope::read,
    json_api::read,
    compact::read,
];

impl ErrorRecord {
    /// Reads a response in any built-in format, which it tells by the body's shape.
    ///
    /// Any other body gives its status's error. So does one of more than 8 MiB, except that a partial
    /// result then has the code `response_too_large`. Unknown codes, members and parameters are no
    /// fault. The status is always the response's own.
    ///
    /// ```
    /// use error_runtime::{ErrorRecord, StatusCode, http::HeaderMap};
    ///
    /// let body = r#"{"message":"Only 2 left","code":"out_of_stock","params":{"left":2}}"#;
    /// let record = ErrorRecord::from_response(StatusCode::CONFLICT, &HeaderMap::new(), body);
    /// assert_eq!(record.code(), "out_of_stock");
    /// assert_eq!(record.params().get("left"), Some(2));
    ///
    /// let record = ErrorRecord::from_response(StatusCode::BAD_GATEWAY, &HeaderMap::new(), "<html>");
    /// assert_eq!(record.code(), "bad_gateway");
    /// assert!(record.is_retryable());
    /// ```
    #[must_use]
    pub fn from_response(status: StatusCode, headers: &HeaderMap, body: impl AsRef<[u8]>) -> Self {
        let text_of = |name| headers.get(name).map(http::HeaderValue::as_bytes);
        read_response(status, text_of(CONTENT_LANGUAGE), text_of(RETRY_AFTER), body.as_ref())
    }
}

impl Upstream {
    /// What the service answered, as [`ErrorRecord::from_response`] reads it. Only an error response
    /// has one. A body that was [cut](crate::upstream::Service::max_body_bytes) gives its status's error.
    ///
    /// ```
    /// use error_runtime::{StatusCode, http::HeaderMap, upstream::Service};
    ///
    /// let body = r#"{"message":"Only 2 left","code":"out_of_stock"}"#;
    /// let failure = Service::new("stock").response(StatusCode::CONFLICT, HeaderMap::new(), body);
    /// assert_eq!(failure.record().unwrap().code(), "out_of_stock");
    /// ```
    pub fn record(&self) -> Option<ErrorRecord> {
        if self.kind() != Kind::Response {
            return None;
        }
        let status = self.original_status()?;
        Some(ErrorRecord::from_response(status, self.original_headers(), self.original_body()))
    }
}

/// It takes the values of `Content-Language` and `Retry-After`.
pub(crate) fn read_response(
    status: StatusCode,
    language: Option<&[u8]>,
    retry_after: Option<&[u8]>,
    body: &[u8],
) -> ErrorRecord {
    let mut record = match read_body(status, body) {
        Some(record) => with_language(record, language),
        None if body.len() > MAX_BODY_BYTES && status.as_u16() < 400 => too_large(status),
        None => ErrorRecord::of_status(status),
    };
    if let Some(value) = retry_after {
        record.set_retry_after(value);
    }
    record
}

/// The status of a partial result tells nothing by itself, and must not pass for one that lacks nothing.
fn too_large(status: StatusCode) -> ErrorRecord {
    let mut record = ErrorRecord::of_status(status);
    record.0.code = "response_too_large".into();
    record.0.title = "Response Too Large".to_owned();
    record.0.detail = "The response is too large to be read: it has more than 8 MiB".to_owned();
    record
}

fn read_body(status: StatusCode, body: &[u8]) -> Option<ErrorRecord> {
    if body.len() > MAX_BODY_BYTES {
        return None;
    }
    let text = String::from_utf8_lossy(body);
    let document = JsonObject::parse(text.trim_start_matches('\u{feff}'))?;
    READERS.iter().find_map(|read| read(&document, status))
}

/// The header lists the languages of a batch's items, so it gives theirs only if it names one.
fn with_language(mut record: ErrorRecord, header: Option<&[u8]>) -> ErrorRecord {
    let language = header.and_then(|bytes| str::from_utf8(bytes).ok());
    let only_tag = language.filter(|tag| tag.len() <= MAX_TAG_BYTES && !tag.contains(','));
    record.0.language = language.map(String::from);
    for item in &mut record.0.items {
        item.0.language = only_tag.map(String::from);
    }
    record
}

/// Takes the members that the flat formats write under the same names.
pub(super) fn read_values(record: &mut ErrorRecord, object: &JsonObject<'_>) {
    record.0.params = object.values("params");
    record.0.truncated = object.get("truncated").unwrap_or_default();
    record.0.meta = object.values("meta");
}

pub(super) fn read_place(record: &mut ErrorRecord, object: &JsonObject<'_>) {
    record.0.pointer = object.text("pointer");
    record.0.parameter = object.text("parameter");
}

/// A violation with its code and its parameters.
pub(super) fn read_rule(object: &JsonObject<'_>) -> Option<ViolationRecord> {
    let code = object.text("code")?;
    Some(ViolationRecord { code, params: object.values("params"), ..ViolationRecord::default() })
}

/// A batch or a partial result whose body has no error of its own.
pub(super) fn batch_of(
    status: StatusCode,
    items: Vec<ErrorRecord>,
    data: Option<&str>,
) -> ErrorRecord {
    let head = match data {
        None => Builtin::MultipleErrors,
        Some(_) if items.is_empty() => Builtin::CompleteResult,
        Some(_) => Builtin::PartialResult,
    };
    let mut record = ErrorRecord::of_builtin(&head, status);
    record.0.items = items;
    record.0.data = data.map(String::from);
    record
}

/// The error around violations whose body does not name it. The extractors send a 400 for a
/// parameter that cannot be read.
pub(super) fn error_of_violations(
    status: StatusCode,
    violations: Vec<ViolationRecord>,
) -> ErrorRecord {
    let mut error = CommonError::ValidationFailed;
    if status == StatusCode::BAD_REQUEST {
        error = CommonError::BadRequest;
    }
    let mut record = ErrorRecord::of_builtin(&error, status);
    record.0.violations = violations;
    record
}

/// The status of an item whose body has none: that of the common error with its code, else the
/// response's if that is an error's, else 500.
pub(super) fn status_of_item(code: &str, response: StatusCode) -> StatusCode {
    if let Some(common) = CommonError::ALL.iter().find(|common| common.code() == code) {
        return common.status();
    }
    if response.as_u16() >= 400 { response } else { StatusCode::INTERNAL_SERVER_ERROR }
}

pub(super) fn is_builtin_rule(code: &str) -> bool {
    fallback_rule().table.rows().any(|row| row.variant().code() == code)
}
