//! `diff`, and the catalog reader that `docs` and `export` use too.

use serde_json::{Value, json};

use crate::support::{Folder, catalog};

fn error(code: &str, status: u16, params: &[(&str, &str)], title: &str) -> Value {
    let params: Vec<Value> =
        params.iter().map(|(name, kind)| json!({ "name": name, "type": kind })).collect();
    json!({ "code": code, "status": status, "params": params, "title": { "en": title } })
}

fn comparing(new: Value) -> Folder {
    let old = json!([error("a", 400, &[("n", "integer")], "A")]);
    Folder::with(&[("old.json", &catalog(old)), ("new.json", &catalog(new))])
}

#[test]
fn what_a_client_relies_on_is_breaking() {
    for (new, kind) in [
        (json!([]), "removed"),
        (json!([error("a", 404, &[("n", "integer")], "A")]), "status_changed"),
        (json!([error("a", 400, &[], "A")]), "param_dropped"),
        (json!([error("a", 400, &[("n", "string")], "A")]), "param_retyped"),
    ] {
        let folder = comparing(new);
        folder.run("diff old.json new.json").exits(1).says("breaking: `a`");
        let report = folder.run("diff old.json new.json --format json").exits(1).json();
        assert_eq!(
            (&report["breaking"], &report["changes"][0]["kind"]),
            (&json!(true), &json!(kind))
        );
    }
}

#[test]
fn a_meta_field_is_compared_and_exported_as_a_parameter_is() {
    let with =
        |fields: Value| catalog(json!([{ "code": "a", "status": 400, "meta_fields": fields }]));
    let folder = Folder::with(&[
        ("none.json", &with(json!([]))),
        ("number.json", &with(json!([{ "name": "left", "type": "integer" }]))),
        ("text.json", &with(json!([{ "name": "left", "type": "string", "nullable": true }]))),
    ]);
    folder.run("diff none.json number.json").exits(0).says("new parameter `meta.left`");
    folder.run("diff number.json none.json").exits(1).says("dropped the parameter `meta.left`");
    folder.run("diff number.json text.json").exits(1).says("from integer to nullable string");
    folder.run("export number.json").says(r#"meta: { "left": number; [name: string]: unknown };"#);
    folder.run("export text.json").says(r#"meta?: { "left"?: string; [name: string]: unknown };"#);
}

#[test]
fn new_errors_and_rewording_are_listed_and_pass() {
    let folder =
        comparing(json!([error("a", 400, &[("n", "integer")], "B"), error("b", 400, &[], "B")]));
    assert_eq!(
        folder.run("diff old.json new.json").exits(0).stdout,
        "compatible: `a` was reworded in en\ncompatible: `b` is new\n2 changes, 0 breaking\n"
    );
}

#[test]
fn a_catalog_reads_the_same_as_powershell_saves_it() {
    let folder = comparing(json!([]));
    let text = format!("\u{feff}{}", folder.read("old.json").replace('\n', "\r\n"));
    folder.write("new.json", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    folder.run("diff old.json new.json").exits(0).says("0 changes");
}

#[test]
fn a_bad_catalog_is_refused_at_its_line() {
    for (text, words) in [
        ("{\"version\": 1,\n\"errors\": [{\"code\": \"a\"}]}", ["new.json:2:", "status"]),
        ("{\n\n\"version\": 2, \"errors\": []}", ["new.json:3:", "version 2"]),
        ("{\"version\": 1,\n<<<<<<< HEAD", ["new.json:2:", "not a catalog"]),
        ("", ["new.json", "not a catalog"]),
    ] {
        let folder = comparing(json!([]));
        folder.write("new.json", text);
        folder.run("diff old.json new.json").refuses(&words);
    }
    Folder::with(&[]).run("diff old.json new.json").refuses(&["cannot read", "old.json"]);
}

#[test]
fn a_catalog_of_each_release_opens_and_no_difference_of_its_age_is_breaking() {
    let old = json!({ "code": "a", "status": 404, "title": { "en": "Not Found" } });
    let new = json!({ "code": "a", "status": 404, "title": { "en": "Not Found", "de": "Nicht gefunden" }, "retryable": false });
    let folder = Folder::with(&[
        ("first.json", &json!({ "version": 1, "errors": [old] }).to_string()),
        (
            "second.json",
            &json!({ "version": 1, "records_meta": true, "errors": [new] }).to_string(),
        ),
    ]);
    let run = folder.run("diff first.json second.json");
    assert!(run.stdout.contains("reworded in de") && run.stdout.contains("`retryable`"));
    assert_eq!(run.code, 0);
}
