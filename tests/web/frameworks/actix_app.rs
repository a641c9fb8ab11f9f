//! The application, in actix-web.

use actix_web::body::{BoxBody, MessageBody};
use actix_web::dev::{Service, ServiceRequest, ServiceResponse};
use actix_web::http::header::{HeaderName, HeaderValue};
use actix_web::middleware::{Compress, Condition, Next, from_fn};
use actix_web::web::{self, JsonConfig, ServiceConfig, resource, scope};
use actix_web::{App, Error, HttpResponse, HttpServer, error};
use error_runtime::actix_web_4::ErrorLayer;
use error_runtime::{CommonError, Renderer, catalog, format};

use super::handlers::{self, MARKER, Order, Page, SeatError};
use super::server::{Stop, log_thread_to};
use crate::support::Logs;

fn routes(config: &mut ServiceConfig) {
    let own_json = async || HttpResponse::Conflict().json(serde_json::json!({ "mine": true }));
    config
        .service(resource("/seats/{number}").get(handlers::seat).head(handlers::seat))
        .service(resource("/slow/{number}").get(handlers::slow_seat))
        .service(resource("/named/{row}/{seat}").get(handlers::place_by_name))
        .service(resource("/positional/{row}/{seat}").get(handlers::place_by_position))
        .service(resource("/misrouted/{row}").get(handlers::place_by_position))
        .service(resource("/orders").post(handlers::order))
        .service(resource("/page").get(handlers::page))
        .service(resource("/valid/orders").post(handlers::valid_order))
        .service(resource("/valid/page").get(handlers::valid_page))
        .service(resource("/stock/seats/{number}").get(async |_: web::Path<u32>| ""))
        .service(resource("/stock/orders").post(async |_: web::Json<Order>| ""))
        .service(resource("/stock/page").get(async |_: web::Query<Page>| ""))
        .service(resource("/unserializable").get(handlers::unserializable))
        .service(resource("/database/{status}").get(handlers::database))
        .service(resource("/lookup").get(handlers::lookup))
        .service(resource("/panic").get(handlers::panics).head(handlers::panics))
        .service(resource("/partial").get(handlers::partial))
        .service(resource("/logged-early").get(handlers::logged_early))
        .service(resource("/own-id").get(handlers::own_id))
        .service(resource("/spawned").get(handlers::spawned))
        .service(resource("/upstream/{port}/{millis}").get(handlers::upstream))
        .service(resource("/own-json").get(own_json));
}

/// Fails as the request's `x-gate` says, in the ways that other people's middleware does.
async fn gate(
    request: ServiceRequest,
    next: Next<impl MessageBody + 'static>,
) -> Result<ServiceResponse<BoxBody>, Error> {
    handlers::sign_in(request.headers().get("x-saved").map(HeaderValue::as_bytes));
    match request.headers().get("x-gate").map(HeaderValue::as_bytes) {
        Some(b"empty") => Ok(request.into_response(
            HttpResponse::Unauthorized().insert_header(("www-authenticate", "Bearer")).finish(),
        )),
        Some(b"text") => Err(error::ErrorGone(MARKER)),
        Some(b"broken") => Err(error::ErrorServiceUnavailable(MARKER)),
        Some(b"ours") => Err(CommonError::Forbidden.into()),
        Some(b"panic") => panic!("{MARKER}"),
        Some(b"after") => {
            let inner = next.call(request).await?;
            let response = HttpResponse::Forbidden()
                .insert_header(("x-inner-id", inner.headers().get("x-request-id").unwrap()))
                .insert_header(("x-outer-id", error_runtime::web::request_id().unwrap()))
                .finish();
            Ok(inner.into_response(response))
        }
        _ => Ok(next.call(request).await?.map_into_boxed_body()),
    }
}

async fn decorate<B: MessageBody>(
    request: ServiceRequest,
    next: Next<B>,
) -> Result<ServiceResponse<B>, Error> {
    fn add<B>(response: &mut HttpResponse<B>) {
        let cors = [("access-control-allow-origin", "https://app.example"), ("vary", "origin")];
        let others = [("set-cookie", "a=1"), ("set-cookie", "b=2"), ("retry-after", "7")];
        for (name, value) in cors.into_iter().chain(others) {
            response.headers_mut().append(HeaderName::from_static(name), value.parse().unwrap());
        }
    }
    let mut outcome = next.call(request).await;
    match &mut outcome {
        Ok(response) => add(response.response_mut()),
        Err(error) => error.add_response_mapper(|mut response| {
            add(&mut response);
            response
        }),
    }
    outcome
}

fn app(config: &mut ServiceConfig, renderer: Option<&Renderer>) {
    let decorated = scope("/decorated").configure(routes).wrap(from_fn(gate));
    config.service(decorated.wrap(from_fn(decorate)).wrap(Compress::default()));
    let mut app = scope("").configure(routes);
    if let Some(renderer) = renderer {
        let layer = ErrorLayer::new(renderer.with_format(format::JsonApi::new()));
        let spanish = scope("/es").configure(routes).wrap_fn(|request, inner| {
            error_runtime::web::set_locale("es");
            inner.call(request)
        });
        app = app
            .service(scope("/v2").configure(routes).wrap(layer.clone()))
            .service(spanish.wrap(layer));
    }
    config.service(app.wrap(from_fn(gate)));
}

pub fn serve(listener: std::net::TcpListener, renderer: Option<Renderer>, logs: Logs) -> Stop {
    let server = HttpServer::new(move || {
        log_thread_to(&logs);
        let layer = ErrorLayer::new(renderer.clone().unwrap_or_default());
        App::new()
            .app_data(JsonConfig::default().limit(handlers::BODY_LIMIT))
            .configure(|config| app(config, renderer.as_ref()))
            .wrap(Condition::new(renderer.is_some(), layer.reference(&catalog![SeatError])))
    });
    // A busy machine must not look like a slow client.
    let server = server.client_request_timeout(std::time::Duration::ZERO);
    let server = server.workers(1).disable_signals().listen(listener).unwrap().run();
    let handle = server.handle();
    std::thread::spawn(move || actix_web::rt::System::new().block_on(server));
    Box::new(move || drop(handle.stop(false)))
}
