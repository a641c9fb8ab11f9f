//! How a layer tells its own responses from others, and its own request from one that a handler makes.

use axum::Router;
use axum::body::Body;
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use error_runtime::axum_0_8::ErrorLayer;
use error_runtime::format::{self, Failure, Format};
use error_runtime::http::{Request, StatusCode};
use error_runtime::{CommonError, Renderer, Report, web};
use futures_util::FutureExt;
use http_body_util::BodyExt;
use serde_json::Value;
use tower::ServiceExt;

use crate::support::Logs;

struct PlainText;

impl Format for PlainText {
    fn content_type(&self, _: &Failure<'_>) -> &str {
        "text/plain"
    }

    fn write(&self, failure: &Failure<'_>, body: &mut Vec<u8>) {
        body.extend(format!("Oops: {}", failure.code()).bytes());
    }
}

fn call(app: Router, path: &str) -> Response {
    app.oneshot(Request::get(path).body(Body::empty()).unwrap()).now_or_never().unwrap().unwrap()
}

fn serving(
    renderer: Renderer,
    handler: impl Fn() -> Response + Clone + Send + Sync + 'static,
) -> Router {
    Router::new().fallback(get(async move || handler())).layer(ErrorLayer::new(renderer))
}

fn ask(app: Router) -> (Response<String>, Vec<Value>) {
    let mut response = None;
    let logs = Logs::of(|| response = Some(call(app, "/")));
    let text = |body: Body| {
        let bytes = body.collect().now_or_never().unwrap().unwrap().to_bytes();
        String::from_utf8(bytes.into()).unwrap()
    };
    (response.unwrap().map(text), logs.events())
}

fn drop_a_404() {
    drop(CommonError::NotFound.into_response());
}

#[test]
fn a_dropped_error_is_not_logged_for_one_that_the_handler_has_logged() {
    let logged: fn(Report) -> Response = |report| {
        report.log(&Renderer::default(), &web::context());
        report.into_response()
    };
    let rendered: fn(Report) -> Response =
        |report| report.render(&Renderer::default(), &web::context()).map(Body::from);
    for respond in [logged, rendered] {
        for status in [StatusCode::INTERNAL_SERVER_ERROR, StatusCode::NOT_FOUND] {
            let (response, events) = ask(serving(Renderer::default(), move || {
                drop_a_404();
                respond(Report::from_status(status).with_code("mine"))
            }));
            assert_eq!(response.status(), status);
            let [event] = &events[..] else { panic!("{events:?}") };
            assert_eq!(event["code"], "mine");
        }
    }
}

#[test]
fn a_plain_text_after_a_dropped_error_is_replaced_in_every_format() {
    let base = Renderer::default();
    for renderer in [
        base.with_format(format::Problem::new()),
        base.with_format(format::Envelope::simple()),
        base.with_format(format::Google::new("shop.example")),
        base.with_format(PlainText),
    ] {
        let (response, events) = ask(serving(renderer, || {
            drop_a_404();
            (StatusCode::BAD_GATEWAY, [("x-request-id", "7f3a")], "zq9").into_response()
        }));
        assert!(!response.body().contains("zq9"), "{response:?}");
        let [event] = &events[..] else { panic!("{events:?}") };
        assert!(event["status"] == 502 && event.to_string().contains("zq9"), "{event}");
    }
}

#[test]
fn a_plain_text_format_is_left_alone() {
    let plain = Renderer::default().with_format(PlainText);
    let own = plain.clone();
    let by_hand = serving(Renderer::default(), move || {
        Report::from(CommonError::Conflict).render(&own, &web::context()).map(Body::from)
    });
    let nested = serving(plain, || StatusCode::CONFLICT.into_response())
        .layer(ErrorLayer::new(Renderer::default()));
    for app in [by_hand, nested] {
        let (response, events) = ask(app);
        assert_eq!((response.body().as_str(), events.len()), ("Oops: conflict", 1));
    }
}

#[test]
fn a_request_that_a_handler_makes_has_its_own_language_and_event() {
    let language = |response: &Response| response.headers()["content-language"].clone();
    for path in ["/", "/other"] {
        let (response, events) = ask(serving(Renderer::default(), move || {
            web::set_locale("de");
            let plain = serving(Renderer::default(), || CommonError::NotFound.into_response());
            assert_eq!(language(&call(plain, path)), "en");
            let spanish = serving(Renderer::default(), || {
                web::set_locale("es");
                CommonError::NotFound.into_response()
            });
            assert_eq!(language(&call(spanish, path)), "es");
            CommonError::Conflict.into_response()
        }));
        assert_eq!(response.headers()["content-language"], "de");
        let statuses: Vec<&Value> = events.iter().map(|event| &event["status"]).collect();
        assert_eq!(statuses, [404, 404, 409]);
    }
}

#[test]
fn a_locale_from_outside_the_layer_is_an_extension() {
    let app = serving(Renderer::default(), || CommonError::NotFound.into_response());
    let (response, _) = ask(app.layer(axum::Extension(web::Locale::new("de"))));
    assert_eq!(response.headers()["content-language"], "de");
}

#[test]
fn its_response_may_be_returned() {
    let (response, events) = ask(serving(Renderer::default(), || {
        drop_a_404();
        call(serving(Renderer::default(), || CommonError::Conflict.into_response()), "/other")
    }));
    assert_eq!((response.status().as_u16(), events.len()), (409, 1));
}

#[test]
fn a_logged_report_that_ends_a_stream_in_actix_web_is_not_logged_again() {
    use actix_web::{App, HttpResponse, body, test};

    let failing = async || {
        HttpResponse::Ok().streaming(futures_util::stream::once(async {
            let report = Report::internal("disk is full");
            report.log(&Renderer::default(), &web::context());
            Err(actix_web::Error::from(report))
        }))
    };
    let layer = error_runtime::actix_web_4::ErrorLayer::new(Renderer::default());
    let app = App::new().default_service(actix_web::web::to(failing)).wrap(layer);
    let logs = Logs::of(|| {
        actix_web::rt::System::new().block_on(async {
            let request = test::TestRequest::default().to_request();
            let response = test::call_service(&test::init_service(app).await, request).await;
            assert!(body::to_bytes(response.into_body()).await.is_err());
        });
    });
    assert_eq!(logs.events().len(), 1, "{}", logs.text());
}

#[test]
fn its_failed_stream_leaves_the_handlers_language_alone() {
    let (response, _) = ask(serving(Renderer::default(), || {
        web::set_locale("de");
        let broken = serving(Renderer::default(), || {
            let chunks = [Err::<String, _>(std::io::Error::other("disk is full"))];
            Body::from_stream(futures_util::stream::iter(chunks)).into_response()
        });
        assert!(call(broken, "/other").into_body().collect().now_or_never().unwrap().is_err());
        CommonError::Conflict.into_response()
    }));
    assert_eq!(response.headers()["content-language"], "de");
}
