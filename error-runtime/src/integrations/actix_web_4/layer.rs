//! The middleware.

use std::future::{Ready, ready};
use std::pin::Pin;
use std::sync::Arc;
use std::task::{self, Poll};
use std::{fmt, mem};

use actix_web::body::{BodySize, BoxBody, EitherBody, MessageBody};
use actix_web::dev::{Service, ServiceRequest, ServiceResponse, Transform, forward_ready};
use actix_web::error::{InternalError, JsonPayloadError, UrlencodedError};
use actix_web::http::{Method, StatusCode};
use actix_web::{Error, HttpMessage, HttpResponse};

use super::answer::{Answer, Replacement, into_error};
use super::body::{AfterText, Stream, cause_in};
use crate::error::ErrorRef;
use crate::observe::{Summary, Ticket};
use crate::renderer::Renderer;
use crate::web::decode;
use crate::web::deferred::Deferred;
use crate::web::future::ServingFuture;
use crate::web::old_text::{LateText, OldText};
use crate::web::serving::{InLayer, Serving};
use crate::web::setup::Setup;
use crate::web::streaming::Streaming;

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
            request.headers().iter().map(|(name, value)| (name.as_str(), value.as_bytes()));
        let is_nested = request.extensions_mut().insert(InLayer).is_some();
        let serving = Serving::new(&self.setup, is_nested, path, headers);
        let is_get_or_head = matches!(*request.method(), Method::GET | Method::HEAD);
        let inner = ServingFuture::start(serving, || self.inner.call(request));
        ErrorFuture { inner, is_get_or_head }
    }
}

pin_project_lite::pin_project! {
    /// The future of an [`ErrorService`].
    pub struct ErrorFuture<F> {
        #[pin]
        inner: ServingFuture<F>,
        is_get_or_head: bool,
    }
}

impl<F, B> Future for ErrorFuture<F>
where
    F: Future<Output = Result<ServiceResponse<B>, Error>>,
    B: MessageBody + 'static,
{
    type Output = Result<ServiceResponse<EitherBody<B>>, Error>;

    fn poll(self: Pin<&mut Self>, context: &mut task::Context<'_>) -> Poll<Self::Output> {
        let this = self.project();
        let (outcome, serving) = task::ready!(this.inner.poll(context));
        // With an error or a panic the request is gone, and only an error can be returned.
        let error = match outcome {
            Ok(Ok(response)) => {
                return Poll::Ready(Ok(finish(response, serving, *this.is_get_or_head)));
            }
            Ok(Err(error)) => error,
            Err(panic) => Answer::with_ticket(serving.respond(ErrorRef::Report(&panic))).into(),
        };
        Poll::Ready(Err(finish_error(error, serving)))
    }
}

impl<F> fmt::Debug for ErrorFuture<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ErrorFuture").finish_non_exhaustive()
    }
}

#[inline]
fn finish<B: MessageBody + 'static>(
    mut response: ServiceResponse<B>,
    serving: &mut Serving,
    is_get_or_head: bool,
) -> ServiceResponse<EitherBody<B>> {
    if let Some(deferred) = take_deferred(response.response_mut()) {
        let (request, response) = response.map_into_boxed_body().into_parts();
        let had_error = response.error().is_some();
        let new = render_again(response, &deferred, serving);
        return ServiceResponse::new(request, attach(new, had_error)).map_into_right_body();
    }
    let status = response.status().as_u16();
    let ticket = ticket_of(response.response());
    if status >= 400 && serving.must_replace(status, ticket, response.headers_mut()) {
        let (request, response) = response.into_parts();
        let status = status_as_in_axum(response.status(), response.error());
        let had_error = response.error().is_some();
        let new = replace(response.map_into_boxed_body(), None, status, serving, is_get_or_head);
        return ServiceResponse::new(request, attach(new, had_error)).map_into_right_body();
    }
    // A stream with a `Content-Length` has a size, and is told from bytes by its head alone.
    let is_stream = response.response().body().size() == BodySize::Stream
        || !response.response().head().chunked();
    // An error that the handler has made may yet end the stream of a success.
    if !(is_stream && status < 400 && ticket.is_none()) {
        serving.log_sent(status, ticket);
    }
    if is_stream {
        let streaming = Streaming::new(serving, status);
        return response.map_body(|_, body| {
            EitherBody::right(Stream { inner: body.boxed(), streaming }.boxed())
        });
    }
    response.map_into_left_body()
}

