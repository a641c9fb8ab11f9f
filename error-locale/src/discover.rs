//! Finds the Fluent files of each locale under a folder.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::diagnostic::{Diagnostic, Place};
use crate::language::{Tag, conventional_name, current_name, read_tag};
use crate::links::PinnedLinks;
use crate::source::Source;
use crate::{MAX_NESTING, decode, lock};

/// The link through which Kubernetes swaps the files of a mounted ConfigMap or Secret.
const KUBERNETES_DATA: &str = "..data";

/// A folder's locales as bytes. Two equal values give equal results, so it can key a cache.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LocaleFiles {
    /// The folder, as it is shown to a person.
    pub shown: String,
    /// Its locales, each once.
    pub locales: Vec<RawLocale>,
    /// Its lock file, if it has one.
    pub lock: Option<RawFile>,
    /// What could not be listed or named.
    pub diagnostics: Vec<Diagnostic>,
    /// The links that lead nowhere, where a locale's folder or a part of one may have been.
    pub broken_links: Vec<Diagnostic>,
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

impl RawFile {
    /// Its text.
    pub fn decode(&self) -> Result<Source, Diagnostic> {
        decode::decode(self.bytes.as_ref().map_err(Diagnostic::clone)?, &self.shown)
    }
}

impl LocaleFiles {
    /// Reads `<tag>.ftl` and every `.ftl` file under `<tag>/`. Diagnostics call the folder `shown`.
    pub fn read(folder: &Path, shown: &str) -> Self {
        Self::read_pinned(folder, shown, &mut PinnedLinks::default())
    }

    /// As [`read`](Self::read), but a link that `links` has followed before leads where it did then.
    pub fn read_pinned(folder: &Path, shown: &str, links: &mut PinnedLinks) -> Self {
        let mut locale_files = Self { shown: shown.to_owned(), ..Self::default() };
        let real = links.resolve_from_here(folder);
        let root = Node { path: folder.to_owned(), real, shown: shown.to_owned() };
        let entries = match root.entries(links) {
            Ok(entries) => entries,
            Err(diagnostic) => {
                locale_files.diagnostics.push(diagnostic);
                return locale_files;
            }
        };
        for entry in entries {
            locale_files.add_entry(&entry, links);
        }
        locale_files
    }

    /// Adds what one entry of the folder holds, if it is a locale's file or folder.
    fn add_entry(&mut self, entry: &Node, links: &mut PinnedLinks) {
        if entry.path.ends_with(lock::FILE_NAME) {
            let (path, shown) = (entry.path.clone(), entry.shown.clone());
            self.lock = Some(RawFile { path, bytes: decode::read(&entry.real, &shown), shown });
            return;
        }
        let mut walk = Walk::default();
        walk.visit(entry, links);
        let name =
            if entry.real.is_dir() { entry.path.file_name() } else { entry.path.file_stem() };
        let spelling = name.unwrap_or_default().to_string_lossy();
        // A folder of pictures is no locale, and its faults are not ours.
        let is_locale = conventional_name(&spelling).is_some();
        if is_locale {
            self.diagnostics.extend(walk.diagnostics);
            self.broken_links.extend(walk.broken_links);
        }
        // An emptied locale must not vanish in silence.
        if !walk.files.is_empty() || (is_locale && entry.is_empty_folder(links)) {
            self.add_files(&spelling, &entry.shown, walk.files);
        }
    }

    /// Adds a file that is already in memory.
    pub fn add(&mut self, locale: &str, shown: &str, bytes: impl Into<Vec<u8>>) {
        let file =
            RawFile { path: PathBuf::new(), shown: shown.to_owned(), bytes: Ok(bytes.into()) };
        self.add_files(locale, shown, vec![file]);
    }

    fn add_files(&mut self, spelling: &str, shown: &str, files: Vec<RawFile>) {
        let (name, tag) = match read_tag(spelling) {
            Ok(named) => current_name(named),
            Err(mut fault) => {
                if fault.help.is_empty() {
                    fault = fault.help("put Fluent files in a folder named for their language, such as `en` or `pt-BR`");
                }
                return self.diagnostics.push(fault.at(Place::file(shown)));
            }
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
}

/// A file, a folder or a link to one.
struct Node {
    path: PathBuf,
    /// The path with its links followed.
    real: PathBuf,
    shown: String,
}

impl Node {
    /// A folder's entries, by name.
    fn entries(&self, links: &mut PinnedLinks) -> Result<Vec<Node>, Diagnostic> {
        let own_names = visible_names(&self.real).map_err(|error| {
            Diagnostic::new(format!("cannot read the folder: {error}")).at(Place::file(&self.shown))
        })?;
        // Kubernetes links a new file into the folder only some time after it has swapped the data.
        let data = links.resolve(&self.real, Path::new(KUBERNETES_DATA));
        let data_names = visible_names(&data).unwrap_or_default();
        let mut entries = Vec::new();
        for name in own_names.union(&data_names) {
            let holder = if own_names.contains(name) { &self.real } else { &data };
            entries.push(Node {
                path: self.path.join(name),
                real: links.resolve(holder, Path::new(name)),
                shown: format!("{}/{}", self.shown.trim_end_matches('/'), name.display()),
            });
        }
        Ok(entries)
    }

    fn is_empty_folder(&self, links: &mut PinnedLinks) -> bool {
        self.real.is_dir() && self.entries(links).unwrap_or_default().is_empty()
    }
}

/// Leaves out what editors, mounts and file systems keep in a folder for themselves.
fn visible_names(folder: &Path) -> io::Result<BTreeSet<OsString>> {
    let mut names = BTreeSet::new();
    for entry in fs::read_dir(folder)? {
        let name = entry?.file_name();
        if !name.as_encoded_bytes().starts_with(b".") && name != "lost+found" {
            names.insert(name);
        }
    }
    Ok(names)
}

/// Gathers the Fluent files under one entry of the locales folder.
#[derive(Default)]
struct Walk {
    /// The folders that are being walked, outermost first.
    parents: Vec<PathBuf>,
    files: Vec<RawFile>,
    diagnostics: Vec<Diagnostic>,
    broken_links: Vec<Diagnostic>,
}

impl Walk {
    fn visit(&mut self, node: &Node, links: &mut PinnedLinks) {
        if node.real.is_dir() {
            self.visit_folder(node, links);
        } else if let Some(extension) = node.path.extension() {
            if extension.eq_ignore_ascii_case("ftl") {
                let bytes = decode::read(&node.real, &node.shown);
                self.files.push(RawFile {
                    path: node.path.clone(),
                    shown: node.shown.clone(),
                    bytes,
                });
            }
        } else if let Err(error) = node.real.metadata() {
            let diagnostic = Diagnostic::new(format!("cannot follow the link: {error}"));
            let help = "restore the folder that it leads to, or remove the link";
            self.broken_links.push(diagnostic.at(Place::file(&node.shown)).help(help));
        }
    }

    fn visit_folder(&mut self, folder: &Node, links: &mut PinnedLinks) {
        let absolute = folder.real.canonicalize().unwrap_or_else(|_| folder.real.clone());
        if self.parents.contains(&absolute) || self.parents.len() >= MAX_NESTING {
            let message = "this folder links back to itself, or lies more than 32 deep";
            self.diagnostics.push(Diagnostic::new(message).at(Place::file(&folder.shown)));
            return;
        }
        self.parents.push(absolute);
        match folder.entries(links) {
            Ok(entries) => {
                for entry in entries {
                    self.visit(&entry, links);
                }
            }
            Err(diagnostic) => self.diagnostics.push(diagnostic),
        }
        self.parents.pop();
    }
}
