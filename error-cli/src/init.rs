//! `init`: writes what a crate lacks of its build script and its locale folders.

use std::path::{Path, PathBuf};

use error_locale::diagnostic::{Diagnostic, Place};
use error_locale::discover::LocaleFiles;
use error_locale::language::Tag;
use error_locale::parsed::ParsedLocales;
use error_locale::settings::Settings;

use crate::args::Init;
use crate::build_script::BuildScript;
use crate::files::{read_settings, shown, write_all};
use crate::{Outcome, terminal};

const EMPTY_LOCALE: &str =
    "### The messages of this crate's errors. `cargo api-error sync` drafts the missing ones.\n";

pub(crate) fn run(args: &Init) -> Result<Outcome, Diagnostic> {
    let root = crate_root(args.dir.as_deref())?;
    let settings = read_settings(&root.canonicalize().unwrap_or(root.clone()))?;
    let Some(script) = BuildScript::of(&root, &settings) else {
        let diagnostic = Diagnostic::new("this manifest has no package");
        let help = "name the member that has the errors, as in `cargo api-error init crates/api`";
        return Err(diagnostic.at(Place::file(shown(&root.join("Cargo.toml")))).help(help));
    };

    let mut files: Vec<(PathBuf, String)> = script.missing_file().into_iter().collect();
    for tag in missing_locales(&args.locales, &settings) {
        let path = root.join(&settings.locales.1).join(tag.to_icu().to_string()).join("errors.ftl");
        if path.symlink_metadata().is_err() && files.iter().all(|(other, _)| *other != path) {
            files.push((path, EMPTY_LOCALE.to_owned()));
        }
    }
    write_all(&files)?;

    let mut report: String =
        files.iter().map(|(path, _)| format!("Wrote {}\n", shown(path))).collect();
    match script.fault() {
        Some(fault) => report.push_str(&format!("warning: {fault}\n")),
        None if files.is_empty() => report.push_str("The crate lacks nothing.\n"),
        None => {}
    }
    terminal::print_exactly(&report)?;
    Ok(Outcome::Clean)
}

/// The folder that was given, or else the nearest one with a manifest.
fn crate_root(given: Option<&Path>) -> Result<PathBuf, Diagnostic> {
    let mut root = given.unwrap_or(Path::new(".")).to_owned();
    let depth = root.canonicalize().map_or(0, |real| real.ancestors().count());
    for _ in 0..if given.is_some() { 1 } else { depth } {
        if root.join("Cargo.toml").is_file() {
            return Ok(root);
        }
        root.push("..");
    }
    let diagnostic = Diagnostic::new("there is no `Cargo.toml` here");
    let place = Place::file(shown(given.unwrap_or(Path::new("."))));
    Err(diagnostic.at(place).help("run `cargo new` first, or name the crate's folder"))
}

/// The wanted locales that have no files. A crate with none gets its source locale at least.
fn missing_locales(wanted: &[Tag], settings: &Settings) -> Vec<Tag> {
    let (folder, shown) = &settings.locales;
    let present = ParsedLocales::new(&LocaleFiles::read(folder, shown));
    let mut wanted = wanted.to_vec();
    match settings.source_locale {
        Some((source, _)) => wanted.insert(0, source),
        None if wanted.is_empty() && present.locales.is_empty() => wanted.push(Tag::ENGLISH),
        None => {}
    }
    wanted.retain(|tag| present.position(*tag).is_none());
    wanted
}
