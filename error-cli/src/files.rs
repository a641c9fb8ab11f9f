//! Reads catalogs and settings, and writes files so that a failure leaves none half written.

use std::io;
use std::path::{Path, PathBuf};

use error_catalog::Document;
use error_locale::decode;
use error_locale::diagnostic::{Diagnostic, Place};
use error_locale::output::Output;
use error_locale::settings::Settings;

use crate::args::Conversion;
use crate::finding::joined;
use crate::{Outcome, terminal};

pub(crate) fn shown(path: &Path) -> String {
    match path.strip_prefix(".") {
        Ok(rest) if !rest.as_os_str().is_empty() => rest.display().to_string(),
        _ => path.display().to_string(),
    }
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
        Some(out) => write_all(&[(out.clone(), &text)])?,
    }
    Ok(Outcome::Clean)
}

pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

/// The settings of the crate in `root`.
pub(crate) fn read_settings(root: &Path) -> Result<Settings, Diagnostic> {
    error_project::read_settings(root).map_err(joined)
}

/// Writes every file as a draft before it moves any into place.
pub(crate) fn write_all(files: &[(PathBuf, impl AsRef<[u8]>)]) -> Result<(), Diagnostic> {
    let mut outputs = Vec::new();
    for (path, text) in files {
        let output = Output::prepare(path, text).map_err(|error| unwritable(path, &error))?;
        outputs.push((path, output));
    }
    for (path, output) in outputs {
        output.commit().map_err(|error| unwritable(path, &error))?;
    }
    Ok(())
}

fn unwritable(path: &Path, error: &io::Error) -> Diagnostic {
    Diagnostic::new(format!("cannot write the file: {error}")).at(Place::file(shown(path)))
}
