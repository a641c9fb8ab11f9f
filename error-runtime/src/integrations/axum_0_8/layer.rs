//! The tower layer.

use std::fmt;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{self, Poll};

use axum::BoxError;
use axum::body::{Body, Bytes, HttpBody};
use axum::extract::OriginalUri;
use axum::response::Response;
use tower_layer::Layer;
use tower_service::Service;

use crate::Renderer;
use crate::door::{ErrorRef, ServingFuture, Setup};
use crate::tower_0_3::exchange;

/// Makes every failure of the routes inside it leave in one format and the caller's language.
///
/// It covers unknown routes, wrong methods, axum's own rejections, other middleware's empty or
/// plain-text errors, and panics. It keeps their statuses and headers, and leaves any other body alone.
///
/// Add it after the layers that can fail a request, and before compression, CORS and tracing. For
/// another format in one part of an API, give that router a layer of its own, with
/// [`Renderer::with_format`].
#[derive(Clone, Debug)]
pub struct ErrorLayer(Arc<Setup>);

impl ErrorLayer {
    /// A layer that renders with `renderer`.
    pub fn new(renderer: Renderer) -> Self {
        Self(Setup::new(renderer).into())
    }

    /// Serves the catalog as a page at `/errors`, and leads `/errors/<code>`, which is a problem's
    /// default `type`, to its entry. The application's own routes come first, and so does a
    /// fallback that answers with anything but an empty or plain-text 404.
    ///
    /// Example bodies are in this layer's format. To list each error's endpoints, give the catalog
    /// [the OpenAPI document](crate::Catalog::with_endpoints).
    #[cfg(feature = "reference")]
    #[must_use]
    pub fn reference(self, catalog: &crate::Catalog) -> Self {
        Self(self.0.with_reference(catalog).into())
    }
}

impl<S> Layer<S> for ErrorLayer {
    type Service = ErrorService<S>;

    fn layer(&self, inner: S) -> ErrorService<S> {
        ErrorService { inner, setup: Arc::clone(&self.0) }
    }
}

/// The service that an [`ErrorLayer`] makes.
#[derive(Clone, Debug)]
pub struct ErrorService<S> {
    inner: S,
    setup: Arc<Setup>,
}

impl<S, B, R> Service<http::Request<B>> for ErrorService<S>
where
    S: Service<http::Request<B>, Response = http::Response<R>>,
    R: HttpBody<Data = Bytes> + Send + 'static,
    R::Error: Into<BoxError>,
{
    type Response = Response;
    type Error = S::Error;
    type Future = ErrorFuture<S::Future>;

    fn poll_ready(&mut self, context: &mut task::Context<'_>) -> Poll<Result<(), S::Error>> {
        self.inner.poll_ready(context)
    }

    fn call(&mut self, mut request: http::Request<B>) -> Self::Future {
        // A nested router sees its path without the prefix.
        let serving = exchange::begin(&self.setup, &mut request, |request| {
            request.extensions().get::<OriginalUri>().map_or(request.uri(), |original| &original.0)
        });
        ErrorFuture { inner: ServingFuture::start(serving, || Ok(self.inner.call(request))) }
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
    F: Future<Output = Result<http::Response<R>, E>>,
    R: HttpBody<Data = Bytes> + Send + 'static,
    R::Error: Into<BoxError>,
{
    type Output = Result<Response, E>;

    fn poll(self: Pin<&mut Self>, context: &mut task::Context<'_>) -> Poll<Self::Output> {
        let (outcome, serving) = task::ready!(self.project().inner.poll(context));
        let response = match outcome {
            Ok(response) => exchange::finish(response?, serving),
            Err(panic) => exchange::fail(ErrorRef::Report(&panic), serving),
        };
        // A body that is already axum's is not boxed again.
        Poll::Ready(Ok(response.map(|mut body| match body.take_untouched() {
            Some(own) => Body::new(own),
            None => Body::new(body),
        })))
    }
}

impl<F> fmt::Debug for ErrorFuture<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ErrorFuture").finish_non_exhaustive()
    }
}
