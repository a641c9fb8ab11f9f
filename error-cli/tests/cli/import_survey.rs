//! What `import` decides for a whole set of files, what it refuses to guess, and its totals.

use serde_json::json;

use crate::import_dialects::{fluent, importing, warnings};
use crate::probe::Imported;
use crate::support::{Folder, Run};

fn decided(run: &Run) -> Vec<String> {
    let files = run.json()["survey"]["files"].as_array().unwrap().clone();
    let each = files.iter().map(|file| format!("{} {}", file["locales"][0], file["dialect"]));
    each.map(|line| line.replace('"', "")).collect()
}

#[test]
fn a_percent_sign_before_a_variable_does_not_make_a_file_rails() {
    for (english, name) in
        [("{n}% of {name}", "tr"), ("{n} % of {name}", "de"), ("{n} of {name}", "tr")]
    {
        for (text, expected) in [("{name}: %{n}", "A<b>: %7"), ("%{n}", "%7")] {
            let [english, text] = [english, text].map(|text| json!({ "a": text }).to_string());
            let (folder, run) =
                importing(&[("en.json", &english), (&format!("{name}.json"), &text)], "");
            assert_eq!(decided(&run.exits(0)), ["en icu".to_owned(), format!("{name} icu")]);
            assert_eq!(Imported::message(&folder, "a").text(name, 7), expected);
        }
    }
    let rails = [
        ("en.yml", "en: { a: '%{n}%' }"),
        ("tr.yml", "tr: { a: '%{n}' }"),
        ("de.yml", "de: { a: '{n}' }"),
    ];
    assert_eq!(decided(&importing(&rails, "").1.exits(0)), ["en rails", "tr rails", "de rails"]);
}

