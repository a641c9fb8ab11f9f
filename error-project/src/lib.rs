//! What the derive and `cargo api-error` read of a crate, and no application links.
//!
//! It is pinned by those two, and promises nothing to anyone else.

mod manifest;
mod settings;

pub use self::settings::read_settings;
