//! What the two frameworks do each in their own way, behind the layer.
#![allow(dead_code, reason = "the types are decoded and never read")]

use actix_web::test::{TestRequest, call_service, init_service, read_body};
use actix_web::web::{self, JsonConfig, ServiceConfig};
use actix_web::{App, error};
use axum::Router;
use axum::routing::post;
use error_runtime::web::{Json, Path};
use error_runtime::{CommonError, Renderer, Report, actix_web_4, axum_0_8};
use serde::Deserialize;
use serde_json::Value;
use tower::ServiceExt;

use crate::extract::{actix_request, axum_request, now, summary};
use crate::support::Logs;

#[derive(Deserialize)]
struct Seat {
    row: u8,
    number: u8,
}

/// The status, and then the violations, the error's code or the text. A failure must be logged once.
fn outcome(serve: impl FnOnce() -> (u16, Vec<u8>)) -> String {
    let mut reply = (0, Vec::new());
    let events = Logs::of(|| reply = serve()).events();
    let (status, body) = reply;
    let Ok(Value::Object(problem)) = serde_json::from_slice(&body) else {
        assert_eq!(events, [] as [Value; 0]);
        return format!("{status} {}", String::from_utf8(body).unwrap());
    };
    assert_eq!(events.len(), 1, "{events:?}");
    assert_eq!((&events[0]["status"], &events[0]["code"]), (&problem["status"], &problem["code"]));
    match problem.get("errors") {
        Some(Value::Array(violations)) => format!("{status} {}", summary(violations.clone())),
        _ => format!("{status} {}", problem["code"].as_str().unwrap()),
    }
}

fn in_axum(routes: &Router, request: axum::extract::Request) -> String {
    let app = routes.clone().layer(axum_0_8::ErrorLayer::new(Renderer::default()));
    outcome(|| {
        let response = now(app.oneshot(request)).unwrap();
        let status = response.status().as_u16();
        (status, now(axum::body::to_bytes(response.into_body(), usize::MAX)).unwrap().into())
    })
}

fn in_actix(routes: impl FnOnce(&mut ServiceConfig), request: TestRequest) -> String {
    let layer = actix_web_4::ErrorLayer::new(Renderer::default());
    let app = now(init_service(App::new().configure(routes).wrap(layer)));
    outcome(|| {
        let response = now(call_service(&app, request.to_request()));
        (response.status().as_u16(), now(read_body(response)).into())
    })
}

async fn optional_path(number: Option<Path<u32>>) -> String {
    format!("{:?}", number.map(Path::into_inner))
}

#[test]
fn a_path_may_be_optional() {
    let router = Router::new().route("/", post(optional_path)).route("/{id}", post(optional_path));
    let routes = |config: &mut ServiceConfig| {
        config.service(web::resource(["/", "/{id}"]).post(optional_path));
    };
    for (uri, of_axum, of_actix) in [
        ("/", "200 None", "200 None"),
        ("/7", "200 Some(7)", "200 Some(7)"),
        ("/x", "400 id invalid", "200 None"),
    ] {
        assert_eq!(in_axum(&router, axum_request(uri, "")), of_axum);
        assert_eq!(in_actix(routes, actix_request(uri, "")), of_actix);
    }
}

#[test]
fn a_sound_parameter_is_not_blamed_for_one_that_the_route_lacks() {
    let handler = async |_: Path<Seat>| "";
    let router = Router::new().route("/{row}", post(handler));
    assert_eq!(in_axum(&router, axum_request("/1", "")), "500 internal_server_error");
    let routes = |config: &mut ServiceConfig| {
        config.service(web::resource("/{row}").post(handler));
    };
    assert_eq!(in_actix(routes, actix_request("/1", "")), "500 internal_server_error");
}

#[test]
fn an_optional_body_of_the_wrong_shape_is_refused_where_the_framework_allows() {
    let optional = async |seat: Option<Json<Seat>>| seat.is_some().to_string();
    let router = Router::new().route("/", post(optional));
    assert_eq!(in_axum(&router, axum_request("/", "{}")), "422 /row required");

    let strict = async |seat: Result<Json<Seat>, Report>| match seat {
        Err(report) if report.status() != 415 => Err(report),
        seat => Ok(seat.is_ok().to_string()),
    };
    let routes = |config: &mut ServiceConfig| {
        config.service(web::resource("/").post(optional));
        config.service(web::resource("/strict").post(strict));
    };
    assert_eq!(in_actix(routes, actix_request("/", "{}")), "200 false");
    assert_eq!(in_actix(routes, actix_request("/strict", "{}")), "422 /row required");
    assert_eq!(in_actix(routes, TestRequest::post().uri("/strict")), "200 false");
}

#[test]
fn a_form_of_the_wrong_shape_is_a_422() {
    let content_type = ("content-type", "application/x-www-form-urlencoded");
    let router = Router::new().route("/", post(async |_: axum::Form<Seat>| ""));
    let request = axum::http::Request::post("/").header(content_type.0, content_type.1);
    assert_eq!(in_axum(&router, request.body("row=x".into()).unwrap()), "422 /row invalid");

    let routes = |config: &mut ServiceConfig| {
        config.service(web::resource("/").post(async |_: web::Form<Seat>| ""));
    };
    let request = TestRequest::post().insert_header(content_type).set_payload("row=x");
    assert_eq!(in_actix(routes, request), "422 validation_failed");
}

#[test]
fn the_error_of_a_json_config_handler_is_sent() {
    let handled = |error: fn() -> actix_web::Error, uri: &str| {
        let routes = |config: &mut ServiceConfig| {
            config.app_data(JsonConfig::default().error_handler(move |_, _| error()));
            config.service(web::resource("/").post(async |_: Json<Seat>| ""));
            config.service(web::resource("/stock").post(async |_: web::Json<Seat>| ""));
            config.service(web::resource("/optional").post(async |_: Option<Json<Seat>>| "fine"));
        };
        in_actix(routes, actix_request(uri, "{"))
    };
    let report = || Report::from(CommonError::Conflict).with_code("my_json").into();
    for uri in ["/", "/stock"] {
        assert_eq!(handled(report, uri), "409 my_json");
        assert_eq!(handled(|| CommonError::Forbidden.into(), uri), "403 forbidden");
        assert_eq!(handled(|| error::ErrorGone("text"), uri), "410 gone");
    }
    assert_eq!(handled(report, "/optional"), "200 fine");
}
