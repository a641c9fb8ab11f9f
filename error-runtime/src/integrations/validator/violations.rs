//! The errors of `validator` as violations.

use error_pointer::{Model, Step};
use serde::Deserialize;

use super::validator::{Validate, ValidationErrors};
use super::walk;
use crate::door::Place;
use crate::{Report, Violation};

/// Validates a value, and reports every broken rule at once.
#[track_caller]
pub fn validate<'de, T: Validate + Deserialize<'de>>(value: &T) -> Result<(), Report> {
    match value.validate() {
        Ok(()) => Ok(()),
        Err(errors) => Err(Report::validation(violations::<T>(&errors))),
    }
}

/// As [`validate`], for a value that came from a query.
#[track_caller]
pub fn validate_query<'de, T: Validate + Deserialize<'de>>(value: &T) -> Result<(), Report> {
    let Err(errors) = value.validate() else { return Ok(()) };
    Err(Report::validation(violations::<T>(&errors).into_iter().map(in_query)))
}

/// Moves a violation from the body to the parameter that has its innermost name.
pub(super) fn in_query(mut violation: Violation) -> Violation {
    let Place::Body(steps) = &violation.place else { return violation };
    let Some(field_name) = violation.name() else { return violation };
    violation.place = match steps.iter().rfind(|step| step.name().is_some()) {
        Some(Step::Name(name, _)) => Place::Parameter(name.clone()),
        _ => Place::RustParameter(field_name.to_owned()),
    };
    violation
}

/// The violations in the errors of a `T`, in the order of its fields, to be joined with others.
///
/// A rule's `message` replaces the translated one.
pub fn violations<'de, T: Deserialize<'de>>(errors: &ValidationErrors) -> Vec<Violation> {
    walk::violations(errors, Model::of::<T>(), usize::MAX, &mut |path, _| path.steps_from(0))
}

/// The violations in an error, if it is `validator`'s. With no type to ask, `name_of` gives the name
/// that a client knows for each of Rust's.
#[cfg(feature = "async-graphql-7")]
pub(crate) fn in_error(
    error: crate::door::Cause<'_>,
    name_of: &dyn Fn(&str) -> Option<String>,
) -> Vec<Violation> {
    use error_pointer::rust_path::RustStep;

    let mut alone = ValidationErrors::new();
    if let Some(error) = error.downcast_ref::<super::validator::ValidationError>() {
        alone.add(walk::WHOLE, error.clone());
    }
    let errors = error.downcast_ref().unwrap_or(&alone);
    let mut names = std::collections::HashMap::new();
    walk::violations(errors, Model::of::<serde::de::IgnoredAny>(), usize::MAX, &mut |path, _| {
        let step_of = |step: RustStep<'_>| match step {
            RustStep::Index(index) => Step::Index(index),
            RustStep::Name(name) => {
                match names.entry(name.to_owned()).or_insert_with(|| name_of(name)) {
                    Some(public) => Step::Name(public.clone(), None),
                    None => Step::RustName(name.to_owned(), None),
                }
            }
        };
        path.rust_steps().map(step_of).collect()
    })
}
