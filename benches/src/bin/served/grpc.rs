//! A failing gRPC call, in tonic.

use std::collections::HashMap;
use std::convert::Infallible;

use actix_web::rt::System;
use error_benches::in_process::{Client, Reply};
use error_benches::stacks::LANGUAGES;
use error_runtime::Report;
use error_runtime::http::{Request, Response};
use error_runtime::tonic_0_14::ErrorLayer;
use tonic::body::Body;
use tonic::metadata::MetadataMap;
use tonic::{Code, Status};
use tonic_types::{ErrorInfo, LocalizedMessage, RequestInfo, StatusExt};
use tower::{Layer, Service, ServiceExt, service_fn};

use crate::by_hand::{self, Caller, REQUEST_ID};
use crate::errors::{AppError, search};
use crate::logs::Logging;
use crate::{GIVEN_ID, PATH, Server, renderer};

const DOMAIN: &str = "shop.example";

/// Google's error model: the message in English, and the caller's language among the details.
fn localized(error: &AppError, request: &Request<()>) -> Status {
    let header = |name: &str| request.headers().get(name)?.to_str().ok();
    let caller = Caller {
        path: PATH,
        accept_language: header("accept-language"),
        request_id: header(REQUEST_ID),
    };
    let text = by_hand::text(error, &caller);
    let mut metadata = MetadataMap::new();
    metadata.insert(REQUEST_ID, text.request_id.parse().expect("a header's text"));
    let exact_code = HashMap::from([("error-code".to_owned(), text.code.to_owned())]);
    let details = [
        ErrorInfo::new("FILTER_NOT_ALLOWED", DOMAIN, exact_code).into(),
        LocalizedMessage::new(text.language, text.detail).into(),
        RequestInfo::new(text.request_id, "").into(),
    ];
    let message = by_hand::in_source_language(error);
    Status::with_error_details_vec_and_metadata(Code::InvalidArgument, message, details, metadata)
}

pub fn client(server: Server, logging: Logging) -> Client {
    let service = service_fn(move |request: Request<()>| async move {
        let status = match server {
            Server::Bare => Status::invalid_argument(""),
            Server::Thiserror => Status::invalid_argument(search().unwrap_err().to_string()),
            Server::Fluent => localized(&search().unwrap_err(), &request),
            Server::Enum => search().unwrap_err().into(),
            Server::Report => Report::from(search().unwrap_err()).into(),
        };
        Ok::<_, Infallible>(status.into_http::<Body>())
    });
    if matches!(server, Server::Enum | Server::Report) {
        return caller(ErrorLayer::new(renderer(logging), DOMAIN).layer(service));
    }
    caller(service)
}

fn caller<S>(service: S) -> Client
where
    S: Service<Request<()>, Response = Response<Body>, Error = Infallible> + Clone + 'static,
{
    let system = System::new();
    let call = move || {
        let request =
            Request::post(PATH).header("accept-language", LANGUAGES).header(REQUEST_ID, GIVEN_ID);
        system.block_on(service.clone().oneshot(request.body(()).unwrap())).unwrap()
    };
    let first = call();
    let status = Status::from_header_map(first.headers()).expect("a status");
    assert_eq!(status.code(), Code::InvalidArgument);
    let headers = first.headers().iter().map(|(name, value)| (name.as_str(), value.as_bytes()));
    let details = String::from_utf8_lossy(status.details());
    Client {
        first: Reply::new(400, headers, details.as_bytes()),
        send: Box::new(move || drop(call())),
    }
}
