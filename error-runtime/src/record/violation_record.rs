//! One violation of a record.

use std::fmt;

use error_pointer::{Step, steps_of_field, steps_of_pointer};
use serde::de::DeserializeOwned;

use super::Values;
use crate::failure::{PathStep, write_field, write_pointer};

/// A broken rule, as an [`ErrorRecord`](super::ErrorRecord) keeps it.
///
/// ```
/// use error_runtime::{Context, Renderer, Report, Violation};
///
/// let report = Report::validation([Violation::new("blank").field("tags").index(2)]);
/// let record = Renderer::default().record(&report, &Context::new());
/// let violation = &record.violations()[0];
/// assert_eq!(violation.code(), "blank");
/// assert_eq!(violation.pointer(), Some("/tags/2"));
/// assert_eq!(violation.field(), Some("tags[2]"));
/// ```
#[derive(Clone, Default, PartialEq, Eq)]
pub struct ViolationRecord {
    pub(crate) code: String,
    pub(crate) message: Option<String>,
    pub(crate) label: Option<String>,
    pub(crate) resource: Option<String>,
    pub(crate) pointer: Option<String>,
    pub(crate) field: Option<String>,
    pub(crate) parameter: Option<String>,
    pub(crate) header: Option<String>,
    pub(crate) params: Values,
    /// As JSON text.
    pub(crate) rejected_value: Option<String>,
}

impl ViolationRecord {
    /// The rule's code.
    pub fn code(&self) -> &str {
        &self.code
    }

    /// What is wrong. A [`Compact`](crate::format::Compact) body does not say.
    pub fn message(&self) -> Option<&str> {
        self.message.as_deref()
    }

    /// The field's label, if the application has one in the message's language.
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    /// The kind of thing that the field belongs to.
    pub fn resource(&self) -> Option<&str> {
        self.resource.as_deref()
    }

    /// The JSON pointer into the request's body, as in `/lineItems/2/unitPrice`.
    pub fn pointer(&self) -> Option<&str> {
        self.pointer.as_deref()
    }

    /// The way to a field of the request's body, as in `lineItems[2].unitPrice`.
    pub fn field(&self) -> Option<&str> {
        self.field.as_deref()
    }

    /// The query or path parameter that is at fault.
    pub fn parameter(&self) -> Option<&str> {
        self.parameter.as_deref()
    }

    /// The header that is at fault.
    pub fn header(&self) -> Option<&str> {
        self.header.as_deref()
    }

    /// The rule's parameters, such as `min` and `max`.
    pub fn params(&self) -> &Values {
        &self.params
    }

    /// What the client sent, if the renderer [shows it](crate::RendererBuilder::rejected_values)
    /// and it is a `T`.
    pub fn rejected_value<T: DeserializeOwned>(&self) -> Option<T> {
        serde_json::from_str(self.rejected_value.as_ref()?).ok()
    }
}

/// Leaves the message and the values out, since they may quote a secret.
impl fmt::Debug for ViolationRecord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ViolationRecord")
            .field("code", &self.code)
            .field("pointer", &self.pointer)
            .field("parameter", &self.parameter)
            .field("header", &self.header)
            .finish_non_exhaustive()
    }
}

/// Each violation gets a copy of the failure's own pointer, so a long one would multiply a body.
const MAX_BASE_BYTES: usize = 256;

impl ViolationRecord {
    /// The steps into the body, from the failure's own pointer `base` on.
    pub(super) fn steps(&self, base: Option<&str>) -> Vec<Step> {
        if let Some(pointer) = &self.pointer {
            let below = pointer.strip_prefix(base.unwrap_or_default());
            return steps_of_pointer(below.unwrap_or(pointer));
        }
        steps_of_field(self.field.as_deref().unwrap_or_default())
    }

    /// For a body that has the pointer alone.
    pub(crate) fn derive_field(&mut self, base: Option<&str>) {
        let steps = self.steps(base);
        if steps.is_empty() {
            return;
        }
        let mut field = String::new();
        write_field(&mut steps.iter().map(PathStep::of), &mut field);
        self.field = Some(field);
    }

    /// For a body that has the field alone.
    pub(crate) fn derive_pointer(&mut self, base: Option<&str>) {
        let base = base.unwrap_or_default();
        if base.len() > MAX_BASE_BYTES {
            return;
        }
        let mut pointer = base.to_owned();
        write_pointer(&mut self.steps(None).iter().map(PathStep::of), &mut pointer);
        self.pointer = Some(pointer);
    }
}
