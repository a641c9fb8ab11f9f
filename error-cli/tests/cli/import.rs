//! What `import` writes and reports. `compiled` builds and runs what it writes.

use crate::support::{Folder, Run, SHOP};

const SUMMARY: [&str; 3] = ["line", "severity", "kind"];

fn importing(yaml: &str, flags: &str) -> (Folder, Run) {
    let folder = Folder::with(&[("in.yml", yaml)]);
    let run = folder.run(&format!("import in.yml --out app --format json {flags}"));
    (folder, run)
}

fn english(folder: &Folder) -> String {
    folder.read("app/locales/en/errors.ftl")
}

#[test]
fn groups_become_enums_and_languages_become_files() {
    let (folder, run) = importing(SHOP, "");
    let report = run.exits(0).json();
    assert_eq!(report["imported"], 5);
    assert_eq!(report["files"].as_array().unwrap().len(), 4);
    let payments = r#"
/// The errors of `errors.payments`.
#[derive(Debug, ApiError)]
#[allow(dead_code, clippy::enum_variant_names)]
pub enum PaymentsError {
    // From `errors.payments.not_found`.
    #[api_error(status = 404, code = "payment_not_found", key = "payments-not-found")]
    #[api_error(log = "off", link = "https://shop.example/errors/{code}")]
    NotFound { id: String },
"#;
    let rust = folder.read("app/src/errors.rs");
    assert!(rust.contains(payments), "{rust}");
    assert!(
        english(&folder).contains(
            "orders-not-found = There is no order { $id }\n    .title = Order not found\n"
        )
    );
    folder.run("check app").exits(0);
}

#[test]
fn what_cannot_carry_over_is_listed_with_its_line() {
    let yaml = "\
en:
  a:
    title: A
    code: '%{code}'
    status: 200
    titel: B
    links: { help: https://shop.example }
    source: { pointer: no-slash }
    meta: { nested: { a: 1 } }
    sentry_type: loud
    detail: '%<price>.2f'
  b: [one, two]
  c: !ruby/regexp /x/
  d: ~
  e: :a
  f: { code: 010, status: 400, title: F, title: G }
de:
  a: { title: A, status: 404 }
  only_here: Text
stray: 1
";
    let (_, run) = importing(yaml, "--status 400");
    let mut found = run.exits(1).findings(&SUMMARY);
    found.retain(|finding| finding.contains("warning"));
    let mut expected = [6, 7, 8, 9, 10, 11, 12, 13, 14, 18, 19, 20]
        .map(|line| format!("{line} warning left_out"))
        .to_vec();
    let others = [
        "4 warning default_code",
        "5 warning default_status",
        "15 warning ambiguous",
        "16 warning ambiguous",
        "16 warning duplicate",
    ];
    expected.extend(others.map(str::to_owned));
    expected.sort();
    assert_eq!(found, expected);
}

#[test]
fn a_missing_status_takes_the_flag_or_is_reported() {
    let (folder, run) = importing("en:\n  blank: Is blank\n", "--status 422");
    run.exits(0);
    assert!(folder.read("app/src/errors.rs").contains("status = 422"));
    let (folder, run) = importing("en:\n  blank: Is blank\n", "");
    run.exits(1).says("`blank` has no status, and takes 500");
    assert!(folder.read("app/src/errors.rs").contains("status = 500"));
}

#[test]
fn root_picks_a_subtree() {
    for root in ["errors.orders", "en.errors.orders"] {
        let (folder, run) = importing(SHOP, &format!("--root {root}"));
        assert_eq!(run.exits(0).json()["imported"], 2);
        assert!(english(&folder).starts_with("## OrdersError\n\nnot-found = "));
    }
    importing(SHOP, "--root errors.order").1.refuses(&["in.yml:", "did you mean `orders`?"]);
}

#[test]
fn merges_follow_yaml() {
    let yaml = "\
first: &first { title: First }
second: &second { title: Second, detail: Second }
en:
  list: { <<: [*first, *second] }
  own: { <<: *second, title: Own }
  early: { title: Early, <<: *first }
";
    let (folder, run) = importing(yaml, "--status 400");
    assert!(run.findings(&SUMMARY).contains(&"6 warning ambiguous".to_owned()));
    assert_eq!(
        english(&folder),
        "## AppError\n\nlist = Second\n    .title = First\nown = Second\n    .title = Own\nearly =\n    .title = Early\n"
    );
}

#[test]
fn rubys_spellings_are_read() {
    let yaml = "---\n:no:\n  :gone:\n    :title: ! 'No'\n    :status: :not_found\n    :code: !!str 7\n  null: yes\n";
    let (folder, run) = importing(yaml, "--status 400");
    run.exits(0);
    assert!(folder.read("app/src/errors.rs").contains("status = 404, code = \"7\""));
    assert_eq!(
        folder.read("app/locales/no/errors.ftl"),
        "## AppError\n\ngone =\n    .title = No\nnull = yes\n"
    );
}

#[test]
fn files_of_one_language_add_up_and_a_name_can_give_the_language() {
    let folder = Folder::with(&[
        ("a.yml", "en:\n  api: { a: { code: 1, title: A } }\n"),
        ("b.yml", "\u{feff}en:\r\n  api: { a: { detail: D } }\r\n---\r\nen: { api: { b: B } }\r\n"),
        ("errors.de.yml", "api: { a: { title: T, detail: E }, b: C }\n"),
    ]);
    folder
        .run("import a.yml b.yml errors.de.yml --out app --status 400")
        .exits(0)
        .says("read as `de`");
    assert!(english(&folder).ends_with("api-a = D\n    .title = A\napi-b = B\n"));
    assert!(
        folder
            .read("app/locales/de/errors.ftl")
            .ends_with("api-a = E\n    .title = T\napi-b = C\n")
    );
}

#[test]
fn a_gap_is_filled_and_marked_unless_the_crate_allows_it() {
    let (folder, run) =
        importing("en: { a: A, b: B }\nde: { a: X }\nde-CH: { a: Y }\n", "--status 400");
    run.exits(0).says("`de` lacks text for `b`");
    assert!(folder.read("app/locales/de/errors.ftl").ends_with("stands in.\nb = B\n"));
    assert!(folder.read("app/locales/de-CH/errors.ftl").ends_with("\na = Y\n"));
    let check = folder.run("check app --format json").exits(0);
    assert_eq!(check.findings(&["kind", "locale", "key"]), ["untranslated_message de b"]);
    assert_eq!(check.json()["coverage"][1]["translated"], 1);

    folder.write("app/Cargo.toml", "[package.metadata.api-error]\nincomplete = [\"*\"]\n");
    folder.run("import in.yml --out app --status 400 --force").exits(0);
    assert!(folder.read("app/locales/de/errors.ftl").ends_with("\na = X\n"));
}

#[test]
fn a_source_locale_that_the_build_would_not_choose_needs_a_setting() {
    let yaml = "de: { a: A }\nfr: { a: B }\n";
    importing(yaml, "").1.refuses(&["`de`, `fr`", "--source-locale"]);
    importing(yaml, "--status 400 --source-locale fr").1.exits(1).says("needs_setting");
}

#[test]
fn no_file_is_replaced_unasked() {
    let folder = Folder::with(&[("in.yml", SHOP), ("app/locales/de/errors.ftl", "mine = Mine\n")]);
    folder.run("import in.yml --out app").refuses(&["app/locales/de/errors.ftl", "--force"]);
    assert_eq!(folder.read("app/locales/de/errors.ftl"), "mine = Mine\n");
    assert!(!folder.has("app/src"));
    folder.run("import in.yml --out app --force").exits(0);
    assert!(folder.read("app/locales/de/errors.ftl").contains("Bestellung"));
    folder.run("import in.yml --out app").exits(0);
}

#[test]
fn bad_input_is_refused_at_its_line_and_nothing_is_written() {
    for (yaml, words) in [
        ("en:\n  a: A\n  b: %{x} B\n", ["in.yml:3:", "in quotes"]),
        ("en:\n  a:\u{a0}A\n  b: B\n", ["in.yml:3:", "no-break space"]),
        ("en:\n\ta: A\n", ["in.yml:2:", "tab"]),
        ("en:\n  a: *absent\n", ["in.yml:2:", "anchor"]),
        ("en: &all\n  a: *all\n", ["in.yml:2:", "inside its own anchor"]),
        ("en:\n  a:\n    <<: text\n", ["in.yml:3:", "merges maps"]),
        ("en:\n  a: A\n\0  b: B\n", ["in.yml:3:", "NUL"]),
        ("- a\n", ["in.yml:1:", "a list"]),
        ("# nothing\n", ["in.yml", "no errors to import"]),
    ] {
        let (folder, run) = importing(yaml, "");
        run.refuses(&words);
        assert!(!folder.has("app"));
    }
}

#[test]
fn a_no_break_space_that_changes_the_structure_is_reported() {
    for yaml in ["en:\n  a:\n    title:\u{a0}A\n", "en:\n  a: A\n  \u{a0}b: B\n"] {
        let (_, run) = importing(yaml, "--status 400");
        assert!(run.exits(1).findings(&SUMMARY).contains(&"3 warning ambiguous".to_owned()));
    }
}
