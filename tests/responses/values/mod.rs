//! Parameters that have words of their own: values, other errors, labels and quantities.

mod intl;
mod quantities;

use std::time::Duration;

use error_runtime::{
    ApiError, ApiValue, Context, ErrorRecord, Renderer, RendererBuilder, Report, Violation, catalog,
};
use rust_decimal::Decimal;
use serde_json::json;
use tempfile::TempDir;

use crate::overlays::folder;
use crate::support::{Logs, json};

#[derive(Debug, Clone, Copy, PartialEq, ApiValue)]
#[api_value(locales = "responses/values/locales")]
enum Plan {
    Free,
    TeamPlus,
}

#[derive(Debug, PartialEq, ApiError)]
#[api_error(status = 402, locales = "responses/values/locales", decode)]
enum Billing {
    Upgrade {
        plan: Plan,
    },
    Pick {
        plans: Vec<Plan>,
    },
    Short {
        due: Decimal,
        code: String,
    },
    Wait {
        #[api_error(header = "retry-after")]
        wait: Duration,
    },
    Full {
        used: u64,
        share: f64,
    },
    Files {
        count: u32,
    },
    Named {
        name: String,
    },
}

#[derive(Debug, thiserror::Error, ApiError)]
#[api_error(status = 422, locales = "responses/values/locales")]
enum Cell {
    #[error("text for the log")]
    TooLong {
        max: u32,
        #[api_error(sensitive)]
        owner: String,
    },
    #[error("db.internal is down")]
    #[api_error(internal)]
    Down,
}

#[derive(Debug, ApiError)]
#[api_error(status = 422, locales = "responses/values/locales")]
struct BadRow {
    row: u32,
    reason: Cell,
}

fn over(folder: &TempDir) -> RendererBuilder {
    Renderer::builder().overlay_dir(folder.path()).catalog(catalog![Billing])
}

/// The language that the response names, and its detail.
fn said_by(renderer: &Renderer, error: &impl ApiError, locale: &str) -> String {
    let response = error.render(renderer, &Context::new().locale(locale));
    let language = response.headers()["content-language"].to_str().unwrap();
    format!("{language}: {}", json(&response)["detail"].as_str().unwrap())
}

fn said(error: &impl ApiError, locale: &str) -> String {
    said_by(&Renderer::default(), error, locale)
}

fn with_params(error: &impl ApiError) -> ErrorRecord {
    Renderer::builder().params(true).build().unwrap().record(error, &Context::new().locale("de"))
}

fn bad_row() -> BadRow {
    BadRow { row: 3, reason: Cell::TooLong { max: 8, owner: "ana@example.com".into() } }
}

#[test]
fn a_value_selects_by_its_name_and_prints_its_word() {
    assert_eq!(said(&Billing::Upgrade { plan: Plan::Free }, "de"), "de: Bitte melden Sie sich an");
    assert_eq!(
        said(&Billing::Upgrade { plan: Plan::TeamPlus }, "de"),
        "de: Wechseln Sie zu Team Extra"
    );
    let both = Billing::Pick { plans: vec![Plan::Free, Plan::TeamPlus] };
    assert_eq!(said(&both, "de"), "de: Wählen Sie Gratis oder Team Extra");
}

#[test]
fn a_language_serves_only_with_each_part_that_is_printed() {
    assert_eq!(said(&Billing::Upgrade { plan: Plan::Free }, "he"), "he: נא להתחבר");
    assert_eq!(said(&Billing::Upgrade { plan: Plan::TeamPlus }, "he"), "en: Switch to Team Plus");
    assert_eq!(said(&bad_row(), "he"), "en: Row 3 is longer than 8 for ana@example.com");
}

#[test]
fn params_have_names_and_decode() {
    let errors = [
        (Billing::Upgrade { plan: Plan::TeamPlus }, json!({ "plan": "team-plus" })),
        (Billing::Pick { plans: vec![Plan::Free] }, json!({ "plans": ["free"] })),
        (Billing::Wait { wait: Duration::from_secs(90) }, json!({ "wait": 90 })),
        (
            Billing::Short { due: Decimal::new(1050, 2), code: "EUR".into() },
            json!({ "due": "10.50", "code": "EUR" }),
        ),
    ];
    for (error, params) in errors {
        let record = with_params(&error);
        assert_eq!(json!(record)["params"], params);
        assert_eq!(record.decode::<Billing>(), Some(error));
    }
}

#[test]
fn the_catalog_has_the_names() {
    let catalog = serde_json::from_str::<serde_json::Value>(&catalog![Billing].to_json()).unwrap();
    let upgrade = catalog["errors"]
        .as_array()
        .unwrap()
        .iter()
        .find(|entry| entry["code"] == "upgrade")
        .unwrap();
    let team = json!({ "name": "team-plus", "key": "plan-team-plus", "text": { "de": "Team Extra", "en": "Team Plus" } });
    assert_eq!(upgrade["params"][0]["values"][1], team);
}

#[test]
fn an_overlay_rewords_a_value_and_its_keys_are_checked() {
    let reworded = folder(&[("de", "plan-team-plus = Mannschaft")]);
    let renderer = over(&reworded).build().unwrap();
    assert_eq!(
        said_by(&renderer, &Billing::Upgrade { plan: Plan::TeamPlus }, "de"),
        "de: Wechseln Sie zu Mannschaft"
    );
    let translated_key = folder(&[("de", "upgrade = { $plan ->\n [mannschaft] A\n *[other] B\n}")]);
    let refusal = over(&translated_key).build().unwrap_err().to_string();
    assert!(refusal.contains("[mannschaft]") && refusal.contains("de.ftl:2"), "{refusal}");
}

