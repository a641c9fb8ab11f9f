//! Error responses for utoipa 6.
//!
//! Name a type marked `response(utoipa_6)` in an operation's `responses(…)`, or return it under
//! utoipa's feature `auto_into_responses`. Then call [`finish`] on the whole document.
//!
//! ```
//! use error_runtime::{ApiError, Renderer, utoipa_6};
//! use utoipa::OpenApi;
//!
//! #[derive(Debug, ApiError)]
//! #[api_error(status = 409, untranslated, response(utoipa_6))]
//! struct SoldOut;
//!
//! #[utoipa::path(post, path = "/seats", responses((status = 201, description = "Booked"), SoldOut))]
//! fn book() {}
//!
//! #[derive(OpenApi)]
//! #[openapi(paths(book))]
//! struct Api;
//!
//! let mut api = Api::openapi();
//! utoipa_6::finish(&mut api, &Renderer::default())?;
//! assert!(api.to_json()?.contains("Error.sold_out"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[path = "document.rs"]
mod document;
#[path = "responses.rs"]
mod responses;

use ::utoipa;

pub use self::document::{finish, finish_with};
use self::utoipa::openapi::path::{Operation, PathItem};
use self::utoipa::openapi::{Content, RefOr, Response};

/// A path's operations, by the names that they have in JSON.
fn operations_of(item: &mut PathItem) -> Vec<(&str, &mut Operation)> {
    let mut operations =
        operations_by_method!(item: get, put, post, delete, options, head, patch, trace, query);
    for (method, operation) in &mut item.additional_operations {
        operations.push((method, operation));
    }
    operations
}

fn content_of<'a>(response: &'a mut Response, media_type: &str) -> Option<&'a mut Content> {
    match response.content.get_mut(media_type)? {
        RefOr::T(content) => Some(content),
        RefOr::Ref(_) => None,
    }
}

/// What generated code reaches for.
#[doc(hidden)]
pub mod __private {
    pub use ::utoipa::IntoResponses;

    pub use super::responses::{Responses, responses};
}

#[doc(hidden)]
#[macro_export]
macro_rules! __utoipa_6 {
    ($($_lacking:literal)? [$($generics:tt)*] [$($error:tt)*] [$($bounds:tt)*]) => {
        impl $($generics)* $crate::utoipa_6::__private::IntoResponses for $($error)*
        where
            $($bounds)*
            Self: $crate::Describe,
        {
            fn responses() -> $crate::utoipa_6::__private::Responses {
                $crate::utoipa_6::__private::responses::<Self>()
            }
        }
    };
}
