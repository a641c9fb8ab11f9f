//! `NUMBER()` and plural selectors, as the compiler sees them.

use crate::support::{compiled, english, parsed, text};

#[test]
fn a_bad_option_says_what_it_takes() {
    let sign = r#"write `CURRENCY($amount, "EUR")`, with the feature `units`"#;
    let cases = [
        (
            "minimumFractionDigits: 99999999999",
            "`minimumFractionDigits` takes a whole number from 0 to 100",
        ),
        (
            "maximumFractionDigits: 101",
            "`maximumFractionDigits` takes a whole number from 0 to 100",
        ),
        ("minimumFractionDigits: -1", "`minimumFractionDigits` takes a whole number from 0 to 100"),
        ("minimumIntegerDigits: 0", "`minimumIntegerDigits` takes a whole number from 1 to 21"),
        (
            "maximumSignificantDigits: 1.5",
            "`maximumSignificantDigits` takes a whole number from 1 to 21",
        ),
        ("minimumFractionDigit: 2", "did you mean `minimumFractionDigits`?"),
        ("type: \"rank\"", r#"`type` is "cardinal" or "ordinal""#),
        ("useGrouping: 2", r#"`useGrouping` is "true" or "false""#),
        ("style: \"currency\"", sign),
        ("currency: \"EUR\"", sign),
        (
            "notation: \"compact\"",
            "the options are `minimumIntegerDigits`, `minimumFractionDigits`, `maximumFractionDigits`, `minimumSignificantDigits`, `maximumSignificantDigits`, `style`, `type`, `useGrouping`",
        ),
    ];
    for (option, help) in cases {
        let name = option.split(':').next().unwrap();
        assert_eq!(
            english(&format!("oops = {{ NUMBER($count, {option}) }}")),
            [format!(
                "en.ftl:1:25: `en` gives `NUMBER` an option `{name}` that it cannot take | {help}"
            )],
        );
    }
}

#[test]
fn a_minimum_above_its_maximum_is_a_fault() {
    for kind in ["Fraction", "Significant"] {
        let found = english(&format!(
            "oops = {{ NUMBER($count, minimum{kind}Digits: 3, maximum{kind}Digits: 2) }}"
        ));
        assert!(
            matches!(&found[..], [diagnostic] if diagnostic.ends_with("the minimum must not be above the maximum"))
        );
    }
}

#[test]
fn number_takes_one_number() {
    for arguments in ["", "\"1\"", "$count, $count", "a"] {
        assert_eq!(
            english(&format!("oops = {{ NUMBER({arguments}) }}\na = 1")),
            [
                "en.ftl:1:10: `en` calls `NUMBER` on something that is not one number | write `NUMBER($count)`"
            ],
        );
    }
}

#[test]
fn nested_calls_merge_their_options() {
    assert_eq!(
        text(
            "oops = { NUMBER(NUMBER($count, minimumFractionDigits: 100, style: \"decimal\"), useGrouping: \"false\") }"
        ),
        "{ NUMBER($count, minimumFractionDigits: 100, useGrouping: \"false\") }",
    );
}

#[test]
fn plural_selectors_are_listed_with_their_keys() {
    let file = "oops = { NUMBER($count, type: \"ordinal\") ->\n [0] a\n [one] b\n *[few] c\n [other] d\n}\
        { $name ->\n *[admin] e\n}{ $other ->\n *[other] f\n}";
    let parsed = parsed(&[("en", file)]);
    let compiled = compiled(&parsed, "en");
    let [rank, lone] = &compiled.plurals[..] else { panic!("{:?}", compiled.plurals) };
    let forms: Vec<&str> = rank.categories.iter().map(|(form, _)| form.name()).collect();
    assert_eq!((forms, &rank.numbers[..]), (vec!["one", "few", "other"], &["0"][..]));
    assert_eq!((rank.default.unwrap().name(), rank.ordinal, lone.ordinal), ("few", true, false));
    assert_eq!(rank.site.place().to_string(), "en.ftl:2:3");
}

#[test]
fn a_selector_on_a_formatted_number_is_kept_with_its_keys_in_their_shortest_form() {
    assert_eq!(
        text("oops = { NUMBER($count) ->\n [01.50] a\n [-0.0] b\n *[other] c\n}"),
        "{ NUMBER($count) ->\n    [1.5] a\n    [0] b\n   *[other] c\n}",
    );
}
