//! Google's error model: a `google.rpc.Status`, which gRPC sends as it is and AIP-193 as JSON.

pub(crate) mod code;
mod json;
mod record;
mod schema;
pub(crate) mod status;

use serde_json::Value;

pub(super) use self::json::read;
use self::status::RpcStatus;
use super::code_schema::{CodeSchema, ErrorShape, SharedSchemas};
use super::{Expected, Failure, Format, Object};

/// The body of Google's APIs ([AIP-193](https://google.aip.dev/193)), as `application/json`.
///
/// It says what a gRPC status says. `message` is in the source language, and the caller's language
/// is in the `LocalizedMessage` among the `details`.
///
/// ```
/// use error_runtime::{ApiError, CommonError, Context, Renderer, format};
///
/// let renderer = Renderer::builder().format(format::Google::new("shop.example")).build()?;
/// let response = CommonError::Forbidden.render(&renderer, &Context::new());
/// let body: serde_json::Value = serde_json::from_slice(response.body())?;
/// assert_eq!(body["error"]["code"], 403);
/// assert_eq!(body["error"]["status"], "PERMISSION_DENIED");
/// assert_eq!(body["error"]["details"][0]["reason"], "FORBIDDEN");
/// assert_eq!(body["error"]["details"][0]["domain"], "shop.example");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Google {
    domain: String,
}

impl Google {
    /// The format for the service with this name, within which each code has one meaning.
    pub fn new(domain: impl Into<String>) -> Self {
        Self { domain: domain.into() }
    }
}

impl Format for Google {
    fn write(&self, failure: &Failure<'_>, body: &mut Vec<u8>) {
        let mut status = RpcStatus::of_failure(failure, usize::MAX);
        status.set_domain(&self.domain);
        let Some(data) = failure.data() else {
            return status.write_json(failure.status(), body);
        };
        // Clients take any body with `error` for a failure, which a partial result is not.
        Object::write(body, |object| {
            object.member("data", data);
            json::write_partial_errors(object, &status.items);
            object.member("meta", failure.meta());
        });
    }

    fn schema(&self, expected: &Expected) -> Value {
        schema::of_response(expected)
    }

    #[cfg(feature = "__openapi")]
    fn __code_schema(&self, error: &ErrorShape, shared: &mut SharedSchemas) -> Option<CodeSchema> {
        Some(schema::of_code(error, shared))
    }
}
