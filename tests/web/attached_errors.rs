//! What actix-web's loggers read of a failure: the error that is attached to its response.

use std::io;

use actix_web::body::BoxBody;
use actix_web::dev::{Service, ServiceRequest, ServiceResponse};
use actix_web::middleware::{Next, from_fn};
use actix_web::web::{self, Bytes, resource};
use actix_web::{App, Error, HttpResponse, error, test as actix_test};
use error_runtime::actix_web_4::ErrorLayer;
use error_runtime::{ApiError, Renderer, Report};
use futures_util::stream;
use tracing_actix_web::TracingLogger;

use crate::support::Logs;

#[derive(Debug, ApiError, thiserror::Error)]
#[api_error(untranslated, response(actix_web_4))]
enum DoorError {
    #[error("no door {0}")]
    #[api_error(status = 404)]
    NoDoor(&'static str),
    #[error("key {key} is wrong")]
    #[api_error(status = 401, detail = "{ $key } is wrong")]
    WrongKey {
        #[api_error(sensitive)]
        key: &'static str,
    },
}

async fn fail<E>(error: E) -> Result<String, E> {
    Err(error)
}

async fn gate(
    request: ServiceRequest,
    next: Next<BoxBody>,
) -> Result<ServiceResponse<BoxBody>, Error> {
    match request.path() {
        "/gate/ours" => Err(DoorError::NoDoor("9").into()),
        "/gate/bare" => Err(error::ErrorForbidden("zq9")),
        "/gate/own" => {
            let response = HttpResponse::Conflict().json("mine");
            Err(error::InternalError::from_response("the gate is shut", response).into())
        }
        _ => next.call(request).await,
    }
}

/// The attached error's `Display` and `Debug`, and the log.
fn attached(path: &str) -> (Option<(String, String)>, Logs) {
    let broken_stream = async || {
        let rows = stream::iter([Err::<Bytes, _>(io::Error::other(DoorError::NoDoor("3")))]);
        HttpResponse::Ok().streaming(rows)
    };
    let renderer = Renderer::builder().recognize::<DoorError>().build().unwrap();
    let app = App::new()
        .service(resource("/err").to(|| fail(DoorError::NoDoor("7"))))
        .service(resource("/responder").to(async || DoorError::NoDoor("7")))
        .service(resource("/lines").to(|| fail(DoorError::NoDoor("7\nERROR forged"))))
        .service(resource("/secret").to(|| fail(DoorError::WrongKey { key: "zq9" })))
        .service(resource("/cause").to(|| fail(Report::internal("disk").with_cause("full"))))
        .service(resource("/partial").to(async || Report::partial(1, [DoorError::NoDoor("7")])))
        .service(resource("/number/{number}").to(async |_: web::Path<u8>| "fine"))
        .service(resource("/stream").to(broken_stream))
        .wrap(from_fn(gate))
        .wrap(ErrorLayer::new(renderer))
        .wrap(TracingLogger::default());
    let print = |error: &Error| (error.to_string(), format!("{error:?}"));
    let mut printed = None;
    let logs = Logs::of(|| {
        actix_web::rt::System::new().block_on(async {
            let service = actix_test::init_service(app).await;
            match service.call(actix_test::TestRequest::with_uri(path).to_request()).await {
                Ok(response) => {
                    printed = response.response().error().map(print);
                    drop(actix_test::try_read_body(response).await);
                }
                Err(error) => printed = Some(print(&error)),
            }
        });
    });
    (printed, logs)
}

#[test]
fn it_shows_the_failure_which_is_logged_once() {
    for (path, expected) in [
        ("/err", "404 no_door: no door 7"),
        ("/responder", "404 no_door: no door 7"),
        ("/gate/ours", "404 no_door: no door 9"),
        ("/lines", r"404 no_door: no door 7\nERROR forged"),
        ("/cause", "500 internal_server_error: disk"),
    ] {
        let (printed, logs) = attached(path);
        assert_eq!(printed.unwrap().0, expected);
        assert_eq!(logs.events().len(), 1, "{path}");
    }
    let (_, debug) = attached("/cause").0.unwrap();
    let expected = r#"code: "internal_server_error", error: "disk", causes: ["full"]"#;
    assert_eq!(debug, format!("Failure {{ status: 500, {expected} }}"));
}

#[test]
fn it_shows_no_secret_and_no_rejected_input() {
    for (path, start) in [
        ("/secret", "401 wrong_key: DoorError::WrongKey"),
        ("/number/zq9", "400 bad_request"),
        ("/gate/bare", "403 forbidden"),
    ] {
        let (printed, logs) = attached(path);
        let (display, debug) = printed.unwrap();
        assert!(display.starts_with(start), "{display}");
        assert!(!display.contains("zq9") && !debug.contains("zq9"), "{debug}");
        assert_eq!(logs.events().len(), 1, "{path}");
    }
}

#[test]
fn a_report_that_was_logged_still_shows() {
    let report = Report::from(DoorError::WrongKey { key: "zq9" });
    let logs = Logs::of(|| {
        report.log(&Renderer::default(), &error_runtime::Context::new());
        assert_eq!(Error::from(report).to_string(), "401 wrong_key: DoorError::WrongKey");
    });
    assert_eq!(logs.events().len(), 1);
}

#[test]
fn what_had_no_error_gets_none() {
    assert_eq!(attached("/nowhere").0, None);
    assert_eq!(attached("/partial").0, None);
}

#[test]
fn the_applications_own_error_keeps_its_text() {
    assert_eq!(attached("/gate/own").0.unwrap().0, "the gate is shut");
}

#[test]
fn a_recognized_error_that_ends_a_stream_is_logged_as_itself() {
    let events = attached("/stream").1.events();
    assert_eq!(events.len(), 1);
    assert_eq!(events[0]["code"], "no_door");
}
