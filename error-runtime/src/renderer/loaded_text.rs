//! The text that is laid over the compiled text, of which a reload makes a new version.

use std::borrow::Cow;
use std::sync::{Arc, Mutex, PoisonError, RwLock};

use crate::error::SetupError;
use crate::locale::{Overlay, Sources};

pub(super) enum LoadedText {
    /// There is no folder to read again.
    Fixed(Arc<Overlay>),
    Reloadable {
        /// It keeps a slow reload from replacing a later one. Rendering never takes it.
        reloading: Mutex<()>,
        /// It is locked only while the pointer is copied or replaced.
        current: RwLock<Arc<Overlay>>,
    },
    Tenant(Box<dyn TenantText>),
}

/// Text that is laid over another renderer's. As a trait, it lets the linker drop the Fluent parser
/// from a program that has no tenants.
pub(super) trait TenantText: Send + Sync {
    fn current(&self) -> Arc<Overlay>;
    fn reload(&self) -> Result<(), SetupError>;
}

impl LoadedText {
    pub(super) fn new(sources: &Sources, overlay: Overlay) -> Self {
        if !sources.has_folders() {
            return Self::Fixed(Arc::new(overlay));
        }
        Self::Reloadable { reloading: Mutex::new(()), current: RwLock::new(Arc::new(overlay)) }
    }

    /// The version that is in service. It stays whole, whatever is reloaded meanwhile.
    pub(super) fn current(&self) -> Cow<'_, Arc<Overlay>> {
        match self {
            Self::Fixed(overlay) => Cow::Borrowed(overlay),
            Self::Tenant(tenant) => Cow::Owned(tenant.current()),
            Self::Reloadable { current, .. } => {
                Cow::Owned(current.read().unwrap_or_else(PoisonError::into_inner).clone())
            }
        }
    }

    pub(super) fn reload(&self, sources: &Sources) -> Result<(), SetupError> {
        let (reloading, current) = match self {
            Self::Fixed(_) => return Ok(()),
            Self::Tenant(tenant) => return tenant.reload(),
            Self::Reloadable { reloading, current } => (reloading, current),
        };
        let _turn = reloading.lock().unwrap_or_else(PoisonError::into_inner);
        let overlay = Arc::new(Overlay::load(sources)?);
        *current.write().unwrap_or_else(PoisonError::into_inner) = overlay;
        Ok(())
    }
}
