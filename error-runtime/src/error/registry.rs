//! The program's error types. The derive registers each one, so no renderer has to be told of them.

use std::any::{Any, TypeId, type_name};
use std::collections::HashMap;
use std::error::Error;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{LazyLock, Mutex, PoisonError};

use error_locale::packed::variants::SENSITIVE;

use super::foreign::downcast;
use super::{ApiError, Cause, ParamType, Probe, Role, Table};

/// One type with the derive.
#[derive(Debug)]
pub struct Registration {
    /// Its table, which may be made on first use.
    pub table: fn() -> &'static Table,
    /// Whether its crate is the application's, and not one that Cargo fetched.
    pub is_own: bool,
    /// Whether its crate was compiled as a test.
    pub is_test: bool,
    /// A generic type has none.
    pub finder: Option<Finder>,
}

inventory::collect!(Registration);

/// It is registered in every program, so its absence shows that nothing was.
struct Canary;

inventory::collect!(Canary);
inventory::submit!(Canary);

type InCause = for<'a> fn(Cause<'a>) -> Option<&'a dyn ApiError>;
/// It takes an `anyhow::Error`, and also gives the address of what anyhow holds.
type InAnyhow = fn(&dyn Any) -> Option<(&dyn ApiError, usize)>;

/// The ways to find a value of one type after the type was erased.
#[derive(Clone, Copy, Debug)]
pub struct Finder {
    pub(super) id: fn() -> TypeId,
    pub(crate) name: fn() -> &'static str,
    /// Whether a value that is found renders as itself, with no call to `recognize`.
    pub(super) is_recognized: bool,
    pub(super) role: fn() -> Role,
    pub(crate) field_types: fn() -> Vec<ParamType>,
    pub(super) in_cause: Option<InCause>,
    #[cfg_attr(not(feature = "anyhow"), expect(dead_code))]
    pub(super) in_anyhow: Option<InAnyhow>,
    #[cfg(feature = "async-graphql-7")]
    pub(super) in_any: fn(&dyn Any) -> Option<&dyn ApiError>,
}

impl Finder {
    /// The finder of a type, with the ways that its traits allow.
    pub const fn new<E: ApiError + 'static>(
        is_recognized: bool,
        in_cause: Option<InCause>,
        in_anyhow: Option<InAnyhow>,
    ) -> Self {
        Self {
            id: TypeId::of::<E>,
            name: type_name::<E>,
            is_recognized,
            role: E::__role,
            field_types: E::__field_types,
            in_cause,
            in_anyhow,
            #[cfg(feature = "async-graphql-7")]
            in_any: |value| Some(super::foreign::downcast_any::<E>(value)?),
        }
    }
}

impl<E: ApiError + Error + 'static> Probe<E> {
    /// It wins over [`Unfound`]'s where its bound holds.
    pub const IN_CAUSE: Option<InCause> = Some(|link| Some(downcast::<E>(link)?));
}

#[cfg(feature = "anyhow")]
impl<E: ApiError + std::fmt::Display + Send + Sync + 'static> Probe<E> {
    /// It wins over [`Unfound`]'s where its bound holds.
    pub const IN_ANYHOW: Option<InAnyhow> = Some(|error| {
        let error = error.downcast_ref::<anyhow::Error>()?;
        if let Some(boxed) = error.downcast_ref::<Box<E>>() {
            return Some((&**boxed, super::address_of(boxed)));
        }
        let value = error.downcast_ref::<E>()?;
        Some((value, super::address_of(value)))
    });
}

/// The answers for a type that cannot be in such a place.
pub trait Unfound {
    /// It is no `Error`.
    const IN_CAUSE: Option<InCause> = None;
    /// anyhow does not take it.
    const IN_ANYHOW: Option<InAnyhow> = None;
}

impl<T> Unfound for Probe<T> {}

/// Whether the constructors that register types have run. A WebAssembly host may have to call them.
pub(crate) fn has_registered() -> bool {
    inventory::iter::<Canary>().next().is_some()
}

pub(crate) fn registrations() -> impl Iterator<Item = &'static Registration> {
    inventory::iter::<Registration>()
}

/// The types without a registered finder that some renderer was told to recognize. A secret is one
/// wherever it is printed, and a report's own `Display` has no renderer to ask.
static ADDED: Mutex<Vec<&'static Finder>> = Mutex::new(Vec::new());
static ADDED_COUNT: AtomicUsize = AtomicUsize::new(0);

/// Makes sure that the type has a finder.
pub(super) fn add<E: ApiError + Error + Send + Sync + 'static>() {
    let mut added = ADDED.lock().unwrap_or_else(PoisonError::into_inner);
    if !derived_finders().chain(added.iter().copied()).any(|own| (own.id)() == TypeId::of::<E>()) {
        let finder = Finder::new::<E>(false, Probe::<E>::IN_CAUSE, Probe::<E>::IN_ANYHOW);
        added.push(Box::leak(Box::new(finder)));
        ADDED_COUNT.store(added.len(), Ordering::Release);
    }
}

/// It changes whenever [`finders`] does.
pub(super) fn version() -> usize {
    ADDED_COUNT.load(Ordering::Acquire)
}

pub(super) fn finders() -> impl Iterator<Item = &'static Finder> {
    let mut added = Vec::new();
    if version() > 0 {
        added.clone_from(&ADDED.lock().unwrap_or_else(PoisonError::into_inner));
    }
    derived_finders().chain(added)
}

fn derived_finders() -> impl Iterator<Item = &'static Finder> {
    registrations().filter_map(|registration| registration.finder.as_ref())
}

/// The type whose `type_name` this is.
pub(super) fn named(name: &str) -> Option<&'static Finder> {
    static BY_NAME: LazyLock<HashMap<&str, &Finder>> =
        LazyLock::new(|| derived_finders().map(|finder| ((finder.name)(), finder)).collect());
    BY_NAME.get(name).copied()
}

/// Whether any type of the program has a `sensitive` field.
pub(super) fn has_secrets() -> bool {
    static HAS_SECRETS: LazyLock<bool> = LazyLock::new(|| {
        let mut rows = registrations().flat_map(|registration| (registration.table)().rows());
        rows.any(|row| row.variant().has(SENSITIVE))
    });
    *HAS_SECRETS
}
