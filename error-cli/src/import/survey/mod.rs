//! Looks at the whole set of files, and decides once how to read them.
//!
//! Languages come first, since the source language says what an entry is. The dialect comes last,
//! since notes to translators must not count as signs of one.

mod dialect;
mod language;
mod paths;
mod readings;
mod shape;
mod signs;
mod source;
pub(super) mod tags;

use std::rc::Rc;

use error_locale::diagnostic::Diagnostic;
use error_locale::language::Tag;
use serde::Serialize;

use super::notes::Notes;
use super::syntax::Syntax;
use super::tree::Node;
use super::{Dialect, Document, Options};

/// How an import reads its files.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Survey {
    /// The member that holds an entry's text, if entries have a translation service's shape.
    pub text_member: Option<&'static str>,
    /// The language that defines the errors.
    pub source_locale: String,
    /// Each file that has messages.
    pub files: Vec<SurveyedFile>,
}

/// How one file is read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct SurveyedFile {
    /// Its path.
    pub file: String,
    /// Its dialect, as `--from` names it.
    pub dialect: String,
    /// The languages that it has.
    pub locales: Vec<String>,
}

/// One language's part of a file.
pub(super) struct Part<'a> {
    pub(super) name: String,
    pub(super) tag: Tag,
    pub(super) tree: Rc<Node<'a>>,
    pub(super) dialect: Dialect,
    /// Whether its language is a key of the file.
    pub(super) is_keyed: bool,
    syntax: Syntax,
    /// Whether the file says its language, by its content or by its path.
    is_named: bool,
    /// The dialect that the file's own marks declare.
    declared: Option<Dialect>,
}

impl<'a> Part<'a> {
    pub(super) fn path(&self) -> &'a str {
        &self.tree.site.source.path
    }
}

/// The parts of all files, with the source language's first.
pub(super) fn take<'a>(
    documents: &[Document<'a>],
    options: &Options,
    notes: &mut Notes,
) -> Result<(Survey, Vec<Part<'a>>), Diagnostic> {
    let mut parts = language::parts(documents, options, notes)?;
    let source = source::choose(&parts, options, notes)?;
    let text_member = shape::unwrap(&mut parts, source, options.root.as_deref(), notes);
    dialect::decide(&mut parts, source, options.from)?;

    for part in parts.iter().filter(|part| part.dialect != Dialect::Rails) {
        shape::report_plural_maps(&part.tree, notes);
    }

    let mut files: Vec<SurveyedFile> = Vec::new();
    for own in parts.chunk_by(|a, b| a.path() == b.path()) {
        let mut locales: Vec<String> = own.iter().map(|part| part.name.clone()).collect();
        locales.sort();
        locales.dedup();
        let (file, dialect) = (own[0].path().to_owned(), own[0].dialect.name());
        files.push(SurveyedFile { file, dialect, locales });
    }
    // Of two names for one language, such as `no` and `nb`, today's comes first. A Java base
    // bundle comes before the file that refines it.
    parts.sort_by_cached_key(|part| {
        let is_old_name = !part.name.starts_with(part.tag.to_icu().language.as_str());
        (part.tag != source, is_old_name, part.is_named)
    });
    let source_locale = parts.first().map(|part| part.name.clone()).unwrap_or_default();
    Ok((Survey { text_member, source_locale, files }, parts))
}