fn finish_error(error: Error, serving: &mut Serving) -> Error {
    // Unlike `HttpResponse::from_error`, this has the headers that middleware added.
    let mut response = error.error_response();
    if let Some(deferred) = take_deferred(&mut response) {
        let (response, summary) = render_again(response, &deferred, serving);
        return into_error(response, summary);
    }
    let status = response.status().as_u16();
    let ticket = ticket_of(&response);
    if status >= 400 && serving.must_replace(status, ticket, response.headers_mut()) {
        let status = status_as_in_axum(response.status(), Some(&error));
        let (response, summary) = replace(response, Some(&error), status, serving, false);
        return into_error(response, summary);
    }
    serving.log_sent(status, ticket);
    match error.as_error::<Answer>() {
        Some(answer) => into_error(response, answer.summary.clone()),
        None => InternalError::from_response(error, response).into(),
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

fn replace(
    old: HttpResponse,
    error: Option<&Error>,
    status: StatusCode,
    serving: &mut Serving,
    is_get_or_head: bool,
) -> (HttpResponse, Option<Summary>) {
    let (mut old, old_body) = old.into_parts();
    let (text, unread) = OldText::read(serving, status.as_u16(), old.headers(), Box::pin(old_body));
    let mut headers = mem::take(old.headers_mut());
    let cause = error.or(old.error()).and_then(cause_in);
    let (Replacement { response: mut new, summary }, ticket) =
        serving.replacement(status.as_u16(), is_get_or_head, text, cause, &mut headers);
    *old.headers_mut() = headers;

    take_over(&mut new, &mut old, ticket);
    let status = new.status().as_u16();
    let (new, body) = new.into_parts();
    let mut body = BoxBody::new(body);
    if let Some(unread) = unread
        && let Some(text) = LateText::new(unread, serving, status, ticket)
    {
        body = AfterText { text, inner: body }.boxed();
    }
    serving.log_sent(status, ticket);
    (new.set_body(body), summary)
}

#[cold]
fn render_again(
    mut old: HttpResponse,
    deferred: &Deferred,
    serving: &mut Serving,
) -> (HttpResponse, Option<Summary>) {
    let length = match old.body().size() {
        BodySize::Sized(length) => Some(length),
        BodySize::None | BodySize::Stream => None,
    };
    let (new, ticket) = serving.render_again(deferred, length, old.headers_mut());
    let Some(Replacement { response: mut new, summary }) = new else {
        serving.log_sent(old.status().as_u16(), ticket);
        return (old, None);
    };
    if old.status() != deferred.status {
        *new.status_mut() = old.status();
    }
    take_over(&mut new, &mut old, ticket);
    serving.log_sent(new.status().as_u16(), ticket);
    (new.map_into_boxed_body(), summary)
}

/// The old response's error stays behind, since a logger would print it, and it may quote the input.
fn take_over<B>(
    new: &mut HttpResponse<Vec<u8>>,
    old: &mut HttpResponse<B>,
    ticket: Option<Ticket>,
) {
    *new.headers_mut() = mem::take(old.headers_mut());
    *new.extensions_mut() = mem::take(&mut *old.extensions_mut());
    new.extensions_mut().remove::<Ticket>();
    if let Some(ticket) = ticket {
        new.extensions_mut().insert(ticket);
    }
}

#[inline]
fn take_deferred<B>(response: &mut HttpResponse<B>) -> Option<Arc<Deferred>> {
    response.extensions_mut().remove()
}

fn ticket_of<B>(response: &HttpResponse<B>) -> Option<Ticket> {
    response.extensions().get().copied()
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
        let is_misfit = decode::is_misfit(&bad_path.to_string());
        return if is_misfit { StatusCode::INTERNAL_SERVER_ERROR } else { StatusCode::BAD_REQUEST };
    }
    status
}
