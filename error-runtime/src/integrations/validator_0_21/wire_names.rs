//! Asks a type's `Deserialize` what it calls its fields, by leading it down one path of no data.

use std::cell::Cell;

use serde::de::value::{Error, MapDeserializer, SeqDeserializer};
use serde::de::{Deserialize, Deserializer, Error as _, IntoDeserializer, Visitor};

use crate::error::{Step, plain_name};

/// What a type expects at one place.
#[derive(Clone, Copy)]
pub(super) enum Shape {
    Struct(&'static str, &'static [&'static str]),
    Map,
    Other,
}

impl Shape {
    pub(super) fn name(self) -> Option<&'static str> {
        if let Self::Struct(name, _) = self { Some(name) } else { None }
    }

    /// The position and the name on the wire of the field that Rust calls `name`.
    pub(super) fn field(self, name: &str) -> (usize, &str) {
        let name = name.strip_prefix("r#").unwrap_or(name);
        let Self::Struct(_, fields) = self else { return (usize::MAX, name) };
        let alike = || fields.iter().position(|field| plain_name(field) == plain_name(name));
        fields
            .iter()
            .position(|field| *field == name)
            .or_else(alike)
            .map_or((usize::MAX, name), |index| (index, fields[index]))
    }
}

pub(super) fn shape_at<'de, T: Deserialize<'de>>(steps: &[Step]) -> Shape {
    let found = Cell::new(Shape::Other);
    // It always fails, since it has no data to give.
    let _ = T::deserialize(Probe { steps, found: &found });
    found.get()
}

#[derive(Clone, Copy)]
struct Probe<'a> {
    steps: &'a [Step],
    found: &'a Cell<Shape>,
}

impl Probe<'_> {
    fn descend<'de, V: Visitor<'de>>(self, shape: Shape, visitor: V) -> Result<V::Value, Error> {
        match self.steps {
            [] => {
                self.found.set(shape);
                Err(Error::custom(""))
            }
            [Step::Name(name, _), steps @ ..] => visitor.visit_map(MapDeserializer::new(
                std::iter::once((name.as_str(), Self { steps, ..self })),
            )),
            [Step::Index(_), steps @ ..] => {
                visitor.visit_seq(SeqDeserializer::new(std::iter::once(Self { steps, ..self })))
            }
        }
    }
}

impl IntoDeserializer<'_, Error> for Probe<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> Deserializer<'de> for Probe<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.descend(Shape::Other, visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.descend(Shape::Struct(name, fields), visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.descend(Shape::Map, visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit
        unit_struct seq tuple tuple_struct enum identifier ignored_any
    }
}
