//! A year of upkeep in small, in two crates and four languages.
//!
//! Each text starts with its language's tag, so that a response shows whose words it has.

use serde_json::Value;

use super::{cargo, package, start_workspace, sync};
use crate::support::Folder;

const OTHERS: [&str; 3] = ["ar", "de", "fr"];

const PLAN: &str = "#[derive(Debug, error_runtime::ApiValue)] pub enum Plan { Team }";
const UPGRADE: Error = ("Upgrade { plan: billing::Plan }", "en upgrade to {plan:?}");
const OVERDUE: Error = ("Overdue", "en overdue");
const LATE: Error = ("PaymentLate", "en overdue");
const BUSY: Error = ("Busy", "en busy");

/// A variant, and its text for the log.
type Error = (&'static str, &'static str);

const MAIN: &str = r#"
use error_runtime::{ApiError, Context, Renderer};

fn print(error: impl ApiError) {
    for locale in ["ar", "de", "en", "fr"] {
        let response = error.render(&Renderer::default(), &Context::new().locale(locale));
        let language = response.headers()["content-language"].to_str().unwrap();
        println!("{locale} {language} {}", String::from_utf8_lossy(response.body()));
    }
}

fn main() {
    billing::all().into_iter().for_each(print);
    all().into_iter().for_each(print);
}
"#;

struct Team(Folder);

impl Team {
    fn start() -> Self {
        let folder = Folder::with(&[
            ("billing/Cargo.toml", &package("billing", "")),
            ("gateway/Cargo.toml", &package("gateway", "billing.path = \"../billing\"\n")),
        ]);
        for member in ["billing", "gateway"] {
            folder.write(&format!("{member}/build.rs"), crate::support::BUILD_SCRIPT);
            for locale in ["ar", "de", "en", "fr"] {
                folder.write(&format!("{member}/locales/{locale}.ftl"), "");
            }
        }
        start_workspace(&folder, &["billing", "gateway"], "");
        Self(folder)
    }

    fn declare(&self, billing: &[Error], gateway: &[Error]) {
        let code = |errors: &[Error]| {
            let variants: String = errors
                .iter()
                .map(|(variant, text)| format!("#[error({text:?})] {variant},"))
                .collect();
            let values: String =
                errors.iter().map(|(variant, _)| format!("Error::{variant},")).collect();
            format!(
                "#[derive(Debug, thiserror::Error, error_runtime::ApiError)] #[api_error(status = 409)]\n\
                 pub enum Error {{ {variants} }}\npub fn all() -> Vec<Error> {{ vec![{}] }}\n",
                values.replace("Plan }", "Plan::Team }")
            )
        };
        self.0.write("billing/src/lib.rs", code(billing) + PLAN);
        self.0.write("gateway/src/main.rs", code(gateway) + MAIN);
    }

    /// Sets a text as a translation service does: it writes the file again, with no comment.
    fn word(&self, member: &str, locale: &str, key: &str, text: &str) {
        let path = format!("{member}/locales/{locale}.ftl");
        let (old, start) = (self.0.read(&path), format!("{key} ="));
        assert!(old.contains(&start), "{path} lacks {key}");
        let lines = old.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
        let new = |line: &str| {
            if line.starts_with(&start) {
                format!("{start} {locale} {text}\n")
            } else {
                format!("{line}\n")
            }
        };
        self.0.write(&path, lines.map(new).collect::<String>());
    }

    /// Asserts what is left to do after a `sync`, and that each response is in the language that it
    /// names. It returns the responses that are not in their caller's, as the code and that language.
    #[track_caller]
    fn has_left(&self, expected: &[&str]) -> Vec<String> {
        sync(&self.0, "").exits(0);
        let is_done = expected.iter().all(|finding| finding.starts_with("unused_key"));
        let run = self.0.run("check --strict --format json").exits(if is_done { 0 } else { 1 });
        assert_eq!(run.findings(&["kind", "key", "locale"]), expected);

        let mut fallbacks = Vec::new();
        for line in cargo(&self.0, "run -q -p gateway").exits(0).stdout.lines() {
            let [asked, named, body] = line.splitn(3, ' ').collect::<Vec<_>>()[..] else {
                panic!("{line}")
            };
            let body: Value = serde_json::from_str(body).unwrap();
            let words = body["detail"].as_str().unwrap().split(|c: char| !c.is_alphabetic());
            let tags: Vec<&str> =
                words.filter(|word| *word == "en" || OTHERS.contains(word)).collect();
            assert_eq!(tags, vec![named; if body["code"] == "upgrade" { 2 } else { 1 }], "{line}");
            assert_eq!(body["title"] == "Conflict", named == "en", "{line}");
            if asked != named {
                fallbacks.push(format!("{} {asked}", body["code"].as_str().unwrap()));
            }
        }
        fallbacks
    }
}

