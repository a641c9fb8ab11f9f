//! What the programs in `bin` share. `benches/run` builds and runs them.
//!
//! Each program is apart from the others, so that a change to the runtime rebuilds only the one in use.

pub mod in_process;
mod measure;
pub mod stacks;

pub use measure::{Group, Subject, run};
