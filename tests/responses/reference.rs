//! The reference page's example bodies and endpoints.

use error_catalog::Document;
use error_catalog::page::Reference;
use error_runtime::format::{Envelope, JsonApi};
use error_runtime::{ApiError, Catalog, Context, Renderer, catalog, openapi};
use serde_json::{Map, Value, json};

#[derive(Debug, ApiError)]
#[api_error(untranslated)]
enum SeatError {
    #[api_error(
        status = 409,
        retryable,
        meta(hall = "A"),
        detail = "\"{ $row }\\\", <{ $seat }>: ["
    )]
    Held { row: String, seat: u32 },
}

/// Its component's name needs each kind of escape.
#[derive(Debug, ApiError)]
#[api_error(status = 409, code = "a.b.2F/é.2f", untranslated, response(utoipa_6))]
struct OddCode;

fn example(page: &str) -> String {
    let escaped = page.split("<pre>").nth(1).unwrap().split("</pre>").next().unwrap();
    assert!(!escaped.contains('<'));
    escaped.replace("&quot;", "\"").replace("&lt;", "<").replace("&gt;", ">")
}

fn example_value(page: &str) -> Value {
    serde_json::from_str(&example(page)).unwrap()
}

#[test]
fn an_example_is_what_the_renderer_sends() {
    let json_api = Renderer::builder().format(JsonApi::new()).params(true).build().unwrap();
    for renderer in [Renderer::default(), json_api] {
        let error = SeatError::Held { row: "row".to_owned(), seat: 3 };
        let sent = error.render(&renderer, &Context::new()).into_body();
        let page = catalog![SeatError].rendered_by(&renderer).to_html();
        assert_eq!(example_value(&page), serde_json::from_slice::<Value>(&sent).unwrap());
        assert!(page.contains("<dt>Retry</dt><dd>Yes</dd>"));
    }
    let body = example(&catalog![SeatError].to_html());
    assert!(body.starts_with("{\n  \"type\": \"/errors/held\",\n  \"title\": "), "{body}");
    assert!(body.ends_with("\n  }\n}"), "{body}");
}

#[test]
fn an_example_has_a_fixed_time() {
    let renderer = Renderer::builder().format(Envelope::simple()).build().unwrap();
    let page = catalog![SeatError].rendered_by(&renderer).to_html();
    assert_eq!(example_value(&page)["timestamp"], "2000-01-01T00:00:00Z");
}

#[test]
fn a_stored_catalog_has_the_default_renderers_example() {
    let catalog = catalog![SeatError];
    let stored = Document::read(catalog.to_json().as_bytes(), "errors.json").unwrap();
    let page = Reference::of_stored(stored, None).to_html();
    assert_eq!(example_value(&page), example_value(&catalog.to_html()));
}

#[test]
fn a_partial_result_has_an_example_and_a_complete_one_is_no_error() {
    let stored = Document::read(catalog![openapi::Partial].to_json().as_bytes(), "").unwrap();
    let reference = Reference::of_stored(stored, None);
    for entry in &reference.catalog.errors {
        let body: Value = serde_json::from_str(reference.body(entry)).unwrap();
        assert_eq!(body["errors"].as_array().unwrap().len(), usize::from(entry.status == 207));
    }

    #[utoipa::path(get, path = "/seats", responses(openapi::Partial, OddCode))]
    #[expect(dead_code, reason = "only its description is used")]
    fn list() {}
    #[derive(utoipa::OpenApi)]
    #[openapi(paths(list))]
    struct Api;

    let mut api = <Api as utoipa::OpenApi>::openapi();
    error_runtime::utoipa_6::finish(&mut api, &Renderer::default()).unwrap();
    let page = catalog![OddCode].with_endpoints(&api).unwrap().to_html();
    assert!(page.contains("can also return: internal_server_error, partial_result."));
    assert!(page.contains("<samp>GET /seats</samp>"));
}

#[test]
fn endpoints_are_read_in_each_format_and_a_long_list_is_folded() {
    let json_api = Renderer::default().with_format(JsonApi::new());
    for renderer in [Renderer::default(), json_api] {
        let responses = openapi::responses(&catalog![SeatError], &renderer);
        let mut paths = Map::new();
        for hall in 1..=9 {
            paths.insert(format!("/{hall}"), json!({ "put": { "responses": responses } }));
        }
        let document = json!({ "openapi": "3.1.0", "paths": paths });
        let page = catalog![SeatError].with_endpoints(&document).unwrap().to_html();
        assert!(page.contains("<summary>9 endpoints</summary><samp>PUT /1\nPUT /2\n"));
        let page = Catalog::new().with_endpoints(&document).unwrap().to_html();
        assert!(page.contains("The endpoints can also return: held."));
    }
}
