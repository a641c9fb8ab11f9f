//! Error responses for aide 0.15.
//!
//! A type marked `response(aide_0_15)`, a [`Report`](crate::Report), a
//! [`CommonError`](crate::CommonError), an [`Upstream`](crate::Upstream) and this crate's extractors
//! work in `api_route` with nothing listed. Call [`finish`] after aide's `finish_api`.
//!
//! ```
//! use aide::axum::{ApiRouter, routing::post};
//! use error_runtime::{ApiError, Renderer, aide_0_15};
//!
//! #[derive(Debug, ApiError)]
//! #[api_error(status = 409, untranslated, response(axum_0_8, aide_0_15))]
//! struct SoldOut;
//!
//! async fn book() -> Result<String, SoldOut> {
//!     Err(SoldOut)
//! }
//!
//! let mut api = aide::openapi::OpenApi::default();
//! let app: axum::Router = ApiRouter::new().api_route("/seats", post(book)).finish_api(&mut api);
//! aide_0_15::finish(&mut api, &Renderer::default())?;
//! assert!(serde_json::to_string(&api)?.contains("Error.sold_out"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(feature = "__web")]
mod extract;
mod output;

use aide::openapi::{OpenApi, Operation, ReferenceOr, StatusCode};
use serde_json::{Map, Value};

use crate::door::finish::{Changes, cannot_hold, convert};
use crate::door::markers::is_marker;
use crate::openapi::Options;
use crate::{Renderer, SetupError};

/// Writes each operation's error responses, as `renderer` sends them. The [module](self) has an example.
///
/// They are those of the handler's signature, and what fails around the handler: 500 always, 400
/// with parameters, 400, 413, 415 and 422 with a JSON body or a form, 400, 413 and 415 with
/// a multipart body, and 401 with a security requirement. A
/// status that the operation documents itself is kept beside ours. A second call changes nothing.
///
/// # Errors
///
/// If two errors of one operation have one code without `shared_code`, a component of the document
/// has the name of one of ours, or a response refers to one that is missing. The document is then unchanged.
pub fn finish(api: &mut OpenApi, renderer: &Renderer) -> Result<(), SetupError> {
    finish_with(api, renderer, Options::new())
}

/// As [`finish`], with [`Options`]. A `&Catalog` in their place has errors that every operation gets too,
/// such as a middleware's.
///
/// # Errors
///
/// As [`finish`].
pub fn finish_with(
    api: &mut OpenApi,
    renderer: &Renderer,
    options: impl Into<Options>,
) -> Result<(), SetupError> {
    let mut finished = api.clone();
    #[cfg(feature = "__web")]
    for (_, item) in items(&mut finished) {
        for (method, operation) in
            operations_by_method!(item: get, put, post, delete, options, head, patch, trace)
        {
            extract::place_form(operation, method);
        }
    }
    let mut changes = Changes::new(&finished, renderer, &options.into())?;
    for (path, item) in items(&mut finished) {
        let operations =
            operations_by_method!(item: get, put, post, delete, options, head, patch, trace);
        for (method, operation) in operations {
            #[cfg(feature = "__web")]
            extract::name_path_parameters(operation, path, &item.parameters);
            set_responses(operation, changes.take_responses(path, method)).map_err(|reason| {
                cannot_hold("aide", &format!("a response of {method} {path}"), &reason)
            })?;
        }
    }
    for (name, schema) in changes.schemas {
        let schema = convert(&schema).map_err(|reason| cannot_hold("aide", &name, &reason))?;
        finished.components.get_or_insert_default().schemas.insert(name, schema);
    }
    *api = finished;
    Ok(())
}

fn items(api: &mut OpenApi) -> impl Iterator<Item = (&String, &mut aide::openapi::PathItem)> {
    let paths = api.paths.iter_mut().flat_map(|paths| &mut paths.paths);
    paths.filter_map(|(path, item)| match item {
        ReferenceOr::Item(item) => Some((path, item)),
        ReferenceOr::Reference { .. } => None,
    })
}

fn set_responses(operation: &mut Operation, changed: Map<String, Value>) -> Result<(), String> {
    let responses = operation.responses.get_or_insert_default();
    responses.extensions.retain(|key, _| !is_marker(key));
    for (status, response) in changed {
        let response = convert(&response)?;
        if status == "default" {
            responses.default = Some(response);
        } else {
            responses.responses.insert(convert::<StatusCode>(&status.into())?, response);
        }
    }
    Ok(())
}

/// What generated code reaches for.
#[doc(hidden)]
pub mod __private {
    pub use aide::OperationOutput;
    pub use aide::generate::GenContext;
    pub use aide::openapi::Operation;

    pub use super::output::{Inferred, Named, inferred_responses, named_response};
}

#[doc(hidden)]
#[macro_export]
macro_rules! __aide_0_15 {
    ($($_lacking:literal)? [$($generics:tt)*] [$($error:tt)*] [$($bounds:tt)*]) => {
        impl $($generics)* $crate::aide_0_15::__private::OperationOutput for $($error)*
        where
            $($bounds)*
            Self: $crate::Describe,
        {
            type Inner = $crate::serde_json::Value;

            fn operation_response(
                _: &mut $crate::aide_0_15::__private::GenContext,
                __operation: &mut $crate::aide_0_15::__private::Operation,
            ) -> $crate::aide_0_15::__private::Named {
                $crate::aide_0_15::__private::named_response::<Self>(__operation)
            }

            fn inferred_responses(
                _: &mut $crate::aide_0_15::__private::GenContext,
                __operation: &mut $crate::aide_0_15::__private::Operation,
            ) -> $crate::aide_0_15::__private::Inferred {
                $crate::aide_0_15::__private::inferred_responses::<Self>(__operation)
            }
        }
    };
}

__aide_0_15!([] [crate::CommonError] []);
__aide_0_15!([] [crate::Report] []);
__aide_0_15!([] [crate::openapi::Partial] []);
