//! The build script through which Cargo sees a new locale.

use std::fs;
use std::path::{Path, PathBuf};

use error_locale::diagnostic::{Diagnostic, Place};
use error_locale::settings::Settings;
use toml::de::{DeTable, DeValue};

use crate::files::shown;

const DIRECTIVE: &str = "rerun-if-changed=";

/// A package's build script, which may not exist.
pub(crate) struct BuildScript {
    root: PathBuf,
    /// It is `None` if the manifest has `build = false`.
    path: Option<PathBuf>,
    has_dependencies: bool,
    /// The locales folder, and the way to it from the package.
    locales: (PathBuf, String),
}

impl BuildScript {
    /// Returns `None` if the manifest in `root` has no package, as a workspace's may not.
    pub(crate) fn of(root: &Path, settings: &Settings) -> Option<Self> {
        let text = fs::read_to_string(root.join("Cargo.toml")).ok()?;
        let manifest = DeTable::parse(&text).ok()?.into_inner();
        let path =
            match manifest.get("package")?.get_ref().get("build").map(|build| build.get_ref()) {
                Some(DeValue::String(path)) => Some(root.join(&**path)),
                Some(DeValue::Boolean(false)) => None,
                _ => Some(root.join("build.rs")),
            };
        let has_dependencies = manifest.get("build-dependencies").is_some();
        Some(Self {
            root: root.to_owned(),
            path,
            has_dependencies,
            locales: settings.locales.clone(),
        })
    }

    /// The file to write and its text, if there is no script yet.
    pub(crate) fn missing_file(&self) -> Option<(PathBuf, String)> {
        let path = self.path.clone().filter(|path| path.symlink_metadata().is_err())?;
        let comment = "// Without this, Cargo would not see a new locale or a new Fluent file.";
        Some((path, format!("fn main() {{\n    {comment}\n    {}\n}}\n", self.line())))
    }

    fn line(&self) -> String {
        let directive = format!("cargo::{DIRECTIVE}{}", self.locales.1);
        format!("println!({:?});", directive.replace('{', "{{").replace('}', "}}"))
    }

    /// What to say if Cargo would not see a new locale.
    pub(crate) fn fault(&self) -> Option<Diagnostic> {
        let diagnostic = Diagnostic::new("Cargo will not see a new locale or a new Fluent file");
        let Some(path) = &self.path else {
            let help = "remove `build = false`, and run `cargo api-error init`";
            return Some(
                diagnostic.at(Place::file(shown(&self.root.join("Cargo.toml")))).help(help),
            );
        };
        let diagnostic = diagnostic.at(Place::file(shown(path)));
        match fs::read(path) {
            Ok(script) if self.watches_locales(&String::from_utf8_lossy(&script)) => None,
            Ok(_) => Some(diagnostic.help(format!("add `{}` to its `main`", self.line()))),
            Err(_) => Some(diagnostic.help("run `cargo api-error init`, which writes this file")),
        }
    }

    fn watches_locales(&self, script: &str) -> bool {
        let code: Vec<&str> =
            script.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        // Cargo watches the whole package, until the script or a crate that it calls names a file.
        if !self.has_dependencies && !code.iter().any(|line| line.contains("rerun-if-")) {
            return self.holds_locales(".");
        }
        let paths = code.iter().flat_map(|line| line.split(DIRECTIVE).skip(1));
        let mut paths = paths.filter_map(|rest| rest.split(['"', '\\']).next());
        // A path that the script works out may be the right one.
        paths.any(|path| path.is_empty() || path.contains('{') || self.holds_locales(path))
    }

    fn holds_locales(&self, path: &str) -> bool {
        match (self.root.join(path).canonicalize(), self.locales.0.canonicalize()) {
            (Ok(watched), Ok(locales)) => locales.starts_with(watched),
            _ => false,
        }
    }
}
