//! `import`: turns other libraries' catalogs into Rust enums and Fluent files.
//!
//! `syntax` reads trees, and `survey` decides their languages, shape and dialect. `languages` and
//! `entries` find the errors, `dialects` reads each text as a `message`, and `model` settles what
//! each error becomes. `rust` and `fluent` write them out, and `ledger` accounts for every text.

pub(crate) mod command;
mod counts;
mod dialects;
mod entries;
mod extras;
mod fluent;
mod languages;
mod ledger;
mod message;
mod model;
mod names;
mod notes;
mod rust;
mod survey;
mod syntax;
mod tree;

use std::rc::Rc;

use error_locale::MAX_FILE_BYTES;
use error_locale::diagnostic::Diagnostic;
use error_locale::language::Tag;
use error_locale::settings::Settings;

pub use self::dialects::Dialect;
pub use self::ledger::Totals;
use self::notes::Notes;
pub use self::survey::{Survey, SurveyedFile};
use self::syntax::Syntax;
use self::tree::Node;
use crate::finding::Finding;

/// One file.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    /// Its path, which findings show and which can give its syntax and its language.
    pub name: &'a str,
    /// Its content.
    pub bytes: &'a [u8],
}

/// What to import, and for which crate.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The library that the files were written for, if they are not to show it.
    pub from: Option<Dialect>,
    /// The subtree to take, as keys joined by dots.
    pub root: Option<String>,
    /// The status of entries that have none, from 400 to 599.
    pub status: Option<u16>,
    /// The language that defines the errors, if the settings are not to say.
    pub source_locale: Option<Tag>,
    /// The language of the files that do not say theirs.
    pub locale: Option<Tag>,
    /// The settings of the crate that gets the files.
    pub settings: Settings,
}

impl Options {
    /// The source language, if a flag or the settings name it.
    fn source(&self) -> Option<Tag> {
        self.source_locale.or(self.settings.source_locale.as_ref().map(|(tag, _)| *tag))
    }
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
    /// How the files were read.
    pub survey: Survey,
    /// What became of their texts.
    pub texts: Totals,
    /// What was left out, replaced or assumed.
    pub findings: Vec<Finding>,
}

/// A file's tree. YAML can hold several.
struct Document<'a> {
    tree: Rc<Node<'a>>,
    syntax: Syntax,
}

/// Converts files in memory. It touches no disk.
///
/// # Errors
///
/// If a file cannot be read or is past a limit, if the files allow two readings, or if there is
/// nothing to import.
pub fn import(inputs: &[Input<'_>], options: &Options) -> Result<Imported, Diagnostic> {
    let mut notes = Notes::default();
    let mut sources = Vec::new();
    for input in inputs {
        sources.push(syntax::open(input, options.from, &mut notes)?);
    }
    let mut documents = Vec::new();
    for (source, syntax) in &sources {
        let trees = syntax::read(source, *syntax, options.from, &mut notes)?;
        let filled = trees.into_iter().filter(|tree| !tree.is_null());
        documents.extend(filled.map(|tree| Document { tree, syntax: *syntax }));
    }
    let (survey, parts) = survey::take(&documents, options, &mut notes)?;
    let languages = languages::read(&parts, options, &mut notes)?;
    let replaced = notes.release(options.root.is_some());
    let enums = model::build(&languages, options, &mut notes)?;
    if enums.is_empty() {
        let paths = sources.iter().map(|(source, _)| source.path.as_str());
        return Err(notes.nothing_to_import(paths));
    }
    let mut files = vec![rust::file(&enums, &options.settings)];
    files.extend(fluent::files(&enums, &languages, &options.settings, &mut notes));
    if let Some(file) = files[1..].iter().find(|file| file.text.len() as u64 > MAX_FILE_BYTES) {
        return Err(model::too_large(&file.path));
    }
    let errors = enums.iter().map(|group| group.variants.len()).sum();
    let trees = documents.iter().map(|document| &*document.tree);
    let (texts, unnamed) = notes.ledger.close(replaced, trees, options.root.is_some());
    for (key, site) in unnamed {
        notes.left_out(site, &format!("`{key}`"), "no error has a place for it");
    }
    Ok(Imported { files, errors, survey, texts, findings: notes.finish() })
}
