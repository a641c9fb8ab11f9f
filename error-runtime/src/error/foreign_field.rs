//! The field of a `foreign` variant, as the renderer's rules see it.
//!
//! On `&&Probe`, the compiler takes [`PointerField`]'s method where its bounds hold.

use std::error::Error;
use std::ops::Deref;

use super::field_probes::DynError;
use super::{Cause, Found, chain};
use crate::value::Probe;

/// A foreign error that a variant holds.
#[derive(Clone, Copy, Debug)]
pub struct ForeignRef<'a> {
    pub(crate) error: Cause<'a>,
    /// A box that anyhow wraps, which shows its type only through anyhow's downcast.
    pub(super) hidden: Option<Cause<'a>>,
    #[cfg(feature = "anyhow")]
    pub(super) anyhow: Option<&'a anyhow::Error>,
}

impl<'a> ForeignRef<'a> {
    pub(crate) fn new(error: Cause<'a>) -> Self {
        Self {
            error,
            hidden: None,
            #[cfg(feature = "anyhow")]
            anyhow: None,
        }
    }

    #[cfg(feature = "anyhow")]
    pub(super) fn of_anyhow(error: &'a anyhow::Error) -> Self {
        let mut foreign = Self { error: &**error, hidden: None, anyhow: Some(error) };
        if let Some(boxed) = error.downcast_ref::<Box<dyn Error + Send + Sync>>() {
            foreign.hidden = Some(&**boxed);
        }
        foreign
    }

    /// The registered errors that anyhow has as contexts of its links.
    pub(crate) fn contexts(self) -> Vec<Found<'a>> {
        #[cfg(feature = "anyhow")]
        if let Some(error) = self.anyhow {
            return Found::in_contexts(error);
        }
        Vec::new()
    }

    /// Every error in it.
    pub(crate) fn links(self) -> impl Iterator<Item = Cause<'a>> {
        chain(self.error).chain(self.hidden.into_iter().flat_map(chain))
    }
}

/// A pointer to a foreign error, such as `Box<dyn Error>` or `anyhow::Error`.
pub trait PointerField<Field> {
    /// The error that it points to.
    fn foreign<'a>(&self, field: &'a Field) -> ForeignRef<'a>;
}

impl<T: Deref<Target: DynError> + 'static> PointerField<T> for &Probe<T> {
    fn foreign<'a>(&self, field: &'a T) -> ForeignRef<'a> {
        #[cfg(feature = "anyhow")]
        if let Some(anyhow) = (field as &dyn std::any::Any).downcast_ref::<anyhow::Error>() {
            return ForeignRef::of_anyhow(anyhow);
        }
        ForeignRef::new(DynError::as_cause(field.deref()))
    }
}

/// Any other field.
pub trait ValueField<Field> {
    /// The field itself.
    fn foreign<'a>(&self, field: &'a Field) -> ForeignRef<'a>
    where
        Field: ForeignSource,
    {
        ForeignRef::new(field.as_cause())
    }
}

impl<T> ValueField<T> for Probe<T> {}

/// What a `foreign` variant can hold, besides a pointer to one.
#[diagnostic::on_unimplemented(
    message = "a `foreign` variant cannot hold `{Self}`, which is not a `std::error::Error`",
    note = "mark the variant `internal` for the generic 500, or map its fields with `with = function`"
)]
pub trait ForeignSource {
    /// The error.
    fn as_cause(&self) -> Cause<'_>;
}

#[diagnostic::do_not_recommend]
impl<T: Error + 'static> ForeignSource for T {
    fn as_cause(&self) -> Cause<'_> {
        self
    }
}
