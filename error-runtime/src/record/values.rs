//! Named JSON values that keep every digit.

use std::collections::BTreeMap;
use std::fmt;

use error_catalog::ExactJson;
use serde::de::{Deserialize, DeserializeOwned, Deserializer, MapAccess, SeqAccess, Visitor};
use serde::{Serialize, Serializer};

use crate::failure::{Member, Members};

/// A record's parameters or its `meta`: JSON values by name.
///
/// They are kept as text, since a `serde_json::Value` would round a 128-bit integer.
///
/// ```
/// use error_runtime::{ApiError, CommonError, Context, Renderer};
///
/// let report = CommonError::Conflict.with_meta("ticket", u128::MAX).with_meta("team", "stock");
/// let record = Renderer::default().record(&report, &Context::new());
/// assert_eq!(record.meta().get("ticket"), Some(u128::MAX));
/// assert_eq!(record.meta().json("team"), Some(r#""stock""#));
/// ```
#[derive(Clone, Default)]
pub struct Values(BTreeMap<String, String>);

impl Values {
    /// The value with this name, if there is one and it is a `T`.
    pub fn get<T: DeserializeOwned>(&self, name: &str) -> Option<T> {
        serde_json::from_str(self.json(name)?).ok()
    }

    /// The value with this name, as JSON text.
    pub fn json(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }

    /// Each name with its value as JSON text, in the order of the names.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, json)| (name.as_str(), json.as_str()))
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Sets a value, unless serde_json cannot read it, as when it nests over 127 deep. So whatever
    /// walks a value later has a bounded stack.
    pub(crate) fn insert(&mut self, name: &str, json: &str) {
        if is_readable(json) {
            self.0.insert(name.to_owned(), json.trim().to_owned());
        }
    }

    pub(super) fn insert_member(&mut self, name: &str, member: &Member<'_>) {
        let mut json = Vec::new();
        member.write(&mut json);
        self.insert(name, &String::from_utf8_lossy(&json));
    }

    pub(super) fn of_members(members: Option<Members<'_>>) -> Self {
        let mut values = Self::default();
        if let Some(members) = members {
            members.each(&mut |name, member| values.insert_member(name, &member));
        }
        values
    }
}

/// Spaces, escapes and the order of an object's members do not count.
impl PartialEq for Values {
    fn eq(&self, other: &Self) -> bool {
        let is_same = |(name, json): (&str, &str)| match other.json(name) {
            Some(other) => json == other || ExactJson::read(json) == ExactJson::read(other),
            None => false,
        };
        self.0.len() == other.0.len() && self.iter().all(is_same)
    }
}

impl Eq for Values {}

impl Serialize for Values {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter().map(|(name, json)| (name, Member::Json(json))))
    }
}

impl fmt::Debug for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut map = f.debug_map();
        for (name, json) in self.iter() {
            map.entry(&name, &format_args!("{json}"));
        }
        map.finish()
    }
}

/// Whether serde_json could make a `Value` of it, which may take 100 times the text's size.
/// `IgnoredAny` would take any depth and any number.
fn is_readable(json: &str) -> bool {
    serde_json::from_str::<Discarded>(json).is_ok()
}

struct Discarded;

impl<'de> Deserialize<'de> for Discarded {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self)
    }
}

macro_rules! discard {
    ($($visit:ident($($value:ty)?)),*) => {$(
        fn $visit<E>(self $(, _: $value)?) -> Result<Self, E> {
            Ok(self)
        }
    )*};
}

impl<'de> Visitor<'de> for Discarded {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any JSON value")
    }

    discard!(visit_unit(), visit_bool(bool), visit_str(&str));
    discard!(visit_i64(i64), visit_u64(u64), visit_f64(f64));
    // With serde_json's feature `arbitrary_precision`.
    discard!(visit_i128(i128), visit_u128(u128));

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self, A::Error> {
        while items.next_element::<Self>()?.is_some() {}
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Self, A::Error> {
        while members.next_entry::<Self, Self>()?.is_some() {}
        Ok(self)
    }
}
