//! The application's own Fluent functions.

use std::borrow::Cow;

use error_runtime::Renderer;
use error_runtime::fluent_bundle_0_16::types::{
    FluentNumber, FluentNumberOptions, FluentNumberType, FluentType,
};
use error_runtime::fluent_bundle_0_16::{FluentArgs, FluentValue};
use intl_memoizer::{IntlLangMemoizer, concurrent};

use crate::support::{Sample, detail_by, forms, loaded};

type Function = for<'a> fn(&[FluentValue<'a>], &FluentArgs<'_>) -> FluentValue<'a>;

fn call(function: Function, pattern: &str, sample: Sample) -> String {
    let builder = Renderer::builder().function("F", function).max_value_bytes(60);
    detail_by(
        &loaded(builder, &["en"], &format!("sample = {pattern}\nnote = \"{{ $s }}\"")),
        "en",
        &sample,
    )
}

fn describe<'a>(positional: &[FluentValue<'a>], named: &FluentArgs<'_>) -> FluentValue<'a> {
    let show = |value: &FluentValue<'_>| match value {
        FluentValue::String(text) => format!("'{text}'"),
        FluentValue::Number(number) => number.as_string().into_owned(),
        other => format!("{other:?}"),
    };
    let named = named.iter().map(|(name, value)| format!("{name}={}", show(value)));
    positional.iter().map(show).chain(named).collect::<Vec<_>>().join(" ").into()
}

fn number(value: f64, options: FluentNumberOptions) -> FluentValue<'static> {
    FluentValue::Number(FluentNumber::new(value, options))
}

#[test]
fn arguments_arrive_typed() {
    let sample = Sample { n: -3, x: 0.5, s: "a\n".into() };
    assert_eq!(
        call(
            describe,
            "{ F($n, $x, $s, note, NUMBER($x, minimumFractionDigits: 2), a: \"b\", c: -1.0) }",
            sample
        ),
        "-3 0.5 'a\n' '\"a\n\"' 0.50 a='b' c=-1.0",
    );
}

#[test]
fn an_integer_that_a_float_would_round_arrives_as_text() {
    for pattern in ["{ F($n) }", "{ F(NUMBER($n)) }"] {
        assert_eq!(call(describe, pattern, Sample::n(1 << 53)), "9007199254740992");
        assert_eq!(call(describe, pattern, Sample::n((1 << 53) + 1)), "'9007199254740993'");
        assert_eq!(call(describe, pattern, Sample::n(-(1 << 53) - 1)), "'-9007199254740993'");
    }
}

#[test]
fn nothing_arrives_as_none() {
    let pattern = "{ -t }\n-t = { F($absent) ->\n [None] none\n *[rest] rest\n}";
    assert_eq!(call(describe, pattern, Sample::default()), "none");
}

#[test]
fn a_result_prints_selects_and_is_formatted() {
    let length: Function = |positional, _| match positional {
        [FluentValue::String(text)] => (text.len() * 1000).into(),
        _ => FluentValue::Error,
    };
    assert_eq!(
        call(length, "{ F($s) } { NUMBER(F($s)) } { F() } { NUMBER(F()) }", Sample::s("ab")),
        "2000 2,000 F() F()"
    );
    assert_eq!(call(|_, _| 1.into(), &forms("F()"), Sample::default()), "one");
    assert_eq!(call(|_, _| "few".into(), &forms("F()"), Sample::default()), "few");
    assert_eq!(
        call(|_, _| FluentValue::None, &format!("a{{ F() }}{}", forms("F()")), Sample::default()),
        "adefault"
    );
    assert_eq!(
        call(
            |_, _| f64::INFINITY.into(),
            &format!("{{ F() }} {}", forms("F()")),
            Sample::default()
        ),
        "inf other"
    );
}

#[test]
fn a_returned_number_keeps_its_options() {
    let rank: Function = |_, _| {
        number(2.0, FluentNumberOptions { r#type: FluentNumberType::Ordinal, ..Default::default() })
    };
    assert_eq!(call(rank, &forms("F()"), Sample::default()), "two");
    assert_eq!(call(|_, _| 2.into(), &forms("F()"), Sample::default()), "other");
    let padded: Function = |_, _| {
        number(
            2.0,
            FluentNumberOptions { minimum_fraction_digits: Some(usize::MAX), ..Default::default() },
        )
    };
    assert_eq!(call(padded, "{ F() }", Sample::default()), format!("2.{}", "0".repeat(100)));
}

#[test]
fn a_result_is_cut_like_any_value() {
    assert_eq!(
        call(|_, _| "x".repeat(99).into(), "{ F() }", Sample::default()),
        "x".repeat(60) + "…"
    );
}

#[derive(Debug, PartialEq)]
struct Today;

impl FluentType for Today {
    fn duplicate(&self) -> Box<dyn FluentType + Send> {
        Box::new(Self)
    }

    fn as_string(&self, _: &IntlLangMemoizer) -> Cow<'static, str> {
        "today".into()
    }

    fn as_string_threadsafe(&self, _: &concurrent::IntlLangMemoizer) -> Cow<'static, str> {
        "today".into()
    }
}

#[test]
fn a_custom_type_prints_itself() {
    assert_eq!(
        call(|_, _| FluentValue::Custom(Box::new(Today)), "{ F() }", Sample::default()),
        "today"
    );
}
