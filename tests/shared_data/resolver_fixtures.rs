//! fluent-rs's resolver fixtures: the expected text, or a build error where Fluent reports an error.

use std::collections::BTreeMap;
use std::fs;

use error_locale::check::{ErrorSpec, FieldKind, FieldUsage, check};
use error_locale::discover::LocaleFiles;
use error_locale::packed::MessagesBuilder;
use error_locale::parsed::ParsedLocales;
use error_locale::settings::Settings;
use error_runtime::{ApiError, Context, Describe, Renderer, catalog};
use fluent_bundle::FluentValue;
use serde_json::Value;

use crate::{data, files, items};

/// Defines an error whose parameters are the fixtures' variables. Its message is replaced at run time
/// by one that refers to the message under test, so no other error may have its key.
macro_rules! case {
    ($name:ident, $key:literal, $field:ident, $type:ty, $($variable:ident)*) => {
        #[derive(Debug, ApiError)]
        #[api_error(status = 400, key = $key)]
        struct $name {
            $field: u8,
            $(#[api_error(param)] $variable: Option<$type>,)*
        }

        impl $name {
            fn new(arguments: &Value) -> Self {
                Self { $field: 0, $($variable: serde_json::from_value(arguments[stringify!($variable)].clone()).unwrap(),)* }
            }
        }
    };
}

case!(Texts, "filter-not-allowed", filter, String, arg attr foo sel selector style var);
case!(Numbers, "rate-limited", seconds, f64, arg num selector);

/// What a suite passes down to its tests.
#[derive(Clone, Default)]
struct Scope {
    name: String,
    source: String,
    /// Fluent reports an error while it loads the source.
    is_broken: bool,
    bundle: Value,
}

/// The text, or the first fault of the build.
fn format(scope: &Scope, assert: &Value) -> Result<String, String> {
    let attribute = assert["attribute"].as_str().map(|name| format!(".{name}")).unwrap_or_default();
    let arguments = assert["args"].as_object().cloned().unwrap_or_default();
    let has_number = arguments.values().any(Value::is_number);
    let key = if has_number { "rate-limited" } else { "filter-not-allowed" };
    let source =
        format!("{}\n{key} = {{ {}{attribute} }}\n", scope.source, assert["id"].as_str().unwrap());
    let mut locale_files = LocaleFiles::default();
    locale_files.add("en", "en.ftl", source.as_str());
    let parsed = ParsedLocales::new(&locale_files);
    let usage = |value: &Value| {
        FieldUsage::new(false, if value.is_number() { FieldKind::Number } else { FieldKind::Text })
    };
    let spec = ErrorSpec {
        name: "Case",
        key: Some(key),
        variables: arguments.keys().map(String::as_str).collect(),
        fields: arguments.values().map(usage).collect(),
        ..ErrorSpec::default()
    };
    let functions =
        items(&scope.bundle["functions"]).iter().map(|name| name.as_str().unwrap().to_owned());
    let settings = Settings { functions: functions.collect(), ..Settings::default() };
    let checked = check(&parsed, 0, &settings, &mut [spec], &mut MessagesBuilder::default());
    if let Some(diagnostic) = parsed
        .diagnostics
        .iter()
        .chain(checked.diagnostics.iter().map(|(_, diagnostic)| diagnostic))
        .next()
    {
        return Err(diagnostic.message.clone());
    }
    Ok(if has_number {
        render(scope, &source, &Numbers::new(&assert["args"]))
    } else {
        render(scope, &source, &Texts::new(&assert["args"]))
    })
}

fn render<E: ApiError + Describe>(scope: &Scope, source: &str, error: &E) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("en.ftl"), source).unwrap();
    let renderer = Renderer::builder()
        .isolation_marks(scope.bundle["useIsolating"] == true)
        .function("IDENTITY", |values, _| values.first().cloned().unwrap_or(FluentValue::Error))
        .function("CONCAT", |values, _| {
            let text = |value: &FluentValue<'_>| {
                if let FluentValue::String(text) = value { text.to_string() } else { String::new() }
            };
            values.iter().map(text).collect::<String>().into()
        })
        .function("SUM", |values, _| {
            let number = |value: &FluentValue<'_>| {
                if let FluentValue::Number(number) = value { number.value } else { 0.0 }
            };
            values.iter().map(number).sum::<f64>().into()
        })
        .overlay_dir(folder.path())
        .catalog(catalog![E])
        .build()
        .unwrap();
    let body: Value =
        serde_json::from_slice(error.render(&renderer, &Context::new()).body()).unwrap();
    body["detail"].as_str().unwrap().to_owned()
}

