//! The tower layer.

use std::fmt;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{self, Poll, Waker};

use axum::BoxError;
use axum::body::{Body, Bytes, HttpBody};
use axum::extract::OriginalUri;
use axum::response::Response;
use http::header::{ACCEPT_LANGUAGE, CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE, VARY};
use http::{HeaderMap, HeaderValue, Method, StatusCode};
use tower_layer::Layer;
use tower_service::Service;

use super::marked;
use crate::renderer::Renderer;
use crate::web::replace::{self, Rendered};
use crate::web::scope::{self, Request, Setup};

/// Makes every failure of the routes inside it leave in one format and the caller's language.
///
/// It covers unknown routes, wrong methods, axum's own rejections, other middleware's empty or
/// plain-text errors, and panics. It keeps their statuses and headers, and leaves any other body alone.
///
/// Add it last, so that it is outermost and sees the other layers' errors. For another format in one
/// part of an API, give that router a layer of its own, with [`Renderer::with_format`].
#[derive(Clone, Debug)]
pub struct ErrorLayer(Arc<Setup>);

impl ErrorLayer {
    /// A layer that renders with `renderer`.
    pub fn new(renderer: Renderer) -> Self {
        Self(Setup::new(renderer))
    }

    /// Serves the catalog as a page at `/errors`, and leads `/errors/<code>`, which is a problem's
    /// default `type`, to its entry. The application's own routes come first, and so does a
    /// fallback that answers with anything but an empty or plain-text 404.
    #[cfg(feature = "reference")]
    #[must_use]
    pub fn reference(self, catalog: &crate::catalog::Catalog) -> Self {
        Self(self.0.with_reference(catalog))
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

    fn call(&mut self, incoming: http::Request<B>) -> Self::Future {
        // A nested router sees its path without the prefix.
        let uri = incoming
            .extensions()
            .get::<OriginalUri>()
            .map_or(incoming.uri(), |original| &original.0);
        let headers = incoming.headers();
        let request = Request::new(
            &self.setup,
            uri.path_and_query().map_or("", |path| path.as_str()),
            headers
                .get(&self.setup.renderer.settings().request_id_header)
                .map(HeaderValue::as_bytes),
            headers.get_all(ACCEPT_LANGUAGE).iter().map(HeaderValue::as_bytes),
        );
        let (is_head, is_get) =
            (incoming.method() == Method::HEAD, incoming.method() == Method::GET);
        ErrorFuture {
            scoped: scope::Scoped::start(request, || self.inner.call(incoming)),
            is_head,
            is_get,
        }
    }
}

pin_project_lite::pin_project! {
    /// The future of an [`ErrorService`].
    pub struct ErrorFuture<F> {
        #[pin]
        scoped: scope::Scoped<F>,
        is_head: bool,
        is_get: bool,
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
        let this = self.project();
        let (outcome, request) = task::ready!(this.scoped.poll(context));
        Poll::Ready(Ok(match outcome {
            Ok(response) => match response?.map(Body::new) {
                response if response.status().as_u16() < 400 => response,
                response => finish(response, request, *this.is_get, *this.is_head),
            },
            Err(report) => for_method(request.render(&report), *this.is_head),
        }))
    }
}

impl<F> fmt::Debug for ErrorFuture<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ErrorFuture").finish_non_exhaustive()
    }
}

fn finish(mut response: Response, request: &mut Request, is_get: bool, is_head: bool) -> Response {
    if response.extensions().get::<Rendered>().is_some() {
        vary(response.headers_mut());
        return response;
    }
    if !replace::is_bare(
        response.status().as_u16(),
        response.headers().get(CONTENT_TYPE).map(HeaderValue::as_bytes),
    ) {
        return response;
    }
    let (old, body) = response.into_parts();
    let page = (old.status == StatusCode::NOT_FOUND && (is_get || is_head))
        .then(|| replace::reference(request))
        .flatten();
    let text = (!old.headers.contains_key(CONTENT_ENCODING)).then(|| ready_bytes(body)).flatten();
    let new = page
        .unwrap_or_else(|| request.render(&replace::report(old.status.as_u16(), text.as_deref())));
    let mut new = for_method(new, is_head);
    let ours = std::mem::take(new.headers_mut());
    let kept = old.headers.iter().filter(|(name, _)| !replace::describes_body(name.as_str()));
    new.headers_mut().extend(kept.map(|(name, value)| (name.clone(), value.clone())));
    for (name, value) in ours.iter().filter(|(name, _)| *name != VARY) {
        new.headers_mut().insert(name, value.clone());
    }
    vary(new.headers_mut());
    new.extensions_mut().extend(old.extensions);
    new
}

/// The body's first bytes, if they are there without waiting.
fn ready_bytes(mut body: Body) -> Option<Bytes> {
    match Pin::new(&mut body).poll_frame(&mut task::Context::from_waker(Waker::noop())) {
        Poll::Ready(frame) => frame?.ok()?.into_data().ok(),
        Poll::Pending => None,
    }
}

fn for_method(mut response: http::Response<Vec<u8>>, is_head: bool) -> Response {
    if is_head {
        let length = std::mem::take(response.body_mut()).len();
        response.headers_mut().insert(CONTENT_LENGTH, length.into());
    }
    marked(response)
}

/// An inner layer may have set `Vary` in place of ours.
fn vary(headers: &mut HeaderMap) {
    if !replace::varies_by_language(headers.get_all(VARY).iter().map(HeaderValue::as_bytes)) {
        headers.append(VARY, HeaderValue::from_static("Accept-Language"));
    }
}
