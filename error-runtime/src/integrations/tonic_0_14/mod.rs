//! Errors as gRPC statuses in tonic 0.14, and statuses as errors.
//!
//! A [`Report`], an [`Upstream`], a [`CommonError`] and every type marked `response(tonic_0_14)`
//! converts into a [`Status`], so `?` works in a handler. [`ErrorLayer`] gives them the call's
//! language and id, and catches panics.
//!
//! ```
//! use error_runtime::{ApiError, ErrorRecord};
//! use tonic::{Code, Status};
//!
//! #[derive(Debug, PartialEq, ApiError)]
//! #[api_error(status = 404, untranslated, decode, response(tonic_0_14))]
//! struct NoSuchSeat;
//!
//! fn seat(number: u32) -> Result<u32, Status> {
//!     Ok(Some(number).filter(|number| *number < 100).ok_or(NoSuchSeat)?)
//! }
//!
//! let status = seat(100).unwrap_err();
//! assert_eq!(status.code(), Code::NotFound);
//! assert_eq!(ErrorRecord::from(&status).decode(), Some(NoSuchSeat));
//! ```
//!
//! A client reads a status as an [`ErrorRecord`](crate::ErrorRecord), or as an [`upstream`] failure.
//!
#![doc = include_str!("status.md")]

mod client;
mod details;
mod ending;
mod fit;
mod grpc_web;
mod layer;
mod reply;

use tonic::{Code, Status};

pub use self::client::upstream;
pub use self::layer::{ErrorFuture, ErrorLayer, ErrorService};
use self::reply::Reply;
use crate::door::{ErrorRef, Outgoing, grpc};
use crate::{ApiError, CommonError, Report, Upstream};

fn respond(error: impl Outgoing) -> Status {
    if grpc::is_serving() {
        status_for_call(error.error_ref(), None)
    } else {
        ending::deferred_status(error)
    }
}

/// Renders for the current call. The generic 500 keeps `code`, if there is one.
fn status_for_call(error: ErrorRef<'_>, code: Option<Code>) -> Status {
    let (mut reply, options, ticket): (Reply, _, _) = grpc::respond(error);
    if let Some(code) = code {
        reply.keep_code(code);
    }
    let mut status = reply.into_status(&options);
    grpc::attach(ticket, status.metadata_mut().as_mut());
    status
}

/// What generated code reaches for.
#[doc(hidden)]
pub mod __private {
    pub use tonic::Status;

    pub fn respond(error: impl super::ApiError) -> Status {
        super::respond(error)
    }
}

#[doc(hidden)]
#[macro_export]
macro_rules! __tonic_0_14 {
    ($($_lacking:literal)? [$($generics:tt)*] [$($error:tt)*] [$($bounds:tt)*]) => {
        impl $($generics)* ::core::convert::From<$($error)*> for $crate::tonic_0_14::__private::Status
        where
            $($bounds)*
            $($error)*: $crate::ApiError,
        {
            fn from(error: $($error)*) -> Self {
                $crate::tonic_0_14::__private::respond(error)
            }
        }
    };
}

__tonic_0_14!([] [CommonError] []);
__tonic_0_14!([] [Upstream] []);

impl From<Report> for Status {
    fn from(report: Report) -> Self {
        respond(report)
    }
}
