//! One thing that is wrong with a request's input.

use std::fmt;

use error_pointer::Step;
use serde::Serialize;
use serde_json::Value;

/// A broken rule, and the field, query parameter or header that broke it.
///
/// Its message is the Fluent message `api-error-rule-<code>`. The common rules have built-in ones,
/// and [`wording!`](crate::wording) adds or rewords them. The message `api-error-field-<name>` is the
/// label of its field.
///
/// ```
/// use error_runtime::{Context, Renderer, Report, Violation};
///
/// let report = Report::validation([
///     Violation::new("blank").resource("Article").field("title"),
///     Violation::new("length").field("tags").index(2).param("max", 20),
///     Violation::new("range").parameter("page").param("min", 1),
/// ]);
/// let body = report.render(&Renderer::default(), &Context::new()).into_body();
/// let body: serde_json::Value = serde_json::from_slice(&body)?;
/// assert_eq!(body["errors"][1]["pointer"], "/tags/2");
/// assert_eq!(body["errors"][2]["detail"], "Must be at least 1");
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Violation {
    pub(crate) code: String,
    /// A text that may be a rule's code, or the client's input. It replaces `code` only if the
    /// renderer has a message for that rule.
    pub(crate) possible_code: Option<String>,
    pub(crate) resource: Option<String>,
    pub(crate) place: Place,
    /// The name that chooses the message, where the place may end above the field.
    pub(crate) field_name: Option<String>,
    pub(crate) params: Vec<(String, Value)>,
    pub(crate) rejected_value: Option<Value>,
    pub(crate) message: Option<String>,
    /// The label that a record has kept beside its message.
    pub(crate) label: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) enum Place {
    /// The steps into the body; none for the body as a whole.
    Body(Vec<Step>),
    Parameter(String),
    /// A parameter that only Rust's name is known for. It is named only under a public name.
    #[cfg_attr(not(feature = "__rules"), allow(dead_code))]
    RustParameter(String),
    Header(String),
}

impl Violation {
    /// A violation of the rule with this code, such as `blank`, `length` or one of your own.
    pub fn new(code: impl Into<String>) -> Self {
        Self {
            code: code.into(),
            possible_code: None,
            resource: None,
            place: Place::Body(Vec::new()),
            field_name: None,
            params: Vec::new(),
            rejected_value: None,
            message: None,
            label: None,
        }
    }

    /// Names the kind of thing that the field belongs to.
    pub fn resource(mut self, resource: impl Into<String>) -> Self {
        self.resource = Some(resource.into());
        self
    }

    /// Steps into a field of the body, or a key of a map. Call it again to go deeper.
    ///
    /// A parameter or a header has no parts, so a violation that is in one stays there.
    pub fn field(mut self, name: impl Into<String>) -> Self {
        self.field_name = None;
        self.step(Step::Name(name.into(), None))
    }

    /// Steps into an item of a list in the body.
    pub fn index(self, index: usize) -> Self {
        self.step(Step::Index(index))
    }

    fn step(mut self, step: Step) -> Self {
        if let Place::Body(steps) = &mut self.place {
            // A report may hold thousands, and a list's first growth is to four.
            steps.reserve_exact(1);
            steps.push(step);
        }
        self
    }

    /// Puts the fault in a query or path parameter, not in the body.
    pub fn parameter(self, name: impl Into<String>) -> Self {
        self.at(Place::Parameter(name.into()))
    }

    /// Puts the fault in a header, not in the body.
    pub fn header(self, name: impl Into<String>) -> Self {
        self.at(Place::Header(name.into()))
    }

    pub(crate) fn at(mut self, place: Place) -> Self {
        self.place = place;
        self.field_name = None;
        self
    }

    /// Sets a variable of the rule's message, such as `min` or `max`.
    pub fn param(mut self, name: impl Into<String>, value: impl Serialize) -> Self {
        let name = name.into();
        self.params.retain(|(other, _)| *other != name);
        self.params.reserve_exact(1);
        self.params.push((name, to_value(&value)));
        self
    }

    /// Keeps what the client sent. It is shown only with
    /// [`rejected_values`](crate::RendererBuilder::rejected_values), and never logged in production.
    pub fn rejected_value(mut self, value: impl Serialize) -> Self {
        self.rejected_value = Some(to_value(&value));
        self
    }

    /// Replaces the rule's message with plain text, which is not translated.
    pub fn message(mut self, message: impl Into<String>) -> Self {
        self.message = Some(message.into());
        self
    }

    /// The innermost name: that of the field, the parameter or the header.
    pub(crate) fn name(&self) -> Option<&str> {
        if let Some(name) = &self.field_name {
            return Some(name);
        }
        match &self.place {
            Place::Body(steps) => steps.iter().rev().find_map(Step::name),
            Place::Parameter(name) | Place::RustParameter(name) | Place::Header(name) => Some(name),
        }
    }
}

/// Leaves the rejected value out, since it may be a secret.
impl fmt::Debug for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Violation")
            .field("code", &self.code)
            .field("resource", &self.resource)
            .field("place", &self.place)
            .field("params", &self.params)
            .finish_non_exhaustive()
    }
}

/// A number keeps the digits that it prints with, which `serde_json::to_value` alone would change
/// for an `f32` and refuse for a large `u128`.
fn to_value(value: &impl Serialize) -> Value {
    let converted = match serde_json::to_value(value) {
        Ok(converted) if !converted.is_f64() => return converted,
        converted => converted,
    };
    let Ok(printed) = serde_json::to_string(value) else { return converted.unwrap_or_default() };
    let Ok(widened) = converted else { return Value::from(printed) };
    match printed.parse::<f64>() {
        Ok(number) => Value::from(number),
        Err(_) => widened,
    }
}
