//! How a [`Report`] prints. It shows what production logs, and so no `sensitive` field.

use std::cell::Cell;
use std::error::Error;
use std::fmt;

use super::cause_walk::{CauseWalk, NESTED_DEBUG, NestedDebug, Visitor};
use super::foreign::builtin_error;
use super::resolve::MAX_WRAPPERS;
use super::settings::DEFAULT_MAX_LOG_BYTES;
use super::{Arena, CauseChain, resolve_alone};
use crate::error::{
    Cause, ErrorRef, ForeignRef, Found, Report, Repr, chain, hides_secret, is_sensitive,
    leads_to_secret,
};
use crate::value::ELLIPSIS;

thread_local! {
    /// How many reports are being printed, or asked for their source, inside one another.
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    /// How many reports have been asked for their source on behalf of the outermost one.
    static SOURCE_CALLS: Cell<usize> = const { Cell::new(0) };
}

/// A report searches its causes for secrets, and so asks those inside it more than once. Through
/// wrappers that forward `source`, that would double with each level.
const MAX_SOURCE_CALLS: usize = 256;

/// Puts the depth back, even if the application's code panics.
struct RestoreDepth(usize);

/// Nothing, once the stack has as many reports on it as it may.
fn descend() -> Option<RestoreDepth> {
    let depth = DEPTH.get();
    if depth == MAX_WRAPPERS {
        return None;
    }
    if depth == 0 {
        SOURCE_CALLS.set(0);
    }
    DEPTH.set(depth + 1);
    Some(RestoreDepth(depth))
}

impl Drop for RestoreDepth {
    fn drop(&mut self) {
        DEPTH.set(self.0);
    }
}

/// Writes the first text straight on, so that a writer with a limit can stop the work.
struct Headline<'a, 'f> {
    out: &'a mut fmt::Formatter<'f>,
    result: fmt::Result,
}

impl Visitor for Headline<'_, '_> {
    fn visit(&mut self, text: &dyn fmt::Display, _: bool) -> bool {
        // A `Display` that fails by itself would make `to_string` panic. Only the writer's own
        // failure is passed on, which an empty write finds.
        if write!(self.out, "{text}").is_err() {
            self.result = self.out.write_str("");
        }
        false
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(_restore) = descend() else { return f.write_str(ELLIPSIS) };
        let arena = Arena::default();
        let mut headline = Headline { out: f, result: Ok(()) };
        CauseWalk::new(&mut headline, arena.cursor(), true).first_text(self);
        headline.result
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let arena = Arena::default();
        let resolved = resolve_alone(ErrorRef::Report(self), &mut arena.cursor());
        let mut fields = f.debug_struct("Report");
        fields.field("status", &resolved.status).field("code", &resolved.logged_code());
        match NESTED_DEBUG.get() {
            NestedDebug::Full => {
                let chain = CauseChain::of(&resolved, true, DEFAULT_MAX_LOG_BYTES);
                fields.field("causes", &chain.into_texts());
                fields.field("location", &format_args!("{}", self.0.location)).finish()
            }
            NestedDebug::Headline => {
                fields.field("error", &format_args!("{self}")).finish_non_exhaustive()
            }
            NestedDebug::Brief | NestedDebug::WasBrief => {
                NESTED_DEBUG.set(NestedDebug::WasBrief);
                fields.finish_non_exhaustive()
            }
        }
    }
}

impl Error for Report {
    fn source(&self) -> Option<Cause<'_>> {
        // A transparent wrapper asks the report inside it in turn.
        let _restore = descend()?;
        if SOURCE_CALLS.replace(SOURCE_CALLS.get().saturating_add(1)) > MAX_SOURCE_CALLS {
            return None;
        }
        let own = match &self.0.repr {
            Repr::Error(_) if is_sensitive(ErrorRef::Report(self)) => None,
            Repr::Error(error) => match error.as_error() {
                Some(standard) => standard.source(),
                None => None,
            },
            Repr::Foreign(foreign) if hides_secret(foreign.borrowed()) => None,
            Repr::Foreign(foreign) if leads_to_secret(foreign.error()) => None,
            Repr::Foreign(foreign) => foreign.error().source(),
            Repr::Batch { .. } | Repr::Status(_) => None,
        };
        let source = match own {
            Some(source) => source,
            None if hides_secret(self.0.causes.first()?.borrowed()) => return None,
            None => self.0.causes.first()?.error(),
        };
        // A wrapper that forwards `source` skips this report, and must not lead to what it hides.
        let is_ours = |link| {
            builtin_error(ForeignRef::new(link), link).is_some() || Found::in_cause(link).is_some()
        };
        if leads_to_secret(source) || self.0.is_hiding && chain(source).any(is_ours) {
            return None;
        }
        Some(source)
    }
}
