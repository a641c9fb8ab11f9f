//! Reads catalogs and settings, and writes files so that a failure leaves none half written.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use error_locale::decode;
use error_locale::diagnostic::{Diagnostic, Place};
use error_locale::settings::Settings;
use error_runtime::__private::Document;
use tempfile::NamedTempFile;

use crate::args::Conversion;
use crate::finding::joined;
use crate::{Outcome, terminal};

pub(crate) fn shown(path: &Path) -> String {
    path.strip_prefix(".").ok().filter(|rest| *rest != "").unwrap_or(path).display().to_string()
}

pub(crate) fn read_catalog(path: &Path) -> Result<Document, Diagnostic> {
    let shown = shown(path);
    Document::read(&decode::read(path, &shown)?, &shown)
}

/// Reads a catalog and writes what `render` makes of it.
pub(crate) fn convert(
    files: &Conversion,
    render: impl FnOnce(&Document) -> String,
) -> Result<Outcome, Diagnostic> {
    let text = render(&read_catalog(&files.catalog)?);
    match &files.out {
        None => terminal::print_exactly(&text)?,
        Some(out) if is_same_file(out, &files.catalog) => {
            let diagnostic = Diagnostic::new("this would replace the catalog itself");
            return Err(diagnostic.at(Place::file(shown(out))).help("give `--out` another file"));
        }
        // A pipe or a device is written to, never replaced.
        Some(out) if out.exists() && !out.is_file() => {
            fs::write(out, text).map_err(|error| unwritable(out, &error))?;
        }
        Some(out) => write_all(&[(out.clone(), &text)])?,
    }
    Ok(Outcome::Clean)
}

pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

/// The settings of the crate in `root`.
pub(crate) fn read_settings(root: &Path) -> Result<Settings, Diagnostic> {
    Settings::read(root, error_locale::toml_parser!()).map_err(joined)
}

/// Writes every file as a draft before it moves any into place.
pub(crate) fn write_all(files: &[(PathBuf, &str)]) -> Result<(), Diagnostic> {
    let mut drafts = Vec::new();
    for (path, text) in files {
        // A link stays a link.
        let target = path.canonicalize().unwrap_or_else(|_| path.clone());
        let draft = draft(&target, text).map_err(|error| unwritable(path, &error))?;
        drafts.push((draft.into_temp_path(), target));
    }
    drafts.into_iter().try_for_each(|(draft, target)| {
        draft.persist(&target).map_err(|failure| unwritable(&target, &failure.error))
    })
}

fn draft(target: &Path, text: &str) -> io::Result<NamedTempFile> {
    if target.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let folder = target.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Unlike a temporary file's, its permissions are the usual ones.
    let mut draft = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    draft.write_all(text.as_bytes())?;
    Ok(draft)
}

fn unwritable(path: &Path, error: &io::Error) -> Diagnostic {
    Diagnostic::new(format!("cannot write the file: {error}")).at(Place::file(shown(path)))
}
