//! The layer, its service and its future.

use std::convert::Infallible;
use std::fmt;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{self, Poll};

use bytes::Bytes;
use http::{Method, Request, Response};
use http_body::Body;
use tower_layer::Layer;
use tower_service::Service;

use super::body::{BoxError, ErrorBody};
use super::service_error::sealed::Sealed;
use super::{ServiceError, exchange};
use crate::error::{ErrorRef, Report};
use crate::renderer::Renderer;
use crate::web::future::ServingFuture;
use crate::web::setup::Setup;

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
        Self(Setup::new(renderer))
    }

    /// Serves the catalog as a page at `/errors`, and leads `/errors/<code>` to its entry, where the
    /// service answers those paths with an empty or plain-text 404.
    #[cfg(feature = "reference")]
    #[must_use]
    pub fn reference(self, catalog: &crate::catalog::Catalog) -> Self {
        Self(self.0.with_reference(catalog))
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
        let is_get = request.method() == Method::GET;
        let is_head = request.method() == Method::HEAD;
        let inner = match self.not_ready.take() {
            Some(report) => ServingFuture::failed(serving, report),
            None => ServingFuture::start(serving, || self.inner.call(request)),
        };
        ErrorFuture { inner, is_get, is_head }
    }
}

pin_project_lite::pin_project! {
    /// The future of an [`ErrorService`].
    pub struct ErrorFuture<F> {
        #[pin]
        inner: ServingFuture<F>,
        is_get: bool,
        is_head: bool,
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
        let this = self.project();
        let (outcome, serving) = task::ready!(this.inner.poll(context));
        let mut respond = |error: ErrorRef<'_>| exchange::respond(error, serving, *this.is_head);
        let mut response = match outcome {
            Ok(Ok(response)) => response.map(ErrorBody::new),
            Ok(Err(error)) => match error.as_api_error() {
                Some(error) => respond(ErrorRef::Error(error)),
                None => respond(ErrorRef::Report(&error.into_report())),
            },
            Err(report) => respond(ErrorRef::Report(&report)),
        };
        exchange::finish(&mut response, serving, *this.is_get, *this.is_head);
        Poll::Ready(Ok(response))
    }
}

impl<F> fmt::Debug for ErrorFuture<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ErrorFuture").finish_non_exhaustive()
    }
}
