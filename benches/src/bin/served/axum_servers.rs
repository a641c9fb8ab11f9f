//! Each server, in axum.

use std::convert::Infallible;

use axum::Router;
use axum::body::Body;
use axum::extract::FromRequestParts;
use axum::http::header::{ACCEPT_LANGUAGE, CONTENT_LANGUAGE, CONTENT_TYPE, VARY};
use axum::http::request::Parts;
use axum::http::{HeaderName, HeaderValue, StatusCode, Uri};
use axum::response::Response;
use axum::routing::get;
use error_benches::in_process::{Client, Get};
use error_benches::stacks::Job;
use error_runtime::Report;
use error_runtime::axum_0_8::ErrorLayer;

use crate::by_hand::{self, Caller, PROBLEM_JSON, REQUEST_ID};
use crate::errors::{AppError, search};
use crate::logs::Logging;
use crate::{PATH, Server, renderer};

const REQUEST_ID_HEADER: HeaderName = HeaderName::from_static(REQUEST_ID);

fn problem(status: u16, body: String) -> Response {
    let mut response = Response::new(Body::from(body));
    *response.status_mut() = StatusCode::from_u16(status).expect("a status");
    response.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static(PROBLEM_JSON));
    response
}

fn in_english(error: &AppError, logs_body: bool) -> Response {
    let (status, body) = by_hand::in_english(error, logs_body);
    problem(status, body)
}

/// `IntoResponse` cannot see the request. An extractor is the cheapest way round that.
struct RequestData {
    uri: Uri,
    accept_language: Option<HeaderValue>,
    request_id: Option<HeaderValue>,
}

impl<S: Sync> FromRequestParts<S> for RequestData {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Infallible> {
        Ok(Self {
            uri: parts.uri.clone(),
            accept_language: parts.headers.get(ACCEPT_LANGUAGE).cloned(),
            request_id: parts.headers.get(REQUEST_ID_HEADER).cloned(),
        })
    }
}

fn localized(error: &AppError, request: &RequestData, logs_body: bool) -> Response {
    let caller = Caller {
        path: request.uri.path(),
        accept_language: request.accept_language.as_ref().and_then(|value| value.to_str().ok()),
        request_id: request.request_id.as_ref().and_then(|value| value.to_str().ok()),
    };
    let localized = by_hand::localized(error, &caller, logs_body);
    let mut response = problem(localized.status, localized.body);
    let headers = response.headers_mut();
    headers.insert(CONTENT_LANGUAGE, HeaderValue::from_static(localized.language));
    headers.insert(VARY, HeaderValue::from_static("Accept-Language"));
    headers.insert(REQUEST_ID_HEADER, localized.request_id.try_into().expect("a header's text"));
    response
}

pub fn client(server: Server, logging: Logging) -> Client {
    let logs_body = logging.has_body();
    let route = match server {
        Server::Bare => get(async || StatusCode::BAD_REQUEST),
        Server::Thiserror => {
            get(move || async move { search().map_err(|error| in_english(&error, logs_body)) })
        }
        Server::Fluent => get(move |request: RequestData| async move {
            search().map_err(|error| localized(&error, &request, logs_body))
        }),
        Server::Enum => get(async || search()),
        Server::Report => get(async || Ok::<_, Report>(search()?)),
    };
    let mut router = Router::new().route(PATH, route);
    if matches!(server, Server::Enum | Server::Report) {
        router = router.layer(ErrorLayer::new(renderer(logging)));
    }
    // `with_state` builds the routes once, as `axum::serve` does for a plain router.
    Get(PATH).axum(router.with_state::<()>(()))
}
