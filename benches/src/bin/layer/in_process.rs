//! Measures requests that are served on this thread with no socket.

use std::convert::Infallible;

use actix_web::body::MessageBody;
use actix_web::rt::System;
use actix_web::{App, test};
use axum::extract::Request;
use axum::response::Response;
use tower::ServiceExt;

use super::stacks::{Job, LANGUAGES, Routes, Stack};

pub fn allocations(stack: Stack, path: &str) -> u64 {
    measure(stack, path, |request| allocation_counter::measure(request).count_total)
}

/// Gives `meter` a function that serves one request.
pub fn measure(stack: Stack, path: &str, meter: Meter) -> u64 {
    stack.run(Measure { path, meter })
}

type Meter = fn(&mut dyn FnMut()) -> u64;

struct Measure<'a> {
    path: &'a str,
    meter: Meter,
}

impl Measure<'_> {
    /// The first requests fill the framework's pools.
    fn once_warm(&self, mut request: impl FnMut()) -> u64 {
        (0..3).for_each(|_| request());
        (self.meter)(&mut request)
    }
}

impl Job for Measure<'_> {
    type Output = u64;

    fn axum<S>(self, service: S) -> u64
    where
        S: tower::Service<Request, Response = Response, Error = Infallible> + Clone,
    {
        let system = System::new();
        self.once_warm(|| {
            let request = Request::get(self.path).header("accept-language", LANGUAGES);
            let response = service.clone().oneshot(request.body(Default::default()).unwrap());
            assert_eq!(system.block_on(response).unwrap().status(), 200);
        })
    }

    fn actix<T: Routes<B>, B: MessageBody + 'static>(self, app: fn() -> App<T>) -> u64 {
        let system = System::new();
        let service = system.block_on(test::init_service(app()));
        self.once_warm(|| {
            let request = test::TestRequest::with_uri(self.path)
                .insert_header(("accept-language", LANGUAGES));
            assert_eq!(
                system.block_on(test::call_service(&service, request.to_request())).status(),
                200
            );
        })
    }
}
