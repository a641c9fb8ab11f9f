//! Each kind of input brings its errors to OpenAPI.

#![expect(dead_code, reason = "the input is only described")]

use aide::axum::{ApiRouter, routing::post};
use error_runtime::format::{Expected, Failure, Format, Object};
use error_runtime::openapi::{self, Options};
use error_runtime::web::{Form, Header, Query};
use error_runtime::{ApiError, Renderer, aide_0_15, catalog, garde_0_23, utoipa_6};
use serde_json::{Value, json};
use utoipa::OpenApi;

#[derive(Debug, serde::Deserialize, garde::Validate, schemars::JsonSchema, utoipa::ToSchema)]
struct Guest {
    #[garde(range(max = 120))]
    age: u8,
}

fn statuses(document: &Value, path: &str) -> String {
    let responses = document["paths"][path]["post"]["responses"].as_object().unwrap();
    let mut errors: Vec<&str> =
        responses.keys().map(String::as_str).filter(|status| *status >= "4").collect();
    errors.sort();
    errors.join(" ")
}

#[test]
fn aide_reads_them_from_the_signature() {
    let mut api = aide::openapi::OpenApi::default();
    let _: axum::Router = ApiRouter::new()
        .api_route("/form", post(async |_: Form<Guest>| ()))
        .api_route("/search", aide::axum::routing::get(async |_: Form<Guest>| ()))
        .api_route("/header", post(async |_: Header<headers::IfMatch>| ()))
        .api_route("/optional", post(async |_: Option<Header<headers::IfMatch>>| ()))
        .api_route("/garde", post(async |_: garde_0_23::Valid<Query<Guest>>| ()))
        .api_route("/parts", post(async |_: axum::extract::Multipart| ()))
        .finish_api(&mut api);
    aide_0_15::finish(&mut api, &Renderer::default()).unwrap();
    let document = json!(api);
    let found = ["/form", "/header", "/garde", "/parts"].map(|path| statuses(&document, path));
    assert_eq!(found, ["400 413 415 422 500", "400 500", "400 422 500", "400 413 415 500"]);
    let operation = |path: &str| &document["paths"][path]["post"];
    assert!(
        operation("/form")["requestBody"]["content"]["application/x-www-form-urlencoded"]
            .is_object()
    );
    let search = &document["paths"]["/search"]["get"];
    assert_eq!(
        (&search["requestBody"], &search["parameters"][0]["name"]),
        (&Value::Null, &json!("age"))
    );
    assert!(search["responses"]["400"].is_object() && search["responses"]["415"].is_null());
    assert!(!document.to_string().contains("x-unfinished"));
    for (path, is_required) in [("/header", true), ("/optional", false)] {
        let parameter = &operation(path)["parameters"][0];
        assert_eq!(
            (&parameter["name"], parameter["required"] == true),
            (&json!("if-match"), is_required)
        );
    }
}

#[derive(Debug, ApiError)]
#[api_error(status = 409, untranslated, response(utoipa_6))]
enum Refusal {
    #[api_error(code = 1001, detail = "{ $left }")]
    SoldOut {
        left: u8,
        #[api_error(meta)]
        show: u32,
        #[api_error(meta)]
        hall: Option<String>,
    },
    #[api_error(code = 1002)]
    Closed,
}

#[utoipa::path(post, path = "/form", responses(Refusal),
    request_body(content = Guest, content_type = "application/x-www-form-urlencoded"))]
fn form() {}

#[utoipa::path(post, path = "/parts", request_body(content = Guest, content_type = "multipart/form-data"))]
fn parts() {}

#[utoipa::path(post, path = "/garde", params(("if-match" = String, Header)), responses(garde_0_23::Valid<Guest>))]
fn header() {}

#[derive(OpenApi)]
#[openapi(paths(form, parts, header))]
struct Api;

fn finished(renderer: &Renderer, options: Options) -> Value {
    let mut api = Api::openapi();
    utoipa_6::finish_with(&mut api, renderer, options.clone()).unwrap();
    let document = json!(api);
    utoipa_6::finish_with(&mut api, renderer, options).unwrap();
    assert_eq!(json!(api), document);
    document
}

#[test]
fn utoipa_reads_them_from_the_declaration() {
    let document = finished(&Renderer::default(), Options::new());
    let found = ["/form", "/parts", "/garde"].map(|path| statuses(&document, path));
    assert_eq!(found, ["400 409 413 415 422 500", "400 413 415 500", "400 422 500"]);
    assert!(!document.to_string().contains("discriminator"));
    let meta = &document["components"]["schemas"]["Error.1001"]["allOf"][1]["properties"]["meta"];
    let properties = json!({ "show": { "type": "integer" }, "hall": { "type": "string" } });
    assert_eq!(*meta, json!({ "type": "object", "properties": properties, "required": ["show"] }));
}

#[test]
fn a_discriminator_maps_each_code() {
    let document = finished(&Renderer::default(), Options::new().discriminators(true));
    let schema = &document["paths"]["/form"]["post"]["responses"]["409"]["content"]["application/problem+json"]
        ["schema"];
    let mapping = json!({ "1001": "#/components/schemas/Error.1001", "1002": "#/components/schemas/Error.1002" });
    assert_eq!(schema["discriminator"], json!({ "propertyName": "code", "mapping": mapping }));
    assert_eq!(schema["oneOf"].as_array().unwrap().len(), 2);
}

struct Numbered {
    writes_integers: bool,
}

impl Format for Numbered {
    fn write(&self, failure: &Failure<'_>, body: &mut Vec<u8>) {
        Object::write(body, |object| {
            match failure.integer_code().filter(|_| self.writes_integers) {
                Some(number) => object.member("errno", number),
                None => object.member("errno", failure.code()),
            }
        });
    }

    fn schema(&self, expected: &Expected) -> Value {
        let properties =
            json!({ "errno": expected.code_schema(), "args": expected.params_schema() });
        json!({ "type": "object", "required": ["errno"], "properties": properties })
    }
}

#[test]
fn an_own_formats_schema_has_a_code_as_the_format_writes_it() {
    for (writes_integers, kind, codes) in
        [(true, "integer", json!([1001, 1002])), (false, "string", json!(["1001", "1002"]))]
    {
        let renderer =
            Renderer::builder().format(Numbered { writes_integers }).params(true).build().unwrap();
        let document = finished(&renderer, Options::new());
        let properties = |name: &str| &document["components"]["schemas"][name]["properties"];
        assert_eq!(properties("Error.1001")["errno"], json!({ "type": kind, "enum": [codes[0]] }));
        assert_eq!(properties("Error.1001")["args"]["properties"]["left"]["type"], "integer");
        assert_eq!(properties("Error.bad_request")["errno"]["type"], "string");
        assert!(document["paths"]["/form"]["post"]["responses"]["409"]["content"]["application/json"]["schema"]["oneOf"].is_array());

        let code_in = |catalog, status: &str| {
            openapi::responses(&catalog, &renderer)[status]["content"]["application/json"]["schema"]
                ["properties"]["errno"]
                .clone()
        };
        assert_eq!(code_in(catalog![Refusal], "409"), json!({ "type": kind, "enum": codes }));
        let any = if writes_integers { json!(["integer", "string"]) } else { json!("string") };
        assert_eq!(code_in(catalog![error_runtime::Report], "default"), json!({ "type": any }));
    }
}
