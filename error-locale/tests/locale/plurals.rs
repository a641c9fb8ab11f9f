//! Plural rules.

use error_locale::language::Plurals;

use crate::support::tag;

fn form(language: &str, number: &str) -> &'static str {
    let rules = Plurals::cardinal(tag(language));
    let form = rules.of_decimal(&number.parse().unwrap());
    if let Ok(integer) = number.parse() {
        assert_eq!(rules.of_integer(integer), form, "{language} {number}");
    }
    form.name()
}

#[test]
fn forms_follow_cldr() {
    let cases = [
        ("ar", "103", "few"),
        ("be", "15", "many"),
        ("lt", "22", "few"),
        ("lv", "111", "zero"),
        ("ro", "101", "few"),
        ("fr", "1000000", "many"),
        ("fr", "1.5", "one"),
        ("en", "1.0", "other"),
        ("pt", "0", "one"),
        ("pt-PT", "0", "other"),
        ("pt-AO", "0", "other"),
        ("sr-Latn", "2", "few"),
        ("sr-ME", "2", "few"),
        ("pa-Arab", "0", "one"),
        ("ja", "1", "other"),
    ];
    assert_eq!(
        cases.map(|(language, number, _)| (language, number, form(language, number))),
        cases
    );
}

#[test]
fn a_huge_number_keeps_its_last_digits() {
    assert_eq!(form("ru", "100000000000000000000000000021"), "one");
    assert_eq!(form("ru", "100000000000000000000000000022"), "few");
    assert_eq!(form("en", "100000000000000000000000000001"), "other");
    assert_eq!(form("fr", "100000000000000000000000000000"), "many");
}

#[test]
fn a_language_without_rules_counts_as_english_does() {
    assert_eq!([form("tlh", "1"), form("tlh", "2")], ["one", "other"]);
    assert_eq!(
        ["tlh", "ja", "en"].map(|name| Plurals::cardinal(tag(name)).is_assumed()),
        [true, false, false]
    );
}

#[test]
fn languages_that_icu4x_leaves_out_have_their_rules() {
    let numbers = ["0", "0.5", "1", "1.0", "2", "3", "11", "21", "22", "40", "1000"];
    let cases = [
        ("ckb", "other other one one other other other other other other other"),
        ("mg", "one other one one other other other other other other other"),
        ("kab", "one one one one other other other other other other other"),
        ("se", "other other one one two other other other other other other"),
        ("gv", "few many one many two other one one two few few"),
        ("kw", "zero other one one two few other many two other two"),
        ("lag", "zero one one one other other other other other other other"),
        ("sgs", "other many one one two few other one few other other"),
        ("shi", "one one one one few few other other other other other"),
        ("tzm", "one other one one other other one one one one other"),
    ];
    for (language, forms) in cases {
        assert_eq!(numbers.map(|number| form(language, number)).join(" "), forms, "{language}");
        let listed: Vec<&str> =
            Plurals::cardinal(tag(language)).categories().map(|form| form.name()).collect();
        let expected =
            error_locale::language::CATEGORIES.into_iter().filter(|form| forms.contains(form));
        assert_eq!(listed, expected.collect::<Vec<_>>(), "{language}");
    }
    assert_eq!(
        [4, 5, 6, 24].map(|rank| Plurals::ordinal(tag("kw")).of_integer(rank).name()),
        ["one", "many", "other", "one"]
    );
}

#[test]
fn every_language_that_fluent_bundle_counts_in_has_rules() {
    use intl_pluralrules::{PluralRuleType, PluralRules};
    let languages = PluralRules::get_locales(PluralRuleType::CARDINAL);
    assert!(languages.len() > 200);
    let names = languages.iter().map(ToString::to_string).filter(|name| name != "und");
    let assumed = names.filter(|name| Plurals::cardinal(tag(name)).is_assumed());
    assert_eq!(assumed.collect::<Vec<_>>(), crate::support::NONE);
}
