//! `check`. Where the language does not matter, the "translations" are placeholders.

use std::collections::BTreeSet;
use std::fs;

use serde_json::{Value, json};

use crate::support::{Folder, Run, TOOL, catalog, plain, shared, workspace};

const SUMMARY: [&str; 5] = ["severity", "kind", "locale", "key", "names"];
const PLURAL: &str = "n = { $n ->\n [one] One\n *[other] { $n }\n}\n";

fn findings(files: &[(&str, &str)]) -> Vec<String> {
    Folder::with(files).run("check --format json").findings(&SUMMARY)
}

#[test]
fn the_librarys_own_locales_are_clean() {
    let run = Run::of(
        Folder::with(&[]).command(TOOL).arg("check").arg(workspace().join("error-runtime")),
    );
    run.exits(0).says("0 errors, 0 warnings");
}

#[test]
fn the_text_report_names_the_line_and_ends_in_a_table() {
    let folder = Folder::with(&[
        ("locales/en/errors.ftl", "no-filter = No { $filter }\ngone = Gone\n"),
        ("locales/fr/errors.ftl", "no-filter = { $filter } { $filtre }\n"),
    ]);
    let expected = "\
error: `fr` uses `$filtre`, which is not a parameter of `no-filter`
  --> locales/fr/errors.ftl:1:27
   |  no-filter = { $filter } { $filtre }
   = help: did you mean `$filter`?
   = help: if it is a field marked `param`, pass `--catalog`

error: `fr` has no message `gone`
  --> locales/fr/errors.ftl
   = help: translate it from locales/en/errors.ftl:2:1

Locale  Translated  Coverage  Errors  Warnings
en             2/2      100%       0         0
fr             1/2       50%       2         0

2 locales against `en`: 2 errors, 0 warnings, 0 notes
";
    assert_eq!(folder.run("check").exits(1).stdout, expected);
    folder.run("check --locale en").exits(0);
    folder.run("check --locale de").refuses(&["no locale `de`", "`en`, `fr`"]);
}

#[test]
fn a_syntax_error_is_not_also_a_gap() {
    let folder =
        Folder::with(&[("en.ftl", "a = A\nb = B\n"), ("de.ftl", "a = A\nb = { $\na = C\n")]);
    let run = folder.run("check --format json").exits(1);
    assert_eq!(run.findings(&["kind", "locale", "file"]), ["syntax de ./de.ftl"; 2]);
}

#[test]
fn gaps_and_extras_are_told_apart() {
    let english =
        "a = A\n .title = T\nb = B\n .title = T\ntoo-long = C\nd = D\ne = E\n-brand = X\n";
    let german =
        "a = A\n .titel = T\nb =\n .title = T\nto-long = C\nd = { own }\n e = E\nown = O\n";
    assert_eq!(
        findings(&[("en.ftl", english), ("de.ftl", german)]),
        [
            "error missing_attribute de a title",
            "error missing_message de e",
            "error missing_message de too-long",
            "error missing_value de b",
            "note missing_term de -brand",
            "warning extra_attribute de a titel",
            "warning extra_message de to-long",
        ]
    );
    let run = Folder::with(&[("en.ftl", english), ("de.ftl", german)]).run("check");
    run.says("did you mean `too-long`").says("did you mean `.title`").says("is indented");
}

#[test]
fn a_regional_locale_inherits_and_its_parent_answers_for_gaps() {
    let files = [("en.ftl", "a = A\nb = B\n"), ("de.ftl", "a = A\n"), ("de-CH.ftl", "")];
    assert_eq!(findings(&files), ["error missing_message de b"]);
    let report = Folder::with(&files).run("check --format json").json();
    assert_eq!(report["coverage"][2], json!({ "locale": "de-CH", "translated": 1, "total": 2 }));
}

