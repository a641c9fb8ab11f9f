//! Overrides, typed parameters, and what the event says of a request.

use error_runtime::format::{Failure, Format};
use error_runtime::{ApiError, CommonError, Context, Override, Renderer, Report, catalog};
use serde_json::json;

use crate::errors::{ShopError, book};
use crate::fixtures::{SearchError, every_format, plain_formats};
use crate::observed::{Observed, field, member};
use crate::support::{Logs, text};

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated)]
struct TooMany {
    #[api_error(param)]
    tags: Vec<u32>,
    #[api_error(param)]
    note: String,
    #[api_error(param)]
    total: u128,
}

#[test]
fn an_override_gives_every_error_of_its_code_a_header_and_meta() {
    let members = Override::new().header("www-authenticate", "Bearer").meta("realm", "shop");
    let builder = Renderer::builder()
        .override_code("unauthorized", members)
        .override_code("rate_limited", Override::new().header("retry-after", "60"));
    for renderer in plain_formats(builder) {
        let header = |report: Report, name: &str| {
            let response = Observed::of(&report, &renderer).response;
            response.headers().get_all(name).iter().cloned().collect::<Vec<_>>()
        };
        let error = CommonError::Unauthorized;
        assert_eq!(header(error.into(), "www-authenticate"), ["Bearer"]);
        assert_eq!(header(Report::batch([error, error]), "www-authenticate"), ["Bearer"]);
        assert_eq!(
            header(error.with_header("www-authenticate", "Basic"), "www-authenticate"),
            ["Basic"]
        );
        assert_eq!(header(SearchError::RateLimited { seconds: 3 }.into(), "retry-after"), ["60"]);
        assert!(header(CommonError::Forbidden.into(), "www-authenticate").is_empty());

        assert_eq!(member(&Observed::of(&error.into(), &renderer).body(), "realm"), "shop");
        let own = Observed::of(&error.with_meta("realm", "till"), &renderer);
        assert_eq!(member(&own.body(), "realm"), "till");
        assert!(!text(&own.response).contains("shop"));
    }
}

#[test]
fn an_override_that_cannot_be_sent_is_refused_at_start_up() {
    let members = Override::new()
        .header("x-note", "one\r\ntwo")
        .header("content-type", "text/html")
        .meta("cells", std::collections::BTreeMap::from([([1], 1)]));
    let error = Renderer::builder().override_code("conflict", members).build().unwrap_err();
    for name in ["x-note", "content-type", "cells"] {
        assert!(error.to_string().contains(name), "{error}");
    }
}

#[test]
fn a_misspelt_override_fails_for_a_type_in_the_catalog_and_is_logged_for_any_other() {
    let listed = Renderer::builder().catalog(catalog![SearchError]);
    let fault = listed.override_code("rate_limted", Override::new()).build().unwrap_err();
    assert!(fault.to_string().contains("did you mean `rate_limited`?"), "{fault}");

    let warnings = |code: &'static str| {
        let builder = Renderer::builder();
        Logs::of(|| drop(builder.override_code(code, Override::new()).build().unwrap())).events()
    };
    let misspelt = warnings("rate_limted");
    assert_eq!(misspelt.len(), 1);
    assert_eq!(misspelt[0]["level"], "WARN");
    assert_eq!(misspelt[0]["code"], "rate_limted");
    assert_eq!(misspelt[0]["nearest"], "rate_limited");
    assert_eq!(warnings("no_such_code").len(), 1);
    for known in
        ["104", "rate_limited", "unauthorized", "gone", "multiple_errors", "service_outage"]
    {
        assert_eq!(warnings(known), [json!(null); 0], "{known}");
    }
}

#[test]
fn a_parameter_past_the_value_limit_is_named_in_truncated() {
    for renderer in plain_formats(Renderer::builder().params(true)) {
        for (tags, note, cut) in [
            (10, 4096, json!(null)),
            (10, 4097, json!(["note"])),
            (20_000, 10, json!(["tags"])),
            (1_000_000, 2_000_000, json!(["tags", "note"])),
        ] {
            let error = TooMany { tags: vec![7; tags], note: "n".repeat(note), total: 1 };
            let observed = Observed::of(&error.into(), &renderer);
            assert_eq!(member(&observed.body(), "truncated"), &cut);
            assert!(observed.response.body().len() < 9000);
        }
    }
}

#[test]
fn a_serde_format_keeps_every_digit() {
    struct WithSerde;
    impl Format for WithSerde {
        fn write(&self, failure: &Failure<'_>, body: &mut Vec<u8>) {
            serde_json::to_writer(body, &(failure.params(), failure.meta())).unwrap();
        }
    }
    let renderer = Renderer::builder().format(WithSerde).params(true).build().unwrap();
    let error = TooMany { tags: vec![], note: String::new(), total: u128::MAX };
    let report = error.with_meta("most", u128::MAX).with_meta("range", [i128::MIN, 1]);
    let (most, least) = (u128::MAX, i128::MIN);
    assert_eq!(
        text(&Observed::of(&report, &renderer).response),
        format!(
            r#"[{{"tags":[],"note":"","total":{most}}},{{"most":{most},"range":[{least},1]}}]"#
        )
    );
}

#[test]
fn a_report_that_was_logged_is_passed_over_in_a_batch() {
    let renderer = Renderer::default();
    let early = Report::internal("disk is full");
    early.log(&renderer, &Context::new());
    let observed = Observed::of(&Report::batch([early, book(2)]), &renderer);
    assert_eq!(observed.body()["errors"].as_array().unwrap().len(), 2);
    assert_eq!(observed.event()["errors"], 1);
    assert_eq!(observed.event()["error"], "no book 2");
    assert_eq!(observed.counts.lines(), ["api_errors_total code=no_such_book status=404: 1"]);
}

#[test]
fn a_header_field_that_cannot_be_sent_whole_is_left_out_and_logged() {
    for renderer in every_format(Renderer::builder()) {
        for value in ["a\rb".to_owned(), "a\nb".to_owned(), "a".repeat(4097), "a".repeat(5_000_000)]
        {
            let observed = Observed::of(&ShopError::Moved(value).into(), &renderer);
            assert!(!observed.response.headers().contains_key("x-moved-to"));
            assert_eq!(field(observed.event(), "fields"), r#"{"ignored_header":"x-moved-to"}"#);
        }
        let longest = Observed::of(&ShopError::Moved("a".repeat(4096)).into(), &renderer);
        assert_eq!(longest.response.headers()["x-moved-to"].len(), 4096);
        assert_eq!(field(longest.event(), "fields"), "");
    }
}
