//! Calls of built-in functions in a crate whose build would lack their features.

use std::fs;
use std::path::PathBuf;

use error_locale::builtins::Builtin;
use error_locale::compile::Compiled;
use error_locale::diagnostic::Diagnostic;
use toml::de::DeTable;

/// The functions whose features are known to be off.
///
/// Any crate in a build can turn a feature on, so the lock file is asked: it lists an optional
/// dependency only if something wants it. A manifest that names the feature may be newer than that.
pub(super) fn disabled(manifests: &[PathBuf]) -> Vec<Builtin> {
    let Some(locked) = locked_dependencies(manifests) else { return Vec::new() };
    let texts: Vec<String> = manifests.iter().flat_map(fs::read_to_string).collect();
    let mut disabled = Vec::new();
    for builtin in Builtin::FUNCTIONS.into_iter().chain([Builtin::Percent]) {
        let dependency = match builtin {
            Builtin::DateTime => "icu_datetime",
            Builtin::List => "icu_list",
            _ => "icu_experimental",
        };
        let is_locked = locked.iter().any(|entry| entry.split(' ').next() == Some(dependency));
        let is_named = texts
            .iter()
            .any(|text| text.split(['"', '\'', '/']).any(|quoted| quoted == builtin.feature()));
        if !is_locked && !is_named {
            disabled.push(builtin);
        }
    }
    disabled
}

/// What error-runtime depends on, if the crate has a lock file that holds it.
fn locked_dependencies(manifests: &[PathBuf]) -> Option<Vec<String>> {
    let mut folders = manifests.first()?.ancestors().skip(1);
    let text = folders.find_map(|folder| fs::read_to_string(folder.join("Cargo.lock")).ok())?;
    let lock = DeTable::parse(&text).ok()?.into_inner();
    for package in lock.get("package")?.get_ref().as_array()? {
        let package = package.get_ref();
        if package.get("name")?.get_ref().as_str() == Some("error-runtime") {
            let entries = package.get("dependencies")?.get_ref().as_array()?;
            let names = entries.iter().filter_map(|entry| entry.get_ref().as_str());
            return Some(names.map(str::to_owned).collect());
        }
    }
    None
}

/// Adds what the build says of each call of a disabled function.
pub(super) fn report(disabled: &[Builtin], locale: &str, compiled: &mut Compiled<'_>) {
    for (builtin, site) in &compiled.builtins {
        if disabled.contains(builtin) {
            let (problem, help) = builtin.without_feature();
            let diagnostic = Diagnostic::new(format!("`{locale}` {problem}"));
            compiled.diagnostics.push(diagnostic.at(site.place()).help(help));
        }
    }
}
