//! Runs the checker on text in memory.

use std::fs;
use std::path::Path;

use error_locale::check::{Subject, Usage, check};
use error_locale::compile::{Compiled, Scope, compile};
use error_locale::decompile::decompile;
use error_locale::discover::Found;
use error_locale::fault::Fault;
use error_locale::language::{Tag, conventional_name};
use error_locale::library::Library;
use error_locale::packed::MessagesBuilder;
use error_locale::packed::program::Program;
use error_locale::settings::Settings;
use tempfile::TempDir;

/// The fields of [`oops`]: a number, text, and one whose type is not known.
const FIELDS: [&str; 3] = ["count", "name", "other"];

pub(crate) fn tag(name: &str) -> Tag {
    conventional_name(name).unwrap().1
}

/// Each locale has one file, `<locale>.ftl`.
pub(crate) fn library(locales: &[(&str, &str)]) -> Library {
    let mut found = Found { shown: "locales".to_owned(), ..Found::default() };
    for (locale, text) in locales {
        found.add(locale, &format!("{locale}.ftl"), *text);
    }
    Library::new(&found)
}

pub(crate) fn subject(key: &str) -> Subject<'_> {
    let usage = |is_number| Usage { is_number, ..Usage::default() };
    let fields = [Some(true), Some(false), None].map(usage).into();
    Subject { name: "Oops", key: Some(key), variables: FIELDS.into(), fields }
}

/// A fault on one line: its places, its message and its help.
pub(crate) fn brief(fault: &Fault) -> String {
    let places: Vec<String> = fault.places.iter().map(ToString::to_string).collect();
    let text = format!("{}: {}", places.join(" "), fault.message);
    fault.help.iter().fold(text, |text, help| format!("{text} | {help}"))
}

pub(crate) fn briefs(faults: &[Fault]) -> Vec<String> {
    faults.iter().map(brief).collect()
}

/// The faults of the subjects alone, each with its subject's index.
pub(crate) fn checked(
    library: &Library,
    settings: &Settings,
    subjects: &mut [Subject<'_>],
) -> Vec<(usize, Fault)> {
    let source = settings.source(library).unwrap();
    check(library, source, settings, subjects, &mut MessagesBuilder::default()).faults
}

/// Every fault that a build of errors with these keys reports.
pub(crate) fn faults(library: &Library, settings: &Settings, keys: &[&str]) -> Vec<String> {
    let mut subjects: Vec<Subject<'_>> = keys.iter().map(|key| subject(key)).collect();
    let own = checked(library, settings, &mut subjects);
    library.faults.iter().chain(own.iter().map(|(_, fault)| fault)).map(brief).collect()
}

/// The faults of one error, whose key is `oops`.
pub(crate) fn oops(locales: &[(&str, &str)]) -> Vec<String> {
    let settings = Settings { functions: vec!["SHOUT".to_owned()], ..Settings::default() };
    faults(&library(locales), &settings, &["oops"])
}

pub(crate) fn english(text: &str) -> Vec<String> {
    oops(&[("en", text)])
}

/// The value of `oops` in a locale.
pub(crate) fn compiled<'a>(library: &'a Library, locale: &str) -> Compiled<'a> {
    assert_eq!(library.faults, []);
    let locale = library.position(tag(locale)).unwrap();
    let scope = Scope { library, locale, variables: &FIELDS, functions: None };
    compile(scope, library.member(locale, "oops", None).unwrap())
}

/// What `oops` compiles to, written as Fluent.
pub(crate) fn text_in(library: &Library, locale: &str) -> String {
    let compiled = compiled(library, locale);
    assert_eq!(compiled.faults, []);
    decompile(Program(&compiled.program), &FIELDS)
}

pub(crate) fn text(file: &str) -> String {
    text_in(&library(&[("en", file)]), "en")
}

/// What `oops` prints, if it has no variable.
pub(crate) fn printed(file: &str) -> String {
    let library = library(&[("en", file)]);
    let compiled = compiled(&library, "en");
    assert_eq!(compiled.faults, []);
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

pub(crate) fn read(folder: impl AsRef<Path>) -> Library {
    Library::new(&Found::read(folder.as_ref(), "locales"))
}

pub(crate) const NONE: [&str; 0] = [];
