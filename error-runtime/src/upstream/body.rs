//! Reads the code and the detail from another service's error body.

use serde_json::Value;

/// A problem's or a flat body's own member comes before those of its first violation.
const CODES: [&str; 5] = ["/code", "/errorCode", "/error_code", "/errors/0/code", "/error/code"];
const DETAILS: [&str; 6] = [
    "/detail",
    "/message",
    "/error_description",
    "/errors/0/detail",
    "/errors/0/message",
    "/error/message",
];

fn parse(body: &[u8]) -> Option<Value> {
    serde_json::from_slice(body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(body)).ok()
}

fn first(document: &Value, pointers: &[&str]) -> Option<String> {
    pointers.iter().find_map(|pointer| match document.pointer(pointer)? {
        Value::String(text) if !text.is_empty() => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    })
}

/// A problem without a `code` is known by its `type`.
pub(super) fn code(body: &[u8]) -> Option<String> {
    let document = parse(body)?;
    let problem_type = || first(&document, &["/type"]).filter(|uri| uri != "about:blank");
    first(&document, &CODES[..3])
        .or_else(|| problem_type().filter(|uri| uri.contains(['/', ':'])))
        .or_else(|| first(&document, &CODES[3..]))
        .or_else(|| first(&document, &["/error"]).filter(|text| is_name(text)))
        .or_else(problem_type)
}

pub(super) fn detail(body: &[u8]) -> Option<String> {
    let document = parse(body)?;
    first(&document, &DETAILS)
        .or_else(|| first(&document, &["/error"]).filter(|text| !is_name(text)))
}

/// `error` holds a code in some services and a sentence in others. A code is logged, and a sentence
/// may quote a secret.
fn is_name(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-.".contains(&byte))
}
