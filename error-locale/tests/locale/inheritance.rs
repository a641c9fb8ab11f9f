//! A regional locale has what its parent has.

use error_locale::settings::Settings;

use crate::support::{NONE, diagnostics, oops, parsed, tag, text_in};

const SOURCE: (&str, &str) = ("en", "oops = Detail\n .title = Title");

#[test]
fn value_and_title_are_each_inherited() {
    let german = ("de", "oops = Maß\n .title = Titel");
    for swiss in ["", "oops = Mass", "oops =\n .title = Grüezi"] {
        assert_eq!(oops(&[SOURCE, german, ("de-CH", swiss)]), NONE);
    }
}

#[test]
fn an_inherited_message_uses_the_regions_terms() {
    let parsed =
        parsed(&[("de", "-bike = Fahrrad\noops = Kein { -bike }"), ("de-CH", "-bike = Velo")]);
    assert_eq!([text_in(&parsed, "de"), text_in(&parsed, "de-CH")], ["Kein Fahrrad", "Kein Velo"]);
}

#[test]
fn the_nearest_parent_wins() {
    let parsed =
        parsed(&[("es", "oops = es"), ("es-419", "oops = es-419"), ("es-MX", ""), ("es-ES", "")]);
    assert_eq!([text_in(&parsed, "es-MX"), text_in(&parsed, "es-ES")], ["es-419", "es"]);
}

#[test]
fn nothing_comes_from_a_child_a_sibling_or_another_script() {
    for (full, empty) in [("de-CH", "de"), ("pt-BR", "pt-PT"), ("zh", "zh-TW"), ("sr", "sr-Latn")] {
        let found = oops(&[SOURCE, (full, SOURCE.1), (empty, "")]);
        assert!(
            matches!(&found[..], [diagnostic] if diagnostic.contains(&format!("`{empty}` has no message"))),
            "{found:?}"
        );
    }
}

#[test]
fn a_parents_fault_is_reported_once() {
    for german in ["", "oops = { $nope }\n .title = T", "oops = { -nope }\n .title = T", "oops: D"]
    {
        let found = oops(&[SOURCE, ("de", german), ("de-AT", ""), ("de-CH", "")]);
        assert!(
            matches!(&found[..], [diagnostic] if diagnostic.starts_with("de.ftl")),
            "{found:?}"
        );
    }
}

#[test]
fn the_source_inherits_too() {
    let settings = Settings {
        source_locale: Some((tag("en-US"), error_locale::diagnostic::Place::file(""))),
        ..Settings::default()
    };
    assert_eq!(
        diagnostics(&parsed(&[("en", "oops = D"), ("en-US", "")]), &settings, &["oops"]),
        NONE
    );
    assert_eq!(diagnostics(&parsed(&[("en", ""), ("en-US", "")]), &settings, &["oops"]).len(), 1);
}
