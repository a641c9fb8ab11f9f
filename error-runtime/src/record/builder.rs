//! Makes a record of the members that a format of the application's own has read.

use std::collections::BTreeMap;
use std::mem;

use error_pointer::tidy_pointer;
use http::StatusCode;
use serde::Serialize;
use serde_json::value::RawValue;

use super::{ErrorRecord, Values, ViolationRecord};
use crate::value::Code;

/// Defines setters that take a text or an `Option` of one. `None` changes nothing.
macro_rules! text_setters {
    ($($(#[$doc:meta])* fn $name:ident(|$this:ident, $text:ident| $set:expr);)*) => {$(
        $(#[$doc])*
        pub fn $name<'a>(mut self, $name: impl Into<Option<&'a str>>) -> Self {
            if let Some($text) = $name.into() {
                let $this = &mut self;
                $set;
            }
            self
        }
    )*};
}

impl ErrorRecord {
    /// Starts a record, as [`Format::read`](crate::format::Format::read) returns it.
    ///
    /// ```
    /// use error_runtime::format::{Failure, Format, Object};
    /// use error_runtime::http::HeaderMap;
    /// use error_runtime::{ApiError, CommonError, Context, ErrorRecord, Renderer, StatusCode};
    ///
    /// struct Terse;
    ///
    /// impl Format for Terse {
    ///     fn write(&self, failure: &Failure<'_>, body: &mut Vec<u8>) {
    ///         Object::write(body, |object| object.member("error", failure.code()));
    ///     }
    ///
    ///     fn read(&self, status: StatusCode, _: &HeaderMap, body: &[u8]) -> Option<ErrorRecord> {
    ///         let body: serde_json::Value = serde_json::from_slice(body).ok()?;
    ///         Some(ErrorRecord::builder(status, body["error"].as_str()?).build())
    ///     }
    /// }
    ///
    /// let renderer = Renderer::default().with_format(Terse);
    /// let response = CommonError::Conflict.render(&renderer, &Context::new());
    /// let record = renderer.read(response.status(), response.headers(), response.body());
    /// assert_eq!(record.decode(), Some(CommonError::Conflict));
    /// ```
    pub fn builder(status: StatusCode, code: impl Into<Code>) -> RecordBuilder {
        RecordBuilder { record: Self::new(status, code), has_detail: false }
    }
}

/// Builds an [`ErrorRecord`]. See [`ErrorRecord::builder`].
///
/// A text may be given as an `Option`, and `None` leaves it out.
#[derive(Debug)]
#[must_use]
pub struct RecordBuilder {
    record: ErrorRecord,
    has_detail: bool,
}

impl RecordBuilder {
    text_setters! {
        /// Sets the title. The default is the status's phrase.
        fn title(|this, text| this.record.0.title = text.to_owned());
        /// Sets the detail. The default is the title.
        fn detail(|this, text| (this.record.0.detail, this.has_detail) = (text.to_owned(), true));
        /// Sets the link to the error's documentation.
        fn link(|this, text| this.record.0.link = Some(text.to_owned()));
        /// Sets the JSON pointer to the part of the request's body that is at fault.
        fn pointer(|this, text| this.record.0.pointer = Some(tidy_pointer(text)));
        /// Sets the query parameter that is at fault.
        fn parameter(|this, text| this.record.0.parameter = Some(text.to_owned()));
    }

    /// Adds each member of a JSON object as a parameter. Anything else, such as `null`, adds none.
    ///
    /// A `RawValue` keeps the digits of an integer past 64 bits, which a `Value` rounds.
    pub fn params(mut self, object: impl Serialize) -> Self {
        add_members(&mut self.record.0.params, object);
        self
    }

    /// Names the parameters that were cut, so that `decode` does not take them for whole.
    pub fn truncated_params(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.record.0.truncated.extend(names.into_iter().map(Into::into));
        self
    }

    /// As [`params`](Self::params), for `meta`.
    pub fn meta(mut self, object: impl Serialize) -> Self {
        add_members(&mut self.record.0.meta, object);
        self
    }

    /// Adds violations. See [`ViolationRecord::builder`].
    pub fn violations(mut self, violations: impl IntoIterator<Item = ViolationRecord>) -> Self {
        self.record.0.violations.extend(violations);
        self
    }

    /// Sets how many violations the body left out.
    pub fn omitted_violations(mut self, count: usize) -> Self {
        self.record.0.omitted_violations = count;
        self
    }

    /// Adds the errors of a batch or of a partial result. One that has items of its own gives those alone.
    pub fn items(mut self, items: impl IntoIterator<Item = ErrorRecord>) -> Self {
        for mut item in items {
            if item.0.items.is_empty() {
                item.0.data = None;
                self.record.0.items.push(item);
            } else {
                self.record.0.items.extend(mem::take(&mut item.0.items));
            }
        }
        self
    }

    /// Sets how many errors of a batch the body left out.
    pub fn omitted_items(mut self, count: usize) -> Self {
        self.record.0.omitted_items = count;
        self
    }

    /// Sets the data of a partial result. It counts only if the status is a 2xx.
    pub fn data(mut self, data: impl Serialize) -> Self {
        if self.record.status().is_success() {
            self.record.0.data = serde_json::to_string(&data).ok();
        }
        self
    }

    /// Makes the record.
    pub fn build(mut self) -> ErrorRecord {
        let fields = &mut *self.record.0;
        if !self.has_detail {
            fields.detail = fields.title.clone();
        }
        for violation in &mut fields.violations {
            match (&violation.pointer, &violation.field) {
                (Some(_), None) => violation.derive_field(fields.pointer.as_deref()),
                (None, Some(_)) => violation.derive_pointer(fields.pointer.as_deref()),
                _ => {}
            }
        }
        self.record
    }
}

impl ViolationRecord {
    /// Starts a violation of the rule with this code, for [`RecordBuilder::violations`].
    ///
    /// ```
    /// use error_runtime::{ErrorRecord, StatusCode, ViolationRecord};
    ///
    /// let blank = ViolationRecord::builder("blank").field("tags[2]").build();
    /// let record = ErrorRecord::builder(StatusCode::UNPROCESSABLE_ENTITY, "validation_failed").violations([blank]).build();
    /// assert_eq!(record.violations()[0].pointer(), Some("/tags/2"));
    /// ```
    pub fn builder(code: impl Into<String>) -> ViolationBuilder {
        ViolationBuilder(Self { code: code.into(), ..Self::default() })
    }
}

/// Builds a [`ViolationRecord`]. See [`ViolationRecord::builder`].
///
/// A text may be given as an `Option`. Of `pointer` and `field`, either gives the other.
#[derive(Debug)]
#[must_use]
pub struct ViolationBuilder(ViolationRecord);

impl ViolationBuilder {
    text_setters! {
        /// Sets what is wrong.
        fn message(|this, text| this.0.message = Some(text.to_owned()));
        /// Sets the field's label.
        fn label(|this, text| this.0.label = Some(text.to_owned()));
        /// Sets the kind of thing that the field belongs to.
        fn resource(|this, text| this.0.resource = Some(text.to_owned()));
        /// Sets the JSON pointer into the request's body, as in `/lineItems/2/unitPrice`.
        fn pointer(|this, text| this.0.pointer = Some(tidy_pointer(text)));
        /// Sets the way to a field of the request's body, as in `lineItems[2].unitPrice`.
        fn field(|this, text| this.0.field = Some(text.to_owned()));
        /// Sets the query or path parameter that is at fault.
        fn parameter(|this, text| this.0.parameter = Some(text.to_owned()));
        /// Sets the header that is at fault.
        fn header(|this, text| this.0.header = Some(text.to_owned()));
    }

    /// As [`RecordBuilder::params`], for the rule's parameters.
    pub fn params(mut self, object: impl Serialize) -> Self {
        add_members(&mut self.0.params, object);
        self
    }

    /// Sets what the client sent.
    pub fn rejected_value(mut self, value: Option<impl Serialize>) -> Self {
        self.0.rejected_value = value.and_then(|value| serde_json::to_string(&value).ok());
        self
    }

    /// Makes the violation.
    pub fn build(self) -> ViolationRecord {
        self.0
    }
}

fn add_members(values: &mut Values, object: impl Serialize) {
    let json = serde_json::to_string(&object).unwrap_or_default();
    let members: BTreeMap<String, &RawValue> = serde_json::from_str(&json).unwrap_or_default();
    for (name, value) in members {
        values.insert(&name, value.get());
    }
}
