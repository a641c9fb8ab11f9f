//! Finds the settings and the locales of the crate that is being compiled.

use std::env;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use error_locale::diagnostic::{Diagnostic, Place};
use error_locale::discover::LocaleFiles;
use error_locale::parsed::ParsedLocales;
use error_locale::settings::Settings;
use proc_macro2::{Span, TokenStream};
use quote::quote;

use crate::errors::Errors;

/// Names the crate's folder where Cargo's is a scratch copy, as it is under trybuild.
const ROOT_VARIABLE: &str = "API_ERROR_MANIFEST_DIR";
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
        let mut settings = match Settings::read(&root, error_locale::toml_parser!()) {
            Ok(settings) => settings,
            Err(diagnostics) => {
                errors.all_at(span, &diagnostics);
                return None;
            }
        };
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
            errors.at(span, diagnostic.at(Place::file(shown)).help(help));
            return None;
        }
        let locale_files = LocaleFiles::read(folder, shown);
        for file in locale_files.locales.iter().flat_map(|locale| &locale.files) {
            if file.bytes.is_ok() {
                self.tracked.push(file.path.clone());
            }
        }
        Some(parse_once(locale_files))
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

fn crate_root() -> PathBuf {
    // Dependencies inherit the variable, and must still find their own locales.
    if env::var_os("CARGO_PRIMARY_PACKAGE").is_some()
        && let Some(root) = env::var_os(ROOT_VARIABLE)
    {
        return root.into();
    }
    env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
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
