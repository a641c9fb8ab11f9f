//! `[package.metadata.api-error]`, with what a workspace sets for its members.

use std::fs;
use std::path::{Path, PathBuf};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::diagnostic::{Diagnostic, Place, closest, listed};
use crate::language::{Tag, conventional_name};
use crate::parsed::ParsedLocales;
use crate::source::Source;

const TABLE: &str = "api-error";
const KEYS: [&str; 4] = ["locales", "source-locale", "incomplete", "functions"];

/// A crate's settings.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The locales folder, and how it is shown to a person.
    pub locales: (PathBuf, String),
    /// The locale that the others translate, and where it was named.
    pub source_locale: Option<(Tag, Place)>,
    /// The locales that may lack keys.
    pub incomplete: Vec<Tag>,
    /// Whether every locale but the source may lack keys.
    pub all_incomplete: bool,
    /// The Fluent functions that the application registers.
    pub functions: Vec<String>,
    /// The manifests that a change of settings would be made in.
    pub manifests: Vec<PathBuf>,
}

impl Settings {
    /// Reads the settings of the crate in `root`. Its own win over its workspace's, key by key.
    pub fn read(root: &Path) -> Result<Self, Vec<Diagnostic>> {
        let mut settings =
            Self { locales: (root.join("locales"), "locales".to_owned()), ..Self::default() };
        let mut diagnostics = Vec::new();
        let own = Manifest::read(root, String::new());
        let outer = own.as_ref().and_then(Manifest::outer_workspace);
        for (manifest, section) in
            [(outer.as_ref().or(own.as_ref()), "workspace"), (own.as_ref(), "package")]
        {
            if let Some(manifest) = manifest {
                manifest.apply(section, &mut settings, &mut diagnostics);
            }
        }
        settings.manifests =
            own.iter().chain(&outer).map(|manifest| manifest.folder.join("Cargo.toml")).collect();
        if diagnostics.is_empty() { Ok(settings) } else { Err(diagnostics) }
    }

    /// Whether a locale other than the source may lack keys.
    pub fn is_incomplete(&self, tag: Tag) -> bool {
        self.all_incomplete || self.incomplete.contains(&tag)
    }

    /// The index of the source locale: the one named, else `en`, the only English one, or the only one.
    pub fn source(&self, parsed: &ParsedLocales) -> Result<usize, Diagnostic> {
        let names = || listed(parsed.locales.iter().map(|locale| &locale.name));
        if parsed.locales.is_empty() {
            let help = format!(
                "write the messages in `{}/en/errors.ftl`, or mark the errors `untranslated`",
                parsed.shown
            );
            return Err(Diagnostic::new("there are no Fluent files")
                .at(Place::file(&parsed.shown))
                .help(help));
        }
        if let Some((tag, place)) = &self.source_locale {
            let absent = || {
                Diagnostic::new("the source locale has no files")
                    .at(place.clone())
                    .help(format!("there are {}", names()))
            };
            return parsed.position(*tag).ok_or_else(absent);
        }
        let english: Vec<usize> = (0..parsed.locales.len())
            .filter(|index| parsed.locales[*index].tag.language() == Tag::ENGLISH)
            .collect();
        let only = if let [only] = english[..] {
            Some(only)
        } else {
            (parsed.locales.len() == 1).then_some(0)
        };
        parsed.position(Tag::ENGLISH).or(only).ok_or_else(|| {
            let diagnostic =
                Diagnostic::new(format!("cannot tell which of {} is the source locale", names()));
            diagnostic
                .at(Place::file(&parsed.shown))
                .help("set `source-locale` under `[package.metadata.api-error]` in Cargo.toml")
        })
    }
}

struct Manifest {
    folder: PathBuf,
    /// The way from the crate to `folder`: empty, or ending in `/`.
    way: String,
    source: Source,
}

type Value<'a> = Spanned<DeValue<'a>>;

impl Manifest {
    fn read(folder: &Path, way: String) -> Option<Self> {
        let text = fs::read_to_string(folder.join("Cargo.toml")).ok()?;
        Some(Self {
            folder: folder.to_owned(),
            source: Source::new(format!("{way}Cargo.toml"), text),
            way,
        })
    }

