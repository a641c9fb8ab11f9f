//! The errors of garde 0.23 as violations, with the codes and messages that `validator`'s rules have.
//!
//! ```
//! use error_runtime::{Context, Renderer, garde_0_23::validate};
//!
//! #[derive(Debug, serde::Deserialize, garde::Validate)]
//! #[serde(rename_all = "camelCase")]
//! struct SignUp {
//!     #[garde(length(min = 3))]
//!     user_name: String,
//! }
//!
//! let report = validate(&SignUp { user_name: "a".into() }).unwrap_err();
//! let record = Renderer::default().record(&report, &Context::new());
//! assert_eq!(record.violations()[0].pointer(), Some("/userName"));
//! assert_eq!(record.violations()[0].message(), Some("The length must be at least 3"));
//! ```
//!
//! | garde's rule | Code | Variables |
//! |---|---|---|
//! | `length`, `range` | The same | The one of `min` and `max` that was broken |
//! | `email`, `url`, `ip`, `required`, `credit_card`, `phone_number` | The same | |
//! | `pattern`, `ascii`, `alphanumeric` | `regex` | |
//! | `prefix`, `suffix` | `regex` | `prefix`, `suffix` |
//! | `contains` | `contains` | `needle` |
//! | `matches` | `must_match` | |
//! | `custom` | Its error's text, as in `Error::new("isbn")`, if the renderer has the message `api-error-rule-isbn`. Otherwise `invalid` | |
//!
//! Any other text of a `custom` rule is in one language and often quotes the input, so it is sent only
//! with [`rejected_values`](crate::RendererBuilder::rejected_values), in place of the value. garde does not
//! report rejected values or serde's names. So the type needs `Debug`, which shows Rust's names in their order; nothing
//! else is read from it. A pointer ends at a map, and at the struct that holds a flattened field. It also ends at a struct
//! where the order tells nothing: if a field is renamed to another's name, or one is renamed and another skipped.

mod rules;

use std::fmt::Debug;

use error_pointer::rust_path::{Locate, Nested, RustPath};
use error_pointer::{Declarations, Model};
use garde::Validate;
use garde::error::Kind;
use serde::Deserialize;

use self::rules::{Codes, violation_of};
use super::rules::in_query;
use crate::door::Place;
use crate::{Report, Violation};

#[cfg(feature = "__web")]
crate::door::extractors::wrappers! {
    /// Around the `Json`, `Form` or `Query` of [`web`](crate::web): extracts, and then fails with a 422
    /// that lists every rule of garde that `T` breaks, under the names that the client sent.
    ///
    /// The rules get the default of their context. For another, call [`validate_with`].
    ///
    /// ```
    /// use error_runtime::{garde_0_23::Valid, web::Form};
    ///
    /// #[derive(Debug, serde::Deserialize, garde::Validate)]
    /// struct SignUp {
    ///     #[garde(length(min = 3))]
    ///     name: String,
    /// }
    ///
    /// async fn sign_up(Valid(Form(form)): Valid<Form<SignUp>>) -> String {
    ///     form.name
    /// }
    /// ```
    Valid;
}

/// Validates a value, and reports every broken rule at once. The [module](self) has an example.
#[track_caller]
pub fn validate<'de, T: Validate<Context: Default> + Deserialize<'de> + Debug>(
    value: &T,
) -> Result<(), Report> {
    validate_with(value, &T::Context::default())
}

/// As [`validate`], for rules that take a context.
#[track_caller]
pub fn validate_with<'de, T: Validate + Deserialize<'de> + Debug>(
    value: &T,
    context: &T::Context,
) -> Result<(), Report> {
    let violations = violations(value, context);
    if violations.is_empty() { Ok(()) } else { Err(Report::validation(violations)) }
}

/// As [`validate`], for a value that came from a query.
#[track_caller]
pub fn validate_query<'de, T: Validate<Context: Default> + Deserialize<'de> + Debug>(
    value: &T,
) -> Result<(), Report> {
    let violations = violations(value, &T::Context::default());
    if violations.is_empty() {
        return Ok(());
    }
    Err(Report::validation(violations.into_iter().map(in_query)))
}

/// Validates a value, and gives its violations to be joined with others.
///
/// It takes the value, since garde's own report has lost the rules and kept only English texts.
pub fn violations<'de, T: Validate + Deserialize<'de> + Debug>(
    value: &T,
    context: &T::Context,
) -> Vec<Violation> {
    let Err(errors) = garde::i18n::with_i18n(Codes, || value.validate_with(context)) else {
        return Vec::new();
    };
    let model = Model::of::<T>().declared_as(Declarations::of(value));
    located(&errors, model, usize::MAX, &mut |path, _| path.steps_from(0))
}

/// What `Valid` runs.
#[cfg(feature = "__web")]
pub(crate) fn check<T: Validate<Context: Default> + Debug>(
    value: &T,
) -> Result<(), (garde::Report, Declarations)> {
    garde::i18n::with_i18n(Codes, || value.validate())
        .map_err(|errors| (errors, Declarations::of(value)))
}

#[cfg(feature = "__web")]
impl super::rules::valid::Broken for (garde::Report, Declarations) {
    fn count(&self) -> usize {
        self.0.iter().count()
    }

    fn violations(&self, model: Model, limit: usize, locate: Locate<'_>) -> Vec<Violation> {
        let (errors, declarations) = self;
        located(errors, model.declared_as(declarations.clone()), limit, locate)
    }
}

fn located(
    errors: &garde::Report,
    model: Model,
    limit: usize,
    locate: Locate<'_>,
) -> Vec<Violation> {
    let mut path = RustPath::new(model);
    let mut found = Vec::new();
    for (place, error) in errors.iter().take(limit) {
        // `Display` would not tell a key with a dot in it from two.
        let steps = place.__iter().rev().filter(|(kind, _)| *kind != Kind::None);
        let steps: Vec<(Kind, &str)> = steps.map(|(kind, name)| (kind, name.as_str())).collect();
        let mut order = Vec::new();
        let mut violation = violation_of(error.message());
        for (depth, &(kind, name)) in steps.iter().enumerate() {
            if let (Kind::Index, Ok(index)) = (kind, name.parse()) {
                order.push(index);
                path.push_index(index);
                continue;
            }
            let name = name.strip_prefix("r#").unwrap_or(name);
            order.push(path.position_of(name));
            violation.resource = path.struct_name().map(str::to_owned);
            path.push_name(name, nested(&steps[depth + 1..]).as_ref());
        }
        violation.place = Place::Body(locate(&mut path, None));
        violation.field_name = path.field_name().map(str::to_owned);
        steps.iter().for_each(|_| path.pop());
        found.push((order, violation));
    }
    // garde takes a struct's fields in the order of the alphabet.
    found.sort_by(|(a, _), (b, _)| a.cmp(b));
    found.into_iter().map(|(_, violation)| violation).collect()
}

/// What the next steps tell of a field.
fn nested<'a>(rest: &[(Kind, &'a str)]) -> Option<Nested<'a>> {
    match *rest {
        [(Kind::Key, name), ..] => Some(Nested { is_list: false, names: vec![name] }),
        [(Kind::Index, _), (Kind::Key, name), ..] => {
            Some(Nested { is_list: true, names: vec![name] })
        }
        _ => None,
    }
}
