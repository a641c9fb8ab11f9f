//! One violation, as a format reads it.

use std::borrow::Cow;
use std::fmt;

use error_pointer::Step;
use serde::{Serialize, Serializer};
use serde_json::Value;

use super::members::{Member, MemberKind, MemberSource, Visit};
use super::text::TextSource;
use super::{Members, Part, RenderInputs, Text, rule_message};
use crate::error::{Param, Place, Violation};
use crate::value::Output;

/// A [`Violation`] under its public names, with its message in the caller's language.
#[derive(Clone, Copy)]
pub struct ViolationView<'a> {
    inputs: &'a RenderInputs<'a>,
    violation: &'a Violation,
    /// The failure's own pointer, under which the violation's lies.
    base: &'a str,
}

impl<'a> ViolationView<'a> {
    pub(super) fn new(
        inputs: &'a RenderInputs<'a>,
        violation: &'a Violation,
        base: &'a str,
    ) -> Self {
        Self { inputs, violation, base }
    }

    /// The rule's code.
    pub fn code(&self) -> &'a str {
        self.inputs.settings.names.of_code(rule_message::code(self.inputs, self.violation))
    }

    /// What is wrong.
    pub fn message(&self) -> Text<'_> {
        Text::new(self, Part::Detail)
    }

    /// What people call the field: the message `api-error-field-<name>`, if the language of
    /// [`message`](Self::message) has one.
    pub fn label(&self) -> Option<String> {
        rule_message::label(self.inputs, self.violation)
    }

    /// The message, and its language if a locale gave it.
    pub(crate) fn message_with_language(&self) -> (String, Option<&'a str>) {
        let mut message = String::new();
        let language = rule_message::write(self.inputs, self.violation, &mut message);
        (message, language)
    }

    /// The kind of thing that the field belongs to.
    pub fn resource(&self) -> Option<&'a str> {
        Some(self.inputs.settings.names.of_resource(self.violation.resource.as_deref()?))
    }

    /// The way to a field of the body, as in `lineItems[2].unitPrice`.
    pub fn field(&self) -> Option<Text<'_>> {
        self.steps().next()?;
        Some(Text::new(self, Part::Field))
    }

    /// The JSON pointer into the body, as in `/lineItems/2/unitPrice`. The whole body's is empty.
    /// It starts with the failure's own pointer, if that has one.
    pub fn pointer(&self) -> Option<Text<'_>> {
        let Place::Body(_) = self.violation.place else { return None };
        Some(Text::new(self, Part::Pointer))
    }

    /// The query or path parameter that is at fault.
    pub fn parameter(&self) -> Option<&'a str> {
        let names = &self.inputs.settings.names;
        let resource = self.violation.resource.as_deref();
        match &self.violation.place {
            Place::Parameter(name) => Some(names.of_field(resource, name)),
            Place::RustParameter(name) => names.find_field(resource, name),
            Place::Body(_) | Place::Header(_) => None,
        }
    }

    /// The header that is at fault.
    pub fn header(&self) -> Option<&'a str> {
        let Place::Header(name) = &self.violation.place else { return None };
        Some(name)
    }

    /// The rule's parameters, if the renderer [sends them](crate::RendererBuilder::params).
    pub fn params(&self) -> Option<Members<'_>> {
        if !self.inputs.settings.params || self.violation.params.is_empty() {
            return None;
        }
        Some(self.all_params())
    }

    /// The rule's parameters, whether or not they are sent.
    pub(crate) fn all_params(&self) -> Members<'_> {
        Members::new(self, MemberKind::Params)
    }

    /// What the client sent, if the renderer [shows it](crate::RendererBuilder::rejected_values).
    /// A value past the renderer's limit is cut, as text.
    pub fn rejected_value(&self) -> Option<Cow<'a, Value>> {
        if !self.inputs.settings.rejected_values || self.inputs.is_redacted() {
            return None;
        }
        let value = self.violation.rejected_value.as_ref()?;
        // A text that turned out to be a code is not what the client sent.
        if self.violation.possible_code.is_some()
            && *value == rule_message::code(self.inputs, self.violation)
        {
            return None;
        }
        let param = match value {
            Value::String(text) => Param::Text(text),
            _ => Param::Display(value),
        };
        let limit = self.inputs.max_value_bytes();
        match param.to_whole_text(limit) {
            Some(_) => Some(Cow::Borrowed(value)),
            None => Some(Cow::Owned(param.to_text(limit).into())),
        }
    }

    /// The steps of [`field`](Self::field), with nothing escaped. There are none for a parameter, a
    /// header or the whole body.
    pub fn steps(&self) -> impl Iterator<Item = PathStep<'a>> + use<'a> {
        let view = *self;
        let steps = match &self.violation.place {
            Place::Body(steps) => steps.as_slice(),
            _ => &[],
        };
        let last_name = steps.iter().rposition(|step| step.name().is_some());
        let steps = steps.iter().enumerate();
        steps.map_while(move |(depth, step)| view.public_step(step, Some(depth) == last_name))
    }

    /// The last name is a field of the violation's resource.
    fn public_step(&self, step: &'a Step, is_last_name: bool) -> Option<PathStep<'a>> {
        let (name, owner) = match step {
            Step::Index(index) => return Some(PathStep::Index(*index)),
            Step::Name(name, owner) | Step::RustName(name, owner) => (name, *owner),
        };
        let names = &self.inputs.settings.names;
        let resource = self.violation.resource.as_deref();
        if is_last_name && let Some(public) = names.find_field(resource, name) {
            return Some(PathStep::Name(public));
        }
        match (names.find_field(owner, name), step) {
            (Some(public), _) => Some(PathStep::Name(public)),
            (None, Step::RustName(..)) => None,
            (None, _) => Some(PathStep::Name(name)),
        }
    }
}

