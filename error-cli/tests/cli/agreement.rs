//! The tool reports an error in exactly those folders that the build refuses.

use error_locale::check::{ErrorSpec, FieldKind, FieldUsage, check};
use error_locale::discover::LocaleFiles;
use error_locale::packed::MessagesBuilder;
use error_locale::parsed::ParsedLocales;
use error_locale::wording::compile_wording;
use serde_json::json;

use crate::support::{Folder, catalog};

const MANIFEST: &str = "[package]\nname = 'shop'\n[workspace]\n\
    [package.metadata.api-error]\nincomplete = ['fr']\nfunctions = ['SHOUT']\n";
const SOUND: &str = "KEY = { $arg0 } { NUMBER($n) }\n .title = T\nb = B\n";
const PARAMS: [(&str, bool); 2] = [("arg0", false), ("n", true)];

/// What the file of one locale has in place of [`SOUND`], and whether the build refuses it as `de`.
const TEXTS: [(&str, bool); 31] = [
    (SOUND, false),
    ("KEY = { \"\" }\n .title = { \"\" }\nb = B\n", false),
    ("KEY = { $n ->\n [0] A\n *[other] B\n}\n .title = T\nb = B\n", false),
    ("KEY = { SHOUT($arg0) } { NUMBER($n, useGrouping: 0) }\n .title = T\nb = B\n", false),
    ("KEY = { $arg0 }\n .title = T\n .hint = { -gone } { $other }\nb = B\n", false),
    ("KEY = { $arg0 }\n .title = T\nb = B\nspare = { -gone }\n", false),
    ("KEY = { $arg0 }\n .title = T\nb = B\n-spare = { -gone }\n", false),
    ("KEY = { 0 }\n .title = T\nb = B\napi-error-conflict = C\napi-error-status-404 = N\n", false),
    ("", true),
    ("b = B\n", true),
    ("KEY = A\nb = B\n", true),
    ("KEY =\n .title = T\nb = B\n", true),
    ("KEY =\n .hint = T\nb = B\n", true),
    ("KEY = A\n .title = T\n b = B\n", true),
    ("KEY = A\n title = T\nb = B\n", true),
    ("KEY = { $\nb = B\n", true),
    ("KEY = A\n\t.title = T\nb = B\n", true),
    ("KEY = A\n .title = T\nb = B\nb = C\n", true),
    ("KEY = {0}\n .title = T\nb = B\n", true),
    ("KEY = %{arg0}\n .title = T\nb = B\n", true),
    ("KEY = { $other }\n .title = T\nb = B\n", true),
    ("KEY = A\n .title = { $other }\nb = B\n", true),
    ("KEY = { own }\n .title = T\nb = B\nown = { $other }\n", true),
    ("KEY = { b.hint }\n .title = T\nb = B\n .hint = { -gone }\n", true),
    ("KEY = { KEY }\n .title = T\nb = B\n", true),
    ("KEY = { -t }\n .title = T\nb = B\n-t = { $case }\n", true),
    ("KEY = { WHISPER($n) }\n .title = T\nb = B\n", true),
    ("KEY = { NUMBER($n, style: \"currency\") }\n .title = T\nb = B\n", true),
    ("KEY = { $n ->\n [eins] A\n *[other] B\n}\n .title = T\nb = B\n", true),
    ("KEY = { NUMBER($arg0) }\n .title = T\nb = B\n", true),
    ("KEY = A\n .title = T\nb = B\napi-error-conflict = { -gone }\n", true),
];

