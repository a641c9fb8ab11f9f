//! A folder of locales with its lock file, changed in memory until all of it is settled.

use std::env;
use std::path::{Path, PathBuf};

use error_locale::diagnostic::Diagnostic;
use error_locale::discover::{LocaleFiles, RawFile};
use error_locale::language::Tag;
use error_locale::lock::{self, Lock};
use error_locale::parsed::ParsedLocales;

use crate::edit::{self, Edit};
use crate::files::{self, is_same_file, shown};
use crate::finding::joined;

const USUAL_FILE: &str = "errors.ftl";
const BUILTIN_FILE: &str = "api-error.ftl";

pub(crate) struct Folder {
    pub(crate) path: PathBuf,
    files: LocaleFiles,
    pub(crate) parsed: ParsedLocales,
    pub(crate) changes: Vec<Change>,
    /// The text of the lock file on disk.
    saved_lock: Option<String>,
}

pub(crate) struct Change {
    path: PathBuf,
    pub(crate) shown: String,
    /// All of the file.
    bytes: Vec<u8>,
    /// The text of the messages that it gains, and how many they are.
    pub(crate) added: String,
    pub(crate) count: usize,
}

/// What one message adds to one file.
pub(crate) struct Addition {
    /// The file, as it is shown to a person.
    pub(crate) file: String,
    /// A whole entry, for the end of the file.
    pub(crate) entry: Option<String>,
    /// Parts for an entry that is there.
    pub(crate) parts: Vec<Edit>,
}

impl Folder {
    /// It need not exist.
    pub(crate) fn open(path: &Path) -> Self {
        let path = real_path(path);
        let here = real_path(&env::current_dir().unwrap_or_default());
        let shown = shown(&Path::new(".").join(path.strip_prefix(here).unwrap_or(&path)));
        let mut files = LocaleFiles { shown: shown.clone(), ..LocaleFiles::default() };
        if path.exists() {
            files = LocaleFiles::read(&path, &shown);
        }
        let saved_lock = files.lock.as_ref().and_then(|file| Some(file.decode().ok()?.text));
        Self { path, parsed: ParsedLocales::new(&files), files, changes: Vec::new(), saved_lock }
    }

    /// A message that seems to be missing may be in a part that cannot be read.
    pub(crate) fn must_be_readable(&self) -> Result<(), Diagnostic> {
        if self.parsed.diagnostics.is_empty() {
            return Ok(());
        }
        let help = if self.changes.is_empty() {
            "mend that first; nothing was written"
        } else {
            "the new messages would cause that, so nothing was written"
        };
        Err(joined(self.parsed.diagnostics.clone()).help(help))
    }

    pub(crate) fn has_lock(&self) -> bool {
        self.files.lock.is_some()
    }

    /// Starts a locale with no files.
    pub(crate) fn add_locale(&mut self, name: &str, tag: Tag) {
        self.files.add(name, &format!("{}/{name}", self.files.shown), "");
        if let Some(locale) = self.files.locales.iter_mut().find(|locale| locale.tag == tag) {
            locale.files.clear();
        }
        self.parsed = ParsedLocales::new(&self.files);
    }

    pub(crate) fn set_lock(&mut self, lock: &Lock) {
        if lock.0.is_empty() && !self.has_lock() {
            return;
        }
        let (path, shown) =
            (self.path.join(lock::FILE_NAME), format!("{}/{}", self.files.shown, lock::FILE_NAME));
        self.files.lock = Some(RawFile { path, shown, bytes: Ok(lock.to_text().into_bytes()) });
        self.parsed = ParsedLocales::new(&self.files);
    }

    /// The lock file, if it differs from the one on disk in more than its line ends.
    pub(crate) fn new_lock(&self) -> Option<&RawFile> {
        self.files
            .lock
            .as_ref()
            .filter(|file| file.decode().ok().map(|source| source.text) != self.saved_lock)
    }

    /// The locale's file that is named as `model` is, else its usual one, its first, or a new one.
    pub(crate) fn file_for(&self, locale: usize, model: Option<&str>) -> String {
        let locale = &self.parsed.locales[locale];
        let paths = || locale.files.iter().map(|file| file.source.path.as_str());
        let model = model.and_then(|path| self.within_locale(path));
        for wanted in model.into_iter().chain([USUAL_FILE]) {
            if let Some(path) = paths().find(|path| self.within_locale(path) == Some(wanted)) {
                return path.to_owned();
            }
        }
        // A linked file in a locale's folder may hold terms that all locales share.
        let is_own = |path: &&str| *path == locale.shown || !self.path_of(path).is_symlink();
        match paths().filter(|path| self.within_locale(path) != Some(BUILTIN_FILE)).find(is_own) {
            Some(path) => path.to_owned(),
            None => format!("{}/{}", locale.shown, model.unwrap_or(USUAL_FILE)),
        }
    }

