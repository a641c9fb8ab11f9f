//! Reads the settings from a crate's manifest and from its workspace's.

use std::path::Path;

use error_locale::diagnostic::{Diagnostic, meant};
use error_locale::language::{Tag, read_tag};
use error_locale::settings::Settings;

use crate::manifest::{Manifest, Node, get};

const TABLE: &str = "api-error";
const KEYS: [&str; 5] = ["locales", "source-locale", "incomplete", "functions", "own"];

/// Reads the settings of the crate in `root`. Its own win over its workspace's, key by key.
pub fn read_settings(root: &Path) -> Result<Settings, Vec<Diagnostic>> {
    let locales = (root.join("locales"), "locales".to_owned());
    let mut reader =
        Reader { settings: Settings { locales, ..Settings::default() }, faults: Vec::new() };
    reader.read(root).map_err(|unreadable| vec![unreadable])?;
    if reader.faults.is_empty() { Ok(reader.settings) } else { Err(reader.faults) }
}

struct Reader {
    settings: Settings,
    faults: Vec<Diagnostic>,
}

impl Reader {
    fn read(&mut self, folder: &Path) -> Result<(), Diagnostic> {
        let Some(own) = Manifest::read(folder, String::new())? else { return Ok(()) };
        let root = own.parse()?;
        self.settings.manifests.push(own.folder.join("Cargo.toml"));
        self.settings.is_packaged = own.is_packaged();
        match own.outer_workspace(&root)? {
            Some(outer) => {
                self.settings.manifests.push(outer.folder.join("Cargo.toml"));
                self.apply(&outer, &outer.parse()?, "workspace");
            }
            None => self.apply(&own, &root, "workspace"),
        }
        self.apply(&own, &root, "package");
        Ok(())
    }

    fn apply(&mut self, manifest: &Manifest, root: &Node<'_>, section: &str) {
        if let Some(misspelt) = get(root, &[section, "metadata", "api_error"]) {
            let message = format!("the table is named `{section}.metadata.{TABLE}`, with a hyphen");
            self.faults.push(manifest.diagnostic(misspelt, message));
        }
        let Some(table) = get(root, &[section, "metadata", TABLE]) else { return };
        let Some(entries) = table.get_ref().as_table() else {
            return self
                .faults
                .push(manifest.diagnostic(table, format!("`{TABLE}` must be a table")));
        };
        for (key, node) in entries {
            self.faults.extend(set(&mut self.settings, manifest, key.get_ref(), node).err());
        }
    }
}

fn set(
    settings: &mut Settings,
    manifest: &Manifest,
    key: &str,
    node: &Node<'_>,
) -> Result<(), Diagnostic> {
    match key {
        "locales" => {
            let path = string(manifest, node)?;
            let prefix = if Path::new(path).is_absolute() { "" } else { &manifest.shown_prefix };
            settings.locales = (manifest.folder.join(path), format!("{prefix}{path}"));
        }
        "source-locale" => {
            settings.source_locale = Some((tag(manifest, node)?, manifest.place(node)))
        }
        "incomplete" => {
            settings.incomplete.clear();
            for item in list(manifest, node)? {
                let is_any = item.get_ref().as_str() == Some("*");
                settings.incomplete.push(if is_any { Tag::ANY } else { tag(manifest, item)? });
            }
        }
        "functions" => {
            settings.functions.clear();
            for item in list(manifest, node)? {
                settings.functions.push(string(manifest, item)?.to_owned());
            }
        }
        "own" => {
            let fault = || manifest.diagnostic(node, "this setting takes `true` or `false`");
            settings.is_own = Some(node.get_ref().as_bool().ok_or_else(fault)?);
        }
        _ => {
            let fault = manifest.diagnostic(node, format!("`{key}` is not a setting"));
            return Err(fault.help(meant(key, KEYS, "the settings are")));
        }
    }
    Ok(())
}

fn string<'a>(manifest: &Manifest, node: &'a Node<'_>) -> Result<&'a str, Diagnostic> {
    node.get_ref().as_str().ok_or_else(|| manifest.diagnostic(node, "this setting takes a string"))
}

fn list<'n, 'a>(manifest: &Manifest, node: &'n Node<'a>) -> Result<&'n [Node<'a>], Diagnostic> {
    let fault = || manifest.diagnostic(node, "this setting takes a list of strings");
    Ok(node.get_ref().as_array().ok_or_else(|| fault().help("put it in `[ ]`"))?)
}

fn tag(manifest: &Manifest, node: &Node<'_>) -> Result<Tag, Diagnostic> {
    let (_, tag) =
        read_tag(string(manifest, node)?).map_err(|fault| fault.at(manifest.place(node)))?;
    Ok(tag)
}
