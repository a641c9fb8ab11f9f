//! Keeps a committed `errors.json` current.

use std::path::Path;

use error_locale::decode;

use super::Catalog;
use super::diff::diff;
use super::document::Document;

const ACCEPT: &str = "API_ERROR_ACCEPT";

impl Catalog {
    /// Keeps the catalog in a file, and fails a test on a change that could break a client.
    ///
    /// It writes the file when that is absent or differs only by new errors and wording. To accept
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
    /// On a removed code, a changed status, or a dropped or retyped parameter, and if the file
    /// cannot be read or written. The file is then left as it was.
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
        let old = decode::read(path, &shown)
            .and_then(|bytes| Document::read(&bytes, &shown))
            .map_err(|diagnostic| diagnostic.to_string())?;
        if old == *new {
            return Ok(());
        }
        let breaking: Vec<String> = diff(&old, new)
            .iter()
            .filter(|change| change.breaking)
            .map(|change| format!("  {change}\n"))
            .collect();
        if !breaking.is_empty() && std::env::var_os(ACCEPT).is_none_or(|value| value != "1") {
            return Err(format!(
                "these changes since {shown} could break a client:\n{}To accept them, run again with {ACCEPT}=1.",
                breaking.concat()
            ));
        }
    }
    // A run that is cut off must not leave half a file.
    let draft = path.with_extension(format!("{}.tmp", std::process::id()));
    let folder = path.parent().map_or(Ok(()), std::fs::create_dir_all);
    let written = folder
        .and_then(|()| std::fs::write(&draft, new.to_json()))
        .and_then(|()| std::fs::rename(&draft, path));
    written.map_err(|error| format!("cannot write {shown}: {error}"))
}
