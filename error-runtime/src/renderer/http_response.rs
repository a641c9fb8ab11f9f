//! HTTP as a transport: the status, the headers and the body, in any framework's types.

use http::header::{CONTENT_LANGUAGE, CONTENT_TYPE, VARY};
use http::{HeaderMap, HeaderName, HeaderValue, Response, StatusCode};

use super::{Rendering, Transport};

/// A header's value. One that is static needs no copy.
#[derive(Clone, Copy)]
pub(crate) enum HeaderText<'a> {
    /// It is known to be valid.
    Static(&'static str),
    Bytes(&'a [u8]),
    Value(&'a HeaderValue),
}

/// A framework's map of headers.
pub(crate) trait Headers {
    /// Adds a value, unless it is not valid. It returns whether it did.
    fn add(&mut self, name: &HeaderName, value: HeaderText<'_>) -> bool;
}

/// A framework's response.
pub(crate) trait HttpResponse {
    type Headers: Headers;

    /// A response with no headers.
    fn new(status: StatusCode, body: Vec<u8>) -> Self;

    fn headers_mut(&mut self) -> &mut Self::Headers;

    fn bytes(&self) -> &[u8];
}

impl<R: HttpResponse> Transport for R {
    #[inline]
    fn from_rendering(rendering: &Rendering<'_>) -> Self {
        let mut response = Self::new(rendering.failure.status(), rendering.body());
        add_headers(rendering, response.headers_mut());
        response
    }

    fn body(&self) -> Option<&[u8]> {
        Some(self.bytes())
    }
}

#[inline(always)]
fn add_headers(rendering: &Rendering<'_>, headers: &mut impl Headers) {
    let failure = rendering.failure;
    let id_header = &failure.inputs.settings.request_id_header;
    let mut has_language = false;
    if let Some(own) = failure.own_headers() {
        has_language = own.sent.contains_key(CONTENT_LANGUAGE);
        for (name, value) in &own.sent {
            if name != id_header || failure.request_id().is_none() {
                headers.add(name, HeaderText::Value(value));
            }
        }
    }
    add_content_type(rendering.content_type(), headers);
    if !has_language && let Some(language) = failure.content_language() {
        headers.add(&CONTENT_LANGUAGE, HeaderText::Bytes(language.as_bytes()));
    }
    vary_by_language(headers);
    if let Some(id) = failure.request_id() {
        headers.add(id_header, HeaderText::Bytes(id.as_bytes()));
    }
}

#[inline(always)]
fn add_content_type(content_type: &str, headers: &mut impl Headers) {
    const PROBLEM: &str = "application/problem+json";
    const JSON: &str = "application/json";
    if content_type == PROBLEM {
        headers.add(&CONTENT_TYPE, HeaderText::Static(PROBLEM));
    } else if content_type == JSON
        || !headers.add(&CONTENT_TYPE, HeaderText::Bytes(content_type.as_bytes()))
    {
        headers.add(&CONTENT_TYPE, HeaderText::Static(JSON));
    }
}

/// Tells caches that the response depends on the caller's language.
#[inline(always)]
pub(crate) fn vary_by_language(headers: &mut impl Headers) {
    headers.add(&VARY, HeaderText::Static("Accept-Language"));
}

impl Headers for HeaderMap {
    #[inline(always)]
    fn add(&mut self, name: &HeaderName, value: HeaderText<'_>) -> bool {
        let value = match value {
            HeaderText::Static(text) => HeaderValue::from_static(text),
            HeaderText::Value(value) => value.clone(),
            HeaderText::Bytes(bytes) => match HeaderValue::from_bytes(bytes) {
                Ok(value) => value,
                Err(_) => return false,
            },
        };
        self.try_append(name, value).is_ok()
    }
}

impl HttpResponse for Response<Vec<u8>> {
    type Headers = HeaderMap;

    #[inline]
    fn new(status: StatusCode, body: Vec<u8>) -> Self {
        let mut response = Response::new(body);
        *response.status_mut() = status;
        response
    }

    #[inline]
    fn headers_mut(&mut self) -> &mut HeaderMap {
        Response::headers_mut(self)
    }

    fn bytes(&self) -> &[u8] {
        self.body().as_slice()
    }
}
