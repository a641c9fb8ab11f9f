//! Reads the settings from a crate's manifest and from its workspace's.

use std::path::Path;

use super::Settings;
use super::manifest::Manifest;
use super::toml_tree::{TomlNode, TomlParser, TomlValue};
use crate::diagnostic::{Diagnostic, closest, listed};
use crate::language::{Tag, conventional_name, suggested_name};

const TABLE: &str = "api-error";
const KEYS: [&str; 5] = ["locales", "source-locale", "incomplete", "functions", "own"];

impl Settings {
    /// Reads the settings of the crate in `root`. Its own win over its workspace's, key by key.
    pub fn read(root: &Path, parser: TomlParser) -> Result<Self, Vec<Diagnostic>> {
        let mut settings =
            Self { locales: (root.join("locales"), "locales".to_owned()), ..Self::default() };
        let Some(own) = Manifest::read(root, String::new(), parser) else { return Ok(settings) };
        settings.manifests.push(own.folder.join("Cargo.toml"));
        settings.is_packaged = own.is_packaged();
        let outer = own.outer_workspace();
        if let Some(outer) = &outer {
            settings.manifests.push(outer.folder.join("Cargo.toml"));
        }
        let mut diagnostics = Vec::new();
        settings.apply(outer.as_ref().unwrap_or(&own), "workspace", &mut diagnostics);
        settings.apply(&own, "package", &mut diagnostics);
        if diagnostics.is_empty() { Ok(settings) } else { Err(diagnostics) }
    }

    fn apply(&mut self, manifest: &Manifest, section: &str, diagnostics: &mut Vec<Diagnostic>) {
        if let Some(misspelt) = manifest.get(&[section, "metadata", "api_error"]) {
            let message = format!("the table is named `{section}.metadata.{TABLE}`, with a hyphen");
            diagnostics.push(manifest.diagnostic(misspelt, message));
        }
        let Some(table) = manifest.get(&[section, "metadata", TABLE]) else { return };
        let TomlValue::Table(entries) = &table.value else {
            diagnostics.push(manifest.diagnostic(table, format!("`{TABLE}` must be a table")));
            return;
        };
        for (key, node) in entries {
            if let Err(diagnostic) = self.set(manifest, key, node) {
                diagnostics.push(diagnostic);
            }
        }
    }

    fn set(&mut self, manifest: &Manifest, key: &str, node: &TomlNode) -> Result<(), Diagnostic> {
        match key {
            "locales" => {
                let path = string(manifest, node)?;
                let prefix =
                    if Path::new(path).is_absolute() { "" } else { &manifest.shown_prefix };
                self.locales = (manifest.folder.join(path), format!("{prefix}{path}"));
            }
            "source-locale" => {
                self.source_locale = Some((tag(manifest, node)?, manifest.place(node)))
            }
            "incomplete" => {
                self.all_incomplete = false;
                self.incomplete.clear();
                for item in list(manifest, node)? {
                    if item.as_str() == Some("*") {
                        self.all_incomplete = true;
                    } else {
                        self.incomplete.push(tag(manifest, item)?);
                    }
                }
            }
            "functions" => {
                self.functions.clear();
                for item in list(manifest, node)? {
                    self.functions.push(string(manifest, item)?.to_owned());
                }
            }
            "own" => {
                let TomlValue::Boolean(is_own) = node.value else {
                    return Err(manifest.diagnostic(node, "this setting takes `true` or `false`"));
                };
                self.is_own = Some(is_own);
            }
            _ => {
                let help = match closest(key, KEYS) {
                    Some(known) => format!("did you mean `{known}`?"),
                    None => format!("the settings are {}", listed(KEYS)),
                };
                return Err(manifest
                    .diagnostic(node, format!("`{key}` is not a setting"))
                    .help(help));
            }
        }
        Ok(())
    }
}

fn string<'a>(manifest: &Manifest, node: &'a TomlNode) -> Result<&'a str, Diagnostic> {
    node.as_str().ok_or_else(|| manifest.diagnostic(node, "this setting takes a string"))
}

fn list<'a>(manifest: &Manifest, node: &'a TomlNode) -> Result<&'a [TomlNode], Diagnostic> {
    let Some(items) = node.as_array() else {
        let diagnostic = manifest.diagnostic(node, "this setting takes a list of strings");
        return Err(diagnostic.help("put it in `[ ]`"));
    };
    Ok(items)
}

fn tag(manifest: &Manifest, node: &TomlNode) -> Result<Tag, Diagnostic> {
    let name = string(manifest, node)?;
    match conventional_name(name) {
        Some((_, tag)) => Ok(tag),
        None => {
            let mut diagnostic =
                manifest.diagnostic(node, format!("`{name}` is not a language tag"));
            if let Some(suggested) = suggested_name(name) {
                diagnostic = diagnostic.help(format!("did you mean `{suggested}`?"));
            }
            Err(diagnostic)
        }
    }
}
