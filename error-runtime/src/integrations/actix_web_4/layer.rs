//! The middleware.

use std::future::{Ready, ready};
use std::pin::Pin;
use std::sync::Arc;
use std::task::{self, Poll};
use std::{fmt, mem};

use actix_web::body::{BodySize, BoxBody, EitherBody, MessageBody};
use actix_web::dev::{Service, ServiceRequest, ServiceResponse, Transform, forward_ready};
use actix_web::error::{InternalError, JsonPayloadError, UrlencodedError};
use actix_web::http::StatusCode;
use actix_web::{Error, HttpMessage, HttpResponse};

use super::answer::{Answer, into_error};
use super::body::{Stream, cause_in};
use crate::Renderer;
use crate::door::{ErrorRef, Head, InLayer, Incoming, Serving, ServingFuture, Setup, Summary};

/// Makes every failure of the routes inside it leave in one format and the caller's language.
///
/// It covers unknown routes, wrong methods, actix-web's own rejections, other middleware's empty or
/// plain-text errors, and panics. It keeps their statuses and headers, and leaves any other body alone.
/// It follows a response's stream, and logs the error that ends one.
/// So that both frameworks answer alike, JSON or a form of the wrong shape is a 422, and a bad path
/// parameter a 400.
///
/// `wrap` it after the middleware that can fail a request, and before compression, CORS and tracing.
/// For another format in one part of an API, give that scope a layer of its own, with
/// [`Renderer::with_format`].
#[derive(Clone, Debug)]
pub struct ErrorLayer(Arc<Setup>);

impl ErrorLayer {
    /// Middleware that renders with `renderer`.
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

impl<S, B> Transform<S, ServiceRequest> for ErrorLayer
where
    S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error>,
    B: MessageBody + 'static,
{
    type Response = ServiceResponse<EitherBody<B>>;
    type Error = Error;
    type Transform = ErrorService<S>;
    type InitError = ();
    type Future = Ready<Result<ErrorService<S>, ()>>;

    fn new_transform(&self, inner: S) -> Self::Future {
        ready(Ok(ErrorService { inner, setup: Arc::clone(&self.0) }))
    }
}

/// The service that an [`ErrorLayer`] makes.
#[derive(Debug)]
pub struct ErrorService<S> {
    inner: S,
    setup: Arc<Setup>,
}

impl<S, B> Service<ServiceRequest> for ErrorService<S>
where
    S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error>,
    B: MessageBody + 'static,
{
    type Response = ServiceResponse<EitherBody<B>>;
    type Error = Error;
    type Future = ErrorFuture<S::Future>;

    forward_ready!(inner);

    fn call(&self, request: ServiceRequest) -> Self::Future {
        let path = request.uri().path_and_query().map(|path| path.as_str()).unwrap_or_default();
        let headers =
            &mut request.headers().iter().map(|(name, value)| (name.as_str(), value.as_bytes()));
        let is_nested = request.extensions_mut().insert(InLayer).is_some();
        let locale = request.extensions().get().copied();
        let incoming =
            Incoming { method: request.method().as_str(), path, headers, is_nested, locale };
        let serving = Serving::new(&self.setup, incoming);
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

impl<F, B> Future for ErrorFuture<F>
where
    F: Future<Output = Result<ServiceResponse<B>, Error>>,
    B: MessageBody + 'static,
{
    type Output = Result<ServiceResponse<EitherBody<B>>, Error>;

    fn poll(self: Pin<&mut Self>, context: &mut task::Context<'_>) -> Poll<Self::Output> {
        let (outcome, serving) = task::ready!(self.project().inner.poll(context));
        // With an error or a panic the request is gone, and only an error can be returned.
        let error = match outcome {
            Ok(Ok(response)) => return Poll::Ready(Ok(finish(response, serving))),
            Ok(Err(error)) => error,
            Err(panic) => Answer::marked(serving.respond(ErrorRef::Report(&panic))).into(),
        };
        Poll::Ready(Err(finish_error(error, serving)))
    }
}

impl<F> fmt::Debug for ErrorFuture<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ErrorFuture").finish_non_exhaustive()
    }
}

fn finish<B: MessageBody + 'static>(
    mut response: ServiceResponse<B>,
    serving: &mut Serving,
) -> ServiceResponse<EitherBody<B>> {
    let size = response.response().body().size();
    if serving.must_replace(response.response_mut(), length(size)) {
        let (request, old) = response.map_into_boxed_body().into_parts();
        let had_error = old.error().is_some();
        let new = attach(replace(old, None, serving), had_error);
        return ServiceResponse::new(request, new).map_into_right_body();
    }

    // A stream with a `Content-Length` has a size, and is told from bytes by its head alone.
    let is_stream = size == BodySize::Stream || !response.response().head().chunked();
    let status = response.status().as_u16();
    // An error that the handler has made may yet end the stream of a success.
    if !(is_stream && status < 400 && response.response().mark().is_none()) {
        serving.log_sent(response.response());
    }
    if !is_stream {
        return response.map_into_left_body();
    }
    let streaming = serving.streaming(status);
    response
        .map_body(|_, body| EitherBody::right(Stream { inner: body.boxed(), streaming }.boxed()))
}

