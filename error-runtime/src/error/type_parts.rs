//! Tells from a field's type whether it may print a secret, where no walk reaches its value.
//!
//! The derive splits the type as it is written, and the compiler says what each part is. So a
//! container needs no impl of ours for `Container<Secret>` to be known for what it holds.

use super::{Table, registry};

/// A type as it is written: what it is, and its arguments, elements or referent.
#[derive(Clone, Copy, Debug)]
pub struct Part<'a>(pub Role, pub &'a [Part<'a>]);

/// What a type is, to the search for secrets.
#[derive(Clone, Copy, Debug)]
pub enum Role {
    /// Nothing that we know but its `type_name`, so its value is not walked.
    Foreign(&'static str),
    /// An error or a report that shows no secret of its own, and whose arguments are not walked.
    Plain,
    /// It prints rejected values, or it stands for any error at all.
    Secret,
    /// A pointer to an error.
    Pointer,
    /// It holds errors as its last part. The function gives their role.
    Collection(fn() -> Role),
    /// An error with the derive.
    Derived(DerivedType),
}

/// What the derive knows of an error type.
#[derive(Clone, Copy, Debug)]
pub struct DerivedType {
    /// Its table.
    pub table: &'static Table,
    /// Its full name, which tells apart the instances of a generic type.
    pub name: &'static str,
    /// For each type or const parameter, whether its bounds let the type look inside it.
    pub walked_parameters: &'static [bool],
    /// Whether any of its fields can print a secret.
    pub has_secret: fn(&mut TypeSearch) -> bool,
}

/// One search through types, which may hold each other.
#[derive(Debug, Default)]
pub struct TypeSearch {
    visited: Vec<(usize, &'static str)>,
}

impl TypeSearch {
    /// Whether some value of one of the types prints a secret.
    pub fn any(&mut self, parts: &[Part<'_>]) -> bool {
        parts.iter().any(|part| self.can_print_secret(*part))
    }

    fn can_print_secret(&mut self, Part(role, parts): Part<'_>) -> bool {
        match role {
            Role::Secret => true,
            // An alias or a type parameter hides what it points to.
            Role::Pointer if parts.is_empty() => true,
            Role::Collection(item) if parts.is_empty() => self.can_print_secret(Part(item(), &[])),
            Role::Derived(derived) => self.has_secret_field(derived) || self.any(parts),
            Role::Foreign(name) if parts.is_empty() => self.names_secret(name),
            Role::Foreign(_) | Role::Plain | Role::Pointer | Role::Collection(_) => self.any(parts),
        }
    }

    /// An alias or a type parameter hides a type's parts from the derive, but its full name has them.
    fn names_secret(&mut self, type_name: &str) -> bool {
        for path in type_name.split(['<', '>', '(', ')', '[', ']', ',', ';', '&', ' ']) {
            if let Some(finder) = registry::named(path)
                && self.can_print_secret(Part((finder.role)(), &[]))
            {
                return true;
            }
        }
        false
    }

    fn has_secret_field(&mut self, derived: DerivedType) -> bool {
        let id = (derived.table.id(), derived.name);
        // Its first visit answers for it.
        if self.visited.contains(&id) {
            return false;
        }
        self.visited.push(id);
        (derived.has_secret)(self)
    }

    /// Whether a secret can lie where the walk of the type's value does not go.
    pub(super) fn can_hide_secret(&mut self, Part(role, parts): Part<'_>) -> bool {
        for (index, part) in parts.iter().enumerate() {
            let is_found = if is_walked(role, parts, index) {
                self.can_hide_secret(*part)
            } else {
                self.can_print_secret(*part)
            };
            if is_found {
                return true;
            }
        }
        false
    }
}

/// Whether the walk of a value goes on to one of its type's parts.
fn is_walked(owner: Role, parts: &[Part<'_>], index: usize) -> bool {
    let is_known = |part: &Part<'_>| !matches!(part.0, Role::Foreign(_));
    match owner {
        Role::Foreign(_) | Role::Plain | Role::Secret => false,
        // A map's hasher follows its values.
        Role::Pointer | Role::Collection(_) => parts.iter().rposition(is_known) == Some(index),
        // With an alias or a default, the parts may not line up with the parameters.
        Role::Derived(derived) => {
            let walked = derived.walked_parameters;
            walked.len() == parts.len() && walked[index]
        }
    }
}
