//! Finds the Fluent files of each locale under a folder.

use std::fs;
use std::path::{Path, PathBuf};

use crate::diagnostic::{Diagnostic, Place};
use crate::language::{Tag, conventional_name};
use crate::{MAX_NESTING, decode};

/// A folder's locales as bytes. Two equal values give equal results, so it can key a cache.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LocaleFiles {
    /// The folder, as it is shown to a person.
    pub shown: String,
    /// Its locales, each once.
    pub locales: Vec<RawLocale>,
    /// What could not be listed or named.
    pub diagnostics: Vec<Diagnostic>,
}

/// One locale's files.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RawLocale {
    /// Its name in the usual spelling.
    pub name: String,
    /// Its tag, with aliases replaced.
    pub tag: Tag,
    /// Its name as it was spelt.
    pub spelling: String,
    /// Its folder or file, as it is shown to a person.
    pub shown: String,
    /// Its files, in the order of their paths.
    pub files: Vec<RawFile>,
}

/// One file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RawFile {
    /// Where it is; empty for text that was not read from a disk.
    pub path: PathBuf,
    /// The file, as it is shown to a person.
    pub shown: String,
    /// Its content.
    pub bytes: Result<Vec<u8>, Diagnostic>,
}

impl LocaleFiles {
    /// Reads `<tag>.ftl` and every `.ftl` file under `<tag>/`. Diagnostics call the folder `shown`.
    pub fn read(folder: &Path, shown: &str) -> Self {
        let mut locale_files = Self { shown: shown.to_owned(), ..Self::default() };
        for (name, path) in locale_files.list(folder, shown) {
            let shown = format!("{}/{name}", shown.trim_end_matches('/'));
            let mut files = Vec::new();
            locale_files.collect(&path, &shown, &mut Vec::new(), &mut files);
            let spelling = match name.rsplit_once('.') {
                Some((stem, _)) if !path.is_dir() => stem,
                _ => &name,
            };
            // An emptied locale must not vanish in silence, but a folder of pictures is no locale.
            let is_emptied = files.is_empty()
                && path.is_dir()
                && conventional_name(&name).is_some()
                && locale_files.list(&path, &shown).is_empty();
            if !files.is_empty() || is_emptied {
                locale_files.add_files(spelling, &shown, files);
            }
        }
        locale_files
    }

    /// Adds a file that is already in memory.
    pub fn add(&mut self, locale: &str, shown: &str, bytes: impl Into<Vec<u8>>) {
        let file =
            RawFile { path: PathBuf::new(), shown: shown.to_owned(), bytes: Ok(bytes.into()) };
        self.add_files(locale, shown, vec![file]);
    }

    fn add_files(&mut self, spelling: &str, shown: &str, files: Vec<RawFile>) {
        let Some((name, tag)) = conventional_name(spelling) else {
            let diagnostic = Diagnostic::new(format!("`{spelling}` is not a language tag"))
                .at(Place::file(shown));
            let help =
                "put Fluent files in a folder named for their language, such as `en` or `pt-BR`";
            return self.diagnostics.push(diagnostic.help(help));
        };
        match self.locales.iter_mut().find(|other| other.tag == tag) {
            Some(other) if other.spelling == spelling => other.files.extend(files),
            Some(other) => {
                let diagnostic = Diagnostic::new(format!(
                    "`{}` and `{spelling}` are the same locale",
                    other.spelling
                ));
                let diagnostic = diagnostic.at(Place::file(&other.shown)).at(Place::file(shown));
                // Reading both would also report each message that they share.
                let bytes = Err(diagnostic.help(format!("keep one, named `{name}`")));
                other.files.push(RawFile { path: PathBuf::new(), shown: shown.to_owned(), bytes });
            }
            None => self.locales.push(RawLocale {
                name,
                tag,
                spelling: spelling.to_owned(),
                shown: shown.to_owned(),
                files,
            }),
        }
    }

    /// A folder's entries by name, without the hidden ones that editors and mounts leave.
    fn list(&mut self, folder: &Path, shown: &str) -> Vec<(String, PathBuf)> {
        let listed =
            fs::read_dir(folder).and_then(|entries| entries.collect::<Result<Vec<_>, _>>());
        let entries = listed.unwrap_or_else(|error| {
            self.diagnostics.push(
                Diagnostic::new(format!("cannot read the folder: {error}")).at(Place::file(shown)),
            );
            Vec::new()
        });
        let mut named: Vec<(String, PathBuf)> = entries
            .iter()
            .map(|entry| (entry.file_name().to_string_lossy().into_owned(), entry.path()))
            .collect();
        named.retain(|(name, _)| !name.starts_with('.'));
        named.sort();
        named
    }

    fn collect(
        &mut self,
        path: &Path,
        shown: &str,
        parents: &mut Vec<PathBuf>,
        files: &mut Vec<RawFile>,
    ) {
        if !path.is_dir() {
            if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ftl")) {
                files.push(RawFile {
                    path: path.to_owned(),
                    shown: shown.to_owned(),
                    bytes: decode::read(path, shown),
                });
            }
            return;
        }
        let real = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if parents.contains(&real) || parents.len() >= MAX_NESTING {
            let diagnostic =
                Diagnostic::new("this folder links back to itself, or lies more than 32 deep");
            return self.diagnostics.push(diagnostic.at(Place::file(shown)));
        }
        parents.push(real);
        for (name, child) in self.list(path, shown) {
            self.collect(&child, &format!("{shown}/{name}"), parents, files);
        }
        parents.pop();
    }
}
