//! The extractors' types, and the reports of input that they cannot read. Each framework's module
//! implements its traits for them.

use error_pointer::json::Fault;
use error_pointer::parameters::{PathTrial, decode_query};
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
#[cfg(any(feature = "validator-0_20", feature = "garde-0_23"))]
pub(crate) use wrappers;

wrappers! {
    /// A JSON body, in place of the framework's `Json`. It is a response too.
    ///
    /// It fails with 415 for another content type, 413 past the framework's limit, 400 for a body
    /// that is not JSON, and 422, naming the field, for one of the wrong shape.
    Json;
    /// A form, in place of the framework's `Form`.
    ///
    /// It fails with 415 for another content type, 413 past the framework's limit, and 422, naming the
    /// field, for one of the wrong shape. The form of a `GET` is in its query.
    ///
    /// ```
    /// use error_runtime::web::Form;
    ///
    /// #[derive(serde::Deserialize)]
    /// struct Guest {
    ///     age: u8, // `age=x` is reported as /age
    /// }
    ///
    /// async fn admit(Form(guest): Form<Guest>) -> String {
    ///     guest.age.to_string()
    /// }
    /// ```
    Form;
    /// A query, in place of the framework's `Query`. It fails with a 400 that names the parameter.
    Query;
    /// A path's parameters, in place of the framework's `Path`. It fails with a 400 that names the parameter.
    Path;
}

#[cfg(feature = "headers-0_4")]
wrappers! {
    /// A typed header of the `headers` crate. A missing or bad one is a 400 that names it.
    ///
    /// ```
    /// use error_runtime::web::Header;
    ///
    /// async fn greet(Header(agent): Header<headers::UserAgent>) -> String {
    ///     format!("Hello, {agent}")
    /// }
    /// ```
    Header;
}

#[cfg(feature = "validator-0_21")]
wrappers! {
    /// Around `Json<T>`, `Form<T>` or `Query<T>`: extracts, and then fails with a 422 that lists every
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

pub(crate) fn form<T: DeserializeOwned>(form: &str) -> Result<T, Report> {
    decode_query(form).map_err(|fault| {
        let violation = Violation::new(fault.code);
        Report::validation([fault.name.into_iter().fold(violation, Violation::field)])
    })
}

/// Reads a header from all of its values.
#[cfg(feature = "headers-0_4")]
pub(crate) fn header<'v, T: headers_core::Header>(
    values: impl Iterator<Item = &'v http::HeaderValue>,
) -> Result<T, Report> {
    let mut values = values.peekable();
    let code = if values.peek().is_none() {
        "required"
    } else if let Ok(header) = T::decode(&mut values) {
        return Ok(header);
    } else {
        "invalid"
    };
    let violation = Violation::new(code).header(T::name().as_str());
    Err(Report::from(CommonError::BadRequest).with_violations([violation]))
}

/// The 400 for a path whose parameters have these names.
pub(crate) fn bad_path<T>(trial: Option<PathTrial<T>>, names: &[&str]) -> Report {
    bad_parameter("invalid", trial.as_ref().and_then(|trial| trial.name(names)))
}

pub(crate) fn bad_parameter(code: &str, name: Option<&str>) -> Report {
    let violation = name.map(|name| Violation::new(code).parameter(name));
    Report::from(CommonError::BadRequest).with_violations(violation)
}
