//! The derive and the evaluator, from an annotated type to the text of a response.

mod attributes;
mod contract;
#[cfg(feature = "fluent-bundle-0_16")]
mod differential;
mod fluent;
#[cfg(feature = "fluent-bundle-0_16")]
mod functions;
mod hygiene;
mod language_choice;
mod numbers;
mod shapes;
mod strict_lints;
mod support;
mod values;
