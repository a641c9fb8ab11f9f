//! Reads a response back into a record.

use std::panic::{AssertUnwindSafe, catch_unwind};

use http::header::{CONTENT_LANGUAGE, RETRY_AFTER};
use http::{HeaderMap, StatusCode};

use super::json_object::JsonObject;
use super::{Format, compact, envelope, google, json_api, problem};
use crate::record::ErrorRecord;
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
    problem::read_partial_result,
    problem::read,
    envelope::read,
    json_api::read,
    compact::read,
];

impl ErrorRecord {
    /// Reads a response in any built-in format, which it tells by the body's shape. For a format of your
    /// own there is [`Renderer::read`](crate::Renderer::read).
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
    ///
    #[doc = include_str!("read.md")]
    #[must_use]
    pub fn from_response(status: StatusCode, headers: &HeaderMap, body: impl AsRef<[u8]>) -> Self {
        Self::read(None, status, headers, body.as_ref())
    }

    /// It asks `own` first.
    pub(crate) fn read(
        own: Option<&dyn Format>,
        status: StatusCode,
        headers: &HeaderMap,
        body: &[u8],
    ) -> Self {
        let mut record = match read_body(own, status, headers, body) {
            Some(record) => with_language(
                record,
                headers.get(CONTENT_LANGUAGE).map(http::HeaderValue::as_bytes),
            ),
            None if body.len() > MAX_BODY_BYTES && status.as_u16() < 400 => too_large(status),
            None => Self::of_status(status),
        };
        if let Some(value) = headers.get(RETRY_AFTER) {
            record.set_retry_after(value.as_bytes());
        }
        record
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

/// The status of a partial result tells nothing by itself, and must not pass for one that lacks nothing.
fn too_large(status: StatusCode) -> ErrorRecord {
    let mut record = ErrorRecord::of_status(status);
    record.0.code = "response_too_large".into();
    record.0.title = "Response Too Large".to_owned();
    record.0.detail = "The response is too large to be read: it has more than 8 MiB".to_owned();
    record
}

fn read_body(
    own: Option<&dyn Format>,
    status: StatusCode,
    headers: &HeaderMap,
    body: &[u8],
) -> Option<ErrorRecord> {
    if body.len() > MAX_BODY_BYTES {
        return None;
    }
    let body = body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(body);
    // An application's reader may not expect a proxy's page.
    if let Some(format) = own
        && let Ok(Some(mut record)) =
            catch_unwind(AssertUnwindSafe(|| format.read(status, headers, body)))
    {
        record.0.status = status;
        return Some(record);
    }
    let text = String::from_utf8_lossy(body);
    let document = JsonObject::parse(&text)?;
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
