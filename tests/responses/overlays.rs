//! Text that is loaded at run time.

use std::fs;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use error_runtime::{
    ApiError, CommonError, Context, Override, Renderer, RendererBuilder, Report, catalog,
};
use tempfile::TempDir;

use crate::fixtures::{SearchError, body, body_in, filter};
use crate::support::Logs;

pub fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    files.iter().for_each(|(locale, text)| {
        fs::write(folder.path().join(format!("{locale}.ftl")), text).unwrap()
    });
    folder
}

pub fn over(folder: impl AsRef<Path>) -> RendererBuilder {
    Renderer::builder().overlay_dir(folder.as_ref()).catalog(catalog![SearchError])
}

fn refusal(text: &str) -> String {
    let folder = folder(&[("de", text)]);
    over(&folder).build().unwrap_err().to_string().replace(folder.path().to_str().unwrap(), "")
}

#[test]
fn a_file_rewords_one_member_in_one_language() {
    let folder = folder(&[(
        "de",
        "filter-not-allowed = Kein Filter: { $filter }\nrate-limited =\n    .title = Langsam",
    )]);
    let renderer = over(&folder).build().unwrap();
    let texts = |language, error: SearchError| {
        let body = body_in(language, error, &renderer);
        format!("{} / {}", body["title"].as_str().unwrap(), body["detail"].as_str().unwrap())
    };
    assert_eq!(texts("de", filter("x")), "Filter nicht erlaubt / Kein Filter: x");
    assert_eq!(texts("de", SearchError::RateLimited { seconds: 2 }), "Langsam / Erneut in 2 s");
    assert_eq!(
        texts("fr, de;q=0.5", filter("x")),
        "Filter not allowed / x n’est pas un filtre permis"
    );
}

#[test]
fn a_region_inherits_loaded_text_unless_it_has_its_own() {
    let folder = folder(&[
        ("de", "filter-not-allowed = Neu\nnot-an-admin = Neu"),
        ("fr-CA", "not-an-admin = Nouveau"),
    ]);
    let renderer = over(&folder).build().unwrap();
    assert_eq!(body_in("de-CH", filter("x"), &renderer)["detail"], "Neu");
    assert_eq!(body_in("de-CH", SearchError::NotAnAdmin, &renderer)["detail"], "Kei Adminrächt");
    assert_eq!(body_in("fr-CA", SearchError::NotAnAdmin, &renderer)["detail"], "Nouveau");
    assert_eq!(body_in("fr-CA", filter("x"), &renderer)["detail"], "x n’est pas un filtre permis");
}

#[test]
fn a_file_adds_a_language_with_its_plurals() {
    let folder = folder(&[(
        "pl",
        "rate-limited = { $seconds ->\n [one] sekunda\n [few] sekundy\n *[many] sekund\n}",
    )]);
    let renderer = over(&folder).build().unwrap();
    let response = SearchError::RateLimited { seconds: 22 }
        .render(&renderer, &Context::new().accept_language("pl, de;q=0.5"));
    assert_eq!(response.headers()["content-language"], "pl");
    let body = crate::support::json(&response);
    assert_eq!([&body["detail"], &body["title"]], ["sekundy", "Zu viele Anfragen"]);
    assert_eq!(
        body_in("pl, de;q=0.5", SearchError::NotAnAdmin, &renderer)["detail"],
        "Keine Adminrechte"
    );
}

#[test]
fn a_later_folder_and_then_an_override_win() {
    let (first, second) = (
        folder(&[("en", "not-an-admin = 1\nfilter-not-allowed = 1\nwrong-pin = 1")]),
        folder(&[("en", "not-an-admin = 2")]),
    );
    let renderer = over(&first)
        .overlay_dir(second.path())
        .override_code("wrong_pin", Override::new().detail("3"))
        .build()
        .unwrap();
    let details = [filter("x"), SearchError::NotAnAdmin, crate::fixtures::wrong_pin()]
        .map(|error| body(error, &renderer)["detail"].clone());
    assert_eq!(details, ["1", "2", "3"]);
}

