//! What we rely on in other crates that no build shows.
//!
//! `scripts/check-lower-bounds` runs this with the lowest version of each, so it may use only what
//! error-runtime itself depends on. It is a process of its own, since it sets the logger.

use std::collections::BTreeMap;
use std::error::Error;
use std::fmt;
use std::sync::Mutex;

use actix_web::dev::ServiceResponse;
use actix_web::http::header::{ALLOW, CONTENT_TYPE};
use actix_web::test::{TestRequest, call_service, init_service, read_body_json};
use actix_web::{App, guard, web};
use error_runtime::web::Json;
use error_runtime::{CommonError, Context, Renderer, Report, actix_web_4};
use serde_json::Value;

/// The status, the `Allow` header and the body with which an actix-web application answers.
fn actix_answer(request: TestRequest) -> (u16, Option<String>, Value) {
    actix_web::rt::System::new().block_on(async {
        // This is the resource that `#[post("/books")]` makes.
        let books = web::resource("/books").guard(guard::Post()).to(async |_: web::Json<u8>| "");
        let stock = web::resource("/stock").to(async |_: Json<BTreeMap<u8, u8>>| "");
        let layer = actix_web_4::ErrorLayer::new(Renderer::default());
        let app = init_service(App::new().service(books).service(stock).wrap(layer)).await;
        let response: ServiceResponse<_> = call_service(&app, request.to_request()).await;
        let allow = response.headers().get(ALLOW).map(|value| value.to_str().unwrap().to_owned());
        (response.status().as_u16(), allow, read_body_json(response).await)
    })
}

#[test]
fn actix_answers_a_wrong_method_of_a_macro_route_with_405() {
    let (status, allow, body) = actix_answer(TestRequest::get().uri("/books"));
    assert_eq!((status, allow.as_deref()), (405, Some("POST")));
    assert_eq!(body["code"], "method_not_allowed");
}

#[test]
fn the_json_extractor_of_actix_answers_another_content_type_with_415() {
    let request = TestRequest::post().uri("/books").insert_header((CONTENT_TYPE, "text/plain"));
    let (status, _, body) = actix_answer(request.set_payload("1"));
    assert_eq!(status, 415);
    assert_eq!(body["code"], "unsupported_media_type");
}

#[test]
fn serde_path_to_error_names_a_key_that_is_a_number() {
    let request = TestRequest::post().uri("/stock").set_json(serde_json::json!({ "7": "many" }));
    let (_, _, body) = actix_answer(request);
    assert_eq!(body["errors"][0]["pointer"], "/7", "{body}");
}

#[test]
fn anyhow_finds_a_boxed_error_under_a_context() {
    let rule = |_: &fmt::Error| Some(Report::from(CommonError::Conflict));
    let renderer = Renderer::builder().rule(rule).build().unwrap();
    let boxed: Box<dyn Error + Send + Sync> = Box::new(fmt::Error);
    let report = Report::from(anyhow::anyhow!(boxed).context("loading"));
    assert_eq!(report.render(&renderer, &Context::new()).status(), 409);
}

struct Lines(Mutex<Vec<String>>);

impl log::Log for Lines {
    fn enabled(&self, _: &log::Metadata<'_>) -> bool {
        true
    }

    fn log(&self, record: &log::Record<'_>) {
        self.0.lock().unwrap().push(record.args().to_string());
    }

    fn flush(&self) {}
}

#[test]
fn tracing_passes_a_failure_to_log_where_there_is_no_subscriber() {
    static LINES: Lines = Lines(Mutex::new(Vec::new()));
    log::set_logger(&LINES).unwrap();
    log::set_max_level(log::LevelFilter::Error);

    Report::internal("the disk is full").log(&Renderer::default(), &Context::new());

    let lines = LINES.0.lock().unwrap().clone();
    let ours = lines.iter().filter(|line| line.contains("the disk is full"));
    assert_eq!(ours.count(), 1, "{lines:?}");
}
