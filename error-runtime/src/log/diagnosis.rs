//! The texts of a failure and its causes, without those that may hold a secret.

use std::fmt::{Display, Write};

use error_locale::packed::variants::{DELEGATES, SENSITIVE};

use crate::foreign::{Foreign, Link, chain};
use crate::report::Core;
use crate::resolve::{Arena, Resolved};
use crate::subject::{Held, Subject};
use crate::{ApiError, Report, Upstream};

/// What a value prints, up to where its `Display` fails. `to_string` would panic there.
pub(crate) fn text_of(value: &dyn Display) -> String {
    let mut text = String::new();
    let _ = write!(text, "{value}");
    text
}

fn held(error: &dyn ApiError) -> Held<'_> {
    let mut held = Held::default();
    error.__hold(&mut held);
    held
}

/// Whether the subject's `Display` or `Debug` may show a `sensitive` field.
pub(crate) fn is_sensitive(subject: Subject<'_>) -> bool {
    match subject {
        Subject::Error(error) => {
            error.__row().is_some_and(|row| row.variant().has(SENSITIVE)) || holds_sensitive(error)
        }
        Subject::Report(report) => match &report.0.core {
            Core::Error(error) => is_sensitive(Subject::Error(&**error)),
            Core::Several(items, _) => items.iter().any(|item| is_sensitive(Subject::Report(item))),
            Core::Foreign(_) => false,
        },
    }
}

pub(crate) fn holds_sensitive(error: &dyn ApiError) -> bool {
    held(error).subjects.into_iter().any(is_sensitive)
}

/// The upstream failure that a failure is, holds or has for a cause.
pub(crate) fn upstream_of<'a>(resolved: &Resolved<'a>) -> Option<&'a Upstream> {
    fn within(subject: Subject<'_>) -> Option<&Upstream> {
        match subject {
            Subject::Error(error) => {
                let held = held(error);
                held.upstream.or_else(|| held.subjects.into_iter().find_map(within))
            }
            Subject::Report(report) => {
                let own =
                    if let Core::Foreign(foreign) = &report.0.core { Some(foreign) } else { None };
                own.into_iter()
                    .chain(&report.0.causes)
                    .flat_map(Foreign::links)
                    .find_map(|link| link.downcast_ref())
            }
        }
    }
    resolved.trail().iter().copied().chain([Subject::Error(resolved.error)]).find_map(within)
}

pub(crate) struct Diagnosis {
    is_redacted: bool,
    /// Each text, and whether it tells of something that the client's body does not.
    texts: Vec<(String, bool)>,
    /// Where the texts of the error or the item at hand start.
    start: usize,
}

impl Diagnosis {
    pub(crate) fn of(resolved: &Resolved<'_>, is_redacted: bool) -> Self {
        let mut diagnosis = Self { is_redacted, texts: Vec::new(), start: 0 };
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
    fn push(&mut self, text: String, is_cause: bool) {
        match self.texts[self.start..].iter_mut().find(|(other, _)| *other == text) {
            Some((_, was_cause)) => *was_cause |= is_cause,
            None => self.texts.push((text, is_cause)),
        }
    }

    fn walk(&mut self, resolved: &Resolved<'_>) {
        for (step, subject) in resolved.trail().iter().enumerate() {
            match subject {
                Subject::Error(error) => {
                    let is_internal = step + 1 == resolved.trail().len() && !resolved.is_original;
                    self.error(*error, is_internal);
                }
                Subject::Report(report) => {
                    if let Core::Foreign(foreign) = &report.0.core {
                        self.chain(foreign.error());
                    }
                }
            }
        }
        if resolved.is_original {
            self.error(resolved.error, false);
        }
        for report in resolved.reports() {
            report.0.causes.iter().for_each(|cause| self.chain(cause.error()));
        }
        for item in resolved.items() {
            self.start = self.texts.len();
            self.walk(item);
        }
    }

    fn error(&mut self, error: &dyn ApiError, is_internal: bool) {
        let held = held(error);
        let is_cause = is_internal || held.upstream.is_some();
        let Some(row) =
            error.__row().filter(|_| self.is_redacted && is_sensitive(Subject::Error(error)))
        else {
            let display = error.as_error().map(|error| error as &dyn Display).or(error.__display());
            self.push(
                display.map_or_else(|| text_of(&format_args!("{error:?}")), text_of),
                is_cause,
            );
            return error
                .as_error()
                .and_then(|error| error.source())
                .into_iter()
                .for_each(|source| self.chain(source));
        };
        self.push(row.name(), is_cause);
        let secrets: Vec<Subject<'_>> =
            held.subjects.into_iter().filter(|subject| is_sensitive(*subject)).collect();
        // `source` would lead to those errors as plain ones, and print them.
        if secrets.is_empty()
            && !held.has_secret_source
            && !(row.variant().has(DELEGATES) && row.variant().fields().count() == 1)
        {
            error
                .as_error()
                .and_then(|error| error.source())
                .into_iter()
                .for_each(|source| self.chain(source));
        }
        for secret in secrets {
            self.walk(&Resolved::new(secret, None, &Arena::default()));
        }
    }

    fn chain(&mut self, error: Link<'_>) {
        for link in chain(error) {
            if let Some(report) = link.downcast_ref::<Report>() {
                return self.walk(&Resolved::new(Subject::Report(report), None, &Arena::default()));
            }
            self.push(text_of(link), true);
        }
    }
}
