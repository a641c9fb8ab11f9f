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
use syn::LitStr;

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
    pub(crate) fn read(locales: Option<&LitStr>, span: Span, errors: &mut Errors) -> Option<Self> {
        // Dependencies inherit the variable, and must still find their own locales.
        let chosen =
            env::var_os(ROOT_VARIABLE).filter(|_| env::var_os("CARGO_PRIMARY_PACKAGE").is_some());
        let root =
            PathBuf::from(chosen.or_else(|| env::var_os("CARGO_MANIFEST_DIR")).unwrap_or_default());
        let mut settings = Settings::read(&root)
            .map_err(|diagnostics| {
                diagnostics.iter().for_each(|diagnostic| errors.at(span, diagnostic))
            })
            .ok()?;
        if let Some(path) = locales.map(LitStr::value) {
            settings.locales = (root.join(&path), path);
        }
        Some(Self { tracked: settings.manifests.clone(), settings })
    }

    pub(crate) fn parsed(&mut self) -> Result<Arc<ParsedLocales>, Diagnostic> {
        let (folder, shown) = &self.settings.locales;
        if !folder.is_dir() {
            let help = format!(
                "write the messages in `{shown}/en/errors.ftl`, or mark the errors `untranslated`"
            );
            return Err(Diagnostic::new("there is no folder of locales")
                .at(Place::file(shown))
                .help(help));
        }
        let locale_files = LocaleFiles::read(folder, shown);
        let files = locale_files.locales.iter().flat_map(|locale| &locale.files);
        self.tracked.extend(files.filter(|file| file.bytes.is_ok()).map(|file| file.path.clone()));
        let mut cache = CACHE.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, parsed)) = cache.iter().find(|(key, _)| *key == locale_files) {
            return Ok(Arc::clone(parsed));
        }
        let parsed = Arc::new(ParsedLocales::new(&locale_files));
        cache.insert(0, (locale_files, Arc::clone(&parsed)));
        cache.truncate(CACHED_FOLDERS);
        Ok(parsed)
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
