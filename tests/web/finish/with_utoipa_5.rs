//! utoipa 5, under `auto_into_responses`. The rest of its code is that of utoipa 6.

use error_runtime::axum_0_8::Json;
use error_runtime::{Renderer, Report, Upstream};
use utoipa_5::{self as utoipa, OpenApi, ToSchema};

use super::*;

#[derive(serde::Serialize, ToSchema)]
struct Row {
    letter: String,
}

#[derive(serde::Serialize, ToSchema)]
struct Seat {
    row: Row,
}

#[utoipa::path(get, path = "/seat")]
#[expect(dead_code)]
fn seat() -> Result<Json<Seat>, Guarded<SeatError>> {
    Err(Guarded::Barred)
}

#[utoipa::path(get, path = "/any", responses(ShowOver))]
#[expect(dead_code)]
fn any() -> Result<(), Report> {
    Ok(())
}

#[utoipa::path(get, path = "/call")]
#[expect(dead_code)]
fn call() -> Result<(), Upstream> {
    Ok(())
}

#[derive(OpenApi)]
#[openapi(paths(seat, any, call))]
struct Api;

#[test]
fn the_return_type_gives_the_responses() {
    let mut api = Api::openapi();
    error_runtime::utoipa_5::finish(&mut api, &Renderer::default()).unwrap();
    let document = to_json(&api);
    let paths = &document["paths"];
    assert_eq!(statuses(&paths["/seat"]["get"]), "200 403 404 409 500");
    assert_eq!(statuses(&paths["/any"]["get"]), "409 500 default");
    assert_eq!(statuses(&paths["/call"]["get"]), "500 502 503 504 default");
    assert!(!document.to_string().contains("unfinished"));

    let seat = &paths["/seat"]["get"]["responses"]["200"]["content"]["application/json"]["schema"];
    assert!(admits(&document, seat, &json!({ "row": { "letter": "A" } })));
    assert!(!admits(&document, seat, &json!({ "row": { "letter": 1 } })));
}
