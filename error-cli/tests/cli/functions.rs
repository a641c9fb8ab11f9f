//! `check` on messages that call `DATETIME()` and `LIST()`.

use serde_json::json;

use crate::support::{BUILD_SCRIPT, Folder, catalog};

const MANIFEST: &str = "[package]\nname = 'shop'\n";

fn lock(dependencies: &str) -> String {
    format!("[[package]]\nname = 'error-runtime'\ndependencies = [{dependencies}]\n")
}

fn shop(message: &str) -> Folder {
    Folder::with(&[
        ("Cargo.toml", MANIFEST),
        ("build.rs", BUILD_SCRIPT),
        ("locales/en.ftl", message),
    ])
}

#[test]
fn a_call_needs_its_feature_or_a_function_of_that_name() {
    let folder = shop("late = { DATETIME($when) } { LIST($names) }");
    folder.run("check").exits(0);
    folder.write("Cargo.lock", lock("'icu_list'"));
    folder.run("check").exits(1).says("needs the feature `datetime`");
    folder.run("check --functions DATETIME").exits(0);
    folder.write("Cargo.lock", lock("'icu_datetime 2.4.0'"));
    folder.run("check").exits(1).says("needs the feature `list`");
    let dependency = "[dependencies]\nerror-runtime = { version = '0.1', features = ['list'] }";
    folder.write("Cargo.toml", format!("{MANIFEST}{dependency}"));
    folder.run("check").exits(0);
}

#[test]
fn options_are_checked_unless_the_function_is_the_applications() {
    let folder = shop(r#"late = { DATETIME($when, dateStyle: "lng") }"#);
    folder.run("check").exits(1).says(r#"did you mean `dateStyle: "long"`?"#);
    folder.run("check --functions DATETIME").exits(0);
}

#[test]
fn a_catalog_tells_which_fields_are_instants() {
    let folder = shop("late = { DATETIME($when) }");
    for (instant, code) in [(true, 0), (false, 1)] {
        let params = json!([{ "name": "when", "type": "string", "instant": instant }]);
        let error = json!({ "code": "late", "key": "late", "status": 400, "params": params });
        folder.write("errors.json", catalog(json!([error])));
        let run = folder.run("check --catalog errors.json --format json").exits(code);
        assert_eq!(run.stdout.contains("not_an_instant"), !instant);
    }
}
