//! Reads the members of a JSON object, one level at a time.

use std::collections::BTreeMap;

use http::StatusCode;
use serde::Deserialize;
use serde_json::value::RawValue;

use crate::record::Values;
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