/// Takes the steps of the derive, for two errors, and those of `wording!`.
fn build_refuses(folder: &Folder, key: &str) -> bool {
    let settings = error_project::read_settings(folder.path()).unwrap();
    let parsed = ParsedLocales::new(&LocaleFiles::read(&settings.locales.0, "locales"));
    let Ok(source) = settings.source(&parsed) else { return true };
    let mut first = ErrorSpec { name: "E::A", key: Some(key), ..ErrorSpec::default() };
    for (name, is_number) in PARAMS {
        first.variables.push(name);
        first.fields.push(FieldUsage::new(
            true,
            if is_number { FieldKind::Number } else { FieldKind::Text },
        ));
    }
    let mut specs = [first, ErrorSpec { name: "E::B", key: Some("b"), ..ErrorSpec::default() }];
    let checked = check(&parsed, source, &settings, &mut specs, &mut MessagesBuilder::default());
    !checked.diagnostics.is_empty()
        || compile_wording(&parsed, source, &settings.functions).is_err()
}

fn tool_refuses(folder: &Folder, flags: &str) -> bool {
    let run = folder.run(&format!("check --format json {flags}"));
    run.code == 2 || run.findings(&["severity"]).contains(&"error".to_owned())
}

/// A crate whose `en` and `de` are sound, but for what `files` replaces.
fn crate_with(key: &str, files: &[(&str, &str)]) -> Folder {
    let params = json!([{ "name": "arg0", "type": "string" }, { "name": "n", "type": "integer" }]);
    let errors = json!([
        { "code": "a", "status": 400, "key": key, "name": "E::A", "params": params },
        { "code": "b", "status": 400, "key": "b", "name": "E::B" },
    ]);
    let folder = Folder::with(&[("Cargo.toml", MANIFEST), ("errors.json", &catalog(errors))]);
    for (locale, text) in [("en", SOUND), ("de", SOUND)].iter().chain(files) {
        folder.write(&format!("locales/{locale}.ftl"), text.replace("KEY", key));
    }
    folder
}

#[test]
fn with_a_catalog_they_agree_on_every_text_in_every_kind_of_locale() {
    // A translation, the source, an incomplete locale, a region, and a key like a built-in one.
    let places = [("de", "a"), ("en", "a"), ("fr", "a"), ("de-CH", "a"), ("de", "api-error-quota")];
    let mut disagreements = Vec::new();
    for (text, is_faulty) in TEXTS {
        for (locale, key) in places {
            let folder = crate_with(key, &[(locale, text)]);
            let is_refused = build_refuses(&folder, key);
            if locale == "de" {
                assert_eq!(is_refused, is_faulty, "{text}");
            }
            if tool_refuses(&folder, "--catalog errors.json") != is_refused {
                disagreements.push((locale, key, text, is_refused));
            }
        }
    }
    assert!(disagreements.is_empty(), "{disagreements:#?}");
}

#[test]
fn without_one_they_agree_on_a_translation_but_for_the_fields_types() {
    for (text, is_faulty) in TEXTS {
        let needs_types = text.contains("NUMBER($arg0)");
        for key in ["a", "api-error-quota"] {
            let folder = crate_with(key, &[("de", text)]);
            assert_eq!(tool_refuses(&folder, ""), is_faulty && !needs_types, "{key}: {text}");
        }
    }
}

#[test]
fn they_agree_on_names_and_on_what_a_region_does_to_an_inherited_message() {
    let german = "KEY = { -t } { own }\n .title = T\nb = B\n-t = T\nown = O\n";
    let cases = [
        ("de-CH", "-t = Other\n", false),
        ("de-CH", "-t = { -gone }\n", true),
        ("de-CH", "-t = { $case }\n", true),
        ("de-CH", "own = { $other }\n", true),
        ("de-CH", "KEY = A\n-t = { -gone }\n", false),
        ("de-CH", "KEY =\n .title = U\n-t = { -gone }\n", true),
        ("sr@latin", SOUND, true),
        ("sr-Latn", SOUND, false),
        ("deu", SOUND, true),
    ];
    for (locale, text, is_faulty) in cases {
        let folder = crate_with("a", &[("de", german), (locale, text)]);
        assert_eq!(build_refuses(&folder, "a"), is_faulty, "{locale}: {text}");
        for flags in ["", "--catalog errors.json"] {
            assert_eq!(tool_refuses(&folder, flags), is_faulty, "{locale} {flags}: {text}");
        }
    }
}
