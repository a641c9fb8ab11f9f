//! Firefox Send's 86 locales, under an enum with a variant for each message.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use error_locale::compile::{CompileContext, compile};
use error_locale::discover::LocaleFiles;
use error_locale::parsed::ParsedLocales;
use fluent_bundle::{FluentArgs, FluentBundle, FluentResource};
use serde_json::Value;

use crate::scratch::Scratch;
use crate::{data, items, read_json};

const SOURCE: &str = "en-US";
const COUNTS: [u32; 14] = [0, 1, 2, 3, 4, 5, 11, 15, 21, 22, 100, 101, 103, 1_000_000];

/// Each of the source's messages, with its variables.
type Messages = Vec<(String, Vec<String>)>;

fn messages() -> Messages {
    let mut locale_files = LocaleFiles::default();
    locale_files.add(SOURCE, "send.ftl", fs::read(data("ftl-send/en-US/send.ftl")).unwrap());
    let parsed = ParsedLocales::new(&locale_files);
    let scope = CompileContext { parsed: &parsed, locale: 0, variables: &[], functions: None };
    let definitions = parsed.locales[0].definitions().filter(|entry| !entry.id().starts_with('-'));
    let messages: Messages = definitions
        .map(|entry| {
            let uses = compile(scope, entry.member(None).unwrap()).uses;
            let names: BTreeSet<String> = uses.iter().map(|used| used.name.to_owned()).collect();
            (entry.id().to_owned(), names.into_iter().collect())
        })
        .collect();
    assert_eq!(messages.len(), 102);
    messages
}

fn is_count(variable: &str) -> bool {
    matches!(variable, "num" | "count")
}

/// A crate that prints a line for each locale, count and message: the language and the body.
fn package(name: &str, folder: &Path, settings: &str, locales: &[&str]) -> Scratch {
    let (mut variants, mut values) = (String::new(), String::new());
    for (key, variables) in messages() {
        let fields = |each: fn(&String) -> String| variables.iter().map(each).collect::<String>();
        let types = fields(|name| {
            format!("{name}: {},", if is_count(name) { "u32" } else { "&'static str" })
        });
        let given = fields(|name| {
            if is_count(name) { format!("{name}: n,") } else { format!("{name}: \"<{name}>\",") }
        });
        variants += &format!("#[api_error(key = {key:?})]\n{key} {{ {types} }},\n");
        values += &format!("Send::{key} {{ {given} }},\n");
    }
    let main = format!(
        r#"#![allow(nonstandard_style)]
        use error_runtime::{{ApiError, Context, Renderer}};
        #[derive(Debug, ApiError)]
        #[api_error(status = 400)]
        enum Send {{ {variants} }}
        fn main() {{
            let (renderer, locales): (_, &[&str]) = (Renderer::builder().isolation_marks(false).build().unwrap(), &{locales:?});
            for locale in locales {{
                for n in {COUNTS:?} {{
                    for error in [{values}] {{
                        let response = error.render(&renderer, &Context::new().locale(locale));
                        let language = response.headers()["content-language"].to_str().unwrap();
                        println!("{{language}} {{}}", String::from_utf8_lossy(response.body()));
                    }}
                }}
            }}
        }}"#
    );
    let scratch = Scratch::new(name);
    scratch.package(name, &format!("locales = {folder:?}\nsource-locale = '{SOURCE}'\n{settings}"));
    scratch.write("src/main.rs", &main);
    scratch
}

