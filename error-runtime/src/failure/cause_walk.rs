//! Visits the text of a failure and of each of its causes, without those that may hold a secret.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::fmt::Display;

use error_locale::packed::variants::{DELEGATES, KEYED, SENSITIVE};

use super::arena::ArenaCursor;
use super::resolve::MAX_WRAPPERS;
use super::{Resolved, resolve_alone};
use crate::error::{
    ApiError, Cause, ErrorRef, NestedErrors, REDACTED, Report, Repr, Row, chain, is_sensitive,
    leads_to_secret, quotes_input,
};

/// Takes the texts of a walk.
pub(super) trait Visitor {
    /// `is_cause` says whether the text tells of something that the client's body does not. It
    /// returns whether it wants another text.
    fn visit(&mut self, text: &dyn Display, is_cause: bool) -> bool;

    /// The texts that follow are those of the next item of a batch.
    fn next_item(&mut self) {}
}

/// How a report's `Debug` is to print, while it may be a part of another error's text.
///
/// If each report listed and quoted its causes there, the text would double with each level.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NestedDebug {
    /// No walk is printing a text, so it prints in full.
    Full,
    /// It prints its first text alone.
    Headline,
    /// It prints no text, since the walk can visit that report by itself.
    Brief,
    /// As `Brief`, and it has happened.
    WasBrief,
}

thread_local! {
    pub(super) static NESTED_DEBUG: Cell<NestedDebug> = const { Cell::new(NestedDebug::Full) };
}

/// Puts the mode back, even if the application's `Display` panics.
struct RestoreMode(NestedDebug);

impl Drop for RestoreMode {
    fn drop(&mut self) {
        NESTED_DEBUG.set(self.0);
    }
}

pub(super) struct CauseWalk<'a, 'v> {
    visitor: &'v mut dyn Visitor,
    arena: ArenaCursor<'a>,
    is_redacted: bool,
    /// Whether the walk is inside a `sensitive` field, where every text is a secret.
    is_inside_secret: bool,
    /// Whether the error or the item at hand has had a text.
    has_text: bool,
    is_done: bool,
    /// How many reports inside one another are being walked.
    depth: usize,
    /// Whether a report lay too deep to be walked.
    pub(super) is_cut: bool,
    /// The addresses of the reports that were entered. A field and a cause may lead to the same one.
    entered: BTreeSet<usize>,
}

impl<'a, 'v> CauseWalk<'a, 'v> {
    pub(super) fn new(
        visitor: &'v mut dyn Visitor,
        arena: ArenaCursor<'a>,
        is_redacted: bool,
    ) -> Self {
        Self {
            visitor,
            arena,
            is_redacted,
            is_inside_secret: false,
            has_text: false,
            is_done: false,
            depth: 0,
            is_cut: false,
            entered: BTreeSet::new(),
        }
    }

    /// Walks a failure, and those of its items that are wanted.
    pub(super) fn failure(&mut self, resolved: &Resolved<'a>, wants_item: &dyn Fn(usize) -> bool) {
        let was_inside_secret = self.is_inside_secret;
        self.trail(resolved);
        // A built-in error that stands for something else says nothing of it.
        let is_stand_in =
            self.has_text && resolved.row.table.is_builtin && resolved.row.variant().has(KEYED);
        if resolved.is_original && !is_stand_in {
            self.error(resolved.error, false);
        }
        for report in resolved.reports() {
            for cause in &report.0.causes {
                self.foreign(cause.error(), ErrorRef::Error(resolved.error));
            }
        }
        for (index, item) in resolved.items.iter().enumerate() {
            if !self.is_done && wants_item(index) {
                self.visitor.next_item();
                self.has_text = false;
                self.failure(item, &|_| true);
            }
        }
        self.is_inside_secret = was_inside_secret;
    }

    fn trail(&mut self, resolved: &Resolved<'a>) {
        for (index, step) in resolved.trail.iter().enumerate() {
            if self.is_done {
                return;
            }
            let following = resolved.trail.get(index + 1).copied();
            let next = following.unwrap_or(ErrorRef::Error(resolved.error));
            match *step {
                ErrorRef::Report(report) => {
                    if let Repr::Foreign(foreign) = &report.0.repr {
                        self.foreign(foreign.error(), next);
                    }
                }
                ErrorRef::Error(wrapper) => {
                    let is_internal = following.is_none() && !resolved.is_original;
                    if NestedErrors::of(wrapper).errors.iter().any(|field| field.is(next)) {
                        self.transparent(wrapper);
                    } else {
                        self.error(wrapper, is_internal);
                    }
                    if self.is_redacted && !is_internal && has_sensitive_field(wrapper) {
                        self.is_inside_secret = true;
                    }
                }
            }
        }
    }

