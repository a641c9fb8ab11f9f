//! Other middleware's errors and headers, and one layer inside another.

use super::handlers::MARKER;
use super::server::{Framework, Server, send, send_in};

for_each_framework!(
    an_empty_error_gets_a_body_and_keeps_its_headers,
    a_plain_4xx_keeps_its_status_and_loses_its_text,
    a_plain_5xx_has_its_text_logged,
    inner_layers_headers_survive,
    a_router_can_have_its_own_format,
    nested_layers_share_the_id_and_the_saved_language,
);

async fn an_empty_error_gets_a_body_and_keeps_its_headers(framework: Framework) {
    let server = Server::start(framework);
    let reply = send_in("de", server.get("/seats/1").header("x-gate", "empty")).await;
    server.problem(&reply, 401, "unauthorized", "de");
    assert_eq!(reply.header("www-authenticate"), "Bearer");
}

async fn a_plain_4xx_keeps_its_status_and_loses_its_text(framework: Framework) {
    let server = Server::start(framework);
    let reply = send_in("de", server.get("/seats/1").header("x-gate", "text")).await;
    server.problem(&reply, 410, "gone", "de");
    server.assert_nowhere(&reply, MARKER);
}

async fn a_plain_5xx_has_its_text_logged(framework: Framework) {
    let server = Server::start(framework);
    let reply = send(server.get("/seats/1").header("x-gate", "broken")).await;
    server.problem(&reply, 503, "service_unavailable", "en");
    assert!(!reply.text.contains(MARKER));
    assert!(server.event_of(&reply).to_string().contains(MARKER));
}

/// The client asks for gzip and decodes it, so a stale encoding or length fails the read.
async fn inner_layers_headers_survive(framework: Framework) {
    let server = Server::start(framework);
    for (path, gate, status, code) in [
        ("/decorated/seats/2", "open", 409, "seat_taken"),
        ("/decorated/stock/seats/abc", "open", 400, "bad_request"),
        ("/decorated/seats/1", "empty", 401, "unauthorized"),
        ("/decorated/seats/1", "text", 410, "gone"),
        ("/decorated/seats/1", "ours", 403, "forbidden"),
    ] {
        let request =
            server.get(path).header("origin", "https://app.example").header("x-gate", gate);
        let reply = send_in("es", request).await;
        assert_eq!(server.problem(&reply, status, code, "es")["instance"], path);
        assert_eq!(reply.header("access-control-allow-origin"), "https://app.example", "{code}");
        assert_eq!(reply.header("set-cookie"), "a=1, b=2", "{code}");
        assert_eq!(reply.header("retry-after"), "7", "{code}");
        assert!(reply.header("vary").contains("origin"), "{reply:?}");
    }
}

/// Logging middleware looks at an error's response, and then passes the error on.
#[test]
fn an_actix_error_gives_its_response_as_often_as_it_is_asked() {
    use actix_web::body::MessageBody;

    let error = actix_web::Error::from(error_runtime::CommonError::NotFound);
    for _ in 0..2 {
        let response = error.error_response();
        assert_eq!(response.status(), 404);
        assert_eq!(error.as_response_error().status_code(), 404);
        assert_eq!(response.headers().get("content-type").unwrap(), "application/problem+json");
        assert!(response.into_body().try_into_bytes().unwrap().ends_with(br#""not_found"}"#));
    }
}

async fn a_router_can_have_its_own_format(framework: Framework) {
    let server = Server::start(framework);
    for (path, code) in [
        ("/v2/seats/2", "seat_taken"),
        ("/v2/nowhere", "not_found"),
        ("/v2/orders", "method_not_allowed"),
        ("/v2/panic", "internal_server_error"),
    ] {
        let reply = send_in("de", server.get(path)).await;
        assert_eq!(reply.header("content-type"), "application/vnd.api+json", "{path}");
        assert_eq!(reply.header("content-language"), "de");
        assert_eq!(reply.json()["errors"][0]["code"], code);
        server.event_of(&reply);
    }
    server.problem(&send(server.get("/nowhere")).await, 404, "not_found", "en");
}

async fn nested_layers_share_the_id_and_the_saved_language(framework: Framework) {
    let server = Server::start(framework);
    let inward = send_in("de", server.get("/v2/seats/2").header("x-saved", "ja")).await;
    assert_eq!(inward.header("content-language"), "ja");

    let outward = send_in("de", server.get("/es/seats/2").header("x-gate", "after")).await;
    assert_eq!((outward.status, outward.header("content-language").as_str()), (403, "es"));
    assert_eq!(outward.header("x-inner-id"), outward.header("x-request-id"));
    assert_eq!(outward.header("x-outer-id"), outward.header("x-request-id"));
}

/// An application's own middleware, which wraps ours, need not say that a body is `'static`.
#[test]
fn the_actix_layer_takes_a_body_of_any_lifetime() {
    use actix_web::body::MessageBody;
    use actix_web::dev::{Service, ServiceRequest, ServiceResponse, Transform};
    use actix_web::{Error, test};
    use error_runtime::{Renderer, actix_web_4::ErrorLayer};

    async fn status_through_the_layer<S, B>(service: S) -> u16
    where
        S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error>,
        B: MessageBody + 'static,
    {
        let service = ErrorLayer::new(Renderer::default()).new_transform(service).await.unwrap();
        let request = test::TestRequest::get().to_srv_request();
        service.call(request).await.unwrap().status().as_u16()
    }

    let status = status_through_the_layer(test::ok_service());
    assert_eq!(actix_web::rt::System::new().block_on(status), 200);
}

#[test]
fn the_actix_layer_says_that_a_text_was_compressed() {
    use actix_web::{App, HttpResponse, middleware, test, web};
    use error_runtime::{Renderer, actix_web_4::ErrorLayer};

    let broken =
        async || HttpResponse::InternalServerError().content_type("text/plain").body(MARKER);
    let app = App::new()
        .default_service(web::to(broken))
        .wrap(middleware::Compress::default())
        .wrap(ErrorLayer::new(Renderer::default()));
    let logs = crate::support::Logs::of(|| {
        actix_web::rt::System::new().block_on(async {
            let service = test::init_service(app).await;
            let request = test::TestRequest::get().insert_header(("accept-encoding", "gzip"));
            assert_eq!(test::call_service(&service, request.to_request()).await.status(), 500);
        });
    });
    let [event] = &logs.events()[..] else { panic!("{}", logs.text()) };
    assert!(event["causes"].as_str().unwrap().contains("a compressed text"), "{event}");
}
