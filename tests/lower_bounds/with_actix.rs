//! What we rely on in actix-web, which needs a newer Rust than the rest.

use std::collections::BTreeMap;

use actix_web::dev::ServiceResponse;
use actix_web::http::header::{ALLOW, CONTENT_TYPE};
use actix_web::test::{TestRequest, call_service, init_service, read_body_json};
use actix_web::{App, guard, web};
use error_runtime::web::Json;
use error_runtime::{Renderer, actix_web_4};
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
