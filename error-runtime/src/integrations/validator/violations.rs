//! The errors of `validator` as violations.

use error_pointer::Model;
use serde::Deserialize;

use super::validator::{Validate, ValidationErrors};
use super::walk;
use crate::integrations::rules::in_query;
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

/// What `Valid` runs.
#[cfg(feature = "__web")]
pub(crate) fn check<T: Validate>(value: &T) -> Result<(), ValidationErrors> {
    value.validate()
}

#[cfg(feature = "__web")]
impl crate::integrations::rules::valid::Broken for ValidationErrors {
    fn count(&self) -> usize {
        use super::validator::ValidationErrorsKind;

        let count_of = |kind: &ValidationErrorsKind| match kind {
            ValidationErrorsKind::Field(errors) => errors.len(),
            ValidationErrorsKind::Struct(errors) => errors.count(),
            ValidationErrorsKind::List(items) => items.values().map(|errors| errors.count()).sum(),
        };
        self.0.values().map(count_of).sum()
    }

    fn violations(
        &self,
        model: Model,
        limit: usize,
        locate: error_pointer::rust_path::Locate<'_>,
    ) -> Vec<Violation> {
        walk::violations(self, model, limit, locate)
    }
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
    use error_pointer::Step;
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
