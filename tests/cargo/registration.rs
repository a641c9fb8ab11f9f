//! What a renderer knows of a program that has more than one crate.

use std::process::Command;

use crate::scratch::{Scratch, manifest};

fn test_name(scratch: &Scratch) -> String {
    scratch.path("").file_name().unwrap().display().to_string()
}

/// The tests share a target folder, where Cargo would take one's package for another's of its version.
fn own_manifest(scratch: &Scratch, name: &str) -> String {
    let version = format!("[package]\nversion = '0.1.0-{}'", test_name(scratch));
    manifest(name, "error-runtime").replace("[package]", &version)
}

/// A library with one error that has a secret, and a function that erases it.
fn library(scratch: &Scratch, name: &str, settings: &str, messages: &[(&str, &str)]) {
    let manifest = own_manifest(scratch, name);
    scratch.write(
        &format!("{name}/Cargo.toml"),
        &format!("{manifest}[package.metadata.api-error]\n{settings}"),
    );
    scratch.write(&format!("{name}/src/lib.rs"), LIBRARY);
    for (locale, text) in messages {
        scratch.write(&format!("{name}/locales/{locale}.ftl"), text);
    }
}

const LIBRARY: &str = r#"
#[derive(Debug, error_runtime::ApiError)]
#[api_error(status = 401)]
struct WrongPin(#[api_error(sensitive)] u32);

impl std::fmt::Display for WrongPin {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "pin {}", self.0)
    }
}

impl std::error::Error for WrongPin {}

pub fn fail() -> Box<dyn std::error::Error + Send + Sync> {
    Box::new(WrongPin(4711))
}
"#;

/// Prints what each library's error and a 404 become for a German and French reader, and what
/// `build` says.
const MAIN: &str = r#"
use error_runtime::{CommonError, Context, Renderer, Report};

fn main() {
    let context = Context::new().accept_language("fr, de;q=0.5");
    for report in [one::fail().into(), two::fail().into(), Report::from(CommonError::NotFound)] {
        let record = Renderer::default().record(&report, &context);
        println!("{record}: {} [{report}]", record.detail());
    }
    if let Err(fault) = Renderer::builder().build() {
        println!("{fault}");
    }
    CHOSEN
}
"#;

fn application(scratch: &Scratch, two: &str, chosen: &str) {
    let manifest = own_manifest(scratch, &format!("app-{}", test_name(scratch)));
    let rest = "[workspace]\nexclude = ['two']\n";
    scratch
        .write("Cargo.toml", &format!("{manifest}one = {{ path = 'one' }}\ntwo = {two}\n{rest}"));
    scratch.write("src/main.rs", &MAIN.replace("CHOSEN", chosen));
}

const ENGLISH: (&str, &str) = ("en", "wrong-pin = Wrong");
const GERMAN: (&str, &str) = ("de", "wrong-pin = Falsch");

#[test]
#[ignore = "Cargo must be online to fetch from git"]
fn slow_a_fetched_crates_type_is_redacted_and_gives_no_text_or_language_unless_it_is_marked_own() {
    let scratch = Scratch::new("fetched");
    library(&scratch, "one", "", &[ENGLISH, GERMAN]);
    let french = ("fr", "wrong-pin = Faux\napi-error-not-found = Nulle part");
    for (settings, expected) in [
        (
            "",
            "500 internal_server_error: Bei uns ist ein Fehler aufgetreten [WrongPin]\n404 not_found: Die ",
        ),
        ("own = true", "401 wrong_pin: Faux [WrongPin]\n404 not_found: Nulle part"),
    ] {
        library(&scratch, "two", settings, &[ENGLISH, french]);
        let git = |line: &str| {
            let mut command = Command::new("git");
            command.args(["-c", "user.name=test", "-c", "user.email=test@example.com"]);
            assert!(
                command
                    .args(line.split(' '))
                    .current_dir(scratch.path("two"))
                    .output()
                    .unwrap()
                    .status
                    .success()
            );
        };
        // A git dependency's own paths stay inside its repository, so the runtime is patched in.
        let in_git = "[package]\nname = 'two'\nedition = '2024'\n[dependencies]\n\
                      error-runtime = { version = '0.1', default-features = false }\n[package.metadata.api-error]\n";
        scratch.write("two/Cargo.toml", &format!("{in_git}{settings}"));
        ["init", "add .", "commit -m change"].into_iter().for_each(git);

        application(
            &scratch,
            &format!("{{ git = 'file://{}' }}", scratch.path("two").display()),
            "",
        );
        let runtime = concat!(env!("CARGO_MANIFEST_DIR"), "/../error-runtime");
        scratch.write(
            ".cargo/config.toml",
            &format!("[patch.crates-io]\nerror-runtime = {{ path = {runtime:?} }}\n"),
        );
        // Offline, Cargo would not read even a repository on this machine.
        for line in [&["fetch"][..], &["update", "two"]] {
            let output = Command::new(env!("CARGO"))
                .args(line)
                .current_dir(scratch.path(""))
                .output()
                .unwrap();
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        }
        let printed = scratch.run();
        assert!(
            printed.starts_with("401 wrong_pin: Falsch [WrongPin]\n") && printed.contains(expected),
            "{printed}"
        );
    }
}