#[test]
fn variables_are_found_wherever_they_hide() {
    let english = "# $spare is a field too.\na = { $x }\nb = { $x }\nc = { $x }\nd = { $x }\n";
    let german = "a = { $x } { $spare }\n .title = { $t }\nb = { $x } { NUMBER($n) }\n\
        c = { $x } { own }\nown = { $r }\nd = D\n";
    assert_eq!(
        findings(&[("en.ftl", english), ("de.ftl", german)]),
        [
            "error unknown_variable de a t",
            "error unknown_variable de b n",
            "error unknown_variable de c r",
            "warning omitted_variable de d x",
        ]
    );
}

#[test]
fn plural_forms_follow_the_language() {
    let exact = "n = { $n ->\n [1] One\n *[other] { $n }\n}\n";
    let files = [
        ("en.ftl", PLURAL),
        ("fr.ftl", PLURAL),
        ("de.ftl", exact),
        ("pl.ftl", PLURAL),
        ("ja.ftl", PLURAL),
        ("quc.ftl", PLURAL),
        ("ru.ftl", "n = { $n }\n"),
    ];
    assert_eq!(
        findings(&files),
        [
            "note assumed_plural_rules quc n one",
            "note no_plural_selector ru n",
            "warning missing_plural_form pl n few many",
            "warning unused_plural_form ja n one",
        ]
    );
    let ordinal = PLURAL.replacen("$n", "NUMBER($n, type: \"ordinal\")", 1);
    assert_eq!(
        findings(&[("en.ftl", &ordinal)]),
        ["note one_without_count en n n", "warning missing_plural_form en n two few"]
    );
}

#[test]
fn the_manifest_and_the_flags_say_the_same() {
    let files = [("text/de.ftl", "a = { SHOUT(\"a\") }\nb = B\n"), ("text/en.ftl", "a = A\n")];
    let folder = Folder::with(&files);
    assert_eq!(
        folder.run("check text --format json").findings(&SUMMARY),
        ["error invalid_message de a", "warning extra_message de b"]
    );
    let flags = "--source-locale de --incomplete * --functions SHOUT --format json";
    let expected = ["note missing_message en b"];
    assert_eq!(folder.run(&format!("check text {flags}")).exits(0).findings(&SUMMARY), expected);

    let settings = "[package.metadata.api-error]\nlocales = \"text\"\nsource-locale = \"de\"\n\
        incomplete = [\"en\"]\nfunctions = [\"SHOUT\"]\n";
    folder.write("Cargo.toml", settings);
    folder.write("src/lib.rs", "");
    folder.run("init").exits(0);
    for (place, line) in [("", "check"), ("", "check text"), ("src", "check"), ("text", "check")] {
        let mut command = folder.command(TOOL);
        command.current_dir(folder.path().join(place)).args(line.split(' ')).arg("--format=json");
        assert_eq!(
            Run::of(&mut command).exits(0).findings(&SUMMARY),
            expected,
            "{line} in {place}"
        );
    }
    folder.write("Cargo.toml", settings.replace("incomplete", "incomplet"));
    folder.run("check").refuses(&["Cargo.toml:4:", "did you mean `incomplete`"]);
}

#[test]
fn a_catalog_adds_unused_keys_titles_and_types() {
    let error = |name: &str, key: &str| {
        let params =
            json!([{ "name": "n", "type": "string" }, { "name": "spare", "type": "string" }]);
        json!({ "code": key, "status": 400, "key": key, "name": name, "params": params })
    };
    let errors = json!([error("A::N", "n"), error("A::Lost", "lost"), error("B::Far", "far-away")]);
    let folder = Folder::with(&[
        ("errors.json", &catalog(errors)),
        ("locales/en.ftl", "n = { $n } { helper }\nhelper = H\nold = O\napi-error-conflict = C\n"),
        ("locales/de.ftl", &PLURAL.replace("One", "{ $spare }")),
    ]);
    assert_eq!(
        folder.run("check --catalog errors.json --format json").exits(1).findings(&SUMMARY),
        [
            "error missing_message en lost",
            "error not_a_number de n n",
            "note missing_message en far-away",
            "warning untranslated_title de n",
            "warning unused_key en old",
        ]
    );
}

