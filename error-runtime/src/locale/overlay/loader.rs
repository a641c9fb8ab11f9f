//! Loads an overlay, and swaps it for the next.

use std::sync::{Arc, Mutex, PoisonError};

use arc_swap::{ArcSwap, Guard};

use super::{Overlay, Sources, layer};
use crate::error::SetupError;

/// Holds the overlay that is in service.
pub(crate) struct Loader {
    /// The lock keeps a slow reload from replacing a later one. Rendering never takes it.
    sources: Mutex<Sources>,
    current: ArcSwap<Overlay>,
}

impl Loader {
    /// Nothing, where there is nothing to load.
    pub(crate) fn new(sources: Sources) -> Result<Option<Self>, SetupError> {
        if sources.wordings.is_empty() && sources.folders.is_empty() {
            return Ok(None);
        }
        let current = ArcSwap::from_pointee(load(&sources)?);
        Ok(Some(Self { sources: Mutex::new(sources), current }))
    }

    pub(crate) fn current(&self) -> Guard<Arc<Overlay>> {
        self.current.load()
    }

    pub(crate) fn reload(&self) -> Result<(), SetupError> {
        let sources = self.sources.lock().unwrap_or_else(PoisonError::into_inner);
        let overlay = load(&sources)?;
        self.current.store(Arc::new(overlay));
        Ok(())
    }
}

fn load(sources: &Sources) -> Result<Overlay, SetupError> {
    let layers = sources.read().map_err(|diagnostic| SetupError(vec![diagnostic]))?;
    let mut overlay = Overlay::default();
    let mut diagnostics = Vec::new();
    for locale_files in layers {
        diagnostics.extend(layer::apply(&mut overlay, &locale_files, sources));
        // A language must not vanish because its folder has.
        diagnostics.extend(locale_files.broken_links);
    }
    SetupError::unless_empty(diagnostics)?;
    Ok(overlay)
}
