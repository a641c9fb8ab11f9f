//! Chooses a language: what the caller wishes for, against what an error has.

mod choose;
mod memo;
mod wishes;

pub(crate) use choose::{Choice, Policy, Search};
pub(crate) use wishes::Wishes;
