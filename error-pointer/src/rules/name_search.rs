//! Follows Rust's names through a part of the input whose type hides its fields.

use std::collections::HashMap;

use super::locator::{Pointer, Rejected};
use crate::Step;
use crate::document::Node;
use crate::model::{Model, Slot, spellings};
use crate::probe::Shape;
use crate::rust_path::{RustStep, Segment, Wire};
use crate::trials::{OutOfTrials, Trials};

pub(super) struct NameSearch<'a> {
    trials: Trials<'a>,
    /// Whether the type reads a key. The items of a list share an answer, since trials are few.
    is_read: HashMap<Question, bool>,
}

/// The type that the search starts from, the Rust names from there, and the key.
type Question = (Slot, Vec<String>, String);

/// Where the names lead.
struct Lead<'a> {
    node: Node<'a>,
    /// The last member whose key is a guess.
    guessed_member: Option<Node<'a>>,
    /// The spellings of the last name, if the object lacks them all.
    absent_names: Vec<String>,
    /// Whether every name was there, and no list might be a set.
    is_literal: bool,
}

impl<'a> NameSearch<'a> {
    pub(super) fn new(trials: Trials<'a>) -> Self {
        Self { trials, is_read: HashMap::new() }
    }

    /// Moves the pointer along the segments, if the input bears them out.
    pub(super) fn follow(
        &mut self,
        pointer: &mut Pointer<'a>,
        model: &Model,
        segments: &[Segment<'_>],
        rejected: &Rejected,
    ) -> bool {
        let Some(lead) = lead(pointer.node, model, segments) else { return false };
        let object = lead.node;
        if matches!(rejected, Rejected::Null) && object.is_object() {
            for name in lead.absent_names {
                if self.ask(segments, &name, |trials| trials.has_optional_field(object, &name)) {
                    pointer.go_to(object);
                    pointer.go(Step::Name(name, None), None);
                    return true;
                }
            }
        }
        if !lead.is_literal && !rejected.is_at(lead.node) {
            return false;
        }
        // The client may have sent a key that has Rust's name, and that the type ignores.
        if let Some(member) = lead.guessed_member
            && !self
                .ask(segments, member.key().unwrap_or_default(), |trials| trials.is_read(member))
        {
            return false;
        }
        pointer.go_to(lead.node);
        true
    }

    fn ask(
        &mut self,
        segments: &[Segment<'_>],
        key: &str,
        trial: impl FnOnce(&mut Trials<'a>) -> Result<bool, OutOfTrials>,
    ) -> bool {
        let mut names = Vec::new();
        for segment in segments {
            if let RustStep::Name(name) = segment.rust {
                names.push(name.to_owned());
            }
        }
        let answer = self.is_read.entry((segments[0].owner, names, key.to_owned()));
        *answer.or_insert_with(|| trial(&mut self.trials).unwrap_or(false))
    }
}

/// Takes each name in any letter case. One that the input lacks may be flattened, and is passed over.
fn lead<'a>(start: Node<'a>, model: &Model, segments: &[Segment<'_>]) -> Option<Lead<'a>> {
    let mut lead =
        Lead { node: start, guessed_member: None, absent_names: Vec::new(), is_literal: true };
    let mut skipped_at = None;
    for (depth, segment) in segments.iter().enumerate() {
        let names = match (segment.rust, &segment.wire) {
            (_, Wire::Transparent) => continue,
            (RustStep::Index(index), wire) => {
                if !matches!(wire, Wire::Item) && lead.node.children().len() > 1 {
                    lead.is_literal = false;
                }
                lead.node = lead.node.item(index)?;
                continue;
            }
            (_, Wire::Field(field)) => field.names.iter().map(|name| name.to_string()).collect(),
            // Of the structs that lack a name, only one that is read as a map can have flattened it.
            (_, Wire::Unmatched) if model.shape(segment.owner) == Shape::Map => Vec::new(),
            (_, Wire::Unmatched) => return None,
            (RustStep::Name(name), _) => spellings(name),
        };
        let members: Vec<_> = names.iter().filter_map(|name| lead.node.member(name)).collect();
        match members[..] {
            [member] => {
                lead.node = member;
                if matches!(segment.wire, Wire::Hidden) {
                    lead.guessed_member = Some(member);
                }
            }
            [] if depth + 1 == segments.len() => {
                lead.absent_names = names;
                lead.is_literal = false;
            }
            // After two names in a row, a like name is too likely to be another field's.
            [] if skipped_at != Some(lead.node) => {
                skipped_at = Some(lead.node);
                lead.is_literal = false;
            }
            _ => return None,
        }
    }
    Some(lead)
}
