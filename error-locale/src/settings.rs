//! `[package.metadata.api-error]`, with what a workspace sets for its members.

use std::path::PathBuf;

use crate::diagnostic::{Diagnostic, Place, listed};
use crate::language::Tag;
use crate::parsed::ParsedLocales;

/// A crate's settings.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The locales folder, and how it is shown to a person.
    pub locales: (PathBuf, String),
    /// The locale that the others translate, and where it was named.
    pub source_locale: Option<(Tag, Place)>,
    /// The locales that may lack keys. [`Tag::ANY`] stands for every locale but the source.
    pub incomplete: Vec<Tag>,
    /// The Fluent functions that the application registers.
    pub functions: Vec<String>,
    /// The manifests that a change of settings would be made in.
    pub manifests: Vec<PathBuf>,
    /// Whether the crate is a packaged or vendored copy, which inherits nothing.
    pub is_packaged: bool,
    /// What `own` says: whether the crate's errors are the application's, wherever it came from.
    pub is_own: Option<bool>,
}

impl Settings {
    /// Whether a locale other than the source may lack keys.
    pub fn is_incomplete(&self, tag: Tag) -> bool {
        self.incomplete.contains(&Tag::ANY) || self.incomplete.contains(&tag)
    }

    /// The index of the source locale: the one named, else `en`, the only English one, or the only one.
    pub fn source(&self, parsed: &ParsedLocales) -> Result<usize, Diagnostic> {
        let locales = &parsed.locales;
        let folder = &parsed.shown;
        let names = || listed(locales.iter().map(|locale| &locale.name));
        if locales.is_empty() {
            let help = format!(
                "write the messages in `{folder}/en/errors.ftl`, or mark the errors `untranslated`"
            );
            let diagnostic = Diagnostic::new("there are no Fluent files");
            return Err(diagnostic.at(Place::file(folder)).help(help));
        }
        if let Some((tag, place)) = &self.source_locale {
            let Some(index) = parsed.position(*tag) else {
                let diagnostic = Diagnostic::new("the source locale has no files");
                return Err(diagnostic.at(place.clone()).help(format!("there are {}", names())));
            };
            return Ok(index);
        }
        if let Some(index) = parsed.position(Tag::ENGLISH) {
            return Ok(index);
        }
        let is_english = |index: &usize| locales[*index].tag.language() == Tag::ENGLISH;
        let english: Vec<usize> = (0..locales.len()).filter(is_english).collect();
        if let [only] = english[..] {
            return Ok(only);
        }
        if locales.len() == 1 {
            return Ok(0);
        }
        let message = format!("cannot tell which of {} is the source locale", names());
        let help = "set `source-locale` under `[package.metadata.api-error]` in Cargo.toml";
        Err(Diagnostic::new(message).at(Place::file(folder)).help(help))
    }
}
