//! The texts of a failure and its causes, without those that may hold a secret.

use std::fmt::{Display, Write};

use error_locale::packed::variants::{DELEGATES, KEYED, SENSITIVE};

use crate::error::{ApiError, Cause, ErrorRef, Foreign, NestedErrors, Repr, Row, chain};
use crate::failure::{Arena, MAX_HOPS, Resolved};
use crate::upstream::Upstream;

/// What a value prints, up to where its `Display` fails. `to_string` would panic there.
pub(crate) fn text_of(value: &dyn Display) -> String {
    let mut text = String::new();
    let _ = write!(text, "{value}");
    text
}

fn held(error: &dyn ApiError) -> NestedErrors<'_> {
    let mut held = NestedErrors::default();
    error.__hold(&mut held);
    held
}

/// Whether the subject's `Display` or `Debug` may show a `sensitive` field.
pub(crate) fn is_sensitive(subject: ErrorRef<'_>) -> bool {
    match subject {
        ErrorRef::Error(error) => {
            error.__row().is_some_and(|row| row.variant().has(SENSITIVE)) || holds_sensitive(error)
        }
        ErrorRef::Report(report) => match &report.0.core {
            Repr::Error(error) => is_sensitive(ErrorRef::Error(&**error)),
            Repr::Batch(items, _) => items.iter().any(|item| is_sensitive(ErrorRef::Report(item))),
            Repr::Foreign(_) | Repr::Status(_) => false,
        },
    }
}

pub(crate) fn holds_sensitive(error: &dyn ApiError) -> bool {
    let held = held(error);
    held.quotes_input || held.subjects.into_iter().any(is_sensitive)
}

/// The upstream failure that a failure is, holds or has for a cause.
pub(crate) fn upstream_of<'a>(resolved: &Resolved<'a>) -> Option<&'a Upstream> {
    fn within(subject: ErrorRef<'_>) -> Option<&Upstream> {
        match subject {
            ErrorRef::Error(error) => {
                let held = held(error);
                held.upstream.or_else(|| held.subjects.into_iter().find_map(within))
            }
            ErrorRef::Report(report) => {
                let own =
                    if let Repr::Foreign(foreign) = &report.0.core { Some(foreign) } else { None };
                own.into_iter()
                    .chain(&report.0.causes)
                    .flat_map(Foreign::links)
                    .find_map(|link| link.downcast_ref())
            }
        }
    }
    resolved.trail().iter().copied().chain([ErrorRef::Error(resolved.error)]).find_map(within)
}

pub(crate) struct CauseChain {
    is_redacted: bool,
    /// Each text, and whether it tells of something that the client's body does not.
    texts: Vec<(String, bool)>,
    /// Where the texts of the error or the item at hand start.
    start: usize,
    /// How many texts are wanted.
    most: usize,
    /// How many reports inside one another are being walked.
    depth: usize,
}

impl CauseChain {
    pub(crate) fn of(resolved: &Resolved<'_>, is_redacted: bool) -> Self {
        Self::up_to(usize::MAX, resolved, is_redacted)
    }

    /// The first text alone. A report prints it, and a cause may print a report, so finding the
    /// rest too would double the work at each level.
    pub(crate) fn headline(resolved: &Resolved<'_>) -> String {
        Self::up_to(1, resolved, true).texts.pop().map(|(text, _)| text).unwrap_or_default()
    }

    fn up_to(most: usize, resolved: &Resolved<'_>, is_redacted: bool) -> Self {
        let mut diagnosis = Self { is_redacted, texts: Vec::new(), start: 0, most, depth: 0 };
        diagnosis.walk(resolved);
        diagnosis
    }

    pub(crate) fn into_texts(self) -> Vec<String> {
        self.texts.into_iter().map(|(text, _)| text).collect()
    }

    pub(crate) fn into_causes(self) -> Vec<String> {
        self.texts.into_iter().filter(|(_, is_cause)| *is_cause).map(|(text, _)| text).collect()
    }

    /// A wrapper often prints just what it wraps.
    fn push(&mut self, value: &dyn Display, is_cause: bool) {
        if self.texts.len() == self.most {
            return;
        }
        let text = text_of(value);
        match self.texts[self.start..].iter_mut().find(|(other, _)| *other == text) {
            Some((_, was_cause)) => *was_cause |= is_cause,
            None => self.texts.push((text, is_cause)),
        }
    }

