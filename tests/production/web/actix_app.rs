//! The application, in actix-web.

use std::convert::Infallible;
use std::time::Duration;

use actix_cors::Cors;
use actix_web::body::{BoxBody, MessageBody, to_bytes};
use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::http::StatusCode;
use actix_web::http::header::HeaderValue;
use actix_web::middleware::{Compress, Next, from_fn};
use actix_web::web::{Bytes, ServiceConfig, resource, scope};
use actix_web::{App, Error, HttpResponse, HttpServer, Responder, error};
use error_runtime::actix_web_4::ErrorLayer;
use error_runtime::web::{Json, Path};
use error_runtime::{CommonError, Renderer, Report, format};
use futures_util::{StreamExt, stream};
use tokio::sync::oneshot;
use tracing_actix_web::TracingLogger;

use super::handlers::{self, Ending, ORIGIN, PATIENCE, Timing};
use super::server::Telemetry;
use crate::errors::{Fault, ShopError, book};

type Outcome = Result<ServiceResponse<BoxBody>, Error>;

fn routes(renderer: &Renderer) -> impl FnOnce(&mut ServiceConfig) + use<> {
    let renderer = renderer.clone();
    let events = move || {
        let data = handlers::failure_events(renderer.clone());
        let events = data.map(|data| Ok::<_, Infallible>(Bytes::from(format!("data: {data}\n\n"))));
        async { HttpResponse::Ok().content_type("text/event-stream").streaming(events) }
    };
    let mismatch = async || (ShopError::NoFilter("x".into()), StatusCode::SERVICE_UNAVAILABLE);
    move |config| {
        config
            .service(resource("/books/{number}").to(handlers::book))
            .service(resource("/disk").to(handlers::disk))
            .service(resource("/panic").to(handlers::panics))
            .service(resource("/filter/{length}").to(handlers::filter))
            .service(resource("/moved/{text}/{times}").to(handlers::moved))
            .service(resource("/many-headers").to(handlers::many_headers))
            .service(resource("/hazard/{fault}/{place}").to(handlers::hazard))
            .service(resource("/bare-hazard/{fault}").to(handlers::bare_hazard))
            .service(resource("/generated/{seed}/{faults}").to(handlers::generated))
            .service(resource("/flaky/{failures}").to(handlers::flaky).wrap(from_fn(retry)))
            .service(resource("/mismatch").to(mismatch))
            .service(resource("/plain/{timing}").to(plain))
            .service(resource("/rows/{ending}").to(rows))
            .service(resource("/sized-rows/{ending}").to(sized_rows))
            .service(resource("/hazard-rows/{fault}").to(hazard_rows))
            .service(resource("/converted-rows/{when}").to(converted_rows))
            .service(resource("/events").to(events))
            .service(resource("/response-in-stream").to(response_in_stream))
            .service(resource("/recover/error").to(async |_: Result<Json<u8>, Error>| "fine"))
            .service(resource("/recover/report").to(async |_: Result<Json<u8>, Report>| "fine"))
            .service(resource("/recover/option").to(async |_: Option<Json<u8>>| "fine"));
    }
}

async fn plain(Path(timing): Path<Timing>) -> HttpResponse {
    let text = handlers::plain_text(timing);
    HttpResponse::InternalServerError().content_type("text/plain").streaming(text)
}

fn rows_until(
    ending: Ending,
) -> impl futures_util::Stream<Item = Result<Bytes, Box<dyn std::error::Error>>> {
    handlers::rows(ending).map(|row| row.map_err(|error| error as _))
}

async fn rows(Path(ending): Path<Ending>) -> impl Responder {
    HttpResponse::Ok().streaming(rows_until(ending))
}

async fn sized_rows(Path(ending): Path<Ending>) -> impl Responder {
    HttpResponse::Ok().insert_header(("content-length", 12)).streaming(rows_until(ending))
}

async fn hazard_rows(Path(fault): Path<Fault>) -> impl Responder {
    HttpResponse::Ok().streaming(rows_until(Ending::Hazard(fault)))
}

