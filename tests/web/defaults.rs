//! What a layer does with no set-up: errors from spawned tasks, tower's own errors, ids and limits.

use std::collections::HashSet;
use std::convert::Infallible;
use std::time::Duration;

use axum::Router;
use axum::body::Body;
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use error_runtime::http::{Request, StatusCode};
use error_runtime::validator_0_21::Valid;
use error_runtime::web::Json;
use error_runtime::{
    ApiError, CommonError, ErrorRecord, Override, Renderer, RendererBuilder, actix_web_4, axum_0_8,
    format, tower_0_3,
};
use http_body_util::BodyExt;
use serde_json::{Value, json};
use tower::{Layer, ServiceBuilder, ServiceExt};
use validator::Validate;

use crate::support::Logs;

#[derive(Debug, ApiError)]
#[api_error(status = 403, code = "forbidden", untranslated, response(axum_0_8))]
struct Borrowed<'a>(&'a str);

#[derive(serde::Deserialize, Validate)]
struct Item {
    #[validate(required)]
    name: Option<String>,
}

fn hiding() -> RendererBuilder {
    Renderer::builder()
        .format(format::Compact::new())
        .override_code("forbidden", Override::new().status(404))
}

async fn in_task(respond: fn() -> Response) -> Response {
    tokio::spawn(async move { respond() }).await.unwrap()
}

/// The tasks run on this thread, so their events are seen too.
fn run<T>(future: impl Future<Output = T>) -> (T, Vec<Value>) {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    let mut output = None;
    let logs = Logs::of(|| output = Some(tokio::task::LocalSet::new().block_on(&runtime, future)));
    (output.unwrap(), logs.events())
}

fn ask(builder: RendererBuilder, path: &str, body: &str) -> (Response<String>, Vec<Value>) {
    let forbidden = || CommonError::Forbidden.into_response();
    let app = Router::new()
        .route("/task", post(move || in_task(forbidden)))
        .route("/header", post(async move || ([("x-own", "1")], in_task(forbidden).await)))
        .route("/status", post(async move || (StatusCode::GONE, in_task(forbidden).await)))
        .route("/body", post(async move || in_task(forbidden).await.map(|_| Body::from("mine"))))
        .route(
            "/watched",
            post(async move || {
                in_task(forbidden).await.map(|body| Body::from_stream(body.into_data_stream()))
            }),
        )
        .route("/borrowed", post(|| in_task(|| Borrowed(&String::from("x")).into_response())))
        .route("/items", post(async |_: Valid<Json<Vec<Item>>>| ()))
        .layer(axum_0_8::ErrorLayer::new(builder.build().unwrap()));
    let request = Request::post(path)
        .header("accept-language", "de")
        .header("content-type", "application/json");
    run(async {
        let (head, body) = app
            .oneshot(request.body(Body::from(body.to_owned())).unwrap())
            .await
            .unwrap()
            .into_parts();
        let text = String::from_utf8(body.collect().await.unwrap().to_bytes().into()).unwrap();
        // The extensions may hold a failure that is logged when they are dropped.
        let mut response = Response::new(text);
        (*response.status_mut(), *response.headers_mut()) = (head.status, head.headers);
        response
    })
}

#[test]
fn a_response_from_a_spawned_task_gets_the_layers_renderer_and_request() {
    for (path, status) in [("/task", 404), ("/header", 404), ("/watched", 404), ("/status", 410)] {
        let (response, events) = ask(hiding(), path, "");
        assert_eq!(response.status(), status);
        assert_eq!(response.headers()["content-type"], "application/json");
        assert_eq!(response.headers().contains_key("x-own"), path == "/header");
        let record =
            ErrorRecord::from_response(response.status(), response.headers(), response.body());
        assert_eq!((record.code(), record.language()), ("forbidden", Some("de")));
        let [event] = &events[..] else { panic!("{path}: {events:?}") };
        assert_eq!(event["status"], status);
        assert_eq!(event["request_id"], response.headers()["x-request-id"].to_str().unwrap());
    }

    let (response, events) = ask(hiding(), "/borrowed", "");
    assert_eq!((response.status().as_u16(), events.len()), (404, 1));
    let (response, events) = ask(hiding(), "/body", "");
    assert_eq!((response.body().as_str(), events.len()), ("mine", 1));
}

#[test]
fn so_does_an_error_from_one_of_actix_webs_tasks() {
    use actix_web::{App, Error, test, web};

    async fn handler() -> Result<String, Error> {
        tokio::task::spawn_local(async { Err(CommonError::Forbidden.into()) }).await.unwrap()
    }
    let layer = actix_web_4::ErrorLayer::new(hiding().build().unwrap());
    let (sent, events) = run(async {
        let app =
            test::init_service(App::new().route("/", web::get().to(handler)).wrap(layer)).await;
        let response = test::call_service(&app, test::TestRequest::default().to_request()).await;
        (
            response.status().as_u16(),
            test::read_body_json::<Value, _>(response).await["code"].take(),
        )
    });
    assert_eq!((sent, events.len()), ((404, json!("forbidden")), 1));
}

#[test]
fn with_no_layer_a_response_is_logged_once_when_it_is_dropped() {
    let app = Router::new().route("/", get(async || CommonError::Conflict));
    let (status, events) =
        run(async { app.oneshot(Request::<Body>::default()).await.unwrap().status() });
    assert_eq!((status.as_u16(), events.len()), (409, 1));
}

#[test]
fn towers_timeout_is_a_504() {
    let never = |_: Request<Body>| std::future::pending::<Result<Response, Infallible>>();
    let slow = ServiceBuilder::new().timeout(Duration::from_millis(1)).service_fn(never);
    let service = tower_0_3::ErrorLayer::new(Renderer::default()).layer(slow);
    let (status, events) =
        run(async { service.oneshot(Request::default()).await.unwrap().status() });
    assert_eq!((status.as_u16(), &events[0]["error"]), (504, &json!("request timed out")));

    let shed = tower::load_shed::error::Overloaded::new();
    assert_eq!(error_runtime::Report::internal(shed).status(), 503);
}

#[test]
fn request_ids_do_not_follow_the_applications_seed() {
    let id = |builder| ask(builder, "/task", "").0.headers()["x-request-id"].clone();
    let mut ids = HashSet::new();
    for _ in 0..20 {
        fastrand::seed(1);
        ids.insert(id(Renderer::builder()));
        ids.insert(std::thread::spawn(move || id(Renderer::builder())).join().unwrap());
    }
    assert_eq!(ids.len(), 40);

    assert_eq!(id(Renderer::builder().request_ids(|| "shop-1".to_owned())), "shop-1");
    assert_eq!(id(Renderer::builder().request_ids(|| "two\nlines".to_owned())).len(), 32);
    assert_eq!(id(Renderer::builder().request_ids(|| panic!("no entropy"))).len(), 32);
}

#[test]
fn a_body_with_too_many_objects_is_refused_before_it_is_validated() {
    let items = |count, item| format!("[{}]", vec![item; count].join(","));
    let status = |builder, body: String| ask(builder, "/items", &body).0.status();
    assert_eq!(status(Renderer::builder(), items(650_000, "{}")), 413);

    let small = || Renderer::builder().max_validated_objects(3);
    assert_eq!(status(small(), items(2, "{}")), 422);
    assert_eq!(status(small(), items(3, "{}")), 413);
    assert_eq!(status(small(), items(2, r#"{"name":"{[\"{[\\"}"#)), 200);
}
