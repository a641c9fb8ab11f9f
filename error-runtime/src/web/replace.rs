//! Decides what becomes of an error response that this library did not make.

use http::{Response, StatusCode};

use super::scope::Request;
use crate::error::Report;

/// How much of a plain-text 5xx is kept for the log.
const MAX_LOGGED_BYTES: usize = 4096;

/// Marks a response that is already in the chosen format.
#[derive(Clone, Copy)]
pub(crate) struct Rendered;

/// Whether a response is an error with no body of the application's choosing.
pub(crate) fn is_bare(status: u16, content_type: Option<&[u8]>) -> bool {
    let is_plain = |value: &[u8]| {
        value.get(..10).is_some_and(|start| start.eq_ignore_ascii_case(b"text/plain"))
    };
    (400..600).contains(&status) && content_type.is_none_or(is_plain)
}

/// Whether a header of the replaced response describes its body, and so must go with it.
pub(crate) fn describes_body(name: &str) -> bool {
    const NAMES: [&str; 10] = [
        "content-type",
        "content-length",
        "content-encoding",
        "content-language",
        "content-disposition",
        "content-digest",
        "repr-digest",
        "transfer-encoding",
        "etag",
        "last-modified",
    ];
    NAMES.contains(&name)
}

/// Whether some value of `Vary` names `Accept-Language`.
pub(crate) fn varies_by_language<'a>(values: impl Iterator<Item = &'a [u8]>) -> bool {
    values
        .flat_map(|value| value.split(|byte| *byte == b','))
        .any(|name| name.trim_ascii().eq_ignore_ascii_case(b"accept-language"))
}

/// The report for a bare response. The text of a 4xx echoes the client's input, so it is dropped.
pub(crate) fn report(status: u16, text: Option<&[u8]>) -> Report {
    let status = StatusCode::from_u16(status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
    match text.filter(|text| status.is_server_error() && !text.is_empty()) {
        Some(text) => Report::from_status(status).with_cause(
            String::from_utf8_lossy(&text[..text.len().min(MAX_LOGGED_BYTES)]).into_owned(),
        ),
        None => Report::from_status(status),
    }
}

/// The page of errors, or the way to one entry of it, for a `GET` that no route took.
#[cfg(feature = "reference")]
pub(crate) fn reference(request: &Request) -> Option<Response<Vec<u8>>> {
    use http::header::{CONTENT_TYPE, LOCATION};

    let page = request.setup.reference.as_ref()?;
    let response = match request.copied.path().split('?').next()?.strip_prefix("/errors")? {
        "" | "/" => Response::builder()
            .header(CONTENT_TYPE, "text/html; charset=utf-8")
            .body(page.as_bytes().to_vec()),
        rest => {
            let location =
                format!("/errors#{}", rest.strip_prefix('/').filter(|code| !code.contains('/'))?);
            Response::builder()
                .status(StatusCode::SEE_OTHER)
                .header(LOCATION, location)
                .body(Vec::new())
        }
    };
    response.ok()
}

#[cfg(not(feature = "reference"))]
pub(crate) fn reference(_: &Request) -> Option<Response<Vec<u8>>> {
    None
}
