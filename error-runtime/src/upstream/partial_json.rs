//! Reads as much of a JSON body as can be read.
//!
//! An error's body is often cut at the size limit, or has a message in a legacy encoding. Neither
//! should cost it its code.

use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

/// The values that are complete before the first fault. Only the members with these names are
/// kept, at any depth, and only the first item of an array.
pub(super) fn read(body: &[u8], names: &[&str]) -> Value {
    let text = String::from_utf8_lossy(body);
    let text = text.trim_start_matches('\u{feff}');
    // A number at the very end may have lost some digits, and would pass for another.
    let text = text.trim_end_matches(|c: char| c.is_ascii_digit() || c == '-');
    let mut document = Value::Null;
    let slot = Slot { value: &mut document, names };
    // What was read before a fault is already in the document.
    let _ = slot.deserialize(&mut serde_json::Deserializer::from_str(text));
    document
}

/// A place in the document, which is filled while the text is read rather than after.
struct Slot<'a> {
    value: &'a mut Value,
    names: &'a [&'a str],
}

impl Slot<'_> {
    fn fill<E>(self, value: impl Into<Value>) -> Result<(), E> {
        *self.value = value.into();
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for Slot<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Slot<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any JSON value")
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        self.fill(Value::Null)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<(), E> {
        self.fill(flag)
    }

    fn visit_i64<E>(self, number: i64) -> Result<(), E> {
        self.fill(number)
    }

    fn visit_u64<E>(self, number: u64) -> Result<(), E> {
        self.fill(number)
    }

    fn visit_f64<E>(self, number: f64) -> Result<(), E> {
        self.fill(number)
    }

    fn visit_str<E>(self, text: &str) -> Result<(), E> {
        self.fill(text)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        *self.value = Value::Array(vec![Value::Null]);
        items.next_element_seed(Slot { value: &mut self.value[0], names: self.names })?;
        while items.next_element::<IgnoredAny>()?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        *self.value = Value::Object(Map::new());
        while let Some(name) = members.next_key::<String>()? {
            if self.names.contains(&name.as_str()) {
                members
                    .next_value_seed(Slot { value: &mut self.value[name], names: self.names })?;
            } else {
                members.next_value::<IgnoredAny>()?;
            }
        }
        Ok(())
    }
}
