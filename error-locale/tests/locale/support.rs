//! Runs the checker on text in memory.

use std::fs;
use std::path::Path;

use error_locale::check::{ErrorSpec, FieldKind, FieldUsage, check};
use error_locale::compile::{CompileContext, Compiled, compile};
use error_locale::decompile::decompile;
use error_locale::diagnostic::Diagnostic;
use error_locale::discover::LocaleFiles;
use error_locale::language::{Tag, conventional_name};
use error_locale::packed::MessagesBuilder;
use error_locale::packed::program::Program;
use error_locale::parsed::ParsedLocales;
use error_locale::settings::Settings;
use tempfile::TempDir;

/// The fields of [`oops`]: a number, text, and one whose type is not known.
const FIELDS: [&str; 3] = ["count", "name", "other"];

pub(crate) fn tag(name: &str) -> Tag {
    conventional_name(name).unwrap().1
}

/// Each locale has one file, `<locale>.ftl`.
pub(crate) fn parsed(locales: &[(&str, &str)]) -> ParsedLocales {
    let mut locale_files = LocaleFiles { shown: "locales".to_owned(), ..LocaleFiles::default() };
    for (locale, text) in locales {
        locale_files.add(locale, &format!("{locale}.ftl"), *text);
    }
    ParsedLocales::new(&locale_files)
}

pub(crate) fn spec(key: &str) -> ErrorSpec<'_> {
    let fields = [FieldKind::Number, FieldKind::Text, FieldKind::Unknown]
        .map(|kind| FieldUsage::new(false, kind))
        .into();
    ErrorSpec {
        name: "Oops",
        key: Some(key),
        variables: FIELDS.into(),
        fields,
        ..ErrorSpec::default()
    }
}

/// A fault on one line: its places, its message and its help.
pub(crate) fn brief(diagnostic: &Diagnostic) -> String {
    let places: Vec<String> = diagnostic.places.iter().map(ToString::to_string).collect();
    let text = format!("{}: {}", places.join(" "), diagnostic.message);
    diagnostic.help.iter().fold(text, |text, help| format!("{text} | {help}"))
}

pub(crate) fn briefs(diagnostics: &[Diagnostic]) -> Vec<String> {
    diagnostics.iter().map(brief).collect()
}

/// The diagnostics of the errors alone, each with its error's index.
pub(crate) fn checked(
    parsed: &ParsedLocales,
    settings: &Settings,
    specs: &mut [ErrorSpec<'_>],
) -> Vec<(usize, Diagnostic)> {
    let source = settings.source(parsed).unwrap();
    check(parsed, source, settings, specs, &mut MessagesBuilder::default()).diagnostics
}

/// Every fault that a build of errors with these keys reports.
pub(crate) fn diagnostics(
    parsed: &ParsedLocales,
    settings: &Settings,
    keys: &[&str],
) -> Vec<String> {
    let mut specs: Vec<ErrorSpec<'_>> = keys.iter().map(|key| spec(key)).collect();
    let own = checked(parsed, settings, &mut specs);
    parsed
        .diagnostics
        .iter()
        .chain(own.iter().map(|(_, diagnostic)| diagnostic))
        .map(brief)
        .collect()
}

/// The faults of one error, whose key is `oops`.
pub(crate) fn oops(locales: &[(&str, &str)]) -> Vec<String> {
    let settings = Settings { functions: vec!["SHOUT".to_owned()], ..Settings::default() };
    diagnostics(&parsed(locales), &settings, &["oops"])
}

pub(crate) fn english(text: &str) -> Vec<String> {
    oops(&[("en", text)])
}

/// The value of `oops` in a locale.
pub(crate) fn compiled<'a>(parsed: &'a ParsedLocales, locale: &str) -> Compiled<'a> {
    assert_eq!(parsed.diagnostics, []);
    let locale = parsed.position(tag(locale)).unwrap();
    let scope = CompileContext { parsed, locale, variables: &FIELDS, functions: None };
    compile(scope, parsed.member(locale, "oops", None).unwrap())
}

/// What `oops` compiles to, written as Fluent.
pub(crate) fn text_in(parsed: &ParsedLocales, locale: &str) -> String {
    let compiled = compiled(parsed, locale);
    assert_eq!(compiled.diagnostics, []);
    decompile(Program(&compiled.program), &FIELDS)
}

pub(crate) fn text(file: &str) -> String {
    text_in(&parsed(&[("en", file)]), "en")
}

/// What `oops` prints, if it has no variable.
pub(crate) fn printed(file: &str) -> String {
    let parsed = parsed(&[("en", file)]);
    let compiled = compiled(&parsed, "en");
    assert_eq!(compiled.diagnostics, []);
    error_locale::json_text::unescape(Program(&compiled.program).fixed_text().unwrap())
}

pub(crate) fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (path, text) in files {
        let path = folder.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

pub(crate) fn read(folder: impl AsRef<Path>) -> ParsedLocales {
    ParsedLocales::new(&LocaleFiles::read(folder.as_ref(), "locales"))
}

pub(crate) const NONE: [&str; 0] = [];
