//! A JSON body.

use serde::de::DeserializeOwned;

use super::complaint::Complaint;
use super::document::Document;
use super::wrong_shape;
use crate::error::{ApiError, Builtin, Report};
use crate::input::Model;

/// Whether a content type is `application/json` or `application/…+json`.
#[cfg(feature = "axum-0_8")]
pub(crate) fn is_json(content_type: &[u8]) -> bool {
    let media_type = content_type.split(|byte| *byte == b';').next().unwrap_or_default();
    let media_type = media_type.trim_ascii();
    let Some((kind, subtype)) = media_type.split_at_checked("application/".len()) else {
        return false;
    };
    let suffix = subtype.rsplit(|byte| *byte == b'+').next().unwrap_or_default();
    kind.eq_ignore_ascii_case(b"application/") && suffix.eq_ignore_ascii_case(b"json")
}

/// A body that is not JSON is a 400, and one of the wrong shape a 422.
pub(crate) fn json<T: DeserializeOwned>(body: &[u8]) -> Result<T, Report> {
    let error = match serde_json::from_slice(body) {
        Ok(value) => return Ok(value),
        Err(error) => error,
    };
    let Ok(text) = str::from_utf8(body) else { return Err(malformed_json(&error)) };
    let Some(document) = Document::parse(text) else { return Err(malformed_json(&error)) };

    // Tracking the path costs time, so only a body that has failed pays for it.
    let mut deserializer = serde_json::Deserializer::from_slice(body);
    let Err(tracked) = serde_path_to_error::deserialize::<_, T>(&mut deserializer) else {
        return Err(malformed_json(&error));
    };
    let complaint = Complaint::of_json(tracked.inner());
    let model = Model::of::<T>();
    let violation =
        wrong_shape::violation(&document, tracked.path(), &complaint, model, check::<T>);
    Err(Report::validation([violation]))
}

pub(super) fn check<T: DeserializeOwned>(text: &str) -> Option<Complaint> {
    let error = serde_json::from_slice::<T>(text.as_bytes()).err()?;
    Some(Complaint::of_json(&error))
}

/// The log gets the position alone, since serde's text may quote the input.
pub(crate) fn malformed_json(error: &serde_json::Error) -> Report {
    let position = format!("{}:{}", error.line(), error.column());
    Builtin::MalformedJson.with_log_field("position", position)
}
