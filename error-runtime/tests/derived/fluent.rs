//! Fluent's constructs, compiled by the derive.

use error_runtime::{ApiError, Context, Renderer};

use crate::support::{Sample, body_by, detail_by, loaded, message};

#[derive(Debug, ApiError)]
#[api_error(status = 400, locales = "tests/derived/locales/shop")]
enum Shop {
    Lost { order: u32 },
    Closed,
    SoldOut { kind: &'static str, left: u32 },
    TitleOnly,
}

fn texts(error: &Shop) -> [String; 2] {
    ["en", "pl"].map(|language| detail_by(&Renderer::default(), language, error))
}

#[test]
fn references_attributes_and_a_terms_arguments() {
    let error = Shop::Lost { order: 7 };
    assert_eq!(
        texts(&error),
        ["Ask Acme's support about 7, 9 to 5", "Zapytaj obsługę Księgarni o 7, od 9 do 17"]
    );
    assert_eq!(
        body_by(&Renderer::default(), &Context::new().locale("pl"), &error)["title"],
        "Zamówienie 7 zaginęło"
    );
}

#[test]
fn a_terms_attribute_selects() {
    assert_eq!(texts(&Shop::Closed), ["It is closed", "Księgarnia jest zamknięta"]);
}

#[test]
fn selectors_nest_and_differ_by_locale() {
    let sold_out = |kind, left| texts(&Shop::SoldOut { kind, left });
    assert_eq!(sold_out("seat", 0), ["No seat is left", "Zostało 0 miejsc"]);
    assert_eq!(sold_out("seat", 1), ["One seat is left", "Zostało jedno miejsce"]);
    assert_eq!(sold_out("seat", 22), ["22 seats are left", "Zostały 22 miejsca"]);
    assert_eq!(sold_out("table", 112), ["Sold out", "Zostało 112 miejsc"]);
}

#[test]
fn a_message_without_a_value_has_its_title_for_a_detail() {
    assert_eq!(texts(&Shop::TitleOnly), ["Only a title", "Tylko tytuł"]);
}

#[test]
fn text_matches_a_name_exactly_and_never_a_number() {
    let text = message("en", "{ $s ->\n [1] number\n [one] one\n *[rest] rest\n [admin] admin\n}");
    assert_eq!(
        ["1", "one", "admin", "Admin", ""].map(|s| text(Sample::s(s))),
        ["rest", "one", "admin", "rest", "rest"]
    );
}

#[test]
fn a_terms_attribute_may_itself_select_on_a_number() {
    let file = "{ -t.size(n: 1) ->\n [1] number\n [small] small\n *[large] large\n}\n-t = T\n .size = { $n ->\n [one] small\n *[other] large\n}";
    assert_eq!(message("en", file)(Sample::default()), "small");
}

#[test]
fn isolation_marks_wrap_values_when_asked_for_or_right_to_left() {
    let marked = |pattern: &str| {
        let renderer = loaded(
            Renderer::builder().isolation_marks(true),
            &["ar"],
            &format!("-t = T\nsample = {pattern}"),
        );
        detail_by(&renderer, "ar", &Sample::s("x"))
            .replace('\u{2068}', "<")
            .replace('\u{2069}', ">")
    };
    assert_eq!(marked("{ $s } { -t } { \"a\" } { NUMBER($n) }"), "<x> T a <0>");
    assert_eq!(marked("a { $s ->\n *[b] b { $s }\n}"), "a <b <x>>");
    assert_eq!(marked("{ $s }"), "x");
    assert_eq!(message("de", "a { $s }")(Sample::s("x")), "a x");
    assert_eq!(message("ar", "a { $s }")(Sample::s("x")), "a \u{2068}x\u{2069}");
}
