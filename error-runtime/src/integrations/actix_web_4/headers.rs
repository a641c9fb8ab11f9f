//! actix-web's headers, which are those of an older version of the `http` crate.

use actix_web::http::header::{self, HeaderMap, HeaderName, HeaderValue};

use crate::renderer::{HeaderText, Headers, UsualValue, usual_value};
use crate::web::replace::EditHeaders;

/// The names that every failure has are not parsed again.
#[inline]
fn convert(name: &http::HeaderName) -> Option<HeaderName> {
    match name.as_str() {
        "content-type" => Some(header::CONTENT_TYPE),
        "content-language" => Some(header::CONTENT_LANGUAGE),
        "vary" => Some(header::VARY),
        "x-request-id" => Some(const { HeaderName::from_static("x-request-id") }),
        other => other.parse().ok(),
    }
}

/// Nothing, if the value is not valid.
#[inline(always)]
fn convert_header(
    name: &http::HeaderName,
    value: HeaderText<'_>,
) -> Option<(HeaderName, HeaderValue)> {
    let value = match value {
        HeaderText::Usual(value) => usual_value!(value, HeaderValue),
        HeaderText::Static(text) => HeaderValue::from_static(text),
        HeaderText::Bytes(bytes) => HeaderValue::from_bytes(bytes).ok()?,
        HeaderText::Value(value) => HeaderValue::from_bytes(value.as_bytes()).ok()?,
    };
    Some((convert(name)?, value))
}

impl Headers for Vec<(HeaderName, HeaderValue)> {
    #[inline]
    fn add(&mut self, name: http::HeaderName, value: HeaderText<'_>) -> bool {
        let Some(header) = convert_header(&name, value) else { return false };
        self.push(header);
        true
    }
}

impl Headers for HeaderMap {
    #[inline]
    fn add(&mut self, name: http::HeaderName, value: HeaderText<'_>) -> bool {
        let Some((name, value)) = convert_header(&name, value) else { return false };
        self.append(name, value);
        true
    }
}

impl EditHeaders for HeaderMap {
    #[inline]
    fn values_of(&self, name: &http::HeaderName) -> impl Iterator<Item = &[u8]> {
        let values = match convert(name) {
            Some(name) => self.get_all(name),
            None => [].iter(),
        };
        values.map(HeaderValue::as_bytes)
    }

    fn remove_all(&mut self, name: &http::HeaderName) {
        if let Some(name) = convert(name) {
            self.remove(name);
        }
    }

    fn overwrite(&mut self, other: &Self) {
        for name in other.keys() {
            self.remove(name);
        }
        for (name, value) in other {
            self.append(name.clone(), value.clone());
        }
    }
}
