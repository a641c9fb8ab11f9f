//! The texts of a failure and its causes, within a limit, and the upstream behind it.

use std::fmt::{Display, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::cause_walk::{CauseWalk, Visitor};
use super::{Arena, Resolved};
use crate::error::{ErrorRef, Foreign, NestedErrors, Report, Repr, panic_text};
use crate::upstream::Upstream;
use crate::value::Shortened;

/// The quotes and the comma that a text takes in a JSON list.
const LIST_OVERHEAD: usize = 3;
/// An upstream failure is looked for among this many errors inside one another.
const MAX_SEARCH_DEPTH: usize = 64;

/// The error's own text, and then those of its causes.
pub(crate) struct CauseChain {
    pub(crate) texts: Vec<String>,
    /// For each text, whether it tells of something that the client's body does not.
    is_cause: Vec<bool>,
    /// Whether the first text was cut.
    pub(crate) is_error_cut: bool,
    /// Whether a later text was cut or left out.
    pub(crate) are_causes_cut: bool,
    limit: usize,
    /// How many more bytes the causes may take.
    room: usize,
    /// Where the texts of the item at hand start.
    item_start: usize,
}

impl CauseChain {
    /// The first text may take `limit` bytes, and so may the others together.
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
        let mut chain = Self {
            texts: Vec::new(),
            is_cause: Vec::new(),
            is_error_cut: false,
            are_causes_cut: false,
            limit,
            room: limit,
            item_start: 0,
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

    /// The texts that tell of something that the client's body does not.
    pub(crate) fn into_causes(self) -> Vec<String> {
        let mut causes = Vec::new();
        for (text, is_cause) in self.texts.into_iter().zip(self.is_cause) {
            if is_cause {
                causes.push(text);
            }
        }
        causes
    }
}

impl Visitor for CauseChain {
    fn visit(&mut self, text: &dyn Display, is_cause: bool) -> bool {
        let is_first = self.texts.is_empty();
        if !is_first && self.room == 0 {
            self.are_causes_cut = true;
            return false;
        }
        // One long cause must leave room for those under it.
        let limit = if is_first { self.limit } else { self.room.min(self.limit / 2) };
        let (text, is_cut) = print(text, limit);
        // A wrapper often prints just what it wraps.
        if let Some(index) = self.texts[self.item_start..].iter().position(|other| *other == text) {
            self.is_cause[self.item_start + index] |= is_cause;
            return true;
        }
        if is_first {
            self.is_error_cut = is_cut;
        } else {
            self.are_causes_cut |= is_cut;
            self.room = self.room.saturating_sub(text.len() + LIST_OVERHEAD);
        }
        self.texts.push(text);
        self.is_cause.push(is_cause);
        true
    }

    fn next_item(&mut self) {
        self.item_start = self.texts.len();
    }
}

/// What a value prints until it fails, panics or passes the limit, and whether it passed the limit.
fn print(value: &dyn Display, limit: usize) -> (String, bool) {
    const USUAL_LENGTH: usize = 64;
    let mut text = String::with_capacity(USUAL_LENGTH);
    let mut out = Shortened::new(&mut text, limit);
    if catch_unwind(AssertUnwindSafe(|| write!(out, "{value}"))).is_err() {
        // The panic's message may quote the value, which may be why it was not to be printed.
        let _ = out.write_str("[its Display panicked]");
    }
    let is_cut = out.is_cut();
    (text, is_cut)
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
        _ => None,
    };
    let mut links = own.into_iter().chain(&report.0.causes).flat_map(Foreign::links);
    links.find_map(|link| link.downcast_ref())
}
