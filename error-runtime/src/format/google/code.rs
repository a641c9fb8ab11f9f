//! gRPC's codes beside HTTP's statuses, and an error's code as a `reason`.

use error_locale::http_status::GRPC_CODES as CODES;
use http::StatusCode;

const MAX_REASON_BYTES: usize = 63;

/// One of gRPC's codes. The number is always an index of [`CODES`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct RpcCode(u8);

impl RpcCode {
    pub(super) const UNKNOWN: Self = Self(2);

    pub(crate) fn from_number(number: i32) -> Self {
        match u8::try_from(number) {
            Ok(number) if usize::from(number) < CODES.len() => Self(number),
            _ => Self::UNKNOWN,
        }
    }

    /// Returns `None` for a number that gRPC does not have.
    pub(super) fn known(number: i32) -> Option<Self> {
        Some(Self::from_number(number)).filter(|code| code.number() == number)
    }

    pub(super) fn from_name(name: &str) -> Option<Self> {
        let index = CODES.iter().position(|(known, _)| *known == name)?;
        Some(Self(index as u8))
    }

    pub(super) fn of_status(status: StatusCode) -> Self {
        let name = match status.as_u16() {
            400 | 413 | 415 | 422 => "INVALID_ARGUMENT",
            401 => "UNAUTHENTICATED",
            403 => "PERMISSION_DENIED",
            404 | 410 => "NOT_FOUND",
            409 => "ALREADY_EXISTS",
            416 => "OUT_OF_RANGE",
            429 => "RESOURCE_EXHAUSTED",
            499 => "CANCELLED",
            405 | 501 => "UNIMPLEMENTED",
            502 | 503 => "UNAVAILABLE",
            408 | 504 => "DEADLINE_EXCEEDED",
            _ if status.is_client_error() => "FAILED_PRECONDITION",
            _ if status.is_server_error() => "INTERNAL",
            _ => "UNKNOWN",
        };
        Self::from_name(name).unwrap_or(Self::UNKNOWN)
    }

    pub(crate) fn number(self) -> i32 {
        self.0.into()
    }

    pub(crate) fn name(self) -> &'static str {
        CODES[usize::from(self.0)].0
    }

    pub(super) fn names() -> [&'static str; 17] {
        CODES.map(|(name, _)| name)
    }

    /// The status that Google's own gateways give it.
    pub(crate) fn status(self) -> StatusCode {
        let number = CODES[usize::from(self.0)].1;
        StatusCode::from_u16(number).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
    }
}

/// A code in upper snake case, which matches `[A-Z][A-Z0-9_]+[A-Z0-9]` in at most 63 characters.
pub(super) fn reason_of(code: &str) -> String {
    let mut reason = upper_snake_case(code);
    if reason.len() < 3 || !reason.starts_with(|first: char| first.is_ascii_uppercase()) {
        reason.insert_str(0, "ERROR_");
    }
    reason.truncate(MAX_REASON_BYTES);
    reason.truncate(reason.trim_end_matches('_').len());
    reason
}

fn upper_snake_case(code: &str) -> String {
    let bytes = code.as_bytes();
    let mut words = Vec::with_capacity(code.len() + 8);
    let mut previous = b'_';
    for (index, &byte) in bytes.iter().enumerate() {
        if byte.is_ascii_lowercase() && previous.is_ascii_alphanumeric() {
            words.push(byte.to_ascii_uppercase());
        } else if byte.is_ascii_alphanumeric() {
            // `HTTPError` and `Utf8Error` have two words, and `E4B` has one.
            let precedes_lower = bytes.get(index + 1).is_some_and(u8::is_ascii_lowercase);
            let is_hump =
                byte.is_ascii_uppercase() && (previous.is_ascii_lowercase() || precedes_lower);
            if !words.is_empty() && (is_hump || !previous.is_ascii_alphanumeric()) {
                words.push(b'_');
            }
            words.push(byte.to_ascii_uppercase());
        }
        previous = byte;
    }
    String::from_utf8(words).unwrap_or_default()
}
