//! Visits the text of a failure and of each of its causes, without those that may hold a secret.

use std::cell::Cell;
use std::fmt::Display;

use error_locale::packed::variants::{DELEGATES, FORWARDS_DISPLAY, KEYED, SENSITIVE};

use super::resolve::{ArenaCursor, MAX_WRAPPERS, resolve_without_items};
use super::{Resolved, resolve_alone};
use crate::error::{
    ApiError, Cause, Delegate, ErrorRef, ForeignRef, Found, NestedErrors, REDACTED, Report, Repr,
    Row, downcast, hides_its_field, is_sensitive, leads_to_secret, links_with_hidden_secret,
    quotes_input,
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
    /// The addresses of the reports that were entered, sorted. A field and a cause may lead to the same one.
    entered: Vec<usize>,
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
            entered: Vec::new(),
        }
    }

    /// Walks a failure, and those of its items that are wanted.
    pub(super) fn failure(&mut self, resolved: &Resolved<'a>, wants_item: &dyn Fn(usize) -> bool) {
        let was_inside_secret = self.is_inside_secret;
        self.is_inside_secret |= self.is_redacted && resolved.is_in_secret_batch;
        self.trail(resolved);
        if is_wrapped_too_often(resolved) {
            let text = format!("more than {MAX_WRAPPERS} wrappers are around the error");
            self.visit(&text, true, NestedDebug::Headline);
        }
        // A built-in error that stands for something else says nothing of it.
        let is_stand_in =
            self.has_text && resolved.row.table.is_builtin && resolved.row.variant().has(KEYED);
        if resolved.is_original && !is_stand_in {
            match resolved.reports().last().map(|report| &report.0.repr) {
                Some(Repr::Status(own)) => {
                    self.visit(
                        &own.status.unwrap_or(resolved.status),
                        false,
                        NestedDebug::Headline,
                    );
                }
                _ => self.error(resolved.error, false),
            }
        }
        for report in resolved.reports() {
            for cause in &report.0.causes {
                self.foreign(cause.borrowed(), ErrorRef::Error(resolved.error));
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

    /// Walks as far as the first text. It resolves no item before its turn, since each wrapper in
    /// a fold prints the whole fold below it.
    pub(super) fn first_text(&mut self, report: &'a Report) {
        let mut open_batches = vec![std::slice::from_ref(report).iter()];
        while !self.has_text
            && let Some(reports) = open_batches.last_mut()
        {
            let Some(report) = reports.next() else {
                open_batches.pop();
                continue;
            };
            let (resolved, items) = resolve_without_items(report, &mut self.arena);
            self.failure(&resolved, &|_| true);
            self.is_inside_secret |= self.is_redacted && resolved.is_from_sensitive_field();
            open_batches.push(items.iter());
        }
    }

    fn trail(&mut self, resolved: &Resolved<'a>) {
        // A fold's first item has every wrapper of the fold on its trail.
        let mut passed_over = MAX_WRAPPERS..resolved.inherited_steps;
        // The last wrapper leads on to as many again, and each prints all that is below it.
        if is_wrapped_too_often(resolved) {
            passed_over = 2..resolved.trail.len() - 1;
            self.is_inside_secret |= self.is_redacted && resolved.is_from_sensitive_field();
        }
        for (index, step) in resolved.trail.iter().enumerate() {
            if self.is_done {
                return;
            }
            if passed_over.contains(&index) {
                self.pass_over(*step);
                continue;
            }
            let following = resolved.trail.get(index + 1).copied();
            let next = following.unwrap_or(ErrorRef::Error(resolved.error));
            match *step {
                ErrorRef::Report(report) => {
                    if let Repr::Foreign(foreign) = &report.0.repr {
                        self.foreign(foreign.borrowed(), next);
                    }
                }
                ErrorRef::Error(wrapper) => {
                    let is_internal = following.is_none() && !resolved.is_original;
                    if NestedErrors::of(wrapper).errors.iter().any(|field| field.is(next)) {
                        self.transparent(wrapper);
                    } else {
                        self.error(wrapper, is_internal);
                    }
                    if self.is_redacted && !is_internal && hides_its_field(wrapper) {
                        self.is_inside_secret = true;
                    }
                }
            }
        }
    }

    /// Notes whether a step that is not walked would have had a text.
    fn pass_over(&mut self, step: ErrorRef<'_>) {
        self.is_cut |= match step {
            ErrorRef::Report(report) => matches!(report.0.repr, Repr::Foreign(_)),
            ErrorRef::Error(wrapper) => !forwards_display(wrapper),
        };
    }

    /// A wrapper whose field is the trail's next step.
    fn transparent(&mut self, wrapper: &dyn ApiError) {
        if let Some(row) = self.row_if_secret(wrapper) {
            self.visit(&row.name(), false, NestedDebug::Headline);
        } else if let Some(display) = display_of(wrapper) {
            if !forwards_display(wrapper) {
                self.visit(display, false, NestedDebug::Brief);
            }
        } else if has_context(wrapper) {
            self.visit(&format_args!("{wrapper:?}"), false, NestedDebug::Brief);
        }
    }

    fn error(&mut self, error: &'a dyn ApiError, is_internal: bool) {
        let nested = NestedErrors::of(error);
        let is_cause = is_internal || nested.itself.is_some();
        let mut follows_source = true;
        // `Debug` prints the errors in the fields, where `Display` need not.
        let mut omits_fields = false;
        if let Some(row) = self.row_if_secret(error) {
            self.visit(&row.name(), is_cause, NestedDebug::Headline);
            // `source` would lead to the secret as to a plain error, and print it.
            let variant = row.variant();
            let is_only_field = variant.has(DELEGATES | SENSITIVE) && variant.fields().count() == 1;
            follows_source =
                !nested.has_secret_source && !nested.has_unseen_secret && !is_only_field;
            let is_secret = variant.has(SENSITIVE) || nested.has_unseen_secret;
            omits_fields = !is_secret && !self.is_inside_secret;
            for inner in nested.errors.iter() {
                if is_sensitive(*inner) {
                    follows_source = false;
                    self.enter_field(*inner, is_secret);
                }
            }
        } else if self.is_inside_secret {
            self.visit(&REDACTED, is_cause, NestedDebug::Headline);
        } else {
            self.own_text(error, &nested, is_cause);
            omits_fields = display_of(error).is_some();
        }
        if follows_source && let Some(source) = source_of(error) {
            self.foreign(ForeignRef::new(source), ErrorRef::Error(error));
        }
        for inner in nested.errors.iter().filter(|_| omits_fields) {
            let was_entered = self.is_redacted && is_sensitive(*inner);
            if !was_entered && may_have_cause(*inner, 0) {
                self.enter(*inner);
            }
        }
    }

    /// An error's `Display`, else its `Debug`, and then the reports that this left out.
    fn own_text(&mut self, error: &dyn ApiError, nested: &NestedErrors<'a>, is_cause: bool) {
        let mut reports = Vec::new();
        gather_reports(nested, 0, &mut reports);
        let mode = if reports.is_empty() { NestedDebug::Headline } else { NestedDebug::Brief };
        let mode = match display_of(error) {
            Some(display) => self.visit(display, is_cause, mode),
            None => self.visit(&format_args!("{error:?}"), is_cause, mode),
        };
        if mode != NestedDebug::WasBrief {
            return;
        }
        for report in reports {
            self.enter(ErrorRef::Report(report));
        }
    }

    /// A chain of foreign errors. It ends at a report or at a registered error with a secret, which
    /// it walks. It also ends at `next`, which the caller walks.
    fn foreign(&mut self, foreign: ForeignRef<'a>, next: ErrorRef<'_>) {
        let secret_links = if self.is_redacted { links_with_hidden_secret(foreign) } else { 0 };
        for (index, link) in foreign.links().enumerate() {
            if self.is_done {
                return;
            }
            if let Some(report) = downcast::<Report>(link) {
                if !ErrorRef::Report(report).is(next) {
                    self.enter(ErrorRef::Report(report));
                }
                return;
            }
            if let Some(Found { error, .. }) = Found::in_cause(link) {
                if is_same_error(error, next) {
                    return;
                }
                if self.is_redacted && is_sensitive(ErrorRef::Error(error)) {
                    return self.enter(ErrorRef::Error(error));
                }
            }
            if self.is_redacted && quotes_input(link) {
                self.visit(&"the input is not valid", true, NestedDebug::Headline);
            } else if self.is_inside_secret
                || index < secret_links
                || self.is_redacted && leads_to_secret(link)
            {
                self.visit(&REDACTED, true, NestedDebug::Headline);
            } else {
                self.visit(link, true, NestedDebug::Headline);
            }
        }
    }

    /// An error in a field of a variant, which may be the one with the secret.
    fn enter_field(&mut self, inner: ErrorRef<'a>, is_secret: bool) {
        let was_inside_secret = self.is_inside_secret;
        self.is_inside_secret |= is_secret;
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
        if let Some(report) = error.as_report() {
            let address = std::ptr::from_ref(report).addr();
            let Err(place) = self.entered.binary_search(&address) else { return };
            self.entered.insert(place, address);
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

/// The reports in an error's fields, and in the fields of the errors that it holds.
fn gather_reports<'a>(nested: &NestedErrors<'a>, depth: usize, reports: &mut Vec<&'a Report>) {
    for inner in nested.errors.iter() {
        match *inner {
            ErrorRef::Report(report) => reports.push(report),
            ErrorRef::Error(_) if depth == MAX_WRAPPERS => {}
            ErrorRef::Error(error) => gather_reports(&NestedErrors::of(error), depth + 1, reports),
        }
    }
}

/// Whether an error may have more to tell the log than its detail tells the client.
fn may_have_cause(error: ErrorRef<'_>, depth: usize) -> bool {
    let ErrorRef::Error(error) = error else { return true };
    let holds_one =
        || NestedErrors::of(error).errors.iter().any(|inner| may_have_cause(*inner, depth + 1));
    matches!(error.__row(), Some(row) if row.variant().has(DELEGATES))
        || source_of(error).is_some()
        || depth < MAX_WRAPPERS && holds_one()
}

/// Whether resolving gave up, so that the generic 500 stands for an error that no text may show.
fn is_wrapped_too_often(resolved: &Resolved<'_>) -> bool {
    if resolved.is_original || resolved.trail.len() - resolved.inherited_steps < MAX_WRAPPERS {
        return false;
    }
    match resolved.trail.last() {
        Some(ErrorRef::Report(last)) => !matches!(last.0.repr, Repr::Batch { .. }),
        _ => true,
    }
}

/// The field of a `foreign` variant is its cause, whether or not its `Error` impl says so.
fn source_of(error: &dyn ApiError) -> Option<Cause<'_>> {
    if matches!(error.__row(), Some(row) if row.extras().is_foreign)
        && let Delegate::Foreign(foreign) = error.__delegate()
    {
        return Some(foreign.error);
    }
    error.as_error()?.source()
}

/// Whether a wrapper has fields beside the one that it renders.
fn has_context(wrapper: &dyn ApiError) -> bool {
    matches!(wrapper.__row(), Some(row) if row.extras().source_slot.is_some())
}

/// An address alone does not tell an error from its first field.
fn is_same_error(error: &dyn ApiError, other: ErrorRef<'_>) -> bool {
    let ErrorRef::Error(other) = other else { return false };
    std::ptr::addr_eq(error, other) && error.__row().map(Row::id) == other.__row().map(Row::id)
}

fn display_of(error: &dyn ApiError) -> Option<&dyn Display> {
    match error.as_error() {
        Some(standard) => Some(standard),
        None => error.__display(),
    }
}

fn forwards_display(error: &dyn ApiError) -> bool {
    matches!(error.__row(), Some(row) if row.variant().has(FORWARDS_DISPLAY))
}
