//! Finds the value that broke a rule, from Rust's names and the input that the client sent.
//!
//! The type settles most steps. Where it cannot, the rest is sought in the input and counts only
//! if the rejected value is there. Otherwise the pointer ends at the last step that is sure.

use serde_json::Value;

use super::name_search::NameSearch;
use crate::Step;
use crate::document::{Document, Node, shortened, unquote};
use crate::model::{Field, Slot, plain_name};
use crate::probe::Shape;
use crate::rust_path::{RustPath, RustStep, Wire};
use crate::trials::{Check, Trials};

/// All searches together read the input this many times over, and `SEARCH_BYTES` more.
const SEARCH_PASSES: usize = 4;
const SEARCH_BYTES: usize = 1 << 20;
/// A search goes through keys of the client's choosing, and a body may repeat them many times.
const MAX_FOUND_KEY_BYTES: usize = 1024;
/// How many keys of an object are tried as an alias that the type does not list.
const MAX_ALIAS_KEYS: usize = 64;

pub(crate) struct Locator<'a> {
    root: Node<'a>,
    names: NameSearch<'a>,
    search_bytes: usize,
}

impl<'a> Locator<'a> {
    pub(super) fn new(document: &'a Document<'a>, check: Check) -> Self {
        Self {
            root: document.root(),
            names: NameSearch::new(Trials::new(document, check)),
            search_bytes: SEARCH_BYTES + SEARCH_PASSES * document.text().len(),
        }
    }

    /// The steps to the value that a rule rejected, or to an ancestor.
    pub(crate) fn steps_to(&mut self, path: &mut RustPath<'_>, value: Option<&Value>) -> Vec<Step> {
        let rejected = &Rejected::new(value);
        let mut pointer = Pointer { steps: Vec::new(), node: self.root, is_absent: false };
        let sure = follow_type(&mut pointer, path);
        let Some(unsure) = path.segments.get(sure) else {
            return self.without_contradiction(pointer, path, rejected);
        };
        let is_unmatched = match unsure.wire {
            Wire::Unmatched => true,
            Wire::SetItem | Wire::Hidden => false,
            _ => return pointer.steps,
        };
        if !pointer.is_absent && self.follow_input(&mut pointer, path, sure, rejected) {
            return self.without_contradiction(pointer, path, rejected);
        }
        if is_unmatched {
            // These count only if the application gives the field a public name.
            pointer.steps.extend(path.steps_from(sure));
        } else if !pointer.is_absent {
            // The item is not known, but its list may be.
            let rest = &path.segments[sure..];
            if let Some(item) =
                rest.iter().position(|segment| matches!(segment.rust, RustStep::Index(_)))
            {
                self.names.follow(&mut pointer, &path.model, &rest[..item], &Rejected::Unknown);
            }
        }
        pointer.steps
    }

    /// Takes the steps that the type leaves open. Returns whether it came to their end.
    fn follow_input(
        &mut self,
        pointer: &mut Pointer<'a>,
        path: &mut RustPath<'_>,
        sure: usize,
        rejected: &Rejected,
    ) -> bool {
        if self.names.follow(pointer, &path.model, &path.segments[sure..], rejected) {
            return true;
        }
        if let [last] = &path.segments[sure..]
            && find_renamed(pointer, last.owner, path, rejected)
        {
            return true;
        }
        self.find_by_value(pointer, rejected)
    }

    /// Goes to the one value inside the pointer's that is the rejected one.
    fn find_by_value(&mut self, pointer: &mut Pointer<'a>, rejected: &Rejected) -> bool {
        if !rejected.is_distinctive() {
            return false;
        }
        let Some(found) = self.search(pointer.node, |node| rejected.is_at(node)) else {
            return false;
        };
        let steps = found.steps_from(pointer.node);
        let key_bytes: usize = steps.iter().filter_map(Step::name).map(str::len).sum();
        if !rejected.is_at(found) || key_bytes > MAX_FOUND_KEY_BYTES {
            return false;
        }
        pointer.go_to(found);
        true
    }

    /// Names can mislead: a field may be renamed to another's Rust name, and a list may be sorted
    /// as it is read. If the rejected value is not here but in such a place, the steps end above both.
    fn without_contradiction(
        &mut self,
        mut pointer: Pointer<'a>,
        path: &RustPath<'_>,
        rejected: &Rejected,
    ) -> Vec<Step> {
        let is_in_doubt = match rejected {
            Rejected::Scalar(_) if pointer.is_absent => rejected.is_distinctive(),
            Rejected::Scalar(_) => !rejected.is_at(pointer.node),
            _ => false,
        };
        if !is_in_doubt {
            return pointer.steps;
        }
        let parent = if pointer.is_absent { Some(pointer.node) } else { pointer.node.parent() };
        let name = plain_name(path.field_name().unwrap_or_default());
        let is_rival = |node: Node<'a>| {
            rejected.is_at(node)
                && (node.parent() == parent || plain_name(node.key().unwrap_or_default()) == name)
        };
        if let Some(rival) = self.search(self.root, is_rival) {
            let ancestor = pointer.node.common_ancestor(rival);
            pointer.steps.truncate(ancestor.steps_from(self.root).len());
        }
        pointer.steps
    }

    /// The innermost value under `top` that contains every match.
    fn search(&mut self, top: Node<'a>, is_match: impl Fn(Node<'a>) -> bool) -> Option<Node<'a>> {
        self.search_bytes = self.search_bytes.checked_sub(top.text().len())?;
        let mut matches = top.subtree().filter(|node| is_match(*node));
        let first = matches.next()?;
        Some(first.common_ancestor(matches.last().unwrap_or(first)))
    }
}

