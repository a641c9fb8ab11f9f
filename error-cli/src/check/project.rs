//! Opens a folder of locales with the settings that the build would use.

use error_locale::diagnostic::{Diagnostic, Place, listed};
use error_locale::discover::LocaleFiles;
use error_locale::language::Tag;
use error_locale::parsed::ParsedLocales;

use super::Project;
use crate::args::Check;
use crate::files::{read_catalog, shown};
use crate::finding::joined;
use crate::workspace::{Located, source_of};

impl Project {
    pub(super) fn open(located: Located, args: &Check) -> Result<Self, Diagnostic> {
        let Located { mut settings, folder, script } = located;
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
        let source = source_of(&settings, &parsed)
            .map_err(|fault| fault.help("name the source locale with `--source-locale`"))?;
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
    pub(super) fn chosen(&self, wanted: &[Tag]) -> Vec<usize> {
        let locales = &self.parsed.locales;
        let mut chosen: Vec<usize> = (0..locales.len())
            .filter(|index| wanted.is_empty() || wanted.contains(&locales[*index].tag))
            .collect();
        chosen.sort_by_key(|index| *index != self.source);
        chosen
    }
}

/// Refuses a wanted locale that no folder has.
pub(super) fn must_have(projects: &[Project], wanted: &[Tag]) -> Result<(), Diagnostic> {
    let locales = || projects.iter().flat_map(|project| &project.parsed.locales);
    let Some(absent) = wanted.iter().find(|tag| locales().all(|locale| locale.tag != **tag)) else {
        return Ok(());
    };
    let names: std::collections::BTreeSet<&String> = locales().map(|locale| &locale.name).collect();
    let mut diagnostic = Diagnostic::new(format!("there is no locale `{}`", absent.to_icu()));
    diagnostic.places = projects.iter().map(|project| Place::file(&project.parsed.shown)).collect();
    Err(diagnostic.help(format!("there are {}", listed(names))))
}
