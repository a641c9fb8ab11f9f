//! A rendered failure in actix-web's types, whose headers are those of an older `http` crate.

use std::fmt;

use actix_web::body::{BoxBody, MessageBody};
use actix_web::error::InternalError;
use actix_web::http::StatusCode;
use actix_web::http::header::{self, HeaderName, HeaderValue};
use actix_web::web::Bytes;
use actix_web::{Error, HttpResponse, ResponseError};

use crate::Report;
use crate::door::{
    Head, HeaderText, Mark, PROBLEM_JSON, Rendering, Summary, Transport, VARY_BY_LANGUAGE,
};

/// The form of a failure that passes through the places that take only an `actix_web::Error`.
///
/// It gives its response as often as it is asked. actix-web's `InternalError` gives it once and is
/// an empty 500 after that, so a middleware that only looked at it would lose it.
#[derive(Clone)]
pub(super) struct Answer {
    status: StatusCode,
    headers: Vec<(HeaderName, HeaderValue)>,
    body: Bytes,
    pub(super) mark: Option<Mark>,
    /// What it prints. Its body is for the client, and may hold what a log must not.
    pub(super) summary: Option<Summary>,
}

impl Answer {
    pub(super) fn marked((answer, mark): (Self, Mark)) -> Self {
        Self { mark: Some(mark), ..answer }
    }

    /// An extractor can only fail with a `Report`, so one has to carry a failure that is rendered.
    pub(super) fn into_report(self) -> Report {
        report_of(self.status).with_cause(self)
    }

    /// The answer that a report carries, unless the application has changed the report since.
    pub(super) fn carried_by(report: &Report) -> Option<Self> {
        report.only_cause()?.downcast_ref().cloned()
    }

    /// Its response, with itself attached unless it is a partial result.
    pub(super) fn into_response(self) -> HttpResponse {
        if self.status.is_success() {
            return self.error_response();
        }
        HttpResponse::from_error(self)
    }
}

pub(super) fn report_of(status: StatusCode) -> Report {
    Report::from_status(super::newer_status(status))
}

/// An error that gives this response, and prints as `summary`.
pub(super) fn into_error(response: HttpResponse, summary: Option<Summary>) -> Error {
    let (head, body) = response.into_parts();
    let status = head.status();
    match (body.try_into_bytes(), summary) {
        (Ok(body), summary) => {
            let headers = head.headers().clone().into_iter().collect();
            Answer { status, headers, body, mark: head.mark(), summary }.into()
        }
        (Err(stream), Some(summary)) => {
            InternalError::from_response(summary, head.set_body(stream)).into()
        }
        (Err(stream), None) => InternalError::from_response(status, head.set_body(stream)).into(),
    }
}

impl Transport for Answer {
    fn from_rendering(rendering: &Rendering<'_>) -> Self {
        let mut headers = Vec::with_capacity(4);
        rendering
            .each_header(&mut |name, value| headers.extend(name_of(name).zip(value_of(value))));
        let status = status_of(rendering.failure.status().as_u16());
        Self { status, headers, body: rendering.body().into(), mark: None, summary: None }
    }

    fn body(&self) -> Option<&[u8]> {
        Some(&self.body)
    }

    fn describe(&mut self, summary: impl FnOnce() -> Summary) {
        self.summary = Some(summary());
    }
}

impl ResponseError for Answer {
    fn status_code(&self) -> StatusCode {
        self.status
    }

    fn error_response(&self) -> HttpResponse {
        let mut response = HttpResponse::with_body(self.status, BoxBody::new(self.body.clone()));
        for (name, value) in &self.headers {
            response.headers_mut().append(name.clone(), value.clone());
        }
        if let Some(mark) = &self.mark {
            response.set_mark(mark.clone());
        }
        response
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.summary {
            Some(summary) => fmt::Display::fmt(summary, f),
            None => fmt::Display::fmt(&self.status, f),
        }
    }
}

impl fmt::Debug for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.summary {
            Some(summary) => fmt::Debug::fmt(summary, f),
            None => fmt::Display::fmt(&self.status, f),
        }
    }
}

impl std::error::Error for Answer {}

impl<B> Head for HttpResponse<B> {
    fn status(&self) -> u16 {
        self.status().as_u16()
    }

    fn set_status(&mut self, status: u16) {
        *self.status_mut() = status_of(status);
    }

    fn has_header(&self, name: &http::HeaderName, test: fn(&[u8]) -> bool) -> bool {
        name_of(name)
            .is_some_and(|name| self.headers().get_all(name).any(|value| test(value.as_bytes())))
    }

    fn add_header(&mut self, name: &http::HeaderName, value: HeaderText<'_>) {
        if let Some((name, value)) = name_of(name).zip(value_of(value)) {
            self.headers_mut().append(name, value);
        }
    }

    fn remove_header(&mut self, name: &http::HeaderName) {
        self.headers_mut().remove(name.as_str());
    }

    fn mark(&self) -> Option<Mark> {
        self.extensions().get().cloned()
    }

    fn set_mark(&mut self, mark: Mark) {
        self.extensions_mut().insert(mark);
    }
}

fn status_of(status: u16) -> StatusCode {
    status.try_into().unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
}

/// The names that every failure has are not parsed again.
fn name_of(name: &http::HeaderName) -> Option<HeaderName> {
    match name.as_str() {
        "content-type" => Some(header::CONTENT_TYPE),
        "content-language" => Some(header::CONTENT_LANGUAGE),
        "vary" => Some(header::VARY),
        "x-request-id" => Some(const { HeaderName::from_static("x-request-id") }),
        other => other.parse().ok(),
    }
}

fn value_of(value: HeaderText<'_>) -> Option<HeaderValue> {
    match value {
        // The values that every failure has are checked by the compiler.
        HeaderText::Static(PROBLEM_JSON) => Some(const { HeaderValue::from_static(PROBLEM_JSON) }),
        HeaderText::Static(VARY_BY_LANGUAGE) => {
            Some(const { HeaderValue::from_static(VARY_BY_LANGUAGE) })
        }
        HeaderText::Static(text) => Some(HeaderValue::from_static(text)),
        HeaderText::Text(text) => HeaderValue::from_str(text).ok(),
        HeaderText::Value(value) => HeaderValue::from_bytes(value.as_bytes()).ok(),
    }
}