#[test]
fn a_translated_plural_form_is_an_error_where_the_variable_is_a_number() {
    let polish = "n = { $n ->\n [jeden] A\n [kilka] B\n *[inne] { $n }\n}\n";
    let expected = ["error not_a_plural_form pl n jeden", "error not_a_plural_form pl n kilka"];
    assert_eq!(findings(&[("en.ftl", PLURAL), ("pl.ftl", polish)]), expected);
    assert_eq!(findings(&[("pl.ftl", &polish.replacen("$n", "NUMBER($n)", 1))]), expected);

    let params = json!([{ "name": "n", "type": "integer" }]);
    let errors = catalog(json!([{ "code": "n", "status": 400, "key": "n", "params": params }]));
    let folder = Folder::with(&[
        ("errors.json", &errors),
        ("locales/en.ftl", "n = { $n }\n .title = T\n"),
        ("locales/pl.ftl", &format!("{polish} .title = T\n")),
    ]);
    folder.run("check").exits(0);
    assert_eq!(
        folder.run("check --catalog errors.json --format json").findings(&SUMMARY),
        expected
    );
}

#[test]
fn a_key_that_gained_a_prefix_points_at_its_old_message() {
    let help = "did you mean `billing-gone` where it has `gone`?";
    Folder::with(&[("en.ftl", "billing-gone = A\n"), ("de.ftl", "gone = A\n")])
        .run("check")
        .says(help);
    let errors = catalog(json!([{ "code": "gone", "status": 410, "key": "billing-gone" }]));
    let folder = Folder::with(&[("errors.json", &errors), ("locales/en.ftl", "gone = A\n")]);
    folder.run("check --catalog errors.json").says(help);
}

#[test]
fn an_attribute_without_its_dot_is_told_so() {
    let files = [("en.ftl", "a = A\n .title = T\n"), ("de.ftl", "a = A\n title = T\n")];
    Folder::with(&files).run("check").exits(1).says("de.ftl:2:2").says("`title` needs its dot");
}

#[test]
fn a_number_after_the_form_that_matches_it_is_unreachable() {
    let text = "n = { $n ->\n [0] A\n [one] B\n [1] C\n [2] D\n *[other] E\n [30] F\n [1.5] G\n}\n";
    assert_eq!(
        findings(&[("en.ftl", text)]),
        ["1", "1.5", "30"].map(|key| format!("warning unreachable_variant en n {key}"))
    );
    Folder::with(&[("en.ftl", text)]).run("check").exits(1).says("move `[30]` above `[other]`");
    let shown = "n = { NUMBER($n, minimumFractionDigits: 1) ->\n [one] A\n [1] B\n *[other] C\n}\n";
    assert_eq!(findings(&[("en.ftl", shown)]), [""; 0]);
}

#[test]
fn one_needs_the_count_where_it_is_not_only_1() {
    let russian = "n = { $n ->\n [one] One\n [few] { $n }\n *[many] { $n }\n}\n";
    let run = Folder::with(&[("en.ftl", PLURAL), ("fr.ftl", PLURAL), ("ru.ftl", russian)])
        .run("check --format json")
        .exits(0)
        .says("21 takes too");
    assert_eq!(run.findings(&SUMMARY), ["note one_without_count ru n n"]);
    for counted in [russian.replace("One", "{ NUMBER($n) }"), russian.replace("= ", "= { $n } ")] {
        assert_eq!(findings(&[("en.ftl", PLURAL), ("ru.ftl", &counted)]), [""; 0]);
    }
}

