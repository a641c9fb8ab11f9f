//! Each server, in actix-web.

use actix_web::error::InternalError;
use actix_web::http::StatusCode;
use actix_web::http::header::{
    ACCEPT_LANGUAGE, CONTENT_LANGUAGE, CONTENT_TYPE, HeaderName, HeaderValue, VARY,
};
use actix_web::{App, Error, HttpRequest, HttpResponse, HttpResponseBuilder, web};
use error_benches::in_process::{Client, Get};
use error_benches::stacks::Job;
use error_runtime::Report;
use error_runtime::actix_web_4::ErrorLayer;

use crate::by_hand::{self, Caller, PROBLEM_JSON, REQUEST_ID};
use crate::errors::{AppError, search};
use crate::logs::Logging;
use crate::{PATH, Server, renderer};

const REQUEST_ID_HEADER: HeaderName = HeaderName::from_static(REQUEST_ID);

fn problem(status: u16) -> HttpResponseBuilder {
    let mut response = HttpResponse::build(StatusCode::from_u16(status).expect("a status"));
    response.insert_header((CONTENT_TYPE, HeaderValue::from_static(PROBLEM_JSON)));
    response
}

fn in_english(error: AppError, logs_body: bool) -> Error {
    let (status, body) = by_hand::in_english(&error, logs_body);
    InternalError::from_response(error, problem(status).body(body)).into()
}

/// `ResponseError` cannot see the request, so the error carries a finished response.
fn localized(error: AppError, request: &HttpRequest, logs_body: bool) -> Error {
    let header = |name: HeaderName| request.headers().get(name)?.to_str().ok();
    let caller = Caller {
        path: request.path(),
        accept_language: header(ACCEPT_LANGUAGE),
        request_id: header(REQUEST_ID_HEADER),
    };
    let localized = by_hand::localized(&error, &caller, logs_body);
    let response = problem(localized.status)
        .insert_header((CONTENT_LANGUAGE, HeaderValue::from_static(localized.language)))
        .insert_header((VARY, HeaderValue::from_static("Accept-Language")))
        .insert_header((REQUEST_ID_HEADER, localized.request_id))
        .body(localized.body);
    InternalError::from_response(error, response).into()
}

pub fn client(server: Server, logging: Logging) -> Client {
    let logs_body = logging.has_body();
    let app = move || {
        let resource = web::resource(PATH);
        App::new().service(match server {
            Server::Bare => resource.get(async || HttpResponse::BadRequest().finish()),
            Server::Thiserror => resource
                .get(move || async move { search().map_err(|error| in_english(error, logs_body)) }),
            Server::Fluent => resource.get(move |request: HttpRequest| async move {
                search().map_err(|error| localized(error, &request, logs_body))
            }),
            Server::Enum => resource.get(async || search()),
            Server::Report => resource.get(async || Ok::<_, Report>(search()?)),
        })
    };
    if matches!(server, Server::Enum | Server::Report) {
        return Get(PATH).actix(move || app().wrap(ErrorLayer::new(renderer(logging))));
    }
    Get(PATH).actix(app)
}