#[test]
fn an_overlay_of_a_term_alone_is_refused_with_the_messages_to_copy() {
    let refusal = over(&folder(&[("en", "-brand = Other")])).build().unwrap_err().to_string();
    assert!(refusal.contains("`-brand` would keep its compiled text in `full`"), "{refusal}");
    over(&folder(&[("en", "-brand = Other\nfull = { -brand } is full")])).build().unwrap();
}

#[test]
fn a_nested_error_prints_its_detail_and_keeps_its_secrets() {
    let logs = Logs::of(|| {
        assert_eq!(said(&bad_row(), "de"), "de: Zeile 3 ist länger als 8 für ana@example.com")
    });
    assert!(logs.text().contains("bad_row") && !logs.text().contains("ana@"), "{}", logs.text());
    assert_eq!(json!(with_params(&bad_row()))["params"], json!({ "row": 3, "reason": "too_long" }));

    let hidden = json!(with_params(&BadRow { row: 3, reason: Cell::Down }));
    assert!(!hidden.to_string().to_lowercase().contains("down"), "{hidden}");
    assert_eq!(hidden["params"]["reason"], "internal_server_error");
}

#[test]
fn an_empty_variant_passes_to_the_next_language() {
    assert_eq!(said(&Billing::Files { count: 1 }, "de"), "en: One file is left");
    assert_eq!(said(&Billing::Files { count: 2 }, "de"), "de: Noch 2 Dateien");
}

#[test]
fn only_right_to_left_text_has_isolation_marks_unless_they_are_set() {
    let named = Billing::Named { name: "a.txt".into() };
    assert_eq!(said(&named, "he"), "he: \u{2068}a.txt\u{2069} תפוס");
    assert_eq!(said(&named, "de"), "de: a.txt ist vergeben");
    let set = |has_marks| Renderer::builder().isolation_marks(has_marks).build().unwrap();
    assert_eq!(said_by(&set(false), &named, "he"), "he: a.txt תפוס");
    assert_eq!(said_by(&set(true), &named, "de"), "de: \u{2068}a.txt\u{2069} ist vergeben");
}

#[test]
fn a_violation_has_its_fields_label() {
    #[derive(Debug, ApiError)]
    #[api_error(status = 422, locales = "responses/values/labelled")]
    struct Refused;

    assert_eq!(said(&Refused, "de"), "de: Die Adresse wurde abgelehnt");
    let report = Report::validation([
        Violation::new("served").field("address").field("postcode"),
        Violation::new("served").field("city"),
    ]);
    let body = json(&report.render(&Renderer::default(), &Context::new().locale("de")));
    assert_eq!(body["errors"][0]["label"], "Postleitzahl");
    assert_eq!(body["errors"][0]["detail"], "An diese Postleitzahl liefern wir nicht");
    assert_eq!(body["errors"][1].get("label"), None);
    assert_eq!(body["errors"][1]["detail"], "An diese city liefern wir nicht");
}

#[derive(Debug, ApiError)]
enum Store {
    #[api_error(internal)]
    Db(std::io::Error),
}

#[derive(Debug, thiserror::Error, ApiError)]
#[api_error(status = 400, untranslated)]
enum Import {
    #[error("bad row")]
    #[api_error(detail = "Row { $reason }")]
    One { reason: Store },
    #[error("bad rows")]
    #[api_error(detail = "Rows { $reasons }")]
    Many { reasons: Vec<Store> },
    #[error("bad file")]
    #[api_error(detail = "File { $reason }")]
    Any { reason: Report },
}

#[test]
fn the_cause_of_an_error_in_a_field_is_logged_though_display_leaves_it_out() {
    let full = || std::io::Error::other("disk full");
    for error in [
        Import::One { reason: Store::Db(full()) },
        Import::Many { reasons: vec![Store::Db(full())] },
        Import::Any { reason: Report::internal(full()) },
    ] {
        let event =
            Logs::of(|| error.log(&Renderer::default(), &Context::new())).events().remove(0);
        assert!(event["causes"].to_string().contains("disk full"), "{event}");
        assert!(!event["body"].to_string().contains("disk full"), "{event}");
    }
}

#[derive(Debug, ApiError)]
#[api_error(status = 422, untranslated, detail = "{ $rows } { $next }")]
struct Sheet<T: ApiError> {
    rows: Vec<BadRow>,
    next: T,
}

#[test]
fn the_catalog_has_the_errors_that_are_only_printed() {
    let catalog = catalog![Sheet<Billing>];
    assert_eq!(catalog.codes(), ["sheet"]);
    let catalog: serde_json::Value = serde_json::from_str(&catalog.to_json()).unwrap();
    for key in ["bad-row", "too-long", "upgrade"] {
        assert!(catalog["printed"].as_array().unwrap().iter().any(|entry| entry["key"] == key));
    }
}

#[test]
fn an_example_has_a_values_word_and_a_real_currency() {
    let page = catalog![Billing].to_html();
    assert!(page.contains("Pick Free") && page.contains("€3.00 is missing"), "{page}");
}