/// As in `/lineItems/2/unitPrice`.
pub(crate) fn write_pointer(steps: &mut dyn Iterator<Item = PathStep<'_>>, out: &mut dyn Output) {
    for step in steps {
        out.push_escaped(b"/");
        match step {
            PathStep::Index(index) => write_index(index, out),
            PathStep::Name(name) if name.contains(['~', '/']) => {
                out.push_text(&name.replace('~', "~0").replace('/', "~1"));
            }
            PathStep::Name(name) => out.push_text(name),
        }
    }
}

/// As in `lineItems[2].unitPrice`.
pub(crate) fn write_field(steps: &mut dyn Iterator<Item = PathStep<'_>>, out: &mut dyn Output) {
    for (depth, step) in steps.enumerate() {
        match step {
            PathStep::Index(index) => {
                out.push_escaped(b"[");
                write_index(index, out);
                out.push_escaped(b"]");
            }
            PathStep::Name(name) => {
                if depth > 0 {
                    out.push_escaped(b".");
                }
                out.push_text(name);
            }
        }
    }
}

/// One step on the way to a field of the body. It serializes as a string or as a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PathStep<'a> {
    /// A member of an object, under its public name.
    Name(&'a str),
    /// An item of an array, from 0.
    Index(usize),
}

impl<'a> PathStep<'a> {
    pub(crate) fn of(step: &'a Step) -> Self {
        match step {
            Step::Name(name, _) | Step::RustName(name, _) => Self::Name(name),
            Step::Index(index) => Self::Index(*index),
        }
    }
}

impl Serialize for PathStep<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Name(name) => name.serialize(serializer),
            Self::Index(index) => index.serialize(serializer),
        }
    }
}

fn write_index(index: usize, out: &mut dyn Output) {
    out.push_escaped(itoa::Buffer::new().format(index).as_bytes());
}

impl TextSource for ViolationView<'_> {
    fn write_part(&self, part: Part, out: &mut dyn Output) {
        match part {
            Part::Pointer => {
                out.push_text(self.base);
                write_pointer(&mut self.steps(), out);
            }
            Part::Field => write_field(&mut self.steps(), out),
            _ => drop(rule_message::write(self.inputs, self.violation, out)),
        }
    }
}

impl MemberSource for ViolationView<'_> {
    fn each_member(&self, _: MemberKind, visit: Visit<'_>) {
        for (name, value) in &self.violation.params {
            visit(name, Member::Value(value));
        }
    }
}

impl fmt::Debug for ViolationView<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.violation.fmt(f)
    }
}