#[test]
fn two_crates_that_word_one_message_differently_fail_the_build_until_one_is_chosen() {
    let scratch = Scratch::new("wordings");
    let worded = |text| format!("wrong-pin = Falsch\napi-error-not-found = {text}");
    library(&scratch, "one", "", &[ENGLISH, ("de", &worded("Nirgends"))]);
    library(&scratch, "two", "", &[ENGLISH, ("de", &worded("Nirgends"))]);
    let chosen = r#"
        let renderer = Renderer::builder().wording(error_runtime::wording!("two/locales")).build().unwrap();
        println!("chosen: {}", renderer.record(&CommonError::NotFound, &context).detail());"#;
    application(&scratch, "{ path = 'two' }", chosen);
    let agreed = "401 wrong_pin: Falsch [WrongPin]\n".repeat(2)
        + "404 not_found: Nirgends [Not Found]\nchosen: Nirgends\n";
    assert_eq!(scratch.run(), agreed);

    scratch.write("two/locales/de.ftl", &worded("Weg"));
    let printed = scratch.run();
    assert!(printed.contains("404 not_found: Die "), "{printed}");
    assert!(printed.contains("`locales` of `one` and `locales` of `two` word `api-error-not-found` differently in `de`"), "{printed}");
    assert!(printed.ends_with("chosen: Weg\n"), "{printed}");

    // A dispute in English leaves the German as it is.
    scratch.write("two/locales/de.ftl", &worded("Nirgends"));
    scratch.write("one/locales/en.ftl", &worded("Absent"));
    scratch.write("two/locales/en.ftl", &worded("Gone"));
    let printed = scratch.run();
    assert!(
        printed.contains("differently in `en`") && printed.contains("404 not_found: Nirgends"),
        "{printed}"
    );

    scratch.write("two/locales/de.ftl", "wrong-pin = Falsch\napi-error-not-fuond = Weg");
    assert!(scratch.run_in("").unwrap_err().contains("did you mean `api-error-not-found`?"));
    scratch.write("two/locales/de.ftl", &worded("Kein { $name }"));
    assert!(scratch.run_in("").unwrap_err().contains("`$name`, which is not a parameter"));
}

#[test]
fn two_crates_that_take_one_key_from_one_folder_fail_the_build() {
    let scratch = Scratch::new("keys");
    library(&scratch, "one", "", &[ENGLISH]);
    library(&scratch, "two", "locales = '../one/locales'", &[]);
    application(&scratch, "{ path = 'two' }", "");
    let printed = scratch.run();
    assert!(
        printed.contains("`one::WrongPin` and `two::WrongPin` both take the key `wrong-pin`"),
        "{printed}"
    );

    scratch.write("two/src/lib.rs", &LIBRARY.replace("status = 401", "status = 401, shared_key"));
    assert_eq!(scratch.run().lines().count(), 3);
}

#[test]
#[ignore = "LTO builds every dependency once more"]
fn slow_types_register_themselves_under_lto() {
    let scratch = Scratch::new("lto");
    library(&scratch, "one", "", &[ENGLISH, GERMAN]);
    library(&scratch, "two", "", &[ENGLISH, ("de", "wrong-pin = Nein\napi-error-not-found = Weg")]);
    application(&scratch, "{ path = 'two' }", "");
    let profile = ["lto='fat'", "codegen-units=1", "opt-level=1", "strip=true"]
        .map(|line| format!("--config=profile.dev.{line}"));
    let output =
        scratch.cargo("", &[&["run"], &profile.each_ref().map(String::as_str)[..]].concat());
    let expected = "401 wrong_pin: Falsch [WrongPin]\n401 wrong_pin: Nein [WrongPin]\n404 not_found: Weg [Not Found]\n";
    assert_eq!(
        String::from_utf8_lossy(&output.stdout),
        expected,
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
}
