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
use actix_web::{Error, HttpResponse};

use super::answer::{Answer, Replacement, into_error};
use super::body::{AfterText, Stream};
use crate::error::ErrorRef;
use crate::observe::Summary;
use crate::renderer::Renderer;
use crate::web::Ticket;
use crate::web::future::ServingFuture;
use crate::web::old_text::{LateText, OldText, ready_bytes};
use crate::web::replace::is_ours;
use crate::web::serving::Serving;
use crate::web::setup::Setup;
use crate::web::streaming::Streaming;

/// Makes every failure of the routes inside it leave in one format and the caller's language.
///
/// It covers unknown routes, wrong methods, actix-web's own rejections, other middleware's empty or
/// plain-text errors, and panics. It keeps their statuses and headers, and leaves any other body alone.
/// So that both frameworks answer alike, JSON or a form of the wrong shape is a 422, and a bad path
/// parameter a 400.
///
/// `wrap` it after the middleware that can fail a request, and before compression, CORS and tracing.
/// For another format in one part of an API, give that scope a layer of its own, with
/// [`Renderer::with_format`]. If a response can be a stream, add [`streams`](Self::streams).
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

    pub(super) fn service<S>(&self, inner: S) -> ErrorService<S> {
        ErrorService { inner, setup: Arc::clone(&self.0) }
    }
}

impl<S, B> Transform<S, ServiceRequest> for ErrorLayer
where
    S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error>,
    B: MessageBody,
{
    type Response = ServiceResponse<EitherBody<B>>;
    type Error = Error;
    type Transform = ErrorService<S>;
    type InitError = ();
    type Future = Ready<Result<ErrorService<S>, ()>>;

    fn new_transform(&self, inner: S) -> Self::Future {
        ready(Ok(self.service(inner)))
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
    B: MessageBody,
{
    type Response = ServiceResponse<EitherBody<B>>;
    type Error = Error;
    type Future = ErrorFuture<S::Future>;

    forward_ready!(inner);

    fn call(&self, request: ServiceRequest) -> Self::Future {
        let path = request.uri().path_and_query().map(|path| path.as_str()).unwrap_or_default();
        let headers =
            request.headers().iter().map(|(name, value)| (name.as_str(), value.as_bytes()));
        let serving = Serving::new(&self.setup, path, headers);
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
    B: MessageBody,
{
    type Output = Result<ServiceResponse<EitherBody<B>>, Error>;

    fn poll(self: Pin<&mut Self>, context: &mut task::Context<'_>) -> Poll<Self::Output> {
        self.poll_and_finish(context, None)
    }
}

impl<F, B> ErrorFuture<F>
where
    F: Future<Output = Result<ServiceResponse<B>, Error>>,
    B: MessageBody,
{
    /// With a way to box the body, it follows a stream.
    #[inline]
    pub(super) fn poll_and_finish(
        self: Pin<&mut Self>,
        context: &mut task::Context<'_>,
        box_body: Option<fn(B) -> BoxBody>,
    ) -> Poll<Result<ServiceResponse<EitherBody<B>>, Error>> {
        let this = self.project();
        let (outcome, serving) = task::ready!(this.inner.poll(context));
        // With an error or a panic the request is gone, and only an error can be returned.
        let error = match outcome {
            Ok(Ok(response)) => {
                return Poll::Ready(Ok(finish(response, serving, *this.is_get_or_head, box_body)));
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
fn finish<B: MessageBody>(
    mut response: ServiceResponse<B>,
    serving: &mut Serving,
    is_get_or_head: bool,
    box_body: Option<fn(B) -> BoxBody>,
) -> ServiceResponse<EitherBody<B>> {
    let status = response.status().as_u16();
    if status >= 400 && serving.must_replace(status, response.headers_mut()) {
        let (request, response) = response.into_parts();
        let status = status_as_in_axum(response.status(), response.error());
        let had_error = response.error().is_some();
        let response = response.map_body(|_, body| match box_body {
            Some(box_body) => box_body(body),
            None => BoxBody::new(ready_bytes(serving, status.as_u16(), Box::pin(body))),
        });
        let (mut response, summary) = replace(response, status, serving, is_get_or_head);
        // A logger has a line for each attached error, so a response that had none gets none.
        if had_error && let Some(summary) = summary {
            response = attach(response, summary);
        }
        return ServiceResponse::new(request, response).map_into_right_body();
    }
    // A stream with a `Content-Length` has a size, and is told from bytes by its head alone.
    let is_stream = response.response().body().size() == BodySize::Stream
        || !response.response().head().chunked();
    if serving.has_unsent() {
        let ticket = ticket_of(response.response());
        let is_success = status < 400 && ticket.is_none() && !is_ours(response.headers());
        // An error that the handler has made may yet end the stream of a success.
        if !(is_stream && is_success && box_body.is_some()) {
            serving.log_sent(status, response.headers(), ticket);
        }
    }
    if is_stream && let Some(box_body) = box_body {
        let streaming = Streaming::new(serving, status);
        return response.map_body(|_, body| {
            EitherBody::right(Stream { inner: box_body(body), streaming }.boxed())
        });
    }
    response.map_into_left_body()
}

fn finish_error(error: Error, serving: &mut Serving) -> Error {
    // Unlike `HttpResponse::from_error`, this has the headers that middleware added.
    let mut response = error.error_response();
    let status = response.status().as_u16();
    if status >= 400 && serving.must_replace(status, response.headers_mut()) {
        let status = status_as_in_axum(response.status(), Some(&error));
        let (response, summary) = replace(response, status, serving, false);
        return into_error(response, summary);
    }
    serving.log_sent(status, response.headers(), ticket_of(&response));
    match error.as_error::<Answer>() {
        Some(answer) => into_error(response, answer.summary.clone()),
        None => InternalError::from_response(error, response).into(),
    }
}

/// actix-web attaches an error only to a response that it makes of that error.
fn attach(mut response: HttpResponse, summary: Summary) -> HttpResponse {
    let extensions = mem::take(&mut *response.extensions_mut());
    let mut response = HttpResponse::from_error(into_error(response, Some(summary)));
    *response.extensions_mut() = extensions;
    response
}

fn replace(
    old: HttpResponse,
    status: StatusCode,
    serving: &mut Serving,
    is_get_or_head: bool,
) -> (HttpResponse, Option<Summary>) {
    let (mut old, old_body) = old.into_parts();
    let (text, unread) = OldText::read(serving, status.as_u16(), old.headers(), Box::pin(old_body));
    let (Replacement { response: mut new, summary }, ticket) =
        serving.replacement(status.as_u16(), is_get_or_head, text, old.headers_mut());

    // The old response's error stays behind, since a logger would print it, and it may quote the input.
    *new.headers_mut() = mem::take(old.headers_mut());
    *new.extensions_mut() = mem::take(&mut *old.extensions_mut());
    new.extensions_mut().remove::<Ticket>();
    if let Some(ticket) = ticket {
        new.extensions_mut().insert(ticket);
    }

    let status = new.status().as_u16();
    let (new, body) = new.into_parts();
    let mut body = BoxBody::new(body);
    if let Some(unread) = unread
        && let Some(text) = LateText::new(unread, serving, status, ticket)
    {
        body = AfterText { text, inner: body }.boxed();
    }
    serving.log_sent(status, new.headers(), ticket);
    (new.set_body(body), summary)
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
    let is_bad_path = error.as_error::<InternalError<serde::de::value::Error>>().is_some();
    if is_bad_path && status == StatusCode::NOT_FOUND {
        return StatusCode::BAD_REQUEST;
    }
    status
}
