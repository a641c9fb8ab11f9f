//! What the validation crates share.

#[cfg(feature = "__web")]
pub(super) mod valid;

use error_pointer::Step;

use crate::Violation;
use crate::door::Place;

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
