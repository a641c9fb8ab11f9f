//! Follows an error through its wrappers, rules and batches to what is rendered.

use std::cell::OnceCell;
use std::panic::Location;
use std::sync::atomic::Ordering;
use std::{mem, ptr};

use error_locale::packed::variants::DELEGATES;
use http::StatusCode;

use super::Resolved;
use super::foreign::{Mappings, NO_MAPPINGS};
use super::resolved::OwnText;
use crate::error::{ApiError, Builtin, Delegate, ErrorRef, Override, Report, Repr, Row, row_of};
use crate::value::Code;

/// More wrappers than these are taken for mappings that lead to each other.
pub(super) const MAX_WRAPPERS: usize = 64;
/// The same, for batches that a mapping makes inside a batch that a mapping made.
const MAX_REMAPPED_BATCHES: usize = 10_000;

/// What the log says of a result that lacks nothing, where only an error can be sent.
pub(crate) const NO_ERRORS: &str =
    "`Report::partial` with no errors was returned as an error; return its data instead";

/// What has happened on the way to an error. The items of a batch go on from their batch's.
#[derive(Clone, Copy, Default)]
pub(super) struct History {
    /// Rules apply once, so that one cannot lead back to itself.
    pub(super) has_used_rule: bool,
    mappings: usize,
    /// Whether an inner batch on the way came out of a `sensitive` field.
    is_secret: bool,
    /// A mapping makes a batch's items anew each time, so they cannot remember this themselves.
    is_logged: bool,
}

pub(super) struct Resolver<'a, 'c> {
    pub(super) mappings: &'a Mappings,
    arena: &'c mut ArenaCursor<'a>,
}

/// Resolves an error.
pub(crate) fn resolve<'a>(
    error: ErrorRef<'a>,
    mappings: &'a Mappings,
    arena: &mut ArenaCursor<'a>,
) -> Resolved<'a> {
    let mut resolver = Resolver { mappings, arena };
    let mut history = History::default();
    let mut resolved = Resolved::internal();
    if let Some(items) = resolver.follow(error, &mut history, &mut resolved) {
        resolver.resolve_batch(items, history, &mut resolved);
    }
    resolver.apply_overrides(&mut resolved);
    resolved
}

/// Resolves an error without a renderer's rules and overrides.
pub(crate) fn resolve_alone<'a>(error: ErrorRef<'a>, arena: &mut ArenaCursor<'a>) -> Resolved<'a> {
    resolve(error, &NO_MAPPINGS, arena)
}

/// As [`resolve_alone`], but it stops at a batch, and returns the items as they are.
pub(super) fn resolve_without_items<'a>(
    report: &'a Report,
    arena: &mut ArenaCursor<'a>,
) -> (Resolved<'a>, &'a [Report]) {
    let mut resolver = Resolver { mappings: &NO_MAPPINGS, arena };
    let mut resolved = Resolved::internal();
    let items = resolver.follow(ErrorRef::Report(report), &mut History::default(), &mut resolved);
    (resolved, items.unwrap_or_default())
}

