//! `import`: turns Rails-style YAML into Rust enums and Fluent files.
//!
//! `yaml` reads trees, `languages` finds each language's subtree, `entries` finds the errors
//! in those, `model` settles what each becomes, and `rust` and `fluent` write them out.

pub(crate) mod command;
mod entries;
mod extras;
mod fluent;
mod languages;
mod model;
mod names;
mod notes;
mod pattern;
mod rust;
mod yaml;

use error_locale::MAX_FILE_BYTES;
use error_locale::decode::decode;
use error_locale::diagnostic::Diagnostic;
use error_locale::language::Tag;
use error_locale::settings::Settings;

use self::notes::Notes;
use crate::finding::Finding;

/// The comment above a message whose text stands in for a translation. `check` knows it.
pub(crate) const UNTRANSLATED_MARK: &str = "# Untranslated: text from the source locale stands in.";

/// One YAML file.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    /// What findings call it.
    pub name: &'a str,
    /// Its content.
    pub bytes: &'a [u8],
}

/// What to import, and for which crate.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The subtree to take, as keys joined by dots.
    pub root: Option<String>,
    /// The status of entries that have none, from 400 to 599.
    pub status: Option<u16>,
    /// The language that defines the errors, if the settings are not to say.
    pub source_locale: Option<Tag>,
    /// The settings of the crate that gets the files.
    pub settings: Settings,
}

/// A file to write.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Generated {
    /// Its path from the crate's root, with `/` between the parts.
    pub path: String,
    /// Its content.
    pub text: String,
}

/// The result of [`import`].
#[derive(Clone, Debug)]
pub struct Imported {
    /// `src/errors.rs`, then each language's `locales/<tag>/errors.ftl`.
    pub files: Vec<Generated>,
    /// How many errors they define.
    pub errors: usize,
    /// What was left out, replaced or assumed.
    pub findings: Vec<Finding>,
}

/// Converts files in memory. It touches no disk.
///
/// # Errors
///
/// If a file is not YAML or is past a limit, or there is nothing to import.
pub fn import(inputs: &[Input<'_>], options: &Options) -> Result<Imported, Diagnostic> {
    let sources: Vec<_> =
        inputs.iter().map(|input| decode(input.bytes, input.name)).collect::<Result<_, _>>()?;
    let mut notes = Notes::default();
    let mut documents = Vec::new();
    for source in &sources {
        documents.extend(yaml::read(source, &mut notes)?);
    }
    let languages = languages::read(&documents, options, &mut notes)?;
    let enums = model::build(&languages, options, &mut notes);
    if enums.is_empty() {
        let paths = sources.iter().map(|source| source.path.as_str());
        return Err(notes.nothing_to_import(paths));
    }
    let mut files = vec![rust::file(&enums, &options.settings)];
    files.extend(fluent::files(&enums, &languages, &options.settings, &mut notes));
    if let Some(file) = files[1..].iter().find(|file| file.text.len() as u64 > MAX_FILE_BYTES) {
        let diagnostic = Diagnostic::new(format!("{} would be larger than 16 MiB", file.path));
        return Err(diagnostic.help("import a part at a time, with `--root`"));
    }
    let errors = enums.iter().map(|group| group.variants.len()).sum();
    Ok(Imported { files, errors, findings: notes.finish() })
}