    /// The file for the library's own messages. They are many, so they get one to themselves.
    pub(crate) fn builtin_file(&self, locale: usize) -> String {
        let own = &self.parsed.locales[locale];
        if own.files.iter().any(|file| file.source.path == own.shown) {
            return own.shown.clone();
        }
        format!("{}/{BUILTIN_FILE}", own.shown)
    }

    /// A file's path from its locale's folder. A locale that is one file has none.
    fn within_locale<'p>(&self, shown: &'p str) -> Option<&'p str> {
        Some(self.within_folder(shown).split_once('/')?.1)
    }

    fn within_folder<'p>(&self, shown: &'p str) -> &'p str {
        shown.strip_prefix(&self.files.shown).unwrap_or(shown).trim_start_matches('/')
    }

    fn path_of(&self, shown: &str) -> PathBuf {
        self.path.join(self.within_folder(shown))
    }

    /// Adds messages to a locale.
    pub(crate) fn add(&mut self, locale: usize, additions: Vec<Addition>) {
        self.apply(locale, additions, true);
    }

    /// Changes the entries that a locale has. Each edit comes with its file.
    pub(crate) fn edit(&mut self, locale: usize, edits: Vec<(String, Edit)>) {
        let changes =
            edits.into_iter().map(|(file, edit)| Addition { file, entry: None, parts: vec![edit] });
        self.apply(locale, changes.collect(), false);
    }

    fn apply(&mut self, locale: usize, mut additions: Vec<Addition>, are_new: bool) {
        if additions.is_empty() {
            return;
        }
        while let Some(first) = additions.first() {
            let shown = first.file.clone();
            let of_file = additions.extract_if(.., |addition| addition.file == shown).collect();
            self.apply_to_file(locale, shown, of_file, are_new);
        }
        self.parsed = ParsedLocales::new(&self.files);
    }

    fn apply_to_file(
        &mut self,
        locale: usize,
        shown: String,
        additions: Vec<Addition>,
        are_new: bool,
    ) {
        let path = self.path_of(&shown);
        let locale = &self.parsed.locales[locale];
        let file = locale.files.iter().find(|file| file.source.path == shown);
        let decoded = file.map_or("", |file| &file.source.text);
        let count = if are_new { additions.len() } else { 0 };
        let edits = edits(decoded, additions);
        let added: Vec<&str> =
            edits.iter().filter(|_| are_new).map(|part| part.text.as_str()).collect();
        let added = added.join("\n");

        if file.is_none()
            && let Some(raw) = self.files.locales.iter_mut().find(|raw| raw.tag == locale.tag)
        {
            let shown = shown.clone();
            raw.files.push(RawFile { path: path.clone(), shown, bytes: Ok(Vec::new()) });
        }
        // Links can give one file several names, and each must see the change.
        let is_this_file = |other: &Path| other == path || is_same_file(other, &path);
        let mut names: Vec<&mut RawFile> = Vec::new();
        for raw in &mut self.files.locales {
            names.extend(raw.files.iter_mut().filter(|file| is_this_file(&file.path)));
        }
        let Some(Ok(old)) = names.first().map(|file| &file.bytes) else { return };
        let bytes = edit::apply(old, decoded, edits);
        for file in names {
            file.bytes = Ok(bytes.clone());
        }
        if let Some(earlier) = self.changes.iter_mut().find(|change| is_this_file(&change.path)) {
            earlier.bytes = bytes;
            earlier.added += &added;
            earlier.count += count;
        } else {
            self.changes.push(Change { path, shown, bytes, added, count });
        }
    }
}

/// Writes what has changed in all of the folders, or nothing if one could no longer be read.
pub(crate) fn save<'a>(folders: impl IntoIterator<Item = &'a Folder>) -> Result<(), Diagnostic> {
    let mut outputs = Vec::new();
    for folder in folders {
        folder.must_be_readable()?;
        outputs.extend(folder.changes.iter().map(|change| (change.path.clone(), &change.bytes)));
        outputs.extend(
            folder.new_lock().and_then(|file| Some((file.path.clone(), file.bytes.as_ref().ok()?))),
        );
    }
    files::write_all(&outputs)
}

/// New entries go at the end, with an empty line before each.
fn edits(decoded: &str, additions: Vec<Addition>) -> Vec<Edit> {
    let mut edits = Vec::new();
    let mut entries = Vec::new();
    for addition in additions {
        edits.extend(addition.parts);
        entries.extend(addition.entry);
    }
    if entries.is_empty() {
        return edits;
    }
    let gap = if decoded.is_empty() || decoded.ends_with("\n\n") {
        ""
    } else if decoded.ends_with('\n') {
        "\n"
    } else {
        "\n\n"
    };
    edits.push(Edit::insert(decoded.len(), gap.to_owned() + &entries.join("\n")));
    edits
}

/// The path with its links and `..` followed, as far as it exists.
pub(crate) fn real_path(path: &Path) -> PathBuf {
    match (path.canonicalize(), path.parent(), path.file_name()) {
        (Ok(real), _, _) => real,
        (Err(_), Some(parent), Some(name)) => real_path(parent).join(name),
        _ => path.to_owned(),
    }
}
