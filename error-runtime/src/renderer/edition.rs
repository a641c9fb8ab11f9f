//! Keeps the loaded text that is in service together with the templates that were made from it.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use arc_swap::{ArcSwap, Guard};

use super::template::Templates;
use crate::error::SetupError;
use crate::locale::{Overlay, Sources};

/// One version of the loaded text, for one format.
#[derive(Default)]
pub(super) struct Edition {
    pub(super) overlay: Arc<Overlay>,
    pub(super) templates: Templates,
}

impl Edition {
    fn new(overlay: Arc<Overlay>) -> Self {
        Self { overlay, templates: Templates::default() }
    }
}

/// A renderer's way to the edition that is in service.
#[expect(clippy::large_enum_variant, reason = "a renderer has one, and a box would be a step more")]
pub(super) enum Editions {
    /// There is no folder to read again.
    Fixed(Edition),
    Reloadable(Arc<ArcSwap<Edition>>),
}

impl Editions {
    /// `guard` keeps the edition alive, whatever is reloaded meanwhile.
    #[inline]
    pub(super) fn current<'a>(&'a self, guard: &'a mut Option<Guard<Arc<Edition>>>) -> &'a Edition {
        match self {
            Self::Fixed(edition) => edition,
            Self::Reloadable(editions) => guard.insert(editions.load()),
        }
    }
}

/// The text that is laid over the compiled text. The lock keeps a slow reload from replacing a
/// later one; rendering never takes it.
pub(super) struct LoadedText(Mutex<State>);

struct State {
    sources: Sources,
    overlay: Arc<Overlay>,
    /// One for each renderer that serves this text.
    subscribers: Vec<Weak<ArcSwap<Edition>>>,
}

impl LoadedText {
    pub(super) fn new(sources: Sources, overlay: Arc<Overlay>) -> Self {
        Self(Mutex::new(State { sources, overlay, subscribers: Vec::new() }))
    }

    pub(super) fn subscribe(&self) -> Editions {
        let mut state = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let edition = Edition::new(state.overlay.clone());
        if !state.sources.has_folders() {
            return Editions::Fixed(edition);
        }
        let editions = Arc::new(ArcSwap::from_pointee(edition));
        state.subscribers.retain(|subscriber| subscriber.strong_count() > 0);
        state.subscribers.push(Arc::downgrade(&editions));
        Editions::Reloadable(editions)
    }

    pub(super) fn reload(&self) -> Result<(), SetupError> {
        let mut state = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if !state.sources.has_folders() {
            return Ok(());
        }
        state.overlay = Arc::new(Overlay::load(&state.sources)?);
        for editions in state.subscribers.iter().filter_map(Weak::upgrade) {
            editions.store(Arc::new(Edition::new(state.overlay.clone())));
        }
        Ok(())
    }
}
