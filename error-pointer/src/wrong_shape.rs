//! Finds the value that makes serde refuse a JSON body.
//!
//! serde's own path ends where a type reads ahead, as `flatten` and most tagged enums do. The
//! field that its message names may then belong to any object below.

use serde_path_to_error::{Path, Segment};

use crate::Step;
use crate::document::{Document, Node, shortened};
use crate::model::{Model, Slot};
use crate::probe::{Hop, Shape};
use crate::trials::{Check, Complaint, Kind, OutOfTrials, Trials};

/// Returns the code of the broken rule, and the way to the value.
pub(crate) fn find(
    document: &Document<'_>,
    path: &Path,
    complaint: &Complaint,
    mut model: Model,
    check: Check,
) -> (&'static str, Vec<Step>) {
    let mut trials = Trials::new(document, check);
    let (tracked, slot) = follow(document.root(), path, &mut model);
    let node = confirm(tracked, complaint, &mut trials);
    let own_fields = match model.shape(slot) {
        Shape::Struct(_, fields) if node == tracked => fields,
        _ => &[],
    };
    let at = |node: Node<'_>, code: &'static str| (code, node.steps_from(document.root()));

    let kind = complaint.kind();
    let (holder, name) = match kind {
        Kind::MissingField(name) if own_fields.contains(&name) => (Holder::Is(node), name),
        Kind::MissingField(name) => (find_lacking(node, name, complaint, &mut trials), name),
        Kind::DuplicateField(name) if own_fields.contains(&name) => match node.member(name) {
            Some(_) => (Holder::Is(node), name),
            // The client sent two aliases, and serde does not say which.
            None => (Holder::Within(node), name),
        },
        Kind::DuplicateField(name) => (find_repeating(node, name), name),
        Kind::UnknownField(name) if node.key() == Some(name) => return at(node, kind.code()),
        Kind::UnknownField(name) => {
            (find_having(node, name, 1).unwrap_or(Holder::Within(node)), name)
        }
        _ => return at(node, kind.code()),
    };
    match holder {
        Holder::Is(object) => {
            let (code, mut steps) = at(object, kind.code());
            steps.push(Step::Name(shortened(name), None));
            (code, steps)
        }
        // It is not the ancestor that is required or unknown.
        Holder::Within(ancestor) => at(ancestor, "invalid"),
    }
}

/// The object that a complaint about a field is for.
enum Holder<'a> {
    Is(Node<'a>),
    /// It is this value or lies inside it.
    Within(Node<'a>),
}

/// Follows serde's path as far as the document has it. It also names variants that are no keys.
fn follow<'a>(mut node: Node<'a>, path: &Path, model: &mut Model) -> (Node<'a>, Slot) {
    let mut slot = Slot::ROOT;
    for segment in path {
        let (child, hop) = match segment {
            Segment::Seq { index } => (node.item(*index), Hop::Item),
            Segment::Map { key } | Segment::Enum { variant: key } => {
                // Of a repeated key, any value may be the one at fault. They have one pointer.
                if let Some(last) = node.members(key).skip(1).last() {
                    return (last, Slot::HIDDEN);
                }
                (node.member(key), Hop::Key(key.as_str().into()))
            }
            Segment::Unknown => return (node, Slot::HIDDEN),
        };
        let Some(child) = child else { return (node, Slot::HIDDEN) };
        node = child;
        slot = model.child(slot, hop);
    }
    (node, slot)
}

/// serde's path is that of the first error, even of one that a lenient type put up with. The
/// fault then lies further on, inside an ancestor.
fn confirm<'a>(mut node: Node<'a>, complaint: &Complaint, trials: &mut Trials<'_>) -> Node<'a> {
    while let Some(parent) = node.parent() {
        if let Ok(true) = trials.fails_by_end_of(node, complaint) {
            break;
        }
        node = parent;
    }
    node
}

fn find_repeating<'a>(top: Node<'a>, name: &str) -> Holder<'a> {
    if let Some(holder) = find_having(top, name, 2) {
        return holder;
    }
    // A name beside its alias is a repeat too.
    find_having(top, name, 1).unwrap_or(Holder::Within(top))
}

/// Finds the object that has a key at least `times` times.
fn find_having<'a>(top: Node<'a>, key: &str, times: usize) -> Option<Holder<'a>> {
    let mut objects = top.subtree().filter(|node| node.members(key).len() >= times);
    let first = objects.next()?;
    match objects.last() {
        Some(last) => Some(Holder::Within(first.common_ancestor(last))),
        None => Some(Holder::Is(first)),
    }
}

/// Finds the object that serde misses a field in, among all that have no such key.
fn find_lacking<'a>(
    top: Node<'a>,
    name: &str,
    complaint: &Complaint,
    trials: &mut Trials<'_>,
) -> Holder<'a> {
    let lacks = |node: &Node<'_>| node.is_object() && node.member(name).is_none();
    let lacking: Vec<_> = top.subtree().filter(lacks).collect();
    let holds_one = |child: &Node<'_>| {
        let next = lacking.partition_point(|object| object.span().start < child.span().start);
        next < lacking.len() && child.contains(lacking[next])
    };

    let mut node = top;
    loop {
        let suspects: Vec<_> = node.children().filter(holds_one).collect();
        let Ok(may_be_here) = may_miss(node, name, trials) else { return Holder::Within(node) };
        if !may_be_here && let [only] = suspects[..] {
            node = only;
            continue;
        }
        if node.is_list() {
            return Holder::Within(node);
        }
        match find_failing(&suspects, complaint, trials) {
            Ok(Some(member)) => node = member,
            Ok(None) if may_be_here => return Holder::Is(node),
            // The type reads its input in a way of its own.
            Ok(None) => return Holder::Within(top),
            Err(OutOfTrials) => return Holder::Within(node),
        }
    }
}

fn may_miss(node: Node<'_>, name: &str, trials: &mut Trials<'_>) -> Result<bool, OutOfTrials> {
    if !node.is_object() || node.member(name).is_some() {
        return Ok(false);
    }
    trials.has_field(node, name)
}

fn find_failing<'a>(
    members: &[Node<'a>],
    complaint: &Complaint,
    trials: &mut Trials<'_>,
) -> Result<Option<Node<'a>>, OutOfTrials> {
    for member in members {
        if trials.fails_inside(*member, complaint)? {
            return Ok(Some(*member));
        }
    }
    Ok(None)
}
