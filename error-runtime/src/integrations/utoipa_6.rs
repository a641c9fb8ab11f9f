//! Error responses for utoipa 6.

use std::fmt::Display;

use error_locale::diagnostic::{Diagnostic, listed};
use serde::Deserialize;
use serde_json::Value;
use utoipa::openapi::path::Operation;
use utoipa::openapi::{OpenApi, RefOr, Response};

use crate::catalog::{Catalog, openapi};
use crate::error::SetupError;
use crate::renderer::Renderer;

/// Adds the [responses](openapi::responses) of a catalog to the operation with this id, which by
/// default is its handler's name. A status that the operation already documents is replaced.
///
/// ```
/// use error_runtime::{CommonError, Renderer, catalog, utoipa_6};
/// use utoipa::OpenApi;
///
/// #[utoipa::path(get, path = "/seats", responses((status = 200, description = "The seats")))]
/// fn list_seats() {}
///
/// #[derive(OpenApi)]
/// #[openapi(paths(list_seats))]
/// struct Api;
///
/// let mut api = Api::openapi();
/// utoipa_6::add_responses(&mut api, "list_seats", &catalog![CommonError], &Renderer::default())?;
/// assert!(api.to_json()?.contains("not_found"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If no operation has that id, or utoipa would drop a part of the schema of the renderer's format.
pub fn add_responses(
    api: &mut OpenApi,
    operation_id: &str,
    catalog: &Catalog,
    renderer: &Renderer,
) -> Result<(), SetupError> {
    let Some(operation) =
        operations(api).find(|operation| operation.operation_id.as_deref() == Some(operation_id))
    else {
        let ids = listed(operations(api).filter_map(|operation| operation.operation_id.clone()));
        return Err(SetupError(vec![
            Diagnostic::new(format!("no operation has the id `{operation_id}`"))
                .help(format!("there are {ids}")),
        ]));
    };
    for (status, response) in openapi::responses(catalog, renderer) {
        let response = convert(&response).map_err(|reason| {
            SetupError(vec![Diagnostic::new(format!(
                "utoipa cannot hold the response for {status}: {reason}"
            ))])
        })?;
        operation.responses.responses.insert(status, RefOr::T(response));
    }
    Ok(())
}

/// utoipa passes over the keywords that it does not know, which would weaken a schema in silence.
fn convert(original: &Value) -> Result<Response, String> {
    let response = Response::deserialize(original).map_err(|error| error.to_string())?;
    let kept = serde_json::to_value(&response).map_err(|error| error.to_string())?;
    first_loss(original, &kept).map_or(Ok(response), |place| Err(format!("it drops `{place}`")))
}

/// The way to the first part of `original` that `kept` lacks.
fn first_loss(original: &Value, kept: &Value) -> Option<String> {
    let within = |step: &dyn Display, original: &Value, kept: &Value| {
        first_loss(original, kept).map(|rest| format!("/{step}{rest}"))
    };
    match original {
        Value::Object(members) => {
            members.iter().find_map(|(name, value)| within(name, value, &kept[name]))
        }
        Value::Array(items) => {
            items.iter().enumerate().find_map(|(index, item)| within(&index, item, &kept[index]))
        }
        Value::Null => None,
        _ => kept.is_null().then(String::new),
    }
}

fn operations(api: &mut OpenApi) -> impl Iterator<Item = &mut Operation> {
    api.paths.paths.values_mut().flat_map(|path| {
        let named = [
            &mut path.get,
            &mut path.put,
            &mut path.post,
            &mut path.delete,
            &mut path.options,
            &mut path.head,
            &mut path.patch,
            &mut path.trace,
            &mut path.query,
        ];
        named.into_iter().flatten().chain(path.additional_operations.values_mut())
    })
}
