//! Turns the tree of `validator`'s errors into a list of violations.

use error_pointer::Model;
use error_pointer::rust_path::{Locate, Nested, RustPath};

use super::validator::{ValidationError, ValidationErrors, ValidationErrorsKind};
use crate::Violation;
use crate::door::Place;
use crate::integrations::widened::as_written;

/// The key of a struct's own errors.
pub(super) const WHOLE: &str = "__all__";
/// The key under which a list that is validated by itself has its items' errors.
const ITEMS: &str = "_tmp_validator";

/// The first `limit` violations, in the order of the fields.
pub(super) fn violations(
    errors: &ValidationErrors,
    model: Model,
    limit: usize,
    locate: Locate<'_>,
) -> Vec<Violation> {
    let mut walk = Walk { path: RustPath::new(model), limit, locate, found: Vec::new() };
    walk.fields(errors);
    walk.found
}

struct Walk<'a, 'b> {
    path: RustPath<'a>,
    limit: usize,
    locate: Locate<'b>,
    found: Vec<Violation>,
}

impl<'a> Walk<'a, '_> {
    fn is_full(&self) -> bool {
        self.found.len() >= self.limit
    }

    fn fields(&mut self, errors: &'a ValidationErrors) {
        let resource = self.path.struct_name();
        let mut fields = Vec::new();
        for (name, kind) in &errors.0 {
            fields.push((self.path.position_of(unraw(name)), unraw(name), kind));
        }
        fields.sort_by_key(|(position, name, _)| (*position, *name));
        for (_, name, kind) in fields {
            if self.is_full() {
                return;
            }
            if name == WHOLE || name == ITEMS {
                self.field(kind, resource);
                continue;
            }
            self.path.push_name(name, nested(kind).as_ref());
            self.field(kind, resource);
            self.path.pop();
        }
    }

    fn field(&mut self, kind: &'a ValidationErrorsKind, resource: Option<&str>) {
        match kind {
            ValidationErrorsKind::Field(errors) => {
                for error in errors.iter().take(self.limit - self.found.len()) {
                    let violation = self.violation(error, resource);
                    self.found.push(violation);
                }
            }
            ValidationErrorsKind::Struct(errors) => self.fields(errors),
            ValidationErrorsKind::List(items) => {
                for (index, errors) in items {
                    if self.is_full() {
                        return;
                    }
                    self.path.push_index(*index);
                    self.fields(errors);
                    self.path.pop();
                }
            }
        }
    }

    fn violation(&mut self, error: &ValidationError, resource: Option<&str>) -> Violation {
        let mut params = Vec::new();
        for (name, value) in &error.params {
            // `other` is the value of the field that this one must match, such as a password.
            if name != "value" && name != "other" {
                params.push((name.to_string(), as_written(value)));
            }
        }
        params.sort_by(|(a, _), (b, _)| a.cmp(b));
        let rejected_value = error.params.get("value");
        Violation {
            code: error.code.to_string(),
            possible_code: None,
            resource: resource.map(str::to_owned),
            place: Place::Body((self.locate)(&mut self.path, rejected_value)),
            field_name: self.path.field_name().map(str::to_owned),
            params,
            rejected_value: rejected_value.map(as_written),
            message: error.message.as_deref().map(str::to_owned),
            label: None,
        }
    }
}

fn nested(kind: &ValidationErrorsKind) -> Option<Nested<'_>> {
    let errors = match kind {
        ValidationErrorsKind::Field(_) => return None,
        ValidationErrorsKind::Struct(errors) => errors,
        ValidationErrorsKind::List(items) => items.values().next()?,
    };
    let names = errors.0.keys().map(|name| unraw(name)).filter(|name| *name != WHOLE);
    let is_list = matches!(kind, ValidationErrorsKind::List(_));
    Some(Nested { is_list, names: names.collect() })
}

fn unraw(name: &str) -> &str {
    name.strip_prefix("r#").unwrap_or(name)
}
