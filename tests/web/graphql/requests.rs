//! Where the language and the request's id come from.

use std::net::TcpListener;
use std::sync::Arc;

use async_graphql::{Data, Request};
use error_runtime::{Context, actix_web_4, axum_0_8};
use serde_json::{Value, json};

use super::schema::{MARKER, renderer, schema};
use super::{collect, run};
use crate::fake_upstream::client;
use crate::frameworks::server::log_thread_to;
use crate::support::Logs;

const ITEMS: &str = r#"subscription { items(kind: "seat") }"#;

#[test]
fn a_subscription_takes_its_sessions_context_and_goes_on_after_an_error() {
    let mut session = Data::default();
    session.insert(Context::new().locale("de").request_id("socket"));
    let session = Arc::new(session);
    let schema = schema(renderer());
    let (sent, logs) = collect(schema.execute_stream_with_session_data(ITEMS, session.clone()));
    assert_eq!(sent[0], json!({ "data": { "items": 1 } }));
    assert_eq!(sent[1]["errors"][0]["message"], "Platz 7 ist besetzt");
    assert_eq!(sent[2], json!({ "data": { "items": 3 } }));
    assert_eq!(logs.events()[0]["request_id"], "socket");

    let request = Request::new(ITEMS).data(Context::new().locale("en"));
    let (sent, _) = collect(schema.execute_stream_with_session_data(request, session));
    assert_eq!(sent[1]["errors"][0]["message"], "Seat 7 is taken");
}

#[test]
fn an_operation_without_an_id_gets_one_of_its_own() {
    let (sent, logs) = run("{ separate(count: 2) }");
    let id = &sent["errors"][0]["extensions"]["request_id"];
    assert_eq!(id.as_str().unwrap().len(), 32);
    assert_eq!(sent["errors"][1]["extensions"]["request_id"], *id);
    assert_eq!(logs.events()[0]["request_id"], *id);
    assert_ne!(run("{ nullable }").0["errors"][0]["extensions"]["request_id"], *id);
}

async fn answer(query: String) -> String {
    serde_json::to_string(&schema(renderer()).execute(query).await).unwrap()
}

async fn check_server(port: u16, logs: &Logs) {
    let client = client().build().unwrap();
    let ask = async |query: &'static str, language: &str| {
        let request = client.post(format!("http://127.0.0.1:{port}/graphql")).body(query);
        let request = request.header("accept-language", language).header("x-request-id", "7f3a");
        let response = request.send().await.unwrap();
        assert_eq!(response.status(), 200);
        response.json::<Value>().await.unwrap()["errors"][0].take()
    };

    let error = ask("{ nullable }", "en").await;
    assert_eq!(error["extensions"]["request_id"], "7f3a");
    let [event] = &logs.events()[..] else { panic!("{}", logs.text()) };
    assert_eq!((&event["status"], &event["request_id"]), (&json!(500), &json!("7f3a")));
    assert_eq!(logs.text().matches(MARKER).count(), 1);

    assert_eq!(ask(r#"{ fail(kind: "seat") }"#, "de").await["message"], "Platz 7 ist besetzt");
    assert_eq!(ask("{ inSavedLanguage }", "en").await["message"], "Platz 7 ist besetzt");
    assert_eq!(ask(r#"{ fail(kind: "panic") }"#, "en").await["extensions"]["status"], 500);
    assert_eq!(logs.events().len(), 4);
}

#[tokio::test]
async fn axums_layer_gives_the_language_and_the_id() {
    let logs = Logs::of(|| ());
    let _logging = tracing::dispatcher::set_default(&logs.subscriber());
    let app = axum::Router::new()
        .route("/graphql", axum::routing::post(answer))
        .layer(axum_0_8::ErrorLayer::new(renderer().build().unwrap()));
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let port = listener.local_addr().unwrap().port();
    tokio::spawn(axum::serve(listener, app).into_future());
    check_server(port, &logs).await;
}

#[tokio::test]
async fn actix_webs_layer_gives_the_language_and_the_id() {
    let logs = Logs::of(|| ());
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    let worker_logs = logs.clone();
    let server = actix_web::HttpServer::new(move || {
        log_thread_to(&worker_logs);
        actix_web::App::new()
            .route("/graphql", actix_web::web::post().to(answer))
            .wrap(actix_web_4::ErrorLayer::new(renderer().build().unwrap()))
    });
    let server = server.client_request_timeout(std::time::Duration::ZERO);
    let server = server.workers(1).disable_signals().listen(listener).unwrap().run();
    let handle = server.handle();
    std::thread::spawn(move || actix_web::rt::System::new().block_on(server));
    check_server(port, &logs).await;
    handle.stop(false).await;
}

#[tokio::test]
async fn each_member_of_a_context_wins_by_itself() {
    use tower::ServiceExt;

    for (context, message) in [
        (Context::new(), "Platz 7 ist besetzt"),
        (Context::new().accept_language("en"), "Seat 7 is taken"),
        (Context::new().locale("en"), "Seat 7 is taken"),
    ] {
        let answer = async move || {
            let request = Request::new(r#"{ fail(kind: "seat") }"#).data(context.request_id("own"));
            serde_json::to_string(&schema(renderer()).execute(request).await).unwrap()
        };
        let app = axum::Router::new()
            .fallback(answer)
            .layer(axum_0_8::ErrorLayer::new(renderer().build().unwrap()));
        let request = axum::http::Request::get("/").header("accept-language", "de");
        let response = app.oneshot(request.body(String::new()).unwrap()).await.unwrap();
        let body = axum::body::to_bytes(response.into_body(), 1000).await.unwrap();
        let error = serde_json::from_slice::<Value>(&body).unwrap()["errors"][0].take();
        assert_eq!(error["message"], message);
        assert_eq!(error["extensions"]["request_id"], "own");
    }
}
