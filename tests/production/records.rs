//! Generated errors, through each format and the stored form, and back.

use error_runtime::{Context, ErrorRecord, Renderer, Report};
use serde_json::{Value, json};

use crate::errors::Fault;
use crate::fixtures::every_format;
use crate::generate::{Generator, steps_for};
use crate::observed::on_small_stack;

fn received(report: &Report, renderer: &Renderer) -> ErrorRecord {
    let response = report.render(renderer, &Context::new().path("/books").request_id("7f3a"));
    ErrorRecord::from_response(response.status(), response.headers(), response.body())
}

/// What every format says of one error.
fn essence(error: &ErrorRecord) -> Value {
    json!([error.code(), error.detail(), error.params(), error.truncated_params(), error.meta()])
}

/// The stored form, less the language of items, which a response gives only for all of them.
fn sent_form(record: &ErrorRecord) -> Value {
    let mut stored = json!(record);
    for item in stored.get_mut("items").and_then(Value::as_array_mut).into_iter().flatten() {
        item.as_object_mut().unwrap().remove("language");
    }
    stored
}

/// A batch's items, or the one error.
fn errors_of(record: &ErrorRecord) -> Vec<&ErrorRecord> {
    if record.items().is_empty() && record.data::<Value>().is_none() {
        return vec![record];
    }
    record.items().iter().collect()
}

/// JSON:API writes equal errors once, and its violations in a row are read as one error's.
fn distinct(errors: &[&ErrorRecord]) -> Vec<Value> {
    let mut distinct = Vec::new();
    for error in errors {
        let mut summary = json!([error.status().as_u16(), error.title(), essence(error)]);
        if let Some(violation) = error.violations().first() {
            summary = json!([error.code(), violation.code(), violation.pointer()]);
        }
        if !distinct.contains(&summary) {
            distinct.push(summary);
        }
    }
    distinct
}

#[test]
fn a_generated_error_comes_back_from_each_format() {
    let builder = Renderer::builder().params(true).max_value_bytes(200).max_items(12);
    let [problem, json_api, numbers, simple, detailed, compact, google] = every_format(builder);
    for seed in 0..240 {
        let (report, generated) = Generator::new(seed).generate(steps_for(seed));
        let sent = problem.record(&report, &Context::new());
        assert_eq!(sent.status(), generated.status(), "seed {seed}");
        let errors = errors_of(&sent);

        for renderer in [&problem, &json_api, &numbers, &simple, &detailed, &compact, &google] {
            let record = received(&report, renderer);
            assert_eq!(record.status(), sent.status(), "seed {seed}");
            assert_eq!(record.language(), sent.language(), "seed {seed}");
            assert_eq!(record.data::<Value>(), sent.data(), "seed {seed}");
            assert_eq!(record.omitted_items(), generated.omitted_items(12), "seed {seed}");
        }

        let record = received(&report, &problem);
        if generated.is_partial() {
            assert_eq!(sent_form(&record)["items"], sent_form(&sent)["items"], "seed {seed}");
        } else {
            assert_eq!(sent_form(&record), sent_form(&sent), "seed {seed}");
        }
        for renderer in [&json_api, &numbers] {
            let record = received(&report, renderer);
            assert_eq!(distinct(&errors_of(&record)), distinct(&errors), "seed {seed}");
        }
        for (renderer, has_violations) in
            [(&simple, false), (&detailed, true), (&compact, true), (&google, true)]
        {
            let record = received(&report, renderer);
            assert_eq!(essence(&record), essence(&sent), "seed {seed}");
            assert_eq!(errors_of(&record).len(), errors.len(), "seed {seed}");
            for (got, expected) in errors_of(&record).into_iter().zip(&errors) {
                assert_eq!(essence(got), essence(expected), "seed {seed}");
                let count = if has_violations { expected.violations().len() } else { 0 };
                assert_eq!(got.violations().len(), count, "seed {seed}");
            }
        }
    }
}

#[test]
fn a_generated_record_survives_storage_and_a_second_rendering() {
    on_small_stack(|| {
        let renderer = Renderer::builder().max_value_bytes(200).build().unwrap();
        for seed in 0..240 {
            let mut generator = Generator::new(seed).with_faults(&Fault::ALL);
            let record = renderer.record(&generator.generate(steps_for(seed)).0, &Context::new());
            let stored = serde_json::to_string(&record).unwrap();
            let opened: ErrorRecord = serde_json::from_str(&stored).unwrap();
            assert_eq!(opened, record, "seed {seed}");

            let again = renderer.record(&opened.into_report(), &Context::new());
            assert_eq!(json!(again), json!(record), "seed {seed}");
        }
    });
}