    /// The value at a path of keys. A manifest that is not TOML has none: Cargo reports that.
    fn get(&self, keys: &[&str]) -> Option<Value<'_>> {
        // Parsing is slow in an unoptimised macro, and most manifests have nothing for us.
        if !keys.iter().all(|key| self.source.text.contains(key)) {
            return None;
        }
        let root = DeTable::parse(&self.source.text).ok()?;
        let first = root.get_ref().get(keys[0])?;
        keys[1..].iter().try_fold(first, |value, key| value.get_ref().get(*key)).cloned()
    }

    /// The workspace that this crate is a member of, if that is another manifest.
    fn outer_workspace(&self) -> Option<Self> {
        let is_published = ["Cargo.toml.orig", ".cargo-checksum.json"]
            .iter()
            .any(|mark| self.folder.join(mark).exists());
        if is_published || self.get(&["workspace"]).is_some() {
            return None;
        }
        if let Some(path) = self.get(&["package", "workspace"]) {
            let path = path.get_ref().as_str()?;
            return Self::read(&self.folder.join(path), format!("{path}/"));
        }
        let above = self.folder.ancestors().enumerate().skip(1);
        above
            .filter_map(|(steps, folder)| Self::read(folder, "../".repeat(steps)))
            .find(|manifest| manifest.holds(&self.folder))
    }

    fn holds(&self, member: &Path) -> bool {
        let Some(workspace) = self.get(&["workspace"]) else { return false };
        let lists = |key: &str| {
            let paths = workspace.get_ref().get(key).and_then(|list| list.get_ref().as_array());
            paths.is_some_and(|paths| {
                paths
                    .iter()
                    .filter_map(|path| path.get_ref().as_str())
                    .any(|path| member.starts_with(self.folder.join(path)))
            })
        };
        lists("members") || !lists("exclude")
    }

    fn apply(&self, section: &str, settings: &mut Settings, diagnostics: &mut Vec<Diagnostic>) {
        if let Some(misspelt) = self.get(&[section, "metadata", "api_error"]) {
            diagnostics.push(self.diagnostic(
                &misspelt,
                format!("the table is named `{section}.metadata.{TABLE}`, with a hyphen"),
            ));
        }
        let Some(table) = self.get(&[section, "metadata", TABLE]) else { return };
        let Some(entries) = table.get_ref().as_table() else {
            return diagnostics.push(self.diagnostic(&table, format!("`{TABLE}` must be a table")));
        };
        diagnostics.extend(
            entries
                .iter()
                .filter_map(|(key, value)| self.set(key.get_ref(), value, settings).err()),
        );
    }

    fn set(&self, key: &str, value: &Value<'_>, settings: &mut Settings) -> Result<(), Diagnostic> {
        match key {
            "locales" => {
                let path = self.string(value)?;
                let way = if Path::new(path).is_absolute() { "" } else { &self.way };
                settings.locales = (self.folder.join(path), format!("{way}{path}"));
            }
            "source-locale" => {
                settings.source_locale =
                    Some((self.tag(value)?, self.source.place(value.span().start)))
            }
            "incomplete" => {
                let (stars, tags): (Vec<_>, Vec<_>) =
                    self.list(value)?.iter().partition(|item| item.get_ref().as_str() == Some("*"));
                settings.all_incomplete = !stars.is_empty();
                settings.incomplete =
                    tags.into_iter().map(|item| self.tag(item)).collect::<Result<_, _>>()?;
            }
            "functions" => {
                let names =
                    self.list(value)?.iter().map(|item| self.string(item).map(str::to_owned));
                settings.functions = names.collect::<Result<_, _>>()?;
            }
            _ => {
                let help = closest(key, KEYS).map_or_else(
                    || format!("the settings are {}", listed(KEYS)),
                    |known| format!("did you mean `{known}`?"),
                );
                return Err(self.diagnostic(value, format!("`{key}` is not a setting")).help(help));
            }
        }
        Ok(())
    }

    fn string<'a>(&self, value: &'a Value<'_>) -> Result<&'a str, Diagnostic> {
        value
            .get_ref()
            .as_str()
            .ok_or_else(|| self.diagnostic(value, "this setting takes a string".to_owned()))
    }

    fn list<'a, 'b>(&self, value: &'a Value<'b>) -> Result<&'a [Value<'b>], Diagnostic> {
        let items = value.get_ref().as_array().map(|items| &items[..]);
        items.ok_or_else(|| {
            self.diagnostic(value, "this setting takes a list of strings".to_owned())
                .help("put it in `[ ]`")
        })
    }

    fn tag(&self, value: &Value<'_>) -> Result<Tag, Diagnostic> {
        let name = self.string(value)?;
        let (_, tag) = conventional_name(name)
            .ok_or_else(|| self.diagnostic(value, format!("`{name}` is not a language tag")))?;
        Ok(tag)
    }

    fn diagnostic(&self, value: &Value<'_>, message: String) -> Diagnostic {
        Diagnostic::new(message).at(self.source.place(value.span().start))
    }
}
