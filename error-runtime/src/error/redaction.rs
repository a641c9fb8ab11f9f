//! Tells which errors may print a secret, so that production's log has their names alone.

use error_locale::packed::variants::SENSITIVE;

use super::recognized::{any_is_registered, is_recognized_secret};
use super::{ApiError, Cause, ErrorRef, Foreign, NestedErrors, Report, Repr, Row, chain};

/// What the log has in place of a secret.
pub(crate) const REDACTED: &str = "[redacted]";

/// The search goes no deeper than this, which bounds its stack.
const MAX_DEPTH: usize = 256;
/// A report redacts its own text, so one that lies deeper than this is safe to pass over.
const MAX_REPORT_DEPTH: usize = 64;

/// Whether the error's `Display` or `Debug` may show a secret.
pub(crate) fn is_sensitive(error: ErrorRef<'_>) -> bool {
    is_sensitive_at(0, error)
}

/// Whether one of the error's fields or causes may show a secret.
pub(crate) fn holds_sensitive(error: &dyn ApiError) -> bool {
    holds_sensitive_at(0, error)
}

/// Whether all that a wrapper's field says is a secret: it is `sensitive`, or it is a generic error
/// that cannot see the secret in its own argument.
#[inline]
pub(crate) fn hides_its_field(wrapper: &dyn ApiError) -> bool {
    let Some(row) = wrapper.__row() else { return false };
    row.variant().has(SENSITIVE) && !has_secret_in_context_only(row)
        || row.table.wraps_generic_type && wraps_unseen_secret(wrapper)
}

/// The error that a wrapper renders cannot see the fields beside it, so it cannot repeat them.
#[inline(never)]
fn has_secret_in_context_only(row: Row) -> bool {
    let Some(source_slot) = row.extras().source_slot else { return false };
    row.variant().fields().any(|(slot, field)| slot == source_slot && !field.is_sensitive)
}

#[inline(never)]
fn wraps_unseen_secret(wrapper: &dyn ApiError) -> bool {
    let nested = NestedErrors::of(wrapper);
    nested.has_unseen_secret && !nested.errors.is_empty()
}

fn is_sensitive_at(depth: usize, error: ErrorRef<'_>) -> bool {
    match error {
        ErrorRef::Error(_) if depth > MAX_DEPTH => true,
        ErrorRef::Error(error) => {
            let has_marked_field =
                matches!(error.__row(), Some(row) if row.variant().has(SENSITIVE));
            has_marked_field || holds_sensitive_at(depth, error)
        }
        ErrorRef::Report(_) if depth > MAX_REPORT_DEPTH => false,
        ErrorRef::Report(report) => match &report.0.repr {
            Repr::Error(error) => is_sensitive_at(depth + 1, ErrorRef::Error(&**error)),
            Repr::Batch { items, .. } => {
                items.iter().any(|item| is_sensitive_at(depth + 1, ErrorRef::Report(item)))
            }
            Repr::Foreign(_) | Repr::Status(_) => false,
        },
    }
}

fn holds_sensitive_at(depth: usize, error: &dyn ApiError) -> bool {
    let nested = NestedErrors::of(error);
    if nested.quotes_input || nested.has_unseen_secret {
        return true;
    }
    if nested.errors.iter().any(|inner| is_sensitive_at(depth + 1, *inner)) {
        return true;
    }
    // The causes of a nested error have just been searched with it.
    if nested.errors.is_empty()
        && let Some(error) = error.as_error()
        && let Some(source) = super::foreign::source_of(error)
    {
        return leads_to_secret(source);
    }
    false
}

/// Whether a foreign error, or a cause whose text it may repeat, holds rejected values or is a
/// recognized error with a secret.
pub(crate) fn leads_to_secret(error: Cause<'_>) -> bool {
    if !cfg!(feature = "__validator") && !any_is_registered() {
        return false;
    }
    for link in chain(error) {
        // A report guards its own text and causes.
        if link.is::<Report>() {
            return false;
        }
        if quotes_input(link) || is_recognized_secret(link) {
            return true;
        }
    }
    false
}

/// Whether a secret is in a box or a context of anyhow's, which its chain of causes does not show.
pub(crate) fn hides_secret(foreign: &Foreign) -> bool {
    if foreign.has_secret_context() {
        return true;
    }
    match foreign.hidden() {
        Some(hidden) => leads_to_secret(hidden),
        None => false,
    }
}

/// Whether a foreign error's own text holds rejected values.
pub(crate) fn quotes_input(error: Cause<'_>) -> bool {
    #[cfg(feature = "validator-0_20")]
    if super::foreign::downcast::<validator_0_20::ValidationErrors>(error).is_some()
        || super::foreign::downcast::<validator_0_20::ValidationError>(error).is_some()
    {
        return true;
    }
    #[cfg(feature = "validator-0_21")]
    if super::foreign::downcast::<validator::ValidationErrors>(error).is_some()
        || super::foreign::downcast::<validator::ValidationError>(error).is_some()
    {
        return true;
    }
    let _ = error;
    false
}
