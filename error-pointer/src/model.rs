//! The parts of a request's type and their fields, each probed once.

use std::collections::HashMap;
use std::rc::Rc;

use serde::Deserialize;

use crate::Declarations;
use crate::probe::{self, Found, Hop, Run, Shape};

/// A key that no struct has, to compare others with.
const NO_SUCH_KEY: &str = "\0";

/// One part of the type: the whole, a field's type or an item's.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Slot(usize);

impl Slot {
    pub(crate) const ROOT: Self = Self(0);
    /// Stands for every part that a probe cannot see into.
    pub(crate) const HIDDEN: Self = Self(1);
}

/// A field as a client writes it.
#[derive(Clone)]
pub(crate) struct Field {
    /// The main name, and then the aliases.
    pub(crate) names: Vec<Rc<str>>,
    /// Its place among the struct's fields, where that is known.
    pub(crate) position: usize,
    id: Option<u64>,
}

impl Field {
    /// Whether one of its names is this, in any letter case.
    fn is_like(&self, name: &str) -> bool {
        let plain = plain_name(name);
        self.names.iter().any(|own| plain_name(own) == plain)
    }
}

/// What a type expects of its input.
pub struct Model {
    run: Run,
    /// By slot, a route to it and what stands there.
    slots: Vec<(Vec<Hop>, Found)>,
    /// A type that contains itself gets one slot, however deep the input goes.
    by_type: HashMap<Found, Slot>,
    children: HashMap<(Slot, Hop), Slot>,
    fields: HashMap<Slot, Rc<[Rc<Field>]>>,
    by_rust_name: HashMap<(Slot, String), Option<Rc<Field>>>,
    declarations: Declarations,
}

impl Model {
    /// The model of `T`. Its parts are probed when they are first asked for.
    pub fn of<'de, T: Deserialize<'de>>() -> Self {
        let run: Run = probe::run::<T>;
        Self {
            run,
            slots: vec![(Vec::new(), probe::look(run, &[])), (Vec::new(), Found::default())],
            by_type: HashMap::new(),
            children: HashMap::new(),
            fields: HashMap::new(),
            by_rust_name: HashMap::new(),
            declarations: Declarations::default(),
        }
    }

    /// The model that no longer takes a field for another which is renamed to its name.
    #[must_use]
    pub fn declared_as(self, declarations: Declarations) -> Self {
        Self { declarations, ..self }
    }

    fn route(&self, slot: Slot) -> &[Hop] {
        &self.slots[slot.0].0
    }

    fn found(&self, slot: Slot) -> Found {
        self.slots[slot.0].1
    }

    pub(crate) fn shape(&self, slot: Slot) -> Shape {
        self.found(slot).shape
    }

    pub(crate) fn is_optional(&self, slot: Slot) -> bool {
        self.found(slot).is_optional
    }

