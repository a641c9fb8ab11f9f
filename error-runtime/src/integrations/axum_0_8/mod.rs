//! Errors as responses in axum 0.8.
//!
//! A [`Report`], an [`Upstream`], a [`CommonError`] and every type marked `response(axum_0_8)` is a
//! response, so `?` works in a handler. [`ErrorLayer`] gives them the request's language, path and
//! id, and covers every other failure.
//!
//! ```
//! use axum::{Router, routing::get};
//! use error_runtime::axum_0_8::{ErrorLayer, Path};
//! use error_runtime::{ApiError, Renderer};
//!
//! #[derive(Debug, ApiError)]
//! #[api_error(status = 404, untranslated, response(axum_0_8))]
//! struct NoSuchSeat;
//!
//! async fn seat(Path(number): Path<u32>) -> Result<String, NoSuchSeat> {
//!     (number < 100).then(|| format!("Seat {number}")).ok_or(NoSuchSeat)
//! }
//!
//! let app: Router = Router::new().route("/seats/{number}", get(seat)).layer(ErrorLayer::new(Renderer::default()));
//! ```
//!
#![doc = include_str!("around.md")]

mod extract;
mod layer;
#[cfg(feature = "axum-multipart-0_8")]
mod multipart;

use axum::response::{IntoResponse, Response};

pub use self::layer::{ErrorFuture, ErrorLayer, ErrorService};
use crate::door::{self, Head, Outgoing};
#[cfg(feature = "validator-0_21")]
#[doc(no_inline)]
pub use crate::web::Valid;
#[doc(no_inline)]
pub use crate::web::{Form, Json, Path, Query};
use crate::{ApiError, CommonError, Report, Upstream};

fn respond(error: impl Outgoing) -> Response {
    let (mut response, mark): (Response<Vec<u8>>, _) = door::respond(error);
    response.set_mark(mark);
    response.map(Into::into)
}

/// What generated code reaches for.
#[doc(hidden)]
pub mod __private {
    pub use axum::response::{IntoResponse, Response};

    pub fn respond(error: impl super::ApiError) -> Response {
        super::respond(error)
    }
}

#[doc(hidden)]
#[macro_export]
macro_rules! __axum_0_8 {
    ($($_lacking:literal)? [$($generics:tt)*] [$($error:tt)*] [$($bounds:tt)*]) => {
        impl $($generics)* $crate::axum_0_8::__private::IntoResponse for $($error)*
        where
            $($bounds)*
            Self: $crate::ApiError,
        {
            fn into_response(self) -> $crate::axum_0_8::__private::Response {
                $crate::axum_0_8::__private::respond(self)
            }
        }
    };
}

__axum_0_8!([] [CommonError] []);
__axum_0_8!([] [Upstream] []);

impl IntoResponse for Report {
    fn into_response(self) -> Response {
        respond(self)
    }
}
