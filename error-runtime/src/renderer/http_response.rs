//! HTTP as a transport: the status, the headers and the body, in any framework's types.

use http::header::{CONTENT_LANGUAGE, CONTENT_TYPE, VARY};
use http::{HeaderMap, HeaderName, HeaderValue, Response, StatusCode};

use super::{Rendering, Transport};
use crate::failure::Failure;
use crate::observe::PendingEvent;

/// The values that most failures have, which a framework can keep ready in its own type.
#[derive(Clone, Copy)]
pub(crate) enum UsualValue {
    ProblemJson,
    Json,
    AcceptLanguage,
}

impl UsualValue {
    pub(crate) const fn text(self) -> &'static str {
        match self {
            Self::ProblemJson => "application/problem+json",
            Self::Json => "application/json",
            Self::AcceptLanguage => "Accept-Language",
        }
    }
}

/// A header's value, in the form that spares the most work.
#[derive(Clone, Copy)]
pub(crate) enum HeaderText<'a> {
    Usual(UsualValue),
    /// It is known to be valid.
    Static(&'static str),
    Bytes(&'a [u8]),
    Value(&'a HeaderValue),
}

/// A [`UsualValue`] as a constant of a framework's `HeaderValue`, which is then checked only once.
macro_rules! usual_value {
    ($value:expr, $type:ty) => {
        match $value {
            UsualValue::ProblemJson => {
                const { <$type>::from_static(UsualValue::ProblemJson.text()) }
            }
            UsualValue::Json => const { <$type>::from_static(UsualValue::Json.text()) },
            UsualValue::AcceptLanguage => {
                const { <$type>::from_static(UsualValue::AcceptLanguage.text()) }
            }
        }
    };
}

#[cfg(feature = "actix-web-4")]
pub(crate) use usual_value;

/// A framework's map of headers.
pub(crate) trait Headers {
    /// Adds a value, unless it is not valid. It returns whether it did.
    fn add(&mut self, name: HeaderName, value: HeaderText<'_>) -> bool;
}

/// A framework's response.
pub(crate) trait HttpResponse {
    type Headers: Headers;

    /// A response with no headers.
    fn new(status: StatusCode, body: Vec<u8>) -> Self;

    fn headers_mut(&mut self) -> &mut Self::Headers;

    fn bytes(&self) -> &[u8];

    /// See [`Transport::describe`].
    #[inline]
    fn describe(&mut self, _: &Failure<'_>, _: Option<&PendingEvent>) {}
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

    #[inline]
    fn describe(&mut self, failure: &Failure<'_>, event: Option<&PendingEvent>) {
        HttpResponse::describe(self, failure, event);
    }
}

#[inline]
fn add_headers(rendering: &Rendering<'_>, headers: &mut impl Headers) {
    let failure = rendering.failure;
    let id_header = &failure.inputs.settings.request_id_header;
    let mut has_language = false;
    if let Some(own) = failure.own_headers() {
        has_language = own.sent.contains_key(CONTENT_LANGUAGE);
        for (name, value) in &own.sent {
            if name != id_header || failure.request_id().is_none() {
                headers.add(name.clone(), HeaderText::Value(value));
            }
        }
    }
    add_content_type(rendering.content_type(), headers);
    if !has_language {
        add_language(failure, headers);
    }
    headers.add(VARY, HeaderText::Usual(UsualValue::AcceptLanguage));
    if let Some(id) = failure.request_id() {
        headers.add(id_header.clone(), HeaderText::Bytes(id.as_bytes()));
    }
}

#[inline]
fn add_content_type(content_type: &str, headers: &mut impl Headers) {
    let json = HeaderText::Usual(UsualValue::Json);
    if content_type == UsualValue::ProblemJson.text() {
        headers.add(CONTENT_TYPE, HeaderText::Usual(UsualValue::ProblemJson));
    } else if content_type == UsualValue::Json.text() {
        headers.add(CONTENT_TYPE, json);
    } else if !headers.add(CONTENT_TYPE, HeaderText::Bytes(content_type.as_bytes())) {
        // The format's own is not valid.
        headers.add(CONTENT_TYPE, json);
    }
}

#[inline]
fn add_language(failure: &Failure<'_>, headers: &mut impl Headers) {
    if let Some(language) = failure.compiled_language() {
        headers.add(CONTENT_LANGUAGE, HeaderText::Static(language));
    } else if let Some(languages) = failure.content_language() {
        headers.add(CONTENT_LANGUAGE, HeaderText::Bytes(languages.as_bytes()));
    }
}

impl Headers for HeaderMap {
    #[inline(always)]
    fn add(&mut self, name: HeaderName, value: HeaderText<'_>) -> bool {
        let value = match value {
            HeaderText::Usual(value) => usual_value!(value, HeaderValue),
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
