//! One violation, as a format reads it.

use std::borrow::Cow;
use std::fmt;

use serde_json::Value;

use super::members::{Member, MemberKind, MemberSource, Visit};
use super::text::TextSource;
use super::{Members, Part, RenderInputs, Text, rule_message};
use crate::error::{Place, Step, Violation};
use crate::value::{Output, Param};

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
        self.inputs.settings.names.of_code(&self.violation.code)
    }

    /// What is wrong.
    pub fn message(&self) -> Text<'_> {
        Text::new(self, Part::Detail)
    }

    /// The kind of thing that the field belongs to.
    pub fn resource(&self) -> Option<&'a str> {
        Some(self.inputs.settings.names.of_resource(self.violation.resource.as_deref()?))
    }

    /// The way to a field of the body, as in `lineItems[2].unitPrice`.
    pub fn field(&self) -> Option<Text<'_>> {
        if self.steps()?.is_empty() {
            return None;
        }
        Some(Text::new(self, Part::Field))
    }

    /// The JSON pointer into the body, as in `/lineItems/2/unitPrice`. The whole body's is empty.
    /// It starts with the failure's own pointer, if that has one.
    pub fn pointer(&self) -> Option<Text<'_>> {
        self.steps()?;
        Some(Text::new(self, Part::Pointer))
    }

    /// The query or path parameter that is at fault.
    pub fn parameter(&self) -> Option<&'a str> {
        let Place::Parameter(name) = &self.violation.place else { return None };
        Some(self.inputs.settings.names.of_field(self.violation.resource.as_deref(), name))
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
        Some(Members::new(self, MemberKind::Params))
    }

    /// What the client sent, if the renderer [shows it](crate::RendererBuilder::rejected_values).
    /// A value past the renderer's limit is cut, as text.
    pub fn rejected_value(&self) -> Option<Cow<'a, Value>> {
        if !self.inputs.settings.rejected_values || self.inputs.is_redacted() {
            return None;
        }
        let value = self.violation.rejected_value.as_ref()?;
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

    fn steps(&self) -> Option<&'a [Step]> {
        let Place::Body(steps) = &self.violation.place else { return None };
        Some(steps)
    }

    /// The public name of the step at `depth`. The last name is a field of the violation's resource.
    fn public_name(&self, depth: usize, name: &'a str, owner: Option<&str>) -> &'a str {
        let later_steps = &self.steps().unwrap_or_default()[depth + 1..];
        let is_last_name = !later_steps.iter().any(|step| matches!(step, Step::Name(..)));
        let resource = if is_last_name { self.violation.resource.as_deref() } else { owner };
        self.inputs.settings.names.of_field(resource, name)
    }

    fn write_pointer(&self, out: &mut impl Output) {
        out.push_text(self.base);
        for (depth, step) in self.steps().unwrap_or_default().iter().enumerate() {
            out.push_escaped(b"/");
            match step {
                Step::Index(index) => {
                    out.push_escaped(itoa::Buffer::new().format(*index).as_bytes())
                }
                Step::Name(name, owner) => {
                    let name = self.public_name(depth, name, *owner);
                    if name.contains(['~', '/']) {
                        out.push_text(&name.replace('~', "~0").replace('/', "~1"));
                    } else {
                        out.push_text(name);
                    }
                }
            }
        }
    }

    fn write_field(&self, out: &mut impl Output) {
        for (depth, step) in self.steps().unwrap_or_default().iter().enumerate() {
            match step {
                Step::Index(index) => {
                    out.push_escaped(b"[");
                    out.push_escaped(itoa::Buffer::new().format(*index).as_bytes());
                    out.push_escaped(b"]");
                }
                Step::Name(name, owner) => {
                    if depth > 0 {
                        out.push_escaped(b".");
                    }
                    out.push_text(self.public_name(depth, name, *owner));
                }
            }
        }
    }

    fn write_part(&self, part: Part, out: &mut impl Output) {
        match part {
            Part::Pointer => self.write_pointer(out),
            Part::Field => self.write_field(out),
            _ => rule_message::write(self.inputs, self.violation, out),
        }
    }
}

impl TextSource for ViolationView<'_> {
    fn write_json(&self, part: Part, out: &mut Vec<u8>) {
        self.write_part(part, out);
    }

    fn write_plain(&self, part: Part, out: &mut String) {
        self.write_part(part, out);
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
