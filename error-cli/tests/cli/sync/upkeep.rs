//! The lock file, `rename`, `--prune` and `--accept`.

use std::fs;

use super::{cargo, package, start_workspace, sync};
use crate::support::Folder;

const MARK: &str = "# Untranslated: text from the source locale stands in.\n";
const LOCK: &str = "locales/api-error.lock";
const CODE: &str = r#"
    #[derive(Debug, error_runtime::ApiError)]
    #[api_error(status = 400)]
    pub enum Error { Shut, #[cfg(feature = "extra")] Extra }
"#;

fn shop(name: &str, files: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(files);
    folder.write("src/lib.rs", CODE);
    folder.write("build.rs", crate::support::BUILD_SCRIPT);
    start_workspace(&folder, &[], &package(name, "[features]\nextra = []\n"));
    folder
}

fn left(folder: &Folder) -> Vec<String> {
    folder.run("check --format json").findings(&["kind", "key", "locale"])
}

#[test]
fn a_stand_in_is_known_by_its_text_and_not_by_its_comment() {
    let folder = shop(
        "comments",
        &[("locales/en.ftl", "shut = Shut\n"), ("locales/de.ftl", &format!("{MARK}shut = Shut\n"))],
    );
    assert_eq!(left(&folder), ["untranslated_message shut de"]);
    sync(&folder, "").exits(0);
    folder.write("locales/de.ftl", format!("{MARK}shut = Zu\n"));
    assert_eq!(left(&folder), [""; 0]);
    folder.write("locales/de.ftl", "shut =\r\n    Shut\r\n");
    assert_eq!(left(&folder), ["untranslated_message shut de"]);
    folder.run("check").exits(0);
    folder.run("check --strict").exits(1);

    folder.write("locales/en.ftl", "shut = Stop\n");
    sync(&folder, "").exits(0).says("Refreshed 1 stand-in");
    assert!(folder.read("locales/de.ftl").contains("Stop"));
    sync(&folder, "--accept shot").refuses(&["did you mean `shut`?"]);
    sync(&folder, "--accept shut").exits(0);
    folder.run("check --strict").exits(0);
}

#[test]
fn the_sources_text_is_no_translation_however_it_gets_there() {
    let folder = shop(
        "filled",
        &[
            ("locales/en.ftl", "shut = Shut\n"),
            ("locales/de.ftl", "shut = Zu\n"),
            ("locales/fr.ftl", ""),
        ],
    );
    sync(&folder, "").exits(0);
    folder.write("locales/en.ftl", "shut = Closed\n");
    sync(&folder, "").exits(0).says("Refreshed 1 stand-in");
    // An old export, a translation that is overwritten, and a new language with its gaps filled.
    folder.write("locales/fr.ftl", "shut = Shut\n");
    folder.write("locales/de.ftl", "shut = Closed\n");
    folder.write("locales/es.ftl", "shut = Closed\n");
    let all = ["de", "es", "fr"].map(|locale| format!("untranslated_message shut {locale}"));
    assert_eq!(left(&folder), all);
    sync(&folder, "").exits(0);
    // Search and replace.
    for locale in ["de", "en", "es", "fr"] {
        folder.write(&format!("locales/{locale}.ftl"), "shut = Away\n");
    }
    assert_eq!(left(&folder), all);
    sync(&folder, "--accept shut --locale de").exits(0);
    assert_eq!(left(&folder), all[1..]);
}

#[test]
fn a_move_is_followed_whatever_was_done_first() {
    for (first, english, german) in
        [("", "shut = Shut { -a }\n", true), ("-p to", "", true), ("", "shut = Another\n", false)]
    {
        let folder = Folder::with(&[
            ("from/Cargo.toml", &package("from", "")),
            ("from/src/lib.rs", &CODE.replace(r#"#[cfg(feature = "extra")] Extra"#, "")),
            ("from/locales/en.ftl", "-a = A\nshut = Shut { -a }\n"),
            ("from/locales/de.ftl", "-a = A\nshut = Zu\n"),
            ("from/locales/fr.ftl", "shut = Clos\n"),
            ("to/Cargo.toml", &package("to", "")),
            ("to/src/lib.rs", ""),
        ]);
        start_workspace(&folder, &["from", "to"], "");
        sync(&folder, "").exits(0);
        folder.write("to/src/lib.rs", folder.read("from/src/lib.rs"));
        folder.write("from/src/lib.rs", "");
        folder.write("to/locales/en.ftl", format!("-a = B\n{english}"));
        folder.write("to/locales/de.ftl", "");
        let mut said = sync(&folder, first).exits(0).stdout;
        said += &sync(&folder, "").exits(0).stdout;
        assert_eq!(folder.read("to/locales/de.ftl").contains("shut = Zu"), german, "{said}");
        assert_eq!(said.contains("lacks `fr`") && said.contains("its own `-a`"), german, "{said}");
        sync(&folder, "--dry-run").exits(0);
    }
}

#[test]
fn prune_keeps_what_a_feature_or_a_person_uses_and_needs_a_sound_build() {
    let english = "shut = Shut\nextra = Extra\ngreeting = Hello\n";
    let folder = shop("pruned", &[("locales/en.ftl", english)]);
    sync(&folder, "--all-features").exits(0);
    sync(&folder, "").exits(0);
    sync(&folder, "--prune").exits(0);
    assert_eq!(folder.read("locales/en.ftl"), english);

    let without_shut = CODE.replace("Shut,", "");
    folder.write("src/lib.rs", format!("{without_shut} const WRONG: u8 = \"\";"));
    sync(&folder, "--prune").refuses(&["needs every member to build", "nothing was written"]);
    assert_eq!(folder.read("locales/en.ftl"), english);
    folder.write("src/lib.rs", without_shut);
    sync(&folder, "--prune").exits(0).says("shut = Shut");
    assert_eq!(folder.read("locales/en.ftl"), "extra = Extra\ngreeting = Hello\n");
}

#[test]
fn a_language_that_the_library_lacks_gets_its_messages_to_translate() {
    let folder = shop(
        "welsh",
        &[("locales/en.ftl", "shut = Shut\n"), ("locales/cy/a.ftl", "shut = Ar gau\n")],
    );
    sync(&folder, "").exits(0);
    assert!(
        folder.read("locales/cy/api-error.ftl").contains(&format!("{MARK}api-error-not-found ="))
    );
    assert!(left(&folder).contains(&"untranslated_message api-error-not-found cy".to_owned()));
    cargo(&folder, "check").exits(0);
    sync(&folder, "--dry-run").exits(0);
}

#[test]
fn a_lock_file_of_version_1_opens_after_a_merge_and_a_damaged_one_names_its_line() {
    let folder = Folder::with(&[("locales/en.ftl", "a = b\n"), ("locales/de.ftl", "a = c\n")]);
    // These are the FNV-1a hashes of `a`, `b` and `c`.
    let [a, b, c] = ["af63dc4c8601ec8c", "af63df4c8601f1a5", "af63de4c8601eff2"];
    let stale = format!("version 1\na de translated {a} {c}\na en original {b} {b}\n");
    folder.write(LOCK, &stale);
    assert_eq!(left(&folder), ["stale_translation a de"]);
    folder.write(
        LOCK,
        format!("<<<<<<< ours\n{stale}=======\na de translated {b} {c}\n>>>>>>> theirs\n"),
    );
    assert_eq!(left(&folder), [""; 0]);

    folder.write(LOCK, stale.replace("original", "orignal"));
    folder.run("check").exits(1).says("api-error.lock:3").says("did you mean `original`?");
    folder.write(LOCK, "version 2\n");
    folder.run("check").exits(1).says("upgrade error-runtime");
    fs::remove_file(folder.path().join(LOCK)).unwrap();
    folder.run("check --strict").exits(0);
}

#[test]
fn rename_takes_references_along_and_overwrites_no_text() {
    let folder = Folder::with(&[
        ("locales/en.ftl", "old = Old\n  .title = T\nolder = { old } and { old.title }, not old\n"),
        ("locales/de.ftl", "# Keep me\r\nold = Alt\r\n"),
    ]);
    folder.run("rename old older").refuses(&["has a text for both", "nothing was written"]);
    folder.run("rename old 1st").refuses(&["not a Fluent id"]);
    folder.run("rename old new").exits(0);
    assert_eq!(
        folder.read("locales/en.ftl"),
        "new = Old\n  .title = T\nolder = { new } and { new.title }, not old\n"
    );
    assert_eq!(folder.read("locales/de.ftl"), "# Keep me\r\nnew = Alt\r\n");
}

#[test]
fn check_at_a_root_checks_every_member() {
    let folder = Folder::with(&[
        (
            "crates/a/Cargo.toml",
            "[package]\nname = \"a\"\n[dependencies]\nerror-runtime = \"0.1\"\n",
        ),
        ("crates/a/locales/en.ftl", "a = {\n"),
        ("Cargo.toml", "[workspace]\nmembers = [\"crates/*\"]\n"),
    ]);
    folder.run("check").exits(1).says("crates/a/locales/en.ftl:");
    folder.write("locales/en.ftl", "b = B\n");
    folder.run("check").exits(1).says("crates/a/locales/en.ftl:");
}

#[test]
fn a_translated_key_of_a_selector_on_text_is_a_warning() {
    let select = |key: &str| format!("a = {{ $role ->\n [{key}] A\n *[other] B\n}}\n");
    let folder = Folder::with(&[("en.ftl", &select("admin")), ("de.ftl", &select("verwalter"))]);
    assert_eq!(left(&folder), ["unknown_selector_key a de"]);
}
