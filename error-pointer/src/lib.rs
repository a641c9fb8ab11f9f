//! Finds the place in a client's document at which serde or a validation rule failed.
//!
//! Neither says enough to point at a fault. serde loses its place inside `flatten` and tagged
//! enums, and a validator knows only Rust's names. So a `Model` learns what a type expects from its
//! `Deserialize` alone, and changed copies of the input settle the rest.
//!
//! `error-runtime` pins this crate, which promises nothing to anyone else.

// The two features share the model and the document, and each uses a part of them.
#![cfg_attr(not(all(feature = "decode", feature = "rules")), allow(dead_code))]

#[cfg(any(feature = "decode", feature = "rules"))]
mod declarations;
#[cfg(feature = "decode")]
mod document;
#[cfg(feature = "decode")]
pub mod json;
#[cfg(any(feature = "decode", feature = "rules"))]
mod model;
#[cfg(feature = "decode")]
pub mod parameters;
#[cfg(any(feature = "decode", feature = "rules"))]
mod probe;
#[cfg(all(feature = "decode", feature = "rules"))]
pub mod rules;
#[cfg(feature = "rules")]
pub mod rust_path;
mod step;
#[cfg(feature = "decode")]
mod trials;
#[cfg(feature = "decode")]
mod wrong_shape;

#[cfg(any(feature = "decode", feature = "rules"))]
pub use self::declarations::Declarations;
#[cfg(any(feature = "decode", feature = "rules"))]
pub use self::model::{Model, spellings};
pub use self::step::{Step, steps_of_field, steps_of_pointer, tidy_pointer};
