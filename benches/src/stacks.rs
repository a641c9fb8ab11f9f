//! One route that succeeds, with and without the layer.

use std::convert::Infallible;

use actix_web::body::MessageBody;
use actix_web::dev::{Service, ServiceFactory, ServiceRequest, ServiceResponse};
use actix_web::{App, Error, web};
use axum::Router;
use axum::extract::Request;
use axum::response::Response;
use error_runtime::{Renderer, actix_web_4, axum_0_8};
use tower::Layer;

pub const PATH: &str = "/seats/7";
pub const LANGUAGES: &str = "de-CH,de;q=0.9,en-US;q=0.8,en;q=0.7";
pub const BODY: &str = "free";

/// An idle layer does nothing, so it shows what the framework charges for any layer.
#[derive(Clone, Copy, Debug)]
pub enum Stack {
    Axum,
    AxumIdleLayer,
    AxumLayer,
    AxumWrapped,
    Actix,
    ActixIdleLayer,
    ActixLayer,
}

/// What an actix-web `App` needs of its contents to be served.
pub trait Routes<B>:
    ServiceFactory<
        ServiceRequest,
        Config = (),
        Response = ServiceResponse<B>,
        Error = Error,
        InitError = (),
    > + 'static
{
}

impl<T, B> Routes<B> for T where
    T: ServiceFactory<
            ServiceRequest,
            Config = (),
            Response = ServiceResponse<B>,
            Error = Error,
            InitError = (),
        > + 'static
{
}

/// Something to do with a stack. Each stack has a type of its own, since a box would be measured.
pub trait Job {
    type Output;

    fn axum<S>(self, service: S) -> Self::Output
    where
        S: tower::Service<Request, Response = Response, Error = Infallible, Future: Send>,
        S: Clone + Send + 'static;

    fn actix<T: Routes<B>, B: MessageBody + 'static>(
        self,
        app: impl Fn() -> App<T> + Clone + Send + 'static,
    ) -> Self::Output;
}

impl Stack {
    pub fn run<J: Job>(self, job: J) -> J::Output {
        // `with_state` builds the routes once, as `axum::serve` does for a plain router.
        let router = Router::new().route("/seats/{number}", axum::routing::get(async || BODY));
        let layer = axum_0_8::ErrorLayer::new(Renderer::default());
        let idle = tower::layer::util::Identity::new();
        fn seats() -> actix_web::Resource {
            web::resource("/seats/{number}").get(async || BODY)
        }
        match self {
            Self::Axum => job.axum(router.with_state::<()>(())),
            Self::AxumIdleLayer => job.axum(router.layer(idle).with_state::<()>(())),
            Self::AxumLayer => job.axum(router.layer(layer).with_state::<()>(())),
            Self::AxumWrapped => job.axum(layer.layer(router.with_state::<()>(()))),
            Self::Actix => job.actix(|| App::new().service(seats())),
            Self::ActixIdleLayer => job.actix(|| {
                App::new().service(seats()).wrap_fn(|request, inner| inner.call(request))
            }),
            Self::ActixLayer => job.actix(|| {
                App::new().service(seats()).wrap(actix_web_4::ErrorLayer::new(Renderer::default()))
            }),
        }
    }
}
