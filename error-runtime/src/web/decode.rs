//! Decodes a request's input, and names the field at fault without repeating its value.

use serde::de::DeserializeOwned;
use serde_path_to_error::{Path, Segment};

use crate::error::{ApiError, Builtin, CommonError, Report, Violation};

/// The client chooses the keys of a map, and each is repeated in the body and the log.
const MAX_NAME_BYTES: usize = 256;

/// Whether a content type is `application/json` or `application/…+json`.
#[cfg(feature = "axum-0_8")]
pub(crate) fn is_json(content_type: Option<&[u8]>) -> bool {
    let essence = content_type
        .unwrap_or_default()
        .split(|byte| *byte == b';')
        .next()
        .unwrap_or_default()
        .trim_ascii();
    let has =
        |part: Option<&[u8]>, text: &[u8]| part.is_some_and(|part| part.eq_ignore_ascii_case(text));
    let is_suffixed = has(essence.get(..12), b"application/")
        && has(essence.get(essence.len().saturating_sub(5)..), b"+json");
    is_suffixed || essence.eq_ignore_ascii_case(b"application/json")
}

/// A body that is not JSON is a 400, and one of the wrong shape a 422.
pub(crate) fn json<T: DeserializeOwned>(body: &[u8]) -> Result<T, Report> {
    // Tracking the path costs time, so only a body that has failed pays for it.
    serde_json::from_slice(body).map_err(|first| {
        let is_json = str::from_utf8(body)
            .is_ok_and(|text| serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok());
        let tracked = || {
            serde_path_to_error::deserialize::<_, T>(&mut serde_json::Deserializer::from_slice(
                body,
            ))
        };
        match is_json.then(tracked) {
            Some(Err(error)) => {
                Report::validation([in_body(error.path(), &error.inner().to_string())])
            }
            _ => malformed_json(&first),
        }
    })
}

/// The log gets the position alone, since serde's text may quote the input.
pub(crate) fn malformed_json(error: &serde_json::Error) -> Report {
    Builtin::MalformedJson
        .with_log_field("position", format_args!("{}:{}", error.line(), error.column()))
}

pub(crate) fn query<T: DeserializeOwned>(query: &str) -> Result<T, Report> {
    let deserializer =
        serde_urlencoded::Deserializer::new(form_urlencoded::parse(query.as_bytes()));
    serde_path_to_error::deserialize(deserializer).map_err(|error| {
        let message = error.inner().to_string();
        let (code, named) = classify(&message);
        bad_parameter(code, first_key(error.path()).or(named))
    })
}

/// A 400 for a query or path parameter.
pub(crate) fn bad_parameter(code: &str, name: Option<&str>) -> Report {
    Report::from(CommonError::BadRequest)
        .with_violations(name.map(|name| Violation::new(code).parameter(shortened(name))))
}

pub(crate) fn first_key(path: &Path) -> Option<&str> {
    path.iter().find_map(
        |segment| if let Segment::Map { key } = segment { Some(key.as_str()) } else { None },
    )
}

fn in_body(path: &Path, message: &str) -> Violation {
    let (code, named) = classify(message);
    let violation = path.iter().fold(Violation::new(code), |violation, segment| match segment {
        Segment::Seq { index } => violation.index(*index),
        Segment::Map { key } | Segment::Enum { variant: key } => violation.field(shortened(key)),
        Segment::Unknown => violation,
    });
    named.into_iter().fold(violation, Violation::field)
}

fn shortened(name: &str) -> String {
    let kept = &name[..name.floor_char_boundary(MAX_NAME_BYTES)];
    if kept.len() < name.len() { format!("{kept}…") } else { name.to_owned() }
}

/// The rule that serde's message tells of, and the field that it names if the path cannot.
fn classify(message: &str) -> (&'static str, Option<&str>) {
    let named = |prefix: &str| message.strip_prefix(prefix)?.split('`').next();
    match (named("missing field `"), named("duplicate field `")) {
        (Some(field), _) => ("required", Some(field)),
        (_, Some(field)) => ("invalid", Some(field)),
        _ if message.starts_with("unknown field") => ("unknown_field", None),
        _ if message.starts_with("unknown variant") => ("inclusion", None),
        _ if message.starts_with("invalid type") => ("invalid_type", None),
        _ => ("invalid", None),
    }
}
