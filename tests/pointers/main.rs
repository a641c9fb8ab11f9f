//! A pointer names the value at fault in the client's own spelling, or an ancestor.

mod extract;
mod frameworks;
mod generated;
mod limits;
mod older_validator;
mod representations;
mod rules;
mod shapes;
#[path = "../support/mod.rs"]
mod support;
