//! A JSON value that keeps every digit, where a `serde_json::Value` would round a long number.

use std::collections::BTreeMap;
use std::fmt;

use serde::ser::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::value::RawValue;

/// What nests deeper is kept as text, so that the stack is bounded.
const MAX_DEPTH: usize = 128;
/// An `f64` holds any number that is written with this many characters.
const EXACT_FLOAT_LENGTH: usize = 16;

/// Spaces, escapes and the order of an object's members do not count when two are compared.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ExactJson {
    /// A number, a string, a boolean or `null`, as JSON text.
    Scalar(String),
    /// Its items.
    Array(Vec<Self>),
    /// Its members.
    Object(BTreeMap<String, Self>),
}

impl ExactJson {
    /// Text that is no JSON is kept as it is, and is equal only to itself.
    pub fn read(json: &str) -> Self {
        Self::read_at(json, 0)
    }

    fn read_at(json: &str, depth: usize) -> Self {
        let json = json.trim();
        let inner = |raw: &RawValue| Self::read_at(raw.get(), depth + 1);
        let read = match json.bytes().next() {
            Some(b'[') if depth < MAX_DEPTH => serde_json::from_str::<Vec<&RawValue>>(json)
                .map(|items| Self::Array(items.into_iter().map(inner).collect()))
                .ok(),
            Some(b'{') if depth < MAX_DEPTH => {
                let members = serde_json::from_str::<BTreeMap<String, &RawValue>>(json).ok();
                members.map(|members| {
                    Self::Object(
                        members.into_iter().map(|(name, raw)| (name, inner(raw))).collect(),
                    )
                })
            }
            _ => usual_spelling(json).map(Self::Scalar),
        };
        read.unwrap_or_else(|| Self::Scalar(json.to_owned()))
    }
}

/// A string or a short fraction, as serde_json writes it.
fn usual_spelling(json: &str) -> Option<String> {
    if json.starts_with('"') {
        return serde_json::to_string(&serde_json::from_str::<String>(json).ok()?).ok();
    }
    if json.len() > EXACT_FLOAT_LENGTH || !json.contains(['.', 'e', 'E']) {
        return None;
    }
    serde_json::to_string(&json.parse().ok().filter(|number: &f64| number.is_normal())?).ok()
}

impl Serialize for ExactJson {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Scalar(json) => serde_json::from_str::<&RawValue>(json)
                .map_err(S::Error::custom)?
                .serialize(serializer),
            Self::Array(items) => items.serialize(serializer),
            Self::Object(members) => members.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for ExactJson {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self::read(Box::<RawValue>::deserialize(deserializer)?.get()))
    }
}

impl fmt::Display for ExactJson {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&serde_json::to_string(self).unwrap_or_default())
    }
}