/// How an assertion went, or nothing if it is wrong.
fn outcome(scope: &Scope, assert: &Value, result: &Result<String, String>) -> Option<&'static str> {
    let expected =
        assert["value"].as_str().map_or_else(|| assert["value"].to_string(), str::to_owned);
    let is_error = scope.is_broken || !items(&assert["errors"]).is_empty();
    match result {
        Ok(text) if *text == expected && !is_error => Some("the same text"),
        Err(_) if is_error => Some("a build error for Fluent's error"),
        Err(diagnostic)
            if diagnostic.ends_with("which was not given it") && expected.contains("{$") =>
        {
            Some("differs: a term prints an argument that it was not given")
        }
        Err(diagnostic) if diagnostic.contains("as a number") => {
            Some("differs: a plural selector on text")
        }
        Err(diagnostic) if diagnostic.contains("has a cycle") => {
            Some("differs: a cycle in a variant that is not taken")
        }
        _ => None,
    }
}

#[derive(Default)]
struct Tally {
    outcomes: BTreeMap<&'static str, usize>,
    wrong: Vec<String>,
}

fn walk(node: &Value, mut scope: Scope, tally: &mut Tally) {
    scope.name = format!("{} / {}", scope.name, node["name"].as_str().unwrap_or_default());
    for resource in items(&node["resources"]) {
        scope.source = format!("{}\n{}", scope.source, resource["source"].as_str().unwrap());
        scope.is_broken |= !items(&resource["errors"]).is_empty();
    }
    if let Some(bundle) = items(&node["bundles"]).first() {
        scope.is_broken |= !items(&bundle["errors"]).is_empty();
        scope.bundle = bundle.clone();
    }
    for assert in items(&node["asserts"]) {
        let outcome = if node["skip"] == true {
            "not run: skipped by fluent-rs"
        } else if !assert["missing"].is_null() || !scope.bundle["transform"].is_null() {
            "not run: about FluentBundle's own methods"
        } else {
            let result = format(&scope, assert);
            outcome(&scope, assert, &result).unwrap_or_else(|| {
                tally.wrong.push(format!("{}: {assert} gave {result:?}", scope.name));
                "wrong"
            })
        };
        *tally.outcomes.entry(outcome).or_default() += 1;
    }
    for child in items(&node["suites"]).iter().chain(items(&node["tests"])) {
        walk(child, scope.clone(), tally);
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_resolver_fixtures() {
    let mut tally = Tally::default();
    for path in files(&data("fluent-rs-resolver-fixtures"), "yaml") {
        let fixture: Value = serde_saphyr::from_str(&fs::read_to_string(path).unwrap()).unwrap();
        walk(&fixture, Scope::default(), &mut tally);
    }
    assert!(tally.wrong.is_empty(), "{}\n{:?}", tally.wrong.join("\n"), tally.outcomes);
    assert_eq!(
        Vec::from_iter(tally.outcomes),
        [
            ("a build error for Fluent's error", 30),
            ("differs: a cycle in a variant that is not taken", 1),
            ("differs: a plural selector on text", 2),
            ("differs: a term prints an argument that it was not given", 22),
            ("not run: about FluentBundle's own methods", 18),
            ("not run: skipped by fluent-rs", 6),
            ("the same text", 100)
        ]
    );
}
