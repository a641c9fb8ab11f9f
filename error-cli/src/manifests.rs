//! Refuses a `Cargo.toml` that Cargo would refuse, whose settings would else be passed over.

use std::fs;
use std::path::Path;

use error_locale::diagnostic::{Diagnostic, Place};
use error_locale::source::Source;
use toml::de::DeTable;

const HELP: &str = "mend it: Cargo refuses it too, and it may hold settings for the locales";

/// What a manifest says of its workspace.
enum Workspace {
    Itself,
    /// The folder that `package.workspace` names.
    At(String),
    Unnamed,
}

/// Checks the manifest in `root`, if there is one, and those that Cargo reads to find its workspace.
pub(crate) fn check(root: &Path, is_packaged: bool) -> Result<(), Diagnostic> {
    if !root.join("Cargo.toml").is_file() {
        return Ok(());
    }
    match read(root, "")? {
        Workspace::Itself => return Ok(()),
        _ if is_packaged => return Ok(()),
        Workspace::At(path) => {
            read(&root.join(&path), &format!("{path}/"))?;
            return Ok(());
        }
        Workspace::Unnamed => {}
    }
    for (steps, folder) in root.ancestors().enumerate().skip(1) {
        if !folder.join("Cargo.toml").is_file() {
            continue;
        }
        if !matches!(read(folder, &"../".repeat(steps))?, Workspace::Unnamed) {
            break;
        }
    }
    Ok(())
}

/// `shown_prefix` is the way from the crate to `folder`.
fn read(folder: &Path, shown_prefix: &str) -> Result<Workspace, Diagnostic> {
    let shown = format!("{shown_prefix}Cargo.toml");
    let source = match fs::read_to_string(folder.join("Cargo.toml")) {
        Ok(text) => Source::new(shown, text),
        Err(error) => {
            let diagnostic = Diagnostic::new(format!("cannot read the manifest: {error}"));
            return Err(diagnostic.at(Place::file(shown)).help(HELP));
        }
    };
    let manifest = match DeTable::parse(&source.text) {
        Ok(manifest) => manifest.into_inner(),
        Err(error) => {
            let place = match error.span() {
                Some(span) => source.place(span.start),
                None => Place::file(&source.path),
            };
            let message = format!("the manifest is not valid TOML: {}", error.message());
            return Err(Diagnostic::new(message).at(place).help(HELP));
        }
    };
    if manifest.get("workspace").is_some() {
        return Ok(Workspace::Itself);
    }
    if let Some(package) = manifest.get("package")
        && let Some(workspace) = package.get_ref().get("workspace")
        && let Some(path) = workspace.get_ref().as_str()
    {
        return Ok(Workspace::At(path.to_owned()));
    }
    Ok(Workspace::Unnamed)
}
