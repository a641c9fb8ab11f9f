//! The errors of the `validator` crate, 0.20, as violations.
//!
//! ```standalone_crate
//! # extern crate validator_0_20 as validator;
//! use error_runtime::{Context, Renderer, validator_0_20::validate};
//!
//! #[derive(serde::Deserialize, validator::Validate)]
//! #[serde(rename_all = "camelCase")]
//! struct SignUp {
//!     #[validate(length(min = 3))]
//!     user_name: String,
//! }
//!
//! let report = validate(&SignUp { user_name: "a".into() }).unwrap_err();
//! let body = report.render(&Renderer::default(), &Context::new()).into_body();
//! assert!(String::from_utf8_lossy(&body).contains(r#""pointer":"/userName""#));
//! ```
//!
#![doc = include_str!("names.md")]

#[path = "violations.rs"]
mod violations;
#[path = "walk.rs"]
mod walk;

use validator_0_20 as validator;

#[cfg(feature = "__web")]
pub(crate) use self::violations::check;

#[cfg(feature = "async-graphql-7")]
pub(crate) use self::violations::in_error;
pub use self::violations::{validate, validate_query, violations};

#[cfg(feature = "__web")]
crate::door::extractors::wrappers! {
    /// Around the `Json`, `Form` or `Query` of [`web`](crate::web):
    /// extracts, and then fails with a 422 that lists every rule of `validator` 0.20 that `T` breaks,
    /// under the names that the client sent.
    ///
    /// ```standalone_crate
    /// # extern crate validator_0_20 as validator;
    /// use error_runtime::{validator_0_20::Valid, web::Json};
    ///
    /// #[derive(serde::Deserialize, validator::Validate)]
    /// struct SignUp {
    ///     #[validate(length(min = 3))]
    ///     name: String,
    /// }
    ///
    /// async fn sign_up(Valid(Json(form)): Valid<Json<SignUp>>) -> String {
    ///     form.name
    /// }
    /// ```
    Valid;
}
