//! A `Path` type that does not fit its route is the application's fault.

use error_runtime::web::Path;
use error_runtime::{Renderer, actix_web_4, axum_0_8};
use futures_util::FutureExt;
use serde::Deserialize;
use tower::ServiceExt;

use crate::support::Logs;

#[derive(Deserialize)]
#[expect(dead_code, reason = "it is never read whole")]
struct Seat {
    row: u32,
    letter: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Nothing {}

const CAUSES: [(&str, &str); 3] =
    [("/lacks/1", "missing field `letter`"), ("/spare/1", "unknown field `row`"), ("/pair/1", "2")];

#[track_caller]
fn assert_is_a_500_with(cause: &str, status: impl FnOnce() -> u16) {
    let logs = Logs::of(|| assert_eq!(status(), 500, "{cause}"));
    let [event] = &logs.events()[..] else { panic!("{}", logs.text()) };
    assert!(format!("{}{}", event["error"], event["causes"]).contains(cause), "{event}");
}

#[test]
fn in_axum() {
    use axum::routing::get;

    let app = axum::Router::new()
        .route("/lacks/{row}", get(async |_: Path<Seat>| ""))
        .route("/spare/{row}", get(async |_: Path<Nothing>| ""))
        .route("/pair/{row}", get(async |_: Path<(u32, u32)>| ""))
        .layer(axum_0_8::ErrorLayer::new(Renderer::default()));
    for (path, cause) in CAUSES {
        let request = axum::http::Request::get(path).body(axum::body::Body::empty()).unwrap();
        let response = app.clone().oneshot(request);
        assert_is_a_500_with(cause, || response.now_or_never().unwrap().unwrap().status().as_u16());
    }
}

#[test]
fn in_actix_web_with_our_extractor_and_its_own() {
    use actix_web::{App, test, web};

    for prefix in ["", "/stock"] {
        for (path, cause) in CAUSES {
            let app = App::new()
                .route("/lacks/{row}", web::to(async |_: Path<Seat>| ""))
                .route("/spare/{row}", web::to(async |_: Path<Nothing>| ""))
                .route("/pair/{row}", web::to(async |_: Path<(u32, u32)>| ""))
                .route("/stock/lacks/{row}", web::to(async |_: web::Path<Seat>| ""))
                .route("/stock/spare/{row}", web::to(async |_: web::Path<Nothing>| ""))
                .route("/stock/pair/{row}", web::to(async |_: web::Path<(u32, u32)>| ""))
                .wrap(actix_web_4::ErrorLayer::new(Renderer::default()));
            let request = test::TestRequest::with_uri(&format!("{prefix}{path}")).to_request();
            let call = async { test::call_service(&test::init_service(app).await, request).await };
            assert_is_a_500_with(cause, || {
                actix_web::rt::System::new().block_on(call).status().as_u16()
            });
        }
    }
}
