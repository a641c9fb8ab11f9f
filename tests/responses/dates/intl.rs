//! Compares both functions with Node's `Intl`. `differences.txt` lists where they part.

use std::collections::BTreeSet;
use std::process::Command;

use error_runtime::Context;
use serde_json::{Map, Value, json};

use super::{NOON, detail, expired, over, pick};
use crate::overlays::folder;

const LOCALES: &str =
    "ar bn cs da de el en en-GB es fi fr he hi hu id it ja ko nl pl pt ru sv th tr uk vi zh";
const STYLES: [&str; 4] = ["full", "long", "medium", "short"];
/// An afternoon, and 5 March 2024 at 04:07:09.
const TIMES: [i64; 2] = [NOON + 3723, 1_709_611_629];
const NAMES: [&str; 4] = ["Ana", "Iris", "Omar", "Hilda"];

/// Node 20 takes no offset as a zone, but India's is fixed.
const OFFSET: i32 = 5 * 3600 + 1800;
const SCRIPT: &str = r#"
const [locales, cases, times, names] = JSON.parse(process.argv[1]);
const write = (locale, [name, options]) => {
    if (name === "LIST") {
        return [2, 3, 4].map((count) => new Intl.ListFormat(locale, options).format(names.slice(0, count)));
    }
    const format = (more) => new Intl.DateTimeFormat(locale, { ...more, timeZone: "Asia/Kolkata", calendar: "gregory" });
    const zone = (parts) => parts.find((part) => part.type === "timeZoneName")?.value;
    const timeZoneName = options.timeStyle === "full" ? "longOffset" : "shortOffset";
    return times.map((seconds) => {
        const time = seconds * 1000;
        const name = zone(format(options).formatToParts(time));
        const text = format(options).format(time);
        return name ? text.replace(name, zone(format({ timeZoneName }).formatToParts(time))) : text;
    });
};
console.log(JSON.stringify(locales.map((locale) => cases.map((one) => write(locale, one)))));
"#;

/// A function and its options.
type Case = (&'static str, Map<String, Value>);

fn cases() -> Vec<Case> {
    let mut dates = vec![json!({})];
    for style in STYLES {
        dates.push(json!({ "dateStyle": style }));
        dates.push(json!({ "timeStyle": style }));
        dates.push(json!({ "dateStyle": style, "timeStyle": style }));
    }
    dates.push(json!({ "dateStyle": "long", "timeStyle": "short" }));
    let mut cases = Vec::new();
    for options in dates {
        cases.push(("DATETIME", options.as_object().unwrap().clone()));
    }
    for kind in ["conjunction", "disjunction", "unit"] {
        for style in ["long", "short", "narrow"] {
            let options = json!({ "style": style, "type": kind });
            cases.push(("LIST", options.as_object().unwrap().clone()));
        }
    }
    cases
}

fn call((function, options): &Case) -> String {
    let variable = if *function == "LIST" { "$names" } else { "$when" };
    let options: String =
        options.iter().map(|(name, value)| format!(", {name}: {value}")).collect();
    format!("{function}({variable}{options})")
}

/// Our texts for a case, in each locale.
fn ours(case: &Case, locales: &[&str]) -> Vec<Vec<String>> {
    let is_list = case.0 == "LIST";
    let message =
        format!("{} = {{ {} }}", if is_list { "pick-one" } else { "expired" }, call(case));
    let files: Vec<_> = locales.iter().map(|locale| (*locale, message.as_str())).collect();
    let folder = folder(&files);
    let renderer = over(&folder).build().unwrap();
    let mut texts = Vec::new();
    for locale in locales {
        let context = Context::new().locale(locale).utc_offset(OFFSET);
        let errors: Vec<_> = if is_list {
            (2..=4).map(|count| pick(&NAMES[..count])).collect()
        } else {
            TIMES.map(expired).into()
        };
        texts.push(errors.into_iter().map(|error| detail(error, &renderer, &context)).collect());
    }
    texts
}

#[test]
#[ignore = "needs Node with CLDR 48"]
fn tools_dates_and_lists_differ_from_intl_only_as_listed() {
    let locales: Vec<&str> = LOCALES.split(' ').collect();
    let cases = cases();
    let input = json!([locales, cases, TIMES, NAMES]).to_string();
    let output = Command::new("node").args(["-e", SCRIPT, &input]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let theirs: Vec<Vec<Vec<String>>> = serde_json::from_slice(&output.stdout).unwrap();

    let mut found = BTreeSet::new();
    for (column, case) in cases.iter().enumerate() {
        for (row, texts) in ours(case, &locales).iter().enumerate() {
            assert_eq!(texts.len(), theirs[row][column].len());
            for (ours, theirs) in texts.iter().zip(&theirs[row][column]) {
                // Node writes a plain space for CLDR's narrow one.
                let ours = ours.replace('\u{202f}', " ");
                if ours != *theirs {
                    found.insert(format!("{} | {} | {ours} | {theirs}", locales[row], call(case)));
                }
            }
        }
    }
    let lines = include_str!("differences.txt").lines().filter(|line| !line.starts_with('#'));
    let listed: BTreeSet<String> = lines.map(str::to_owned).collect();
    let unlisted: Vec<&str> = found.difference(&listed).map(String::as_str).collect();
    assert!(unlisted.is_empty(), "not listed:\n{}\n", unlisted.join("\n"));
    assert_eq!(found, listed, "a listed difference is gone");
}
