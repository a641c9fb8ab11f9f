//! `sync` in a workspace whose locales already have text.

use std::fs;

use super::{cargo, package, start_workspace, sync};
use crate::support::Folder;

const UNTRANSLATED: &str = "# Untranslated: text from the source locale stands in.";

const DOMAIN: &str = r#"
#![deny(warnings)]
use error_runtime::ApiError;

#[derive(Debug, ApiError)]
#[api_error(untranslated)]
pub enum Codes { #[api_error(status = 404)] Absent, #[api_error(status = 502)] Down }

macro_rules! errors {
    ($name:ident, $ty:ty) => {
        #[derive(Debug, thiserror::Error, ApiError)]
        #[api_error(status = 400, key_prefix = "seat-")]
        #[error("no seat {seat}")]
        pub enum SeatError {
            $name { seat: $ty },
            #[cfg(feature = "extra")] #[error("extra\nrow {0}")] Extra(u8),
            #[cfg(any())] Never,
            #[error("a {0}")] #[api_error(key = "shared")] Open(String),
            #[error("a {0}")] #[api_error(key = "shared")] Closed(#[api_error(sensitive)] String),
        }
    };
}
errors!(Taken, u32);

#[derive(Debug, thiserror::Error, ApiError)]
#[api_error(status = 400, locales = "own")]
#[error("its own folder")]
pub struct Apart;
"#;

const API: &str = r#"
#[derive(Debug, thiserror::Error, error_runtime::ApiError)]
pub enum Error {
    #[error("no shelf {0}")] #[api_error(like = domain::Codes::Absent)] NoShelf(u8),
    #[error("db at {0}")] #[api_error(like = domain::Codes::Down)] DbDown(String),
    #[error("old")] #[api_error(status = 400)] Old,
    #[error("half")] #[api_error(status = 400)] Half,
    #[error(transparent)] #[api_error(transparent)] Seat(domain::SeatError),
}
"#;

const ENGLISH: &str = "\u{feff}-shop = Acme\r\nold = { -shop } is shut\r\n  .title = Shut\r\nhalf = H\r\n  .title = T\r\n# End";

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

fn shop() -> Folder {
    let settings =
        "domain.path = \"../domain\"\n[package.metadata.api-error]\nincomplete = [\"it\"]\n";
    let folder = Folder::with(&[
        ("domain/Cargo.toml", &package("domain", "[features]\nextra = []\n")),
        ("domain/src/lib.rs", DOMAIN),
        ("api/Cargo.toml", &package("api", settings)),
        ("api/src/lib.rs", API),
        ("api/locales/en/a.ftl", "-unused = U\n"),
        ("api/locales/en/b.ftl", ENGLISH),
        ("api/locales/de/a.ftl", ""),
        ("api/locales/de-CH.ftl", ""),
        ("api/locales/en-GB.ftl", ""),
        ("api/locales/it.ftl", ""),
        ("api/locales/fr.ftl", "half =\n  .title = Titre\n# Fin\n"),
    ]);
    folder.write("api/locales/de/b.ftl", utf16("\u{feff}half = Halb\r\n# Ende\r\n"));
    start_workspace(&folder, &["api", "domain"], "");
    folder
}

#[test]
fn members_that_wait_for_a_failing_one_are_done_in_the_same_run() {
    let folder = shop();
    sync(&folder, "--dry-run").exits(1);
    assert!(!folder.has("domain/locales"));
    sync(&folder, "").exits(0);
    assert_eq!(
        folder.read("domain/locales/en/errors.ftl"),
        "# Review: this is the log's text for `SeatError::Taken`.\nseat-taken = no seat { $seat }\n\n\
         # Review: this is only the name of `SeatError::Open`.\nshared = Open\n"
    );
    assert!(folder.read("domain/own/en/errors.ftl").ends_with("\napart = its own folder\n"));
    let drafts = "\n\n# Review: this is the log's text for `Error::NoShelf`.\nno-shelf = no shelf { $arg0 }\n\n\
                  # Review: this is only the name of `Error::DbDown`.\ndb-down = Db down\n";
    assert_eq!(
        folder.read("api/locales/en/b.ftl"),
        ENGLISH.to_owned() + &drafts.replace('\n', "\r\n")
    );

    let stand_ins = format!(
        "\n{UNTRANSLATED}\nno-shelf = no shelf {{ $arg0 }}\n\n{UNTRANSLATED}\ndb-down = Db down\n\n\
         {UNTRANSLATED}\nold = {{ -shop }} is shut\n    .title = Shut\n\n{UNTRANSLATED}\n-shop = Acme\n"
    );
    let german =
        format!("\u{feff}{UNTRANSLATED}\nhalf = Halb\n    .title = T\n# Ende\n{stand_ins}");
    let saved = fs::read(folder.path().join("api/locales/de/b.ftl")).unwrap();
    assert_eq!(saved, utf16(&german.replace('\n', "\r\n")));
    assert_eq!(
        folder.read("api/locales/fr.ftl"),
        format!("{UNTRANSLATED}\nhalf = H\n  .title = Titre\n# Fin\n{stand_ins}")
    );
    for untouched in ["de/a", "de-CH", "en-GB", "it"] {
        assert_eq!(folder.read(&format!("api/locales/{untouched}.ftl")), "");
    }
    cargo(&folder, "build").exits(0);
    sync(&folder, "--dry-run").exits(0).says("Nothing to add for 4 types");

    // Cargo does not see a new locale, and takes these crates to be fresh.
    folder.write("domain/own/nl.ftl", "");
    sync(&folder, "-p domain").exits(0).says("Added 1 message to domain/own/nl.ftl");
    let refused = cargo(&folder, "build -p domain -F extra").exits(101).stderr;
    assert!(refused.contains("add this, or run `cargo api-error sync`:"), "{refused}");
    assert!(refused.contains("  seat-extra =\n") && refused.contains("  row { $arg0 }\n"));
    sync(&folder, "domain -F domain/extra").exits(0).says("1 message to domain/locales/en/");
    assert!(
        folder.read("domain/locales/en/errors.ftl").ends_with("    extra\n    row { $arg0 }\n")
    );
}

#[test]
fn other_faults_are_reported_and_a_broken_file_stops_all_writing() {
    let code = r#"
        #[derive(Debug, thiserror::Error, error_runtime::ApiError)]
        #[api_error(status = 400)]
        pub enum Error { #[error("a")] A, #[error("b")] B }
        #[derive(Debug, error_runtime::ApiError)]
        pub struct NoStatus;
        pub const WRONG: u8 = "text";
    "#;
    let folder = Folder::with(&[("src/lib.rs", code), ("locales/en.ftl", "b = {\n")]);
    start_workspace(&folder, &[], &package("faulty", ""));
    sync(&folder, "").refuses(&["locales/en.ftl:", "nothing was written"]);
    assert_eq!(folder.read("locales/en.ftl"), "b = {\n");

    folder.write("locales/en.ftl", "b = { $typo }\n");
    let run = sync(&folder, "").exits(1).says("uses `$typo`").says("failed for another reason");
    assert!(run.stderr.contains("mismatched types"), "{}", run.stderr);
    assert!(folder.read("locales/en.ftl").ends_with("\na = a\n"));
    assert!(!folder.read("locales/en.ftl").contains("no-status"));
}
