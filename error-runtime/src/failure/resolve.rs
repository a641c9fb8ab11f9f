//! Follows an error through its wrappers, rules and batches to what is rendered.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering;
use std::{mem, ptr};

use error_locale::packed::variants::DELEGATES;
use http::StatusCode;

use super::Resolved;
use super::arena::{Arena, ArenaCursor};
use super::resolved::OwnText;
use crate::error::{
    ApiError, Builtin, Cause, CommonError, Delegate, ErrorRef, ForeignRef, Found, Override,
    Recognized, Report, Repr, Row, Rules, address_of, downcast, row_of,
};
use crate::upstream::Upstream;
use crate::value::{Code, ShortList, text_of};

/// More wrappers than these are taken for mappings that lead to each other.
pub(super) const MAX_WRAPPERS: usize = 64;
/// The same, for batches that a mapping makes inside a batch that a mapping made.
const MAX_REMAPPED_BATCHES: usize = 10_000;

/// What the log says of a result that lacks nothing, where only an error can be sent.
pub(crate) const NO_ERRORS: &str =
    "`Report::partial` with no errors was returned as an error; return its data instead";

/// The renderer's part in resolving.
#[derive(Default)]
pub(crate) struct Mappings {
    pub(crate) rules: Rules,
    pub(crate) recognized: Recognized,
    pub(crate) by_code: BTreeMap<String, Override>,
}

/// The failure as it is before any renderer sees it.
static NO_MAPPINGS: Mappings =
    Mappings { rules: Rules::NONE, recognized: Recognized::NONE, by_code: BTreeMap::new() };

/// What has happened on the way to an error. The items of a batch go on from their batch's.
#[derive(Clone, Copy, Default)]
struct History {
    /// Rules apply once, so that one cannot lead back to itself.
    has_used_rule: bool,
    mappings: usize,
    /// Whether an inner batch on the way came out of a `sensitive` field.
    is_secret: bool,
    /// A mapping makes a batch's items anew each time, so they cannot remember this themselves.
    is_logged: bool,
}

struct Resolver<'a, 'c> {
    mappings: &'a Mappings,
    arena: &'c mut ArenaCursor<'a>,
}

/// Resolves an error. It fills `resolved` in place, since that is too large to move for nothing.
#[inline(always)]
pub(crate) fn resolve<'a>(
    error: ErrorRef<'a>,
    mappings: &'a Mappings,
    arena: &mut ArenaCursor<'a>,
    resolved: &mut Resolved<'a>,
) {
    let mut resolver = Resolver { mappings, arena };
    let mut history = History::default();
    if let Some(items) = resolver.follow(error, &mut history, resolved) {
        resolver.resolve_batch(items, history, resolved);
    }
    resolver.apply_overrides(resolved);
}

