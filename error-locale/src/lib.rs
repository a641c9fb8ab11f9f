//! Reads, checks and compiles Fluent files for `error-runtime`.
//!
//! The derive, run-time loading and `cargo api-error` all go through this crate, so they cannot
//! disagree about a file. It is pinned by those crates and promises nothing to anyone else.
//!
//! Text travels one way: [`discover`] finds files, [`syntax`] parses them, [`parsed`] indexes
//! them by locale, [`compile`] turns one message into a [`packed`] program, and [`check`] does so
//! for every error in every locale.

pub mod builtins;
pub mod check;
pub mod compile;
pub mod decode;
pub mod decompile;
pub mod diagnostic;
pub mod discover;
mod fields;
mod fingerprint;
mod gaps;
pub mod http_status;
pub mod json_text;
pub mod language;
pub mod links;
pub mod lock;
pub mod number_options;
pub mod output;
pub mod packed;
pub mod parsed;
pub mod settings;
pub mod sorted;
pub mod source;
mod spec;
pub mod stand_ins;
pub mod syntax;
pub mod units;
pub mod wording;

/// Names the folder in which the derive describes each type, for `cargo api-error sync`.
pub const FACTS_VARIABLE: &str = "API_ERROR_SYNC_FACTS";

/// It changes when the tool could no longer read those descriptions.
pub const FACTS_VERSION: u32 = 1;

/// The largest locale, YAML or catalog file that is read, in bytes.
pub const MAX_FILE_BYTES: u64 = 16 << 20;

/// The deepest nesting that such a file may hold.
pub const MAX_NESTING: usize = 32;

/// The largest message, with its references expanded, in bytes.
pub const MAX_MESSAGE_BYTES: usize = 64 << 10;
