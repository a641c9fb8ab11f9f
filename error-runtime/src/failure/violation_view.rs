//! One violation, as a format reads it.

use std::borrow::Cow;
use std::fmt;

use error_locale::json_text::escape;
use serde_json::Value;

use super::members::{self, Member, Set, Visit};
use super::text::{self, Part};
use super::{Members, Text};
use crate::error::{Place, Step, Violation};
use crate::failure::{Scope, rule_message};
use crate::value::Param;

/// A [`Violation`] under its public names, with its message in the caller's language.
#[derive(Clone, Copy)]
pub struct ViolationView<'a> {
    scope: &'a Scope<'a>,
    violation: &'a Violation,
    /// The failure's own pointer, under which the violation's lies.
    base: &'a str,
}

impl<'a> ViolationView<'a> {
    pub(super) fn new(scope: &'a Scope<'a>, violation: &'a Violation, base: &'a str) -> Self {
        Self { scope, violation, base }
    }

    /// The rule's code.
    pub fn code(&self) -> &'a str {
        self.scope.settings.names.of_code(&self.violation.code)
    }

    /// What is wrong.
    pub fn message(&self) -> Text<'_> {
        Text::new(self, Part::Detail)
    }

    /// The kind of thing that the field belongs to.
    pub fn resource(&self) -> Option<&'a str> {
        Some(self.scope.settings.names.of_resource(self.violation.resource.as_deref()?))
    }

    fn steps(&self) -> Option<&'a [Step]> {
        if let Place::Body(steps) = &self.violation.place { Some(steps) } else { None }
    }

    /// The way to a field of the body, as in `lineItems[2].unitPrice`.
    pub fn field(&self) -> Option<Text<'_>> {
        self.steps().filter(|steps| !steps.is_empty()).map(|_| Text::new(self, Part::Field))
    }

    /// The JSON pointer into the body, as in `/lineItems/2/unitPrice`. The whole body's is empty.
    /// It starts with the failure's own pointer, if that has one.
    pub fn pointer(&self) -> Option<Text<'_>> {
        self.steps().map(|_| Text::new(self, Part::Pointer))
    }

    /// The query or path parameter that is at fault.
    pub fn parameter(&self) -> Option<&'a str> {
        if let Place::Parameter(name) = &self.violation.place {
            Some(self.public(name))
        } else {
            None
        }
    }

    /// The header that is at fault.
    pub fn header(&self) -> Option<&'a str> {
        if let Place::Header(name) = &self.violation.place { Some(name) } else { None }
    }

    /// The rule's parameters, if the renderer [sends them](crate::RendererBuilder::params).
    pub fn params(&self) -> Option<Members<'_>> {
        (self.scope.settings.params && !self.violation.params.is_empty())
            .then(|| Members::new(self, Set::Params))
    }

    /// What the client sent, if the renderer [shows it](crate::RendererBuilder::rejected_values).
    /// A value past the renderer's limit is cut, as text.
    pub fn rejected_value(&self) -> Option<Cow<'a, Value>> {
        let value = self
            .violation
            .rejected_value
            .as_ref()
            .filter(|_| self.scope.settings.rejected_values && !self.scope.is_redacted)?;
        let limit = self.scope.settings.evaluation.max_value_bytes;
        let text = value.as_str().map_or(Param::Display(value), Param::Text).to_text(limit);
        Some(if text.ends_with('…') && value.as_str() != Some(&text) {
            Cow::Owned(text.into())
        } else {
            Cow::Borrowed(value)
        })
    }

    fn public(&self, field: &'a str) -> &'a str {
        self.scope.settings.names.of_field(self.violation.resource.as_deref(), field)
    }

    fn write_steps(&self, is_pointer: bool, out: &mut Vec<u8>) {
        let steps = self.steps().unwrap_or_default();
        let field = steps.iter().rposition(|step| matches!(step, Step::Name(..)));
        for (depth, step) in steps.iter().enumerate() {
            match step {
                Step::Index(index) => {
                    out.push(if is_pointer { b'/' } else { b'[' });
                    out.extend_from_slice(itoa::Buffer::new().format(*index).as_bytes());
                    out.extend_from_slice(if is_pointer { b"" } else { b"]" });
                }
                Step::Name(name, owner) => {
                    let name = if Some(depth) == field {
                        self.public(name)
                    } else {
                        self.scope.settings.names.of_field(*owner, name)
                    };
                    out.extend_from_slice(if is_pointer {
                        b"/"
                    } else if depth > 0 {
                        b"."
                    } else {
                        b""
                    });
                    if is_pointer && name.contains(['~', '/']) {
                        escape(&name.replace('~', "~0").replace('/', "~1"), out);
                    } else {
                        escape(name, out);
                    }
                }
            }
        }
    }
}

impl text::Source for ViolationView<'_> {
    fn write_part(&self, part: Part, out: &mut Vec<u8>) {
        match part {
            Part::Pointer => {
                escape(self.base, out);
                self.write_steps(true, out);
            }
            Part::Field => self.write_steps(false, out),
            _ => rule_message::write(self.scope, self.violation, out),
        }
    }
}

impl members::Source for ViolationView<'_> {
    fn each_member(&self, _: Set, visit: Visit<'_>) {
        self.violation.params.iter().for_each(|(name, value)| visit(name, Member::Value(value)));
    }
}

impl fmt::Debug for ViolationView<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.violation.fmt(f)
    }
}
