//! What the value that `?` left in a GraphQL error turns out to be.

use std::any::Any;
use std::sync::Arc;

use async_graphql::registry::Registry;

use crate::error::{
    CommonError, ErrorRef, Foreign, Found, REDACTED, Report, Repr, address_of, downcast_any,
    is_sensitive,
};
use crate::failure::Mappings;
use crate::observe::recognize_hint;
use crate::upstream::Upstream;

pub(super) enum Source<'a> {
    /// It renders as itself.
    Known(ErrorRef<'a>),
    /// It is an error, so rules and the application's errors are looked for among its causes.
    Foreign(Foreign),
    /// It is registered, but this renderer does not send it as itself.
    Unrecognized(Found<'a>),
    /// Nothing but its text can be read.
    Opaque(&'a dyn Any),
    /// The error has no source.
    Absent,
}

impl<'a> Source<'a> {
    pub(super) fn of(value: &'a Arc<dyn Any + Send + Sync>, mappings: &Mappings) -> Self {
        if let Some(known) = builtin_error(&**value) {
            return Self::Known(known);
        }
        let found = Found::in_any(&**value);
        if let Some(found) = found
            && mappings.recognized.admits(found)
            && !mappings.rules.has_type_of(&**value)
        {
            return Self::Known(ErrorRef::Error(found.error));
        }
        match (Foreign::in_any(value, &mappings.rules), found) {
            (Some(foreign), _) => Self::Foreign(foreign),
            (None, Some(found)) => Self::Unrecognized(found),
            (None, None) => Self::Opaque(&**value),
        }
    }

    /// Where the error lies. The fields that got one error from a `DataLoader` agree on it. Boxes of
    /// empty types all have one address, so those have none.
    pub(super) fn address(&self) -> Option<usize> {
        fn of<T: ?Sized>(value: &T) -> Option<usize> {
            Some(address_of(value)).filter(|address| *address != align_of_val(value))
        }
        match self {
            Self::Known(ErrorRef::Error(error)) | Self::Unrecognized(Found { error, .. }) => {
                of(*error)
            }
            Self::Known(ErrorRef::Report(report)) => of(*report),
            Self::Foreign(foreign) => of(foreign.error()),
            Self::Opaque(value) => of(*value),
            Self::Absent => None,
        }
    }

    /// What would have sent it as something other than the generic 500.
    pub(super) fn hint(&self) -> Option<String> {
        match self {
            Self::Known(_) => None,
            Self::Unrecognized(found) => Some(recognize_hint((found.finder.name)())),
            Self::Absent => {
                Some("to send a text to the client, return an `ApiError` or a `Report`".to_owned())
            }
            Self::Foreign(_) | Self::Opaque(_) => {
                let hint = "to map this error, use `.rule(...)`, or `.recognize::<E>()` for a generic `ApiError`";
                Some(hint.to_owned())
            }
        }
    }

    /// Lends it to `take` as something that can be rendered. `text` is its `Display`.
    pub(super) fn lend<T>(
        &self,
        text: &str,
        mappings: &Mappings,
        schema: &Registry,
        take: impl FnOnce(ErrorRef<'_>) -> T,
    ) -> T {
        let report = match self {
            Self::Known(known) => return take(*known),
            Self::Foreign(foreign) => match validation_report(foreign, mappings, schema) {
                Some(report) => report,
                None => Report::new(Repr::Foreign(foreign.clone())),
            },
            Self::Unrecognized(found) => {
                let is_secret = is_sensitive(ErrorRef::Error(found.error));
                Report::internal(if is_secret { REDACTED } else { text }.to_owned())
            }
            Self::Opaque(_) | Self::Absent => Report::internal(text.to_owned()),
        };
        take(ErrorRef::Report(&report))
    }
}

fn builtin_error(value: &dyn Any) -> Option<ErrorRef<'_>> {
    if let Some(report) = downcast_any::<Report>(value) {
        return Some(ErrorRef::Report(report));
    }
    if let Some(common) = downcast_any::<CommonError>(value) {
        return Some(ErrorRef::Error(common));
    }
    Some(ErrorRef::Error(downcast_any::<Upstream>(value)?))
}

#[cfg(not(feature = "__validator"))]
fn validation_report(_: &Foreign, _: &Mappings, _: &Registry) -> Option<Report> {
    None
}

/// The 422 for `input.validate()?`, unless the application has a rule for it.
#[cfg(feature = "__validator")]
fn validation_report(foreign: &Foreign, mappings: &Mappings, schema: &Registry) -> Option<Report> {
    let name_of = |rust_name: &str| input_name(schema, rust_name);
    let error = foreign.error();
    let mut violations = Vec::new();
    #[cfg(feature = "validator-0_20")]
    violations.extend(crate::integrations::validator_0_20::in_error(error, &name_of));
    #[cfg(feature = "validator-0_21")]
    violations.extend(crate::integrations::validator_0_21::in_error(error, &name_of));
    if violations.is_empty() || mappings.rules.apply(error).is_some() {
        return None;
    }
    Some(Report::validation(violations))
}

/// How the schema's input objects spell a field, if one has it under a name of the same words.
#[cfg(feature = "__validator")]
fn input_name(schema: &Registry, rust_name: &str) -> Option<String> {
    use async_graphql::registry::MetaType;

    let mut spellings = crate::input::spellings(rust_name);
    // async-graphql's default, camelCase, comes before the name as it is.
    spellings.rotate_left(1);
    spellings.into_iter().find(|name| {
        schema.types.values().any(|ty| matches!(ty, MetaType::InputObject { input_fields, .. } if input_fields.contains_key(name)))
    })
}
