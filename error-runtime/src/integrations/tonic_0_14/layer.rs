//! The tower layer.

use std::ops::RangeInclusive;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{self, Poll};
use std::{fmt, mem};

use bytes::Bytes;
use http::header::CONTENT_TYPE;
use http::{HeaderMap, Request, Response};
use http_body::{Frame, SizeHint};
use tonic::Status;
use tonic::body::Body;
use tonic::server::NamedService;
use tower_layer::Layer;
use tower_service::Service;

use super::ending::{BoxError, end_call, status_of, status_of_middleware};
use super::grpc_web::Encoding;
use super::reply::Reply;
use crate::door::{ErrorRef, Serving, ServingFuture, Setup, grpc, shortened};
use crate::tower_0_3::exchange;
use crate::{Context, Renderer, Report};

const MAX_DOMAIN_BYTES: usize = 253;
/// Room for a status that has lost all but its codes, its domain and its counts.
const STATUS_BYTES: RangeInclusive<usize> = 2048..=64 << 10;

/// Gives the failures of the calls inside it the caller's language and a request id, and logs each
/// when it is sent.
///
/// Add it to the `Server`, or put it around one service. A panic, in a handler or in its stream, ends
/// the call with `INTERNAL`. The layer of gRPC-Web may be inside it or outside it.
///
/// A [`Status`] that the application made itself is left alone, unless it may tell of internals. That
/// is one with no details whose code is `UNKNOWN`, `INTERNAL`, `DATA_LOSS` or `UNAVAILABLE`, or whose
/// text ends in `(os error N)`. It keeps its code and gets the generic text, and its own is logged.
///
/// ```
/// use error_runtime::{Renderer, tonic_0_14::ErrorLayer};
///
/// // Give this to `Server::builder().layer(…)`.
/// let layer = ErrorLayer::new(Renderer::default(), "shop.example");
/// ```
#[derive(Clone, Debug)]
pub struct ErrorLayer(Arc<Setup>);

impl ErrorLayer {
    /// A layer that renders with `renderer`. `domain` names the service in each `ErrorInfo`.
    pub fn new(renderer: Renderer, domain: impl AsRef<str>) -> Self {
        let mut setup = Setup::new(renderer);
        setup.grpc = Some(grpc::Options {
            domain: shortened(domain.as_ref(), MAX_DOMAIN_BYTES).into(),
            ..grpc::Options::default()
        });
        Self(setup.into())
    }

    /// Sends each [`Status`] that the application made itself as it is written, whatever its code.
    #[must_use]
    pub fn pass_plain_statuses(mut self) -> Self {
        Arc::make_mut(&mut self.0).grpc.get_or_insert_default().passes_plain_statuses = true;
        self
    }

    /// Sets how much of the trailers a status may take, from 2 KiB to 64 KiB. A larger one is cut.
    ///
    /// The default is 3,584 bytes, which fit the 4 KiB that nginx takes. With no proxy, 7 KiB fit the
    /// 8 KiB that clients take.
    ///
    /// ```
    /// use error_runtime::{Renderer, tonic_0_14::ErrorLayer};
    ///
    /// let layer = ErrorLayer::new(Renderer::default(), "shop.example").max_status_bytes(7 * 1024);
    /// ```
    #[must_use]
    pub fn max_status_bytes(mut self, bytes: usize) -> Self {
        let bytes = bytes.clamp(*STATUS_BYTES.start(), *STATUS_BYTES.end());
        Arc::make_mut(&mut self.0).grpc.get_or_insert_default().max_status_bytes = bytes;
        self
    }

