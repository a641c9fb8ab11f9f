//! The field of a `foreign` variant, as the renderer's rules see it.
//!
//! On `&&Probe`, the compiler takes [`PointerField`]'s method where its bounds hold.

use std::error::Error;
use std::ops::Deref;
use std::sync::Arc;
use std::{fmt, iter};

use super::field_probes::DynError;
use super::{Cause, Found, Probe, chain, downcast};

/// A foreign error that a variant holds.
#[derive(Clone, Copy, Debug)]
pub struct ForeignRef<'a> {
    pub(crate) error: Cause<'a>,
    #[cfg(feature = "anyhow")]
    pub(super) anyhow: Option<&'a anyhow::Error>,
}

/// More pointers than these inside one another are not looked into.
const MAX_POINTERS: usize = 16;

impl<'a> ForeignRef<'a> {
    pub(crate) fn new(error: Cause<'a>) -> Self {
        Self {
            error,
            #[cfg(feature = "anyhow")]
            anyhow: None,
        }
    }

    #[cfg(feature = "anyhow")]
    pub(super) fn of_anyhow(error: &'a anyhow::Error) -> Self {
        Self { error: &**error, anyhow: Some(error) }
    }

    /// A value that anyhow was given as a context or a message. It lies at the start of the link
    /// that prints it, and no downcast of that link shows it.
    fn given<T: fmt::Display + fmt::Debug + Send + Sync + 'static>(self) -> Option<&'a T> {
        #[cfg(feature = "anyhow")]
        return self.anyhow?.downcast_ref();
        #[cfg(not(feature = "anyhow"))]
        None
    }

    /// The error behind a pointer that anyhow was given, and the address of the link that prints it.
    pub(super) fn pointee(self) -> Option<(usize, Self)> {
        type Boxed = Box<dyn Error + Send + Sync>;
        #[cfg(feature = "anyhow")]
        if let Some(shared) = self.given::<Arc<anyhow::Error>>() {
            return Some((address_of(shared), Self::of_anyhow(shared)));
        }
        if let Some(shared) = self.given::<Arc<Boxed>>() {
            return Some((address_of(shared), Self::new(&***shared)));
        }
        let boxed = self.given::<Boxed>()?;
        Some((address_of(boxed), Self::new(&**boxed)))
    }

    /// Itself, and the error behind each such pointer.
    fn parts(self) -> impl Iterator<Item = Self> {
        iter::successors(Some(self), |part| Some(part.pointee()?.1)).take(MAX_POINTERS)
    }

    /// The registered errors that anyhow has as contexts of its links.
    pub(crate) fn contexts(self) -> Vec<Found<'a>> {
        #[cfg(feature = "anyhow")]
        return self.parts().filter_map(|part| part.anyhow).flat_map(Found::in_contexts).collect();
        #[cfg(not(feature = "anyhow"))]
        Vec::new()
    }

    /// One of its links as a `T`, or the context that the link prints.
    pub(crate) fn downcast<T: Error + Send + Sync + 'static>(
        self,
        link: Cause<'a>,
    ) -> Option<&'a T> {
        let mut contexts = self.parts().filter_map(Self::given::<T>);
        downcast(link).or_else(|| contexts.find(|context| address_of(*context) == address_of(link)))
    }

    /// Every error in it, outermost first. The link of a pointer gives way to the error behind it.
    pub(crate) fn links(self) -> impl Iterator<Item = Cause<'a>> {
        self.parts().flat_map(|part| {
            let pointer = part.pointee().map(|(address, _)| address);
            chain(part.error).take_while(move |link| Some(address_of(*link)) != pointer)
        })
    }
}

pub(crate) fn address_of<T: ?Sized>(value: &T) -> usize {
    std::ptr::from_ref(value).addr()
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
