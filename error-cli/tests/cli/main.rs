//! Runs the tool as its users do.
//!
//! Ignored tests need more than Rust: `shared_` ones need `../shared/data` beside the workspace,
//! and `tools_` ones need `tsc` and `chromium` on `PATH`.

mod agreement;
mod check;
mod compiled;
mod diff;
mod docs;
mod export;
mod functions;
mod import;
mod limits;
mod out;
mod reference;
mod support;
mod sync;
mod usage;
