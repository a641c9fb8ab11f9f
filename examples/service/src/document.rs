//! Which errors each operation has, for the OpenAPI document and the reference page.

use error_runtime::CommonError::{
    self, BadRequest, ContentTooLarge, InternalServerError, UnsupportedMediaType, ValidationFailed,
};
use error_runtime::{Catalog, Renderer, Report, SetupError, catalog, utoipa_6};
use utoipa::OpenApi;
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityScheme};

use crate::auth::AuthError;
use crate::books::{self, BookError};
use crate::orders::{self, NoSuchOrder, PlaceOrderError};
use crate::stock::{self, StockError};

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

fn partial_stock() -> Report {
    Report::partial(
        [serde_json::json!({ "book": 1, "copies": 12 })],
        [BookError::NoSuchBook { id: 9 }],
    )
}

/// Every error of the service.
pub fn catalog() -> Result<Catalog, SetupError> {
    catalog![CommonError, AuthError, StockError, PlaceOrderError, NoSuchOrder]
        .with_error(partial_stock())
}

pub fn openapi(renderer: &Renderer) -> Result<utoipa::openapi::OpenApi, SetupError> {
    let mut api = Api::openapi();
    let bearer = SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer));
    api.components.get_or_insert_default().add_security_scheme("token", bearer);

    let of_json_body = [ContentTooLarge, UnsupportedMediaType, ValidationFailed];
    for (operation, errors, of_input) in [
        ("show_book", catalog![BookError], &[][..]),
        ("show_stock", catalog![StockError], &[]),
        ("list_stock", Catalog::new().with_error(partial_stock())?, &[ValidationFailed]),
        ("place_order", catalog![AuthError, PlaceOrderError], &of_json_body),
        ("show_order", catalog![AuthError, NoSuchOrder], &[]),
    ] {
        // Any extractor can refuse its input, and any handler can panic.
        let mut common = [BadRequest, InternalServerError].iter().chain(of_input).copied();
        let errors = common.try_fold(errors, Catalog::with_error)?;
        utoipa_6::add_responses(&mut api, operation, &errors, renderer)?;
    }
    Ok(api)
}
