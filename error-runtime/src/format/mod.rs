//! The shapes of a body, and what it takes to write one of your own.
//!
//! | Format | Content type | Shape |
//! |---|---|---|
//! | [`Problem`] (the default) | `application/problem+json` | RFC 9457 |
//! | [`JsonApi`] | `application/vnd.api+json` | JSON:API's `errors` |
//! | [`Envelope`] | `application/json` | `message`, `status`, `code`, `path`, `timestamp` |
//! | [`Compact`] | `application/json` | `message`, and `code` or `errors` |
//! | [`Google`] | `application/json` | AIP-193's `error`, which says what a gRPC status says |

// Only OpenAPI asks for the typed schemas. Without it they stay out of each format's vtable, and so of the program.
#![cfg_attr(not(feature = "__openapi"), allow(dead_code, unreachable_pub, unused_imports))]

pub(crate) mod code_schema;
mod compact;
mod envelope;
pub(crate) mod google;
mod json;
mod json_api;
mod json_object;
mod problem;
mod read;
mod schema;

use http::{HeaderMap, StatusCode};
use serde_json::Value;

use self::code_schema::{CodeSchema, ErrorShape, SharedSchemas};
pub use self::compact::Compact;
pub use self::envelope::Envelope;
pub use self::google::Google;
pub use self::json::{Object, ToJson};
pub use self::json_api::JsonApi;
pub use self::problem::Problem;
pub use self::schema::Expected;
pub use crate::failure::{Failure, Members, PathStep, Text, ViolationView};
use crate::record::ErrorRecord;

/// Writes the body of every failure.
///
/// ```
/// use error_runtime::format::{Failure, Format, Object};
/// use error_runtime::{ApiError, CommonError, Context, Renderer};
///
/// struct Terse;
///
/// impl Format for Terse {
///     fn write(&self, failure: &Failure<'_>, body: &mut Vec<u8>) {
///         Object::write(body, |object| object.member("error", failure.code()));
///     }
/// }
///
/// let renderer = Renderer::builder().format(Terse).build()?;
/// let response = CommonError::NotFound.render(&renderer, &Context::new());
/// assert_eq!(response.body(), br#"{"error":"not_found"}"#);
/// # Ok::<(), error_runtime::SetupError>(())
/// ```
pub trait Format: Send + Sync + 'static {
    /// Appends the body. Use [`Object`], or serde: [`Text`] and [`Members`] are `Serialize`.
    fn write(&self, failure: &Failure<'_>, body: &mut Vec<u8>);

    /// The body's media type. By default it is `application/json`.
    fn content_type(&self, failure: &Failure<'_>) -> &str {
        let _ = failure;
        "application/json"
    }

    /// Reads one of its own bodies back, for [`Renderer::read`](crate::Renderer::read). It returns `None`
    /// for any other body, as it does by default. [`ErrorRecord::builder`] has an example.
    fn read(&self, status: StatusCode, headers: &HeaderMap, body: &[u8]) -> Option<ErrorRecord> {
        let _ = (status, headers, body);
        None
    }

    /// The JSON Schema of the bodies of one response, for OpenAPI. By default it is any object.
    fn schema(&self, expected: &Expected) -> Value {
        let _ = expected;
        serde_json::json!({ "type": "object" })
    }

    /// The typed schema of one code's bodies. A format that has none is asked for its `schema`.
    #[doc(hidden)]
    #[cfg(feature = "__openapi")]
    fn __code_schema(&self, error: &ErrorShape, shared: &mut SharedSchemas) -> Option<CodeSchema> {
        let _ = (error, shared);
        None
    }
}
