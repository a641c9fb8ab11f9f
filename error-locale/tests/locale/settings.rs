//! `[package.metadata.api-error]`, and which locale is the source.

use std::path::Path;

use error_locale::diagnostic::Diagnostic;
use error_locale::settings::Settings;

use crate::support::{brief, briefs, folder, parsed, tag};

const WORKSPACE: &str = "[workspace]\nexclude = [\"apart\"]\n[workspace.metadata.api-error]\nlocales = \"i18n\"\nincomplete = [\"*\"]\nfunctions = [\"A\"]\n";

fn read(root: &Path) -> Result<Settings, Vec<Diagnostic>> {
    Settings::read(root, error_locale::toml_parser!())
}

fn own(table: &str) -> Result<Settings, Vec<String>> {
    let folder =
        folder(&[("Cargo.toml", &format!("[package.metadata.api-error]\n{table}\n[workspace]"))]);
    read(folder.path()).map_err(|diagnostics| briefs(&diagnostics))
}

#[test]
fn each_setting_is_read() {
    let settings = own("locales = 'i18n'\nsource-locale = 'pt_br'\nincomplete = ['FR', 'iw']\nfunctions = ['DATETIME']").unwrap();
    assert_eq!(
        (settings.locales.1.as_str(), &settings.functions[..]),
        ("i18n", &["DATETIME".to_owned()][..])
    );
    assert_eq!(
        ["fr", "he", "de"].map(|name| settings.is_incomplete(tag(name))),
        [true, true, false]
    );
    assert_eq!(settings.source_locale.unwrap().0, tag("pt-BR"));
    assert_eq!(own("").unwrap().locales.1, "locales");
}

#[test]
fn every_bad_setting_is_reported_at_its_line() {
    assert_eq!(
        own("colour = 1\nfunctions = [1]\nincomplete = 'fr'\nsource-locale = 'english'\nsource_locale = 'en'").unwrap_err(),
        [
            "Cargo.toml:2:10: `colour` is not a setting | the settings are `locales`, `source-locale`, `incomplete`, `functions`",
            "Cargo.toml:3:14: this setting takes a string",
            "Cargo.toml:4:14: this setting takes a list of strings | put it in `[ ]`",
            "Cargo.toml:5:17: `english` is not a language tag",
            "Cargo.toml:6:17: `source_locale` is not a setting | did you mean `source-locale`?",
        ],
    );
}

#[test]
fn a_misspelt_table_is_not_passed_over() {
    let folder = folder(&[("Cargo.toml", "[package.metadata.api_error]\n[workspace]")]);
    assert_eq!(
        briefs(&read(folder.path()).unwrap_err()),
        ["Cargo.toml:1:1: the table is named `package.metadata.api-error`, with a hyphen"]
    );
}

#[test]
fn a_member_takes_the_workspaces_settings_key_by_key() {
    let member =
        "[package]\nversion.workspace = true\n[package.metadata.api-error]\nincomplete = []";
    let folder = folder(&[("Cargo.toml", WORKSPACE), ("crates/a/Cargo.toml", member)]);
    let settings = read(&folder.path().join("crates/a")).unwrap();
    assert_eq!(settings.locales, (folder.path().join("i18n"), "../../i18n".to_owned()));
    assert_eq!(
        (settings.all_incomplete, settings.functions.len(), settings.manifests.len()),
        (false, 1, 2)
    );
}

#[test]
fn a_member_may_name_its_workspace() {
    let folder = folder(&[
        ("root/Cargo.toml", WORKSPACE),
        ("a/Cargo.toml", "[package]\nworkspace = '../root'"),
    ]);
    assert_eq!(read(&folder.path().join("a")).unwrap().locales.1, "../root/i18n");
}

#[test]
fn a_crate_that_only_lies_inside_a_workspace_takes_nothing() {
    let folder = folder(&[
        ("Cargo.toml", WORKSPACE),
        ("apart/Cargo.toml", "[package]"),
        ("own/Cargo.toml", "[package]\n[workspace]"),
        ("vendored/Cargo.toml", "[package]"),
        ("vendored/.cargo-checksum.json", ""),
    ]);
    for name in ["apart", "own", "vendored"] {
        assert_eq!(read(&folder.path().join(name)).unwrap().locales.1, "locales");
    }
}

fn source(settings: &Settings, names: &[&str]) -> String {
    let parsed = parsed(&names.iter().map(|name| (*name, "")).collect::<Vec<_>>());
    settings
        .source(&parsed)
        .map_or_else(|diagnostic| brief(&diagnostic), |index| parsed.locales[index].name.clone())
}

#[test]
fn the_source_is_en_else_the_only_english_else_the_only_locale() {
    let source = |names: &[&str]| source(&Settings::default(), names);
    assert_eq!(
        [source(&["de", "en", "en-GB"]), source(&["de", "en-US"]), source(&["ja"])],
        ["en", "en-US", "ja"]
    );
    assert_eq!(
        source(&["en-GB", "en-US"]),
        "locales: cannot tell which of `en-GB`, `en-US` is the source locale | set `source-locale` under `[package.metadata.api-error]` in Cargo.toml",
    );
    assert!(source(&[]).starts_with("locales: there are no Fluent files"));
}

#[test]
fn a_named_source_must_exist() {
    let settings = own("source-locale = 'de'").unwrap();
    assert_eq!(source(&settings, &["de", "en"]), "de");
    assert_eq!(
        source(&settings, &["en"]),
        "Cargo.toml:2:17: the source locale has no files | there are `en`"
    );
}
