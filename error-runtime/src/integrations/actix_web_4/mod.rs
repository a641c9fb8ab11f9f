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

mod error;
mod extract;
mod layer;

use actix_web::http::StatusCode;
use actix_web::http::header::{HeaderName, HeaderValue};
use actix_web::{HttpRequest, HttpResponse, Responder};

use self::error::as_error;
pub use self::layer::{ErrorFuture, ErrorLayer, ErrorService};
use crate::error::{ApiError, CommonError, ErrorRef, Report};
use crate::upstream::Upstream;
#[cfg(feature = "validator-0_21")]
#[doc(no_inline)]
pub use crate::web::Valid;
use crate::web::replace::Rendered;
use crate::web::scope;
#[doc(no_inline)]
pub use crate::web::{Json, Path, Query};

/// actix-web has an older version of the `http` crate's types.
fn marked(response: http::Response<Vec<u8>>) -> HttpResponse {
    let (parts, body) = response.into_parts();
    let status =
        StatusCode::from_u16(parts.status.as_u16()).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
    let mut response = HttpResponse::with_body(status, body).map_into_boxed_body();
    for (name, value) in &parts.headers {
        if let (Ok(name), Ok(value)) =
            (HeaderName::from_bytes(name.as_ref()), HeaderValue::from_bytes(value.as_bytes()))
        {
            response.headers_mut().append(name, value);
        }
    }
    response.extensions_mut().insert(Rendered);
    response
}

/// What generated code reaches for.
#[doc(hidden)]
pub mod __private {
    pub use actix_web::body::BoxBody;
    pub use actix_web::{Error, HttpRequest, HttpResponse, Responder};

    pub fn respond(error: &dyn super::ApiError) -> HttpResponse {
        super::marked(super::scope::render(super::ErrorRef::Error(error)))
    }

    pub fn convert(error: &dyn super::ApiError) -> Error {
        super::as_error(respond(error))
    }
}

/// actix-web's `ResponseError` needs `Display`, which the derive does not write.
#[doc(hidden)]
#[macro_export]
macro_rules! __actix_web_4 {
    ([$($generics:tt)*] [$($error:tt)*] [$($bounds:tt)*]) => {
        impl $($generics)* ::core::convert::From<$($error)*> for $crate::actix_web_4::__private::Error
        where
            $($bounds)*
            $($error)*: $crate::ApiError,
        {
            fn from(error: $($error)*) -> Self {
                $crate::actix_web_4::__private::convert(&error)
            }
        }

        impl $($generics)* $crate::actix_web_4::__private::Responder for $($error)*
        where
            $($bounds)*
            Self: $crate::ApiError,
        {
            type Body = $crate::actix_web_4::__private::BoxBody;

            fn respond_to(self, _: &$crate::actix_web_4::__private::HttpRequest) -> $crate::actix_web_4::__private::HttpResponse {
                $crate::actix_web_4::__private::respond(&self)
            }
        }
    };
}

__actix_web_4!([] [CommonError] []);
__actix_web_4!([] [Upstream] []);

impl From<Report> for actix_web::Error {
    fn from(report: Report) -> Self {
        as_error(marked(scope::render(ErrorRef::Report(&report))))
    }
}

impl Responder for Report {
    type Body = actix_web::body::BoxBody;

    fn respond_to(self, _: &HttpRequest) -> HttpResponse {
        marked(scope::render(ErrorRef::Report(&self)))
    }
}
