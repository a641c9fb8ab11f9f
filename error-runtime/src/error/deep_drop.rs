//! Drops reports that hold reports, to any depth, on a stack of bounded size.
//!
//! The reports in between are inside the application's own types, so no loop can take them apart.
//! Instead, whatever lies too deep is put aside, and the outermost drop finishes it.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};

const MAX_DEPTH: usize = 32;

thread_local! {
    /// How many reports are being dropped inside one another.
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    static HAS_POSTPONED: Cell<bool> = const { Cell::new(false) };
    static POSTPONED: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// Notes that a report's drop begins, and says whether its contents must be postponed.
pub(super) fn begin() -> bool {
    let depth = DEPTH.get() + 1;
    DEPTH.set(depth);
    depth > MAX_DEPTH
}

pub(super) fn postpone(contents: impl Any) {
    HAS_POSTPONED.set(true);
    // This fails only while the thread ends, and the contents are then dropped at once.
    let _ = POSTPONED.try_with(|postponed| postponed.borrow_mut().push(Box::new(contents)));
}

/// The last field of a report. It is dropped after the others, even if one of them panics.
pub(crate) struct EndOfDrop;

impl Drop for EndOfDrop {
    fn drop(&mut self) {
        let depth = DEPTH.get();
        if depth == 1 && HAS_POSTPONED.get() {
            drop_postponed();
        }
        DEPTH.set(depth.saturating_sub(1));
    }
}

fn drop_postponed() {
    while let Ok(Some(contents)) = POSTPONED.try_with(|postponed| postponed.borrow_mut().pop()) {
        drop_without_panic(contents);
    }
    HAS_POSTPONED.set(false);
}

/// A second `Drop` that panics while the first unwinds, as in a batch, would abort the process.
pub(super) fn drop_without_panic<T>(value: T) {
    let _ = catch_unwind(AssertUnwindSafe(|| drop(value)));
}
