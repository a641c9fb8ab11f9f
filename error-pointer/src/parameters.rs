//! The parameters of a query, a form or a path.

use std::marker::PhantomData;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};
use serde_path_to_error::{Path, Segment};

use crate::document::shortened;
use crate::trials::{Complaint, Kind};

/// A parameter that cannot be read.
pub struct Fault {
    /// The code of the broken rule.
    pub code: &'static str,
    /// The parameter's name, if it is known.
    pub name: Option<String>,
}

/// Decodes a query, or names the parameter at fault without repeating its value.
pub fn decode_query<T: DeserializeOwned>(query: &str) -> Result<T, Fault> {
    let pairs = form_urlencoded::parse(query.as_bytes());
    let error = match serde_path_to_error::deserialize(serde_urlencoded::Deserializer::new(pairs)) {
        Ok(value) => return Ok(value),
        Err(error) => error,
    };
    let complaint = Complaint::new(error.inner());
    let kind = complaint.kind();
    let name = match (kind, first_key(error.path())) {
        (Kind::MissingField(name), _) => Some(name),
        // serde gives the field's main name, and the client may have sent two aliases.
        (Kind::DuplicateField(name) | Kind::UnknownField(name), _) if has_key(query, name) => {
            Some(name)
        }
        (_, Some(name)) if fails_by_end_of::<T>(query, name, &complaint) => Some(name),
        _ => None,
    };
    Err(Fault { code: kind.code(), name: name.map(shortened) })
}

/// Pairs as a form has them.
pub fn encode_pairs(pairs: &[(String, String)]) -> String {
    form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()
}

/// Decodes a path's parameters as a `T`, only to learn which of them fails.
pub struct PathTrial<T> {
    place: Option<Segment>,
    target: PhantomData<fn() -> T>,
}

impl<T> PathTrial<T> {
    /// The parameter at fault, among the route's `names`.
    pub fn name<'a>(&'a self, names: &[&'a str]) -> Option<&'a str> {
        match (&self.place, names) {
            (Some(Segment::Map { key }), _) => Some(key),
            (Some(Segment::Seq { index }), _) => names.get(*index).copied(),
            (_, [only]) => Some(only),
            _ => None,
        }
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for PathTrial<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let error = serde_path_to_error::deserialize::<D, T>(deserializer).err();
        let place = error.and_then(|error| error.path().iter().next().cloned());
        Ok(Self { place, target: PhantomData })
    }
}

fn has_key(query: &str, name: &str) -> bool {
    form_urlencoded::parse(query.as_bytes()).any(|(key, _)| key == name)
}

/// serde's path is that of the first error, even of one that a lenient type put up with.
fn fails_by_end_of<T: DeserializeOwned>(query: &str, name: &str, complaint: &Complaint) -> bool {
    let mut start = query;
    while let Some((before, last_pair)) = start.rsplit_once('&')
        && !has_key(last_pair, name)
    {
        start = before;
    }
    check_query::<T>(start).as_ref() == Some(complaint)
}

pub(crate) fn check_query<T: DeserializeOwned>(query: &str) -> Option<Complaint> {
    let error = serde_urlencoded::from_str::<T>(query).err()?;
    Some(Complaint::new(error))
}

/// Whether a path's failure says that the route does not fit the type, which is no fault of the
/// client's. Only the text tells. A parameter that holds a document of its own has a position after it.
pub fn is_misfit(message: &str) -> bool {
    let is_about_a_field = match Complaint::new(message).kind() {
        Kind::MissingField(_) | Kind::DuplicateField(_) | Kind::UnknownField(_) => true,
        Kind::UnknownVariant | Kind::InvalidType | Kind::Other => false,
    };
    is_about_a_field && !message.ends_with(char::is_numeric)
        || message.starts_with("wrong number of parameters")
        || message.starts_with("unsupported type")
}

fn first_key(path: &Path) -> Option<&str> {
    match path.iter().next()? {
        Segment::Map { key } => Some(key),
        _ => None,
    }
}