    /// A wrapper whose field is the trail's next step.
    fn transparent(&mut self, wrapper: &dyn ApiError) {
        if let Some(row) = self.row_if_secret(wrapper) {
            self.visit(&row.name(), false, NestedDebug::Headline);
        } else if let Some(display) = display_of(wrapper) {
            self.visit(display, false, NestedDebug::Brief);
        }
    }

    fn error(&mut self, error: &'a dyn ApiError, is_internal: bool) {
        let nested = NestedErrors::of(error);
        let is_cause = is_internal || nested.itself.is_some();
        let mut follows_source = true;
        if let Some(row) = self.row_if_secret(error) {
            self.visit(&row.name(), is_cause, NestedDebug::Headline);
            // `source` would lead to the secret as to a plain error, and print it.
            let has_one_field = row.variant().has(DELEGATES) && row.variant().fields().count() == 1;
            follows_source = !nested.has_secret_source && !has_one_field;
            for inner in nested.errors.iter() {
                if is_sensitive(*inner) {
                    follows_source = false;
                    self.enter_field(*inner, row);
                }
            }
        } else if self.is_inside_secret {
            self.visit(&REDACTED, is_cause, NestedDebug::Headline);
        } else {
            self.own_text(error, &nested, is_cause);
        }
        if follows_source
            && let Some(standard) = error.as_error()
            && let Some(source) = standard.source()
        {
            self.foreign(source, ErrorRef::Error(error));
        }
    }

    /// An error's `Display`, else its `Debug`, and then the reports that this left out.
    fn own_text(&mut self, error: &dyn ApiError, nested: &NestedErrors<'a>, is_cause: bool) {
        let holds_report = nested.errors.iter().any(|inner| inner.as_report().is_some());
        let mode = if holds_report { NestedDebug::Brief } else { NestedDebug::Headline };
        let mode = match display_of(error) {
            Some(display) => self.visit(display, is_cause, mode),
            None => self.visit(&format_args!("{error:?}"), is_cause, mode),
        };
        if mode != NestedDebug::WasBrief {
            return;
        }
        for inner in nested.errors.iter() {
            if inner.as_report().is_some() {
                self.enter(*inner);
            }
        }
    }

    /// A chain of foreign errors. It ends at a report, which it walks unless that is `next`, and so
    /// is walked by the caller.
    fn foreign(&mut self, error: Cause<'a>, next: ErrorRef<'_>) {
        for link in chain(error) {
            if self.is_done {
                return;
            }
            if let Some(report) = link.downcast_ref::<Report>() {
                if !ErrorRef::Report(report).is(next) {
                    self.enter(ErrorRef::Report(report));
                }
                return;
            }
            if self.is_redacted && quotes_input(link) {
                self.visit(&"the input is not valid", true, NestedDebug::Headline);
            } else if self.is_inside_secret || self.is_redacted && leads_to_secret(link) {
                self.visit(&REDACTED, true, NestedDebug::Headline);
            } else {
                self.visit(link, true, NestedDebug::Headline);
            }
        }
    }

    /// An error in a field of a variant, which may be the `sensitive` one.
    fn enter_field(&mut self, inner: ErrorRef<'a>, owner: Row) {
        let was_inside_secret = self.is_inside_secret;
        self.is_inside_secret |= owner.variant().has(SENSITIVE);
        self.enter(inner);
        self.is_inside_secret = was_inside_secret;
    }

    fn enter(&mut self, error: ErrorRef<'a>) {
        if self.is_done {
            return;
        }
        if self.depth == MAX_WRAPPERS {
            self.is_cut = true;
            return;
        }
        if let Some(report) = error.as_report()
            && !self.entered.insert(std::ptr::from_ref(report).addr())
        {
            return;
        }
        self.depth += 1;
        let resolved = resolve_alone(error, &mut self.arena);
        self.failure(&resolved, &|_| true);
        self.depth -= 1;
    }

    /// The variant's row, if it must be logged by its name.
    fn row_if_secret(&self, error: &dyn ApiError) -> Option<Row> {
        if self.is_inside_secret || self.is_redacted && is_sensitive(ErrorRef::Error(error)) {
            return error.__row();
        }
        None
    }

    /// It returns the mode as the text left it.
    fn visit(&mut self, text: &dyn Display, is_cause: bool, mode: NestedDebug) -> NestedDebug {
        if self.is_done {
            return mode;
        }
        let _restore = RestoreMode(NESTED_DEBUG.replace(mode));
        self.has_text = true;
        self.is_done = !self.visitor.visit(text, is_cause);
        NESTED_DEBUG.get()
    }
}

fn display_of(error: &dyn ApiError) -> Option<&dyn Display> {
    match error.as_error() {
        Some(standard) => Some(standard),
        None => error.__display(),
    }
}

fn has_sensitive_field(error: &dyn ApiError) -> bool {
    matches!(error.__row(), Some(row) if row.variant().has(SENSITIVE))
}
