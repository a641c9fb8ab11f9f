//! The tower layer.

use std::pin::Pin;
use std::sync::Arc;
use std::task::{self, Poll};
use std::{fmt, mem};

use axum::BoxError;
use axum::body::{Body, Bytes, HttpBody};
use axum::extract::OriginalUri;
use axum::response::Response;
use http::header::CONTENT_LENGTH;
use http::{HeaderMap, HeaderName, HeaderValue, Method};
use tower_layer::Layer;
use tower_service::Service;

use super::body::{AfterText, Stream};
use super::into_axum;
use crate::error::{ErrorRef, Report};
use crate::renderer::Renderer;
use crate::web::Ticket;
use crate::web::future::ServingFuture;
use crate::web::old_text::{LateText, OldText};
use crate::web::replace::EditHeaders;
use crate::web::serving::Serving;
use crate::web::setup::Setup;
use crate::web::streaming::Streaming;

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
        Self(Setup::new(renderer))
    }

    /// Serves the catalog as a page at `/errors`, and leads `/errors/<code>`, which is a problem's
    /// default `type`, to its entry. The application's own routes come first, and so does a
    /// fallback that answers with anything but an empty or plain-text 404.
    ///
    /// Example bodies are in this layer's format. To list each error's endpoints, give the catalog
    /// [the OpenAPI document](crate::Catalog::with_endpoints).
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

    fn call(&mut self, request: http::Request<B>) -> Self::Future {
        // A nested router sees its path without the prefix.
        let uri = match request.extensions().get::<OriginalUri>() {
            Some(original) => &original.0,
            None => request.uri(),
        };
        let path = uri.path_and_query().map(|path| path.as_str()).unwrap_or_default();
        let headers =
            request.headers().iter().map(|(name, value)| (name.as_str(), value.as_bytes()));
        let serving = Serving::new(&self.setup, path, headers);
        let is_get = request.method() == Method::GET;
        let is_head = request.method() == Method::HEAD;
        let inner = ServingFuture::start(serving, || self.inner.call(request));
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
    F: Future<Output = Result<http::Response<R>, E>>,
    R: HttpBody<Data = Bytes> + Send + 'static,
    R::Error: Into<BoxError>,
{
    type Output = Result<Response, E>;

    fn poll(self: Pin<&mut Self>, context: &mut task::Context<'_>) -> Poll<Self::Output> {
        let this = self.project();
        let (outcome, serving) = task::ready!(this.inner.poll(context));
        let mut response = match outcome {
            Ok(response) => response?.map(Body::new),
            Err(panic) => respond_to_panic(&panic, serving, *this.is_head),
        };
        finish(&mut response, serving, *this.is_get, *this.is_head);
        Poll::Ready(Ok(response))
    }
}

impl<F> fmt::Debug for ErrorFuture<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ErrorFuture").finish_non_exhaustive()
    }
}

#[cold]
fn respond_to_panic(panic: &Report, serving: &mut Serving, is_head: bool) -> Response {
    let mut response = into_axum(serving.respond(ErrorRef::Report(panic)));
    if is_head {
        drop_body(&mut response);
    }
    response
}

#[inline]
fn finish(response: &mut Response, serving: &mut Serving, is_get: bool, is_head: bool) {
    let status = response.status().as_u16();
    if status >= 400 && serving.must_replace(status, response.headers_mut()) {
        replace(response, serving, is_get, is_head);
        return;
    }
    if serving.has_unsent() {
        serving.log_sent(status, response.headers(), response.extensions().get().copied());
    }
    if response.body().size_hint().exact().is_none() {
        let inner = mem::take(response.body_mut());
        *response.body_mut() =
            Body::new(Stream { inner, streaming: Streaming::new(serving, status) });
    }
}

fn replace(response: &mut Response, serving: &mut Serving, is_get: bool, is_head: bool) {
    let status = response.status().as_u16();
    let old_body = mem::take(response.body_mut());
    let (text, unread) = OldText::read(serving, status, response.headers(), old_body);
    let (new, ticket): (http::Response<Vec<u8>>, _) =
        serving.replacement(status, is_get || is_head, text, response.headers_mut());
    *response.status_mut() = new.status();
    *response.body_mut() = Body::from(new.into_body());
    response.extensions_mut().remove::<Ticket>();
    if let Some(ticket) = ticket {
        response.extensions_mut().insert(ticket);
    }

    let status = response.status().as_u16();
    if is_head {
        drop_body(response);
    } else if let Some(unread) = unread
        && let Some(text) = LateText::new(unread, serving, status, ticket)
    {
        let inner = mem::take(response.body_mut());
        *response.body_mut() = Body::new(AfterText { text, inner });
    }
    serving.log_sent(status, response.headers(), ticket);
}

/// The router, which does this for its own responses, may be inside the layer.
fn drop_body(response: &mut Response) {
    let length = mem::take(response.body_mut()).size_hint().lower();
    response.headers_mut().insert(CONTENT_LENGTH, length.into());
}

impl EditHeaders for HeaderMap {
    #[inline]
    fn values_of(&self, name: &HeaderName) -> impl Iterator<Item = &[u8]> {
        self.get_all(name).into_iter().map(HeaderValue::as_bytes)
    }

    #[inline]
    fn all_values(&self) -> impl Iterator<Item = &[u8]> {
        self.values().map(HeaderValue::as_bytes)
    }

    fn remove_all(&mut self, name: &HeaderName) {
        self.remove(name);
    }

    fn overwrite(&mut self, other: &Self) {
        for name in other.keys() {
            self.remove(name);
        }
        for (name, value) in other {
            // It fails only past 24,576 names, which no client would take.
            let _ = self.try_append(name, value.clone());
        }
    }
}
