//! Where an overlay's text comes from, and reading one version of it.

use std::path::PathBuf;

use error_locale::diagnostic::{Diagnostic, Place};
use error_locale::discover::LocaleFiles;
use error_locale::links::PinnedLinks;

use crate::error::Row;
use crate::value::ParamType;

/// How often the folders are read before they are taken never to come to rest.
const MAX_READINGS: usize = 32;

/// An application's own text for common errors and validation rules. [`wording!`](crate::wording) makes one.
#[derive(Clone, Copy, Debug)]
pub struct Wording {
    files: &'static [(&'static str, &'static str, &'static str)],
}

/// The wording in these files, each a locale, a path and a text.
pub const fn wording(files: &'static [(&'static str, &'static str, &'static str)]) -> Wording {
    Wording { files }
}

/// What the renderer's builder was told to load, and what to check it against.
#[derive(Default)]
pub(crate) struct Sources {
    pub(crate) wordings: Vec<Wording>,
    pub(crate) folders: Vec<PathBuf>,
    /// The errors that the application named, with their fields' types where those are known.
    pub(crate) errors: Vec<(Row, Vec<ParamType>)>,
    pub(crate) functions: Vec<String>,
}

/// What one pass over the folders found.
#[derive(Default, PartialEq)]
struct Reading {
    links: PinnedLinks,
    folders: Vec<LocaleFiles>,
}

impl Sources {
    /// The files of each wording and of each folder, the weakest first.
    pub(super) fn read(&self) -> Result<Vec<LocaleFiles>, Diagnostic> {
        let mut layers = Vec::new();
        for wording in &self.wordings {
            let mut locale_files = LocaleFiles::default();
            for (locale, path, text) in wording.files {
                locale_files.add(locale, path, *text);
            }
            layers.push(locale_files);
        }
        layers.extend(self.read_folders_at_rest()?);
        Ok(layers)
    }

    /// Pinned links keep a pass within one version, but that version may be deleted under it. So a
    /// pass counts only if the next one finds the same links and the same files.
    fn read_folders_at_rest(&self) -> Result<Vec<LocaleFiles>, Diagnostic> {
        let mut previous = self.read_folders();
        for _ in 1..MAX_READINGS {
            let next = self.read_folders();
            if next == previous {
                return Ok(next.folders);
            }
            previous = next;
        }
        let mut diagnostic = Diagnostic::new("the files kept changing while they were read");
        for folder in &previous.folders {
            diagnostic = diagnostic.at(Place::file(&folder.shown));
        }
        Err(diagnostic.help("try again once they have been written"))
    }

    fn read_folders(&self) -> Reading {
        let mut reading = Reading::default();
        for folder in &self.folders {
            let shown = folder.display().to_string();
            reading.folders.push(LocaleFiles::read_pinned(folder, &shown, &mut reading.links));
        }
        reading
    }
}
