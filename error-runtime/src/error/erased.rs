//! Finds an error in a value that a library holds as `dyn Any`, by trying the types that we know.

use std::any::Any;
use std::error::Error;
use std::io;
use std::sync::Arc;

use super::ForeignRef;
use super::foreign::downcast_any;

/// Shows a value as an error, if it has one certain type.
pub(super) type View = fn(&dyn Any) -> Option<ForeignRef<'_>>;

/// The types that may hold any other error, and those whose text must stay out of the log.
pub(super) const STANDARD_VIEWS: &[View] = &[
    view_as::<io::Error>,
    |value| Some(ForeignRef::new(&**downcast_any::<Box<dyn Error + Send + Sync>>(value)?)),
    |value| Some(ForeignRef::new(&**downcast_any::<Arc<dyn Error + Send + Sync>>(value)?)),
    #[cfg(feature = "anyhow")]
    |value| Some(ForeignRef::of_anyhow(downcast_any(value)?)),
    #[cfg(feature = "validator-0_20")]
    view_as::<validator_0_20::ValidationErrors>,
    #[cfg(feature = "validator-0_20")]
    view_as::<validator_0_20::ValidationError>,
    #[cfg(feature = "validator-0_21")]
    view_as::<validator::ValidationErrors>,
    #[cfg(feature = "validator-0_21")]
    view_as::<validator::ValidationError>,
];

pub(super) fn view_as<E: Error + 'static>(value: &dyn Any) -> Option<ForeignRef<'_>> {
    Some(ForeignRef::new(downcast_any::<E>(value)?))
}

/// A shared value, with the view that shows it as an error.
pub(super) struct Erased {
    value: Arc<dyn Any + Send + Sync>,
    view: View,
}

impl Erased {
    /// Nothing, unless one of the views fits the value.
    pub(super) fn new(
        value: &Arc<dyn Any + Send + Sync>,
        mut views: impl Iterator<Item = View>,
    ) -> Option<Self> {
        let view = views.find(|view| view(&**value).is_some())?;
        Some(Self { value: Arc::clone(value), view })
    }

    pub(super) fn borrowed(&self) -> ForeignRef<'_> {
        // `new` has checked that the view fits.
        (self.view)(&*self.value).unwrap_or(ForeignRef::new(&std::fmt::Error))
    }
}
