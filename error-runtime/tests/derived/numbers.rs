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

#[test]
fn a_floats_error_is_dropped_and_nothing_else() {
    let text = message("en", "{ NUMBER($x, minimumFractionDigits: 2, useGrouping: 0) } { $x }");
    assert_eq!(text(Sample::x(1.1 * 3.0)), "3.30 3.3000000000000003");
    let cases = [
        (0.1 + 0.2, "0.30"),
        (-(0.1 + 0.7), "-0.80"),
        (4.35 * 1000.0 * 1.1, "4785.00"),
        (1.0 / 3.0, "0.3333333333333333"),
        (0.123_456_789_012_f64.next_up(), "0.123456789012"),
        (0.123_456_789_012_300_1, "0.1234567890123001"),
        (1.000_000_000_000_01, "1.00000000000001"),
        (9_007_199_254_740_992.0, "9007199254740992.00"),
    ];
    for (x, expected) in cases {
        assert_eq!(text(Sample::x(x)), format!("{expected} {x}"));
    }
    let exact = message("en", "{ NUMBER($n, useGrouping: 1) } { NUMBER(3.3000000000000003) }");
    assert_eq!(exact(Sample::n(10_i128.pow(16) + 1)), "10,000,000,000,000,001 3.3000000000000003");
    assert_eq!(message("en", &forms("NUMBER($x)"))(Sample::x(0.7 + 0.2 + 0.1)), "one");
}

/// Each is `Intl.NumberFormat`'s text for -1234567890.5, with CLDR 48.
const RARE_MARKS: [(&str, &str); 13] = [
    ("dz", "-\u{f21},\u{f22}\u{f23},\u{f24}\u{f25},\u{f26}\u{f27},\u{f28}\u{f29}\u{f20}.\u{f25}"),
    (
        "agq bas dua dyo ewo ff kab ksf nmg os shi smn tzm uz yav zgh",
        "-1\u{a0}234\u{a0}567\u{a0}890,5",
    ),
    (
        "ars",
        "\u{61c}-\u{661}\u{66c}\u{662}\u{663}\u{664}\u{66c}\u{665}\u{666}\u{667}\u{66c}\u{668}\u{669}\u{660}\u{66b}\u{665}",
    ),
    (
        "ccp",
        "-\u{11137},\u{11138}\u{11139},\u{1113a}\u{1113b},\u{1113c}\u{1113d},\u{1113e}\u{1113f}\u{11136}.\u{1113b}",
    ),
    ("dje khq mfe ses twq", "-1\u{a0}234\u{a0}567\u{a0}890.5"),
    (
        "ff-Adlm",
        "-\u{1e951}\u{2e41}\u{1e952}\u{1e953}\u{1e954}\u{2e41}\u{1e955}\u{1e956}\u{1e957}\u{2e41}\u{1e958}\u{1e959}\u{1e950}.\u{1e955}",
    ),
    ("fur jgo kl kkj ln lu mgh mua nnh rn sg seh", "-1.234.567.890,5"),
    ("gsw", "\u{2212}1'234'567'890.5"),
    (
        "lrc mzn pa-Arab pa-PK uz-Arab uz-AF",
        "\u{200e}-\u{200e}\u{6f1}\u{66c}\u{6f2}\u{6f3}\u{6f4}\u{66c}\u{6f5}\u{6f6}\u{6f7}\u{66c}\u{6f8}\u{6f9}\u{6f0}\u{66b}\u{6f5}",
    ),
    ("pa", "-1,23,45,67,890.5"),
    ("se", "\u{2212}1\u{a0}234\u{a0}567\u{a0}890,5"),
    ("tok", "-12\u{a0}34\u{a0}56\u{a0}78\u{a0}90,5"),
    ("wae", "-1'234'567'890,5"),
];

#[test]
fn languages_that_icu4x_lacks_have_cldrs_marks() {
    for (languages, expected) in RARE_MARKS {
        let languages: Vec<&str> = languages.split(' ').collect();
        let renderer = loaded(Renderer::builder(), &languages, "sample = { NUMBER($x) }");
        for language in languages {
            let detail = detail_by(&renderer, language, &Sample::x(-1_234_567_890.5));
            assert_eq!(detail, expected, "{language}");
        }
    }
    let text =
        message("kl", "{ $x } { NUMBER($x, useGrouping: 0) } { NUMBER(0.05) } { NUMBER(123) }");
    assert_eq!(text(Sample::x(1234.5)), "1234.5 1234,5 0,05 123");
}
