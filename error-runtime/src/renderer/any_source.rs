//! What a value that a library holds as `dyn Any`, such as a GraphQL error's source, turns out to be.

use std::any::Any;
use std::sync::Arc;

use crate::error::{
    Cause, CommonError, ErrorRef, Foreign, Found, REDACTED, Report, Repr, Violation, address_of,
    downcast_any, is_sensitive,
};
use crate::failure::Mappings;
use crate::observe::recognize_hint;
use crate::upstream::Upstream;

pub(crate) enum AnySource<'a> {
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

impl<'a> AnySource<'a> {
    pub(crate) fn of(value: &'a Arc<dyn Any + Send + Sync>, mappings: &Mappings) -> Self {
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
    pub(crate) fn address(&self) -> Option<usize> {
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
    pub(crate) fn hint(&self) -> Option<String> {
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

    /// Lends it to `take` as something that can be rendered. `text` is its `Display`. An error that
    /// has violations is a 422, unless the application has a rule for it.
    pub(crate) fn lend<T>(
        &self,
        text: &str,
        mappings: &Mappings,
        violations_of: &dyn Fn(Cause<'_>) -> Vec<Violation>,
        take: impl FnOnce(ErrorRef<'_>) -> T,
    ) -> T {
        let report = match self {
            Self::Known(known) => return take(*known),
            Self::Foreign(foreign) => {
                let violations = violations_of(foreign.error());
                if violations.is_empty() || mappings.rules.apply(foreign.error()).is_some() {
                    Report::new(Repr::Foreign(foreign.clone()))
                } else {
                    Report::validation(violations)
                }
            }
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
