//! The OpenAPI document, and the catalog for the reference page and the snapshot.

use error_runtime::{Catalog, CommonError, Renderer, Report, SetupError, catalog, utoipa_6};
use utoipa::OpenApi;
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityScheme};

use crate::auth::AuthError;
use crate::books::{self, BookError};
use crate::orders::{self, PlaceOrderError, ShowOrderError};
use crate::stock::{self, InvalidSelection, StockError};

#[derive(OpenApi)]
#[openapi(
    info(title = "Bookshop", description = "The example service of error-runtime"),
    paths(
        books::show_book,
        stock::show_stock,
        stock::list_stock,
        orders::place_order,
        orders::show_order
    )
)]
struct Api;

pub fn openapi(renderer: &Renderer) -> Result<utoipa::openapi::OpenApi, SetupError> {
    let mut api = Api::openapi();
    let bearer = SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer));
    api.components.get_or_insert_default().add_security_scheme("token", bearer);
    utoipa_6::finish(&mut api, renderer)?;
    Ok(api)
}

/// Every error of the service.
pub fn catalog() -> Result<Catalog, SetupError> {
    let stocks = [serde_json::json!({ "book": 1, "copies": 12 })];
    let partial = Report::partial(stocks, [BookError::NoSuchBook { id: 9 }]);
    catalog![CommonError, AuthError, StockError, InvalidSelection, PlaceOrderError, ShowOrderError]
        .with_error(partial)
}
