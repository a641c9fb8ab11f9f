//! Enums take the derive as they are: `like`, `with`, context, `foreign` and an enum's defaults.

mod catalog;
mod depot;
mod depot_error;
mod like;
mod wrappers;

use error_runtime::{Catalog, Context, Renderer, Report};
use serde_json::Value;

use crate::support::Logs;

fn body(error: impl Into<Report>) -> Value {
    crate::fixtures::body(error, &Renderer::builder().params(true).build().unwrap())
}

fn log_by(renderer: &Renderer, error: impl Into<Report>) -> String {
    Logs::of(|| drop(error.into().render(renderer, &Context::new()))).text()
}

fn log(error: impl Into<Report>) -> String {
    log_by(&Renderer::default(), error)
}

fn entries(catalog: &Catalog) -> Vec<Value> {
    let mut document: Value = serde_json::from_str(&catalog.to_json()).unwrap();
    serde_json::from_value(document["errors"].take()).unwrap()
}
