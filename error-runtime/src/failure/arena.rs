//! Owns the reports that rules and `with` functions make while a failure is resolved.

use std::cell::OnceCell;

use crate::error::{Override, Report};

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
    #[inline]
    pub(crate) fn cursor(&self) -> ArenaCursor<'_> {
        ArenaCursor(self)
    }

    /// A loop, since a batch can make the list too long for recursion.
    #[cold]
    fn clear(&mut self) {
        let mut next = self.0.take();
        while let Some(mut node) = next {
            next = node.rest.0.take();
        }
    }
}

impl Drop for Arena {
    #[inline]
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
