//! Serves requests on this thread, with no socket.

use std::convert::Infallible;

use actix_web::body::MessageBody;
use actix_web::rt::System;
use actix_web::{App, test};
use axum::body::Body;
use axum::extract::Request;
use axum::response::Response;
use tower::ServiceExt;

use super::stacks::{Job, LANGUAGES, Routes};

/// Sends one request again and again.
pub struct Client {
    /// The response to the first request.
    pub first: Reply,
    /// Sends the request, and drops its response.
    pub send: Box<dyn FnMut()>,
}

/// A response of either framework.
#[derive(Debug, PartialEq)]
pub struct Reply {
    pub status: u16,
    /// Each header as `name: value`, sorted.
    pub headers: Vec<String>,
    pub body: String,
}

impl Reply {
    pub fn new<'a>(
        status: u16,
        headers: impl Iterator<Item = (&'a str, &'a [u8])>,
        body: &[u8],
    ) -> Self {
        let mut headers: Vec<String> =
            headers.map(|(name, value)| format!("{name}: {}", value.escape_ascii())).collect();
        headers.sort();
        Self { status, headers, body: String::from_utf8(body.to_vec()).unwrap() }
    }
}

/// Makes a [`Client`] that asks for this path, with a browser's `Accept-Language`.
pub struct Get<'a>(pub &'a str);

impl Job for Get<'_> {
    type Output = Client;

    fn axum<S>(self, service: S) -> Client
    where
        S: tower::Service<Request, Response = Response, Error = Infallible> + Clone + 'static,
    {
        let path = self.0.to_owned();
        let call = move || {
            let request = Request::get(&path).header("accept-language", LANGUAGES);
            service.clone().oneshot(request.body(Body::empty()).unwrap())
        };
        let system = System::new();
        let (head, body) = system.block_on(call()).unwrap().into_parts();
        let body = system.block_on(axum::body::to_bytes(body, usize::MAX)).unwrap();
        let headers = head.headers.iter().map(|(name, value)| (name.as_str(), value.as_bytes()));
        let status = head.status;
        Client {
            first: Reply::new(status.as_u16(), headers, &body),
            send: Box::new(move || assert_eq!(system.block_on(call()).unwrap().status(), status)),
        }
    }

    fn actix<T: Routes<B>, B: MessageBody + 'static>(self, app: impl Fn() -> App<T>) -> Client {
        let path = self.0.to_owned();
        let request = move || {
            let request = test::TestRequest::with_uri(&path);
            request.insert_header(("accept-language", LANGUAGES)).to_request()
        };
        let system = System::new();
        let service = system.block_on(test::init_service(app()));
        let response = system.block_on(test::call_service(&service, request()));
        let status = response.status();
        let headers = response.headers().clone();
        let headers = headers.iter().map(|(name, value)| (name.as_str(), value.as_bytes()));
        let body = system.block_on(test::read_body(response));
        Client {
            first: Reply::new(status.as_u16(), headers, &body),
            send: Box::new(move || {
                let response = system.block_on(test::call_service(&service, request()));
                assert_eq!(response.status(), status);
            }),
        }
    }
}
