//! A folder of locales with the types that use it, changed in memory until all of it is settled.

use std::env;
use std::path::{Path, PathBuf};

use error_locale::check::{ErrorSpec, check, without_repeats};
use error_locale::diagnostic::Diagnostic;
use error_locale::discover::{LocaleFiles, RawFile};
use error_locale::language::Tag;
use error_locale::packed::MessagesBuilder;
use error_locale::parsed::ParsedLocales;
use error_locale::settings::Settings;

use super::edit::{self, Insertion};
use super::facts::{Type, Variant};
use crate::files::{is_same_file, read_settings, shown};
use crate::finding::joined;

const USUAL_FILE: &str = "errors.ftl";

pub(super) struct Folder<'a> {
    path: PathBuf,
    files: LocaleFiles,
    pub(super) parsed: ParsedLocales,
    /// Crates that share a folder each have their own settings.
    pub(super) users: Vec<(Settings, &'a Type)>,
    pub(super) changes: Vec<Change>,
}

pub(super) struct Change {
    pub(super) path: PathBuf,
    pub(super) shown: String,
    /// All of the file.
    pub(super) bytes: Vec<u8>,
    pub(super) added: String,
    pub(super) count: usize,
}

/// What one message adds to one file.
pub(super) struct Addition {
    /// The file, as it is shown to a person.
    pub(super) file: String,
    /// A whole entry, for the end of the file.
    pub(super) entry: Option<String>,
    /// Parts for an entry that is there.
    pub(super) parts: Vec<Insertion>,
}

impl<'a> Folder<'a> {
    pub(super) fn all(types: &'a [Type]) -> Result<Vec<Self>, Diagnostic> {
        let mut folders: Vec<Self> = Vec::new();
        for facts in types {
            if facts.variants.iter().all(|variant| variant.key.is_none()) {
                continue;
            }
            let settings = read_settings(&facts.root)?;
            let path = match &facts.locales {
                Some(own) => real_path(&facts.root.join(own)),
                None => real_path(&settings.locales.0),
            };
            match folders.iter_mut().find(|folder| folder.path == path) {
                Some(folder) => folder.users.push((settings, facts)),
                None => folders.push(Self::open(path, settings, facts)?),
            }
        }
        Ok(folders)
    }

    fn open(path: PathBuf, settings: Settings, facts: &'a Type) -> Result<Self, Diagnostic> {
        let here = real_path(&env::current_dir().unwrap_or_default());
        let shown = shown(&Path::new(".").join(path.strip_prefix(here).unwrap_or(&path)));
        let mut files = LocaleFiles { shown: shown.clone(), ..LocaleFiles::default() };
        if path.exists() {
            files = LocaleFiles::read(&path, &shown);
        }
        let parsed = ParsedLocales::new(&files);
        // A message that seems to be missing may be in the part that cannot be read.
        if !parsed.diagnostics.is_empty() {
            return Err(joined(parsed.diagnostics).help("mend that first; nothing was written"));
        }
        Ok(Self { path, files, parsed, users: vec![(settings, facts)], changes: Vec::new() })
    }

    /// Starts the source locale, if the settings name an absent one or no locale has any text.
    pub(super) fn ensure_source(&mut self, settings: &Settings) {
        let is_blank = self.parsed.locales.iter().all(|own| own.definitions().next().is_none());
        let tag = match &settings.source_locale {
            _ if settings.source(&self.parsed).is_ok() => return,
            Some((tag, _)) => *tag,
            None if is_blank => Tag::ENGLISH,
            None => return,
        };
        let name = tag.to_icu().to_string();
        self.files.add(&name, &format!("{}/{name}", self.files.shown), "");
        if let Some(locale) = self.files.locales.iter_mut().find(|locale| locale.tag == tag) {
            locale.files.clear();
        }
        self.parsed = ParsedLocales::new(&self.files);
    }

    /// The locale's file that is named as `model` is, else its usual one, its first, or a new one.
    pub(super) fn file_for(&self, locale: usize, model: Option<&str>) -> String {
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
        match paths().find(is_own) {
            Some(path) => path.to_owned(),
            None => format!("{}/{}", locale.shown, model.unwrap_or(USUAL_FILE)),
        }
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

    pub(super) fn apply(&mut self, locale: usize, mut additions: Vec<Addition>) {
        if additions.is_empty() {
            return;
        }
        while let Some(first) = additions.first() {
            let shown = first.file.clone();
            let of_file = additions.extract_if(.., |addition| addition.file == shown).collect();
            self.apply_to_file(locale, shown, of_file);
        }
        self.parsed = ParsedLocales::new(&self.files);
    }

    fn apply_to_file(&mut self, locale: usize, shown: String, additions: Vec<Addition>) {
        let path = self.path_of(&shown);
        let locale = &self.parsed.locales[locale];
        let file = locale.files.iter().find(|file| file.source.path == shown);
        let decoded = file.map_or("", |file| &file.source.text);
        let count = additions.len();
        let insertions = insertions(decoded, additions);
        let added: Vec<&str> = insertions.iter().map(|part| part.text.as_str()).collect();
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
        let bytes = edit::insert(old, decoded, insertions);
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

    /// What the build will still refuse. It fails if a changed file could no longer be read.
    pub(super) fn faults(&self) -> Result<Vec<Diagnostic>, Diagnostic> {
        if !self.parsed.diagnostics.is_empty() {
            let help = "the new messages would cause that, so nothing was written";
            return Err(joined(self.parsed.diagnostics.clone()).help(help));
        }
        let mut faults = Vec::new();
        for (settings, facts) in &self.users {
            let source = settings.source(&self.parsed)?;
            let mut specs: Vec<ErrorSpec<'_>> = facts.variants.iter().map(Variant::spec).collect();
            let mut programs = MessagesBuilder::default();
            let checked = check(&self.parsed, source, settings, &mut specs, &mut programs);
            faults.extend(checked.diagnostics.into_iter().map(|(_, diagnostic)| diagnostic));
        }
        Ok(without_repeats(faults))
    }
}

/// New entries go at the end, with an empty line before each.
fn insertions(decoded: &str, additions: Vec<Addition>) -> Vec<Insertion> {
    let mut insertions = Vec::new();
    let mut entries = Vec::new();
    for addition in additions {
        insertions.extend(addition.parts);
        entries.extend(addition.entry);
    }
    if entries.is_empty() {
        return insertions;
    }
    let gap = if decoded.is_empty() || decoded.ends_with("\n\n") {
        ""
    } else if decoded.ends_with('\n') {
        "\n"
    } else {
        "\n\n"
    };
    let text = gap.to_owned() + &entries.join("\n");
    insertions.push(Insertion { offset: decoded.len(), text });
    insertions
}

/// The path with its links and `..` followed, as far as it exists.
fn real_path(path: &Path) -> PathBuf {
    match (path.canonicalize(), path.parent(), path.file_name()) {
        (Ok(real), _, _) => real,
        (Err(_), Some(parent), Some(name)) => real_path(parent).join(name),
        _ => path.to_owned(),
    }
}
