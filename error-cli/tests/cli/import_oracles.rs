//! Compares imported messages with what their own libraries give, over many counts and languages.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use error_locale::language::{CATEGORIES, Plurals, Tag};
use serde_json::{Value, json};

use crate::probe::Imported;
use crate::support::{Folder, Run, workspace};

const LANGUAGES: [&str; 24] = [
    "en", "ar", "cs", "cy", "de", "de-CH", "es", "fr", "ga", "he", "hi", "hr", "is", "it", "ja",
    "lt", "lv", "pl", "pt-BR", "pt-PT", "ro", "ru", "sl", "tr",
];

fn counts() -> Vec<u64> {
    (0..=25)
        .chain(99..=104)
        .chain([111, 112, 1000, 1001, 1234, 21_000, 1_000_000, 2_000_001])
        .collect()
}

fn counts_argument() -> String {
    counts().iter().map(u64::to_string).collect::<Vec<_>>().join(",")
}

fn oracles() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/fixtures/oracles")
}

/// Installs the pinned libraries, once.
fn node_script() -> &'static Path {
    static SCRIPT: OnceLock<PathBuf> = OnceLock::new();
    SCRIPT.get_or_init(|| {
        let folder = workspace().join("target/tools/import");
        fs::create_dir_all(&folder).unwrap();
        for name in ["package.json", "oracle.mjs"] {
            fs::copy(oracles().join(name), folder.join(name)).unwrap();
        }
        let flags = ["install", "--no-audit", "--no-fund", "--prefer-offline", "--ignore-scripts"];
        Run::of(Command::new("npm").args(flags).current_dir(&folder)).exits(0);
        folder.join("oracle.mjs")
    })
}

