//! Tells which errors may print a secret, so that production's log has their names alone.

use std::any::TypeId;
use std::cell::RefCell;

use error_locale::packed::variants::SENSITIVE;

use super::{
    ApiError, Cause, ErrorRef, ForeignRef, Found, NestedErrors, Param, Part, Report, Repr, Row,
    TypeSearch, address_of, chain, downcast, row_of,
};

/// What the log has in place of a secret.
pub(crate) const REDACTED: &str = "[redacted]";

/// The search goes no deeper than this, which bounds its stack.
const MAX_DEPTH: usize = 256;
/// A report redacts its own text, so one that lies deeper than this is safe to pass over.
const MAX_REPORT_DEPTH: usize = 64;
/// One search looks into this many errors that it found in chains, and takes any more for secrets.
const MAX_SEARCHED: usize = 64;

/// Whether the error's `Display` or `Debug` may show a secret.
pub(crate) fn is_sensitive(error: ErrorRef<'_>) -> bool {
    is_sensitive_at(0, error)
}

/// Whether the field in a slot is `sensitive`, or may print a secret that lies in it.
pub(crate) fn is_field_secret(error: &dyn ApiError, row: Row, slot: u8) -> bool {
    let variant = row.variant();
    if variant.has(SENSITIVE)
        && variant.fields().any(|(own, field)| own == slot && field.is_sensitive)
    {
        return true;
    }
    match error.__param(slot) {
        Param::Display(_) | Param::DisplayList(_) | Param::Instant(_) => {
            holds_sensitive_at(0, error)
        }
        // An error redacts its own detail, unless it is generic and cannot see its argument's secret.
        param => param.has_errors() && NestedErrors::of(error).has_unseen_secret,
    }
}

/// Whether all that a wrapper's field says is a secret: it is `sensitive`, or it is a generic error
/// that cannot see the secret in its own argument.
pub(crate) fn hides_its_field(wrapper: &dyn ApiError) -> bool {
    let Some(row) = wrapper.__row() else { return false };
    row.variant().has(SENSITIVE) && !has_secret_in_context_only(row)
        || row.table.wraps_generic_type && wraps_unseen_secret(wrapper)
}

/// The error that a wrapper renders cannot see the fields beside it, so it cannot repeat them.
fn has_secret_in_context_only(row: Row) -> bool {
    let Some(source_slot) = row.extras().source_slot else { return false };
    row.variant().fields().any(|(slot, field)| slot == source_slot && !field.is_sensitive)
}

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
/// registered error with a secret.
pub(crate) fn leads_to_secret(error: Cause<'_>) -> bool {
    for link in chain(error) {
        // A report guards its own text and causes.
        if downcast::<Report>(link).is_some() {
            return false;
        }
        if is_secret(link) {
            return true;
        }
    }
    false
}

/// Whether a secret is in a box or a context of anyhow's, which its chain of causes does not show.
pub(crate) fn hides_secret(foreign: ForeignRef<'_>) -> bool {
    links_with_hidden_secret(foreign) > 0
}

/// How many of the first links may print such a secret. Those below it cannot.
pub(crate) fn links_with_hidden_secret(foreign: ForeignRef<'_>) -> usize {
    let mut secrets = foreign.contexts();
    secrets.retain(|context| has_new_secret(*context));
    let has_pointee = foreign.pointee().is_some();
    if secrets.is_empty() && !has_pointee {
        return 0;
    }
    let mut count = 0;
    for (index, link) in
        foreign.links().take_while(|link| downcast::<Report>(*link).is_none()).enumerate()
    {
        let is_context = secrets.iter().any(|context| context.place == address_of(link));
        if is_context || has_pointee && is_secret(link) {
            count = index + 1;
        }
    }
    count
}

fn is_secret(link: Cause<'_>) -> bool {
    quotes_input(link) || Found::in_cause(link).is_some_and(has_new_secret)
}

/// Whether a foreign error's own text holds rejected values.
pub(crate) fn quotes_input(error: Cause<'_>) -> bool {
    #[cfg(feature = "validator-0_20")]
    if downcast::<validator_0_20::ValidationErrors>(error).is_some()
        || downcast::<validator_0_20::ValidationError>(error).is_some()
    {
        return true;
    }
    #[cfg(feature = "validator-0_21")]
    if downcast::<validator::ValidationErrors>(error).is_some()
        || downcast::<validator::ValidationError>(error).is_some()
    {
        return true;
    }
    let _ = error;
    false
}

/// Whether a variant must not send the `Display` that it inherits from its enum. `fields` has the
/// types of its fields.
pub fn hides_display(error: &dyn ApiError, fields: &[Part<'_>]) -> bool {
    row_of(error).status().is_server_error()
        || TypeSearch::default().any(fields)
        || is_sensitive(ErrorRef::Error(error))
}

thread_local! {
    /// The errors that the search at hand has looked into.
    static SEARCHED: RefCell<Vec<(TypeId, usize)>> = const { RefCell::new(Vec::new()) };
}

/// Ends a search, even if the application's code panics.
struct EndOfSearch;

impl Drop for EndOfSearch {
    fn drop(&mut self) {
        let _ = SEARCHED.try_with(|searched| searched.borrow_mut().clear());
    }
}

/// An error's field and its `source` lead to the same errors, so a search that looked into each
/// whenever it met it would double with every level, and never leave a cycle.
fn has_new_secret(found: Found<'_>) -> bool {
    let earlier = SEARCHED.try_with(|searched| {
        let mut searched = searched.borrow_mut();
        if searched.contains(&found.id()) {
            return None;
        }
        let count = searched.len();
        if count < MAX_SEARCHED {
            searched.push(found.id());
        }
        Some(count)
    });
    match earlier {
        // If it has a secret, the first look at it says so.
        Ok(None) => false,
        Ok(Some(0)) => {
            let _end = EndOfSearch;
            is_sensitive(ErrorRef::Error(found.error))
        }
        Ok(Some(MAX_SEARCHED)) | Err(_) => true,
        Ok(Some(_)) => is_sensitive(ErrorRef::Error(found.error)),
    }
}
