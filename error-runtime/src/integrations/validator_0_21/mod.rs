//! The errors of the `validator` crate, 0.21, as violations.
//!
//! `validator` reports Rust's field names. They are turned into those that the client sent by asking
//! the type's `Deserialize`, so `rename_all` needs no set-up. Where the type does not tell, a pointer
//! ends at the nearest value that it does: at a set, at a map, and above a field that is flattened or
//! renamed to another word. [`PublicNames::field`](crate::PublicNames::field) can name such a field;
//! its resource is its struct's name.
//!
//! These functions do not see the input. So they give a field's main name and not the alias that
//! was sent, and keep Rust's names inside an untagged or internally tagged enum. The extractor
//! `Valid` sees the input, and has neither limit.

#[cfg(feature = "__web")]
mod extract;
mod walk;

use serde::Deserialize;
// The one place that names the crate.
pub(crate) use validator::{Validate, ValidationError, ValidationErrors, ValidationErrorsKind};

#[cfg(feature = "__web")]
pub(crate) use self::extract::{valid_json, valid_query};
use crate::error::{Holds, NestedErrors, Place, Report, Role, Step, Violation};
use crate::input::Model;

/// Validates a value, and reports every broken rule at once.
///
/// ```
/// use error_runtime::{Context, Renderer, validator_0_21::validate};
///
/// #[derive(serde::Deserialize, validator::Validate)]
/// #[serde(rename_all = "camelCase")]
/// struct SignUp {
///     #[validate(length(min = 3))]
///     user_name: String,
/// }
///
/// let report = validate(&SignUp { user_name: "a".into() }).unwrap_err();
/// let body = report.render(&Renderer::default(), &Context::new()).into_body();
/// assert!(String::from_utf8_lossy(&body).contains(r#""pointer":"/userName""#));
/// ```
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
fn in_query(mut violation: Violation) -> Violation {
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
