//! The errors of the `validator` crate, 0.21, as violations.
//!
//! ```
//! use error_runtime::{Context, Renderer, validator_0_21::validate};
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

use ::validator;

#[cfg(feature = "__web")]
pub(crate) use self::violations::check;

#[cfg(feature = "async-graphql-7")]
pub(crate) use self::violations::in_error;
pub use self::violations::{validate, validate_query, violations};
#[cfg(feature = "__web")]
#[doc(inline)]
pub use crate::web::Valid;
