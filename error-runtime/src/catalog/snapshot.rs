//! Keeps a committed `errors.json` current.

use std::path::Path;
use std::{env, io};

use error_catalog::{Document, diff};
use error_locale::decode;
use error_locale::diagnostic::Diagnostic;
use error_locale::output::Output;

use super::Catalog;

const ACCEPT: &str = "API_ERROR_ACCEPT";

impl Catalog {
    /// Keeps the catalog in a file, and fails a test on a change that could break a client.
    ///
    /// It writes the file when that is absent or differs only by new errors, wording and `meta`. To accept
    /// a breaking change, run the test with `API_ERROR_ACCEPT=1`.
    ///
    /// ```
    /// use error_runtime::{CommonError, catalog};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// catalog![CommonError].assert_snapshot("errors.json");
    /// # assert!(std::fs::read_to_string("errors.json")?.contains("not_found"));
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// On a removed code, a changed status, a retyped code, or a dropped or retyped parameter, and if the file
    /// cannot be read, is read-only or cannot be written. The file is then left as it was.
    #[track_caller]
    pub fn assert_snapshot(&self, path: impl AsRef<Path>) {
        if let Err(message) = update(&self.to_document(), path.as_ref()) {
            panic!("{message}");
        }
    }
}

fn update(new: &Document, path: &Path) -> Result<(), String> {
    let shown = path.display().to_string();
    if path.exists() {
        let old = read(path, &shown).map_err(|diagnostic| diagnostic.to_string())?;
        if old == *new {
            return Ok(());
        }
        let is_accepted = env::var_os(ACCEPT).unwrap_or_default() == "1";

        let breaking = breaking_changes(&old, new);
        if !breaking.is_empty() && !is_accepted {
            return Err(format!(
                "these changes since {shown} could break a client:\n\
                 {breaking}To accept them, run again with {ACCEPT}=1."
            ));
        }
    }
    write(new, path).map_err(|error| format!("cannot write {shown}: {error}"))
}

fn read(path: &Path, shown: &str) -> Result<Document, Diagnostic> {
    let bytes = decode::read(path, shown)?;
    Document::read(&bytes, shown)
}

fn write(document: &Document, path: &Path) -> io::Result<()> {
    Output::prepare(path, &document.to_json())?.commit()
}

/// A line for each change that could break a client.
fn breaking_changes(old: &Document, new: &Document) -> String {
    let mut lines = String::new();
    for change in diff(old, new) {
        if change.breaking {
            lines += &format!("  {change}\n");
        }
    }
    lines
}
