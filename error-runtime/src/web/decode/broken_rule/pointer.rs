//! A place in the input, as it is worked out step by step.

use crate::error::Step;
use crate::web::decode::document::Node;

pub(super) struct Pointer<'a> {
    pub(super) steps: Vec<Step>,
    /// The last value on the way that the client sent.
    pub(super) node: Node<'a>,
    /// Whether the steps go on from there to a field that the client left out.
    pub(super) is_absent: bool,
}

impl<'a> Pointer<'a> {
    pub(super) fn go(&mut self, step: Step, child: Option<Node<'a>>) {
        self.steps.push(step);
        match child {
            Some(child) if !self.is_absent => self.node = child,
            _ => self.is_absent = true,
        }
    }

    pub(super) fn go_to(&mut self, descendant: Node<'a>) {
        self.steps.extend(descendant.steps_from(self.node));
        self.node = descendant;
    }
}
