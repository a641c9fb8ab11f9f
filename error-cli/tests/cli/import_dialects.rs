//! How `import` recognises and reads each library's files. `import_oracles` compares the texts.

use crate::probe::Imported;
use crate::support::{Folder, Run};

pub(crate) fn importing(files: &[(&str, &str)], flags: &str) -> (Folder, Run) {
    let folder = Folder::with(files);
    let names: Vec<&str> = files.iter().map(|(name, _)| *name).collect();
    let run = folder
        .run(&format!("import {} --out app --status 400 --format json {flags}", names.join(" ")));
    (folder, run)
}

pub(crate) fn fluent(folder: &Folder, language: &str) -> String {
    let text = folder.read(&format!("app/locales/{language}/errors.ftl"));
    let lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with("##"));
    lines.collect::<Vec<_>>().join("\n")
}

pub(crate) fn warnings(run: &Run) -> Vec<String> {
    let findings = run.findings(&["severity", "line", "kind"]);
    findings
        .iter()
        .filter_map(|finding| Some(finding.strip_prefix("warning ")?.to_owned()))
        .collect()
}

#[test]
fn each_dialect_is_recognised() {
    for (name, content, expected) in [
        ("a.json", r#"{"a": "Seat {name}, {1} \ud83d\ude00"}"#, "Seat A<b>, A<b> 😀"),
        ("a.json", r#"{"a": "{n, plural, one {{name}} other {# seats}}"}"#, "1,200 seats"),
        ("a.json", r#"{"a": {"defaultMessage": "It''s", "description": "For you"}}"#, "It's"),
        ("a.arb", r#"{"@@locale": "en", "a": "{name}", "@a": {"description": "D"}}"#, "A<b>"),
        ("a.json", r#"{"a": "Seat {{name}}"}"#, "Seat A<b>"),
        ("a.yml", "a: Seat {{name}}", "Seat A<b>"),
        ("a.json", r#"{"a_one": "One", "a_other": "{{count}} seats"}"#, "1200 seats"),
        ("a.json", r#"{"a": "One", "a_plural": "Many"}"#, "Many"),
        ("a.json", r#"{"en": {"translation": {"a": "$t(b.c)!", "b": {"c": "Taken"}}}}"#, "Taken!"),
        ("a.json", r#"{"en": {"a": "%{name}"}}"#, "A<b>"),
        ("a.yml", "en: { a: '%{name} {name} {{name}}' }", "A<b> {name} {{name}}"),
        ("a.yml", "_version: 1\na: '%{name} 5%%'", "A<b> 5%%"),
        ("a.toml", "_version = 2\n[a]\nen = '%{name}'", "A<b>"),
        ("a.properties", "a={1}''s {0,choice,0#none|1<{0} seats}", "A<b>'s 1,200 seats"),
    ] {
        let (folder, run) = importing(&[(name, content)], "");
        run.exits(0);
        assert_eq!(Imported::message(&folder, "a").text("en", 1200), expected, "{content}");
    }
}

#[test]
fn mixed_syntax_needs_from_and_a_plain_file_follows_the_others() {
    let mixed = [("a.json", "{\"a\": \"{{x}}\",\n\"b\": \"{y}\"}")];
    importing(&mixed, "").1.refuses(&["a.json:1:", "a.json:2:", "--from icu"]);
    let (folder, run) = importing(&mixed, "--from i18next");
    run.exits(0);
    assert_eq!(fluent(&folder, "en"), "a = { $x }\nb = { \"{\" }y{ \"}\" }");

    let files =
        [("en.json", r#"{"a_one": "A", "a_other": "B"}"#), ("ja.json", r#"{"a_other": "C"}"#)];
    let (folder, run) = importing(&files, "");
    run.exits(0);
    assert_eq!(Imported::message(&folder, "a").text("ja", 1), "C");
}

#[test]
fn fields_have_the_types_that_their_texts_need() {
    let (folder, _) = importing(
        &[("a.properties", "a={0} {1,number} {2,number,integer}\nb={0,choice,0#a|1#b}")],
        "",
    );
    let rust = folder.read("app/src/errors.rs");
    assert!(
        rust.contains("A { arg0: String, arg1: f64, arg2: i64 }")
            && rust.contains("B { arg0: u64 }"),
        "{rust}"
    );
}

#[test]
fn version_2_of_rust_i18n_has_its_languages_under_each_key() {
    let yaml = "_version: 2\nseat_taken: { en: Taken, de: Besetzt }\npay.late:\n  en: Late\n  de: Spät\n  very: { en: Very, de: Sehr }\n";
    let (folder, run) = importing(&[("app.yml", yaml)], "");
    assert_eq!(run.exits(0).json()["imported"], 3);
    assert_eq!(
        fluent(&folder, "de"),
        "seat-taken = Besetzt\npay-late-very = Sehr\npay-late = Spät"
    );
}

#[test]
fn dotted_keys_form_groups() {
    let properties = "app.seat=A\napp.seat.taken=B\napp.user.title=C\napp.user.name=D\n\
        app.gone.title=E\napp.gone.detail=F\nother=G\nother=H\n";
    let (folder, run) = importing(&[("a.properties", properties)], "--root app");
    run.exits(0);
    assert_eq!(
        fluent(&folder, "en"),
        "seat = A\ngone = F\n    .title = E\nseat-taken = B\nuser-title = C\nuser-name = D"
    );
}

#[test]
fn the_language_comes_from_the_file_its_name_or_its_folder() {
    for (name, content, language) in [
        ("de/errors.json", r#"{"a": "A", "db": {"b": "B"}}"#, "de"),
        ("pt_BR/ui.json", r#"{"id": {"a": "A"}, "b": "B"}"#, "pt-BR"),
        ("src/errors.json", r#"{"a": "A"}"#, "en"),
        ("my-shop/errors.json", r#"{"a": "A"}"#, "en"),
        ("nb/errors.json", r#"{"a": "A"}"#, "nb"),
        ("de/errors.yml", "fr: { a: A }", "fr"),
        ("error_messages_de_CH.properties", "it.a=A", "de-CH"),
        ("error_log.properties", "a=A", "en"),
        ("zh-YUE.yml", "zh-YUE: { a: A }", "yue"),
    ] {
        let (_, run) = importing(&[(name, content)], "");
        assert_eq!(run.json()["files"][1], format!("app/locales/{language}/errors.ftl"), "{name}");
    }
    importing(&[("sr@latin.yml", "sr@latin: { a: A }")], "").1.refuses(&["sr-Latn"]);
}

#[test]
fn nb_keeps_its_text_beside_no() {
    let (nb, no) = (("nb.yml", "nb: { a: Nb }"), ("no.yml", "no: { a: No1, b: No2 }"));
    for files in [[nb, no], [no, nb]] {
        let (folder, run) = importing(&files, "");
        run.exits(1).says("`no` and `nb` name one language");
        assert_eq!(fluent(&folder, "nb"), "a = Nb\nb = No2");
    }
}

#[test]
fn only_what_is_under_root_is_reported() {
    let outside = "en:\n  x: A\n  x: B\n  errors: { a: A }\nstray: 1\n";
    importing(&[("a.yml", outside)], "--root errors").1.exits(0);
    let inside = "en:\n  errors: { b: B }\n  errors:\n    a: A\n    a: B\n";
    assert_eq!(
        warnings(&importing(&[("a.yml", inside)], "--root errors").1),
        ["3 duplicate", "5 duplicate"]
    );
}

#[test]
fn a_reference_may_lead_outside_root_and_into_another_namespace() {
    let files = [
        ("en/errors.json", r#"{"errors": {"a": "$t(brand) $t(common:seat)"}, "brand": "Shop"}"#),
        ("en/common.json", r#"{"seat": "seat"}"#),
    ];
    let (folder, run) = importing(&files, "--root errors");
    run.exits(0);
    assert_eq!(fluent(&folder, "en"), "a = Shop seat");
}

#[test]
fn what_would_give_other_text_is_reported_with_its_line() {
    let deep = "{n, plural, other {".repeat(3000);
    for (dialect, text, kind) in [
        ("icu", "{when, date, short}", "left_out"),
        ("icu", "{n, number, percent}", "left_out"),
        ("icu", "{n, plural, one {a}}", "left_out"),
        ("icu", "{n, select, 1 {a} other {b}}", "left_out"),
        ("icu", "{n, select, a {a} other {{n, number}}}", "left_out"),
        ("icu", &deep, "left_out"),
        ("icu", "<b>a</b>", "differs"),
        ("icu", "{n, plural, offset:1 other {#}}", "needs_field"),
        ("i18next", "{{n, currency(USD)}}", "left_out"),
        ("i18next", "{{user.name}}", "renamed"),
        ("i18next", "$t(absent)", "left_out"),
        ("i18next", "$t(a) $t(a)", "left_out"),
        ("i18next", "$t(fine, {'lng': 'de'})", "left_out"),
        ("properties", "{0,choice,0#few|1000#many}", "left_out"),
        ("properties", "{0,date}", "left_out"),
        ("properties", "{0", "left_out"),
        ("properties", "Can't", "ambiguous"),
        ("properties", "Can't find {0}", "ambiguous"),
        ("properties", "{min}", "ambiguous"),
        ("arb", "It''s", "ambiguous"),
        ("arb", "{n, plural, =5{a} other{b}}", "left_out"),
        ("arb", "{n, number}", "left_out"),
        ("arb", "a } b", "left_out"),
        ("bean-validation", "${max > 1 ? 's' : ''}", "left_out"),
        ("bean-validation", "${formatter.format('%1$.2f', validatedValue)}", "left_out"),
        ("bean-validation", "{jakarta.validation.constraints.Size.message}", "left_out"),
        ("bean-validation", "{a}", "left_out"),
        ("bean-validation", "{min", "left_out"),
        ("bean-validation", "${own}", "ambiguous"),
        ("bean-validation", "{0}", "ambiguous"),
        ("chrome", "$absent$", "left_out"),
        ("chrome", "5 $ each", "left_out"),
        ("plain", "Seat %s", "ambiguous"),
    ] {
        let json = format!("{{\"fine\": \"Fine\",\n\"a\": \"{text}\"}}");
        let (folder, run) = importing(&[("a.json", &json)], &format!("--from {dialect}"));
        assert_eq!(warnings(&run.exits(1)), [format!("2 {kind}")], "{text}");
        folder.run("check app").says("0 errors");
    }
}

#[test]
fn references_cannot_multiply_a_text_without_bound() {
    let levels =
        (0..8).map(|n| format!("\"l{n}\": \"{}\",\n", format!("$t(l{})", n + 1).repeat(30)));
    let json = format!("{{{}\"l8\": \"\"}}", levels.collect::<String>());
    importing(&[("a.json", &json)], "").1.exits(1).says("larger than 64 KiB");
}

#[test]
fn other_formats_and_broken_files_are_named() {
    let deep = "[".repeat(40) + &"]".repeat(40);
    for (name, content, words) in [
        ("de.po", "msgid \"a\"\nmsgstr \"b\"\n", ["gettext", "convert it"]),
        ("de.txt", "# A\nmsgid \"a\"\nmsgstr \"b\"\n", ["gettext", "convert it"]),
        ("de.toml", "[errors]\na = \"A\"\n", ["TOML", "--from rust-i18n"]),
        ("de.yml", "[errors]\na = \"A\"\n", ["TOML", ".toml"]),
        ("de.xliff", "<xliff/>", ["XML", "as JSON"]),
        ("a.json", "{\n// Note\n\"a\": \"A\"}", ["a.json:2:", "comment"]),
        ("a.json", "{\"a\": \"A\"\n\"b\": \"B\"}", ["a.json:2:", "not JSON"]),
        ("a.json", "```json\n{}\n```\n", ["a.json:1:", "Markdown fence"]),
        ("a.toml", "_version =\u{a0}1", ["a.toml:1:", "no-break"]),
        ("a.toml", "", ["a.toml", "no errors to import"]),
        ("a.json", &deep, ["a.json:1:", "32 deep"]),
        ("a.properties", "a=A\nb=C:\\users", ["a.properties:2:", "four hexadecimal"]),
        ("a.yml", "_version: 3\na: A", ["a.yml:1:", "1 or 2"]),
    ] {
        importing(&[(name, content)], "").1.refuses(&words);
    }
    let folder = Folder::with(&[("errors.json", "// Note\n{}")]);
    folder.run("docs errors.json").refuses(&["errors.json:1:", "no comments"]);
}

#[test]
fn arb_is_read_as_gen_l10n_reads_it() {
    let arb = r##"{
        "open": "Cannot open '{name}' <b> #",
        "left": "{n, plural, zero{none} =1{one} two{two} few{few} other{# {n}}}",
        "sum": "{count}"
    }"##;
    let formats = r#", "@sum": {"description": "A note", "placeholders": {"count": {"type": "int", "format": "decimalPattern"}}}}"#;
    let english = arb.trim_end_matches('}').to_owned() + formats;
    let (folder, run) = importing(
        &[
            ("app_en.arb", &english),
            ("app_ru.arb", arb),
            ("app_fr.arb", &arb.replace("zero{none}", "")),
        ],
        "",
    );
    run.exits(0);
    assert_eq!(Imported::message(&folder, "open").text("en", 0), "Cannot open 'A<b>' <b> #");
    let left = Imported::message(&folder, "left");
    for (language, expected) in [
        ("en", ["none", "one", "two", "# 21", "# 22", "# 1000"]),
        ("ru", ["none", "one", "two", "one", "few", "# 1000"]),
        ("fr", ["one", "one", "two", "# 21", "# 22", "# 1000"]),
    ] {
        assert_eq!([0, 1, 2, 21, 22, 1000].map(|count| left.text(language, count)), expected);
    }
    assert_eq!(Imported::message(&folder, "sum").text("ru", 12_000), "12\u{a0}000");
    assert!(fluent(&folder, "en").contains("# A note\nsum = "));
}

#[test]
fn bean_validation_has_plain_apostrophes_keys_and_expressions() {
    let properties =
        "a=It isn't {min} long\nb=Bad ${validatedValue}\nc=${max} \\\\{x\\\\} {my.word}\nmy.word=w";
    let (folder, run) = importing(&[("ValidationMessages.properties", properties)], "");
    run.exits(0);
    let texts = ["a", "b", "c"].map(|id| Imported::message(&folder, id).text("en", 0));
    assert_eq!(texts, ["It isn't 5 long", "Bad A<b>", "$1200 {x} w"]);
}

#[test]
fn chromes_placeholders_are_written_out() {
    let json = r#"{"a": {"message": "$User$ pays $$5 {x}", "placeholders": {"user": {"content": "<$1>"}}}}"#;
    let (folder, run) = importing(&[("en.json", json)], "");
    run.exits(0);
    assert_eq!(Imported::message(&folder, "a").text("en", 0), "<A<b>> pays $5 {x}");
}

#[test]
fn keys_that_only_end_like_plural_forms_are_messages() {
    let keys = r#""too_many": "M", "too_few": "F", "reason_other": "R""#;
    let english = format!(r#"{{{keys}, "left_one": "One", "left_other": "{{{{count}}}}"}}"#);
    let other = format!(r#"{{{keys}, "left_other": "Left"}}"#);
    let (folder, run) =
        importing(&[("en.json", &english), ("ja.json", &other), ("pl.json", &other)], "");
    assert_eq!(run.json()["imported"], 4);
    for language in ["en", "ja", "pl"] {
        assert!(
            fluent(&folder, language)
                .starts_with("too-many = M\ntoo-few = F\nreason-other = R\nleft =")
        );
    }
}

#[test]
fn an_empty_form_is_reported_and_the_next_language_serves_its_counts() {
    let files = [
        ("en.json", r#"{"left_one": "One", "left_other": "Many"}"#),
        ("de.json", "{\n\"left_one\": \"\", \"left_other\": \"Viele\"}"),
    ];
    let (folder, run) = importing(&files, "");
    assert_eq!(warnings(&run.exits(1)), ["2 empty"]);
    assert_eq!(
        [1, 2].map(|count| Imported::message(&folder, "left").text("de", count)),
        ["One", "Viele"]
    );

    let (folder, run) =
        importing(&[("en.json", r#"{"a": "file{n, plural, one{} other{s}}"}"#)], "");
    run.exits(0);
    assert_eq!(
        [1, 2].map(|count| Imported::message(&folder, "a").text("en", count)),
        ["file", "files"]
    );
}

#[test]
fn rails_forms_are_those_of_its_gem_or_are_reported() {
    let languages = ["en", "ka", "dz", "my", "is", "hr", "bs", "sr", "mk", "cy"];
    let yaml = languages.map(|language| {
        format!("{language}: {{ a: {{ one: one, few: few, many: many, other: other }} }}\n")
    });
    let (folder, run) = importing(&[("all.yml", &yaml.concat())], "");
    assert_eq!(warnings(&run), ["10 differs", "9 differs"]);
    let message = Imported::message(&folder, "a");
    for (languages, count, form) in
        [("ka dz my", 1, "one"), ("is", 21, "other"), ("hr bs sr", 5, "other")]
    {
        languages.split(' ').for_each(|language| assert_eq!(message.text(language, count), form));
    }
}
