//! Runs the tool as its users do.
//!
//! Ignored tests need more than Rust: `shared_` ones need `../shared/data` beside the workspace,
//! and `tools_` ones need `tsc`, `chromium`, `node` and `npm` on `PATH`, and use `java` if it is there.

mod agreement;
mod check;
mod compiled;
mod diff;
mod docs;
mod export;
mod functions;
mod import;
mod import_dialects;
mod import_oracles;
mod import_survey;
mod init;
mod limits;
mod out;
mod probe;
mod quick_start;
mod reference;
mod support;
mod sync;
mod usage;
