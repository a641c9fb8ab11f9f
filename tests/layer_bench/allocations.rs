//! Counts the allocations of one request, served on this thread with no socket.

use std::convert::Infallible;

use actix_web::body::MessageBody;
use actix_web::dev::{ServiceFactory, ServiceRequest, ServiceResponse};
use actix_web::rt::System;
use actix_web::{App, Error, test};
use axum::extract::Request;
use axum::response::Response;
use tower::ServiceExt;

use super::stacks::{Job, LANGUAGES, Stack};

pub fn per_request(stack: Stack, path: &str) -> u64 {
    stack.run(Count(path))
}

struct Count<'a>(&'a str);

/// The first requests fill the framework's pools.
fn once_warm(mut request: impl FnMut()) -> u64 {
    (0..3).for_each(|_| request());
    allocation_counter::measure(request).count_total
}

impl Job for Count<'_> {
    type Output = u64;

    fn axum<S>(self, service: S) -> u64
    where
        S: tower::Service<Request, Response = Response, Error = Infallible> + Clone,
    {
        let system = System::new();
        once_warm(|| {
            let request = Request::get(self.0).header("accept-language", LANGUAGES);
            let response = service.clone().oneshot(request.body(Default::default()).unwrap());
            assert_eq!(system.block_on(response).unwrap().status(), 200);
        })
    }

    fn actix<T, B>(self, app: fn() -> App<T>) -> u64
    where
        T: ServiceFactory<
                ServiceRequest,
                Config = (),
                Response = ServiceResponse<B>,
                Error = Error,
                InitError = (),
            > + 'static,
        B: MessageBody + 'static,
    {
        let system = System::new();
        let service = system.block_on(test::init_service(app()));
        once_warm(|| {
            let request =
                test::TestRequest::with_uri(self.0).insert_header(("accept-language", LANGUAGES));
            assert_eq!(
                system.block_on(test::call_service(&service, request.to_request())).status(),
                200
            );
        })
    }
}
