//! What the formats' readers share: a JSON object that is read one level at a time, and its usual members.

use std::collections::BTreeMap;

use http::StatusCode;
use serde::Deserialize;
use serde_json::value::RawValue;

use crate::error::{ApiError, Builtin, CommonError, fallback_rule};
use crate::record::{ErrorRecord, Values, ViolationRecord};
use crate::value::Code;

/// An object whose values are still text, so that numbers keep their digits and depth takes no
/// stack. A member of another type than the one asked for counts as absent.
#[derive(Default)]
pub(super) struct JsonObject<'a>(BTreeMap<String, &'a RawValue>);

impl<'a> JsonObject<'a> {
    pub(super) fn parse(json: &'a str) -> Option<Self> {
        serde_json::from_str(json).ok().map(Self)
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    pub(super) fn has_array(&self, name: &str) -> bool {
        matches!(self.json(name), Some(json) if json.starts_with('['))
    }

    pub(super) fn remove(&mut self, name: &str) {
        self.0.remove(name);
    }

    pub(super) fn json(&self, name: &str) -> Option<&'a str> {
        let value: &'a RawValue = self.0.get(name)?;
        Some(value.get())
    }

    pub(super) fn get<T: Deserialize<'a>>(&self, name: &str) -> Option<T> {
        serde_json::from_str(self.json(name)?).ok()
    }

    pub(super) fn text(&self, name: &str) -> Option<String> {
        self.get(name)
    }

    pub(super) fn count(&self, name: &str) -> usize {
        self.get(name).unwrap_or(0)
    }

    /// The member `code`, which is text or an integer.
    pub(super) fn code(&self) -> Option<Code> {
        match self.text("code") {
            Some(text) if text.is_empty() => None,
            Some(text) => Some(text.into()),
            None => Code::from_digits(self.json("code")?),
        }
    }

    /// The member `status`, which is a number or its digits.
    pub(super) fn status(&self) -> Option<StatusCode> {
        self.json("status")?.trim_matches('"').parse().ok()
    }

    pub(super) fn object(&self, name: &str) -> Option<Self> {
        Self::parse(self.json(name)?)
    }

    /// The objects of an array. Any other item is passed over.
    pub(super) fn objects(&self, name: &str) -> impl Iterator<Item = Self> + use<'a> {
        let items: Vec<&'a RawValue> = self.get(name).unwrap_or_default();
        items.into_iter().filter_map(|item| Self::parse(item.get()))
    }

    /// The members of the object with this name.
    pub(super) fn values(&self, name: &str) -> Values {
        self.object(name).unwrap_or_default().into_values()
    }

    pub(super) fn into_values(self) -> Values {
        let mut values = Values::default();
        for (name, value) in self.0 {
            values.insert(&name, value.get());
        }
        values
    }
}

/// Takes the members that the flat formats write under the same names.
pub(super) fn read_values(record: &mut ErrorRecord, object: &JsonObject<'_>) {
    record.0.params = object.values("params");
    record.0.truncated = object.get("truncated").unwrap_or_default();
    record.0.meta = object.values("meta");
}

pub(super) fn read_place(record: &mut ErrorRecord, object: &JsonObject<'_>) {
    record.0.pointer = object.text("pointer");
    record.0.parameter = object.text("parameter");
}

/// An error with the object's `code`, or the error of its status if it has none.
pub(super) fn error_of(object: &JsonObject<'_>, status: StatusCode) -> ErrorRecord {
    match object.code() {
        Some(code) => ErrorRecord::new(status, code),
        None => ErrorRecord::of_status(status),
    }
}

/// A violation with its code, its label and its parameters.
pub(super) fn read_rule(object: &JsonObject<'_>) -> Option<ViolationRecord> {
    let code = object.code()?.to_string();
    Some(ViolationRecord {
        code,
        label: object.text("label"),
        params: object.values("params"),
        ..ViolationRecord::default()
    })
}

/// A batch or a partial result whose body has no error of its own.
pub(super) fn batch_of(
    status: StatusCode,
    items: Vec<ErrorRecord>,
    data: Option<&str>,
) -> ErrorRecord {
    let head = match data {
        None => Builtin::MultipleErrors,
        Some(_) if items.is_empty() => Builtin::CompleteResult,
        Some(_) => Builtin::PartialResult,
    };
    let mut record = ErrorRecord::of_builtin(&head, status);
    record.0.items = items;
    record.0.data = data.map(String::from);
    record
}

/// The error around violations whose body does not name it. The extractors send a 400 for a
/// parameter that cannot be read, and a 413 for a part that is too large.
pub(super) fn error_of_violations(
    status: StatusCode,
    violations: Vec<ViolationRecord>,
) -> ErrorRecord {
    let error = match status {
        StatusCode::BAD_REQUEST => CommonError::BadRequest,
        StatusCode::PAYLOAD_TOO_LARGE => CommonError::ContentTooLarge,
        StatusCode::UNSUPPORTED_MEDIA_TYPE => CommonError::UnsupportedMediaType,
        _ => CommonError::ValidationFailed,
    };
    let mut record = ErrorRecord::of_builtin(&error, status);
    record.0.violations = violations;
    record
}

/// The status of an item whose body has none: that of the common error with its code, else the
/// response's if that is an error's, else 500.
pub(super) fn status_of_item(code: &str, response: StatusCode) -> StatusCode {
    if let Some(common) = CommonError::ALL.iter().find(|common| common.code() == code) {
        return common.status();
    }
    if response.as_u16() >= 400 { response } else { StatusCode::INTERNAL_SERVER_ERROR }
}

pub(super) fn is_builtin_rule(code: &str) -> bool {
    fallback_rule().table.rows().any(|row| row.variant().code() == code)
}
