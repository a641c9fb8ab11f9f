//! A whole body in one language: statuses' phrases, rules' numbers, and translations left empty.

use std::fs;

use error_runtime::format::JsonApi;
use error_runtime::{
    ApiError, CommonError, Context, ErrorRecord, Renderer, RendererBuilder, Report, StatusCode,
    Violation, catalog, wording,
};
use serde_json::{Value, json};

use crate::fixtures::body_in;

#[derive(Debug, ApiError)]
#[api_error(locales = "responses/right_text", status = 404)]
enum Shop {
    NoShelf,
    #[api_error(title = "Not Found")]
    Named,
    #[api_error(status = 499)]
    Unnamed,
    #[api_error(untranslated, detail = "English")]
    Inline,
    Hollow,
    HalfHollow,
    #[api_error(key = "api-error-quota")]
    Quota {
        left: u32,
    },
}

#[derive(Debug, ApiError)]
#[api_error(untranslated, status = 410)]
enum Codes {
    Removed,
}

#[derive(Debug, ApiError)]
#[api_error(locales = "responses/right_text")]
enum Likes {
    #[api_error(like = Codes::Removed, key = "shelf-gone")]
    OfUntranslated,
    #[api_error(like = Shop::NoShelf, key = "shelf-gone")]
    OfTranslated,
    #[api_error(like = Shop::NoShelf, untranslated, detail = "English")]
    Inline,
}

const BUILT_IN: [&str; 7] = ["de", "es", "fr", "it", "ja", "nl", "pt"];

fn declared() -> RendererBuilder {
    Renderer::builder().languages(BUILT_IN.into_iter().chain(["en", "tr"]))
}

#[test]
fn the_statuss_phrase_is_in_the_details_language() {
    let renderer = declared().build().unwrap();
    // The second round fills in templates.
    for _ in 0..2 {
        let title = |language, error: Report| body_in(language, error, &renderer)["title"].clone();
        assert_eq!(title("de-AT", Shop::NoShelf.into()), "Nicht gefunden");
        assert_eq!(title("en", Shop::NoShelf.into()), "Not Found");
        assert_eq!(title("fr", Shop::NoShelf.into()), "Not Found", "the detail is English");
        assert_eq!(title("tr", Shop::NoShelf.into()), "Bulunamadı", "the locale has the phrase");
        assert_eq!(title("tr", Shop::NoShelf.with_status(409)), "Conflict", "it lacks this one");
        assert_eq!(title("de", Shop::NoShelf.with_status(409)), "Konflikt");
        assert_eq!(title("de", Shop::NoShelf.with_detail("English")), "Not Found");
        assert_eq!(title("de", Shop::Named.into()), "Not Found");
        assert_eq!(title("de", Shop::Unnamed.into()), "Clientfehler");
        assert_eq!(title("de", Shop::Inline.into()), "Not Found");
        assert_eq!(title("de", Likes::OfUntranslated.into()), "Nicht mehr vorhanden");
        assert_eq!(title("de", Likes::OfTranslated.into()), "Nicht gefunden");
        assert_eq!(title("de", Likes::Inline.into()), "Not Found");
    }
    let batch = body_in("de", Report::batch([Shop::NoShelf, Shop::Unnamed]), &renderer);
    assert_eq!(batch["errors"][0]["title"], "Nicht gefunden");
    assert_eq!(batch["errors"][1]["title"], "Clientfehler");
    assert_eq!(body_in("de", Shop::NoShelf, &Renderer::default())["title"], "Nicht gefunden");
}

#[test]
fn every_status_has_a_phrase_in_every_built_in_language() {
    // With a wording, the English phrase too is read from the locales.
    let renderer = declared().wording(wording!("responses/right_text")).build().unwrap();
    for status in 400..600 {
        let title = |language, renderer: &Renderer| {
            body_in(language, Shop::NoShelf.with_status(status), renderer)["title"].clone()
        };
        assert_eq!(title("en", &renderer), title("en", &Renderer::default()));
        let report = || Report::from_status(StatusCode::from_u16(status).unwrap());
        let english = body_in("en", report(), &renderer);
        for language in BUILT_IN {
            let body = body_in(language, report(), &renderer);
            // Dutch has the same word for 409.
            if (language, status) != ("nl", 409) {
                assert_ne!(body["title"], english["title"], "{language} {status}");
            }
            assert_eq!(body["code"], english["code"]);
        }
    }
    let upgrade = Report::from_status(StatusCode::UPGRADE_REQUIRED);
    assert_eq!(body_in("de", upgrade, &renderer)["title"], "Protokollwechsel erforderlich");
}

