//! utoipa 6 and utoipa-axum, and what all three crates share.

use error_runtime::format::{Expected, Failure, Format, Object};
use error_runtime::utoipa_6::{finish, finish_with};
use error_runtime::{CommonError, Override, Renderer, StatusCode, catalog};
use utoipa::IntoResponses;
use utoipa::openapi::{Components, OpenApi};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::*;

#[utoipa::path(get, path = "/", operation_id = "show", responses(Guarded<SeatError>, ShowOver))]
async fn seat() {}

#[utoipa::path(get, path = "/", operation_id = "show", responses(Guarded<ShowOver>))]
async fn show() {}

fn routed() -> OpenApi {
    OpenApiRouter::<()>::new()
        .nest("/seat", OpenApiRouter::new().routes(routes!(seat)))
        .merge(OpenApiRouter::new().nest("/show", OpenApiRouter::new().routes(routes!(show))))
        .into_openapi()
}

/// A document with these members.
fn document(mut members: Value) -> OpenApi {
    members["openapi"] = "3.1.0".into();
    members["info"] = json!({ "title": "", "version": "" });
    serde_json::from_value(members).unwrap()
}

/// Names `E` in the responses of a path's `get`, which is made if there is none.
fn mark<E: IntoResponses>(api: &mut OpenApi, path: &str) {
    let item = api.paths.paths.entry(path.to_owned()).or_default();
    item.get.get_or_insert_default().responses.responses.extend(E::responses());
}

fn finished(mut api: OpenApi) -> Value {
    finish(&mut api, &Renderer::default()).unwrap();
    to_json(&api)
}

#[test]
fn each_operation_of_a_router_has_its_own_errors_though_ids_repeat() {
    let document = finished(routed());
    let (seat, show) = (&document["paths"]["/seat"]["get"], &document["paths"]["/show"]["get"]);
    assert_eq!(statuses(seat), "403 404 409 500");
    assert_eq!(problem_schema(seat, "409"), &one_of(&["seat_taken", "show_over"]));
    assert_eq!(statuses(show), "403 409 500");
    assert_eq!(problem_schema(show, "409"), &one_of(&["show_over"]));
    let sent = body_of(Guarded::Inner(SeatError::SeatTaken));
    assert!(admits(&document, problem_schema(seat, "409"), &sent));
    assert!(!admits(&document, problem_schema(show, "409"), &sent));
}

#[test]
fn an_unfinished_document_says_so_under_a_key_that_is_no_status() {
    let show = &to_json(&routed())["paths"]["/show"]["get"];
    let key = statuses(show);
    assert!(key.starts_with("unfinished: ") && key.contains("ShowOver"), "{key}");
    assert!(show["responses"][key]["description"].as_str().unwrap().contains("`finish`"));
}

#[test]
fn what_fails_around_a_handler_follows_from_its_input() {
    let query = json!([{ "name": "q", "in": "query", "required": false }]);
    let body = |media_type: &str| json!({ "content": { media_type: {} } });
    let document = finished(document(json!({
        "security": [{ "token": [] }],
        "components": { "requestBodies": { "Patch": body("application/merge-patch+json") } },
        "paths": {
            "/a": {
                "get": { "responses": {} },
                "put": { "responses": {}, "security": [], "requestBody": body("application/json") },
                "post": { "responses": {}, "security": [{}], "requestBody": body("text/plain") },
                "patch": { "responses": {}, "requestBody": { "$ref": "#/components/requestBodies/Patch" } },
                "delete": { "responses": {}, "security": [], "parameters": query },
            },
            "/b": { "parameters": query, "get": { "responses": {}, "security": [] } },
        },
    })));
    let paths = &document["paths"];
    assert_eq!(statuses(&paths["/a"]["get"]), "401 500");
    assert_eq!(statuses(&paths["/a"]["put"]), "400 413 415 422 500");
    assert_eq!(statuses(&paths["/a"]["post"]), "500");
    assert_eq!(statuses(&paths["/a"]["patch"]), "400 401 413 415 422 500");
    assert_eq!(statuses(&paths["/a"]["delete"]), "400 500");
    assert_eq!(statuses(&paths["/b"]["get"]), "400 500");
}

#[test]
fn the_renderers_overrides_apply() {
    let gone = Override::new().status(StatusCode::GONE);
    let renderer = Renderer::builder().override_code("show_over", gone).build().unwrap();
    let mut api = routed();
    finish(&mut api, &renderer).unwrap();
    assert_eq!(statuses(&to_json(&api)["paths"]["/show"]["get"]), "403 410 500");
}

#[test]
fn a_status_that_the_operation_documents_is_kept_beside_ours() {
    let legacy = json!({ "type": "object", "required": ["legacy"] });
    let mut api = document(json!({
        "components": { "responses": { "Page": { "description": "A page", "content": { "text/html": {} } } } },
        "paths": { "/": { "get": { "responses": {
            "404": { "$ref": "#/components/responses/Page" },
            "409": {
                "description": "The old way",
                "x-since": 1,
                "content": { PROBLEM: { "schema": legacy, "example": { "legacy": 1 } } },
            },
            "5XX": { "description": "The proxy's", "content": { "text/plain": {} } },
        } } } },
    }));
    mark::<SeatError>(&mut api, "/");
    let before = to_json(&api);
    let document = finished(api);
    let operation = &document["paths"]["/"]["get"];
    let responses = &operation["responses"];

    assert_eq!(responses["409"]["description"], "The old way\n\nConflict: `seat_taken`.");
    assert_eq!(responses["409"]["x-since"], 1);
    assert_eq!(responses["409"]["content"][PROBLEM]["example"], json!({ "legacy": 1 }));
    let conflict = problem_schema(operation, "409");
    assert!(admits(&document, conflict, &json!({ "legacy": 1 })));
    assert!(admits(&document, conflict, &body_of(SeatError::SeatTaken)));
    assert!(!admits(&document, conflict, &body_of(ShowOver)));

    assert!(responses["404"]["content"]["text/html"].is_object());
    assert_eq!(problem_schema(operation, "404"), &one_of(&["no_such_seat"]));
    assert_eq!(document["components"]["responses"], before["components"]["responses"]);
    assert!(responses["500"]["content"]["text/plain"].is_object());
    assert_eq!(responses["5XX"], before["paths"]["/"]["get"]["responses"]["5XX"]);
}

