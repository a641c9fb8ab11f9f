//! A renderer with a few messages of its own, which shares everything else with its base.

use std::path::PathBuf;
use std::slice;
use std::sync::{Arc, Mutex, PoisonError, RwLock};

use error_locale::discover::LocaleFiles;

use super::loaded_text::{LoadedText, TenantText};
use super::{Inner, Renderer};
use crate::error::SetupError;
use crate::locale::{Overlay, lay_over, read_at_rest};

impl Renderer {
    /// A renderer that lays a folder of locales over this one's text, and shares all the rest. Give it to
    /// `web::set_renderer`.
    ///
    /// It takes memory only for the messages in the folder, so there can be one for each tenant.
    ///
    /// # Errors
    ///
    /// If a file has a fault. It is checked as an [overlay folder](crate::RendererBuilder::overlay_dir) is.
    pub fn with_overlay_dir(&self, folder: impl Into<PathBuf>) -> Result<Self, SetupError> {
        let folder = folder.into();
        self.with_tenant(read(&folder)?, Some(folder))
    }

    /// As [`with_overlay_dir`](Self::with_overlay_dir), for Fluent text that lies elsewhere, such as in a
    /// database. Each pair is a locale and its messages.
    ///
    /// ```
    /// use error_runtime::{CommonError, Context, Renderer};
    ///
    /// let tenant = Renderer::default().with_overlay([("en", "api-error-not-found = Not in this shop")])?;
    /// assert_eq!(tenant.record(&CommonError::NotFound, &Context::new()).detail(), "Not in this shop");
    /// # Ok::<(), error_runtime::SetupError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a text has a fault. The error names its locale and line.
    pub fn with_overlay(
        &self,
        locales: impl IntoIterator<Item = (impl AsRef<str>, impl Into<String>)>,
    ) -> Result<Self, SetupError> {
        let mut files = LocaleFiles::default();
        for (locale, text) in locales {
            files.add(locale.as_ref(), locale.as_ref(), text.into());
        }
        self.with_tenant(vec![files], None)
    }

    fn with_tenant(
        &self,
        files: Vec<LocaleFiles>,
        folder: Option<PathBuf>,
    ) -> Result<Self, SetupError> {
        let version = RwLock::new(Version::new(self, files)?);
        let tenant = Tenant { base: self.clone(), folder, reloading: Mutex::new(()), version };
        let text = Arc::new(LoadedText::Tenant(Box::new(tenant)));
        let (format, shared) = (Arc::clone(&self.0.format), Arc::clone(&self.0.shared));
        Ok(Self(Arc::new(Inner { format, text, shared })))
    }
}

fn read(folder: &PathBuf) -> Result<Vec<LocaleFiles>, SetupError> {
    read_at_rest(slice::from_ref(folder)).map_err(|fault| SetupError(vec![fault]))
}

struct Tenant {
    base: Renderer,
    folder: Option<PathBuf>,
    /// It keeps a slow reload from replacing a later one. Rendering never takes it.
    reloading: Mutex<()>,
    version: RwLock<Version>,
}

struct Version {
    /// They are laid over the base again when that has been reloaded.
    files: Vec<LocaleFiles>,
    /// The version of the base that `overlay` lies over.
    under: Arc<Overlay>,
    overlay: Arc<Overlay>,
}

impl Version {
    fn new(base: &Renderer, files: Vec<LocaleFiles>) -> Result<Self, SetupError> {
        let under = base.0.text.current().into_owned();
        let mut overlay = Overlay::clone(&under);
        SetupError::unless_empty(lay_over(&mut overlay, &files, &base.0.shared.sources))?;
        Ok(Self { files, under, overlay: Arc::new(overlay) })
    }
}

impl TenantText for Tenant {
    fn current(&self) -> Arc<Overlay> {
        let is_current =
            |version: &Version| Arc::ptr_eq(&version.under, &self.base.0.text.current());
        let version = self.version.read().unwrap_or_else(PoisonError::into_inner);
        if is_current(&version) {
            return Arc::clone(&version.overlay);
        }
        drop(version);

        let mut version = self.version.write().unwrap_or_else(PoisonError::into_inner);
        // The checks look only at the files and the program's types, so they pass as they did before.
        if !is_current(&version)
            && let Ok(next) = Version::new(&self.base, version.files.clone())
        {
            *version = next;
        }
        Arc::clone(&version.overlay)
    }

    fn reload(&self) -> Result<(), SetupError> {
        let Some(folder) = &self.folder else { return Ok(()) };
        let _turn = self.reloading.lock().unwrap_or_else(PoisonError::into_inner);
        let next = Version::new(&self.base, read(folder)?)?;
        *self.version.write().unwrap_or_else(PoisonError::into_inner) = next;
        Ok(())
    }
}
