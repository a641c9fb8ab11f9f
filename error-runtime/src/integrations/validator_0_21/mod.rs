//! The errors of the `validator` crate, 0.21, as violations.
//!
//! `validator` reports Rust's field names. They are turned into those that the client sent by asking
//! the type's `Deserialize`, so `rename_all` needs no set-up. A field that is renamed to another word
//! altogether, or that is under `#[serde(flatten)]`, may keep its Rust name until
//! [`PublicNames::field`](crate::PublicNames::field) renames it; its resource is its struct's name.
//! `validator` does not say which key of a map failed, so a path ends at the map.

mod wire_names;

use serde::Deserialize;
use validator::{Validate, ValidationError, ValidationErrors, ValidationErrorsKind};

use self::wire_names::{Shape, shape_at};
use crate::__private::Holds;
use crate::error::{NestedErrors, Place, Report, Step, Violation};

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
    walk::<T>(errors, &Route::default(), &mut found);
    found
}

/// A place in the input, by two routes that differ only at a field whose wire name is not known.
#[derive(Clone, Default)]
struct Route {
    /// What the client is told.
    steps: Vec<Step>,
    /// What leads the type's `Deserialize` there.
    probe: Vec<Step>,
    /// Whether it has ended at a map.
    is_cut: bool,
}

impl Route {
    fn and(&self, step: Step, probe: Step) -> Self {
        let mut route = self.clone();
        if !self.is_cut {
            route.steps.push(step);
            route.probe.push(probe);
        }
        route
    }
}

fn walk<'de, T: Deserialize<'de>>(
    errors: &ValidationErrors,
    route: &Route,
    found: &mut Vec<Violation>,
) {
    let shape = if route.is_cut { Shape::Other } else { shape_at::<T>(&route.probe) };
    let mut fields: Vec<_> =
        errors.0.iter().map(|(name, kind)| (shape.field(name), kind)).collect();
    fields.sort_by_key(|(place, _)| *place);
    for ((position, name), kind) in fields {
        let named = |name: &str| Step::Name(name.to_owned(), shape.name());
        let mut route = match (name, position) {
            (WHOLE | ITEMS, _) => route.clone(),
            (_, usize::MAX) => match holders::<T>(shape, route, kind)[..] {
                [only] => route.and(named(only), named(only)),
                [first, ..] => route.and(named(name), named(first)),
                [] => route.and(named(name), named(name)),
            },
            _ => route.and(named(name), named(name)),
        };
        match kind {
            ValidationErrorsKind::Field(broken) => {
                found.extend(
                    broken.iter().map(|error| violation(error, &route.steps, shape.name())),
                );
            }
            ValidationErrorsKind::Struct(inner) => walk::<T>(inner, &route, found),
            ValidationErrorsKind::List(items) => {
                route.is_cut |= matches!(shape_at::<T>(&route.probe), Shape::Map);
                for (index, inner) in items {
                    walk::<T>(inner, &route.and(Step::Index(*index), Step::Index(0)), found);
                }
            }
        }
    }
}

/// The fields that could hold these nested errors, for one that was renamed to another word.
fn holders<'de, T: Deserialize<'de>>(
    shape: Shape,
    route: &Route,
    kind: &ValidationErrorsKind,
) -> Vec<&'static str> {
    let (inner, index) = match kind {
        ValidationErrorsKind::Struct(inner) => (Some(inner), None),
        ValidationErrorsKind::List(items) => (items.values().next(), Some(Step::Index(0))),
        ValidationErrorsKind::Field(_) => (None, None),
    };
    let (Shape::Struct(_, fields), Some(inner)) = (shape, inner) else { return Vec::new() };
    let holds = |field: &&str| {
        let last = [Some(Step::Name((*field).to_owned(), None)), index.clone()];
        let shape = shape_at::<T>(
            &route.probe.iter().cloned().chain(last.into_iter().flatten()).collect::<Vec<_>>(),
        );
        inner.0.keys().all(|name| shape.field(name).0 != usize::MAX)
    };
    fields.iter().copied().filter(holds).collect()
}

/// Their `Display` and `Debug` print the rejected values.
impl Holds for ValidationErrors {
    fn hold<'a>(&'a self, held: &mut NestedErrors<'a>) {
        held.quotes_input = true;
    }
}

impl Holds for ValidationError {
    fn hold<'a>(&'a self, held: &mut NestedErrors<'a>) {
        held.quotes_input = true;
    }
}

fn violation(error: &ValidationError, steps: &[Step], resource: Option<&str>) -> Violation {
    // `other` is the value of the field that this one must match, such as a password.
    let params = error.params.iter().filter(|(name, _)| *name != "value" && *name != "other");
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
