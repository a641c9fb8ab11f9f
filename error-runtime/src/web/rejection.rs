//! Finds the field, parameter, header or part that a framework's own rejection names.
//!
//! A rejection reaches the layer as plain text. Only a name is taken from it, never a value.

use error_pointer::steps_of_field;

use crate::error::{Place, Violation};

const MAX_NAME_BYTES: usize = 256;

/// Puts a violation at a name.
type At = fn(Violation, &str) -> Violation;

const FIELD: At = |violation, name| violation.field(name);
const PARAMETER: At = |violation, name| violation.parameter(name);
const HEADER: At = |violation, name| violation.header(name);

/// What comes before one of serde's messages about a form or a query: axum's, then actix-web's.
const BEFORE_PAIRS: [(&str, At); 6] = [
    ("Failed to deserialize form body: ", FIELD),
    ("Failed to deserialize form: ", PARAMETER),
    ("Failed to deserialize query string: ", PARAMETER),
    ("URL encoded error: Parse error: ", FIELD),
    ("Parse error: ", FIELD),
    ("Query deserialize error: ", PARAMETER),
];
const BEFORE_JSON: &str = "Failed to deserialize the JSON body into the target type: ";

/// The texts before and after a name, and the rule that they stand for.
const AROUND_NAMES: [(&str, &str, &str, At); 9] = [
    // axum and axum-extra.
    ("Invalid URL: Cannot parse `", "` with value ", "invalid", PARAMETER),
    ("Header of type `", "` was missing", "required", HEADER),
    ("invalid HTTP header (", ")", "invalid", HEADER),
    ("field \"", "\" received with incomplete data", "invalid", FIELD),
    ("field \"", "\" exceeded the size limit", "length", FIELD),
    // actix-multipart.
    ("An error occurred processing field \"", "\"", "invalid", FIELD),
    ("Duplicate field found \"", "\"", "invalid", FIELD),
    ("Required field is missing \"", "\"", "required", FIELD),
    ("Unknown field \"", "\"", "unknown_field", FIELD),
];

/// How a rejection starts if a multipart request's content type is at fault.
const ABOUT_CONTENT_TYPE: [(&str, &str); 4] = [
    ("Invalid `boundary` for", "invalid"),
    ("Multipart boundary is not found", "invalid"),
    ("Could not parse Content-Type", "invalid"),
    ("Could not find Content-Type", "required"),
];

pub(crate) fn violation_in(text: &str) -> Option<Violation> {
    if let Some(rest) = text.strip_prefix(BEFORE_JSON) {
        return in_json(rest);
    }
    if let Some((rest, at)) =
        BEFORE_PAIRS.iter().find_map(|(before, at)| Some((text.strip_prefix(before)?, at)))
    {
        let (path, code, missing) = read_complaint(rest);
        return Some(at(Violation::new(code), missing.or(path)?));
    }
    if let Some((_, code)) = ABOUT_CONTENT_TYPE.iter().find(|(start, _)| text.starts_with(start)) {
        return Some(Violation::new(*code).header("content-type"));
    }
    AROUND_NAMES.iter().find_map(|(before, after, code, at)| {
        let (name, _) = text.strip_prefix(before)?.split_once(after)?;
        (name.len() <= MAX_NAME_BYTES && name != "<unknown>")
            .then(|| at(Violation::new(*code), name))
    })
}

fn in_json(text: &str) -> Option<Violation> {
    let (path, code, missing) = read_complaint(text);
    missing.or(path)?;
    let violation = Violation::new(code).at(Place::Body(steps_of_field(path.unwrap_or_default())));
    Some(missing.into_iter().fold(violation, Violation::field))
}

/// Reads `age: invalid digit` as a path, the code of a rule, and the name of a field that is missing there.
fn read_complaint(text: &str) -> (Option<&str>, &'static str, Option<&str>) {
    let is_name = |name: &str| {
        let is_in_name = |c: char| c.is_alphanumeric() || "_-.[]".contains(c);
        name.len() <= MAX_NAME_BYTES && !name.is_empty() && name.chars().all(is_in_name)
    };
    let (path, message) = match text.split_once(": ") {
        Some((path, message)) if is_name(path) => (Some(path), message),
        _ => (None, text),
    };
    if let Some((name, _)) =
        message.strip_prefix("missing field `").and_then(|rest| rest.split_once('`'))
    {
        return (path, "required", Some(name).filter(|name| is_name(name)));
    }
    let codes = [
        ("unknown field", "unknown_field"),
        ("unknown variant", "inclusion"),
        ("invalid type", "invalid_type"),
    ];
    let code = codes
        .iter()
        .find(|(start, _)| message.starts_with(start))
        .map_or("invalid", |(_, code)| code);
    (path, code, None)
}
