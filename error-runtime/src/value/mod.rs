//! The small values that every later layer uses: codes, log levels, text and URIs.

mod code;
pub(crate) mod const_text;
mod level;
mod output;
pub(crate) mod time;
pub(crate) mod uri;

pub use self::code::Code;
pub(crate) use self::code::is_identifier;
pub use self::level::Level;
#[cfg(feature = "tonic-0_14")]
pub(crate) use self::output::shortened;
pub(crate) use self::output::{
    ELLIPSIS, JsonLength, Output, Shortened, prefix, print_within, text_of,
};
pub(crate) use self::time::{now, retry_delay, rfc3339};

/// Whether a media type is `application/json` or `application/…+json`.
#[cfg(any(feature = "axum-0_8", feature = "__openapi"))]
pub(crate) fn is_json(media_type: &str) -> bool {
    let essence = media_type.split(';').next().unwrap_or_default().trim();
    let Ok(parsed) = essence.parse::<mime::Mime>() else { return false };
    parsed.type_() == mime::APPLICATION && parsed.suffix().unwrap_or(parsed.subtype()) == mime::JSON
}

/// Whether a media type is `application/x-www-form-urlencoded`.
#[cfg(any(feature = "axum-0_8", feature = "__openapi"))]
pub(crate) fn is_form(media_type: &str) -> bool {
    let essence = media_type.split(';').next().unwrap_or_default().trim();
    essence.eq_ignore_ascii_case(mime::APPLICATION_WWW_FORM_URLENCODED.as_ref())
}
