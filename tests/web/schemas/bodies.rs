//! Each body that is sent is in the document, and a wrong one is not.

use std::collections::HashMap;

use error_runtime::format::{Expected, Failure, Format, Google, Object};
use error_runtime::{Catalog, CommonError, Environment, Override, Renderer, Report, catalog};
use fastrand::Rng;
use serde_json::{Value, json};
use utoipa::IntoResponses;

use super::errors::{Codes, LateError, SeatError, invalid, report, reports, seat_error};
use super::{Document, every_format, reference, send, with_params};

/// Each format at its sparest, and with everything shown, cut short and overridden.
fn renderers() -> Vec<Renderer> {
    let lavish = Renderer::builder()
        .environment(Environment::Development)
        .stack_traces(false)
        .params(true)
        .rejected_values(true)
        .max_value_bytes(32)
        .max_violations(2)
        .max_items(3)
        .default_link("https://shop.example/{code}")
        .default_meta("service", "seats")
        .override_code("throttled", Override::new().code("slow_down").status(409).meta("wait", 1));
    every_format(Renderer::builder()).into_iter().chain(every_format(lavish)).collect()
}

#[test]
fn a_body_matches_its_own_component_and_no_other() {
    for renderer in renderers() {
        let document = Document::of_catalog(&catalog![SeatError], &renderer);
        let mut components = Vec::new();
        for (name, schema) in document.schemas().as_object().unwrap() {
            if name.starts_with("Error.") {
                // This also refuses a member that the schema does not describe.
                let mut closed = reference(name);
                closed["unevaluatedProperties"] = false.into();
                let validator = document.validator(&closed);
                assert!(validator.is_valid(&schema["examples"][0]), "{schema}");
                components.push((name.as_str(), validator));
            }
        }
        assert_eq!(components.len(), 6);
        for seed in 0..60 {
            let error = seat_error(&mut Rng::with_seed(seed));
            let record = renderer.record(&error, &Default::default());
            let name = format!("Error.{}", record.code());
            let sent = send(error, &renderer);
            let matching = components.iter().filter(|(_, schema)| schema.is_valid(&sent.body));
            let names: Vec<&str> = matching.map(|(name, _)| *name).collect();
            assert_eq!(names, [&name], "seed {seed}: {sent:?}");
            let listed = document.schema_for(0, &sent)["oneOf"].as_array().unwrap();
            assert!(listed.contains(&reference(&name)), "seed {seed}: {listed:?}");
        }
    }
}

