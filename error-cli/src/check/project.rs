//! Finds the locales and the settings that the build would use.

use std::path::{Path, PathBuf};

use error_locale::diagnostic::{Diagnostic, Place, listed};
use error_locale::discover::LocaleFiles;
use error_locale::language::Tag;
use error_locale::parsed::ParsedLocales;
use error_locale::settings::Settings;

use super::Project;
use crate::args::Check;
use crate::build_script::BuildScript;
use crate::files::{is_same_file, read_catalog, read_settings, shown};
use crate::finding::joined;

impl Project {
    pub(super) fn open(args: &Check) -> Result<Self, Diagnostic> {
        let (mut settings, folder, script) = locate(args.dir.as_deref())?;
        if let Some(tag) = args.source_locale {
            settings.source_locale = Some((tag, Place::file("--source-locale")));
        }

        settings.incomplete.extend(&args.incomplete);
        settings.functions.extend_from_slice(&args.functions);
        let locale_files = LocaleFiles::read(&folder, &shown(&folder));
        let parsed = ParsedLocales::new(&locale_files);
        if parsed.locales.is_empty() {
            let diagnostic =
                Diagnostic::new("there are no locales here").at(Place::file(&parsed.shown));
            let help = "name a crate, or a folder that holds `<tag>/*.ftl` or `<tag>.ftl`";
            return Err(joined([&[diagnostic.help(help)], &parsed.diagnostics[..]].concat()));
        }
        // With no manifest there is no build to agree with, and `en-US` is the usual source.
        let is_free = settings.manifests.is_empty() && settings.source_locale.is_none();
        let usual = Tag::parse("en-US").and_then(|tag| parsed.position(tag)).filter(|_| is_free);
        let source = settings.source(&parsed).or_else(|diagnostic| {
            usual.ok_or_else(|| diagnostic.help("name the source locale with `--source-locale`"))
        })?;
        let catalog = args.catalog.as_deref().map(read_catalog).transpose()?;
        let disabled = super::features::disabled(&settings.manifests);
        Ok(Self {
            parsed,
            settings,
            source,
            catalog,
            disabled,
            broken_links: locale_files.broken_links,
            build_script_fault: script.and_then(|script| script.fault()),
        })
    }

    /// The locales to report on, the source first.
    pub(super) fn chosen(&self, wanted: &[Tag]) -> Result<Vec<usize>, Diagnostic> {
        let locales = &self.parsed.locales;
        if let Some(absent) = wanted.iter().find(|tag| self.parsed.position(**tag).is_none()) {
            let help = format!("there are {}", listed(locales.iter().map(|locale| &locale.name)));
            let diagnostic = Diagnostic::new(format!("there is no locale `{}`", absent.to_icu()));
            return Err(diagnostic.at(Place::file(&self.parsed.shown)).help(help));
        }
        let mut chosen: Vec<usize> = (0..locales.len())
            .filter(|index| wanted.is_empty() || wanted.contains(&locales[*index].tag))
            .collect();
        chosen.sort_by_key(|index| *index != self.source);
        Ok(chosen)
    }
}

/// The settings of the nearest manifest, the folder of locales, and the build script if it is a
/// crate that is checked.
fn locate(given: Option<&Path>) -> Result<(Settings, PathBuf, Option<BuildScript>), Diagnostic> {
    let dir = given.unwrap_or(Path::new("."));
    let real = dir.canonicalize().map_err(|error| {
        Diagnostic::new(format!("cannot read the folder: {error}")).at(Place::file(shown(dir)))
    })?;
    let root = real.ancestors().find(|folder| folder.join("Cargo.toml").is_file());
    let settings = match root {
        Some(root) => read_settings(root)?,
        None => Settings::default(),
    };
    let (of_crate, from_root) = &settings.locales;
    let folder = match root {
        Some(root) if root == real => dir.join(from_root),
        _ if dir.join("locales").is_dir() => dir.join("locales"),
        Some(_) if given.is_none() && of_crate.is_dir() && !is_same_file(of_crate, dir) => {
            of_crate.clone()
        }
        _ => dir.to_owned(),
    };
    let script = match root {
        Some(root) if root == real => BuildScript::of(dir, &settings),
        Some(root) if given.is_none() && is_same_file(of_crate, &folder) => {
            BuildScript::of(root, &settings)
        }
        _ => None,
    };
    Ok((settings, folder, script))
}