/// Takes the steps that the type settles, in the client's spelling. Returns how many those are.
fn follow_type(pointer: &mut Pointer<'_>, path: &RustPath<'_>) -> usize {
    for (depth, segment) in path.segments.iter().enumerate() {
        match (&segment.wire, segment.rust) {
            (Wire::Transparent, _) => {}
            (Wire::Field(field), _) if pointer.is_absent => {
                let owner = path.model.struct_name(segment.owner);
                pointer.go(Step::Name(field.names[0].to_string(), owner), None);
            }
            // serde also takes a list for a struct.
            (Wire::Field(field), _) if pointer.node.is_object() => {
                let member = member_for(pointer.node, field, segment.owner, path);
                let name = member.and_then(Node::key).unwrap_or(&field.names[0]);
                pointer
                    .go(Step::Name(shortened(name), path.model.struct_name(segment.owner)), member);
            }
            (Wire::Item, RustStep::Index(index)) => {
                let item = pointer.node.item(index);
                if item.is_none() && !pointer.is_absent {
                    return depth;
                }
                pointer.go(Step::Index(index), item);
            }
            _ => return depth,
        }
    }
    path.segments.len()
}

/// The member that the client sent for a field, under any of its names.
fn member_for<'a>(
    object: Node<'a>,
    field: &Field,
    owner: Slot,
    path: &RustPath<'_>,
) -> Option<Node<'a>> {
    for name in &field.names {
        if let Some(member) = object.member(name) {
            return Some(member);
        }
    }
    if path.model.shape(owner) != Shape::Map {
        return None;
    }
    // A struct with a `flatten` field does not list its aliases.
    for member in object.children().take(MAX_ALIAS_KEYS) {
        let key = member.key()?;
        if key.len() <= MAX_FOUND_KEY_BYTES && path.model.is_name_of(owner, key, field) {
            return Some(member);
        }
    }
    None
}

/// Goes to a field that is renamed to another word, if no other can have the rejected value.
fn find_renamed(
    pointer: &mut Pointer<'_>,
    owner: Slot,
    path: &mut RustPath<'_>,
    rejected: &Rejected,
) -> bool {
    let is_null = matches!(rejected, Rejected::Null);
    let is_comparable = is_null || matches!(rejected, Rejected::Scalar(_));
    if !is_comparable || !pointer.node.is_object() || path.model.struct_name(owner).is_none() {
        return false;
    }
    let mut candidates = Vec::new();
    for field in path.model.fields(owner).iter() {
        let slot = path.model.child_at(owner, field);
        let member = member_for(pointer.node, field, owner, path);
        let is_candidate = match member {
            Some(member) => rejected.is_at(member),
            None if path.model.is_optional(slot) => is_null,
            // The field has its default, which may be the rejected value.
            None => !is_null && matches!(path.model.shape(slot), Shape::Scalar | Shape::Hidden),
        };
        if is_candidate {
            let name = member.and_then(Node::key).unwrap_or(&field.names[0]);
            candidates.push((name.to_owned(), member));
        }
    }
    let [(name, member)] = &candidates[..] else { return false };
    if member.is_none() && !is_null {
        return false;
    }
    pointer.go(Step::Name(name.clone(), None), *member);
    true
}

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

/// Reading a value may trim it, change its case or parse it, so the comparison allows for that.
pub(super) enum Rejected {
    Null,
    /// In the form that `comparable` gives.
    Scalar(String),
    List(Vec<Rejected>),
    /// An object, or a rule that reports no value.
    Unknown,
}

impl Rejected {
    pub(super) fn new(value: Option<&Value>) -> Self {
        match value {
            Some(Value::Null) => Self::Null,
            Some(Value::String(text)) => Self::Scalar(comparable(text)),
            Some(Value::Array(items)) => {
                Self::List(items.iter().map(Some).map(Self::new).collect())
            }
            Some(Value::Object(_)) | None => Self::Unknown,
            Some(other) => Self::Scalar(comparable(&other.to_string())),
        }
    }

    /// Whether it is unlike a default, so that the client must have sent it.
    pub(super) fn is_distinctive(&self) -> bool {
        let Self::Scalar(text) = self else { return false };
        !["", "0", "true", "false"].contains(&text.as_str())
    }

    pub(super) fn is_at(&self, node: Node<'_>) -> bool {
        let sent = node.text();
        match self {
            Self::Null => sent == "null",
            Self::List(items) => is_list_of(items, node),
            Self::Scalar(text) if sent.starts_with('"') => comparable(&unquote(sent)) == *text,
            Self::Scalar(_) if sent == "null" || node.is_list() || node.is_object() => false,
            Self::Scalar(text) => comparable(sent) == *text,
            Self::Unknown => false,
        }
    }
}

fn is_list_of(items: &[Rejected], node: Node<'_>) -> bool {
    if !node.is_list() || node.children().len() != items.len() {
        return false;
    }
    let mut pairs = items.iter().zip(node.children());
    pairs.all(|(item, sent)| matches!(item, Rejected::Unknown) || item.is_at(sent))
}

fn comparable(text: &str) -> String {
    let text = text.trim();
    if let Ok(integer) = text.parse::<i128>() {
        return integer.to_string();
    }
    // The field may be an `f32`, which keeps no more digits than that.
    if let Ok(float) = text.parse::<f32>() {
        return float.to_string();
    }
    text.to_lowercase()
}
