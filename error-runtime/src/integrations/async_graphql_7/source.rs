//! What the value that `?` left in a GraphQL error turns out to be.

use std::any::Any;
use std::ptr;
use std::sync::Arc;

use crate::error::{CommonError, ErrorRef, Foreign, Report, Repr, downcast_any};
use crate::failure::Mappings;
use crate::upstream::Upstream;

pub(super) enum Source<'a> {
    /// It renders as itself.
    Known(ErrorRef<'a>),
    /// It is an error, so rules and recognized types are looked for among its causes.
    Foreign(Foreign),
    /// Nothing but its text can be read.
    Opaque(&'a dyn Any),
}

impl<'a> Source<'a> {
    pub(super) fn of(value: &'a Arc<dyn Any + Send + Sync>, mappings: &Mappings) -> Self {
        if let Some(known) = known_error(&**value, mappings) {
            return Self::Known(known);
        }
        match Foreign::in_any(value, &mappings.rules) {
            Some(foreign) => Self::Foreign(foreign),
            None => Self::Opaque(&**value),
        }
    }

    /// Where the error lies. The fields that got one error from a `DataLoader` agree on it.
    pub(super) fn address(&self) -> usize {
        match self {
            Self::Known(ErrorRef::Error(error)) => ptr::from_ref(*error).addr(),
            Self::Known(ErrorRef::Report(report)) => ptr::from_ref(*report).addr(),
            Self::Foreign(foreign) => ptr::from_ref(foreign.error()).addr(),
            Self::Opaque(value) => ptr::from_ref(*value).addr(),
        }
    }

    /// Lends it to `take` as something that can be rendered. `text` is its `Display`.
    pub(super) fn lend<T>(&self, text: &str, take: impl FnOnce(ErrorRef<'_>) -> T) -> T {
        let report = match self {
            Self::Known(known) => return take(*known),
            Self::Foreign(foreign) => Report::new(Repr::Foreign(foreign.clone())),
            Self::Opaque(_) => Report::internal(text.to_owned()),
        };
        take(ErrorRef::Report(&report))
    }
}

fn known_error<'a>(value: &'a dyn Any, mappings: &Mappings) -> Option<ErrorRef<'a>> {
    if let Some(report) = downcast_any::<Report>(value) {
        return Some(ErrorRef::Report(report));
    }
    if let Some(common) = downcast_any::<CommonError>(value) {
        return Some(ErrorRef::Error(common));
    }
    if let Some(upstream) = downcast_any::<Upstream>(value) {
        return Some(ErrorRef::Error(upstream));
    }
    mappings.recognized.find_in_any(value)
}
