//! Named values that are walked in place.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::DeserializeOwned;
use serde::ser::{SerializeMap, SerializeSeq};
use serde::{Serialize, Serializer};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::error::Param;
use crate::value::JsonLength;

/// A failure's `meta` or its parameters: a JSON object in which no name repeats.
#[derive(Clone, Copy)]
pub struct Members<'a> {
    source: &'a dyn MemberSource,
    kind: MemberKind,
    except: &'a [&'a str],
}

#[derive(Clone, Copy)]
pub(super) enum MemberKind {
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

pub(super) trait MemberSource {
    fn each_member(&self, kind: MemberKind, visit: Visit<'_>);
}

impl<'a> Members<'a> {
    pub(super) fn new(source: &'a dyn MemberSource, kind: MemberKind) -> Self {
        Self { source, kind, except: &[] }
    }

    /// All but the members with these names, for an object that has its own by those names.
    #[must_use]
    pub fn except(self, names: &'a [&'a str]) -> Self {
        Self { except: names, ..self }
    }

    /// The member with this name, if there is one and it reads as a `T`. Any member reads as a
    /// `serde_json::Value`.
    pub fn get<T: DeserializeOwned>(self, name: &str) -> Option<T> {
        let mut json = Vec::new();
        self.each(&mut |own, member| {
            if own == name {
                member.write(&mut json);
            }
        });
        serde_json::from_slice(&json).ok()
    }

    pub(crate) fn each(self, visit: Visit<'_>) {
        self.source.each_member(self.kind, &mut |name, value| {
            if !self.except.contains(&name) {
                visit(name, value);
            }
        });
    }
}

impl fmt::Debug for Members<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut map = f.debug_map();
        self.each(&mut |name, member| {
            map.entry(&name, &serde_json::to_value(member).unwrap_or_default());
        });
        map.finish()
    }
}

impl Serialize for Members<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut count = 0;
        self.each(&mut |_, _| count += 1);
        let mut map = serializer.serialize_map(Some(count))?;
        let mut result = Ok(());
        self.each(&mut |name, member| {
            if result.is_ok() {
                result = map.serialize_entry(name, &member);
            }
        });
        result?;
        map.end()
    }
}

impl Member<'_> {
    /// Whether the limit leaves out some of it.
    pub(crate) fn is_cut(&self) -> bool {
        matches!(self, Self::Param(param, limit) if param.write_json(*limit, &mut JsonLength::default()))
    }
    pub(crate) fn write(&self, out: &mut Vec<u8>) {
        match self {
            Self::Json(json) => out.extend_from_slice(json.as_bytes()),
            // Writing a `Value` into a `Vec` cannot fail.
            Self::Value(value) => drop(serde_json::to_writer(out, value)),
            Self::Param(param, limit) => {
                param.write_json(*limit, out);
            }
        }
    }
}

impl Serialize for Member<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Json(json) => serialize_json(json, serializer),
            Self::Value(value) => value.serialize(serializer),
            Self::Param(param, limit) => serialize_param(param, limit, serializer),
        }
    }
}

/// It gives the values that [`Param::write_json`] writes.
fn serialize_param<S: Serializer>(
    param: Param<'_>,
    limit: usize,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match param {
        Param::None => serializer.serialize_unit(),
        Param::Bool(flag) => serializer.serialize_bool(flag),
        Param::F64(number) if param.has_exponent() => serializer.serialize_f64(number),
        Param::F32(number) if param.has_exponent() => serializer.serialize_f32(number),
        Param::Integer(..) | Param::F32(_) | Param::F64(_) => {
            serialize_number(&param.to_text(limit), serializer)
        }
        _ if !param.is_list() => serializer.serialize_str(&param.to_text(limit)),
        _ => {
            let count = param.items_within(limit);
            let mut list = serializer.serialize_seq(Some(count))?;
            let mut result = Ok(());
            let mut left = count;
            param.each(&mut |item| {
                if left == 0 {
                    return false;
                }
                left -= 1;
                result = list.serialize_element(&Member::Param(item, limit));
                result.is_ok()
            });
            result?;
            list.end()
        }
    }
}

/// `meta` is kept as JSON text. A `Value` would make a float of a large integer in it.
fn serialize_json<S: Serializer>(json: &str, serializer: S) -> Result<S::Ok, S::Error> {
    match json.as_bytes().first() {
        Some(b'{') => {
            let members: BTreeMap<String, &RawValue> =
                serde_json::from_str(json).unwrap_or_default();
            serializer
                .collect_map(members.iter().map(|(name, raw)| (name, Member::Json(raw.get()))))
        }
        Some(b'[') => {
            let items: Vec<&RawValue> = serde_json::from_str(json).unwrap_or_default();
            serializer.collect_seq(items.iter().map(|raw| Member::Json(raw.get())))
        }
        Some(b'-' | b'0'..=b'9') => serialize_number(json, serializer),
        _ => serde_json::from_str::<Value>(json).unwrap_or_default().serialize(serializer),
    }
}

/// The narrowest type that keeps every digit, since some serializers lack the wide ones.
fn serialize_number<S: Serializer>(digits: &str, serializer: S) -> Result<S::Ok, S::Error> {
    if let Ok(number) = digits.parse() {
        return serializer.serialize_u64(number);
    }
    if let Ok(number) = digits.parse() {
        return serializer.serialize_i64(number);
    }
    if let Ok(number) = digits.parse() {
        return serializer.serialize_u128(number);
    }
    if let Ok(number) = digits.parse() {
        return serializer.serialize_i128(number);
    }
    match digits.parse::<f64>() {
        Ok(number) if number.is_finite() => serializer.serialize_f64(number),
        _ => serializer.serialize_unit(),
    }
}
