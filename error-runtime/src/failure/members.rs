//! Named values that are walked in place.

use std::fmt;

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::value::Param;

/// A failure's `meta` or its parameters: a JSON object in which no name repeats.
#[derive(Clone, Copy)]
pub struct Members<'a> {
    source: &'a dyn Source,
    set: Set,
    except: &'a [&'a str],
}

#[derive(Clone, Copy)]
pub(crate) enum Set {
    Meta,
    Params,
}

pub(crate) enum Member<'a> {
    /// Text that is already JSON.
    Json(&'a str),
    Value(&'a Value),
    /// With the most bytes of text that it may have.
    Param(Param<'a>, usize),
}

pub(crate) type Visit<'v> = &'v mut dyn FnMut(&str, Member<'_>);

pub(crate) trait Source {
    fn each_member(&self, set: Set, visit: Visit<'_>);
}

impl Member<'_> {
    pub(crate) fn write(&self, out: &mut Vec<u8>) {
        match self {
            Self::Json(json) => out.extend_from_slice(json.as_bytes()),
            // Writing a `Value` into a `Vec` cannot fail.
            Self::Value(value) => drop(serde_json::to_writer(out, value)),
            Self::Param(param, limit) => param.write_json(*limit, out),
        }
    }
}

impl<'a> Members<'a> {
    pub(crate) fn new(source: &'a dyn Source, set: Set) -> Self {
        Self { source, set, except: &[] }
    }

    /// All but the members with these names, for an object that has its own by those names.
    #[must_use]
    pub fn except(self, names: &'a [&'a str]) -> Self {
        Self { except: names, ..self }
    }

    pub(crate) fn each(self, visit: Visit<'_>) {
        self.source.each_member(self.set, &mut |name, value| {
            if !self.except.contains(&name) {
                visit(name, value);
            }
        });
    }

    fn to_pairs(self) -> Vec<(String, Value)> {
        let mut pairs = Vec::new();
        self.each(&mut |name, member| {
            let mut json = Vec::new();
            member.write(&mut json);
            pairs.push((name.to_owned(), serde_json::from_slice(&json).unwrap_or_default()));
        });
        pairs
    }
}

impl fmt::Debug for Members<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.to_pairs()).finish()
    }
}

impl Serialize for Members<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let pairs = self.to_pairs();
        let mut map = serializer.serialize_map(Some(pairs.len()))?;
        pairs.iter().try_for_each(|(name, value)| map.serialize_entry(name, value))?;
        map.end()
    }
}