#[test]
fn common_errors_need_no_catalog() {
    let folder = folder(&[("en", "api-error-not-found = Gone fishing")]);
    assert_eq!(
        body(
            CommonError::NotFound,
            &Renderer::builder().overlay_dir(folder.path()).build().unwrap()
        )["detail"],
        "Gone fishing"
    );
}

#[test]
fn a_file_gets_the_checks_of_the_build() {
    assert_eq!(
        refusal("\nfilter-not-allowed = { $filtr }"),
        "`de` uses `$filtr`, which is not a parameter of `FilterNotAllowed`\n  --> /de.ftl:2:24\n   |  filter-not-allowed = { $filtr }\n   = help: did you mean `$filter`?"
    );
    let faults = [
        ("filter-not-allowed = { $filter ->\n [one] a\n *[other] b\n}", "as a number"),
        ("not-an-admin = { -brand }", "the term `-brand`"),
        ("not-an-admin = { SHOUT(\"a\") }", "not a known function"),
        ("not-an-admin = { not-an-admin }", "cycle"),
        ("not-an-admin = a\nnot-an-admin = b", "twice"),
        ("not-an-admin: a", "not `:`"),
        ("not-an-amdin = a", "did you mean `not-an-admin`?"),
        ("api-error-no-such-thing = a", "not the key of any error"),
        ("api-error-not-found = { $path }", "has no parameters"),
        ("api-error-rule-length--pin = { $mni }", "did you mean `$min`?"),
    ];
    for (text, cause) in faults {
        let refusal = refusal(text);
        assert!(refusal.contains(cause) && refusal.contains("/de.ftl:"), "{refusal}");
    }
}

#[test]
fn a_message_for_an_error_that_was_not_named_is_not_passed_over_in_silence() {
    let folder = folder(&[("en", "sign-in-button = Sign in")]);
    assert!(
        Renderer::builder()
            .overlay_dir(folder.path())
            .build()
            .unwrap_err()
            .to_string()
            .contains(".catalog(")
    );
    assert_eq!(
        Logs::of(|| drop(over(&folder).build().unwrap())).events()[0]["key"],
        "sign-in-button"
    );
    assert!(over("no/such/folder").build().unwrap_err().to_string().contains("no/such/folder"));
}

#[test]
fn a_bad_reload_leaves_the_old_text_in_service() {
    let folder = folder(&[("en", "not-an-admin = First")]);
    let renderer = over(&folder).build().unwrap();
    let (clone, file) = (renderer.clone(), folder.path().join("en.ftl"));
    fs::write(&file, "not-an-admin = Second\nfilter-not-allowed = { $oops }").unwrap();
    assert!(renderer.reload().unwrap_err().to_string().contains("en.ftl:2:"));
    assert_eq!(body(SearchError::NotAnAdmin, &clone)["detail"], "First");
    fs::write(&file, "not-an-admin = Third").unwrap();
    renderer.reload().unwrap();
    assert_eq!(body(SearchError::NotAnAdmin, &clone)["detail"], "Third");
    fs::remove_file(&file).unwrap();
    renderer.reload().unwrap();
    assert_eq!(body(SearchError::NotAnAdmin, &clone)["detail"], "User doesn't have admin rights.");
}

#[test]
fn a_response_never_mixes_two_versions() {
    let version = |number: u32| {
        format!("not-an-admin = {number}\n    .title = {number}\napi-error-conflict = {number}")
    };
    let folder = folder(&[("en", &version(0))]);
    let (renderer, is_done) = (over(&folder).build().unwrap(), AtomicBool::new(false));
    std::thread::scope(|threads| {
        threads.spawn(|| {
            for number in 1..=40 {
                fs::write(folder.path().join("en.ftl"), version(number)).unwrap();
                renderer.reload().unwrap();
            }
            is_done.store(true, Ordering::Relaxed);
        });
        for _ in (0..1_000_000).take_while(|_| !is_done.load(Ordering::Relaxed)) {
            let errors = &body(
                Report::batch([
                    Report::from(SearchError::NotAnAdmin),
                    CommonError::Conflict.into(),
                ]),
                &renderer,
            )["errors"];
            assert_eq!([&errors[0]["title"], &errors[1]["detail"]], [&errors[0]["detail"]; 2]);
        }
    });
    assert_eq!(body(SearchError::NotAnAdmin, &renderer)["detail"], "40");
}
