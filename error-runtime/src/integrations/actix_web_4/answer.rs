//! A rendered failure, in the form that passes through the places that take only an `actix_web::Error`.

use std::fmt;
use std::sync::Arc;

use actix_web::body::{BoxBody, MessageBody};
use actix_web::error::InternalError;
use actix_web::http::StatusCode;
use actix_web::http::header::{HeaderMap, HeaderName, HeaderValue};
use actix_web::web::Bytes;
use actix_web::{Error, HttpResponse, ResponseError};

use crate::error::Report;
use crate::failure::Failure;
use crate::observe::{PendingEvent, Summary, Ticket};
use crate::renderer;
use crate::web::deferred::Deferred;

/// It gives its response as often as it is asked. actix-web's `InternalError` gives it once and is
/// an empty 500 after that, so a middleware that only looked at it would lose it.
#[derive(Clone)]
pub(super) struct Answer {
    status: StatusCode,
    headers: Vec<(HeaderName, HeaderValue)>,
    body: Bytes,
    pub(super) ticket: Option<Ticket>,
    /// Its failure, if it was made outside any layer.
    pub(super) deferred: Option<Arc<Deferred>>,
    /// What it prints. Its body is for the client, and may hold what a log must not.
    pub(super) summary: Option<Summary>,
}

impl Answer {
    pub(super) fn with_ticket((answer, ticket): (Self, Option<Ticket>)) -> Self {
        Self { ticket, ..answer }
    }

    pub(super) fn deferring((answer, mut deferred): (Self, Deferred)) -> Self {
        deferred.status = answer.status.as_u16();
        deferred.length = answer.body.len();
        Self { deferred: Some(Arc::new(deferred)), ..answer }
    }

    /// An extractor can only fail with a `Report`, so one has to carry a failure that is rendered.
    pub(super) fn into_report(self) -> Report {
        let status = http::StatusCode::from_u16(self.status.as_u16());
        Report::from_status(status.unwrap_or(http::StatusCode::BAD_REQUEST)).with_cause(self)
    }

    /// The answer that a report carries, unless the application has changed the report since.
    pub(super) fn carried_by(report: &Report) -> Option<Self> {
        let [cause] = &report.0.causes[..] else { return None };
        if report.0.overrides.is_some() {
            return None;
        }
        cause.error().downcast_ref().cloned()
    }

    /// Its response, with itself attached unless it is a partial result.
    pub(super) fn into_response(self) -> HttpResponse {
        if self.status.is_success() {
            return self.error_response();
        }
        HttpResponse::from_error(self)
    }
}

/// An error that gives this response, and prints as `summary`.
pub(super) fn into_error(response: HttpResponse, summary: Option<Summary>) -> Error {
    let (head, body) = response.into_parts();
    let status = head.status();
    match (body.try_into_bytes(), summary) {
        (Ok(body), summary) => {
            let headers = head.headers().clone().into_iter().collect();
            let ticket = head.extensions().get().copied();
            Answer { status, headers, body, ticket, deferred: None, summary }.into()
        }
        (Err(stream), Some(summary)) => {
            InternalError::from_response(summary, head.set_body(stream)).into()
        }
        (Err(stream), None) => InternalError::from_response(status, head.set_body(stream)).into(),
    }
}

/// A response of the layer's own, which need not pass through an error.
pub(super) struct Replacement {
    pub(super) response: HttpResponse<Vec<u8>>,
    /// The reference page has none.
    pub(super) summary: Option<Summary>,
}

impl renderer::HttpResponse for Replacement {
    type Headers = HeaderMap;

    fn new(status: http::StatusCode, body: Vec<u8>) -> Self {
        Self { response: HttpResponse::with_body(convert_status(status), body), summary: None }
    }

    fn headers_mut(&mut self) -> &mut HeaderMap {
        self.response.headers_mut()
    }

    fn bytes(&self) -> &[u8] {
        self.response.body().as_slice()
    }

    fn describe(&mut self, failure: &Failure<'_>, event: Option<&PendingEvent>) {
        self.summary = Some(Summary::new(failure, event));
    }
}

impl renderer::HttpResponse for Answer {
    type Headers = Vec<(HeaderName, HeaderValue)>;

    #[inline]
    fn new(status: http::StatusCode, body: Vec<u8>) -> Self {
        let status = convert_status(status);
        Self {
            status,
            headers: Vec::with_capacity(4),
            body: body.into(),
            ticket: None,
            deferred: None,
            summary: None,
        }
    }

    #[inline]
    fn headers_mut(&mut self) -> &mut Self::Headers {
        &mut self.headers
    }

    fn bytes(&self) -> &[u8] {
        &self.body
    }

    fn describe(&mut self, failure: &Failure<'_>, event: Option<&PendingEvent>) {
        self.summary = Some(Summary::new(failure, event));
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
        if let Some(ticket) = self.ticket {
            response.extensions_mut().insert(ticket);
        }
        if let Some(deferred) = &self.deferred {
            response.extensions_mut().insert(Arc::clone(deferred));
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

impl std::error::Error for Answer {}

impl fmt::Debug for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.summary {
            Some(summary) => fmt::Debug::fmt(summary, f),
            None => fmt::Display::fmt(&self.status, f),
        }
    }
}

fn convert_status(status: http::StatusCode) -> StatusCode {
    StatusCode::from_u16(status.as_u16()).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
}