#[test]
fn two_readings_are_refused_with_the_flag_that_settles_them() {
    let (one, two) = (r#"{"a": "One"}"#, r#"{"a": "Two"}"#);
    let cases: &[(&[(&str, &str)], &str)] = &[
        (
            &[("en.yml", "en: { a: '{n} percent' }"), ("tr.yml", "tr: { a: '%{n} dolu' }")],
            "--from icu",
        ),
        (
            &[("en.yml", "en: { a: 'Hi {name}' }"), ("de.yml", "de: { a: 'Hallo %{name}' }")],
            "--from rails",
        ),
        (
            &[("en.yml", "en: { a: { one: '{count} file', other: '{count} files' } }")],
            "--from rails",
        ),
        (
            &[("en/messages.json", r#"{"a": {"message": "$1"}, "b": {"message": "{n}"}}"#)],
            "--from chrome",
        ),
        (&[("sign_in.json", one)], "--locale"),
        (&[("en.json", one), ("how-to.json", two)], "--locale"),
        (&[("de/en.json", one), ("fr/en.json", two)], "--source-locale"),
        (&[("tr.json", r#"{"a": "%{n}"}"#)], "--from icu"),
        (&[("en.json", r#"{"a": "%{n}"}"#), ("de.json", r#"{"a": "{n}"}"#)], "--from rails"),
        (&[("en.yml", "en: { a: '%{n}' }"), ("de.json", r#"{"a": "{{n}}"}"#)], "--from i18next"),
        (&[("en.yml", "en: { a: 'Seat {name}' }")], "--from icu"),
        (&[("en.json", r#"{"a": "It''s"}"#)], "--from plain"),
        (&[("en.json", r#"{"a": "Cannot open '{name}'"}"#)], "--from arb"),
        (&[("en.json", r#"{"a": {"message": "Costs $1"}}"#)], "--from chrome"),
        (&[("m.properties", "a={0}\nb={min}")], "--from bean-validation"),
        (&[("en.json", one), ("deutsch.json", two)], "--locale"),
        (&[("m.properties", "a=Eins"), ("m_en.properties", "a=One")], "--locale"),
        (&[("de/cv.json", one)], "--locale"),
        (
            &[("de/cv.json", one), ("de/id.json", one), ("fr/cv.json", one), ("fr/id.json", one)],
            "--source-locale",
        ),
    ];
    for &(files, flag) in cases {
        let (folder, run) = importing(files, "");
        run.refuses(&[flag]);
        assert!(!folder.has("app"));
        let value = if flag.starts_with("--from") { "" } else { "de" };
        let (folder, _) = importing(files, &format!("{flag} {value}"));
        assert!(folder.has("app"), "{files:?}");
    }
    let copied = [("app_en.arb", one), ("app_de.arb", r#"{"@@locale": "en", "a": "Zwei"}"#)];
    importing(&copied, "").1.refuses(&["app_de.arb:1:", "its path says `de`"]);
}

#[test]
fn a_name_that_settles_a_dialect_keeps_it() {
    let files =
        [("messages.properties", "a=It''s {0}"), ("ValidationMessages.properties", "b=It's {min}")];
    for flags in ["", "--from properties"] {
        assert_eq!(
            decided(&importing(&files, flags).1.exits(0)),
            ["en properties", "en bean-validation"]
        );
    }
    assert_eq!(decided(&importing(&[("app_en.arb", r#"{"a": "A"}"#)], "--from icu").1), ["en icu"]);
}

#[test]
fn the_set_shows_which_part_of_a_path_is_the_language() {
    for (paths, languages) in [
        ("en.json tok.json", "en tok"),
        ("m.properties m_de.properties m_tok.properties", "en de tok"),
        ("en/cv.json de/cv.json tok/cv.json", "en de tok"),
        ("cv/en.json cv/de.json", "en de"),
        ("en/cv.json", "en"),
        ("en/user_id.json de/user_id.json", "en de"),
        ("li/en/admin/a.json li/de/admin/a.json", "en de"),
        ("en.json id.json", "en id"),
        ("en.json tr.json kmr-TR.json ach_UG.json", "en tr kmr-TR ach-UG"),
        ("m_en.json m_id.json m_tok.json", "en id tok"),
        ("en.errors.json de.errors.json", "en de"),
        ("en/hr/a.json", "en"),
        ("en/my/a.json de/my/a.json", "en de"),
        ("my/en/a.json my/de/a.json", "en de"),
        ("en.json de-DE/en.json fr-FR/en.json", "en de-DE fr-FR"),
        ("en/en.json zh/zh-CN.json zh/zh-TW.json", "en zh-CN zh-TW"),
    ] {
        let texts = paths.split(' ').map(|path| match path.ends_with("json") {
            true => json!({ "id": { "a": path } }).to_string(),
            false => format!("id.a={path}"),
        });
        let texts: Vec<String> = texts.collect();
        let files: Vec<(&str, &str)> =
            paths.split(' ').zip(texts.iter().map(String::as_str)).collect();
        let (folder, run) = importing(&files, "");
        run.exits(0);
        for (path, language) in paths.split(' ').zip(languages.split(' ')) {
            assert_eq!(fluent(&folder, language), format!("id-a = {path}"));
        }
    }
    let (folder, _) = importing(&[("all.yml", "en: { a: A }\ntok: { a: B }")], "");
    assert_eq!(fluent(&folder, "tok"), "a = B");
    let (folder, _) = importing(&[("m.json", r#"{"a": "A"}"#), ("m_de.json", r#"{"a": "B"}"#)], "");
    assert_eq!(fluent(&folder, "de"), "a = B");
}

#[test]
fn a_services_entry_is_one_error_with_its_note_as_a_comment() {
    for (text, note) in [
        ("message", "description"),
        ("defaultMessage", "description"),
        ("translation", "notes"),
        ("translation", "instruction"),
        ("string", "developer_comment"),
        ("text", "crowdinContext"),
    ] {
        let english = json!({
            "smartling": { "string_format": "icu" },
            "seat": { "a": { text: "Seat {name}", note: "Not {{this}}\r\nb = B", "limit": 9 }, "b": { text: "B" } },
        });
        let german = json!({ "seat": { "a": { text: "Platz {name}" }, "b": { text: null } } });
        let files = [
            ("en.json", &*english.to_string()),
            ("de.json", &german.to_string()),
            ("fr.json", r#"{"seat": {"a": "F"}}"#),
        ];
        let (folder, run) = importing(&files, "");
        let report = run.json();
        assert_eq!(report["survey"]["text_member"], text);
        assert_eq!(
            report["texts"],
            json!({ "found": 4, "imported": 4, "left_out": 0, "outside_root": 0 })
        );
        assert_eq!(
            fluent(&folder, "en"),
            "# Not {{this}}\n# b = B\nseat-a = Seat { $name }\nseat-b = B"
        );
        assert!(fluent(&folder, "de").starts_with("seat-a = Platz { $name }\n# Untranslated"));
        assert!(fluent(&folder, "fr").starts_with("seat-a = F\n"));
    }
    let list = r#"[{"id": "a", "defaultMessage": "A", "description": {"text": "Note"}}]"#;
    assert_eq!(fluent(&importing(&[("en.json", list)], "").0, "en"), "# Note\na = A");
}

#[test]
fn the_one_entry_that_lacks_the_shape_is_named() {
    let entry = r#"{"message": "M", "description": "D"}"#;
    let english = format!("{{\"a\": {entry}, \"b\": {entry},\n\"c\": \"C\"}}");
    assert_eq!(warnings(&importing(&[("en.json", &english)], "").1), ["2 ambiguous"]);
    let files =
        [("en/a.json", &*format!(r#"{{"a": {entry}}}"#)), ("en/b.json", r#"{"b": "B", "c": "C"}"#)];
    assert_eq!(warnings(&importing(&files, "").1), ["1 ambiguous"]);
    let english = format!(r#"{{"title": "App", "errors": {{"a": {entry}}}}}"#);
    assert_eq!(fluent(&importing(&[("en.json", &english)], "--root errors").0, "en"), "# D\na = M");
}

#[test]
fn a_message_is_not_lost_to_the_name_of_its_key() {
    for (name, content, count) in [
        ("en.json", r#"{"a": {"message": "Failed", "file": "Too big", "limit": "At most 3"}}"#, 3),
        (
            "en.json",
            r#"{"a": {"text": "Required", "tags": "Many", "id": "Bad", "meta": {"b": "B"}}}"#,
            4,
        ),
        ("en.yml", "en: { coupon: { code: Invalid, title: Missing } }", 2),
    ] {
        assert_eq!(importing(&[(name, content)], "").1.exits(0).json()["imported"], count);
    }
}

#[test]
fn a_translation_wins_over_the_copy_of_its_source() {
    for (copy, own) in [("defaultMessage", "message"), ("message", "translation")] {
        let english = json!({ "a": { copy: "Hi" } }).to_string();
        let german = json!({ "a": { copy: "Hi", own: "Hallo" } }).to_string();
        let (folder, run) = importing(&[("en.json", &english), ("de.json", &german)], "");
        run.exits(0);
        assert_eq!(fluent(&folder, "de"), "a = Hallo");
    }
}

#[test]
fn what_would_silently_read_otherwise_is_reported() {
    for (name, content, finding) in [
        (
            "en.json",
            r#"[{"id": "b", "translation": {"one": "{{.Count}} cat", "other": "cats"}}]"#,
            "1 ambiguous",
        ),
        ("en.json", r#"{"a": "%{n} car |||| %{n} cars"}"#, "1 ambiguous"),
        ("en.json", r#"{"a": "one apple | {count} apples"}"#, "1 ambiguous"),
        ("m.properties", "a=A 50%ige {0}\nb=Hello %s", "2 ambiguous"),
        ("en.json", r#"{"a": "{{user.name}} {{user_name}}"}"#, "1 differs"),
    ] {
        let found = warnings(&importing(&[(name, content)], "").1);
        assert!(
            found.contains(&finding.to_owned()) && !found.contains(&"1 left_out".to_owned()),
            "{content}: {found:?}"
        );
    }
}

#[test]
fn an_entrys_map_of_plural_forms_is_reported_outside_rails() {
    let entry = r#"{"a": {"translation": {"one": "{n} cat", "other": "{n} cats"}, "notes": "N"}}"#;
    for dialect in ["icu", "i18next"] {
        let (_, run) = importing(&[("en.json", entry)], &format!("--from {dialect}"));
        assert_eq!(warnings(&run), ["1 differs"]);
    }
}

#[test]
fn a_lone_other_form_is_a_plural_where_the_language_has_no_more() {
    let (folder, run) = importing(&[("ja.json", r#"{"left_other": "残り"}"#)], "");
    assert_eq!(decided(&run), ["ja i18next"]);
    assert!(fluent(&folder, "ja").starts_with("left ="));
}

#[test]
fn arb_with_escaping_keeps_flutters_plurals() {
    let text = "It''s '{x''y}' {n, plural, =1{one} other{more}}";
    let content = json!({ "a": text }).to_string();
    let files = [("app_en.arb", &*content), ("app_ru.arb", &*content)];
    let (folder, run) = importing(&files, "--from arb-escaped");
    run.exits(0);
    assert_eq!(Imported::message(&folder, "a").text("ru", 21), "It's {x'y} one");
}

#[test]
fn a_translation_has_the_sources_structure() {
    for (name, english, german, expected) in [
        (
            "json",
            r#"{"a": {"message": "M", "description": "D"}, "b": "B"}"#,
            r#"{"a": {"message": "X"}}"#,
            "a-message = X",
        ),
        (
            "json",
            r#"{"a": {"title": "T", "detail": "D"}}"#,
            r#"{"a": {"title": "X"}}"#,
            "a = D\n    .title = X",
        ),
        (
            "json",
            r#"{"a": {"title": "T", "detail": "D", "b": "B"}}"#,
            r#"{"a": {"title": "X", "detail": "Y"}}"#,
            "a-title = X",
        ),
        ("yml", "a: { spam: S, other: O }", "a: { other: X }", "a-other = X"),
    ] {
        let (folder, run) =
            importing(&[(&format!("en.{name}"), english), (&format!("de.{name}"), german)], "");
        run.exits(0);
        assert!(fluent(&folder, "de").contains(expected), "{}", fluent(&folder, "de"));
    }
}

#[test]
fn a_message_named_code_or_status_is_a_message() {
    for (name, content) in [
        ("m.properties", "coupon.code=Enter a code\ncoupon.status=Status"),
        ("en.json", r#"{"coupon": {"code": "Enter a code", "status": "Status"}}"#),
        ("en.yml", "en: { coupon: { code: Enter a code, status: Status } }"),
    ] {
        let (folder, run) = importing(&[(name, content)], "");
        run.exits(0);
        assert_eq!(fluent(&folder, "en"), "coupon-code = Enter a code\ncoupon-status = Status");
    }
    let entry = r#"{"a": {"detail": "{name}",
        "status": 404}}"#;
    assert_eq!(warnings(&importing(&[("en.json", entry)], "--from icu").1), ["2 left_out"]);
}

#[test]
fn the_decision_and_totals_that_add_up_are_printed() {
    let yaml = "\
en:
  elsewhere: Outside
  errors:
    a: { status: 404, code: 7, title: T, detail: D, titel: Typo }
    b: { one: One, few: Unused, other: Other }
    c: First
    c: Second
    d: [x, y]
de: { errors: { a: { title: '' }, stray: S } }
";
    let folder = Folder::with(&[("all.yml", yaml)]);
    folder
        .run("import all.yml --out app --root errors --status 400")
        .exits(1)
        .says("all.yml is read as `de`, `en`, in the dialect `rails`\nThe source is `en`")
        .says("13 texts: 5 imported, 7 left out, 1 outside `--root`");
}

#[test]
fn a_text_that_nothing_else_reports_is_named() {
    let english = "{\"a\": {\"defaultMessage\": \"A\",\n\"hint\": \"Lost\"}}";
    let (_, run) = importing(&[("en.json", english)], "");
    assert_eq!(warnings(&run.exits(1).says("`hint` is left out")), ["2 left_out"]);
}

/// A dialect's path for a language, and its entries with `#` for that language's own word.
const DIALECTS: [(&str, &[&str]); 9] = [
    (
        "#.yml",
        &[
            "a: '# %{name}'",
            "b: { one: '# one', other: '# %{count}' }",
            "c: \"# isn''t\"",
            "coupon: { code: '# code here' }",
            "e: { title: '#', detail: '#', status: 404 }",
        ],
    ),
    (
        "#.yml",
        &["_version: 1", "a: '# %{name} 5%%'", "b: '# {name}'", "c: { one: '#', other: '#' }"],
    ),
    (
        "#/cv.json",
        &[
            r##""a": "# {{name}}""##,
            r##""b_one": "#", "b_other": "# {{count}}""##,
            r##""too_many": "#", "too_few": "#""##,
            r##""reason_other": "#""##,
            r##""id": {"c": "# it''s"}"##,
        ],
    ),
    (
        "#.json",
        &[
            r##""a": "{n}% # {name}""##,
            r##""b": "# {n, plural, one {x} other {y}}""##,
            r##""c": "# it''s""##,
            r##""d": "# %{n}""##,
            r##""id": {"c": "#"}"##,
        ],
    ),
    (
        "cv/#.json",
        &[
            r##""a": {"message": "# {name}", "description": "%{x}"}"##,
            r##""b": {"message": "#"}"##,
            r##""no": {"message": "#"}"##,
        ],
    ),
    (
        "app_#.arb",
        &[
            r##""a": "# '{name}'""##,
            r##""b": "# {n, plural, =1{x} other{y}}", "@b": {"description": "D"}"##,
            r##""c": "#""##,
        ],
    ),
    (
        "_locales/#/messages.json",
        &[
            r##""a": {"message": "# $N$", "placeholders": {"n": {"content": "$1"}}}"##,
            r##""b": {"message": "# $$ {x}"}"##,
        ],
    ),
    (
        "messages_#.properties",
        &["a=# {0}''s", "NotBlank.coupon.code=#", "c=# isn't", "d={0,choice,0<x|2<y} #"],
    ),
    (
        "ValidationMessages_#.properties",
        &["a=# isn't {min}", "b=# ${validatedValue}", "c=# it''s", "d.code=#"],
    ),
];

#[test]
fn other_languages_never_change_a_languages_texts() {
    const POOL: [&str; 12] =
        ["tr", "ja", "ru", "tok", "id", "cv", "pt-BR", "ar", "eu", "de-CH", "zh-Hant", "it"];
    let mut seed = 21_u64;
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as usize % bound
    };
    for (path, entries) in DIALECTS {
        let file = |language: &str, entries: Vec<&str>| {
            let each = entries.iter().map(|entry| entry.replace('#', &format!("in {language}")));
            let lines: Vec<String> = each.collect();
            let content = match path.rsplit('.').next().unwrap() {
                "yml" if is_message(entries[0]) => {
                    format!("'{language}':\n  {}", lines.join("\n  "))
                }
                "yml" | "properties" => lines.join("\n"),
                _ => format!("{{{}}}", lines.join(",\n")),
            };
            (path.replace('#', language), content)
        };
        let import = |files: &[(String, String)]| {
            let files: Vec<(&str, &str)> =
                files.iter().map(|(path, text)| (&**path, &**text)).collect();
            let (folder, run) = importing(&files, "");
            assert_eq!(run.json()["survey"]["files"].as_array().unwrap().len(), files.len());
            assert_eq!(run.json()["files"].as_array().unwrap().len(), files.len() + 1, "{files:?}");
            ["en", "pl"].map(|language| fluent(&folder, language))
        };
        let base = ["en", "pl"].map(|language| file(language, entries.to_vec()));
        let expected = import(&base);
        assert!(expected[1].contains("in pl") && !expected[0].contains("in pl"));
        for _ in 0..12 {
            let (mut files, start) = (base.to_vec(), below(POOL.len()));
            for language in POOL.iter().cycle().skip(start).take(1 + below(4)) {
                // A translation may have any part of the entries.
                let kept = below(entries.len());
                let is_kept = |(index, entry): &(usize, &&str)| {
                    *index == kept || !is_message(entry) || below(2) == 0
                };
                let some = entries.iter().enumerate().filter(is_kept).map(|(_, entry)| *entry);
                files.push(file(language, some.collect()));
            }
            (1..files.len()).for_each(|index| files.swap(index, below(index + 1)));
            assert_eq!(import(&files), expected, "{files:?}");
        }
    }
}

fn is_message(entry: &str) -> bool {
    !entry.starts_with("_version")
}
