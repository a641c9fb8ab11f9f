//! The catalog, its diff and the snapshot of enums with these shapes.
#![expect(dead_code, reason = "a catalog reads types, not values")]

use std::fs;

use error_catalog::{Document, diff};
use error_runtime::{ApiError, Catalog, Renderer, Report, catalog, openapi};
use error_tests_depot::stock::{Codes, StockError, YardError};
use serde_json::{Value, json};

use super::entries;

fn named(catalog: &Catalog, name: &str) -> Value {
    entries(catalog).into_iter().find(|entry| entry["name"] == name).unwrap()
}

#[test]
fn a_like_variant_has_its_targets_code_and_its_own_message() {
    let catalog = catalog![StockError];
    assert_eq!(
        catalog.codes(),
        ["bad_lower", "bad_upper", "broken_item", "internal_server_error", "no_shelf"]
    );
    assert!(catalog.is_open(), "a rule may map the `foreign` variant to anything");
    assert_eq!(
        named(&catalog, "StockError::ShelfGone"),
        json!({
            "code": "no_shelf", "status": 404, "key": "shelf-gone", "name": "StockError::ShelfGone",
            "params": [{ "name": "id", "type": "integer" }],
            "title": { "en": "Not Found", "de": "Nicht gefunden" },
            "detail": { "en": "Shelf { $id } is gone", "de": "Regal { $id } gibt es nicht mehr" },
            "source_locale": "en", "link": "https://shop.example/errors#no_shelf",
            "meta": { "kind": "user" },
        })
    );
}

#[test]
fn titles_come_from_the_target_and_a_with_variants_text_from_itself() {
    let catalog = catalog![YardError];
    let titles = json!({ "en": "Closed", "de": "Geschlossen" });
    assert_eq!(named(&catalog, "YardError::DockClosed")["title"], titles);
    let refused = named(&catalog, "YardError::Refused");
    assert_eq!(refused["title"], titles);
    assert_eq!([&refused["code"], &refused["key"]], ["closed", "bound-refused"]);
    assert_eq!(refused["params"], json!([{ "name": "text", "type": "string" }]));
    let responses = Value::from(openapi::responses(&catalog, &Renderer::default()));
    assert!(responses["503"].to_string().contains("text cannot be a bound"));
    let example = YardError::Refused { text: "x".into() };
    assert_eq!(catalog.clone().with_error(example).unwrap().to_json(), catalog.to_json());
}

#[test]
fn a_with_variant_may_return_its_own_type() {
    #[derive(Debug, ApiError)]
    #[api_error(untranslated, status = 400)]
    enum Own {
        Plain,
        #[api_error(with = plain, may_return(Own), detail = "Reworded")]
        Mapped,
    }
    fn plain() -> Report {
        Own::Plain.into()
    }
    assert_eq!(entries(&catalog![Own]).len(), 2);
}

#[test]
fn a_code_that_is_declared_again_is_a_repeat_of_the_target() {
    #[derive(Debug, ApiError)]
    #[api_error(untranslated, status = 400)]
    struct NoShelf;
    #[derive(Debug, ApiError)]
    #[api_error(untranslated, like = Codes::NoShelf)]
    struct Gone;
    assert!(catalog![Gone, StockError].with::<Codes>().is_ok());
    let message = catalog![Gone].with::<NoShelf>().unwrap_err().to_string();
    assert!(message.contains("Codes::NoShelf` and"), "{message}");
}

#[derive(Debug, ApiError)]
#[api_error(untranslated, status = 409, code = "busy")]
struct Bare;

#[derive(Debug, ApiError)]
#[api_error(untranslated, status = 409, code = "busy", meta(team = "a", tier = 1), retryable)]
struct Marked;

#[derive(Debug, ApiError)]
#[api_error(untranslated, status = 409, code = "busy", meta(team = "b"), retryable = false)]
struct Remarked;

fn changes(old: &str, new: &Catalog) -> Vec<String> {
    let read = |json: &str| Document::read(json.as_bytes(), "errors.json").unwrap();
    let changes = diff(&read(old), &read(&new.to_json()));
    assert!(changes.iter().all(|change| !change.breaking));
    changes.into_iter().map(|change| change.message).collect()
}

#[test]
fn a_change_of_meta_or_retryable_is_compatible() {
    assert_eq!(
        changes(&catalog![Bare].to_json(), &catalog![Marked]),
        ["now has `meta.team`", "now has `meta.tier`", "changed `retryable` from unset to true"]
    );
    assert_eq!(
        changes(&catalog![Marked].to_json(), &catalog![Remarked]),
        [
            r#"changed `meta.team` from "a" to "b""#,
            "no longer has `meta.tier`",
            "changed `retryable` from true to false"
        ]
    );
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("errors.json");
    catalog![Marked].assert_snapshot(&path);
    catalog![Remarked].assert_snapshot(&path);
    assert_eq!(fs::read_to_string(&path).unwrap(), catalog![Remarked].to_json());
}

#[test]
fn a_file_from_before_meta_was_recorded_gains_it() {
    let stored = r#"{"version":1,"errors":[{"code":"busy","status":409,"params":[],
        "title":{"en":"Conflict"},"detail":{},"source_locale":"en","name":"Marked"}]}"#;
    assert_eq!(changes(stored, &catalog![Marked])[0], "now has `meta.team`");
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("errors.json");
    fs::write(&path, stored).unwrap();
    catalog![Marked].assert_snapshot(&path);
    assert_eq!(fs::read_to_string(&path).unwrap(), catalog![Marked].to_json());
}
