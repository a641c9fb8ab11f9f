//! What is written back as Fluent reads as the same message.

use error_locale::decompile::{entry, quote};

use crate::support::{printed, text};

#[test]
fn a_decompiled_message_compiles_to_itself() {
    let patterns = [
        "\"{ $name }\" is taken",
        "{ $count ->\n    [0] None\n    [one] One\n        more\n   *[other] { $name ->\n            [a] A\n           *[b] { $count }\n        }\n} left",
        "{ NUMBER($count, minimumIntegerDigits: 2, type: \"ordinal\") }",
        "{ SHOUT($name, \"a\\\"b\", 1.50, case: \"upper\") }",
        "First\n\n{ $name } second",
        "{ \"\" }",
    ];
    for pattern in patterns {
        assert_eq!(text(&entry("oops", pattern)), pattern);
    }
}

#[test]
fn references_are_written_out() {
    assert_eq!(
        text("-t = Acme\na = { $name } of { -t }\noops = Ask { a }"),
        "Ask { $name } of Acme"
    );
    let argument = text("a = x{ $name }\noops = { SHOUT(a) }");
    assert_eq!(argument, "{ SHOUT({ \"\" ->\n   *[other] x{ $name }\n}) }");
    assert_eq!(text(&entry("oops", &argument)), argument);
}

#[test]
fn any_quoted_text_prints_as_it_is() {
    let mut random = fastrand::Rng::with_seed(2);
    let alphabet: Vec<char> = "ab  \n\n\r\t\0{}[*.\"\\#=-é\u{a0}\u{2028}\u{feff}".chars().collect();
    for _ in 0..3000 {
        let original: String =
            (0..random.usize(..8)).map(|_| random.choice(&alphabet).unwrap()).collect();
        assert_eq!(printed(&entry("oops", &quote(&original))), original);
    }
}

#[test]
fn a_selector_on_an_attribute_that_is_not_fixed_text_is_still_fluent() {
    for attribute in ["a { 1.5 }", "{ SHOUT(\"a\") }", "{ 1 ->\n [one] a\n *[other] b\n }"] {
        let written =
            text(&format!("-t = T\n .g = {attribute}\noops = {{ -t.g ->\n [a] A\n *[b] B\n}}"));
        assert!(written.starts_with("{ TEXT("), "{written}");
        let mut found = error_locale::discover::LocaleFiles::default();
        found.add("en", "en.ftl", entry("oops", &written));
        assert_eq!(error_locale::parsed::ParsedLocales::new(&found).diagnostics, []);
    }
}
