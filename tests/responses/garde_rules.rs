//! garde tells only texts and Rust's names, from which no wrong code or pointer may come.

use error_runtime::garde_0_23::validate;
use error_runtime::{Context, Renderer};
use serde::Deserialize;

use crate::support::Logs;

#[derive(Debug, Deserialize, garde::Validate)]
struct Quoted {
    #[garde(custom(|text: &str, _: &()| Err::<(), _>(garde::Error::new(text))))]
    text: String,
}

#[test]
fn a_custom_rules_text_is_a_code_only_if_it_has_a_message() {
    let renderer =
        Renderer::default().with_overlay([("en", "api-error-rule-isbn = No ISBN")]).unwrap();
    let report = |text: &str| validate(&Quoted { text: text.into() }).unwrap_err();
    for (text, expected) in [
        ("isbn", "isbn: No ISBN"),
        ("taken", "taken: Is already taken"),
        ("hunter2", "invalid: Is not valid"),
    ] {
        let record = renderer.record(&report(text), &Context::new());
        let violation = &record.violations()[0];
        assert_eq!(format!("{}: {}", violation.code(), violation.message().unwrap()), expected);
    }
    let secret = report("hunter2");
    let event = Logs::of(|| secret.log(&renderer, &Context::new())).events().remove(0);
    assert!(!format!("{event} {secret:?}").contains("hunter2"), "{event}");
}

#[derive(Debug, Deserialize, garde::Validate)]
struct Swapped {
    #[serde(rename = "b")]
    #[garde(length(min = 3))]
    a: String,
    #[serde(rename = "a")]
    #[garde(skip)]
    _b: String,
    #[garde(length(max = 3))]
    c: String,
}

#[derive(Debug, Deserialize, garde::Validate)]
#[serde(rename_all = "camelCase")]
struct Shelf {
    #[serde(skip)]
    #[garde(skip)]
    _count: u8,
    #[garde(dive)]
    all_books: Vec<Swapped>,
}

#[test]
fn a_field_that_is_renamed_to_another_word_is_found_by_its_place() {
    #[derive(Debug, Deserialize, garde::Validate)]
    struct Contact {
        #[garde(skip)]
        _name: String,
        #[serde(rename = "mail")]
        #[garde(length(min = 3))]
        email: String,
    }
    let report = validate(&Contact { _name: "a".into(), email: "b".into() }).unwrap_err();
    let record = Renderer::default().record(&report, &Context::new());
    assert_eq!(record.violations()[0].pointer(), Some("/mail"));
}

#[test]
fn a_pointer_never_leads_to_a_field_that_is_renamed_to_the_broken_ones_name() {
    let book = Swapped { a: "\"".into(), _b: "} x: {".into(), c: "long".into() };
    let report = validate(&Shelf { _count: 1, all_books: vec![book] }).unwrap_err();
    let record = Renderer::default().record(&report, &Context::new());
    let pointers: Vec<_> = record.violations().iter().filter_map(|each| each.pointer()).collect();
    assert_eq!(pointers, ["/allBooks/0/c", "/allBooks/0"]);
}