macro_rules! many_codes {
    ($name:ident: $($variant:ident)*) => {
        #[derive(Debug, ApiError)]
        #[api_error(status = 400, untranslated, response(utoipa_6))]
        #[allow(dead_code)]
        enum $name { $($variant),* }
    };
}

many_codes!(Early: A B C D E F G H I J);
many_codes!(Late: K L M N O P Q R S T);

#[test]
fn a_second_run_changes_nothing() {
    let (mut api, renderer) = (routed(), Renderer::default());
    mark::<Early>(&mut api, "/a/{id}");
    mark::<Early>(&mut api, "/b/{id}");
    mark::<error_runtime::Report>(&mut api, "/open");
    finish_with(&mut api, &renderer, &catalog![Throttled]).unwrap();
    let once = to_json(&api);
    assert_eq!(statuses(&once["paths"]["/show"]["get"]), "403 409 429 500");
    finish_with(&mut api, &renderer, &catalog![Throttled]).unwrap();
    assert_eq!(finished(api), once);
}

#[test]
fn operations_can_join_a_finished_document() {
    let mut api = OpenApi::default();
    mark::<Early>(&mut api, "/a");
    mark::<Early>(&mut api, "/b");
    finish(&mut api, &Renderer::default()).unwrap();
    mark::<Late>(&mut api, "/c");
    mark::<Late>(&mut api, "/d");
    assert_early_and_late_stay_apart(&finished(api));
}

#[test]
fn documents_that_were_finished_apart_can_be_merged() {
    let (mut early, mut late) = (OpenApi::default(), OpenApi::default());
    mark::<Early>(&mut early, "/a");
    mark::<Early>(&mut early, "/b");
    finish(&mut early, &Renderer::default()).unwrap();
    mark::<Late>(&mut late, "/c");
    mark::<Late>(&mut late, "/d");
    finish(&mut late, &Renderer::default()).unwrap();
    assert_early_and_late_stay_apart(&to_json(&early.merge_from(late)));
}

fn assert_early_and_late_stay_apart(document: &Value) {
    for (path, is_early) in [("/a", true), ("/b", true), ("/c", false), ("/d", false)] {
        let schema = problem_schema(&document["paths"][path]["get"], "400");
        assert_eq!(admits(document, schema, &body_of(Early::A)), is_early, "{path}");
        assert_eq!(admits(document, schema, &body_of(Late::K)), !is_early, "{path}");
    }
}

#[test]
fn two_types_with_one_name_stay_apart() {
    let mut api = OpenApi::default();
    {
        many_codes!(Twin: First);
        mark::<Twin>(&mut api, "/first");
    }
    {
        many_codes!(Twin: Second);
        mark::<Twin>(&mut api, "/second");
    }
    let paths = &finished(api)["paths"];
    assert_eq!(problem_schema(&paths["/first"]["get"], "400"), &one_of(&["first"]));
    assert_eq!(problem_schema(&paths["/second"]["get"], "400"), &one_of(&["second"]));
}

#[test]
fn a_keyword_that_utoipa_does_not_know_is_kept() {
    struct Terse;

    impl Format for Terse {
        fn write(&self, failure: &Failure<'_>, body: &mut Vec<u8>) {
            Object::write(body, |object| object.member("error", failure.code()));
        }

        fn schema(&self, _: &Expected) -> Value {
            json!({ "type": "object", "not": { "required": ["data"] } })
        }
    }

    let mut api = routed();
    finish(&mut api, &Renderer::builder().format(Terse).build().unwrap()).unwrap();
    let document = to_json(&api);
    let conflict = &document["paths"]["/show"]["get"]["responses"]["409"];
    let schema = &conflict["content"]["application/json"]["schema"];
    assert!(admits(&document, schema, &json!({ "error": "show_over" })));
    assert!(!admits(&document, schema, &json!({ "error": "show_over", "data": 1 })));
}

#[test]
fn a_fault_is_named_and_leaves_the_document_as_it_was() {
    many_codes!(Clashing: ShowOver);
    let mut repeated = routed();
    mark::<Clashing>(&mut repeated, "/show");

    let mut taken = routed();
    let components = taken.components.get_or_insert_with(Components::new);
    components.schemas.insert("Error.barred".into(), utoipa::openapi::Object::new().into());

    let with_responses = |responses: Value| {
        document(json!({ "paths": { "/": { "get": { "responses": responses } } } }))
    };
    let mut dangling = with_responses(json!({ "404": { "$ref": "#/components/responses/Lost" } }));
    mark::<CommonError>(&mut dangling, "/");
    let foreign = with_responses(json!({ "unfinished: other::Error": { "description": "" } }));

    for (mut api, expected) in [
        (repeated, "GET /show: its errors cannot be told apart"),
        (taken, "a schema `Error.barred` of its own"),
        (dangling, "GET /: its 404 refers to \"#/components/responses/Lost\""),
        (foreign, "`unfinished: other::Error` is no type of this program"),
    ] {
        let before = to_json(&api);
        let error = finish(&mut api, &Renderer::default()).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
        assert_eq!(to_json(&api), before);
    }
}
