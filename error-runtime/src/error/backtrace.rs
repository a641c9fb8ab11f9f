//! Decides whether a new report captures a stack trace.

use std::backtrace::Backtrace;
use std::sync::atomic::{AtomicUsize, Ordering};

/// How many renderers show traces. A report is made before it meets a renderer, and capturing a
/// trace is too slow to do just in case, so this is the one piece of state that the core shares.
static GUARDS: AtomicUsize = AtomicUsize::new(0);

/// Reports capture a trace while one of these lives.
pub(crate) struct BacktraceGuard(());

impl BacktraceGuard {
    pub(crate) fn new() -> Self {
        GUARDS.fetch_add(1, Ordering::Relaxed);
        Self(())
    }
}

impl Drop for BacktraceGuard {
    fn drop(&mut self) {
        GUARDS.fetch_sub(1, Ordering::Relaxed);
    }
}

pub(super) fn capture() -> Option<Box<Backtrace>> {
    if GUARDS.load(Ordering::Relaxed) == 0 {
        return None;
    }
    Some(Box::new(Backtrace::force_capture()))
}
