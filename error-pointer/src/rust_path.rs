//! The way to a value by Rust's names, and what each of its steps is in the client's input.

use std::rc::Rc;

use crate::Step;
use crate::model::{Field, Model, Slot};
use crate::probe::{Hop, Shape};

/// Gives the steps into the input for a path, and the value that was rejected there.
pub type Locate<'a> = &'a mut dyn FnMut(&mut RustPath<'_>, Option<&serde_json::Value>) -> Vec<Step>;

/// One step, as a validator reports it.
#[derive(Clone, Copy)]
pub enum RustStep<'a> {
    /// A field's name in Rust.
    Name(&'a str),
    /// A position in the order in which the collection gives its items.
    Index(usize),
}

/// What a step is in the input, as far as the type shows.
#[derive(Clone)]
pub(crate) enum Wire {
    Field(Rc<Field>),
    /// The item at the same position.
    Item,
    /// Nothing: the field is that of a `transparent` wrapper.
    Transparent,
    /// The struct has no field of that name, so it is flattened or renamed to another word.
    Unmatched,
    /// Some item of a set.
    SetItem,
    /// Some entry of a map.
    MapEntry,
    /// The type hides its fields and items.
    Hidden,
}

pub(crate) struct Segment<'a> {
    pub(crate) rust: RustStep<'a>,
    pub(crate) wire: Wire,
    /// The type that the step starts from.
    pub(crate) owner: Slot,
    /// The type that it leads to.
    target: Slot,
}

/// What is known to lie inside a field. It helps to find a field that was renamed.
pub struct Nested<'a> {
    /// Whether the field is a list of structs, and not one.
    pub is_list: bool,
    /// Some of the Rust names of the struct inside, or of the list's items.
    pub names: Vec<&'a str>,
}

/// The way from a type to one of its values.
pub struct RustPath<'a> {
    pub(crate) model: Model,
    pub(crate) segments: Vec<Segment<'a>>,
}

impl<'a> RustPath<'a> {
    /// The way to the whole of a type.
    pub fn new(model: Model) -> Self {
        Self { model, segments: Vec::new() }
    }

    /// Its steps, by Rust's names.
    pub fn rust_steps(&self) -> impl Iterator<Item = RustStep<'a>> {
        self.segments.iter().map(|segment| segment.rust)
    }

    fn here(&self) -> Slot {
        match self.segments.last() {
            Some(segment) => segment.target,
            None => Slot::ROOT,
        }
    }

    /// The name of the struct at the end of the path.
    pub fn struct_name(&self) -> Option<&'static str> {
        self.model.struct_name(self.here())
    }

    /// Where a field of the struct at the end of the path is declared. Unknown ones come last.
    pub fn position_of(&mut self, name: &str) -> usize {
        match self.model.field(self.here(), name) {
            Some(field) => field.position,
            None => usize::MAX,
        }
    }

    /// Steps into a field.
    pub fn push_name(&mut self, name: &'a str, nested: Option<&Nested<'_>>) {
        let owner = self.here();
        let (wire, target) = match (self.model.field(owner, name), self.model.shape(owner)) {
            (Some(field), _) => self.enter(owner, field),
            (None, Shape::Struct(..)) => self.find_holder(owner, nested),
            (None, Shape::Scalar | Shape::List | Shape::Set) => (Wire::Transparent, owner),
            (None, Shape::Map | Shape::Enum(_) | Shape::Tuple) => (Wire::Unmatched, Slot::HIDDEN),
            (None, Shape::Hidden) => (Wire::Hidden, self.model.child(owner, Hop::Key(name.into()))),
        };
        self.segments.push(Segment { rust: RustStep::Name(name), wire, owner, target });
    }

    /// Steps into an item.
    pub fn push_index(&mut self, index: usize) {
        let owner = self.here();
        let (wire, target) = match self.model.shape(owner) {
            Shape::List | Shape::Tuple => (Wire::Item, self.model.child(owner, Hop::Item)),
            Shape::Hidden => (Wire::Hidden, self.model.child(owner, Hop::Item)),
            Shape::Map => (Wire::MapEntry, Slot::HIDDEN),
            _ => (Wire::SetItem, self.model.child(owner, Hop::Item)),
        };
        self.segments.push(Segment { rust: RustStep::Index(index), wire, owner, target });
    }

    /// Takes the last step back.
    pub fn pop(&mut self) {
        self.segments.pop();
    }

    fn enter(&mut self, owner: Slot, field: Rc<Field>) -> (Wire, Slot) {
        let target = self.model.child_at(owner, &field);
        (Wire::Field(field), target)
    }

    /// For a name that the struct does not have, finds the one place that can hold what is nested.
    fn find_holder(&mut self, owner: Slot, nested: Option<&Nested<'_>>) -> (Wire, Slot) {
        let Some(nested) = nested else { return (Wire::Unmatched, Slot::HIDDEN) };
        let mut holders = Vec::new();
        if self.model.is_wrapper(owner) && self.can_hold(owner, nested) {
            holders.push((Wire::Transparent, owner));
        }
        for field in self.model.fields(owner).iter() {
            let (wire, target) = self.enter(owner, Rc::clone(field));
            if self.can_hold(target, nested) {
                holders.push((wire, target));
            }
        }
        match holders.as_slice() {
            [only] => only.clone(),
            // A public name may yet say which it is, and they all have the nested fields.
            [(_, first), ..] => (Wire::Unmatched, *first),
            [] => (Wire::Unmatched, Slot::HIDDEN),
        }
    }

    fn can_hold(&mut self, mut slot: Slot, nested: &Nested<'_>) -> bool {
        if nested.is_list {
            slot = self.model.child(slot, Hop::Item);
        }
        !nested.names.is_empty()
            && nested.names.iter().all(|name| self.model.field(slot, name).is_some())
    }

    /// The steps into the input from the segment at `start` on, without a sight of the input.
    pub fn steps_from(&self, start: usize) -> Vec<Step> {
        let mut steps = Vec::new();
        for segment in &self.segments[start..] {
            let owner = self.model.struct_name(segment.owner);
            match (&segment.wire, segment.rust) {
                (Wire::Transparent, _) => {}
                (Wire::SetItem | Wire::MapEntry, _) => break,
                (Wire::Field(field), _) => {
                    steps.push(Step::Name(field.names[0].to_string(), owner))
                }
                (Wire::Unmatched, RustStep::Name(name)) => {
                    steps.push(Step::RustName(name.to_owned(), owner));
                }
                (_, RustStep::Name(name)) => steps.push(Step::Name(name.to_owned(), owner)),
                (_, RustStep::Index(index)) => steps.push(Step::Index(index)),
            }
        }
        steps
    }

    /// The innermost name, which a rule's message goes by wherever the pointer ends.
    pub fn field_name(&self) -> Option<&str> {
        let mut innermost = None;
        for segment in &self.segments {
            match (&segment.wire, segment.rust) {
                (Wire::MapEntry, _) => break,
                (Wire::Transparent, _) | (_, RustStep::Index(_)) => {}
                (Wire::Field(field), _) => innermost = Some(&*field.names[0]),
                (_, RustStep::Name(name)) => innermost = Some(name),
            }
        }
        innermost
    }
}