#[test]
fn a_variable_without_braces_is_told_so() {
    let run =
        |polish| Folder::with(&[("en.ftl", "a = No { $id }\n"), ("pl.ftl", polish)]).run("check");
    run("a = Brak $id.\n").exits(1).says("leaves `$id` out").says("write `{ $id }`");
    assert!(!run("a = Brak $idx\n").exits(1).stdout.contains("braces"));
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_send_locales_give_the_inconsistencies_that_python_finds() {
    let folder = shared("ftl-send");
    let run =
        Run::of(Folder::with(&[]).command(TOOL).arg("check").arg(&folder).arg("--format=json"));
    let report = run.exits(1).json();
    assert_eq!(report["source_locale"], "en-US");
    assert_eq!(report["coverage"].as_array().unwrap().len(), 86);

    let listed: Value =
        serde_json::from_slice(&fs::read(folder.join("inconsistencies.json")).unwrap()).unwrap();
    let mut expected = BTreeSet::new();
    for (locale, kinds) in listed.as_object().unwrap() {
        for (kind, items) in kinds.as_object().unwrap() {
            let keys = items.as_array().into_iter().flatten();
            expected.extend(keys.map(|key| format!("{locale} {kind} {}", plain(key))));
            for (key, names) in items.as_object().into_iter().flatten() {
                let names = names.as_array().unwrap().iter();
                expected.extend(names.map(|name| format!("{locale} {kind} {key} {}", plain(name))));
            }
        }
    }

    // Babel gives these only `other`, where the runtime counts as English does. It says nothing of
    // the other languages that the runtime has no rules for.
    const WITHOUT_RULES_IN_BABEL: [&str; 4] = ["gn", "oc", "quc", "zgh"];
    let mut found = BTreeSet::new();
    for finding in report["findings"].as_array().unwrap() {
        let (locale, key) = (plain(&finding["locale"]), plain(&finding["key"]));
        let kind = match finding["kind"].as_str().unwrap() {
            "missing_message" | "missing_term" => "missing",
            "extra_message" => "extra",
            "unknown_variable" => "variables_source_lacks",
            "omitted_variable" => "variables_unused",
            "unused_plural_form" => "plural_category_not_in_locale",
            "assumed_plural_rules" if WITHOUT_RULES_IN_BABEL.contains(&&*locale) => {
                "plural_category_not_in_locale"
            }
            // The list does not cover forms that a translation needs.
            "assumed_plural_rules" | "missing_plural_form" | "no_plural_selector" => continue,
            // Nor what a variant says.
            "one_without_count" => continue,
            other => other,
        };
        let names = finding["names"].as_array().unwrap();
        found.extend(names.is_empty().then(|| format!("{locale} {kind} {key}")));
        found.extend(names.iter().map(|name| format!("{locale} {kind} {key} {}", plain(name))));
    }
    assert!(expected.len() > 1000);
    assert_eq!(Vec::from_iter(found.symmetric_difference(&expected)), [""; 0]);
}

#[cfg(unix)]
#[test]
fn a_dangling_link_to_a_locale_is_a_note() {
    let folder = Folder::with(&[("locales/en.ftl", "a = A")]);
    std::os::unix::fs::symlink("gone", folder.path().join("locales/de")).unwrap();
    let run = folder.run("check --format json").exits(0);
    assert_eq!(run.findings(&["severity", "kind", "file"]), ["note broken_link locales/de"]);
}

#[test]
fn a_manifest_that_cargo_refuses_is_refused() {
    let folder = Folder::with(&[("shop/locales/en.ftl", "a = A")]);
    folder.write("shop/Cargo.toml", "[package]\nname = shop\n");
    folder.run("check shop").refuses(&["not valid TOML", "Cargo.toml:2:8"]);
    folder.write("shop/Cargo.toml", b"# \xff\n");
    folder.run("check shop").refuses(&["cannot read the manifest", "Cargo.toml"]);

    folder.write("shop/Cargo.toml", "[package]\nname = 'shop'\n");
    folder.write("Cargo.toml", "[workspace\n");
    folder.run("check shop").refuses(&["not valid TOML", "../Cargo.toml:1:"]);

    // Cargo does not look above a workspace's root, and takes a byte-order mark.
    folder.write("shop/Cargo.toml", "\u{feff}[package]\nname = 'shop'\n[workspace]\n");
    folder.run("init shop").exits(0);
    folder.run("check shop").exits(0);
}

#[test]
fn a_selector_of_exact_numbers_needs_no_forms() {
    let text = "n = { $minutes ->\n [0] Now\n *[other] In { $minutes } min\n}\n";
    let run = Folder::with(&[("en.ftl", text), ("pl.ftl", text)]).run("check --format json");
    assert_eq!(
        run.exits(0).findings(&SUMMARY),
        ["note missing_plural_form en n one", "note missing_plural_form pl n one few many"]
    );
}

#[test]
fn an_empty_translation_is_a_note_and_no_coverage() {
    let english = "a = { $x }\nb = B\n .title = T\nc = { \"\" }\n";
    let german = "a = { \"\" }\nb = B\n .title = { \"\" }\nc = { \"\" }\n";
    let folder = Folder::with(&[("en.ftl", english), ("de.ftl", german), ("de-CH.ftl", "")]);
    let run = folder.run("check --format json").exits(0);
    assert_eq!(
        run.findings(&SUMMARY),
        ["note empty_translation de a", "note empty_translation de b title"]
    );
    for row in [1, 2] {
        assert_eq!(run.json()["coverage"][row]["translated"], 1);
    }
}

#[test]
fn only_the_librarys_own_ids_are_optional() {
    let english = "api-error-quota = { $left }\napi-error-conflict = C\napi-error-rule-isbn = I\n";
    assert_eq!(
        findings(&[("en.ftl", english), ("de.ftl", ""), ("fr.ftl", "api-error-quota = Q\n")]),
        [
            "error missing_message de api-error-quota",
            "warning missing_message de api-error-rule-isbn",
            "warning missing_message fr api-error-rule-isbn",
            "warning omitted_variable fr api-error-quota left"
        ]
    );
    let mut check = Folder::with(&[]).command(TOOL);
    check.current_dir(workspace()).args(["check", "error-runtime", "--format=json"]);
    assert_eq!(Run::of(&mut check).json()["coverage"][0]["total"], 0);
}

#[test]
fn a_status_phrase_that_the_catalog_has_in_the_language_is_translated() {
    let title = json!({ "en": "Not Found", "de": "Nicht gefunden" });
    let errors = catalog(json!([{ "code": "a", "status": 404, "key": "a", "title": title }]));
    let folder = Folder::with(&[("errors.json", &errors)]);
    for locale in ["en", "de", "tr"] {
        folder.write(&format!("{locale}.ftl"), "a = A\n");
    }
    let run = folder.run("check --catalog errors.json --format json");
    assert_eq!(run.findings(&SUMMARY), ["warning untranslated_title tr a"]);
}

#[test]
fn a_selector_that_may_be_on_a_value_is_told_of_the_catalog() {
    let size = "size = { $s ->\n [few] a\n [many] c\n *[other] b\n}\n";
    Folder::with(&[("en.ftl", size)])
        .run("check")
        .says("if `$s` is an `ApiValue`, pass `--catalog`");
}

#[test]
fn the_message_of_an_error_that_is_only_printed_is_used() {
    let entry = |key: &str| json!({ "code": key, "status": 404, "key": key });
    let errors = json!({ "version": 1, "errors": [entry("a")], "printed": [entry("b")] });
    let folder =
        Folder::with(&[("errors.json", &errors.to_string()), ("en.ftl", "a = A\nb = B\nc = C\n")]);
    let run = folder.run("check --catalog errors.json --format json");
    assert_eq!(run.findings(&SUMMARY), ["warning unused_key en c"]);
}
