//! The field of a `foreign` variant, as the renderer's rules see it.
//!
//! On `&&Probe`, the compiler takes [`PointerField`]'s method where its bounds hold.

use std::error::Error;
use std::ops::Deref;

use super::field_probes::DynError;
use super::{Cause, chain};
use crate::value::Probe;

/// A foreign error that a variant holds.
#[derive(Clone, Copy, Debug)]
pub struct ForeignRef<'a> {
    pub(crate) error: Cause<'a>,
    /// A box that anyhow wraps, which shows its type only through anyhow's downcast.
    hidden: Option<Cause<'a>>,
}

impl<'a> ForeignRef<'a> {
    pub(super) fn new(error: Cause<'a>, hidden: Option<Cause<'a>>) -> Self {
        Self { error, hidden }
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
        let error = DynError::as_cause(field.deref());
        #[cfg(feature = "anyhow")]
        if let Some(anyhow) = (field as &dyn std::any::Any).downcast_ref::<anyhow::Error>()
            && let Some(boxed) = anyhow.downcast_ref::<Box<dyn Error + Send + Sync>>()
        {
            return ForeignRef::new(error, Some(&**boxed));
        }
        ForeignRef::new(error, None)
    }
}

/// Any other field.
pub trait ValueField<Field> {
    /// The field itself.
    fn foreign<'a>(&self, field: &'a Field) -> ForeignRef<'a>
    where
        Field: ForeignSource,
    {
        ForeignRef::new(field.as_cause(), None)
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