    pub(crate) fn struct_name(&self, slot: Slot) -> Option<&'static str> {
        match self.shape(slot) {
            Shape::Struct(name, _) => Some(name),
            _ => None,
        }
    }

    /// Whether the declared type leaves the reading to another, as a `transparent` wrapper does.
    pub(crate) fn is_wrapper(&self, slot: Slot) -> bool {
        let found = self.found(slot);
        let mut declared = found.declared_type;
        while let Some((outer, inner)) = declared.split_once('<')
            && ["::Option", "::Box", "::Rc", "::Arc"].iter().any(|name| outer.ends_with(name))
        {
            declared = inner;
        }
        !declared.starts_with(found.reading_type)
    }

    pub(crate) fn child(&mut self, parent: Slot, hop: Hop) -> Slot {
        if parent == Slot::HIDDEN {
            return Slot::HIDDEN;
        }
        let edge = (parent, hop);
        if let Some(child) = self.children.get(&edge) {
            return *child;
        }
        let mut route = self.route(parent).to_vec();
        route.push(edge.1.clone());
        let found = probe::look(self.run, &route);
        let mut child = Slot::HIDDEN;
        if !found.reading_type.is_empty() {
            child = *self.by_type.entry(found).or_insert_with(|| {
                self.slots.push((route, found));
                Slot(self.slots.len() - 1)
            });
        }
        self.children.insert(edge, child);
        child
    }

    pub(crate) fn child_at(&mut self, parent: Slot, field: &Field) -> Slot {
        self.child(parent, Hop::Key(Rc::clone(&field.names[0])))
    }

    /// A struct's fields or an enum's variants. A struct with a `flatten` field lists none.
    pub(crate) fn fields(&mut self, slot: Slot) -> Rc<[Rc<Field>]> {
        if let Some(fields) = self.fields.get(&slot) {
            return Rc::clone(fields);
        }
        let names = match self.shape(slot) {
            Shape::Struct(_, names) | Shape::Enum(names) => names,
            _ => &[],
        };
        let fields: Rc<[_]> = self.group(slot, names).into_iter().map(Rc::new).collect();
        self.fields.insert(slot, Rc::clone(&fields));
        fields
    }

    /// The field that Rust calls `name`, if one of its names is that, in any letter case.
    pub(crate) fn field(&mut self, slot: Slot, name: &str) -> Option<Rc<Field>> {
        let key = (slot, name.to_owned());
        if let Some(field) = self.by_rust_name.get(&key) {
            return field.clone();
        }
        let field = match self.shape(slot) {
            Shape::Map | Shape::Hidden => self.unlisted_field(slot, name),
            _ => match self.listed_field(slot, name) {
                Some(field) => self.may_be(slot, name, &field).then_some(field),
                None => self.renamed_field(slot, name),
            },
        };
        self.by_rust_name.insert(key, field.clone());
        field
    }

    /// Whether the order of the struct's declaration lets `field` be the one that Rust calls `name`.
    fn may_be(&mut self, slot: Slot, name: &str, field: &Field) -> bool {
        let fields = self.fields(slot);
        let fits = |declared: &[String]| {
            if declared.len() == fields.len() {
                return declared[field.position] == name;
            }
            // serde skips some, so the places tell nothing unless each of the others keeps its name.
            let mut rest = declared.iter();
            fields.iter().all(|field| rest.any(|name| field.is_like(name)))
        };
        let mut known = self
            .declarations
            .of_type(self.found(slot).reading_type)
            .filter(|declared| {
                // A `Debug` by hand may leave fields out.
                declared.len() >= fields.len() && declared.iter().any(|own| own == name)
            })
            .peekable();
        known.peek().is_none() || known.any(fits)
    }

    /// The field in the place that `name` has in the declaration, if the other names bear that order out.
    fn renamed_field(&mut self, slot: Slot, name: &str) -> Option<Rc<Field>> {
        let fields = self.fields(slot);
        let mut known = self.declarations.of_type(self.found(slot).reading_type);
        let declared =
            known.next().filter(|own| own.len() == fields.len() && known.next().is_none())?;
        let is_in_place = |(place, own): (usize, &String)| {
            fields.iter().all(|field| field.position == place || !field.is_like(own))
        };
        let place = declared.iter().position(|own| own == name)?;
        declared.iter().enumerate().all(is_in_place).then(|| Rc::clone(&fields[place]))
    }

    fn listed_field(&mut self, slot: Slot, name: &str) -> Option<Rc<Field>> {
        let fields = self.fields(slot);
        for field in fields.iter() {
            if field.names.iter().any(|own| **own == *name) {
                return Some(Rc::clone(field));
            }
        }
        fields.iter().find(|field| field.is_like(name)).cloned()
    }

    fn unlisted_field(&self, slot: Slot, name: &str) -> Option<Rc<Field>> {
        if slot == Slot::HIDDEN {
            return None;
        }
        let fields = self.group(slot, &spellings(name));
        let field = fields.into_iter().find(|field| field.id.is_some())?;
        Some(Rc::new(Field { position: usize::MAX, ..field }))
    }

    /// Whether the struct takes `key` for this field.
    pub(crate) fn is_name_of(&self, slot: Slot, key: &str, field: &Field) -> bool {
        field.id.is_some() && probe::key_id(self.run, self.route(slot), key) == field.id
    }

    /// Sorts names by the field that they stand for.
    fn group(&self, slot: Slot, names: &[impl AsRef<str>]) -> Vec<Field> {
        let route = self.route(slot);
        let id_of_others = probe::key_id(self.run, route, NO_SUCH_KEY);
        let mut fields: Vec<Field> = Vec::new();
        for name in names {
            let name = name.as_ref();
            let id = probe::key_id(self.run, route, name).filter(|id| Some(*id) != id_of_others);
            match fields.iter_mut().find(|field| id.is_some() && field.id == id) {
                Some(field) => field.names.push(name.into()),
                None => fields.push(Field { names: vec![name.into()], position: fields.len(), id }),
            }
        }
        for field in &mut fields {
            if field.names.len() > 1
                && let Some(main_name) = probe::main_name(self.run, route, &field.names[0])
            {
                field.names.retain(|name| **name != *main_name);
                field.names.insert(0, main_name.into());
            }
        }
        fields
    }
}

/// A name without its case and punctuation, which `rename_all` may change.
pub(crate) fn plain_name(name: &str) -> String {
    name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
}

/// Each way in which `rename_all` can spell a field's name, the name itself first.
pub fn spellings(name: &str) -> Vec<String> {
    let mut pascal = String::new();
    for word in name.split('_') {
        let mut letters = word.chars();
        pascal.extend(letters.next().map(|first| first.to_ascii_uppercase()));
        pascal.push_str(letters.as_str());
    }
    let mut camel = pascal.clone();
    if let Some(first) = camel.get_mut(..1) {
        first.make_ascii_lowercase();
    }
    let upper = name.to_ascii_uppercase();
    let mut spellings = vec![name.to_owned()];
    for other in [camel, name.replace('_', "-"), pascal, upper.replace('_', "-"), upper] {
        if !spellings.contains(&other) {
            spellings.push(other);
        }
    }
    spellings
}
