use error_runtime::format::{Compact, JsonApi};
use error_runtime::{CommonError, Context, PublicNames, Renderer, Report, Violation, wording};
use serde_json::{Value, json};

use crate::fixtures::{SearchError, body, body_in, every_format, written};

fn message(language: &str, violation: Violation, renderer: &Renderer) -> Value {
    body_in(language, Report::validation([violation]), renderer)["errors"][0]["detail"].clone()
}

fn reworded() -> Renderer {
    Renderer::builder()
        .languages(["en", "de", "tr"])
        .wording(wording!("responses/wording"))
        .build()
        .unwrap()
}

#[test]
fn fields_parameters_and_headers_are_reported_at_once() {
    let report = || {
        Report::validation([
            Violation::new("length")
                .field("lineItems")
                .index(2)
                .field("a/b~c")
                .param("min", 1)
                .param("max", 9),
            Violation::new("required").parameter("page"),
            Violation::new("invalid").header("If-Match"),
            Violation::new("invalid"),
        ])
    };
    assert_eq!(
        body(report(), &Renderer::builder().params(true).build().unwrap())["errors"],
        json!([
            { "detail": "The length must be between 1 and 9", "pointer": "/lineItems/2/a~1b~0c", "code": "length", "params": { "min": 1, "max": 9 } },
            { "detail": "Is required", "parameter": "page", "code": "required" },
            { "detail": "Is not valid", "header": "If-Match", "code": "invalid" },
            { "detail": "Is not valid", "pointer": "", "code": "invalid" },
        ])
    );
    assert_eq!(
        body(report(), &Renderer::default().with_format(JsonApi::new()))["errors"][1],
        json!({ "title": "Validation failed", "detail": "Is required", "code": "required", "status": "422", "source": { "parameter": "page" } })
    );
    assert_eq!(
        body(report(), &Renderer::default().with_format(Compact::new()))["errors"][0]["field"],
        "lineItems[2].a/b~c"
    );
}

#[test]
fn a_rules_message_follows_its_bounds() {
    let cases: [(&str, &[&str], &str); 13] = [
        ("length", &["equal"], "The length must be exactly 1"),
        ("length", &["min"], "The length must be at least 1"),
        ("length", &["max"], "The length must be at most 1"),
        ("length", &[], "Has the wrong length"),
        ("range", &["min", "max"], "Must be between 1 and 2"),
        ("range", &["min", "exclusive_max"], "Must be at least 1 and less than 2"),
        ("range", &["exclusive_min", "max"], "Must be greater than 1 and at most 2"),
        ("range", &["exclusive_min", "exclusive_max"], "Must be greater than 1 and less than 2"),
        ("range", &["exclusive_min"], "Must be greater than 1"),
        ("range", &["exclusive_max"], "Must be less than 1"),
        ("contains", &["needle"], "Must contain \"1\""),
        ("contains", &[], "Is not valid"),
        ("no_such_rule", &[], "Is not valid"),
    ];
    for (rule, params, expected) in cases {
        let violation = params
            .iter()
            .zip(1..)
            .fold(Violation::new(rule), |violation, (name, value)| violation.param(*name, value));
        assert_eq!(message("en", violation, &Renderer::default()), expected);
    }
}

#[test]
fn an_application_rewords_a_rule_or_a_rule_for_one_field() {
    let renderer = reworded();
    let say = |violation| message("en", violation, &renderer);
    assert_eq!(say(Violation::new("email").field("to")), "Is no address that we can write to");
    assert_eq!(say(Violation::new("length").field("pin").param("min", 4)), "A PIN has 4 digits");
    assert_eq!(
        say(Violation::new("length").field("pin").param("max", 4)),
        "The length must be at most 4"
    );
    assert_eq!(
        say(Violation::new("length").field("name").param("min", 4)),
        "The length must be at least 4"
    );
    assert_eq!(
        say(Violation::new("blank").resource("Article").field("title")),
        "Give the article a title"
    );
    assert_eq!(say(Violation::new("blank").resource("Book").field("title")), "Must not be blank");
    assert_eq!(
        say(Violation::new("range").field("items").index(0).field("unitPrice")),
        "Nothing is free"
    );
}

#[test]
fn the_callers_language_beats_a_closer_rewording() {
    let renderer = reworded();
    assert_eq!(
        message("de", Violation::new("length").field("pin").param("min", 4), &renderer),
        "Die Länge muss mindestens 4 betragen"
    );
    assert_eq!(
        message("de", Violation::new("isbn").field("book").param("digits", 13), &renderer),
        "book braucht 13 Ziffern"
    );
    // The crate's own locales have this one, which needs no parameter.
    assert_eq!(message("de", Violation::new("isbn").field("book"), &renderer), "Ist keine ISBN");
    assert_eq!(message("tr", Violation::new("blank").field("x"), &renderer), "Boş olamaz");
}

