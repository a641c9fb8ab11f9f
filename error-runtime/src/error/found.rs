//! Finds a registered error in a value whose type was erased.
//!
//! Trying every type takes time in step with their number, so each thread remembers the answer for
//! each type of value that it has met.

use std::any::TypeId;
use std::cell::RefCell;
use std::collections::HashMap;
use std::error::Error;
use std::hash::Hash;
use std::ptr;

use super::registry::{self, Finder};
use super::{ApiError, Cause, address_of};

/// A thread that has met more kinds of value than these starts again.
const MAX_REMEMBERED: usize = 4096;

/// `dyn Error` has no stable `TypeId`. A pointer without its address is the vtable alone.
type Vtable = *const dyn Error;

fn vtable_of(link: Cause<'_>) -> Vtable {
    ptr::from_ref(link).with_addr(0)
}

/// What one thread remembers, for one version of the registry.
struct Memory<K, V>(RefCell<(usize, HashMap<K, V>)>);

impl<K: Eq + Hash, V: Clone> Memory<K, V> {
    fn new() -> Self {
        Self(RefCell::default())
    }

    fn recall(&self, key: K, search: impl Fn() -> V) -> V {
        let Ok(mut memory) = self.0.try_borrow_mut() else { return search() };
        let (version, answers) = &mut *memory;
        if *version != registry::version() || answers.len() > MAX_REMEMBERED {
            *version = registry::version();
            answers.clear();
        }
        answers.entry(key).or_insert_with(search).clone()
    }
}

/// A registered error, and the finder of its type.
#[derive(Clone, Copy)]
pub(crate) struct Found<'a> {
    pub(crate) error: &'a dyn ApiError,
    pub(crate) finder: &'static Finder,
    /// The address of the link or the value that it was found in.
    pub(crate) place: usize,
}

impl<'a> Found<'a> {
    /// One link of a chain of causes, if its type is registered.
    pub(crate) fn in_cause(link: Cause<'a>) -> Option<Self> {
        thread_local!(static MEMORY: Memory<Vtable, Option<&'static Finder>> = Memory::new());
        let find = |finder| Self::by_cause(finder, link);
        let search = || registry::finders().find(|finder| find(finder).is_some());
        let remembered = MEMORY.try_with(|memory| memory.recall(vtable_of(link), search));
        find(remembered.unwrap_or_else(|_| search())?)
    }

    fn by_cause(finder: &'static Finder, link: Cause<'a>) -> Option<Self> {
        Some(Self { error: finder.in_cause?(link)?, finder, place: address_of(link) })
    }

    /// A value that is no longer known to be an error, if its type is registered.
    #[cfg(feature = "async-graphql-7")]
    pub(crate) fn in_any(value: &'a dyn std::any::Any) -> Option<Self> {
        thread_local!(static MEMORY: Memory<TypeId, Option<&'static Finder>> = Memory::new());
        let search = || registry::finders().find(|finder| (finder.in_any)(value).is_some());
        let remembered = MEMORY.try_with(|memory| memory.recall(value.type_id(), search));
        let finder = remembered.unwrap_or_else(|_| search())?;
        Some(Self { error: (finder.in_any)(value)?, finder, place: address_of(value) })
    }

    /// The values that were given to anyhow as a context or a message. No link shows them as
    /// themselves.
    #[cfg(feature = "anyhow")]
    pub(super) fn in_contexts(error: &'a anyhow::Error) -> Vec<Self> {
        thread_local!(static MEMORY: Memory<Vec<Vtable>, Vec<&'static Finder>> = Memory::new());
        let find = |finder: &'static Finder| {
            let (error, place) = finder.in_anyhow?(error)?;
            Some(Self { error, finder, place })
        };
        // No context is below a report, whose `source` would come here again.
        let links = || super::chain(&**error).take_while(|link| !link.is::<super::Report>());
        let is_a_link = |found: Self| {
            let mut shown = links().filter_map(|link| Self::by_cause(found.finder, link));
            shown.any(|shown| ptr::addr_eq(shown.error, found.error))
        };
        let search = || -> Vec<&'static Finder> {
            let found = registry::finders().filter_map(find).filter(|found| !is_a_link(*found));
            found.map(|found| found.finder).collect()
        };
        // anyhow shows only the outermost context of each type, so the answer depends on every link.
        let vtables = links().map(vtable_of).collect();
        let remembered = MEMORY.try_with(|memory| memory.recall(vtables, search));
        remembered.unwrap_or_else(|_| search()).into_iter().filter_map(find).collect()
    }

    /// What tells it from every other value, since an error shares its address with its first field.
    pub(super) fn id(self) -> (TypeId, usize) {
        ((self.finder.id)(), address_of(self.error))
    }
}

/// The types that one renderer was told to render as themselves, beside the application's own.
#[derive(Default)]
pub(crate) struct Recognized(Vec<TypeId>);

impl Recognized {
    pub(crate) const NONE: Self = Self(Vec::new());

    pub(crate) fn add<E: ApiError + Error + Send + Sync + 'static>(&mut self) {
        registry::add::<E>();
        if let Err(index) = self.0.binary_search(&TypeId::of::<E>()) {
            self.0.insert(index, TypeId::of::<E>());
        }
    }

    /// Whether the error renders as itself.
    pub(crate) fn admits(&self, found: Found<'_>) -> bool {
        found.finder.is_recognized || self.0.binary_search(&(found.finder.id)()).is_ok()
    }
}
