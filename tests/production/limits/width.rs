//! Long values, and many items, causes, members and headers.

use error_runtime::{Renderer, Report};
use serde_json::Value;

use super::assert_linear;
use crate::errors::{ShopError, book};
use crate::fixtures::{every_format, plain_formats};
use crate::observed::{MAX_LOG_BYTES, Observed, assert_bounded, field, is_truncated, member};

fn observe(count: usize, renderer: &Renderer, add: fn(Report, usize) -> Report) -> Observed {
    let observed = Observed::of(&(0..count).fold(book(7), add), renderer);
    assert_eq!(observed.status(), 404);
    observed
}

#[test]
fn a_long_value_is_cut_in_the_body_and_in_the_log() {
    for limit in [1000, MAX_LOG_BYTES] {
        for renderer in every_format(Renderer::builder().max_log_bytes(limit)) {
            for length in [300, 2 << 20, 20 << 20] {
                let observed =
                    Observed::of(&ShopError::NoFilter("x".repeat(length)).into(), &renderer);
                let event = observed.event();
                assert!(observed.response.body().len() < 9000);
                assert_bounded(event, limit);
                assert!(field(event, "error").starts_with("no filter xxx"));
                assert_eq!(field(event, "error").ends_with('…'), length > limit);
                assert_eq!(is_truncated(event, "error"), length > limit);
            }
        }
    }
}

#[test]
fn a_batch_lists_max_items_and_counts_the_rest() {
    for renderer in plain_formats(Renderer::builder().max_items(100)) {
        for (count, omitted) in [(100, Value::Null), (101, 1.into()), (1000, 900.into())] {
            let body = Observed::of(&Report::batch((0..count).map(book)), &renderer).body();
            assert_eq!(body["errors"].as_array().unwrap().len(), 100);
            assert_eq!(member(&body, "omitted_items"), &omitted);
        }
        let partial = Observed::of(&Report::partial(1, (0..1000).map(book)), &renderer).body();
        assert_eq!(member(&partial, "errors").as_array().unwrap().len(), 1000);
        assert!(member(&partial, "omitted_items").is_null());
    }
}

#[test]
fn a_batch_of_100_000_takes_its_status_from_all_of_them() {
    let report = Report::batch((1..100_000).map(book).chain([Report::internal("disk is full")]));
    let observed = Observed::of(&report, &Renderer::default());
    assert_eq!(observed.status(), 500);
    assert!(observed.response.body().len() < 1_500_000);
    assert_eq!(observed.body()["omitted_items"], 90_000);
    assert_eq!(observed.counts.total(), 100_000);
    assert_bounded(observed.event(), MAX_LOG_BYTES);
    assert_eq!(observed.event()["truncated"], "causes,body");
}

#[test]
fn many_causes_are_cut() {
    let add = |report: Report, index| report.with_cause(format!("cause {index}"));
    for count in [200, 20_000, 200_000] {
        let observed = observe(count, &Renderer::default(), add);
        assert_bounded(observed.event(), MAX_LOG_BYTES);
        assert!(field(observed.event(), "causes").starts_with(r#"["cause 0","cause 1","#));
        assert_eq!(is_truncated(observed.event(), "causes"), count > 200);
    }
    let unlimited = Renderer::builder().max_log_bytes(usize::MAX).build().unwrap();
    let observed = observe(100_000, &unlimited, add);
    assert!(field(observed.event(), "causes").ends_with(r#""cause 99999"]"#));
}

#[test]
fn many_log_fields_are_cut() {
    let add = |report: Report, index| report.with_log_field(format!("field{index}"), index);
    let add_blank = |report: Report, _| report.with_log_field("", "");
    for count in [200, 20_000, 200_000] {
        for add in [add, add_blank] {
            let observed = observe(count, &Renderer::default(), add);
            assert_bounded(observed.event(), MAX_LOG_BYTES);
            assert_eq!(is_truncated(observed.event(), "fields"), count > 200);
        }
    }
}

#[test]
fn many_members_of_meta_are_all_sent() {
    // Each name is set a second time, long after the first.
    let add = |report: Report, index| {
        report.with_meta(format!("m{index}"), 0).with_meta(format!("m{}", index / 2), 1)
    };
    for renderer in every_format(Renderer::builder()) {
        assert_linear(200, |count| drop(observe(count, &renderer, add)));
    }
    for count in [20_000, 60_000] {
        let observed = observe(count, &Renderer::default(), add);
        let body = observed.body();
        assert_eq!(body["meta"].as_object().unwrap().len(), count);
        assert_eq!(body["meta"]["m9999"], 1);
        assert_bounded(observed.event(), MAX_LOG_BYTES);
    }
}

#[test]
fn headers_past_eighty_are_left_out_and_logged() {
    let add = |report: Report, index| report.with_header(format!("x-h{index}"), "v");
    let repeat = |report: Report, _| report.with_header("x-h80", "v");
    for count in [80, 81, 30_000, 100_000] {
        for add in [add, repeat] {
            let observed = observe(count, &Renderer::default(), add);
            let headers = observed.response.headers();
            assert_eq!(headers.iter().filter(|(_, value)| *value == "v").count(), 80);
            let is_logged =
                field(observed.event(), "fields").contains(r#""ignored_header":"x-h80"#);
            assert_eq!(is_logged, count > 80);
        }
    }
}
