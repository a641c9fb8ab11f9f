//! A rendered failure, in the form that passes through the places that take only an `actix_web::Error`.

use std::fmt;

use actix_web::body::{BoxBody, MessageBody};
use actix_web::http::StatusCode;
use actix_web::http::header::{HeaderMap, HeaderName, HeaderValue};
use actix_web::web::Bytes;
use actix_web::{HttpResponse, ResponseError};

use crate::error::Report;
use crate::renderer;
use crate::web::Ticket;

/// It gives its response as often as it is asked. actix-web's `InternalError` gives it once and is
/// an empty 500 after that, so a middleware that only looked at it would lose it.
#[derive(Clone)]
pub(super) struct Answer {
    status: StatusCode,
    headers: Vec<(HeaderName, HeaderValue)>,
    body: Bytes,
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
        let (head, body) = response.into_parts();
        match body.try_into_bytes() {
            Ok(body) => {
                let headers = head.headers().clone().into_iter().collect();
                let ticket = head.extensions().get().copied();
                Ok(Self { status: head.status(), headers, body, ticket })
            }
            Err(stream) => Err(Box::new(head.set_body(stream))),
        }
    }
}

/// The layer's own responses need not pass through an error.
impl renderer::HttpResponse for HttpResponse<Vec<u8>> {
    type Headers = HeaderMap;

    fn new(status: http::StatusCode, body: Vec<u8>) -> Self {
        Self::with_body(convert_status(status), body)
    }

    fn headers_mut(&mut self) -> &mut HeaderMap {
        HttpResponse::headers_mut(self)
    }

    fn bytes(&self) -> &[u8] {
        self.body().as_slice()
    }
}

impl renderer::HttpResponse for Answer {
    type Headers = Vec<(HeaderName, HeaderValue)>;

    #[inline]
    fn new(status: http::StatusCode, body: Vec<u8>) -> Self {
        let status = convert_status(status);
        Self { status, headers: Vec::with_capacity(4), body: body.into(), ticket: None }
    }

    #[inline]
    fn headers_mut(&mut self) -> &mut Self::Headers {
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
        if let Some(ticket) = self.ticket
            && ticket.needs_extension()
        {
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

fn convert_status(status: http::StatusCode) -> StatusCode {
    StatusCode::from_u16(status.as_u16()).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
}
