//! The texts of a failure and its causes, within a limit, and the upstream behind it.

use std::fmt::Display;
use std::mem;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::cause_walk::{CauseWalk, Visitor};
use super::{Arena, Resolved};
use crate::error::{ErrorRef, Foreign, NestedErrors, Report, Repr, downcast, panic_text};
use crate::upstream::Upstream;
use crate::value::print_within;

/// The quotes and the comma that a text takes in a JSON list.
const LIST_OVERHEAD: usize = 3;
/// A text is compared with this many before it, so that the work stays linear under any limit.
const MAX_COMPARED: usize = 32;
/// An upstream failure is looked for among this many errors inside one another.
const MAX_SEARCH_DEPTH: usize = 64;

/// The error's own text, and those of its causes.
pub(crate) struct CauseChain {
    pub(crate) error: String,
    pub(crate) causes: Vec<String>,
    pub(crate) is_error_cut: bool,
    /// Whether a cause was cut or left out.
    pub(crate) are_causes_cut: bool,
    /// How many texts there are, the error's included.
    count: usize,
    /// The numbers of the texts that tell of something that the client's body does not, in order.
    internal: Vec<usize>,
    /// The number of the first text of the item at hand.
    item_start: usize,
    limit: usize,
    /// How many more bytes the causes may take.
    room: usize,
}

impl CauseChain {
    /// The error's text may take `limit` bytes, and so may the causes together.
    pub(crate) fn of(resolved: &Resolved<'_>, is_redacted: bool, limit: usize) -> Self {
        Self::of_items(resolved, &|_| true, is_redacted, limit)
    }

    /// As [`Self::of`], with only some of a batch's items.
    pub(crate) fn of_items(
        resolved: &Resolved<'_>,
        wants_item: &dyn Fn(usize) -> bool,
        is_redacted: bool,
        limit: usize,
    ) -> Self {
        /// Room for a usual text, so that it does not grow piece by piece.
        const USUAL_LENGTH: usize = 128;
        let mut chain = Self {
            error: String::with_capacity(USUAL_LENGTH),
            causes: Vec::new(),
            is_error_cut: false,
            are_causes_cut: false,
            count: 0,
            internal: Vec::new(),
            item_start: 0,
            limit,
            room: limit,
        };
        let arena = Arena::default();
        // The walk calls the application's `source` and `with` functions.
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            let mut walk = CauseWalk::new(&mut chain, arena.cursor(), is_redacted);
            walk.failure(resolved, wants_item);
            walk.is_cut
        }));
        match outcome {
            Ok(is_cut) => chain.are_causes_cut |= is_cut,
            Err(payload) => {
                chain.visit(&panic_text(&*payload), true);
            }
        }
        chain
    }

    /// The error's text, and then the causes'.
    pub(crate) fn into_texts(self) -> Vec<String> {
        [self.error].into_iter().chain(self.causes).take(self.count).collect()
    }

    /// The texts that tell of something that the client's body does not.
    pub(crate) fn into_internal_texts(mut self) -> Vec<String> {
        let internal = mem::take(&mut self.internal);
        let mut texts = Vec::new();
        for (number, text) in self.into_texts().into_iter().enumerate() {
            if internal.binary_search(&number).is_ok() {
                texts.push(text);
            }
        }
        texts
    }

    /// Adds a cause, unless the item at hand has that text already. It returns the text's number.
    fn add_cause(&mut self, cause: &dyn Display) -> usize {
        let mut text = String::new();
        // One long cause must leave room for those under it.
        let is_cut = print_within(cause, self.room.min(self.limit / 2), &mut text);
        // A wrapper often prints just what it wraps.
        for number in self.item_start.max(self.count.saturating_sub(MAX_COMPARED))..self.count {
            let other = if number == 0 { &self.error } else { &self.causes[number - 1] };
            if *other == text {
                return number;
            }
        }
        self.are_causes_cut |= is_cut;
        self.room = self.room.saturating_sub(text.len() + LIST_OVERHEAD);
        self.causes.push(text);
        self.count += 1;
        self.count - 1
    }
}

impl Visitor for CauseChain {
    fn visit(&mut self, text: &dyn Display, is_cause: bool) -> bool {
        let mut number = 0;
        if self.count == 0 {
            self.is_error_cut = print_within(text, self.limit, &mut self.error);
            self.count = 1;
        } else if self.room > 0 {
            number = self.add_cause(text);
        } else {
            self.are_causes_cut = true;
            return false;
        }
        if is_cause && let Err(place) = self.internal.binary_search(&number) {
            self.internal.insert(place, number);
        }
        true
    }

    fn next_item(&mut self) {
        self.item_start = self.count;
    }
}

/// The upstream failure that a failure is, holds or has for a cause.
pub(crate) fn upstream_of<'a>(resolved: &Resolved<'a>) -> Option<&'a Upstream> {
    for step in resolved.trail.iter() {
        if let Some(upstream) = find_upstream(*step, 0) {
            return Some(upstream);
        }
    }
    find_upstream(ErrorRef::Error(resolved.error), 0)
}

fn find_upstream(error: ErrorRef<'_>, depth: usize) -> Option<&Upstream> {
    let nested = match error {
        ErrorRef::Report(report) => return upstream_among_causes(report),
        ErrorRef::Error(_) if depth > MAX_SEARCH_DEPTH => return None,
        ErrorRef::Error(error) => NestedErrors::of(error),
    };
    if let Some(itself) = nested.itself {
        return itself.downcast_ref();
    }
    nested.errors.iter().find_map(|inner| find_upstream(*inner, depth + 1))
}

fn upstream_among_causes(report: &Report) -> Option<&Upstream> {
    let own = match &report.0.repr {
        Repr::Foreign(foreign) => Some(foreign),
        _ if report.0.causes.is_empty() => return None,
        _ => None,
    };
    for link in own.into_iter().chain(&report.0.causes).flat_map(Foreign::links) {
        if let Some(upstream) = downcast(link) {
            return Some(upstream);
        }
        // A report that was made of an upstream failure hides it from its chain of causes.
        if let Some(inner) = downcast::<Report>(link)
            && let Some(upstream) = inner.downcast_ref::<Upstream>()
        {
            return Some(upstream);
        }
    }
    None
}
