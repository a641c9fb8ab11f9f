//! What we rely on in other crates that no build shows.
//!
//! `scripts/check-lower-bounds` runs each module by itself, with the lowest version of each crate and
//! of Rust. So a module may use only what error-runtime itself depends on. This is a process of its
//! own, since it sets the logger.

mod with_actix;
mod without_actix;
