//! A deserializer with no data, which leads a type down one route and notes what it asks for.

use std::any::type_name;
use std::cell::Cell;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;
use std::{iter, mem};

use serde::de::value::{Error, MapDeserializer, SeqDeserializer, StrDeserializer};
use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, Error as _, IntoDeserializer, MapAccess, SeqAccess,
    Visitor,
};

/// The kind of value that a type expects.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    /// A struct's name, and the names of its fields with their aliases.
    Struct(&'static str, &'static [&'static str]),
    /// An externally tagged enum, with the names of its variants.
    Enum(&'static [&'static str]),
    /// A map, or a struct that has a `flatten` field.
    Map,
    /// A collection that keeps its items in the order in which they were sent.
    List,
    /// A collection that does not.
    Set,
    /// A list whose items each have a type of their own.
    Tuple,
    Scalar,
    /// The type takes any value and looks at it later, as an untagged enum does.
    #[default]
    Hidden,
}

/// One step from a value to a value inside it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Hop {
    Key(Rc<str>),
    Item,
}

/// What a probe found at the end of its route.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Found {
    pub(crate) shape: Shape,
    pub(crate) is_optional: bool,
    /// The type that stands there, such as `Option<Wrapper>`.
    pub(crate) declared_type: &'static str,
    /// The type that reads the value, such as the struct inside a `transparent` wrapper.
    pub(crate) reading_type: &'static str,
    key_id: Option<u64>,
}

/// Runs a type's `Deserialize` on a probe.
pub(crate) type Run = fn(Probe<'_>) -> Option<Error>;

pub(crate) fn run<'de, T: Deserialize<'de>>(probe: Probe<'_>) -> Option<Error> {
    probe.note(|found| found.declared_type = type_name::<T>());
    T::deserialize(probe).err()
}

/// What the type expects at the end of `route`.
pub(crate) fn look(run: Run, route: &[Hop]) -> Found {
    let found = Cell::default();
    run(Probe { route, goal: Goal::Look, found: &found });
    found.get()
}

/// A number that two keys of the struct at the end of `route` share if they name the same field.
pub(crate) fn key_id(run: Run, route: &[Hop], key: &str) -> Option<u64> {
    let found = Cell::default();
    run(Probe { route, goal: Goal::OfferKey(key), found: &found });
    found.get().key_id
}

/// The main name of the field that `key` may be an alias of. serde gives it for a repeated field.
pub(crate) fn main_name(run: Run, route: &[Hop], key: &str) -> Option<String> {
    let error = run(Probe { route, goal: Goal::RepeatKey(key), found: &Cell::default() })?;
    let message = error.to_string();
    Some(message.strip_prefix("duplicate field `")?.strip_suffix('`')?.to_owned())
}

#[derive(Clone, Copy)]
pub(crate) struct Probe<'a> {
    route: &'a [Hop],
    goal: Goal<'a>,
    found: &'a Cell<Found>,
}

/// What a probe does at the end of its route.
#[derive(Clone, Copy, PartialEq)]
enum Goal<'a> {
    Look,
    /// It gives a struct this key.
    OfferKey(&'a str),
    /// It gives a struct this key, a sample value, and the key again.
    RepeatKey(&'a str),
    /// It gives the simplest value of the kind that is asked for.
    Sample,
}

/// Ends the type's `Deserialize`, whose result nobody needs.
fn stop<T>() -> Result<T, Error> {
    Err(Error::custom(""))
}

impl Probe<'_> {
    fn note(self, change: impl FnOnce(&mut Found)) {
        let mut found = self.found.get();
        change(&mut found);
        self.found.set(found);
    }

    fn advance<'de, V: Visitor<'de>>(self, shape: Shape, visitor: V) -> Result<V::Value, Error> {
        match (self.route, self.goal) {
            ([Hop::Key(key), route @ ..], _) => {
                visitor.visit_map(Entries { key, left: 1, value: Probe { route, ..self } })
            }
            ([Hop::Item, route @ ..], _) => {
                visitor.visit_seq(OneItem(Some(Probe { route, ..self })))
            }
            ([], Goal::OfferKey(key)) => visitor.visit_map(OfferedKey { key, probe: self }),
            ([], Goal::RepeatKey(key)) => {
                let value = Probe { goal: Goal::Sample, ..self };
                visitor.visit_map(Entries { key, left: 2, value })
            }
            ([], Goal::Sample) => self.sample(shape, visitor),
            ([], Goal::Look) => {
                self.note(|found| found.shape = shape);
                self.note(|found| found.reading_type = type_name::<V::Value>());
                stop()
            }
        }
    }

    /// For a value that the probe cannot enter.
    fn arrive<'de, V: Visitor<'de>>(self, shape: Shape, visitor: V) -> Result<V::Value, Error> {
        if !self.route.is_empty() || !matches!(self.goal, Goal::Look | Goal::Sample) {
            return stop();
        }
        self.advance(shape, visitor)
    }

    fn sample<'de, V: Visitor<'de>>(self, shape: Shape, visitor: V) -> Result<V::Value, Error> {
        match shape {
            // A list of values serves for a struct, and avoids its aliases.
            Shape::Struct(_, names) => {
                visitor.visit_seq(SeqDeserializer::new(iter::repeat_n(self, names.len())))
            }
            Shape::Enum([first, ..]) => visitor.visit_enum(StrDeserializer::new(first)),
            Shape::Map => visitor.visit_map(MapDeserializer::new(iter::empty::<(&str, Self)>())),
            Shape::List | Shape::Set => {
                visitor.visit_seq(SeqDeserializer::new(iter::empty::<Self>()))
            }
            _ => stop(),
        }
    }
}

