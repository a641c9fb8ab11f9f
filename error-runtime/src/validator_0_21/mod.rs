//! The errors of the `validator` crate, 0.21, as violations.
//!
//! `validator` reports Rust's field names. They are turned into those that the client sent by asking
//! the type's `Deserialize`, so `rename_all` needs no set-up. A field that is renamed to another word
//! altogether, or that is under `#[serde(flatten)]`, keeps its Rust name until
//! [`PublicNames::field`](crate::PublicNames::field) renames it; its resource is its struct's name.
//! `validator` does not say which key of a map failed, so a path ends at the map.

mod wire_names;

use serde::Deserialize;
use validator::{Validate, ValidationError, ValidationErrors, ValidationErrorsKind};

use self::wire_names::{Shape, shape_at};
use crate::violation::{Place, Step};
use crate::{Report, Violation};

/// The key of a struct's own errors.
const WHOLE: &str = "__all__";
/// The key under which a list that is validated by itself has its items' errors.
const ITEMS: &str = "_tmp_validator";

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
    let in_query = |violation: Violation| match violation.name().map(str::to_owned) {
        Some(name) => violation.parameter(name),
        None => violation,
    };
    Err(Report::validation(violations::<T>(&errors).into_iter().map(in_query)))
}

/// The violations in the errors of a `T`, in the order of its fields, to be joined with others.
///
/// A rule's `message` replaces the translated one.
pub fn violations<'de, T: Deserialize<'de>>(errors: &ValidationErrors) -> Vec<Violation> {
    let mut found = Vec::new();
    walk::<T>(errors, &mut Vec::new(), true, &mut found);
    found
}

/// Once `is_exact` is off, `steps` ends at a map, and is not followed further.
fn walk<'de, T: Deserialize<'de>>(
    errors: &ValidationErrors,
    steps: &mut Vec<Step>,
    is_exact: bool,
    found: &mut Vec<Violation>,
) {
    let shape = if is_exact { shape_at::<T>(steps) } else { Shape::Other };
    let mut fields: Vec<_> =
        errors.0.iter().map(|(name, kind)| (shape.field(name), kind)).collect();
    fields.sort_by_key(|(place, _)| *place);
    for ((_, name), kind) in fields {
        let depth = steps.len();
        if is_exact && name != WHOLE && name != ITEMS {
            steps.push(Step::Name(name.to_owned(), shape.name()));
        }
        match kind {
            ValidationErrorsKind::Field(broken) => {
                found.extend(broken.iter().map(|error| violation(error, steps, shape.name())))
            }
            ValidationErrorsKind::Struct(inner) => walk::<T>(inner, steps, is_exact, found),
            ValidationErrorsKind::List(items) => {
                let is_list = is_exact && !matches!(shape_at::<T>(steps), Shape::Map);
                for (index, inner) in items {
                    steps.extend(is_list.then_some(Step::Index(*index)));
                    walk::<T>(inner, steps, is_list, found);
                    steps.truncate(steps.len() - usize::from(is_list));
                }
            }
        }
        steps.truncate(depth);
    }
}

fn violation(error: &ValidationError, steps: &[Step], resource: Option<&str>) -> Violation {
    // `other` is the value of the field that this one must match, such as a password.
    let params = error
        .params
        .iter()
        .filter(|(name, _)| *name != "value" && !(error.code == "must_match" && *name == "other"));
    let mut params: Vec<_> =
        params.map(|(name, value)| (name.to_string(), value.clone())).collect();
    params.sort_by(|(a, _), (b, _)| a.cmp(b));
    Violation {
        code: error.code.to_string(),
        resource: resource.map(str::to_owned),
        place: Place::Body(steps.to_vec()),
        params,
        rejected_value: error.params.get("value").cloned(),
        message: error.message.as_deref().map(str::to_owned),
    }
}
