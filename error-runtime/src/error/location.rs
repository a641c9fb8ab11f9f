//! A field that says where in the source its error was made.
//!
//! An inherent method for the standard library's type wins over a trait's for any other.

use std::fmt::{self, Display};
use std::panic::Location;

use super::Probe;

/// What `Location::caller` gives, and snafu 0.9's `Location`.
type Known = &'static Location<'static>;

/// A place in the source.
#[derive(Clone, Copy)]
pub enum Whereabouts<'a> {
    /// The standard library's.
    Known(Known),
    /// Any other, such as snafu 0.8's.
    Printed(&'a dyn Display),
}

impl Display for Whereabouts<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Known(location) => location.fmt(f),
            Self::Printed(text) => text.fmt(f),
        }
    }
}

/// A `location` field.
#[derive(Debug)]
pub struct Field<'a, T>(pub &'a T);

impl<'a> Field<'a, Known> {
    /// Its place, unless the error was decoded.
    pub fn whereabouts(self) -> Option<Whereabouts<'a>> {
        (*self.0 != Probe::<Known>::unknown_place()).then_some(Whereabouts::Known(self.0))
    }
}

/// The same for any other type.
pub trait Printed<'a> {
    /// Its place, unless the error was decoded.
    fn whereabouts(self) -> Option<Whereabouts<'a>>;
}

impl<'a, T: Display> Printed<'a> for Field<'a, T> {
    fn whereabouts(self) -> Option<Whereabouts<'a>> {
        // The default of snafu 0.8's is the place that asks for it, which is `unknown_place`.
        (!crate::value::text_of(self.0).starts_with(file!()))
            .then_some(Whereabouts::Printed(self.0))
    }
}

impl Probe<Known> {
    /// The place of an error that was decoded.
    pub fn unknown_place() -> Known {
        Location::caller()
    }
}

/// The same for any other type.
pub trait Unknown<T> {
    /// Its default.
    fn unknown_place() -> T;
}

impl<T: Default> Unknown<T> for Probe<T> {
    fn unknown_place() -> T {
        T::default()
    }
}
