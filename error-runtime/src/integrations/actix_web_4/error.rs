//! Carries a finished response through the places that take only an `actix_web::Error`.

use std::fmt;

use actix_web::body::MessageBody;
use actix_web::error::InternalError;
use actix_web::http::StatusCode;
use actix_web::http::header::HeaderMap;
use actix_web::web::Bytes;
use actix_web::{Error, HttpResponse, ResponseError};

use crate::web::replace::Rendered;

/// actix-web's `InternalError` gives its response once and is an empty 500 after that, so a
/// middleware that only looked at it would lose it.
struct Answered {
    status: StatusCode,
    headers: HeaderMap,
    body: Bytes,
}

pub(super) fn as_error(response: HttpResponse) -> Error {
    let once = |response: HttpResponse| InternalError::from_response(response.status(), response);
    if !response.extensions().contains::<Rendered>() {
        return once(response).into();
    }
    let (mut head, body) = response.into_parts();
    match body.try_into_bytes() {
        Ok(body) => {
            Answered { status: head.status(), headers: std::mem::take(head.headers_mut()), body }
                .into()
        }
        Err(stream) => once(head.set_body(stream)).into(),
    }
}

impl ResponseError for Answered {
    fn status_code(&self) -> StatusCode {
        self.status
    }

    fn error_response(&self) -> HttpResponse {
        let mut response = HttpResponse::with_body(self.status, self.body.clone());
        response.headers_mut().clone_from(&self.headers);
        response.extensions_mut().insert(Rendered);
        response.map_into_boxed_body()
    }
}

/// The failure is already logged, and its body may hold what a log must not.
impl fmt::Display for Answered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.status, f)
    }
}

impl fmt::Debug for Answered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
