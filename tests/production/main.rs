//! What must hold in production: what is sent is logged once, everything is bounded, and the client
//! always gets a response.
//!
//! No test here makes a renderer for development, which would have every report capture a trace.

mod errors;
#[allow(dead_code)]
#[path = "../responses/fixtures.rs"]
mod fixtures;
mod generate;
mod limits;
mod observed;
mod panics;
mod properties;
mod records;
#[path = "../support/server.rs"]
mod server;
mod settings;
#[path = "../support/mod.rs"]
mod support;
mod web;
