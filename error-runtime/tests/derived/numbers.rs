//! Plural forms and `NUMBER()`.

use error_runtime::Renderer;

use crate::support::{Sample, detail_by, forms, loaded, message};

#[test]
fn integers_take_cldrs_forms() {
    let cases = [
        ("en", 1, "one"),
        ("en", -1, "one"),
        ("ar", 103, "few"),
        ("be", 15, "many"),
        ("lt", 22, "few"),
        ("lv", 111, "zero"),
        ("ro", 101, "few"),
        ("fr", 1_000_000, "many"),
        ("ru", 127, "many"),
        ("ru", 128, "many"),
        ("ru", 10_i128.pow(30) + 21, "one"),
        ("se", 2, "two"),
        ("tlh", 1, "one"),
    ];
    for (language, n, form) in cases {
        assert_eq!(message(language, &forms("$n"))(Sample::n(n)), form, "{language} {n}");
        assert_eq!(message(language, &forms("NUMBER($n)"))(Sample::n(n)), form, "{language} {n}");
    }
}

#[test]
fn any_float_has_a_form() {
    for selector in ["$x", "NUMBER($x, maximumFractionDigits: 1)"] {
        let form = message("en", &forms(selector));
        let floats = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 1e300, 5e-324, 1.5, -1.0, 1.0];
        assert_eq!(
            floats.map(|x| form(Sample::x(x))),
            ["other", "other", "other", "other", "other", "other", "one", "one"]
        );
    }
}

#[test]
fn the_digits_that_show_decide_the_form() {
    assert_eq!(
        message("en", &forms("NUMBER($n, minimumFractionDigits: 1)"))(Sample::n(1)),
        "other"
    );
    assert_eq!(
        message("en", &forms("NUMBER($x, maximumFractionDigits: 0)"))(Sample::x(1.2)),
        "one"
    );
}

#[test]
fn a_number_key_matches_by_value() {
    let keys = "->\n [0] zero\n [-2] minus\n [02.50] half\n [10.0] ten\n *[other] rest\n}";
    for selector in ["$n", "NUMBER($n, minimumIntegerDigits: 3, minimumFractionDigits: 2)"] {
        let text = message("de", &format!("{{ {selector} {keys}"));
        assert_eq!(
            [0, -2, 2, 10, -10, 1].map(|n| text(Sample::n(n))),
            ["zero", "minus", "rest", "ten", "rest", "rest"]
        );
    }
    let text = message("de", &format!("{{ $x {keys}"));
    assert_eq!(
        [-0.0, -2.0, 2.5, 10.0, 2.0].map(|x| text(Sample::x(x))),
        ["zero", "minus", "half", "ten", "rest"]
    );
}

#[test]
fn ordinals() {
    let form = message("en", &forms("NUMBER($n, type: \"ordinal\")"));
    assert_eq!(
        [1, 2, 3, 4, 11, 22, 103].map(|n| form(Sample::n(n))),
        ["one", "two", "few", "other", "other", "two", "few"]
    );
}

#[test]
fn rules_stay_right_in_more_locales_than_are_cached() {
    let dialects: Vec<String> = (0..140).map(|index| format!("en-test{index}")).collect();
    let languages: Vec<&str> = dialects.iter().map(String::as_str).chain(["ru"]).collect();
    let file = format!(
        "sample = {} {} {}",
        forms("$n"),
        forms("$x"),
        forms("NUMBER($n, type: \"ordinal\")")
    );
    let renderer = loaded(Renderer::builder(), &languages, &file);
    for language in languages {
        let expected = if language == "ru" { "few one other" } else { "other other two" };
        assert_eq!(
            detail_by(&renderer, language, &Sample { n: 2, x: 21.0, s: String::new() }),
            expected
        );
    }
}

#[test]
fn only_number_applies_a_locales_marks() {
    let text = |language| message(language, "{ $x } { NUMBER($x) }")(Sample::x(-1_234_567.5));
    assert_eq!(text("en"), "-1234567.5 -1,234,567.5");
    assert_eq!(text("de"), "-1234567.5 -1.234.567,5");
    assert_eq!(text("fr"), "-1234567.5 -1\u{202f}234\u{202f}567,5");
    assert_eq!(text("en-IN"), "-1234567.5 -12,34,567.5");
    assert_eq!(text("bn"), "-1234567.5 -১২,৩৪,৫৬৭.৫");
}

/// Each expected text is `Intl.NumberFormat`'s, but that nothing is rounded unless an option asks.
#[test]
fn options() {
    let cases = [
        (1.23456, "", "1.23456"),
        (1234.5, "useGrouping: \"false\"", "1234.5"),
        (7.0, "minimumIntegerDigits: 3", "007"),
        (1234.0, "minimumIntegerDigits: 2", "1,234"),
        (1.5, "minimumFractionDigits: 2", "1.50"),
        (1.25, "minimumFractionDigits: 2", "1.25"),
        (1.125, "minimumFractionDigits: 2", "1.125"),
        (1.005, "maximumFractionDigits: 2", "1.01"),
        (-2.5, "maximumFractionDigits: 0", "-3"),
        (0.004, "maximumFractionDigits: 2", "0"),
        (1.996, "minimumFractionDigits: 1, maximumFractionDigits: 2", "2.0"),
        (123_456.0, "maximumSignificantDigits: 2", "120,000"),
        (0.001_25, "maximumSignificantDigits: 2", "0.0013"),
        (1.5, "minimumSignificantDigits: 4", "1.500"),
        (0.0, "minimumSignificantDigits: 3", "0.00"),
        (9.99, "minimumSignificantDigits: 2, maximumSignificantDigits: 2", "10"),
        (1.234, "maximumSignificantDigits: 3, maximumFractionDigits: 0", "1.23"),
    ];
    for (x, options, expected) in cases {
        assert_eq!(
            message("en", &format!("{{ NUMBER($x, {options}) }}"))(Sample::x(x)),
            expected,
            "{options}"
        );
    }
}

#[test]
fn number_keeps_every_digit_and_passes_on_what_has_none() {
    assert_eq!(
        message("en", "{ NUMBER($n) }")(Sample::n(-9_007_199_254_740_993)),
        "-9,007,199,254,740,993"
    );
    assert_eq!(message("de", "{ NUMBER($x) }")(Sample::x(f64::NAN)), "NaN");
    assert_eq!(
        message("de", "{ NUMBER(1234.50) } { 1234.50 }")(Sample::default()),
        "1.234,50 1234.50"
    );
}
