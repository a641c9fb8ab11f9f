//! The layer, its service and its future.

use std::convert::Infallible;
use std::error::Error;
use std::fmt;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{self, Poll};

use bytes::Bytes;
use http::{Request, Response};
use http_body::Body;
use tower_layer::Layer;
use tower_service::Service;

use super::body::{BoxError, ErrorBody};
use super::exchange;
use super::layer::sealed::Sealed;
use crate::door::{ErrorRef, ServingFuture, Setup};
use crate::{ApiError, Renderer, Report};

/// Makes every failure of the service inside it leave in one format and the caller's language.
///
/// It covers the service's [`Err`](ServiceError), its panics, and its empty or plain-text error
/// responses, whose statuses and headers it keeps. It leaves any other body alone. The service that it
/// makes never fails.
///
/// Put it around the layers that can fail a request, and inside compression, CORS and tracing.
#[derive(Clone, Debug)]
pub struct ErrorLayer(Arc<Setup>);

impl ErrorLayer {
    /// A layer that renders with `renderer`.
    pub fn new(renderer: Renderer) -> Self {
        Self(Setup::new(renderer).into())
    }

    /// Serves the catalog as a page at `/errors`, and leads `/errors/<code>` to its entry, where the
    /// service answers those paths with an empty or plain-text 404.
    #[cfg(feature = "reference")]
    #[must_use]
    pub fn reference(self, catalog: &crate::Catalog) -> Self {
        Self(self.0.with_reference(catalog).into())
    }
}

impl<S> Layer<S> for ErrorLayer {
    type Service = ErrorService<S>;

    fn layer(&self, inner: S) -> ErrorService<S> {
        ErrorService { inner, setup: Arc::clone(&self.0), not_ready: None }
    }
}

/// The service that an [`ErrorLayer`] makes.
#[derive(Debug)]
pub struct ErrorService<S> {
    inner: S,
    setup: Arc<Setup>,
    /// Why the inner service cannot take the next request, which is answered with this.
    not_ready: Option<Report>,
}

/// As in any service, a clone has yet to be asked whether it is ready.
impl<S: Clone> Clone for ErrorService<S> {
    fn clone(&self) -> Self {
        Self { inner: self.inner.clone(), setup: Arc::clone(&self.setup), not_ready: None }
    }
}

impl<S, B, R> Service<Request<B>> for ErrorService<S>
where
    S: Service<Request<B>, Response = Response<R>>,
    S::Error: ServiceError,
    R: Body<Data = Bytes>,
    R::Error: Into<BoxError>,
{
    type Response = Response<ErrorBody<R>>;
    type Error = Infallible;
    type Future = ErrorFuture<S::Future>;

    fn poll_ready(&mut self, context: &mut task::Context<'_>) -> Poll<Result<(), Infallible>> {
        if self.not_ready.is_none()
            && let Err(error) = task::ready!(self.inner.poll_ready(context))
        {
            self.not_ready = Some(error.into_report());
        }
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, mut request: Request<B>) -> Self::Future {
        let serving = exchange::begin(&self.setup, &mut request, Request::uri);
        let inner = ServingFuture::start(serving, || match self.not_ready.take() {
            Some(report) => Err(report),
            None => Ok(self.inner.call(request)),
        });
        ErrorFuture { inner }
    }
}

pin_project_lite::pin_project! {
    /// The future of an [`ErrorService`].
    pub struct ErrorFuture<F> {
        #[pin]
        inner: ServingFuture<F>,
    }
}

impl<F, R, E> Future for ErrorFuture<F>
where
    F: Future<Output = Result<Response<R>, E>>,
    E: ServiceError,
    R: Body<Data = Bytes>,
    R::Error: Into<BoxError>,
{
    type Output = Result<Response<ErrorBody<R>>, Infallible>;

    fn poll(self: Pin<&mut Self>, context: &mut task::Context<'_>) -> Poll<Self::Output> {
        let (outcome, serving) = task::ready!(self.project().inner.poll(context));
        Poll::Ready(Ok(match outcome {
            Ok(Ok(response)) => exchange::finish(response, serving),
            Ok(Err(error)) => match error.as_api_error() {
                Some(error) => exchange::fail(ErrorRef::Error(error), serving),
                None => exchange::fail(ErrorRef::Report(&error.into_report()), serving),
            },
            Err(report) => exchange::fail(ErrorRef::Report(&report), serving),
        }))
    }
}

impl<F> fmt::Debug for ErrorFuture<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ErrorFuture").finish_non_exhaustive()
    }
}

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