/// An object that has one key, once or twice.
struct Entries<'a> {
    key: &'a str,
    left: usize,
    value: Probe<'a>,
}

impl<'de> MapAccess<'de> for Entries<'_> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Error> {
        if self.left == 0 {
            return stop();
        }
        self.left -= 1;
        seed.deserialize(StrDeserializer::new(self.key)).map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Error> {
        self.value.note(|found| found.declared_type = type_name::<V::Value>());
        seed.deserialize(self.value)
    }
}

/// An object that ends after its first key.
struct OfferedKey<'a> {
    key: &'a str,
    probe: Probe<'a>,
}

impl<'de> MapAccess<'de> for OfferedKey<'_> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Error> {
        // serde's derive reads a key into an enum that has a variant for each field.
        let key = seed.deserialize(StrDeserializer::<Error>::new(self.key))?;
        let mut hasher = DefaultHasher::new();
        mem::discriminant(&key).hash(&mut hasher);
        self.probe.note(|found| found.key_id = Some(hasher.finish()));
        stop()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, _: V) -> Result<V::Value, Error> {
        stop()
    }
}

struct OneItem<'a>(Option<Probe<'a>>);

impl<'de> SeqAccess<'de> for OneItem<'_> {
    type Error = Error;

    fn next_element_seed<V: DeserializeSeed<'de>>(
        &mut self,
        seed: V,
    ) -> Result<Option<V::Value>, Error> {
        let Some(item) = self.0.take() else { return stop() };
        item.note(|found| found.declared_type = type_name::<V::Value>());
        seed.deserialize(item).map(Some)
    }
}

impl IntoDeserializer<'_, Error> for Probe<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

macro_rules! scalars {
    ($($($method:ident)* => $visit:ident($($sample:expr)?);)*) => {$(
        scalars!(@each [$($method)*] $visit ($($sample)?));
    )*};
    (@each [$($method:ident)*] $visit:ident $sample:tt) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            if self.goal == Goal::Sample {
                return visitor.$visit $sample;
            }
            self.arrive(Shape::Scalar, visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for Probe<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.advance(Shape::Hidden, visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.advance(Shape::Struct(name, fields), visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.arrive(Shape::Enum(variants), visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.advance(Shape::Map, visitor)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        // serde reads every collection alike, so only its name tells whether it keeps the order.
        let collection = type_name::<V::Value>().split('<').next().unwrap_or_default();
        if collection.ends_with("Set") || collection.ends_with("Heap") {
            return self.advance(Shape::Set, visitor);
        }
        self.advance(Shape::List, visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Error> {
        // In an array the first item stands for all. In a tuple it does not.
        if type_name::<V::Value>().starts_with('[') {
            return self.advance(Shape::List, visitor);
        }
        self.arrive(Shape::Tuple, visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: usize,
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.arrive(Shape::Tuple, visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.goal == Goal::Sample {
            return visitor.visit_none();
        }
        self.note(|found| found.is_optional = self.route.is_empty());
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    scalars! {
        deserialize_bool => visit_bool(false);
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
        deserialize_f32 deserialize_f64 => visit_u64(1);
        deserialize_char deserialize_str deserialize_string => visit_str("a");
        deserialize_unit => visit_unit();
    }

    serde::forward_to_deserialize_any! { bytes byte_buf unit_struct identifier ignored_any }
}