#[test]
fn an_application_rewords_common_errors_and_adds_a_language() {
    let renderer = reworded();
    let texts = |language| {
        let body = body_in(language, CommonError::NotFound, &renderer);
        [body["title"].clone(), body["detail"].clone()]
    };
    assert_eq!(texts("en"), ["Not found", "The Shop has no such thing"]);
    assert_eq!(texts("de"), ["Nicht gefunden", "Die angeforderte Ressource wurde nicht gefunden"]);
    assert_eq!(texts("tr"), ["Yok", "Bulunamadı"]);
    assert!(!format!("{:?}", wording!("responses/wording")).contains("unrelated"));
}

#[test]
fn public_names_replace_internal_ones() {
    let names: PublicNames = serde_saphyr::from_str("resources: { user: author }\nfields: { article.name: title }\ncodes: { blank: cant_be_blank, not_an_admin: denied }").unwrap();
    let renderer = Renderer::builder().format(Compact::new()).public_names(names).build().unwrap();
    let report = || {
        Report::validation([
            Violation::new("blank").resource("Article").field("name"),
            Violation::new("taken").resource("user").field("name"),
        ])
    };
    assert_eq!(
        body(report(), &renderer)["errors"],
        json!([{ "resource": "Article", "field": "title", "code": "cant_be_blank" }, { "resource": "author", "field": "name", "code": "taken" }])
    );
    assert_eq!(body(SearchError::NotAnAdmin, &renderer)["code"], "denied");
    let problem = body(report(), &renderer.with_format(error_runtime::format::Problem::new()));
    assert_eq!(
        problem["errors"][0],
        json!({ "detail": "Must not be blank", "pointer": "/title", "code": "cant_be_blank" })
    );
}

#[test]
fn a_table_of_names_that_cannot_be_meant_is_refused() {
    let refusal = |text| serde_json::from_str::<PublicNames>(text).unwrap_err().to_string();
    assert!(refusal(r#"{"fields":{"name":"title"}}"#).contains("`resource.field`"));
    assert!(refusal(r#"{"field":{}}"#).contains("unknown field `field`"));
}

#[test]
fn a_body_counts_the_violations_that_it_leaves_out() {
    let report = |count: usize| {
        Report::validation((0..count).map(|index| Violation::new("blank").index(index)))
    };
    for (count, omitted) in [(1000, Value::Null), (1001, json!(1)), (100_000, json!(99_000))] {
        let body = body(report(count), &Renderer::default());
        assert_eq!((body["errors"].as_array().unwrap().len(), &body["omitted"]), (1000, &omitted));
    }
    let [problem, json_api, _, _, detailed, compact, _google] =
        every_format(Renderer::builder().max_violations(3));
    for renderer in [problem, json_api, detailed, compact] {
        for (report, omitted) in [(report(5), 2), (Report::batch([report(2), report(5)]), 4)] {
            let body = written(report, &renderer, &Context::new());
            assert!(body.contains(&format!("\"omitted\":{omitted}")), "{body}");
        }
    }
}

#[test]
fn a_rejected_value_is_sent_only_on_request_and_within_the_limit() {
    let report = |value: Value| {
        Report::validation([Violation::new("length")
            .field("pin")
            .param("min", 4)
            .rejected_value(value)])
    };
    for renderer in every_format(Renderer::builder().params(true)) {
        assert!(!written(report("zq9".into()), &renderer, &Context::new()).contains("zq9"));
    }
    assert!(!format!("{:?}", report("zq9".into())).contains("zq9"));
    let renderer = Renderer::builder().rejected_values(true).max_value_bytes(8).build().unwrap();
    let sent = |value: Value| body(report(value), &renderer)["errors"][0]["rejected_value"].clone();
    assert_eq!(sent(json!([1, 2])), json!([1, 2]));
    assert_eq!(sent(json!("123456789")), "12345678…");
    assert_eq!(sent(json!([1, 2, 3, 4, 5])), "[1,2,3,4…");
}

#[test]
fn a_declared_language_without_built_in_text_is_warned_of() {
    let build = || {
        drop(
            Renderer::builder()
                .languages(["en", "pt-BR", "tr", "pl"])
                .wording(wording!("responses/wording"))
                .build()
                .unwrap(),
        )
    };
    let events = crate::support::Logs::of(build).events();
    assert_eq!(events.iter().map(|event| &event["language"]).collect::<Vec<_>>(), ["pl"]);
}
