//! Drops reports that hold reports, to any depth, on a stack of bounded size.
//!
//! The reports in between are inside the application's own types, so no loop can take them apart.
//! Instead, whatever lies too deep is put aside, and the outermost drop finishes it.

use std::any::Any;
use std::cell::{Cell, RefCell};

const MAX_DEPTH: usize = 32;

thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    static POSTPONED: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// Puts the depth back, even if the application's `Drop` panics.
struct RestoreDepth(usize);

impl Drop for RestoreDepth {
    fn drop(&mut self) {
        DEPTH.set(self.0);
    }
}

/// Drops what a report holds, now or before the outermost such call returns.
pub(super) fn drop_contents(contents: impl Any) {
    let depth = DEPTH.get();
    if depth >= MAX_DEPTH {
        // This fails only while the thread ends, and the contents are then dropped at once.
        let _ = POSTPONED.try_with(|postponed| postponed.borrow_mut().push(Box::new(contents)));
        return;
    }
    let _restore = RestoreDepth(depth);
    DEPTH.set(depth + 1);
    drop(contents);
    if depth > 0 {
        return;
    }
    while let Ok(Some(contents)) = POSTPONED.try_with(|postponed| postponed.borrow_mut().pop()) {
        drop(contents);
    }
}
