//! What an application's own format can read of a failure.

use error_runtime::format::{Failure, Format, PathStep};
use error_runtime::{
    ApiError, Code, CommonError, Context, Override, PublicNames, Renderer, RendererBuilder, Report,
    Violation,
};
use serde_json::{Value, json};

use crate::fixtures::{SearchError, body, filter, wrong_pin};
use crate::support::Logs;

struct Reads(fn(&Failure<'_>) -> Value);

impl Format for Reads {
    fn write(&self, failure: &Failure<'_>, body: &mut Vec<u8>) {
        serde_json::to_writer(body, &self.0(failure)).unwrap();
    }
}

fn reading(builder: RendererBuilder, read: fn(&Failure<'_>) -> Value) -> Renderer {
    builder.format(Reads(read)).build().unwrap()
}

#[derive(Debug, ApiError, thiserror::Error)]
#[api_error(status = 500, untranslated)]
enum Odd {
    #[error("{0}")]
    #[api_error(display)]
    Shown(&'static str),
    #[error("disk")]
    #[api_error(internal)]
    Disk,
    #[error("big")]
    #[api_error(detail = "{ $size }", meta(team = "a"))]
    Big { size: u128 },
}

#[test]
fn texts_and_codes_compare_with_a_str() {
    let renderer = reading(Renderer::builder(), |failure| {
        let detail = "say \"é\"\n";
        json!([
            [failure.code() == "shown", "shown" == failure.code(), failure.code() == "show"],
            [failure.detail() == detail, *detail == failure.detail(), failure.title() == detail],
        ])
    });
    let expected = json!([[true, true, false], [true, true, false]]);
    assert_eq!(body(Odd::Shown("say \"é\"\n"), &renderer), expected);
    assert_eq!("104", Code::from(104));
    assert_ne!("10", Code::from(104));
}

/// Each of these leaves a type to be inferred from the comparison.
#[test]
fn comparisons_still_infer_their_types() {
    let (code, text) = (Code::from("gone"), String::from("gone"));
    assert!(code == text.as_ref());
    assert_eq!(Some(code), Some("gone".into()));
}

#[test]
fn one_member_can_be_read() {
    let renderer = reading(Renderer::builder().params(true), |failure| {
        let (meta, params) = (failure.meta().unwrap(), failure.params().unwrap());
        json!([
            meta.get::<String>("team"),
            meta.get::<Value>("list"),
            params.get::<u128>("size") == Some(u128::MAX),
            meta.get::<Value>("absent").is_none(),
            meta.get::<u8>("team").is_none(),
            meta.except(&["team"]).get::<Value>("team").is_none(),
        ])
    });
    let report = Odd::Big { size: u128::MAX }.with_meta("list", [1, 2]);
    assert_eq!(body(report, &renderer), json!(["a", [1, 2], true, true, true, true]));
}

#[test]
fn a_secret_that_a_format_reads_stays_out_of_the_log() {
    let renderer = reading(Renderer::builder().params(true), |failure| {
        failure.params().unwrap().get("pin").unwrap()
    });
    assert_eq!(body(wrong_pin(), &renderer), "zq9");
    let logs = Logs::of(|| wrong_pin().log(&renderer, &Context::new()));
    assert_eq!(logs.events()[0]["body"], r#""[redacted]""#);
}

#[test]
fn a_violation_gives_its_steps() {
    let names = PublicNames::new().field("Order", "unit_price", "unitPrice");
    let renderer = reading(Renderer::builder().public_names(names), |failure| {
        let first = failure.violations().next().unwrap();
        assert_eq!(first.steps().nth(1), Some(PathStep::Index(2)));
        failure.violations().map(|each| json!(each.steps().collect::<Vec<_>>())).collect()
    });
    let report = Report::validation([
        Violation::new("range").resource("Order").field("a/b.c").index(2).field("unit_price"),
        Violation::new("blank").field("2"),
        Violation::new("range").parameter("page"),
    ]);
    assert_eq!(body(report, &renderer), json!([["a/b.c", 2, "unitPrice"], ["2"], []]));
}

#[test]
fn a_hidden_500_is_told_from_a_declared_one() {
    let builder =
        Renderer::builder().override_code("internal_server_error", Override::new().code("oops"));
    let renderer = reading(builder, |failure| failure.is_internal().into());
    for hidden in
        [Odd::Disk.into(), Report::internal("disk"), Report::internal("").with_status(503)]
    {
        assert_eq!(body(hidden, &renderer), true);
    }
    for shown in [Odd::Shown("a").into(), CommonError::NotFound.into(), Report::batch([Odd::Disk])]
    {
        assert_eq!(body(shown, &renderer), false);
    }
}

#[test]
fn an_absent_detail_is_told_from_one_that_equals_the_title() {
    let renderer = reading(Renderer::builder(), |failure| json!(failure.own_detail()));
    assert_eq!(body(SearchError::NoSession, &renderer), Value::Null);
    assert_eq!(body(Odd::Shown(""), &renderer), Value::Null);
    assert_eq!(body(Odd::Shown("é"), &renderer), "é");
    let same = SearchError::NoSession.with_detail("Not authorized");
    assert_eq!(body(same, &renderer), "Not authorized");
    assert_eq!(body(filter("a"), &renderer), body(filter("a"), &Renderer::default())["detail"]);
}