impl<'a> Resolver<'a, '_> {
    /// Goes from wrapper to wrapper. If it comes to a batch, it returns the items.
    fn follow(
        &mut self,
        mut next: ErrorRef<'a>,
        history: &mut History,
        resolved: &mut Resolved<'a>,
    ) -> Option<&'a [Report]> {
        for _ in 0..MAX_WRAPPERS {
            match next {
                ErrorRef::Error(error) => {
                    let Some(row) = error.__row() else {
                        self.describe_handwritten(error, resolved);
                        break;
                    };
                    if !row.variant().has(DELEGATES) {
                        resolved.set_original(error, row);
                        break;
                    }
                    resolved.trail.push(next);
                    next = match error.__delegate() {
                        Delegate::Inner(inner) => inner,
                        Delegate::Mapped(report) => self.keep(report, history),
                        Delegate::Reworded(report) => {
                            resolved.note_own_text(error, row);
                            self.keep(report, history)
                        }
                        Delegate::Foreign(foreign) => self.recognize(foreign, history, resolved)?,
                        Delegate::Internal => break,
                    };
                }
                ErrorRef::Report(report) => {
                    resolved.trail.push(next);
                    resolved.take_customizations(report);
                    next = match &report.0.repr {
                        Repr::Error(error) => ErrorRef::Error(&**error),
                        Repr::Foreign(foreign) if report.0.is_hiding => {
                            self.map_hidden(foreign.borrowed(), history)?
                        }
                        Repr::Foreign(foreign) => {
                            self.recognize(foreign.borrowed(), history, resolved)?
                        }
                        Repr::Status(own) => {
                            resolved.set_original(
                                &Builtin::RequestFailed,
                                row_of(&Builtin::RequestFailed),
                            );
                            self.add_own_members(own, resolved);
                            break;
                        }
                        Repr::Batch { items, data } => {
                            resolved.data = data.as_deref();
                            return Some(items);
                        }
                    };
                }
            }
        }
        None
    }

    pub(super) fn keep(&mut self, mut report: Report, history: &mut History) -> ErrorRef<'a> {
        // A line of a mapping is not where anything failed. The log passes over a place in this crate.
        report.0.location = Location::caller();
        history.mappings += 1;
        ErrorRef::Report(self.arena.keep_report(report))
    }

    fn describe_handwritten(&mut self, error: &'a dyn ApiError, resolved: &mut Resolved<'a>) {
        resolved.set_original(error, row_of(&Builtin::Handwritten));
        let own = error.defaults().status(error.status()).code(error.code());
        let own = self.arena.keep_overrides(own);
        self.add_own_members(own, resolved);
    }

    /// For an error that has no row of its own. The application's override for its code goes above it.
    fn add_own_members(&self, own: &'a Override, resolved: &mut Resolved<'a>) {
        if let Some(code) = &own.code
            && let Some(application) = self.mappings.by_code.get(code.as_str())
        {
            resolved.overrides.push(application);
        }
        resolved.overrides.push(own);
        resolved.has_own_code = true;
    }

    fn apply_overrides(&self, resolved: &mut Resolved<'a>) {
        if !self.mappings.by_code.is_empty()
            && !resolved.has_own_code
            && let Some(application) = self.mappings.by_code.get(resolved.row.variant().code())
        {
            resolved.overrides.push(application);
        }
        if !resolved.overrides.is_empty() {
            resolved.apply_overrides();
        }
        if resolved.own_text.is_some() {
            self.apply_own_text(resolved);
        }
    }

    /// A `with` variant's own detail replaces that of the report that its function returned. One
    /// that a report around the variant or the application's override gives still wins.
    fn apply_own_text(&self, resolved: &mut Resolved<'a>) {
        let Some(own_text) = resolved.own_text else { return };
        // The generic 500 stands for something that no client may see, and a batch has its items.
        if !resolved.is_original {
            resolved.own_text = None;
            return;
        }
        resolved.replaced.detail = None;
        resolved.replaced.is_detail_secret = false;
        for (index, layer) in resolved.overrides.iter().enumerate() {
            let Some(detail) = &layer.detail else { continue };
            let mut of_application = self.mappings.by_code.values();
            if index < own_text.outer_overrides || of_application.any(|own| ptr::eq(own, *layer)) {
                resolved.replaced.detail = Some(detail);
                resolved.replaced.is_detail_secret = layer.is_detail_secret;
                return;
            }
        }
    }

    fn resolve_batch(&mut self, reports: &'a [Report], history: History, batch: &mut Resolved<'a>) {
        batch.items = self.flatten(reports, history);
        let head: &'static Builtin = match (batch.data, &batch.items[..]) {
            (None, []) => {
                let misuse = self.arena.keep_report(Report::internal(NO_ERRORS));
                return batch.trail.push(ErrorRef::Report(misuse));
            }
            (None, items) => {
                batch.status = common_status(items);
                &Builtin::MultipleErrors
            }
            (Some(_), []) => {
                batch.status = StatusCode::OK;
                &Builtin::CompleteResult
            }
            (Some(_), _) => {
                batch.status = StatusCode::MULTI_STATUS;
                &Builtin::PartialResult
            }
        };
        batch.error = head;
        batch.row = row_of(head);
    }

    /// The errors of a batch, with those of the batches inside it in their places.
    ///
    /// It keeps its own stack, since folding errors into a batch nests as deep as they are many.
    fn flatten(&mut self, reports: &'a [Report], history: History) -> Vec<Resolved<'a>> {
        let mut items = Vec::with_capacity(reports.len());
        let mut open_batches = vec![(reports.iter(), history)];
        // The way to the inner batches that have just been opened. Their first item takes it over,
        // for the causes, log fields and headers on it.
        let mut inherited = Vec::new();
        let mut remapped_batches = 0;
        while let Some((reports, outer)) = open_batches.last_mut() {
            let outer = *outer;
            let Some(report) = reports.next() else {
                open_batches.pop();
                continue;
            };
            let mut history = outer;
            let mut item = Resolved::internal();
            item.is_in_secret_batch = outer.is_secret;
            if let Some(inner) = self.follow(ErrorRef::Report(report), &mut history, &mut item) {
                let is_remapped = outer.mappings > 0 && history.mappings > outer.mappings;
                remapped_batches += usize::from(is_remapped);
                if !is_remapped || remapped_batches <= MAX_REMAPPED_BATCHES {
                    history.is_secret = item.is_from_sensitive_field();
                    history.is_logged |=
                        item.reports().any(|batch| batch.0.is_logged.load(Ordering::Relaxed));
                    inherited.extend_from_slice(&item.trail);
                    open_batches.push((inner.iter(), history));
                    continue;
                }
                item.data = None;
            }
            self.apply_overrides(&mut item);
            item.is_in_logged_batch = outer.is_logged;
            if !inherited.is_empty() {
                item.inherited_steps = inherited.len();
                inherited.extend_from_slice(&item.trail);
                item.trail = mem::take(&mut inherited);
            }
            items.push(item);
        }
        items
    }
}