fn finish_error(error: Error, serving: &mut Serving) -> Error {
    // Unlike `HttpResponse::from_error`, this has the headers that middleware added.
    let mut response = error.error_response();
    let length = length(response.body().size());
    if serving.must_replace(&mut response, length) {
        let (response, summary) = replace(response, Some(&error), serving);
        return into_error(response, summary);
    }
    serving.log_sent(&response);
    match error.as_error::<Answer>() {
        Some(answer) => into_error(response, answer.summary.clone()),
        None => InternalError::from_response(error, response).into(),
    }
}

fn length(size: BodySize) -> Option<u64> {
    match size {
        BodySize::Sized(length) => Some(length),
        BodySize::None | BodySize::Stream => None,
    }
}

/// actix-web attaches an error only to a response that it makes of that error. A logger has a line
/// for each attached error, so a response that had none gets none.
fn attach(
    (mut response, summary): (HttpResponse, Option<Summary>),
    had_error: bool,
) -> HttpResponse {
    let Some(summary) = summary.filter(|_| had_error) else { return response };
    let extensions = mem::take(&mut *response.extensions_mut());
    let mut response = HttpResponse::from_error(into_error(response, Some(summary)));
    *response.extensions_mut() = extensions;
    response
}

/// The old response's error stays behind, since a logger would print it, and it may quote the input.
fn replace(
    old: HttpResponse,
    error: Option<&Error>,
    serving: &mut Serving,
) -> (HttpResponse, Option<Summary>) {
    let (mut old, mut old_body) = old.into_parts();
    let mut head = HttpResponse::new(status_as_in_axum(old.status(), error.or(old.error())));
    *head.headers_mut() = mem::take(old.headers_mut());
    *head.extensions_mut() = mem::take(&mut *old.extensions_mut());
    let (bytes, summary) =
        serving.replace(&mut head, error.or(old.error()).and_then(cause_in), &mut |context| {
            Pin::new(&mut old_body).poll_next(context).map(|chunk| chunk?.ok())
        });
    (head.set_body(BoxBody::new(bytes)), summary)
}

/// The status that axum gives to the same rejection.
fn status_as_in_axum(status: StatusCode, error: Option<&Error>) -> StatusCode {
    let Some(error) = error else { return status };
    if let Some(JsonPayloadError::Deserialize(error)) = error.as_error()
        && error.is_data()
    {
        return StatusCode::UNPROCESSABLE_ENTITY;
    }
    if let Some(UrlencodedError::Parse(_)) = error.as_error() {
        return StatusCode::UNPROCESSABLE_ENTITY;
    }
    if let Some(bad_path) = error.as_error::<InternalError<serde::de::value::Error>>()
        && status == StatusCode::NOT_FOUND
    {
        let is_misfit = error_pointer::parameters::is_misfit(&bad_path.to_string());
        return if is_misfit { StatusCode::INTERNAL_SERVER_ERROR } else { StatusCode::BAD_REQUEST };
    }
    status
}
