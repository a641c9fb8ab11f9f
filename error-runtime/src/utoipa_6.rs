//! Error responses for utoipa 6.

use error_locale::fault::{Fault, listed};
use utoipa::openapi::path::Operation;
use utoipa::openapi::{OpenApi, RefOr, Response};

use crate::{Catalog, Renderer, SetupError, openapi};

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
/// If no operation has that id, or utoipa cannot hold the schema of the renderer's format.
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
            Fault::new(format!("no operation has the id `{operation_id}`"))
                .help(format!("there are {ids}")),
        ]));
    };
    for (status, response) in openapi::responses(catalog, renderer) {
        let response: Response = serde_json::from_value(response).map_err(|error| {
            SetupError(vec![Fault::new(format!(
                "utoipa cannot hold the response for {status}: {error}"
            ))])
        })?;
        operation.responses.responses.insert(status, RefOr::T(response));
    }
    Ok(())
}

fn operations(api: &mut OpenApi) -> impl Iterator<Item = &mut Operation> {
    let methods = api.paths.paths.values_mut().flat_map(|path| {
        [
            &mut path.get,
            &mut path.put,
            &mut path.post,
            &mut path.delete,
            &mut path.options,
            &mut path.head,
            &mut path.patch,
            &mut path.trace,
        ]
    });
    methods.flatten()
}
