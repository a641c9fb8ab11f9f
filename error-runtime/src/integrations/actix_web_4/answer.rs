//! A rendered failure, in the form that passes through the places that take only an `actix_web::Error`.

use std::{fmt, mem};

use actix_web::body::{BoxBody, MessageBody};
use actix_web::http::StatusCode;
use actix_web::http::header::HeaderMap;
use actix_web::web::Bytes;
use actix_web::{HttpResponse, ResponseError};

use crate::error::Report;
use crate::renderer;
use crate::web::Ticket;

/// It gives its response as often as it is asked. actix-web's `InternalError` gives it once and is
/// an empty 500 after that, so a middleware that only looked at it would lose it.
#[derive(Clone)]
pub(super) struct Answer {
    pub(super) status: StatusCode,
    headers: HeaderMap,
    pub(super) body: Bytes,
    pub(super) ticket: Option<Ticket>,
}

impl Answer {
    pub(super) fn with_ticket((answer, ticket): (Self, Option<Ticket>)) -> Self {
        Self { ticket, ..answer }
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

    /// It gives the response back if its body is a stream.
    pub(super) fn from_response(response: HttpResponse) -> Result<Self, Box<HttpResponse>> {
        let (mut head, body) = response.into_parts();
        match body.try_into_bytes() {
            Ok(body) => {
                let ticket = head.extensions().get().copied();
                Ok(Self {
                    status: head.status(),
                    headers: mem::take(head.headers_mut()),
                    body,
                    ticket,
                })
            }
            Err(stream) => Err(Box::new(head.set_body(stream))),
        }
    }
}

impl renderer::HttpResponse for Answer {
    type Headers = HeaderMap;

    #[inline]
    fn new(status: http::StatusCode, body: Vec<u8>) -> Self {
        let status =
            StatusCode::from_u16(status.as_u16()).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
        Self { status, headers: HeaderMap::with_capacity(4), body: body.into(), ticket: None }
    }

    #[inline]
    fn headers_mut(&mut self) -> &mut HeaderMap {
        &mut self.headers
    }

    fn bytes(&self) -> &[u8] {
        &self.body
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
        response
    }
}

/// The failure has its own log event, and its body may hold what a log must not.
impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.status, f)
    }
}

impl std::error::Error for Answer {}

impl fmt::Debug for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
