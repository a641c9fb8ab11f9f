//! Reads the code and the detail from another service's error body.

use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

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
    let document = read_partly(body, &members);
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
    let document = read_partly(body, &members);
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

// An error's body is often cut at the size limit, or has a message in a legacy encoding. Neither
// should cost it its code.

/// The values that are complete before the first fault. Only the members with these names are
/// kept, at any depth, and only the first item of an array.
fn read_partly(body: &[u8], names: &[&str]) -> Value {
    let text = String::from_utf8_lossy(body);
    let text = text.trim_start_matches('\u{feff}');
    // A number at the very end may have lost some digits, and would pass for another.
    let text = text.trim_end_matches(|c: char| c.is_ascii_digit() || c == '-');
    let mut document = Value::Null;
    let slot = Slot { value: &mut document, names };
    // What was read before a fault is already in the document.
    let _ = slot.deserialize(&mut serde_json::Deserializer::from_str(text));
    document
}

/// A place in the document, which is filled while the text is read rather than after.
struct Slot<'a> {
    value: &'a mut Value,
    names: &'a [&'a str],
}

impl Slot<'_> {
    fn fill<E>(self, value: impl Into<Value>) -> Result<(), E> {
        *self.value = value.into();
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for Slot<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Slot<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any JSON value")
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        self.fill(Value::Null)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<(), E> {
        self.fill(flag)
    }

    fn visit_i64<E>(self, number: i64) -> Result<(), E> {
        self.fill(number)
    }

    fn visit_u64<E>(self, number: u64) -> Result<(), E> {
        self.fill(number)
    }

    fn visit_f64<E>(self, number: f64) -> Result<(), E> {
        self.fill(number)
    }

    fn visit_str<E>(self, text: &str) -> Result<(), E> {
        self.fill(text)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        *self.value = Value::Array(vec![Value::Null]);
        items.next_element_seed(Slot { value: &mut self.value[0], names: self.names })?;
        while items.next_element::<IgnoredAny>()?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        *self.value = Value::Object(Map::new());
        while let Some(name) = members.next_key::<String>()? {
            if self.names.contains(&name.as_str()) {
                members
                    .next_value_seed(Slot { value: &mut self.value[name], names: self.names })?;
            } else {
                members.next_value::<IgnoredAny>()?;
            }
        }
        Ok(())
    }
}
