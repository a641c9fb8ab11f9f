//! Reads the code and the detail from another service's error body.

use serde_json::Value;

use super::partial_json;

/// Where a problem or a flat body has its own code.
const OWN_CODES: [&str; 3] = ["/code", "/errorCode", "/error_code"];
/// Where `format::Google` has it. That body's `/error/code` is only the status.
const GOOGLE_CODE: &str = "/error/details/0/metadata/error-code";
/// Where JSON:API and wrapped bodies have one. In a problem, the first is only a violation's.
const NESTED_CODES: [&str; 2] = ["/errors/0/code", "/error/code"];
const DETAILS: [&str; 6] = [
    "/detail",
    "/message",
    "/error_description",
    "/errors/0/detail",
    "/errors/0/message",
    "/error/message",
];

pub(super) fn code(body: &[u8]) -> Option<String> {
    let members = [
        "code",
        "errorCode",
        "error_code",
        "type",
        "errors",
        "error",
        "details",
        "metadata",
        "error-code",
    ];
    let document = partial_json::read(body, &members);
    if let Some(code) = first_text(&document, &[GOOGLE_CODE]) {
        return Some(code);
    }
    if let Some(code) = first_text(&document, &OWN_CODES) {
        return Some(code);
    }
    // A problem without a `code` is known by its `type`.
    let problem_type = first_text(&document, &["/type"]).filter(|uri| uri != "about:blank");
    if let Some(uri) = &problem_type
        && uri.contains(['/', ':'])
    {
        return problem_type;
    }
    if let Some(code) = first_text(&document, &NESTED_CODES) {
        return Some(code);
    }
    if let Some(error) = first_text(&document, &["/error"])
        && is_name(&error)
    {
        return Some(error);
    }
    problem_type
}

pub(super) fn detail(body: &[u8]) -> Option<String> {
    let members = ["detail", "message", "error_description", "errors", "error"];
    let document = partial_json::read(body, &members);
    if let Some(detail) = first_text(&document, &DETAILS) {
        return Some(detail);
    }
    first_text(&document, &["/error"]).filter(|error| !is_name(error))
}

/// The first of these places that holds a number, or a string that is not empty.
fn first_text(document: &Value, pointers: &[&str]) -> Option<String> {
    for pointer in pointers {
        match document.pointer(pointer) {
            Some(Value::String(text)) if !text.is_empty() => return Some(text.clone()),
            Some(Value::Number(number)) => return Some(number.to_string()),
            _ => {}
        }
    }
    None
}

/// `error` holds a code in some services and a sentence in others.
fn is_name(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-.".contains(&byte))
}
