//! The application's error types that are found again after their type was erased.

use std::any::TypeId;
use std::cell::RefCell;
use std::error::Error;
use std::sync::OnceLock;
use std::{iter, ptr};

use super::foreign::downcast;
use super::{ApiError, Cause, ErrorRef, is_sensitive};

/// One search for a secret looks into this many recognized errors, and takes any more for secrets.
const MAX_SEARCHED: usize = 64;

/// The ways to find one type.
#[derive(Clone, Copy)]
struct Finder {
    id: TypeId,
    in_cause: for<'a> fn(Cause<'a>) -> Option<&'a dyn ApiError>,
    #[cfg(any(test, feature = "async-graphql-7"))]
    in_any: fn(&dyn std::any::Any) -> Option<&dyn ApiError>,
    #[cfg(feature = "anyhow")]
    in_anyhow: fn(&anyhow::Error) -> Option<&dyn ApiError>,
}

impl Finder {
    fn of<E: ApiError + Error + Send + Sync + 'static>() -> Self {
        Self {
            id: TypeId::of::<E>(),
            in_cause: |link| Some(downcast::<E>(link)?),
            #[cfg(any(test, feature = "async-graphql-7"))]
            in_any: |value| Some(super::foreign::downcast_any::<E>(value)?),
            #[cfg(feature = "anyhow")]
            in_anyhow: |error| Some(error.downcast_ref::<E>()?),
        }
    }

    /// A value that was given to anyhow as a context or a message, which no link shows as itself.
    #[cfg(feature = "anyhow")]
    fn in_context<'a>(&self, error: &'a anyhow::Error) -> Option<&'a dyn ApiError> {
        let found = (self.in_anyhow)(error)?;
        for link in super::chain(&**error) {
            if let Some(shown) = (self.in_cause)(link)
                && ptr::addr_eq(shown, found)
            {
                return None;
            }
        }
        Some(found)
    }
}

/// The types that one renderer renders as themselves.
#[derive(Default)]
pub(crate) struct Recognized(Vec<Finder>);

impl Recognized {
    pub(crate) const NONE: Self = Self(Vec::new());

    pub(crate) fn add<E: ApiError + Error + Send + Sync + 'static>(&mut self) {
        let finder = Finder::of::<E>();
        register(finder);
        self.0.push(finder);
    }

    /// A cause, if it has one of the types.
    pub(crate) fn find<'a>(&self, link: Cause<'a>) -> Option<ErrorRef<'a>> {
        self.0.iter().find_map(|finder| (finder.in_cause)(link)).map(ErrorRef::Error)
    }

    /// As [`Self::find`], for a value that is no longer known to be an error.
    #[cfg(any(test, feature = "async-graphql-7"))]
    pub(crate) fn find_in_any<'a>(&self, value: &'a dyn std::any::Any) -> Option<ErrorRef<'a>> {
        self.0.iter().find_map(|finder| (finder.in_any)(value)).map(ErrorRef::Error)
    }

    /// The context that a link of an `anyhow::Error` prints, if it has one of the types.
    #[cfg(feature = "anyhow")]
    pub(super) fn find_context<'a>(
        &self,
        error: &'a anyhow::Error,
        link: Cause<'_>,
    ) -> Option<ErrorRef<'a>> {
        for finder in &self.0 {
            // anyhow does not say which link has the context, but lays it out at that link's start.
            if let Some(found) = (finder.in_anyhow)(error)
                && ptr::addr_eq(found, link)
                && finder.in_context(error).is_some()
            {
                return Some(ErrorRef::Error(found));
            }
        }
        None
    }
}

/// Every type that any renderer recognizes. A secret is one wherever it is printed, and a report's
/// own `Display` has no renderer to ask. The list only grows, so reading it takes no lock.
static REGISTERED: OnceLock<Box<Node>> = OnceLock::new();

struct Node {
    finder: Finder,
    next: OnceLock<Box<Node>>,
}

fn register(finder: Finder) {
    let mut slot = &REGISTERED;
    loop {
        let node = slot.get_or_init(|| Box::new(Node { finder, next: OnceLock::new() }));
        if node.finder.id == finder.id {
            return;
        }
        slot = &node.next;
    }
}

fn registered() -> impl Iterator<Item = &'static Finder> {
    iter::successors(REGISTERED.get(), |node| node.next.get()).map(|node| &node.finder)
}

/// Whether any renderer recognizes any type.
#[inline]
pub(super) fn any_is_registered() -> bool {
    REGISTERED.get().is_some()
}

/// A cause, if any renderer recognizes its type.
#[inline]
pub(crate) fn find_registered(link: Cause<'_>) -> Option<&dyn ApiError> {
    registered().find_map(|finder| (finder.in_cause)(link))
}

/// Whether a cause is a recognized error that may show a secret.
#[inline]
pub(super) fn is_recognized_secret(link: Cause<'_>) -> bool {
    for finder in registered() {
        if let Some(error) = (finder.in_cause)(link) {
            return search_once(finder, error);
        }
    }
    false
}

/// Whether one of an `anyhow::Error`'s contexts is a recognized error that may show a secret.
#[cfg(feature = "anyhow")]
pub(super) fn has_secret_context(error: &anyhow::Error) -> bool {
    for finder in registered() {
        if let Some(context) = finder.in_context(error)
            && search_once(finder, context)
        {
            return true;
        }
    }
    false
}

thread_local! {
    /// The type and the address of each error that the search at hand has looked into.
    static SEARCHED: RefCell<Vec<(TypeId, usize)>> = const { RefCell::new(Vec::new()) };
}

/// Ends a search, even if the application's code panics.
struct EndOfSearch;

impl Drop for EndOfSearch {
    fn drop(&mut self) {
        let _ = SEARCHED.try_with(|searched| searched.borrow_mut().clear());
    }
}

/// An error's field and its `source` lead to the same errors, so a search that looked into each
/// whenever it met it would double with every level, and never leave a cycle.
fn search_once(finder: &Finder, error: &dyn ApiError) -> bool {
    let key = (finder.id, ptr::from_ref(error).addr());
    let earlier = SEARCHED.try_with(|searched| {
        let mut searched = searched.borrow_mut();
        if searched.contains(&key) {
            return None;
        }
        let count = searched.len();
        if count < MAX_SEARCHED {
            searched.push(key);
        }
        Some(count)
    });
    match earlier {
        // If it has a secret, the first look at it says so.
        Ok(None) => false,
        Ok(Some(0)) => {
            let _end = EndOfSearch;
            is_sensitive(ErrorRef::Error(error))
        }
        Ok(Some(MAX_SEARCHED)) | Err(_) => true,
        Ok(Some(_)) => is_sensitive(ErrorRef::Error(error)),
    }
}

#[cfg(test)]
mod tests {
    use std::any::Any;
    use std::sync::Arc;

    use super::*;
    use crate::error::CommonError;

    #[test]
    fn a_type_is_found_in_any_value() {
        let mut recognized = Recognized::default();
        recognized.add::<CommonError>();
        let values: [Box<dyn Any + Send + Sync>; 3] = [
            Box::new(CommonError::Conflict),
            Box::new(Box::new(CommonError::Conflict)),
            Box::new(Arc::new(CommonError::Conflict)),
        ];
        for value in &values {
            let found = recognized.find_in_any(&**value);
            assert!(matches!(found, Some(ErrorRef::Error(error)) if error.code() == "conflict"));
        }
        assert!(recognized.find_in_any(&"conflict").is_none());
    }
}
