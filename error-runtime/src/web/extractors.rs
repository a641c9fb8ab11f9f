//! The extractors' types, and the reports of input that they cannot read. Each framework's module
//! implements its traits for them.

use error_pointer::json::Fault;
use error_pointer::parameters::{decode_query, is_misfit};
use serde::de::DeserializeOwned;

use crate::error::{ApiError, Builtin, CommonError, Place, Report, Violation};

macro_rules! wrappers {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub struct $name<T>(pub T);

        impl<T> $name<T> {
            /// The value.
            pub fn into_inner(self) -> T {
                self.0
            }
        }

        impl<T> std::ops::Deref for $name<T> {
            type Target = T;

            fn deref(&self) -> &T {
                &self.0
            }
        }

        impl<T> std::ops::DerefMut for $name<T> {
            fn deref_mut(&mut self) -> &mut T {
                &mut self.0
            }
        }
    )*};
}
#[cfg(feature = "validator-0_20")]
pub(crate) use wrappers;

wrappers! {
    /// A JSON body, in place of the framework's `Json`. It is a response too.
    ///
    /// It fails with 415 for another content type, 413 past the framework's limit, 400 for a body
    /// that is not JSON, and 422, naming the field, for one of the wrong shape.
    Json;
    /// A query, in place of the framework's `Query`. It fails with a 400 that names the parameter.
    Query;
    /// A path's parameters, in place of the framework's `Path`. It fails with a 400 that names the parameter.
    Path;
}

#[cfg(feature = "validator-0_21")]
wrappers! {
    /// `Valid<Json<T>>` or `Valid<Query<T>>`: extracts, and then fails with a 422 that lists every
    /// rule of `validator` 0.21 that `T` breaks, under the names that the client sent.
    ///
    /// For 0.20 there is `validator_0_20::Valid`.
    Valid;
}

/// A body that is not JSON is a 400, and one of the wrong shape a 422.
pub(crate) fn json<T: DeserializeOwned>(body: &[u8]) -> Result<T, Report> {
    error_pointer::json::decode(body).map_err(|fault| match fault {
        Fault::Malformed(error) => malformed_json(&error),
        Fault::WrongShape(code, steps) => {
            Report::validation([Violation::new(code).at(Place::Body(steps))])
        }
    })
}

/// The log gets the position alone, since serde's text may quote the input.
pub(crate) fn malformed_json(error: &serde_json::Error) -> Report {
    let position = format!("{}:{}", error.line(), error.column());
    Builtin::MalformedJson.with_log_field("position", position)
}

pub(crate) fn query<T: DeserializeOwned>(query: &str) -> Result<T, Report> {
    decode_query(query).map_err(|fault| bad_parameter(fault.code, fault.name.as_deref()))
}

/// Which of a path's parameters its framework could not read.
pub(crate) enum PathFault<'a> {
    Named(&'a str),
    AtIndex(usize),
    /// The framework gave this message and no place.
    Unplaced(&'a str),
}

/// A 400 for a path whose parameters have these names, or a 500 if the route is at fault.
pub(crate) fn bad_path(fault: PathFault<'_>, names: &[&str]) -> Report {
    let name = match (fault, names) {
        (PathFault::Named(name), _) => Some(name),
        (PathFault::AtIndex(index), _) => names.get(index).copied(),
        (PathFault::Unplaced(message), _) if is_misfit(message) => {
            return Report::internal(message.to_owned());
        }
        (PathFault::Unplaced(_), [only]) => Some(*only),
        (PathFault::Unplaced(_), _) => None,
    };
    bad_parameter("invalid", name)
}

fn bad_parameter(code: &str, name: Option<&str>) -> Report {
    let violation = name.map(|name| Violation::new(code).parameter(name));
    Report::from(CommonError::BadRequest).with_violations(violation)
}