#[test]
fn a_parameter_or_meta_of_another_type_is_refused() {
    let [typed @ .., _, problem] = every_format(Renderer::builder().params(true));
    for renderer in typed.into_iter().chain([problem]) {
        let taken = Document::of_catalog(&catalog![SeatError], &renderer).component("Error.taken");
        let body = send(SeatError::Taken { seat: 7, holder: None }, &renderer).body.to_string();
        for (right, wrong) in [
            (r#""seat":7"#, r#""seat":"7""#),
            (r#""seat":7"#, r#""seat":null"#),
            (r#""seat":7"#, r#""chair":7"#),
            (r#""holder":null"#, r#""holder":1"#),
            (r#""kind":"user""#, r#""kind":1"#),
            (r#""retryable":true"#, r#""retryable":"yes""#),
        ] {
            let changed: Value = serde_json::from_str(&body.replace(right, wrong)).unwrap();
            assert!(!taken.is_valid(&changed), "{changed}");
        }
    }
}

#[test]
fn googles_parameters_are_required_texts() {
    let renderer = with_params().with_format(Google::new("shop.example"));
    let taken = Document::of_catalog(&catalog![SeatError], &renderer).component("Error.taken");
    let body = send(SeatError::Taken { seat: 7, holder: None }, &renderer).body;
    assert!(taken.is_valid(&body));
    for wrong in [r#""seat":7"#, r#""chair":"7""#] {
        let changed = body.to_string().replace(r#""seat":"7""#, wrong);
        assert!(!taken.is_valid(&serde_json::from_str(&changed).unwrap()), "{changed}");
    }
}

/// Checks seeded reports against the responses of a document.
fn assert_documented(catalog: &Catalog, generate: fn(&mut Rng) -> Report) {
    for renderer in renderers() {
        let document = Document::of_catalog(catalog, &renderer);
        let mut validators = HashMap::new();
        for seed in 0..60 {
            let sent = send(generate(&mut Rng::with_seed(seed)), &renderer);
            let schema = document.schema_for(0, &sent);
            let validator =
                validators.entry(schema.to_string()).or_insert_with(|| document.validator(schema));
            assert!(validator.is_valid(&sent.body), "seed {seed}: {sent:?}");
            assert!(!validator.is_valid(&json!({ "error": "other" })));
        }
    }
}

#[test]
fn violations_are_documented_even_where_they_take_the_place_of_the_code() {
    assert_documented(&catalog![CommonError], invalid);
}

#[test]
fn an_open_catalog_documents_any_report() {
    assert_documented(&catalog![SeatError, Report], |random| report(random, 2));
}

#[test]
fn a_batch_and_a_partial_result_are_documented_by_one_example() {
    let batch = Report::batch([CommonError::NotFound, CommonError::Conflict]);
    let partial = Report::partial(["a row"], [CommonError::NotFound]).with_meta("page", 1);
    let catalog = catalog![CommonError].with_error(batch).unwrap().with_error(partial).unwrap();
    assert_documented(&catalog, |random| {
        if random.bool() {
            return Report::batch([invalid(random), CommonError::Conflict.into()]);
        }
        let data = [json!(null), json!(3), json!({ "type": "seat", "id": "1" })];
        Report::partial(random.choice(data), reports(random, 1))
    });
}

#[test]
fn each_operation_has_only_its_own_shapes_of_a_shared_code() {
    for renderer in every_format(Renderer::builder().params(true)) {
        let operations = [Codes::responses(), LateError::responses()];
        let document = Document::new(operations, &Catalog::new(), &renderer);
        let plain = send(Codes::Late, &renderer);
        let by_day = send(LateError::ByDay { day: "Monday".into() }, &renderer);
        let by_minutes = send(LateError::ByMinutes { minutes: 3 }, &renderer);
        let for_good = send(LateError::ForGood, &renderer);

        assert!(document.allows(0, &plain));
        assert!(!document.allows(1, &plain));
        assert!(document.responses(0).get("410").is_none());
        assert_eq!(document.schema_for(1, &by_day)["anyOf"].as_array().unwrap().len(), 2);
        for sent in [&by_day, &by_minutes, &for_good] {
            assert!(document.allows(1, sent), "{sent:?}");
        }
        for sent in [&plain, &by_day, &by_minutes, &for_good] {
            assert!(document.component("Error.late").is_valid(&sent.body), "{sent:?}");
        }
    }
}

#[test]
fn an_applications_format_gets_a_true_document() {
    struct PlainText;
    impl Format for PlainText {
        fn write(&self, failure: &Failure<'_>, body: &mut Vec<u8>) {
            body.extend(failure.title().to_string().bytes());
        }
        fn content_type(&self, _: &Failure<'_>) -> &str {
            "text/plain"
        }
    }
    /// It describes itself if it holds `true`.
    struct Terse(bool);
    impl Format for Terse {
        fn write(&self, failure: &Failure<'_>, body: &mut Vec<u8>) {
            Object::write(body, |object| object.member("code", failure.code()));
        }
        fn schema(&self, expected: &Expected) -> Value {
            if !self.0 {
                return json!({ "type": "object" });
            }
            let properties = json!({ "code": expected.code_schema() });
            json!({ "type": "object", "required": ["code"], "properties": properties })
        }
    }
    for (renderer, keyword) in [
        (with_params().with_format(PlainText), "anyOf"),
        (with_params().with_format(Terse(false)), "anyOf"),
        (with_params().with_format(Terse(true)), "oneOf"),
    ] {
        let document = Document::of_catalog(&catalog![SeatError], &renderer);
        let sent = send(SeatError::Taken { seat: 1, holder: None }, &renderer);
        assert_eq!(document.schema_for(0, &sent)[keyword].as_array().unwrap().len(), 4);
        assert!(document.allows(0, &sent), "{sent:?}");
    }
}
