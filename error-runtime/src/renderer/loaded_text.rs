//! The text that is laid over the compiled text, of which a reload makes a new version.

use std::borrow::Cow;
use std::sync::{Arc, Mutex, PoisonError, RwLock};

use crate::error::SetupError;
use crate::locale::{Overlay, Sources};

pub(super) enum LoadedText {
    /// There is no folder to read again.
    Fixed(Arc<Overlay>),
    Reloadable {
        /// Its lock keeps a slow reload from replacing a later one. Rendering never takes it.
        sources: Mutex<Sources>,
        /// It is locked only while the pointer is copied or replaced.
        current: RwLock<Arc<Overlay>>,
    },
}

impl LoadedText {
    pub(super) fn new(sources: Sources, overlay: Overlay) -> Self {
        if !sources.has_folders() {
            return Self::Fixed(Arc::new(overlay));
        }
        Self::Reloadable { sources: Mutex::new(sources), current: RwLock::new(Arc::new(overlay)) }
    }

    /// The version that is in service. It stays whole, whatever is reloaded meanwhile.
    pub(super) fn current(&self) -> Cow<'_, Arc<Overlay>> {
        match self {
            Self::Fixed(overlay) => Cow::Borrowed(overlay),
            Self::Reloadable { current, .. } => {
                Cow::Owned(current.read().unwrap_or_else(PoisonError::into_inner).clone())
            }
        }
    }

    pub(super) fn reload(&self) -> Result<(), SetupError> {
        let Self::Reloadable { sources, current } = self else { return Ok(()) };
        let sources = sources.lock().unwrap_or_else(PoisonError::into_inner);
        let overlay = Arc::new(Overlay::load(&sources)?);
        *current.write().unwrap_or_else(PoisonError::into_inner) = overlay;
        Ok(())
    }
}
