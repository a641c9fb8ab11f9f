//! Finds the folders of locales that a command is meant for, and the settings that the build would use.

use std::fs;
use std::path::{Path, PathBuf};

use error_locale::diagnostic::{Diagnostic, Place};
use error_locale::discover::LocaleFiles;
use error_locale::language::Tag;
use error_locale::parsed::ParsedLocales;
use error_locale::settings::Settings;
use toml::de::{DeTable, DeValue};

use crate::build_script::BuildScript;
use crate::files::{is_same_file, read_settings, shown};

const DEPENDENCY_TABLES: [&str; 3] = ["dependencies", "dev-dependencies", "build-dependencies"];

/// A folder of locales.
pub(crate) struct Located {
    pub(crate) settings: Settings,
    pub(crate) folder: PathBuf,
    /// It is there if a crate was meant, and not the folder alone.
    pub(crate) script: Option<BuildScript>,
}

/// The folder that `given` is or has. At a workspace's root, that of each member that has one.
pub(crate) fn locate_all(given: Option<&Path>) -> Result<Vec<Located>, Diagnostic> {
    let own = locate(given)?;
    let mut all: Vec<Located> = Vec::new();
    for member in members(given.unwrap_or(Path::new("."))) {
        let mut located = locate(Some(&member))?;
        let is_known =
            all.iter().chain([&own]).any(|other| is_same_file(&other.folder, &located.folder));
        if is_known || !has_locales(&located.folder) {
            continue;
        }
        // A workspace may name one folder for all of its members, and not all of them have errors.
        let is_inside = located.settings.locales.1.split('/').all(|part| part != "..");
        located.script = located.script.filter(|_| is_inside);
        all.push(located);
    }
    if all.is_empty() || has_locales(&own.folder) {
        all.insert(0, own);
    }
    Ok(all)
}

fn has_locales(folder: &Path) -> bool {
    let files = LocaleFiles::read(folder, "");
    folder.is_dir() && !(files.locales.is_empty() && files.diagnostics.is_empty())
}

fn locate(given: Option<&Path>) -> Result<Located, Diagnostic> {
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
    Ok(Located { settings, folder, script })
}

/// The source locale. With no manifest there is no build to agree with, and `en-US` is the usual one.
pub(crate) fn source_of(settings: &Settings, parsed: &ParsedLocales) -> Result<usize, Diagnostic> {
    let is_free = settings.manifests.is_empty() && settings.source_locale.is_none();
    let usual = Tag::parse("en-US").and_then(|tag| parsed.position(tag)).filter(|_| is_free);
    settings.source(parsed).or_else(|diagnostic| usual.ok_or(diagnostic))
}

/// The other members of the workspace whose root this is, if it is one: those that it lists, and
/// those inside it that they depend on. Only `sync` may need Cargo, so Cargo is not asked.
pub(crate) fn members(root: &Path) -> Vec<PathBuf> {
    let listed = |key: &str| {
        read(root, |manifest| {
            Some(strings(manifest.get("workspace")?.get_ref().get(key)?.get_ref()))
        })
    };
    let (Some(()), Ok(real_root)) =
        (read(root, |manifest| manifest.get("workspace").map(drop)), root.canonicalize())
    else {
        return Vec::new();
    };
    let mut pending = path_dependencies(root);
    let prefix = glob::Pattern::escape(&real_root.to_string_lossy());
    for pattern in listed("members").unwrap_or_default() {
        pending.extend(glob::glob(&format!("{prefix}/{pattern}")).into_iter().flatten().flatten());
    }
    let excluded = listed("exclude").unwrap_or_default();
    let mut members = Vec::new();
    while let Some(folder) = pending.pop() {
        let real = folder.canonicalize().unwrap_or_default();
        let Ok(inside) = real.strip_prefix(&real_root) else { continue };
        let member = root.join(inside);
        let is_excluded = excluded.iter().any(|path| real.starts_with(real_root.join(path)));
        if real != real_root
            && real.join("Cargo.toml").is_file()
            && !is_excluded
            && !members.contains(&member)
        {
            pending.extend(path_dependencies(&member));
            members.push(member);
        }
    }
    members.sort();
    members
}

/// Whether a package has features, behind which a build may not see every error.
pub(crate) fn has_features(package: &Path) -> bool {
    let has_optional = |table: &DeValue<'_>| {
        table
            .as_table()
            .into_iter()
            .flatten()
            .any(|(_, entry)| entry.get_ref().get("optional").is_some())
    };
    let found = read(package, |manifest| {
        let optional =
            manifest.get("dependencies").is_some_and(|table| has_optional(table.get_ref()));
        Some(optional || manifest.get("features").is_some())
    });
    found == Some(true)
}

/// The packages on this disk that are linked wherever `package` is.
pub(crate) fn dependencies(package: &Path) -> Vec<PathBuf> {
    let (mut found, mut pending) = (Vec::new(), vec![package.to_owned()]);
    while let Some(next) = pending.pop() {
        let direct = read(&next, |manifest| {
            let entries = manifest.get("dependencies")?.get_ref().as_table()?.iter();
            let always = entries.filter(|(_, entry)| entry.get_ref().get("optional").is_none());
            let folders = always.filter_map(|(name, entry)| match path_in(entry.get_ref()) {
                Some(path) => Some(next.join(path)),
                None => entry
                    .get_ref()
                    .get("workspace")
                    .and_then(|_| shared_path(&next, name.get_ref())),
            });
            Some(folders.filter_map(|folder| folder.canonicalize().ok()).collect::<Vec<_>>())
        });
        for folder in direct.unwrap_or_default() {
            if !found.contains(&folder) {
                found.push(folder.clone());
                pending.push(folder);
            }
        }
    }
    found
}

/// The folder that the workspace gives a dependency.
fn shared_path(package: &Path, name: &str) -> Option<PathBuf> {
    package.ancestors().find_map(|root| {
        read(root, |manifest| {
            let shared = manifest.get("workspace")?.get_ref().get("dependencies")?.get_ref();
            Some(root.join(path_in(shared.get(name)?.get_ref())?))
        })
    })
}

fn path_in<'a>(dependency: &'a DeValue<'_>) -> Option<&'a str> {
    dependency.get("path")?.get_ref().as_str()
}

fn path_dependencies(package: &Path) -> Vec<PathBuf> {
    let paths = read(package, |manifest| {
        let shared =
            manifest.get("workspace").and_then(|table| table.get_ref().get("dependencies"));
        let tables = DEPENDENCY_TABLES.iter().filter_map(|name| manifest.get(*name)).chain(shared);
        let entries = tables.filter_map(|table| table.get_ref().as_table()).flatten();
        let paths = entries.filter_map(|(_, entry)| path_in(entry.get_ref()));
        Some(paths.map(|path| package.join(path)).collect())
    });
    paths.unwrap_or_default()
}

/// Reads a part of a manifest. One that is broken is reported when its settings are read.
fn read<T>(folder: &Path, part: impl FnOnce(&DeTable<'_>) -> Option<T>) -> Option<T> {
    let text = fs::read_to_string(folder.join("Cargo.toml")).ok()?;
    part(DeTable::parse(&text).ok()?.get_ref())
}

fn strings(list: &DeValue<'_>) -> Vec<String> {
    let items = list.as_array().into_iter().flatten();
    items.filter_map(|item| Some(item.get_ref().as_str()?.to_owned())).collect()
}