impl<'a> Resolved<'a> {
    fn set_original(&mut self, error: &'a dyn ApiError, row: Row) {
        self.error = error;
        self.row = row;
        self.status = row.status();
        self.is_original = true;
    }

    /// The outermost variant that has a text of its own gives it.
    fn note_own_text(&mut self, error: &'a dyn ApiError, row: Row) {
        let outer_overrides = self.overrides.len();
        self.own_text.get_or_insert(OwnText { error, row, outer_overrides });
    }

    fn take_customizations(&mut self, report: &'a Report) {
        if let Some(overrides) = &report.0.overrides {
            self.overrides.push(overrides);
        }
        if !report.0.violations.is_empty() || report.0.omitted_violations > 0 {
            self.violations = &report.0.violations;
            self.omitted_violations = report.0.omitted_violations;
        }
    }
}

/// The items' status if they agree, else 500 if any is a 5xx, else 400.
fn common_status(items: &[Resolved<'_>]) -> StatusCode {
    if let [first, rest @ ..] = items
        && rest.iter().all(|item| item.status == first.status)
    {
        return first.status;
    }
    if items.iter().any(|item| item.status.is_server_error()) {
        return StatusCode::INTERNAL_SERVER_ERROR;
    }
    StatusCode::BAD_REQUEST
}

/// A derived error's own status.
pub fn status_of(error: &dyn ApiError) -> StatusCode {
    match error.__row() {
        Some(row) if !row.variant().has(DELEGATES) => row.status(),
        _ => resolve_alone(ErrorRef::Error(error), &mut Arena::default().cursor()).status,
    }
}

/// A derived error's own code.
pub fn code_of(error: &dyn ApiError) -> Code {
    match error.__row() {
        Some(row) if !row.variant().has(DELEGATES) => row.code(),
        _ => resolve_alone(ErrorRef::Error(error), &mut Arena::default().cursor()).code(),
    }
}

impl Report {
    /// The status, before the renderer's rules and overrides.
    pub fn status(&self) -> StatusCode {
        resolve_alone(ErrorRef::Report(self), &mut Arena::default().cursor()).status
    }

    /// The code, before the renderer's rules and overrides.
    pub fn code(&self) -> Code {
        resolve_alone(ErrorRef::Report(self), &mut Arena::default().cursor()).code()
    }
}

/// A list that grows through a shared reference. It allocates only when something is kept.
#[derive(Default)]
pub(crate) struct Arena(OnceCell<Box<Node>>);

#[derive(Default)]
struct Node {
    report: OnceCell<Report>,
    overrides: OnceCell<Override>,
    rest: Arena,
}

/// Adds to the end of an arena.
pub(crate) struct ArenaCursor<'a>(&'a Arena);

impl Arena {
    /// One arena has one cursor.
    pub(crate) fn cursor(&self) -> ArenaCursor<'_> {
        ArenaCursor(self)
    }

    /// A loop, since a batch can make the list too long for recursion.
    fn clear(&mut self) {
        let mut next = self.0.take();
        while let Some(mut node) = next {
            next = node.rest.0.take();
        }
    }
}

impl Drop for Arena {
    fn drop(&mut self) {
        if self.0.get().is_some() {
            self.clear();
        }
    }
}

impl<'a> ArenaCursor<'a> {
    pub(super) fn keep_report(&mut self, report: Report) -> &'a Report {
        self.new_node().report.get_or_init(|| report)
    }

    pub(super) fn keep_overrides(&mut self, overrides: Override) -> &'a Override {
        self.new_node().overrides.get_or_init(|| overrides)
    }

    fn new_node(&mut self) -> &'a Node {
        let node = self.0.0.get_or_init(Box::default);
        self.0 = &node.rest;
        node
    }
}
