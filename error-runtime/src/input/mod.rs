//! What a request's type expects of its input, learned from its `Deserialize` alone.
//!
//! Neither serde nor `validator` says enough to point at a fault. serde loses its place inside
//! `flatten` and tagged enums, and `validator` knows only Rust's names.

// The extractors and the `validator` integration each use a part.
#![cfg_attr(not(all(feature = "__web", feature = "__validator")), allow(dead_code, unused_imports))]

mod model;
mod probe;
mod rust_path;

pub(crate) use self::model::{Field, Model, Slot, spellings};
pub(crate) use self::probe::{Hop, Shape};
pub(crate) use self::rust_path::{Nested, RustPath, RustStep, Segment, Wire};
