//! Each change is seen by the next build, though no `.rs` file is touched.

use std::fs;

use crate::scratch::Scratch;
use crate::{MAIN, assert_fresh, detail};

fn package(name: &str) -> Scratch {
    let scratch = Scratch::new(name);
    scratch.package(name, "");
    scratch.write("src/main.rs", MAIN);
    scratch.write("locales/en/errors.ftl", "oops = English");
    scratch
}

#[track_caller]
fn assert_fails(scratch: &Scratch, expected: &str) {
    let errors = scratch.run_in("").unwrap_err();
    assert!(errors.contains(expected) && errors.contains("due to 1 previous error"), "{errors}");
}

#[test]
fn edits_deletions_and_settings_need_no_build_script() {
    let scratch = package("edits");
    scratch.write("locales/fr/errors.ftl", "oops = Premier");
    assert_eq!(detail(scratch.run_in("")), "Premier");
    assert_fresh(&scratch);

    scratch.write("locales/fr/errors.ftl", "oops = Second");
    assert_eq!(detail(scratch.run_in("")), "Second");

    scratch.write("locales/fr/errors.ftl", "");
    assert_fails(&scratch, "`fr` has no message `oops`");

    scratch.package("edits", "incomplete = ['fr']");
    assert_eq!(detail(scratch.run_in("")), "English");

    scratch.package("edits", "");
    assert_fails(&scratch, "`fr` has no message `oops`");

    scratch.write("locales/fr/errors.ftl", "oops = Dernier");
    assert_eq!(detail(scratch.run_in("")), "Dernier");

    fs::remove_file(scratch.path("locales/fr/errors.ftl")).unwrap();
    assert_fails(&scratch, "`fr` has no message `oops`");

    fs::remove_dir(scratch.path("locales/fr")).unwrap();
    assert_eq!(detail(scratch.run_in("")), "English");
    assert_fresh(&scratch);
}

#[test]
fn new_locales_and_files_are_seen_with_the_build_script() {
    let scratch = package("additions");
    scratch.write("build.rs", r#"fn main() { println!("cargo::rerun-if-changed=locales"); }"#);
    assert_eq!(detail(scratch.run_in("")), "English");
    assert_fresh(&scratch);

    scratch.write("locales/fr/errors.ftl", "oops = Français");
    assert_eq!(detail(scratch.run_in("")), "Français");
    assert_fresh(&scratch);

    scratch.write("locales/fr/more/again.ftl", "oops = Encore");
    assert_fails(&scratch, "`fr` defines `oops` twice");
}

#[test]
fn the_binary_holds_its_own_messages_and_needs_no_files() {
    let scratch = package("embedded");
    scratch.write("locales/en/other.ftl", "other = Text that no error uses");
    let body = scratch.run();
    fs::remove_dir_all(scratch.path("locales")).unwrap();
    let binary =
        scratch.path(&format!("../../target/debug/embedded{}", std::env::consts::EXE_SUFFIX));
    assert_eq!(std::process::Command::new(&binary).output().unwrap().stdout, body.as_bytes());
    assert!(!String::from_utf8_lossy(&fs::read(binary).unwrap()).contains("that no error uses"));
}

#[test]
fn a_fault_that_every_type_finds_is_reported_once() {
    let scratch = package("many_types");
    let mut main = format!("{MAIN}pub fn wording() {{ let _ = error_runtime::wording!(); }}");
    for number in 0..9 {
        let attribute = "#[derive(Debug, ApiError)] #[api_error(status = 400, key = \"oops\")]";
        main.push_str(&format!("{attribute} pub struct Oops{number};\n"));
    }
    scratch.write("src/main.rs", &main);
    scratch.write("locales/en/other.ftl", "other = { $unclosed");
    assert_fails(&scratch, "locales/en/other.ftl:1:");

    fs::remove_dir_all(scratch.path("locales")).unwrap();
    assert_fails(&scratch, "there is no folder of locales");

    scratch.package("many_types", "locale = 'i18n'");
    assert_fails(&scratch, "`locale` is not a setting");
}