/// Each line of an oracle must be our text too, except in the `excused` languages and keys.
fn compare(folder: &Folder, oracle: &Run, lines: usize, excused: &[String]) {
    assert_eq!(oracle.stdout.lines().count(), lines);
    let (mut messages, mut differences) = (HashMap::new(), Vec::new());
    for line in oracle.stdout.lines() {
        let [language, key, count, text] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let message = messages
            .entry(key)
            .or_insert_with(|| Imported::message(folder, &key.replace('_', "-")));
        let theirs: String = serde_json::from_str(text).unwrap();
        let ours = message.text(language, count.parse().unwrap());
        if ours != theirs && !excused.contains(&format!("{language} {key}")) {
            differences.push(format!("{language} {key} {count}: {ours:?}, not {theirs:?}"));
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

/// Imports each language's texts, compares them all, and returns the kinds of the warnings.
fn compare_with_node(library: &str, keys: &str, texts: impl Fn(&str) -> Value) -> Vec<String> {
    let folder = Folder::with(&[("keys", keys)]);
    let files = LANGUAGES.map(|language| format!("{language}/errors.json"));
    for (language, file) in LANGUAGES.iter().zip(&files) {
        folder.write(file, format!("{:#}", texts(language)));
    }
    let run =
        folder.run(&format!("import {} --out app --status 400 --format json", files.join(" ")));
    let mut node = folder.command("node");
    node.arg(node_script()).args([library, ".", &counts_argument()]).args(LANGUAGES);
    let lines = LANGUAGES.len() * keys.split(' ').count() * counts().len();
    // Our CLDR has an ordinal `one` for Spanish, which Node's may lack.
    compare(&folder, &Run::of(&mut node).exits(0), lines, &["es rank".to_owned()]);
    let mut warnings = run.findings(&["severity", "kind", "key"]);
    warnings.retain(|finding| finding.starts_with("warning"));
    warnings.dedup();
    warnings
}

#[test]
#[ignore = "needs node and npm"]
fn tools_icu_messages_give_what_intl_messageformat_gives() {
    let forms = CATEGORIES.map(|form| format!("{form} {{{form}: # of {{n}}}}")).join(" ");
    let texts = json!({
        "plain": " {name} has { n }, {0} and {1} } # ",
        "plural": format!("Left: {{n, plural, {forms} =0 {{none}} =21 {{{{name}}}}}}."),
        "rank": format!("{{n,selectordinal,=3{{bronze}}{forms}}}"),
        "offset": format!("{{n, plural, offset:1 =0 {{nobody}} =1 {{{{name}}}} {forms}}}"),
        "select": "{gender, select, other {they} female {{n, plural, one {her #} other {her\n[#] *}}} male {}}!",
        "pound": "{n, plural, other {'#' is # {gender, select, male {#} other {'#' it}}}}",
        "quotes": "It's ''{name}'' '{name}' '{a''b}' '<'b> l'{name} and on",
        "numbers": "{price, number} {price, number, integer} {price, number, ::.00} {n, number, ::group-off .0#}",
    });
    let keys = "plain plural rank offset select pound quotes numbers";
    assert_eq!(compare_with_node("icu", keys, |_| texts.clone()), ["warning needs_field offset"]);
}

#[test]
#[ignore = "needs node and npm"]
fn tools_i18next_messages_give_what_i18next_gives() {
    let mut texts = json!({
        "plain": "{{name}}, {{- name}} and {{ count }} {it's} {{0}}",
        "base": "some", "base_one": "one", "base_zero": "none",
        "numbers": "{{price, number}} {{price, number(minimumFractionDigits: 2)}} {{n, number(useGrouping: false)}}",
        "nested": "<$t(plain)> $t(left) $t(left, {\"count\": {{n}} }) $t(left, {\"count\": 2})",
        "given": "$t(friend, {\"context\": \"male\", \"name\": \"{{gender}}\"}) $t(left_one)",
        "friend": "friend {{name}}", "friend_male": "boyfriend {{name}}",
    });
    for form in CATEGORIES {
        for base in ["left", "rank_ordinal", "guest", "guest_female"] {
            texts[format!("{base}_{form}")] = json!(format!("{base} {form} {{{{count}}}}"));
        }
    }
    let keys = "plain base numbers nested given friend friend_male left rank guest guest_female";
    assert_eq!(compare_with_node("i18next", keys, |_| texts.clone()), [""; 0]);
}

#[test]
#[ignore = "needs node and npm"]
fn tools_version_3_plurals_give_what_i18next_gives() {
    let texts = |language: &str| {
        let mut texts = json!({ "left": "{{count}} seat", "left_plural": "{{count}} seats" });
        let numbered = match language {
            "ar" => 6,
            "sl" => 4,
            "cs" | "hr" | "lt" | "pl" | "ro" | "ru" => 3,
            "ja" => 1,
            _ => 0,
        };
        for index in 0..numbered {
            texts[format!("left_{index}")] = json!(format!("form {index}"));
        }
        texts
    };
    assert_eq!(compare_with_node("i18next-v3", "left", texts), [""; 0]);
}

#[test]
#[ignore = "needs java"]
fn tools_properties_give_what_java_gives() {
    if Command::new("java").arg("-version").output().is_err() {
        return eprintln!("skipped: there is no `java` on PATH");
    }
    let properties = "\
# A comment \\
plain = {1} isn''t '{0}' é \\u00e9\\ud83d\\ude00\\t\\\\ \\q }\x20
  ! Another
joined:one \\
    two\\n\\
    # three {1}
lone Can't find {1}
quotes\t=\t= '{'{1}'}' '''{1}'''
words={0,choice,0#it''s none|1#one '|' {1}|1<it''''s {1}|4.5\\u2264five|20<many}
files={0,choice,0#no files|1#one file|1<{0,number,integer} files, {0}}
nested={0,choice,-\\u221e<low|2#'{0,choice,2#two|3#{1}}'}
numbers={2,number} {2,number,#,##0.000} {0,number,#} {2,number,0.0##}
";
    let keys = "plain joined lone quotes words files nested numbers";
    let folder = Folder::with(&[("keys", keys)]);
    let files =
        LANGUAGES.map(|language| format!("messages_{}.properties", language.replace('-', "_")));
    for (index, file) in files.iter().enumerate() {
        match index % 2 {
            0 => folder.write(file, properties),
            _ => folder.write(file, properties.chars().map(|c| c as u8).collect::<Vec<_>>()),
        }
    }
    let run =
        folder.run(&format!("import {} --out app --status 400 --format json", files.join(" ")));
    let findings = run.findings(&["kind", "locale", "key"]);
    let excused = findings.iter().filter_map(|finding| finding.strip_prefix("differs "));
    let excused: Vec<String> = excused.map(str::to_owned).collect();
    assert!(excused.iter().all(|pair| pair.ends_with("files") || pair.ends_with("numbers")));
    let mut java = folder.command("java");
    java.arg(oracles().join("Oracle.java")).args([".", &counts_argument()]).args(LANGUAGES);
    let lines = LANGUAGES.len() * keys.split(' ').count() * counts().len();
    compare(&folder, &Run::of(&mut java).exits(0), lines, &excused);
}

/// The form that rails-i18n's rule gives, where that is not CLDR's.
fn rails_form(language: &str, n: u64) -> &'static str {
    match language {
        "ja" | "zh-CN" => "other",
        "fr" if n < 2 => "one",
        "lv" if n % 10 == 1 && n % 100 != 11 => "one",
        "de" | "en" | "es" | "he" | "pt-BR" if n == 1 => "one",
        "de" | "en" | "es" | "he" | "pt-BR" | "fr" | "lv" => "other",
        _ => Plurals::cardinal(Tag::parse(language).unwrap()).of_integer(n.into()).name(),
    }
}

#[test]
fn rails_plurals_follow_rails_and_not_cldr() {
    let languages =
        ["ar", "cs", "de", "en", "es", "fr", "he", "ja", "lv", "pl", "pt-BR", "ru", "uk", "zh-CN"];
    let all = CATEGORIES.map(|form| format!("{form}: {form}"));
    let forms = format!("{{ all: {{ {} }}, most: {{ {} }} }}", all.join(", "), all[1..].join(", "));
    let yaml = languages.map(|language| format!("{language}: {forms}\n")).concat();
    let folder = Folder::with(&[("in.yml", &yaml)]);
    folder.run("import in.yml --out app --status 400").exits(0);
    let [all, most] = ["all", "most"].map(|id| Imported::message(&folder, id));
    for language in languages {
        for count in counts() {
            let form = rails_form(language, count);
            assert_eq!(
                all.text(language, count),
                if count == 0 { "zero" } else { form },
                "{language} {count}"
            );
            assert_eq!(
                most.text(language, count),
                form.replace("zero", "other"),
                "{language} {count}"
            );
        }
    }
}

#[test]
#[ignore = "run by scripts/check-import"]
fn oracle_plurals_give_what_rails_i18n_gives_in_all_its_languages() {
    let gem = std::env::var("RAILS_I18N").unwrap();
    let files =
        fs::read_dir(format!("{gem}/rails/locale")).unwrap().map(|file| file.unwrap().path());
    let languages: Vec<String> =
        files.map(|path| path.file_stem().unwrap().to_str().unwrap().to_owned()).collect();
    assert!(languages.len() > 100);
    let folder = Folder::with(&[("keys", "all most")]);
    let all = CATEGORIES.map(|form| format!("{form}: '{form} %{{count}}'"));
    for language in &languages {
        // Only Arabic's rule asks for `zero`.
        let most = all[usize::from(language != "ar")..].join(", ");
        let yaml = format!("'{language}': {{ all: {{ {} }}, most: {{ {most} }} }}", all.join(", "));
        folder.write(&format!("{language}.yml"), yaml);
    }
    let files = languages.join(".yml ");
    let run = folder.run(&format!("import {files}.yml --out app --status 400 --format json"));
    let mut ruby = folder.command("ruby");
    ruby.arg(oracles().join("oracle.rb")).args([&gem, &counts_argument()]).args(&languages);
    let mut oracle = Run::of(&mut ruby).exits(0);
    oracle.stdout = oracle.stdout.replace("zh-YUE", "yue");

    let excused = ["mk all", "mk most"].map(str::to_owned);
    let differs = run.findings(&["kind", "locale", "key"]);
    assert!(excused.iter().all(|pair| differs.contains(&format!("differs {pair}"))));
    compare(&folder, &oracle, languages.len() * 2 * counts().len(), &excused);
    println!("{} languages, {} texts", languages.len(), oracle.stdout.lines().count());
}

#[test]
#[ignore = "run by scripts/check-import"]
fn oracle_messages_give_what_hibernate_validator_gives() {
    let base = r"
quote=It isn't {min} long, ''{max}'' or '{min}'
value=Bad ${validatedValue}, ${ validatedValue }!
price=From ${min} to $ {max} or 5$
escapes=\\{min\\} \\$\\{max\\} a\\\\b c\\d \u00e9
nested=<{a.part}> ${a.word} {quote}
a.part={a.word} of {max}
a.word=word
";
    let keys = "quote value price escapes nested";
    let folder = Folder::with(&[
        ("keys", keys),
        ("ValidationMessages.properties", base),
        (
            "ValidationMessages_de.properties",
            &base.replace("=word", "=Wort").replace("a.part=", "#"),
        ),
        ("ValidationMessages_de_CH.properties", "nested=CH {a.part} {a.word}"),
    ]);
    let files = ["", "_de", "_de_CH"].map(|end| format!("ValidationMessages{end}.properties"));
    folder.run(&format!("import {} --out app --status 400", files.join(" "))).exits(0);
    let mut java = folder.command("java");
    let path = format!("{}:.", std::env::var("HIBERNATE_CLASSPATH").unwrap());
    java.args(["-cp", &path]).arg(oracles().join("BeanOracle.java")).args(["en", "de", "de-CH"]);
    compare(&folder, &Run::of(&mut java).exits(0), 15, &[]);
}