#[test]
fn check_says_what_is_left_and_each_response_is_in_the_language_that_it_names() {
    let team = Team::start();
    let folder = &team.0;

    // Add.
    team.declare(&[OVERDUE], &[BUSY, UPGRADE]);
    sync(folder, "").exits(0);
    // The library has no Arabic, so `sync` has added its own messages to the crate that both link.
    assert!(!folder.read("gateway/locales/ar.ftl").contains("api-error-"));
    let is_builtin =
        |line: &str| line.starts_with("api-error-") || line.trim_start().starts_with('.');
    let translate = |line: &str| {
        if is_builtin(line) { line.replacen(" =", " = ar", 1) } else { line.to_owned() }
    };
    let path = "billing/locales/ar.ftl";
    folder.write(path, folder.read(path).split_inclusive('\n').map(translate).collect::<String>());
    team.word("billing", "en", "plan-team", "team");
    team.word("gateway", "en", "upgrade", "upgrade to { $plan }");
    sync(folder, "--accept busy").exits(0).says("Accepted `busy` in gateway/locales/en.ftl");
    let mut left = vec!["unreviewed_message overdue en".to_owned()];
    for key in ["busy", "overdue", "plan-team", "upgrade"] {
        left.extend(OTHERS.map(|locale| format!("untranslated_message {key} {locale}")));
    }
    assert_eq!(team.has_left(&left.iter().map(String::as_str).collect::<Vec<_>>()).len(), 9);

    // Translate all but one word.
    sync(folder, "--accept overdue").exits(0);
    for locale in OTHERS {
        team.word("billing", locale, "overdue", "overdue");
        team.word("gateway", locale, "busy", "busy");
        team.word("gateway", locale, "upgrade", "upgrade to { $plan }");
    }
    team.word("billing", "ar", "plan-team", "team");
    team.word("billing", "de", "plan-team", "team");
    assert_eq!(team.has_left(&["untranslated_message plan-team fr"]), ["upgrade fr"]);
    team.word("billing", "fr", "plan-team", "team");
    assert!(team.has_left(&[]).is_empty());

    // Reword.
    team.word("billing", "en", "overdue", "long overdue");
    team.has_left(&[
        "stale_translation overdue ar",
        "stale_translation overdue de",
        "stale_translation overdue fr",
    ]);
    team.word("billing", "de", "overdue", "long overdue");
    sync(folder, "--accept overdue --locale fr").exits(0);
    team.has_left(&["stale_translation overdue ar"]);

    // Rename.
    team.declare(&[LATE], &[BUSY, UPGRADE]);
    sync(folder, "").exits(0).says("cargo api-error rename overdue payment-late billing/locales`");
    let fallbacks = team.has_left(&[
        "unreviewed_message payment-late en",
        "untranslated_message payment-late ar",
        "untranslated_message payment-late de",
        "untranslated_message payment-late fr",
        "unused_key overdue en",
    ]);
    assert_eq!(fallbacks, ["payment_late ar", "payment_late de", "payment_late fr"]);
    folder.run("rename overdue payment-late billing/locales").exits(0);
    assert!(team.has_left(&["stale_translation payment-late ar"]).is_empty());

    // Move to the other crate.
    team.declare(&[], &[BUSY, LATE, UPGRADE]);
    assert!(
        team.has_left(&["stale_translation payment-late ar", "unused_key payment-late en"])
            .is_empty()
    );
    team.word("gateway", "ar", "payment-late", "long overdue");

    // Delete.
    team.declare(&[], &[LATE, UPGRADE]);
    team.has_left(&["unused_key busy en", "unused_key payment-late en"]);
    assert!(folder.read("gateway/locales/de.ftl").contains("busy = de busy"));
    sync(folder, "--prune").exits(0).says("busy = de busy");
    assert!(team.has_left(&[]).is_empty());
    assert!(!folder.read("gateway/locales/de.ftl").contains("busy"));
    assert_eq!(folder.read("billing/locales/de.ftl").trim(), "plan-team = de team");
}