#[test]
fn a_wording_adds_phrases_and_leaves_the_applications_own_keys() {
    let renderer = declared().wording(wording!("responses/right_text")).build().unwrap();
    assert_eq!(body_in("tr", Shop::NoShelf, &renderer)["title"], "Bulunamadı");
    assert_eq!(body_in("tr", Shop::Unnamed, &renderer)["title"], "Client Error");
    assert_eq!(body_in("de", Shop::Quota { left: 2 }, &renderer)["detail"], "Nur noch 2");
}

#[test]
fn a_translated_phrase_does_not_make_an_error_a_violation() {
    #[derive(Debug, ApiError)]
    #[api_error(locales = "responses/right_text", key = "no-shelf", status = 400, code = "taken")]
    struct Taken;

    let renderer = declared().format(JsonApi::new()).build().unwrap();
    let response = Taken.with_pointer("/a").render(&renderer, &Context::new().locale("de"));
    let record = ErrorRecord::from_response(response.status(), response.headers(), response.body());
    assert_eq!((record.title(), record.violations().len()), ("Fehlerhafte Anfrage", 0));

    // A reader tells the two apart by their titles, as it does in English.
    let renderer = declared().build().unwrap();
    for language in BUILT_IN {
        let phrase =
            body_in(language, Report::from_status(StatusCode::GONE).with_status(400), &renderer);
        assert_ne!(phrase["title"], body_in(language, CommonError::BadRequest, &renderer)["title"]);
    }
}

#[test]
fn the_catalog_has_the_phrases_and_an_earlier_snapshot_gains_them() {
    let renderer = declared().build().unwrap();
    let catalog = catalog![Shop].rendered_by(&renderer);
    assert!(catalog.to_html().contains(">Nicht gefunden<"));
    let mut document: Value = serde_json::from_str(&catalog.to_json()).unwrap();
    let errors = document["errors"].as_array().unwrap();
    let titles = |code| &errors.iter().find(|entry| entry["code"] == code).unwrap()["title"];
    assert_eq!(
        *titles("no_shelf"),
        json!({ "en": "Not Found", "de": "Nicht gefunden", "tr": "Bulunamadı" })
    );
    assert_eq!(*titles("named"), json!({ "en": "Not Found" }));
    assert_eq!(*titles("inline"), json!({ "en": "Not Found" }));

    // The first release wrote no translated phrase.
    for entry in document["errors"].as_array_mut().unwrap() {
        if entry["title"]["en"] != "Some title" {
            entry["title"].as_object_mut().unwrap().remove("de");
        }
    }
    let folder = tempfile::tempdir().unwrap();
    let (path, stored) = (folder.path().join("errors.json"), document.to_string());
    fs::write(&path, &stored).unwrap();
    catalog.assert_snapshot(&path);
    assert_eq!(fs::read_to_string(&path).unwrap(), catalog.to_json());
}

#[test]
fn a_ranges_bounds_have_the_languages_decimal_mark() {
    let renderer = declared().build().unwrap();
    let detail = |language, bounds: &[&str]| {
        let mut violation = Violation::new("range").field("x");
        for name in bounds {
            violation = violation.param(*name, if name.ends_with("min") { 0.001 } else { 1500.5 });
        }
        let body = body_in(language, Report::validation([violation]), &renderer);
        body["errors"][0]["detail"].as_str().unwrap().to_owned()
    };
    assert_eq!(detail("de", &["min", "max"]), "Muss zwischen 0,001 und 1500,5 liegen");
    assert_eq!(detail("en", &["min", "max"]), "Must be between 0.001 and 1500.5");
    for language in ["de", "es", "fr", "it", "nl", "pt"] {
        for low in ["min", "exclusive_min"] {
            for high in ["max", "exclusive_max"] {
                for bounds in [&[low][..], &[high], &[low, high]] {
                    let text = detail(language, bounds);
                    assert!(text.contains(',') && !text.contains('.'), "{text}");
                }
            }
        }
    }
}

#[test]
fn an_empty_translation_gives_way_to_the_next_language() {
    let texts = |language, error: Shop, renderer: &Renderer| {
        let body = body_in(language, error, renderer);
        json!([body["title"], body["detail"]])
    };
    let renderer = Renderer::default();
    assert_eq!(texts("de, tr", Shop::Hollow, &renderer), json!(["Bir başlık", "Bir metin"]));
    assert_eq!(texts("de", Shop::Hollow, &renderer), json!(["Some title", "Some text"]));
    assert_eq!(texts("de, tr", Shop::HalfHollow, &renderer), json!(["Nicht gefunden", "Ein Text"]));

    let folder = tempfile::tempdir().unwrap();
    for language in ["tr", "fr"] {
        fs::write(folder.path().join(format!("{language}.ftl")), "hollow = { \"\" }").unwrap();
    }
    let loaded = Renderer::builder().overlay_dir(folder.path()).catalog(catalog![Shop]);
    let renderer = loaded.build().unwrap();
    assert_eq!(texts("fr, tr", Shop::Hollow, &renderer), json!(["Bir başlık", "Bir metin"]));
}
