//! The layer that also follows a response's stream.
//!
//! To do that it must box the body, which takes a bound that [`ErrorLayer`] does not ask for.

use std::fmt;
use std::future::{Ready, ready};
use std::pin::Pin;
use std::task::{self, Poll};

use actix_web::Error;
use actix_web::body::{EitherBody, MessageBody};
use actix_web::dev::{Service, ServiceRequest, ServiceResponse, Transform, forward_ready};

use super::{ErrorFuture, ErrorLayer, ErrorService};

impl ErrorLayer {
    /// Also follows each response's stream: its failure is logged, [`web::context`](crate::web::context)
    /// works inside it, and the text of another middleware's plain 5xx may come late.
    ///
    /// Call it last. It needs the inner body's type to be `'static`, as that of any served app is.
    ///
    /// ```
    /// use error_runtime::{Renderer, actix_web_4::ErrorLayer};
    ///
    /// let app = actix_web::App::new().wrap(ErrorLayer::new(Renderer::default()).streams());
    /// ```
    pub fn streams(self) -> StreamLayer {
        StreamLayer(self)
    }
}

/// An [`ErrorLayer`] that follows [streams](ErrorLayer::streams) too.
#[derive(Clone, Debug)]
#[must_use]
pub struct StreamLayer(ErrorLayer);

impl<S, B> Transform<S, ServiceRequest> for StreamLayer
where
    S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error>,
    B: MessageBody + 'static,
{
    type Response = ServiceResponse<EitherBody<B>>;
    type Error = Error;
    type Transform = StreamService<S>;
    type InitError = ();
    type Future = Ready<Result<StreamService<S>, ()>>;

    fn new_transform(&self, inner: S) -> Self::Future {
        ready(Ok(StreamService { inner: self.0.service(inner) }))
    }
}

/// The service that a [`StreamLayer`] makes.
#[derive(Debug)]
pub struct StreamService<S> {
    inner: ErrorService<S>,
}

impl<S, B> Service<ServiceRequest> for StreamService<S>
where
    S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error>,
    B: MessageBody + 'static,
{
    type Response = ServiceResponse<EitherBody<B>>;
    type Error = Error;
    type Future = StreamFuture<S::Future>;

    forward_ready!(inner);

    fn call(&self, request: ServiceRequest) -> Self::Future {
        StreamFuture { inner: self.inner.call(request) }
    }
}

pin_project_lite::pin_project! {
    /// The future of a [`StreamService`].
    pub struct StreamFuture<F> {
        #[pin]
        inner: ErrorFuture<F>,
    }
}

impl<F, B> Future for StreamFuture<F>
where
    F: Future<Output = Result<ServiceResponse<B>, Error>>,
    B: MessageBody + 'static,
{
    type Output = Result<ServiceResponse<EitherBody<B>>, Error>;

    fn poll(self: Pin<&mut Self>, context: &mut task::Context<'_>) -> Poll<Self::Output> {
        self.project().inner.poll_and_finish(context, Some(B::boxed))
    }
}

impl<F> fmt::Debug for StreamFuture<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StreamFuture").finish_non_exhaustive()
    }
}
