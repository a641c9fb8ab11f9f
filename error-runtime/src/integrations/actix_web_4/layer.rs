//! The middleware.

use std::fmt;
use std::future::{Ready, ready};
use std::pin::Pin;
use std::sync::Arc;
use std::task::{self, Poll};

use actix_web::body::{EitherBody, MessageBody};
use actix_web::dev::{Service, ServiceRequest, ServiceResponse, Transform, forward_ready};
use actix_web::error::{InternalError, JsonPayloadError};
use actix_web::http::header::{
    ACCEPT_LANGUAGE, CONTENT_ENCODING, CONTENT_TYPE, HeaderMap, HeaderName, HeaderValue, VARY,
};
use actix_web::http::{Method, StatusCode};
use actix_web::{Error, HttpResponse};

use super::{as_error, marked};
use crate::renderer::Renderer;
use crate::web::replace::{self, Rendered};
use crate::web::scope::{self, Request, Setup};

/// Makes every failure of the routes inside it leave in one format and the caller's language.
///
/// It covers unknown routes, wrong methods, actix-web's own rejections, other middleware's empty or
/// plain-text errors, and panics. It keeps their statuses and headers, and leaves any other body alone.
/// So that both frameworks answer alike, JSON of the wrong shape is a 422 and a bad path parameter a 400.
///
/// `wrap` it last, so that it is outermost. For another format in one part of an API, give that scope
/// a layer of its own, with [`Renderer::with_format`].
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
    #[cfg(feature = "reference")]
    #[must_use]
    pub fn reference(self, catalog: &crate::catalog::Catalog) -> Self {
        Self(self.0.with_reference(catalog))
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
        let id_header = self.0.renderer.settings().request_id_header.as_str().parse().map_err(drop);
        ready(id_header.map(|id_header| ErrorService {
            inner,
            setup: Arc::clone(&self.0),
            id_header,
        }))
    }
}

/// The service that an [`ErrorLayer`] makes.
#[derive(Debug)]
pub struct ErrorService<S> {
    inner: S,
    setup: Arc<Setup>,
    /// In actix-web's own type, since looking a header up by its text allocates.
    id_header: HeaderName,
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

    fn call(&self, incoming: ServiceRequest) -> Self::Future {
        let headers = incoming.headers();
        let request = Request::new(
            &self.setup,
            incoming.uri().path_and_query().map_or("", |path| path.as_str()),
            headers.get(&self.id_header).map(HeaderValue::as_bytes),
            headers.get_all(ACCEPT_LANGUAGE).map(HeaderValue::as_bytes),
        );
        let is_read = matches!(*incoming.method(), Method::GET | Method::HEAD);
        ErrorFuture { scoped: scope::Scoped::start(request, || self.inner.call(incoming)), is_read }
    }
}

pin_project_lite::pin_project! {
    /// The future of an [`ErrorService`].
    pub struct ErrorFuture<F> {
        #[pin]
        scoped: scope::Scoped<F>,
        is_read: bool,
    }
}

impl<F, B> Future for ErrorFuture<F>
where
    F: Future<Output = Result<ServiceResponse<B>, Error>>,
    B: MessageBody,
{
    type Output = Result<ServiceResponse<EitherBody<B>>, Error>;

    fn poll(self: Pin<&mut Self>, context: &mut task::Context<'_>) -> Poll<Self::Output> {
        let this = self.project();
        let (outcome, request) = task::ready!(this.scoped.poll(context));
        // With an error or a panic the request is gone, and only an error can be returned.
        Poll::Ready(match outcome {
            Ok(Ok(response)) if response.status().as_u16() < 400 => {
                Ok(response.map_into_left_body())
            }
            Ok(Ok(response)) => {
                let (incoming, response) = response.into_parts();
                let status = status_for(response.status(), response.error());
                Ok(ServiceResponse::new(incoming, finish(response, status, request, *this.is_read)))
            }
            Ok(Err(error)) => {
                // Unlike `HttpResponse::from_error`, this has the headers that middleware added.
                let response = error.error_response();
                let status = status_for(response.status(), Some(&error));
                Err(as_error(finish(response, status, request, false).map_into_boxed_body()))
            }
            Err(report) => Err(as_error(marked(request.render(&report)))),
        })
    }
}

impl<F> fmt::Debug for ErrorFuture<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ErrorFuture").finish_non_exhaustive()
    }
}

/// The response itself, or the one that replaces it.
fn finish<B: MessageBody>(
    mut response: HttpResponse<B>,
    status: StatusCode,
    request: &mut Request,
    is_read: bool,
) -> HttpResponse<EitherBody<B>> {
    if response.extensions().contains::<Rendered>() {
        vary(response.headers_mut());
        return response.map_into_left_body();
    }
    if !replace::is_bare(
        response.status().as_u16(),
        response.headers().get(CONTENT_TYPE).map(HeaderValue::as_bytes),
    ) {
        return response.map_into_left_body();
    }
    let (mut old, body) = response.into_parts();
    let page =
        (status == StatusCode::NOT_FOUND && is_read).then(|| replace::reference(request)).flatten();
    let text = body.try_into_bytes().ok().filter(|_| !old.headers().contains_key(CONTENT_ENCODING));
    let mut new = marked(
        page.unwrap_or_else(|| request.render(&replace::report(status.as_u16(), text.as_deref()))),
    );
    new.headers_mut().remove(VARY);
    let kept = old.headers().iter().filter(|(name, _)| {
        !replace::describes_body(name.as_str()) && !new.headers().contains_key(*name)
    });
    for (name, value) in kept.collect::<Vec<_>>() {
        new.headers_mut().append(name.clone(), value.clone());
    }
    vary(new.headers_mut());
    new.extensions_mut().extend(std::mem::take(&mut *old.extensions_mut()));
    new.map_into_right_body()
}

/// The status that axum gives to the same rejection.
fn status_for(status: StatusCode, error: Option<&Error>) -> StatusCode {
    let Some(error) = error else { return status };
    match (error.as_error(), error.as_error::<InternalError<serde::de::value::Error>>()) {
        (Some(JsonPayloadError::Deserialize(error)), _) if error.is_data() => {
            StatusCode::UNPROCESSABLE_ENTITY
        }
        (_, Some(_)) if status == StatusCode::NOT_FOUND => StatusCode::BAD_REQUEST,
        _ => status,
    }
}

/// An inner layer may have set `Vary` in place of ours.
fn vary(headers: &mut HeaderMap) {
    if !replace::varies_by_language(headers.get_all(VARY).map(HeaderValue::as_bytes)) {
        headers.append(VARY, HeaderValue::from_static("Accept-Language"));
    }
}
