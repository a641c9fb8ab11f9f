//! A renderer for each request, and a response for a framework that we do not know.

use std::convert::Infallible;

use axum::body::Body;
use axum::extract::Request;
use axum::middleware::{Next, from_fn};
use axum::routing::get;
use error_runtime::async_graphql_7::ErrorExtension;
use error_runtime::{CommonError, Renderer, Report, actix_web_4, axum_0_8, format, tower_0_3, web};
use futures_util::FutureExt;
use http_body_util::BodyExt;
use serde_json::Value;
use tower::{Layer, ServiceExt, service_fn};

use crate::support::Logs;

fn tenant() -> Renderer {
    let text = "api-error-not-found = Not here\napi-error-internal-server-error = Sorry";
    Renderer::default().with_overlay([("en", text)]).unwrap().with_format(format::Compact::new())
}

struct Query;

#[async_graphql::Object]
impl Query {
    async fn seat(&self) -> Result<u8, CommonError> {
        Err(CommonError::NotFound)
    }
}

#[test]
fn the_rest_of_one_request_takes_the_renderer_in_axum() {
    use async_graphql::{EmptyMutation, EmptySubscription, Schema};

    async fn crash() {
        panic!("out of ink")
    }
    let schema = Schema::build(Query, EmptyMutation, EmptySubscription)
        .extension(ErrorExtension::new(Renderer::default()))
        .finish();
    let inner = axum_0_8::ErrorLayer::new(Renderer::default());
    let app = axum::Router::new()
        .route("/error", get(async || CommonError::NotFound))
        .route("/inner", get(async || CommonError::NotFound).layer(inner))
        .route("/panic", get(crash))
        .route(
            "/graphql",
            get(async move || axum::Json(schema.execute("{ seat }").await.errors.remove(0))),
        )
        .layer(from_fn(async |request: Request, next: Next| {
            if request.uri().query().is_some() {
                web::set_renderer(&tenant());
            }
            next.run(request).await
        }))
        .layer(axum_0_8::ErrorLayer::new(Renderer::default()));
    let body_of = |path: &str| {
        let response = app.clone().oneshot(Request::get(path).body(Body::empty()).unwrap());
        let body =
            response.now_or_never().unwrap().unwrap().into_body().collect().now_or_never().unwrap();
        serde_json::from_slice::<Value>(&body.unwrap().to_bytes()).unwrap()
    };
    for (path, text) in [
        ("/error", "Not here"),
        ("/inner", "Not here"),
        ("/nowhere", "Not here"),
        ("/graphql", "Not here"),
        ("/panic", "Sorry"),
    ] {
        let logs =
            Logs::of(|| assert_eq!(body_of(&format!("{path}?tenant"))["message"], text, "{path}"));
        assert_eq!(logs.events().len(), 1, "{path}");
        assert!(!body_of(path).to_string().contains(text), "{path}");
    }
}

#[actix_web::test]
async fn the_same_in_actix_web() {
    use actix_web::{App, test};

    let handler = async || {
        web::set_renderer(&tenant());
        CommonError::NotFound
    };
    let app = App::new()
        .route("/", actix_web::web::to(handler))
        .wrap(actix_web_4::ErrorLayer::new(Renderer::default()));
    let response =
        test::call_service(&test::init_service(app).await, test::TestRequest::get().to_request())
            .await;
    let (status, headers) = (response.status(), response.headers().clone());
    assert_eq!(
        actix_web_4::read(&tenant(), status, &headers, test::read_body(response).await).detail(),
        "Not here"
    );
}

#[test]
fn a_rendered_response_is_for_the_request_and_is_logged_when_it_leaves() {
    let service = service_fn(async |_: Request<String>| {
        let _recovered_from = web::render(Report::internal("the cache is cold"));
        Ok::<_, Infallible>(web::render(CommonError::Forbidden).map(Body::from))
    });
    let renderer = Renderer::builder().languages(["en", "de"]).build().unwrap();
    let request = Request::get("/").header("accept-language", "de").body(String::new()).unwrap();
    let logs = Logs::of(|| {
        let response = tower_0_3::ErrorLayer::new(renderer)
            .layer(service)
            .oneshot(request)
            .now_or_never()
            .unwrap()
            .unwrap();
        assert_eq!(response.headers()["content-language"], "de");
    });
    let [event] = &logs.events()[..] else { panic!("{}", logs.text()) };
    assert_eq!(event["code"], "forbidden");
}
