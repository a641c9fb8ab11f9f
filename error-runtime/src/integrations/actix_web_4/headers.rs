//! actix-web's headers, which are those of an older version of the `http` crate.

use actix_web::http::header::{self, HeaderMap, HeaderName, HeaderValue};

use crate::renderer::{HeaderText, Headers};
use crate::web::replace::EditHeaders;

/// The names that every failure has are not parsed again.
#[inline(always)]
fn convert(name: &http::HeaderName) -> Option<HeaderName> {
    match name.as_str() {
        "content-type" => Some(header::CONTENT_TYPE),
        "content-language" => Some(header::CONTENT_LANGUAGE),
        "vary" => Some(header::VARY),
        "x-request-id" => Some(const { HeaderName::from_static("x-request-id") }),
        other => other.parse().ok(),
    }
}

impl Headers for HeaderMap {
    #[inline(always)]
    fn add(&mut self, name: &http::HeaderName, value: HeaderText<'_>) -> bool {
        let value = match value {
            HeaderText::Static(text) => Ok(HeaderValue::from_static(text)),
            HeaderText::Bytes(bytes) => HeaderValue::from_bytes(bytes),
            HeaderText::Value(value) => HeaderValue::from_bytes(value.as_bytes()),
        };
        let (Some(name), Ok(value)) = (convert(name), value) else { return false };
        self.append(name, value);
        true
    }
}

impl EditHeaders for HeaderMap {
    #[inline(always)]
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
