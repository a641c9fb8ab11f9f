//! Reads a record from actix-web's own status and headers.

use actix_web::http::StatusCode;
use actix_web::http::header::{CONTENT_LANGUAGE, HeaderMap, HeaderValue, RETRY_AFTER};

use crate::format::read_response;
use crate::record::ErrorRecord;

/// [`ErrorRecord::from_response`] for actix-web's types, which are those of an older `http` crate.
///
/// ```
/// use actix_web::http::{StatusCode, header::HeaderMap};
/// use error_runtime::actix_web_4::record_from_response;
///
/// let body = r#"{"message":"Only 2 left","code":"out_of_stock"}"#;
/// assert_eq!(record_from_response(StatusCode::CONFLICT, &HeaderMap::new(), body).code(), "out_of_stock");
/// ```
#[must_use]
pub fn record_from_response(
    status: StatusCode,
    headers: &HeaderMap,
    body: impl AsRef<[u8]>,
) -> ErrorRecord {
    let status = http::StatusCode::from_u16(status.as_u16());
    let status = status.unwrap_or(http::StatusCode::INTERNAL_SERVER_ERROR);
    let text_of = |name| headers.get(name).map(HeaderValue::as_bytes);
    read_response(status, text_of(CONTENT_LANGUAGE), text_of(RETRY_AFTER), body.as_ref())
}
