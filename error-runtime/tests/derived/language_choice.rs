//! Which language a caller gets.

use error_runtime::{ApiError, CommonError, Context, Renderer};

use crate::support::{Sample, loaded};

/// Its message in each locale is that locale's name.
#[derive(Debug, ApiError)]
#[api_error(status = 400, locales = "tests/derived/locales/many")]
struct Which;

fn language(renderer: &Renderer, context: &Context, error: &dyn ApiError) -> String {
    error.render(renderer, context).headers()["content-language"].to_str().unwrap().to_owned()
}

fn chosen_by(renderer: &Renderer, context: &Context) -> String {
    let language = language(renderer, context, &Which);
    assert_eq!(crate::support::body_by(renderer, context, &Which)["detail"], language);
    language
}

#[track_caller]
fn assert_choices(renderer: &Renderer, cases: &[(&str, &str)]) {
    let found: Vec<String> = cases
        .iter()
        .map(|(header, _)| chosen_by(renderer, &Context::new().accept_language(header)))
        .collect();
    let wrong: Vec<_> =
        cases.iter().zip(found).filter(|((_, expected), found)| expected != found).collect();
    assert!(wrong.is_empty(), "{wrong:?}");
}

#[test]
fn quality_decides_and_then_order() {
    assert_choices(
        &Renderer::default(),
        &[
            ("en;q=0.1, de;q=0.9", "de"),
            ("fr, de", "fr"),
            ("fr;q=0.5, de;q=0.5, en;q=0.4", "fr"),
            ("fr;q=0.001, de;q=0.002", "de"),
            ("ja, ko;q=0.9, fr;q=0.8", "fr"),
            ("de-AT, fr;q=0.9", "de"),
            ("*, de;q=0.5", "en"),
            ("", "en"),
            ("ja", "en"),
        ],
    );
}

#[test]
fn loose_spellings_are_read_and_junk_is_passed_over() {
    assert_choices(
        &Renderer::default(),
        &[
            ("de ;q=0.9", "de"),
            ("\tDE ; Q = 0.9 ,", "de"),
            ("de-DE-u-co-phonebk", "de"),
            ("pt_pt", "pt-PT"),
            ("fr;q=.2, de;q=.3", "de"),
            ("fr;q=1.0, de;q=1.9", "fr"),
            (",, ;, é, fr;q=x, en-;q=1, de;q=0.1", "de"),
        ],
    );
    assert_eq!(
        chosen_by(&Renderer::default(), &Context::new().accept_language(b"\xff\0, de")),
        "de"
    );
}

#[test]
fn a_refused_language_is_not_sent() {
    let german = Renderer::builder().default_language("de").build().unwrap();
    assert_choices(
        &german,
        &[
            ("", "de"),
            ("*", "de"),
            ("de;q=0, *", "en"),
            ("de;q=0.000", "en"),
            ("de;q=0, en;q=0", "es-419"),
            ("en-GB;q=0, en-AU", "en"),
            ("en;q=0, en-GB", "en-GB"),
            ("iw;q=0, he-IL", "de"),
            ("*;q=0", "de"),
        ],
    );
}

#[test]
fn scripts_aliases_and_parents() {
    assert_choices(
        &Renderer::default(),
        &[
            ("zh-TW", "zh-Hant"),
            ("zh-HK", "zh-Hant"),
            ("zh-CN", "zh"),
            ("zh-Hans-TW", "zh"),
            ("es-MX", "es-419"),
            ("es", "es-ES"),
            ("pt-AO", "pt-PT"),
            ("pt-BR", "pt"),
            ("en-US", "en"),
            ("no", "nb"),
            ("no-NO", "nb"),
            ("iw", "he"),
            ("sh", "sr-Latn"),
            ("sr-Cyrl, fr;q=0.1", "fr"),
            ("sr-Cyrl", "sr-Latn"),
        ],
    );
}

#[test]
fn a_saved_locale_comes_before_the_header() {
    let chosen = |saved| {
        chosen_by(&Renderer::default(), &Context::new().locale(saved).accept_language("de, fr;q=0"))
    };
    assert_eq!(
        ["fr", " fr_CA ", "ja", "not a tag", ""].map(chosen),
        ["fr", "fr", "de", "de", "de"]
    );
}

#[test]
fn declared_languages_bound_every_error() {
    let renderer = Renderer::builder().languages(["fr", "de", "ja"]).build().unwrap();
    assert_choices(
        &renderer,
        &[
            ("de-CH", "de"),
            ("nb, de;q=0.1", "de"),
            ("en", "fr"),
            ("ja", "fr"),
            ("*", "fr"),
            ("fr;q=0", "de"),
        ],
    );
    let german = Context::new().accept_language("de");
    assert_eq!(language(&renderer, &german, &CommonError::NotFound), "de");
    assert_eq!(language(&Renderer::default(), &german, &CommonError::NotFound), "de");
}

#[test]
fn a_locale_without_the_message_gives_way_to_the_callers_next() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("fr.ftl"), "api-error-not-found = Introuvable").unwrap();
    let renderer =
        loaded(Renderer::builder().overlay_dir(folder.path()), &["de"], "sample = Beispiel");
    assert_eq!(
        language(&renderer, &Context::new().accept_language("fr, de;q=0.5"), &Sample::default()),
        "de"
    );
}

#[test]
fn the_header_is_read_up_to_32_entries_and_1_kib() {
    let after_entries = |count| "ja,".repeat(count) + "de";
    let ending_at = |bytes: usize, tail| format!("ja,{}de{tail}", " ".repeat(bytes - 5));
    assert_choices(
        &Renderer::default(),
        &[
            (&after_entries(31), "de"),
            (&after_entries(32), "en"),
            (&format!("fr;q=0.1,{}", after_entries(1_000_000)), "fr"),
            (&ending_at(1024, ""), "de"),
            (&ending_at(1024, ",fr"), "de"),
            (&ending_at(1025, ""), "en"),
            (&ending_at(1024, ";q=0"), "en"),
            (&"x".repeat(1 << 20), "en"),
        ],
    );
}

#[test]
fn refusing_every_declared_language_gives_no_other() {
    use error_runtime::CommonError;
    let renderer = Renderer::builder().languages(["de", "fr"]).build().unwrap();
    let response =
        CommonError::NotFound.render(&renderer, &Context::new().accept_language("de;q=0, fr;q=0"));
    assert_eq!(response.headers()["content-language"], "de");
}
