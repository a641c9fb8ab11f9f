//! Errors as responses in actix-web 4.
//!
//! A [`Report`], an [`Upstream`], a [`CommonError`] and every type marked `response(actix_web_4)`
//! can be a handler's error, so `?` works. [`ErrorLayer`] gives them the request's language, path and
//! id, and covers every other failure.
//!
//! ```
//! use actix_web::{App, web};
//! use error_runtime::actix_web_4::{ErrorLayer, Path};
//! use error_runtime::{ApiError, Renderer};
//!
//! #[derive(Debug, ApiError)]
//! #[api_error(status = 404, untranslated, response(actix_web_4))]
//! struct NoSuchSeat;
//!
//! async fn seat(Path(number): Path<u32>) -> Result<String, NoSuchSeat> {
//!     (number < 100).then(|| format!("Seat {number}")).ok_or(NoSuchSeat)
//! }
//!
//! let app = App::new().service(web::resource("/seats/{number}").get(seat)).wrap(ErrorLayer::new(Renderer::default()));
//! ```

mod answer;
mod body;
mod extract;
mod layer;
#[cfg(feature = "actix-multipart-0_8")]
mod multipart;

use actix_web::http::StatusCode;
use actix_web::http::header::HeaderMap;
use actix_web::{HttpRequest, HttpResponse, Responder};

use self::answer::Answer;
pub use self::layer::{ErrorFuture, ErrorLayer, ErrorService};
use crate::door::{self, Outgoing};
#[cfg(feature = "validator-0_21")]
#[doc(no_inline)]
pub use crate::web::Valid;
#[doc(no_inline)]
pub use crate::web::{Form, Json, Path, Query};
use crate::{ApiError, CommonError, ErrorRecord, Renderer, Report, Upstream};

/// [`ErrorRecord::from_response`] for actix-web's types, which are those of an older `http` crate.
///
/// ```
/// use actix_web::http::{StatusCode, header::HeaderMap};
/// use error_runtime::actix_web_4::record_from_response;
///
/// let body = r#"{"message":"Only 2 left","code":"out_of_stock"}"#;
/// assert_eq!(record_from_response(StatusCode::CONFLICT, &HeaderMap::new(), body).code(), "out_of_stock");
/// ```
#[must_use]
pub fn record_from_response(
    status: StatusCode,
    headers: &HeaderMap,
    body: impl AsRef<[u8]>,
) -> ErrorRecord {
    ErrorRecord::from_response(newer_status(status), &newer_headers(headers), body)
}

/// [`Renderer::read`] for actix-web's types, which reads a format of your own too.
#[must_use]
pub fn read(
    renderer: &Renderer,
    status: StatusCode,
    headers: &HeaderMap,
    body: impl AsRef<[u8]>,
) -> ErrorRecord {
    renderer.read(newer_status(status), &newer_headers(headers), body)
}

fn newer_status(status: StatusCode) -> http::StatusCode {
    status.as_u16().try_into().unwrap_or(http::StatusCode::INTERNAL_SERVER_ERROR)
}

fn newer_headers(headers: &HeaderMap) -> http::HeaderMap {
    let mut newer = http::HeaderMap::new();
    for (name, value) in headers {
        if let Ok(name) = name.as_str().parse::<http::HeaderName>()
            && let Ok(value) = value.as_bytes().try_into()
        {
            // It fails only past 24,576 names.
            let _ = newer.try_append(name, value);
        }
    }
    newer
}

fn answer(error: impl Outgoing) -> Answer {
    if let Some(report) = error.error_ref().as_report()
        && let Some(answer) = Answer::carried_by(report)
    {
        return answer;
    }
    Answer::marked(door::respond(error))
}

/// What generated code reaches for.
#[doc(hidden)]
pub mod __private {
    pub use actix_web::body::BoxBody;
    pub use actix_web::{Error, HttpRequest, HttpResponse, Responder};

    use super::{ApiError, answer};

    pub fn respond(error: impl ApiError) -> HttpResponse {
        answer(error).into_response()
    }

    pub fn convert(error: impl ApiError) -> Error {
        answer(error).into()
    }
}

/// actix-web's `ResponseError` needs `Display`, which the derive does not write.
#[doc(hidden)]
#[macro_export]
macro_rules! __actix_web_4 {
    ($($_lacking:literal)? [$($generics:tt)*] [$($error:tt)*] [$($bounds:tt)*]) => {
        impl $($generics)* ::core::convert::From<$($error)*> for $crate::actix_web_4::__private::Error
        where
            $($bounds)*
            $($error)*: $crate::ApiError,
        {
            fn from(error: $($error)*) -> Self {
                $crate::actix_web_4::__private::convert(error)
            }
        }

        impl $($generics)* $crate::actix_web_4::__private::Responder for $($error)*
        where
            $($bounds)*
            Self: $crate::ApiError,
        {
            type Body = $crate::actix_web_4::__private::BoxBody;

            fn respond_to(self, _: &$crate::actix_web_4::__private::HttpRequest) -> $crate::actix_web_4::__private::HttpResponse {
                $crate::actix_web_4::__private::respond(self)
            }
        }
    };
}

__actix_web_4!([] [CommonError] []);
__actix_web_4!([] [Upstream] []);

impl From<Report> for actix_web::Error {
    fn from(report: Report) -> Self {
        answer(report).into()
    }
}

impl Responder for Report {
    type Body = actix_web::body::BoxBody;

    fn respond_to(self, _: &HttpRequest) -> HttpResponse {
        answer(self).into_response()
    }
}
