//! The errors of `validator` as violations.

use serde::Deserialize;

use super::validator::{Validate, ValidationError, ValidationErrors};
use super::walk;
use crate::error::{Holds, NestedErrors, Place, Report, Role, Step, Violation};
use crate::input::Model;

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

/// Their `Display` and `Debug` print the rejected values.
impl Holds for ValidationErrors {
    fn hold<'a>(&'a self, held: &mut NestedErrors<'a>) {
        held.quotes_input = true;
    }

    fn role() -> Role {
        Role::Secret
    }
}

impl Holds for ValidationError {
    fn hold<'a>(&'a self, held: &mut NestedErrors<'a>) {
        held.quotes_input = true;
    }

    fn role() -> Role {
        Role::Secret
    }
}