/// The names in backticks.
fn quoted(text: &str) -> Vec<&str> {
    text.split('`').skip(1).step_by(2).collect()
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_send_fails_with_its_known_faults_in_groups() {
    let output = package("send-strict", &data("ftl-send"), "", &[])
        .cargo("", &["build", "--message-format=json"]);
    let lines = String::from_utf8(output.stdout).unwrap();
    let diagnostics =
        lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()["message"].take());
    let errors: Vec<Value> = diagnostics.filter(|message| message["level"] == "error").collect();
    let (mut gaps, mut variables) = (BTreeSet::new(), BTreeSet::new());
    for error in &errors {
        let text = error["message"].as_str().unwrap().split("-->").next().unwrap();
        if let Some((locales, keys)) = text.split_once(':') {
            for locale in quoted(locales) {
                gaps.extend(quoted(keys).iter().map(|key| format!("{locale} {key}")));
            }
        } else {
            assert!(text.contains("which is not a parameter of"), "{text}");
            variables.insert(quoted(text).join(" "));
        }
    }
    let (mut known_gaps, mut known_variables) = (BTreeSet::new(), BTreeSet::new());
    for (locale, known) in read_json(&data("ftl-send/inconsistencies.json")).as_object().unwrap() {
        let keys = items(&known["missing"]).iter().map(|key| key.as_str().unwrap());
        known_gaps
            .extend(keys.filter(|key| !key.starts_with('-')).map(|key| format!("{locale} {key}")));
        for (key, names) in known["variables_source_lacks"].as_object().into_iter().flatten() {
            known_variables.extend(
                items(names)
                    .iter()
                    .map(|name| format!("{locale} ${} {key}", name.as_str().unwrap())),
            );
        }
    }
    assert_eq!(gaps.symmetric_difference(&known_gaps).next(), None);
    assert_eq!(variables, known_variables);
    assert_eq!((gaps.len(), variables.len(), errors.len()), (1223, 3, 22));
}

fn bundle(locale: &str) -> FluentBundle<FluentResource> {
    let text = fs::read_to_string(data(&format!("ftl-send/{locale}/send.ftl"))).unwrap();
    let mut bundle = FluentBundle::new(vec![locale.parse().unwrap()]);
    bundle.set_use_isolating(false);
    bundle.add_resource(FluentResource::try_new(text).unwrap()).unwrap();
    bundle
}

fn format(
    bundle: &FluentBundle<FluentResource>,
    (key, variables): &(String, Vec<String>),
    count: u32,
) -> String {
    let mut arguments = FluentArgs::new();
    for name in variables {
        if is_count(name) {
            arguments.set(name, count)
        } else {
            arguments.set(name, format!("<{name}>"))
        }
    }
    let (pattern, mut errors) = (bundle.get_message(key).unwrap().value().unwrap(), Vec::new());
    let text = bundle.format_pattern(pattern, Some(&arguments), &mut errors).into_owned();
    assert_eq!(errors, []);
    text
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_send_gives_fluent_bundles_text() {
    let known = read_json(&data("ftl-send/inconsistencies.json"));
    let mut locales: Vec<&str> = known
        .as_object()
        .unwrap()
        .keys()
        .map(String::as_str)
        .filter(|locale| *locale != "ig")
        .collect();
    locales.sort_unstable();
    assert_eq!(locales.len(), 85);
    let folder = tempfile::tempdir().unwrap();
    for locale in &locales {
        fs::copy(
            data(&format!("ftl-send/{locale}/send.ftl")),
            folder.path().join(format!("{locale}.ftl")),
        )
        .unwrap();
    }
    let printed = package("send-incomplete", folder.path(), "incomplete = ['*']", &locales).run();
    let bundles: BTreeMap<&str, _> =
        locales.iter().map(|locale| (*locale, bundle(locale))).collect();
    let (messages, mut lines) = (messages(), printed.lines());
    let (mut equal, mut differences) = (0, BTreeMap::<&str, BTreeSet<u32>>::new());
    for locale in locales {
        for (count, message) in
            COUNTS.iter().flat_map(|count| messages.iter().map(move |message| (*count, message)))
        {
            let (language, body) = lines.next().unwrap().split_once(' ').unwrap();
            assert_eq!(
                language == locale,
                bundles[locale].has_message(&message.0),
                "{locale} {message:?}"
            );
            let ours = serde_json::from_str::<Value>(body).unwrap()["detail"].take();
            if ours == format(&bundles[language], message, count) {
                equal += 1;
                continue;
            }
            // Only the plural form may differ: some other count gives our variant there.
            let gives_ours = |other: &u32| {
                ours == format(&bundles[language], message, *other)
                    .replace(&other.to_string(), &count.to_string())
            };
            assert!(COUNTS.iter().any(gives_ours), "{locale} {message:?} {count}: {ours}");
            differences.entry(language).or_default().insert(count);
        }
    }
    // fluent-bundle's rules for these languages are wrong above 20 or above 100.
    let intended =
        r#"{"ar": {103}, "be": {22, 103}, "br": {103}, "lt": {22, 103}, "ro": {101, 103}}"#;
    assert_eq!((equal, format!("{differences:?}").as_str()), (121_328, intended));
}
