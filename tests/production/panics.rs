//! Each piece of an application's code that the library calls, made to fail every time.

use std::io;

use error_runtime::format::{Envelope, Failure, Format};
use error_runtime::{ApiError, Context, Renderer, RendererBuilder, Report};
use fluent_bundle::FluentResource;
use fluent_bundle::concurrent::FluentBundle;

use crate::errors::{Fault, ShopError, book};
use crate::fixtures::every_format;
use crate::observed::{MAX_LOG_BYTES, Observed, assert_bounded, field};
use crate::support::text;

struct BrokenBody;

impl Format for BrokenBody {
    fn write(&self, _: &Failure<'_>, body: &mut Vec<u8>) {
        body.extend_from_slice(b"{\"half\":");
        panic!("the format broke");
    }
}

struct BrokenContentType;

impl Format for BrokenContentType {
    fn write(&self, _: &Failure<'_>, body: &mut Vec<u8>) {
        body.extend_from_slice(b"{}");
    }

    fn content_type(&self, _: &Failure<'_>) -> &str {
        panic!("the content type broke")
    }
}

/// Renderers that can write no body at all, each with its panic's message.
pub fn broken_renderers() -> [(RendererBuilder, &'static str); 3] {
    let clock = Envelope::simple().clock(|| panic!("the clock broke"));
    [
        (Renderer::builder().format(BrokenBody), "panic: the format broke"),
        (Renderer::builder().format(BrokenContentType), "panic: the content type broke"),
        (Renderer::builder().format(clock), "panic: the clock broke"),
    ]
}

#[track_caller]
fn assert_generic_500(observed: &Observed, panic: &str) {
    assert_eq!(observed.status(), 500);
    assert!(observed.body().to_string().contains("internal_server_error"));
    assert!(!text(&observed.response).contains("broke"));
    assert_eq!(observed.event()["error"], panic);
    assert_eq!(
        observed.counts.lines(),
        ["api_errors_total code=internal_server_error status=500: 1"]
    );
}

#[test]
fn a_hook_that_panics_costs_neither_the_response_nor_the_event_nor_the_next_hook() {
    let (sender, seen) = std::sync::mpsc::channel();
    let builder = Renderer::builder()
        .on_failure(|_| panic!("the hook broke"))
        .on_failure(move |event| sender.send(event.status()).unwrap());
    for renderer in every_format(builder) {
        let observed = Observed::of(&book(7), &renderer);
        assert_eq!(observed.status(), 404);
        assert_eq!(observed.event()["fields"], r#"{"failed_hook":"panic: the hook broke"}"#);
        assert_eq!(seen.try_iter().collect::<Vec<_>>(), [404]);
    }
}

#[test]
fn a_renderer_that_can_write_nothing_gives_a_fixed_500() {
    for (builder, panic) in broken_renderers() {
        let report = error_runtime::CommonError::NotFound.with_cause("no row");
        let observed = Observed::of(&report, &builder.build().unwrap());
        assert_generic_500(&observed, panic);
        assert_eq!(observed.response.headers()["content-type"], "application/problem+json");
        assert_eq!(observed.body()["request_id"], "7f3a");
        assert!(field(observed.event(), "causes").contains("no row"));
    }
}

#[test]
fn write_leaves_no_part_of_a_body_that_failed() {
    let renderer = Renderer::builder().format(BrokenBody).build().unwrap();
    let mut buffer = b"data: ".to_vec();
    book(7).write(&renderer, &Context::new(), &mut buffer);
    let body: serde_json::Value =
        serde_json::from_slice(buffer.strip_prefix(b"data: ").unwrap()).unwrap();
    assert_eq!(body["status"], 500);
}

#[test]
fn a_rule_or_a_with_function_that_panics_gives_the_generic_500() {
    let builder = Renderer::builder().rule(|_: &io::Error| panic!("the rule broke"));
    for renderer in every_format(builder) {
        let ruled = Observed::of(&io::Error::other("disk is full").into(), &renderer);
        assert_generic_500(&ruled, "panic: the rule broke");
        assert_eq!(ruled.event()["causes"], r#"["disk is full"]"#);

        let mapped = Observed::of(&ShopError::Unmappable(0).into(), &renderer);
        assert_generic_500(&mapped, "panic: the mapping broke");
    }
}

#[test]
fn a_fluent_function_that_panics_gives_the_generic_500() {
    #[derive(Debug, ApiError)]
    #[api_error(status = 400, untranslated, detail = "{ SHOUT($word) }")]
    struct Loud {
        word: &'static str,
    }
    let builder = Renderer::builder().function("SHOUT", |_, _| panic!("the function broke"));
    for renderer in every_format(builder) {
        // The second time, the variant's body has been seen before.
        for _ in 0..2 {
            let observed = Observed::of(&Loud { word: "no" }.into(), &renderer);
            assert_generic_500(&observed, "panic: the function broke");
        }
    }
}

#[test]
fn a_bundle_whose_function_panics_leaves_the_compiled_text() {
    let message = "api-error-not-found = { BREAK() }".to_owned();
    let mut bundle = FluentBundle::new_concurrent(vec!["en".parse().unwrap()]);
    bundle.add_resource(FluentResource::try_new(message).unwrap()).unwrap();
    bundle.add_function("BREAK", |_, _| panic!("the bundle broke")).unwrap();
    let report = Report::from(error_runtime::CommonError::NotFound);
    let observed = Observed::of(&report, &Renderer::builder().bundle(bundle).build().unwrap());
    assert_eq!(observed.event()["message"], "404 not_found");
    assert_eq!(observed.body(), Observed::of(&report, &Renderer::default()).body());
}

/// Only a `Display` that the body needs can cost an error its own status.
pub fn is_fatal(fault: Fault, place: usize) -> bool {
    fault == Fault::PanickingDisplay && place == 0
}

#[test]
fn a_display_source_or_drop_that_misbehaves_stays_within_the_limit() {
    for renderer in every_format(Renderer::builder().params(true)) {
        for fault in Fault::ALL {
            for place in 0..Fault::PLACES {
                println!("{fault:?} in place {place}");
                let report: Report = fault.in_place(place);
                let observed = Observed::of(&report, &renderer);
                if is_fatal(fault, place) {
                    assert_generic_500(&observed, "panic: the Display broke");
                } else {
                    assert_eq!(observed.status(), 409);
                }
                assert!(observed.body().to_string().len() < 4 * 4096);
                assert_bounded(observed.event(), MAX_LOG_BYTES);
            }
        }
    }
}