    /// Makes a status that will not pass the layer, and logs the failure at once.
    ///
    /// ```
    /// use error_runtime::{CommonError, Renderer, tonic_0_14::ErrorLayer, web};
    ///
    /// let layer = ErrorLayer::new(Renderer::default(), "shop.example");
    /// let context = web::context(); // in the handler, before it spawns
    /// let task = std::thread::spawn(move || layer.status(CommonError::Forbidden, &context));
    /// assert_eq!(task.join().unwrap().code(), tonic::Code::PermissionDenied);
    /// ```
    #[track_caller]
    pub fn status(&self, error: impl Into<Report>, context: &Context) -> Status {
        let reply: Reply = self.0.renderer.send_and_log(ErrorRef::Report(&error.into()), context);
        reply.into_status(&self.0.grpc.clone().unwrap_or_default())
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

impl<S: NamedService> NamedService for ErrorService<S> {
    const NAME: &'static str = S::NAME;
}

impl<S, B, R> Service<Request<B>> for ErrorService<S>
where
    S: Service<Request<B>, Response = Response<R>>,
    S::Error: Into<BoxError> + 'static,
    R: http_body::Body<Data = Bytes> + Send + 'static,
    R::Error: Into<BoxError>,
{
    type Response = Response<Body>;
    type Error = S::Error;
    type Future = ErrorFuture<S::Future>;

    fn poll_ready(&mut self, context: &mut task::Context<'_>) -> Poll<Result<(), S::Error>> {
        self.inner.poll_ready(context)
    }

    fn call(&mut self, mut request: Request<B>) -> Self::Future {
        let serving = exchange::begin(&self.setup, &mut request, Request::uri);
        let web = Encoding::of(request.headers());
        ErrorFuture { inner: ServingFuture::start(serving, || Ok(self.inner.call(request))), web }
    }
}

pin_project_lite::pin_project! {
    /// The future of an [`ErrorService`].
    pub struct ErrorFuture<F> {
        #[pin]
        inner: ServingFuture<F>,
        // How the request is encoded, if the layer of gRPC-Web is inside ours.
        web: Option<Encoding>,
    }
}

impl<F, R, E> Future for ErrorFuture<F>
where
    F: Future<Output = Result<Response<R>, E>>,
    E: Into<BoxError> + 'static,
    R: http_body::Body<Data = Bytes> + Send + 'static,
    R::Error: Into<BoxError>,
{
    type Output = Result<Response<Body>, E>;

    fn poll(self: Pin<&mut Self>, context: &mut task::Context<'_>) -> Poll<Self::Output> {
        let this = self.project();
        let (outcome, serving) = task::ready!(this.inner.poll(context));
        let respond = |status: Status| {
            let mut response = status.into_http();
            if let Some(web) = *this.web {
                response.headers_mut().insert(CONTENT_TYPE, web.content_type());
            }
            response
        };
        let response = match outcome {
            Ok(Ok(response)) => response.map(Body::new),
            Ok(Err(error)) => respond(status_of_middleware(error, serving)),
            Err(panic) => respond(status_of(&panic, None, serving)),
        };
        // A call that fails before its first message has its status in the head.
        if response.headers().contains_key(Status::GRPC_STATUS) {
            let (mut head, body) = response.into_parts();
            end_call(serving, &mut head.headers, head.extensions.get_mut());
            return Poll::Ready(Ok(Response::from_parts(head, body)));
        }
        let web = this.web.and_then(|_| Encoding::of(response.headers()));
        let serving = mem::take(serving);
        Poll::Ready(Ok(response.map(|inner| Body::new(CallBody { inner, serving, web }))))
    }
}

impl<F> fmt::Debug for ErrorFuture<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ErrorFuture").finish_non_exhaustive()
    }
}

struct CallBody {
    inner: Body,
    serving: Serving,
    /// With gRPC-Web, the trailers are the last chunk of data.
    web: Option<Encoding>,
}

impl CallBody {
    /// Ends the call if `frame` has its trailers.
    fn watch(&mut self, frame: &mut Frame<Bytes>) {
        if let Some(trailers) = frame.trailers_mut() {
            end_call(&mut self.serving, trailers, None);
        } else if let Some((web, chunk)) = self.web.zip(frame.data_mut())
            && let Some(mut trailers) = web.read_trailers(chunk)
        {
            end_call(&mut self.serving, &mut trailers, None);
            *chunk = web.write_trailers(&trailers);
        }
    }

    fn after_panic(&mut self, panic: &Report) -> Result<Frame<Bytes>, Status> {
        // A stream that has panicked must not be polled again, and may panic when it is dropped.
        let broken = mem::take(&mut self.inner);
        let _ = self.serving.enter(|| drop(broken));
        let mut trailers = HeaderMap::new();
        status_of(panic, None, &mut self.serving).add_header(&mut trailers)?;
        Ok(match self.web {
            Some(web) => Frame::data(web.write_trailers(&trailers)),
            None => Frame::trailers(trailers),
        })
    }
}

impl http_body::Body for CallBody {
    type Data = Bytes;
    type Error = Status;

    fn poll_frame(
        self: Pin<&mut Self>,
        context: &mut task::Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, Status>>> {
        let this = self.get_mut();
        let mut polled = match this
            .serving
            .enter(|| http_body::Body::poll_frame(Pin::new(&mut this.inner), context))
        {
            Ok(polled) => polled,
            Err(panic) => Poll::Ready(Some(this.after_panic(&panic))),
        };
        if let Poll::Ready(Some(Ok(frame))) = &mut polled {
            this.watch(frame);
        }
        // A status that the stream has dropped without ending is logged now.
        drop(this.serving.take_handed());
        polled
    }

    fn is_end_stream(&self) -> bool {
        self.inner.is_end_stream()
    }

    fn size_hint(&self) -> SizeHint {
        self.inner.size_hint()
    }
}
