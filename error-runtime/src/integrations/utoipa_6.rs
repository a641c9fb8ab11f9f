//! Error responses for utoipa 6.

use error_locale::diagnostic::{Diagnostic, listed};
use serde::Deserialize;
use serde_json::Value;
use utoipa::openapi::path::Operation;
use utoipa::openapi::{OpenApi, RefOr, Response};

use crate::catalog::{Catalog, openapi};
use crate::error::SetupError;
use crate::renderer::Renderer;

/// Adds the [responses](openapi::responses) of a catalog to each operation with this id, which by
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
    let mut matching = Vec::new();
    let mut other_ids = Vec::new();
    for operation in operations(api) {
        match &operation.operation_id {
            Some(id) if id == operation_id => matching.push(operation),
            Some(id) => other_ids.push(id.clone()),
            None => {}
        }
    }
    if matching.is_empty() {
        let diagnostic = Diagnostic::new(format!("no operation has the id `{operation_id}`"));
        return Err(SetupError(vec![diagnostic.help(format!("there are {}", listed(other_ids)))]));
    }
    for (status, response) in openapi::responses(catalog, renderer) {
        let response = match convert(&response) {
            Ok(response) => RefOr::T(response),
            Err(reason) => {
                let message = format!("utoipa cannot hold the response for {status}: {reason}");
                return Err(SetupError(vec![Diagnostic::new(message)]));
            }
        };
        for operation in &mut matching {
            operation.responses.responses.insert(status.clone(), response.clone());
        }
    }
    Ok(())
}

/// utoipa passes over the keywords that it does not know, which would weaken a schema in silence.
fn convert(original: &Value) -> Result<Response, String> {
    let response = Response::deserialize(original).map_err(|error| error.to_string())?;
    let kept = serde_json::to_value(&response).map_err(|error| error.to_string())?;
    if let Some(pointer) = first_loss(original, &kept) {
        return Err(format!("it drops `{pointer}`"));
    }
    Ok(response)
}

/// The pointer to the first part of `original` that `kept` lacks.
fn first_loss(original: &Value, kept: &Value) -> Option<String> {
    match original {
        Value::Object(members) => {
            for (name, value) in members {
                if let Some(rest) = first_loss(value, &kept[name]) {
                    return Some(format!("/{name}{rest}"));
                }
            }
            None
        }
        Value::Array(items) => {
            for (index, item) in items.iter().enumerate() {
                if let Some(rest) = first_loss(item, &kept[index]) {
                    return Some(format!("/{index}{rest}"));
                }
            }
            None
        }
        _ if kept.is_null() && !original.is_null() => Some(String::new()),
        _ => None,
    }
}

fn operations(api: &mut OpenApi) -> Vec<&mut Operation> {
    let mut operations = Vec::new();
    for path in api.paths.paths.values_mut() {
        let by_method = [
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
        operations.extend(by_method.into_iter().flatten());
        operations.extend(path.additional_operations.values_mut());
    }
    operations
}