/// A stream whose error is an `actix_web::Error`, as `?` makes it at some time before it is yielded.
async fn converted_rows(Path(when): Path<String>) -> HttpResponse {
    let convert = || Error::from(book(2).with_cause("the cursor is gone"));
    let mut error = None;
    match when.as_str() {
        "handler" | "never" => error = Some(convert()),
        "task" => error = Some(actix_web::rt::spawn(async move { convert() }).await.unwrap()),
        _ => {}
    }
    let last = async move {
        if when == "earlier" {
            error = Some(convert());
        }
        tokio::time::sleep(Duration::from_millis(5)).await;
        if when == "never" {
            return Ok(Bytes::from("row 2\n"));
        }
        Err(error.unwrap_or_else(convert))
    };
    let rows = stream::iter([Ok(Bytes::from("row 1\n"))]).chain(stream::once(last));
    HttpResponse::Ok().streaming(rows)
}

async fn response_in_stream() -> HttpResponse {
    let first = stream::iter([Ok(Bytes::from("row 1\n"))]);
    let failure = async {
        let response = Error::from(CommonError::Conflict).error_response();
        to_bytes(response.into_body()).await
    };
    HttpResponse::Ok().streaming(first.chain(stream::once(failure)))
}

async fn retry(mut request: ServiceRequest, next: Next<BoxBody>) -> Outcome {
    for _ in 1..100 {
        let response = next.call(request).await?;
        if response.status().is_success() {
            return Ok(response);
        }
        request = ServiceRequest::from_request(response.into_parts().0);
    }
    next.call(request).await
}

/// Does to the inner response what the request's `x-meddle` says.
async fn meddle(request: ServiceRequest, next: Next<impl MessageBody + 'static>) -> Outcome {
    let action = request.headers().get("x-meddle").cloned();
    let mut response = next.call(request).await?.map_into_boxed_body();
    let new = match action.as_ref().map(HeaderValue::as_bytes) {
        Some(b"status") => {
            *response.response_mut().status_mut() = StatusCode::SERVICE_UNAVAILABLE;
            return Ok(response);
        }
        Some(b"page") => {
            HttpResponse::build(response.status()).content_type("text/html").body("<h1>Sorry</h1>")
        }
        Some(b"bare") => HttpResponse::Forbidden().finish(),
        Some(b"error") => return Err(CommonError::Forbidden.into()),
        Some(b"recover") => HttpResponse::Ok().body("from the cache"),
        Some(b"stall") => std::future::pending().await,
        _ => return Ok(response),
    };
    Ok(response.into_response(new))
}

/// Drops a request that is told to stall, as a server does when its client has gone.
async fn give_up(request: ServiceRequest, next: Next<BoxBody>) -> Outcome {
    if !request.headers().contains_key("x-give-up") {
        return next.call(request).await;
    }
    let outcome = tokio::time::timeout(PATIENCE, next.call(request)).await;
    outcome.unwrap_or_else(|_| Err(error::ErrorGatewayTimeout("")))
}

fn app(config: &mut ServiceConfig, renderer: &Renderer) {
    let layer = ErrorLayer::new(renderer.clone());
    let inner_layer = ErrorLayer::new(renderer.with_format(format::JsonApi::new()));
    let compressed = scope("/compressed").configure(routes(renderer)).wrap(Compress::default());
    let traced = scope("/traced-inside").configure(routes(renderer)).wrap(TracingLogger::default());
    let rest = scope("")
        .configure(routes(renderer))
        .service(scope("/nested").configure(routes(renderer)).wrap(inner_layer))
        .wrap(from_fn(meddle))
        // From here on, it is the manual's order.
        .wrap(layer.clone())
        .wrap(Compress::default())
        .wrap(Cors::default().allowed_origin(ORIGIN))
        .wrap(TracingLogger::default());
    config.service(compressed.wrap(layer.clone())).service(traced.wrap(layer)).service(rest);
}

pub fn serve(
    listener: std::net::TcpListener,
    renderer: Renderer,
    telemetry: Telemetry,
    stopped: oneshot::Receiver<()>,
) {
    let factory = move || {
        telemetry.install_on_this_thread();
        App::new().configure(|config| app(config, &renderer)).wrap(from_fn(give_up))
    };
    actix_web::rt::System::new().block_on(async {
        let server = HttpServer::new(factory).client_request_timeout(Duration::ZERO).workers(1);
        let server = server.disable_signals().listen(listener).unwrap().run();
        let handle = server.handle();
        actix_web::rt::spawn(server);
        let _ = stopped.await;
        handle.stop(false).await;
    });
}