/// Resolves an error without a renderer's rules and overrides.
pub(crate) fn resolve_alone<'a>(error: ErrorRef<'a>, arena: &mut ArenaCursor<'a>) -> Resolved<'a> {
    let mut resolved = Resolved::internal();
    resolve(error, &NO_MAPPINGS, arena, &mut resolved);
    resolved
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
    #[inline(always)]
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

    fn keep(&mut self, report: Report, history: &mut History) -> ErrorRef<'a> {
        history.mappings += 1;
        ErrorRef::Report(self.arena.keep_report(report))
    }

    /// What a foreign error stands for: a rule's report, or an error among its causes that renders as
    /// itself.
    #[inline(never)]
    fn recognize(
        &mut self,
        foreign: ForeignRef<'a>,
        history: &mut History,
        resolved: &mut Resolved<'a>,
    ) -> Option<ErrorRef<'a>> {
        let contexts = foreign.contexts();
        for link in foreign.links() {
            if let Some(next) =
                self.apply_rules(link, history).or_else(|| builtin_error(foreign, link))
            {
                return Some(next);
            }
            let own_contexts = contexts.iter().filter(|context| context.place == address_of(link));
            for found in Found::in_cause(link).into_iter().chain(own_contexts.copied()) {
                if self.mappings.recognized.admits(found) {
                    return Some(ErrorRef::Error(found.error));
                }
                // An `internal` variant hides its causes, whether or not it would render as itself.
                let delegates =
                    matches!(found.error.__row(), Some(row) if row.variant().has(DELEGATES));
                if delegates && matches!(found.error.__delegate(), Delegate::Internal) {
                    return None;
                }
                resolved.unrecognized.get_or_insert((found.finder.name)());
            }
        }
        None
    }

    /// What the rules make of an error that [`Report::internal`] hides.
    #[inline(never)]
    fn map_hidden(
        &mut self,
        mut foreign: ForeignRef<'a>,
        history: &mut History,
    ) -> Option<ErrorRef<'a>> {
        'reports: for _ in 0..MAX_WRAPPERS {
            for link in foreign.links() {
                if let Some(next) = self.apply_rules(link, history) {
                    return Some(next);
                }
                // Its causes are another service's, which no rule for ours is meant for.
                if downcast::<Upstream>(link).is_some() {
                    return None;
                }
                // A report's `source` skips the error that it was made from.
                if let Some(report) = downcast::<Report>(link)
                    && let Repr::Foreign(inner) = &report.0.repr
                {
                    foreign = inner.borrowed();
                    continue 'reports;
                }
            }
            break;
        }
        None
    }

    fn apply_rules(&mut self, link: Cause<'a>, history: &mut History) -> Option<ErrorRef<'a>> {
        if !history.has_used_rule
            && let Some(report) = self.mappings.rules.apply(link)
        {
            history.has_used_rule = true;
            return Some(self.keep(report, history));
        }
        tower_error(link)
    }

    #[inline(never)]
    fn describe_handwritten(&mut self, error: &'a dyn ApiError, resolved: &mut Resolved<'a>) {
        resolved.set_original(error, row_of(&Builtin::Handwritten));
        let own = error.defaults().status(error.status()).code(error.code());
        let own = self.arena.keep_overrides(own);
        self.add_own_members(own, resolved);
    }

    /// For an error that has no row of its own. The application's override for its code goes above it.
    #[inline(never)]
    fn add_own_members(&self, own: &'a Override, resolved: &mut Resolved<'a>) {
        if let Some(code) = &own.code
            && let Some(application) = self.mappings.by_code.get(code.as_str())
        {
            resolved.overrides.push(application);
        }
        resolved.overrides.push(own);
        resolved.is_customized = true;
        resolved.has_own_code = true;
    }

    #[inline]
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
    #[inline(never)]
    fn apply_own_text(&self, resolved: &mut Resolved<'a>) {
        let Some(own_text) = resolved.own_text else { return };
        // The generic 500 stands for something that no client may see, and a batch has its items.
        if !resolved.is_original {
            resolved.own_text = None;
            return;
        }
        resolved.is_customized = true;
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

    #[inline(never)]
    fn resolve_batch(&mut self, reports: &'a [Report], history: History, batch: &mut Resolved<'a>) {
        batch.items = self.flatten(reports, history);
        batch.is_customized = true;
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
                item.trail = ShortList::Heap(mem::take(&mut inherited));
            }
            items.push(item);
        }
        items
    }
}

impl<'a> Resolved<'a> {
    #[inline(always)]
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

    #[inline]
    fn take_customizations(&mut self, report: &'a Report) {
        if let Some(overrides) = &report.0.overrides {
            self.overrides.push(overrides);
            self.is_customized = true;
        }
        if !report.0.violations.is_empty() || report.0.omitted_violations > 0 {
            self.violations = &report.0.violations;
            self.omitted_violations = report.0.omitted_violations;
            self.is_customized = true;
        }
    }
}

impl Mappings {
    /// A cause, if it renders as itself.
    #[cfg(feature = "__layer")]
    pub(crate) fn known_error<'e>(&self, link: Cause<'e>) -> Option<ErrorRef<'e>> {
        let admitted = Found::in_cause(link).filter(|found| self.recognized.admits(*found));
        builtin_error(ForeignRef::new(link), link)
            .or(admitted.map(|found| ErrorRef::Error(found.error)))
    }
}

/// A cause, if it is one of this crate's errors.
pub(super) fn builtin_error<'a>(foreign: ForeignRef<'a>, link: Cause<'a>) -> Option<ErrorRef<'a>> {
    if let Some(report) = foreign.downcast::<Report>(link) {
        return Some(ErrorRef::Report(report));
    }
    if let Some(upstream) = foreign.downcast::<Upstream>(link) {
        return Some(ErrorRef::Error(upstream));
    }
    Some(ErrorRef::Error(foreign.downcast::<CommonError>(link)?))
}

/// The error for a failure of tower's `timeout` or `load_shed`. To name their types would bring in
/// tokio's timers, so they are told by being empty and by their text.
fn tower_error(link: Cause<'_>) -> Option<ErrorRef<'static>> {
    if size_of_val(link) > 0 || Found::in_cause(link).is_some() {
        return None;
    }
    match text_of(&link).as_str() {
        "request timed out" => Some(ErrorRef::Error(&CommonError::GatewayTimeout)),
        "service overloaded" => Some(ErrorRef::Error(&CommonError::ServiceUnavailable)),
        _ => None,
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
