//! A thiserror enum of 100 variants gets a passing build from `sync` alone.

use std::fs;

use serde_json::Value;

use super::{cargo, package, start_workspace, sync};
use crate::support::Folder;

/// A variant's status, its `#[error(…)]`, its fields and their values.
type Case = (u16, &'static str, &'static str, &'static str);

const COPIED: [Case; 20] = [
    (400, r#""no fields""#, "", ""),
    (404, r#""no user {name}""#, "{ name: String }", r#"{ name: "A \"{b}\"".into() }"#),
    (409, r#""{1} before {0}, {1}""#, "(u64, i8)", "(u64::MAX, -8)"),
    (422, r#""{0} {1} {2} {3}""#, "(f32, f64, bool, char)", "(0.1, 1e21, true, 'é')"),
    (
        400,
        r#""{0}{1}{2}""#,
        "(&'static str, Box<str>, Cow<'static, str>)",
        r#"("a", "b".into(), "c".into())"#,
    ),
    (
        400,
        r#""{0}{1}""#,
        "(std::sync::Arc<str>, std::num::NonZeroU8)",
        r#"("a".into(), std::num::NonZeroU8::MAX)"#,
    ),
    (400, r#""{{a}} {{{0}}} }}{{ $b }}""#, "(u8)", "(1)"),
    (400, r#""  padded {0}  ""#, "(u8)", "(1)"),
    (400, r#""a\n.b = c\n*d\n[e]\n\n  f\n{0}\n# g\n""#, "(u8)", "(1)"),
    (400, r#""\n[a]\t\r\u{e000}\u{a0}\\ \"""#, "", ""),
    (400, r#"".{0}*""#, "(u8)", "(1)"),
    (400, r#""{} of {}", .used, .limit"#, "{ limit: u8, used: u8 }", "{ limit: 1, used: 2 }"),
    (
        400,
        r#""{limit} of {0}", .limit, limit = .used,"#,
        "{ limit: u8, used: u8 }",
        "{ limit: 1, used: 2 }",
    ),
    (400, r#""{n} and {0:}", n = .1"#, "(u8, u8)", "(1, 2)"),
    (400, r#""a {type}""#, "{ r#type: u8 }", "{ r#type: 1 }"),
    (400, r#""seat {0}""#, r#"(#[api_error(rename = "seat")] u8)"#, "(1)"),
    (401, r#""bad pin of {0}""#, "(u8, #[api_error(sensitive)] String)", r#"(1, "SECRET".into())"#),
    (400, r##"r#"raw "{0}" \n"#"##, "(u128)", "(u128::MAX)"),
    (499, r#""{0}""#, "(f64)", "(-2.0)"),
    (400, r#""größer als {0} 😀""#, "(usize)", "(1234567)"),
];

const IN_WORDS: [Case; 15] = [
    (500, r#""SECRET""#, "", ""),
    (503, r#""SECRET {0}""#, "(u8)", "(1)"),
    (401, r#""SECRET {0}""#, "(#[api_error(sensitive)] String)", r#"("SECRET".into())"#),
    (401, r#""SECRET {}", .pin"#, "{ #[api_error(sensitive)] pin: u8 }", "{ pin: 1 }"),
    (400, r#""SECRET {0:?}""#, "(String)", "(String::new())"),
    (400, r#""SECRET {x:>4}""#, "{ x: u8 }", "{ x: 1 }"),
    (400, r#""SECRET {0:.2}""#, "(f64)", "(1.0)"),
    (400, r#""SECRET {}", .text.len()"#, "{ text: String }", "{ text: String::new() }"),
    (400, r#""SECRET {x}", x = .x + 1"#, "{ x: u8 }", "{ x: 1 }"),
    (400, r#""SECRET {LIMIT}""#, "", ""),
    (400, r#""SECRET {0}""#, "(std::io::Error)", r#"(std::io::Error::other("SECRET"))"#),
    (400, r#""SECRET {0}""#, "(std::path::PathBuf)", r#"("SECRET".into())"#),
    (400, r#""SECRET {_x}""#, "{ _x: u8 }", "{ _x: 1 }"),
    (400, "transparent", "(std::io::Error)", r#"(std::io::Error::other("SECRET"))"#),
    (400, r#""""#, "", ""),
];

const MAIN: &str = r#"
#![deny(warnings)]
#![allow(non_snake_case)]
use std::borrow::Cow;
use error_runtime::{ApiError, Context, Renderer};

const LIMIT: u8 = 1;

#[derive(Debug, thiserror::Error, ApiError)]
enum ShopError { VARIANTS }

fn main() {
    let renderer = Renderer::builder().params(true).build().unwrap();
    for error in [VALUES] {
        print!("{error}\0");
        for language in ["en", "de"] {
            let response = error.render(&renderer, &Context::new().locale(language));
            print!("{}\0", std::str::from_utf8(response.body()).unwrap());
        }
    }
}
"#;

#[test]
fn a_hundred_variants_build_and_each_copy_equals_display() {
    let cases: Vec<&Case> = COPIED.iter().chain(&IN_WORDS).cycle().take(100).collect();
    let (mut variants, mut values) = (String::new(), String::new());
    for (index, (status, error, fields, value)) in cases.iter().enumerate() {
        variants += &format!("#[error({error})] #[api_error(status = {status})]\n");
        variants += &format!("BadCase{index}{fields},\n");
        values += &format!("ShopError::BadCase{index}{value},\n");
    }
    let main = MAIN.replace("VARIANTS", &variants).replace("VALUES", &values);
    let folder = Folder::with(&[("src/main.rs", &main), ("locales/de.ftl", "")]);
    fs::create_dir(folder.path().join("locales/en")).unwrap();
    start_workspace(&folder, &[], &package("adopted", ""));
    let refused = cargo(&folder, "build").exits(101).stderr;
    assert!(refused.contains("lack 100 messages") && refused.contains("cargo api-error sync"));

    let dry = sync(&folder, "--dry-run").exits(1).says("Would add 100 messages to locales/de.ftl");
    dry.says("    bad-case1 = no user { $name }\n");
    assert!(!folder.has("locales/en/errors.ftl") && folder.read("locales/de.ftl").is_empty());

    sync(&folder, "").exits(0).says("Added 100 messages to locales/en/errors.ftl");
    let written = || ["locales/en/errors.ftl", "locales/de.ftl"].map(|path| folder.read(path));
    let first = written();
    assert!(!first.concat().contains("SECRET"));

    let output = cargo(&folder, "run --quiet").exits(0).stdout;
    let output: Vec<&str> = output.split_terminator('\0').collect();
    assert_eq!(output.len(), 300);
    for (index, printed) in output.chunks(3).enumerate() {
        for body in &printed[1..] {
            assert!(!body.contains("SECRET"), "{body}");
            let body: Value = serde_json::from_str(body).unwrap();
            if COPIED.contains(cases[index]) {
                assert_eq!(body["detail"], printed[0], "{:?}", cases[index]);
            } else {
                assert_eq!(body["detail"], format!("Bad case{index}"), "{:?}", cases[index]);
                assert!(body["params"].as_object().is_none_or(|all| all.is_empty()), "{body}");
            }
        }
    }

    sync(&folder, "").exits(0).says("Nothing to add for 1 type");
    assert_eq!(written(), first);
    let rebuilt = cargo(&folder, "build").exits(0).stderr;
    assert!(!rebuilt.contains("Compiling"), "{rebuilt}");

    folder.run("init").exits(0);
    let check = folder.run("check --format json").exits(0);
    let mut notes = vec!["unreviewed_message en"; 100];
    notes.extend(["untranslated_message de"; 100]);
    assert_eq!(check.findings(&["kind", "locale"]), notes);
    assert_eq!(check.json()["coverage"][1]["translated"], 0);
}
