//! Chooses the language that defines the errors.

use error_locale::diagnostic::{Diagnostic, Place};
use error_locale::discover::LocaleFiles;
use error_locale::language::Tag;
use error_locale::parsed::ParsedLocales;
use error_locale::settings::Settings;

use super::Part;
use crate::import::Options;
use crate::import::notes::Notes;

/// Chooses as the build does, and says so if the build needs to be told.
pub(super) fn choose(
    parts: &[Part<'_>],
    options: &Options,
    notes: &mut Notes,
) -> Result<Tag, Diagnostic> {
    let mut languages: Vec<&Part<'_>> = parts.iter().collect();
    languages.sort_by_key(|part| &part.name);
    let mut seen = std::collections::HashSet::new();
    languages.retain(|part| seen.insert(part.tag));
    let Some(first) = languages.first() else { return Ok(Tag::ENGLISH) };

    let mut files = LocaleFiles { shown: first.path().to_owned(), ..LocaleFiles::default() };
    languages.iter().for_each(|part| files.add(&part.name, part.path(), ""));
    let parsed = ParsedLocales::new(&files);
    let by_build = options.settings.source(&parsed);
    let chosen = match options.source_locale {
        Some(tag) => {
            let source_locale = Some((tag, Place::file("--source-locale")));
            Settings { source_locale, ..Settings::default() }.source(&parsed)?
        }
        None => {
            by_build.clone().map_err(|diagnostic| diagnostic.help("or pass `--source-locale`"))?
        }
    };
    if by_build != Ok(chosen) {
        let name = &languages[chosen].name;
        let diagnostic =
            Diagnostic::new(format!("the build will not take `{name}` for the source locale"));
        let help = format!(
            "set `source-locale = \"{name}\"` under `[package.metadata.api-error]` in Cargo.toml"
        );
        notes.warn("needs_setting", diagnostic.help(help));
    }
    Ok(languages[chosen].tag)
}
