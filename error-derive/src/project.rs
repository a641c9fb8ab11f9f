//! Finds the settings and the locales of the crate that is being compiled.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::{env, fs};

use error_locale::diagnostic::{Diagnostic, Place};
use error_locale::discover::LocaleFiles;
use error_locale::parsed::ParsedLocales;
use error_locale::settings::Settings;
use proc_macro2::{Span, TokenStream};
use quote::quote;

use crate::errors::Errors;

/// Names the crate's folder where Cargo's is a scratch copy, as it is under trybuild.
const ROOT_VARIABLE: &str = "API_ERROR_MANIFEST_DIR";
const CARGO_ROOT_VARIABLE: &str = "CARGO_MANIFEST_DIR";
pub(crate) const RUN_SYNC: &str = "`cargo api-error sync` writes what is missing";
const CACHED_FOLDERS: usize = 4;

/// Keyed by content: an editor keeps this process alive while the files change.
static CACHE: Mutex<Vec<(LocaleFiles, Arc<ParsedLocales>)>> = Mutex::new(Vec::new());

pub(crate) struct Project {
    pub(crate) settings: Settings,
    /// The files whose change must cause a rebuild.
    tracked: Vec<PathBuf>,
}

impl Project {
    /// Reads the crate's settings. A `folder` replaces the locales folder that they name.
    pub(crate) fn read(folder: Option<&str>, span: Span, errors: &mut Errors) -> Option<Self> {
        let root = crate_root();
        let read = error_project::read_settings(&root);
        let mut settings = read.map_err(|faults| errors.all_once(span, &faults)).ok()?;
        if let Some(folder) = folder {
            settings.locales = (root.join(folder), folder.to_owned());
        }
        Some(Self { tracked: settings.manifests.clone(), settings })
    }

    /// Reads and parses the locales, and tracks their files.
    pub(crate) fn locales(
        &mut self,
        span: Span,
        errors: &mut Errors,
    ) -> Option<Arc<ParsedLocales>> {
        let (folder, shown) = &self.settings.locales;
        if !folder.is_dir() {
            let help = format!(
                "write the messages in `{shown}/en/errors.ftl`, or mark the errors `untranslated`"
            );
            let diagnostic = Diagnostic::new("there is no folder of locales");
            errors.once(span, &diagnostic.at(Place::file(shown)).help(help).help(RUN_SYNC));
            return None;
        }
        let locale_files = LocaleFiles::read(folder, shown);
        for file in
            locale_files.locales.iter().flat_map(|locale| &locale.files).chain(&locale_files.lock)
        {
            if file.bytes.is_ok() && !self.tracked.contains(&file.path) {
                self.tracked.push(file.path.clone());
            }
        }
        Some(parse_once(locale_files))
    }

    /// Whether the crate is the application's, rather than one that Cargo fetched for it.
    pub(crate) fn is_own(&self) -> bool {
        if let Some(is_own) = self.settings.is_own {
            return is_own;
        }
        // Cargo leaves this file at the top of what it has unpacked or checked out.
        let is_fetched = self.settings.is_packaged
            || crate_root().ancestors().any(|folder| folder.join(".cargo-ok").exists());
        // What `cargo install` builds is fetched too, but it is the package that was asked for.
        !is_fetched || env::var_os("CARGO_PRIMARY_PACKAGE").is_some()
    }

    /// What tells the locales folder from any other, whichever crate reads it. It comes from the
    /// nearest manifest and not from the whole path, so that it is the same on every machine.
    pub(crate) fn folder_id(&self) -> u64 {
        let (folder, _) = &self.settings.locales;
        let folder = folder.canonicalize().unwrap_or_else(|_| folder.clone());
        let mut hasher = DefaultHasher::new();
        for ancestor in folder.ancestors() {
            if let Ok(manifest) = fs::read(ancestor.join("Cargo.toml")) {
                manifest.hash(&mut hasher);
                break;
            }
            ancestor.file_name().hash(&mut hasher);
        }
        hasher.finish()
    }

    /// Names what may lie behind a failed check: the macro could not see what the author saw.
    pub(crate) fn explain_failure(&self, span: Span, errors: &mut Errors) {
        if env::var_os(CARGO_ROOT_VARIABLE).is_none() {
            let message = format!(
                "`{CARGO_ROOT_VARIABLE}` is not set, so the settings and locales were looked for in `{}`",
                crate_root().display()
            );
            let help = "set it to the folder that has the crate's `Cargo.toml` and locales";
            errors.once(span, &Diagnostic::new(message).help(help));
        } else if self.settings.is_packaged {
            let message = "this is a vendored or packaged copy of the crate, \
                           without its workspace's settings or any file outside its own folder";
            let help = "in its source, keep the locales inside the crate, \
                        and the settings under its own `[package.metadata.api-error]`";
            errors.once(span, &Diagnostic::new(message).help(help));
        }
    }

    /// Tells Cargo of the files. In a closure that is never called, their bytes reach no output.
    pub(crate) fn tracking(&self) -> TokenStream {
        let paths = self.tracked.iter().filter_map(|path| path.to_str());
        quote! {
            const _: fn() = || {
                #(let _ = ::core::include_bytes!(#paths);)*
            };
        }
    }
}

pub(crate) fn crate_root() -> PathBuf {
    // Dependencies inherit the variable, and must still find their own locales.
    if env::var_os("CARGO_PRIMARY_PACKAGE").is_some()
        && let Some(root) = env::var_os(ROOT_VARIABLE)
    {
        return root.into();
    }
    let root = PathBuf::from(env::var_os(CARGO_ROOT_VARIABLE).unwrap_or_default());
    if root.is_absolute() {
        return root;
    }
    // `include_bytes!` would take a relative path from the source file, and a workspace is found
    // among the folder's ancestors.
    Path::new(".").join(&root).canonicalize().unwrap_or(root)
}

fn parse_once(locale_files: LocaleFiles) -> Arc<ParsedLocales> {
    let mut cache = CACHE.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, parsed)) = cache.iter().find(|(cached, _)| *cached == locale_files) {
        return Arc::clone(parsed);
    }
    let parsed = Arc::new(ParsedLocales::new(&locale_files));
    cache.insert(0, (locale_files, Arc::clone(&parsed)));
    cache.truncate(CACHED_FOLDERS);
    parsed
}