    fn walk(&mut self, resolved: &Resolved<'_>) {
        let trail = resolved.trail();
        for (step, subject) in trail.iter().enumerate() {
            let next = trail.get(step + 1).copied().unwrap_or(ErrorRef::Error(resolved.error));
            match subject {
                ErrorRef::Error(error)
                    if held(*error).subjects.iter().any(|field| field.is(next)) =>
                {
                    self.wrapper(*error)
                }
                ErrorRef::Error(error) => {
                    self.error(*error, step + 1 == trail.len() && !resolved.is_original)
                }
                ErrorRef::Report(report) => {
                    if let Repr::Foreign(foreign) = &report.0.core {
                        self.chain(foreign.error(), next);
                    }
                }
            }
        }
        // A built-in error that stands for something else says nothing of it.
        if resolved.is_original
            && !(resolved.row.table.is_builtin
                && resolved.variant.has(KEYED)
                && self.texts.len() > self.start)
        {
            self.error(resolved.error, false);
        }
        for cause in resolved.reports().flat_map(|report| &report.0.causes) {
            self.chain(cause.error(), ErrorRef::Error(resolved.error));
        }
        for item in resolved.items() {
            self.start = self.texts.len();
            self.walk(item);
        }
    }

    fn enter(&mut self, subject: ErrorRef<'_>) {
        if self.depth < MAX_HOPS && self.texts.len() < self.most {
            self.depth += 1;
            self.walk(&Resolved::new(subject, None, &Arena::default()));
            self.depth -= 1;
        }
    }

    /// The variant's row, if it must be logged by its name.
    fn secret_row(&self, error: &dyn ApiError) -> Option<Row> {
        error.__row().filter(|_| self.is_redacted && is_sensitive(ErrorRef::Error(error)))
    }

    /// A `transparent` variant, whose field is the trail's next step.
    fn wrapper(&mut self, error: &dyn ApiError) {
        match (self.secret_row(error), display_of(error)) {
            (Some(row), _) => self.push(&row.name(), false),
            (None, Some(display)) => self.push(display, false),
            (None, None) => {}
        }
    }

    fn error(&mut self, error: &dyn ApiError, is_internal: bool) {
        let held = held(error);
        let is_cause = is_internal || held.upstream.is_some();
        let mut source = error.as_error().and_then(|error| error.source());
        match self.secret_row(error) {
            None => self.push(display_of(error).unwrap_or(&format_args!("{error:?}")), is_cause),
            Some(row) => {
                self.push(&row.name(), is_cause);
                // `source` would lead to the secret as to a plain error, and print it.
                let is_only_field =
                    row.variant().has(DELEGATES) && row.variant().fields().count() == 1;
                source = source.filter(|_| !held.has_secret_source && !is_only_field);
                for secret in held.subjects.into_iter().filter(|subject| is_sensitive(*subject)) {
                    source = None;
                    self.enter(secret);
                }
            }
        }
        if let Some(source) = source {
            self.chain(source, ErrorRef::Error(error));
        }
    }

    /// It ends at a report, which it walks unless that is `next`, and so walked by the caller.
    fn chain(&mut self, error: Cause<'_>, next: ErrorRef<'_>) {
        for link in chain(error) {
            match link.downcast_ref().map(ErrorRef::Report) {
                Some(report) if report.is(next) => return,
                Some(report) => return self.enter(report),
                None if self.is_redacted && quotes_input(link) => {
                    self.push(&"the input is not valid", true)
                }
                None => self.push(link, true),
            }
        }
    }
}

fn display_of(error: &dyn ApiError) -> Option<&dyn Display> {
    error.as_error().map(|error| error as &dyn Display).or(error.__display())
}

/// Whether an error's text holds rejected values.
fn quotes_input(link: Cause<'_>) -> bool {
    #[cfg(feature = "validator-0_21")]
    if link.is::<validator::ValidationErrors>() || link.is::<validator::ValidationError>() {
        return true;
    }
    let _ = link;
    false
}
