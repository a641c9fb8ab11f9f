//! The link and the `meta` that a renderer gives to every error.

use std::collections::BTreeMap;

use error_runtime::format::JsonApi;
use error_runtime::{
    ApiError, CommonError, Context, Override, Renderer, RendererBuilder, Report, StatusCode,
    Violation, catalog, openapi,
};
use serde_json::{Value, json};

use crate::fixtures::{body, every_format, written};

#[derive(Debug, ApiError)]
#[api_error(status = 409, untranslated)]
enum SeatError {
    Taken,
    #[api_error(link = "/own/{code}", meta(team = "seats", row = 1))]
    Broken,
}

#[derive(Debug, ApiError)]
#[api_error(status = 409, untranslated, link = "/docs#{code}", meta(team = "shop", tier = 2))]
enum Spelt {
    Taken,
}

fn builder() -> RendererBuilder {
    Renderer::builder()
        .default_link("/docs#{code}")
        .default_meta("team", "shop")
        .default_meta("tier", 2)
}

#[test]
fn they_give_what_attributes_would_in_every_format() {
    let context = Context::new().path("/seats").request_id("r1");
    for (with, without) in every_format(builder()).iter().zip(every_format(Renderer::builder())) {
        // The second is written from the template.
        for _ in 0..2 {
            let expected = written(Spelt::Taken, &without, &context);
            assert_eq!(written(SeatError::Taken, with, &context), expected);
        }
    }
}

#[test]
fn built_in_errors_and_items_have_them() {
    let renderer = builder().build().unwrap();
    let reports = || {
        [
            CommonError::NotFound.into(),
            Report::internal("disk"),
            Report::from_status(StatusCode::GONE),
            Report::validation([Violation::new("blank").field("name")]),
        ]
    };
    let batch = body(Report::batch(reports()), &renderer);
    let mut bodies = Vec::from(reports().map(|report| body(report, &renderer)));
    bodies.extend(batch["errors"].as_array().unwrap().clone());
    bodies.push(batch);
    for body in bodies {
        assert_eq!(body["type"], format!("/docs#{}", body["code"].as_str().unwrap()));
        assert_eq!(body["meta"], json!({ "team": "shop", "tier": 2 }));
    }
}

#[test]
fn a_partial_result_has_them_on_its_errors_alone() {
    let renderer = builder().format(JsonApi::new()).build().unwrap();
    let partial = body(Report::partial((), [SeatError::Taken]), &renderer);
    assert_eq!(partial["meta"].get("team"), None);
    assert_eq!(partial["meta"]["errors"][0]["meta"]["team"], "shop");
    assert_eq!(partial["meta"]["errors"][0]["links"]["about"], "/docs#taken");
}

#[test]
fn an_errors_own_win_member_by_member() {
    let changes = Override::new().code("seat taken").meta("tier", 3);
    let renderer = builder().override_code("taken", changes).build().unwrap();
    let broken = written(SeatError::Broken, &renderer, &Context::new());
    assert!(broken.contains(r#""type":"/own/broken""#), "{broken}");
    assert!(broken.contains(r#""meta":{"tier":2,"team":"seats","row":1}"#), "{broken}");
    let taken = written(SeatError::Taken, &renderer, &Context::new());
    assert!(taken.contains(r#""type":"/docs#seat%20taken""#), "{taken}");
    assert!(taken.contains(r#""meta":{"team":"shop","tier":3}"#), "{taken}");
    let once = body(SeatError::Taken.with_link("/once").with_meta("team", "a"), &renderer);
    assert_eq!((&once["type"], &once["meta"]["team"]), (&json!("/once"), &json!("a")));
}

#[test]
fn the_catalog_the_page_and_openapi_show_them() {
    let renderer = builder().build().unwrap();
    let catalog = catalog![SeatError].rendered_by(&renderer);
    let document: Value = serde_json::from_str(&catalog.to_json()).unwrap();
    assert_eq!(document["errors"][0]["link"], "/own/broken");
    assert_eq!(document["errors"][1]["link"], "/docs#taken");
    assert_eq!(document["errors"][1]["meta"], json!({ "team": "shop", "tier": 2 }));
    let page = catalog.to_html();
    assert!(page.contains("/docs#taken") && page.contains("<code>tier</code> 2"));
    let responses = openapi::responses(&catalog, &renderer);
    let examples = &responses["409"]["content"]["application/problem+json"]["examples"];
    assert_eq!(examples["taken"]["value"]["type"], "/docs#taken");
    assert_eq!(examples["taken"]["value"]["meta"], json!({ "team": "shop", "tier": 2 }));
}

#[test]
fn each_misuse_is_refused_with_its_fix() {
    let new = Renderer::builder;
    let cases = [
        (new().default_link(" "), "`default_link` is empty", "leave the call out"),
        (new().default_link("/docs/{Code}"), "/docs/{Code}", "write `{code}`"),
        (new().default_meta("", 1), "an empty name", "name the member"),
        (new().default_meta("at", BTreeMap::from([((1, 2), 3)])), "serialize `at`", "map's keys"),
        (new().default_meta("retryable", "yes"), "`retryable` to \"yes\"", "`true` or `false`"),
    ];
    for (builder, fault, fix) in cases {
        let error = builder.build().unwrap_err().to_string();
        assert!(error.contains(fault) && error.contains(fix), "{error}");
    }
}
