//! The errors that a service inside the layer may return.

use std::convert::Infallible;
use std::error::Error;

use crate::error::{ApiError, Report};

/// An error that a service inside an [`ErrorLayer`](super::ErrorLayer) may return.
///
/// It is any [`ApiError`], a [`Report`] or `Infallible`. It is also a boxed error, an `io::Error` or,
/// with that feature, an `anyhow::Error`, which are sent as `?` into a [`Report`] would send them.
#[diagnostic::on_unimplemented(
    message = "the layer cannot make a response of the service's error, `{Self}`",
    note = "derive `ApiError` for it, or return a `Report`, for example with `map_err(Report::internal)`"
)]
pub trait ServiceError: sealed::Sealed {}

#[diagnostic::do_not_recommend]
impl<E: sealed::Sealed> ServiceError for E {}

pub(super) mod sealed {
    use super::{ApiError, Report};

    pub trait Sealed {
        /// The error, if it renders without a report, which would name the layer as its location.
        fn as_api_error(&self) -> Option<&dyn ApiError> {
            None
        }

        fn into_report(self) -> Report;
    }
}

impl<E: ApiError + Send + Sync + 'static> sealed::Sealed for E {
    fn as_api_error(&self) -> Option<&dyn ApiError> {
        Some(self)
    }

    fn into_report(self) -> Report {
        self.into()
    }
}

impl sealed::Sealed for Infallible {
    fn into_report(self) -> Report {
        match self {}
    }
}

macro_rules! reports {
    ($($(#[$condition:meta])* $error:ty),*) => {$(
        $(#[$condition])*
        impl sealed::Sealed for $error {
            fn into_report(self) -> Report {
                Report::from(self)
            }
        }
    )*};
}

reports!(
    Report,
    std::io::Error,
    Box<dyn Error + Send + Sync>,
    #[cfg(feature = "anyhow")]
    anyhow::Error
);
