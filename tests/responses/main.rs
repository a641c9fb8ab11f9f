//! The runtime, as an application uses it.

mod allocations;
mod batches;
mod bodies;
mod bundles;
mod catalog;
mod dates;
mod decode;
mod defaults;
mod environments;
mod existing_enums;
mod field_marks;
mod fixtures;
mod foreign;
mod garde_rules;
mod google;
mod logs;
mod one_path;
mod other_bodies;
mod overlays;
mod overrides;
mod own_format;
mod recognized;
mod records;
mod reference;
mod reloads;
mod renderer_defaults;
mod right_text;
mod round_trip;
mod secrets;
#[path = "../support/mod.rs"]
mod support;
mod tenants;
mod text_stays_text;
mod validation;
mod validator;
mod values;
