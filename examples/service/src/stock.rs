//! Stock levels, which come from the warehouse: one book's, or as many of several as can be had.

use std::collections::BTreeSet;
use std::sync::Arc;

use axum::extract::State;
use error_runtime::axum_0_8::{Json, Path, Query};
use error_runtime::openapi::Partial;
use error_runtime::{ApiError, Report, Upstream};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::app::Shop;
use crate::books::{self, BookError};
use crate::warehouse::WarehouseError;

const MAX_BOOKS: usize = 10;

#[derive(Debug, thiserror::Error, ApiError)]
#[api_error(response(axum_0_8, utoipa_6))]
pub enum StockError {
    #[error(transparent)]
    #[api_error(transparent)]
    Book(#[from] BookError),
    #[error(transparent)]
    #[api_error(transparent, may_return(WarehouseError))]
    Warehouse(#[from] Upstream),
}

/// `books` is not a list of ids, or has too many.
#[derive(Debug, ApiError)]
#[api_error(status = 422, parameter = "books", response(axum_0_8, utoipa_6))]
pub struct InvalidSelection {
    max: usize,
}

#[derive(Serialize, ToSchema)]
pub struct Stock {
    book: u32,
    copies: u32,
}

#[derive(Deserialize)]
pub struct Selection {
    books: String,
}

async fn stock_of(shop: &Shop, id: u32) -> Result<Stock, StockError> {
    let book = books::find(shop, id)?;
    Ok(Stock { book: id, copies: shop.warehouse.copies(&book).await? })
}

#[utoipa::path(
    get,
    path = "/books/{id}/stock",
    params(("id" = u32, Path, example = 1)),
    responses((status = 200, description = "The book's stock", body = Stock), StockError),
)]
pub async fn show_stock(
    State(shop): State<Arc<Shop>>,
    Path(id): Path<u32>,
) -> Result<Json<Stock>, StockError> {
    stock_of(&shop, id).await.map(Json)
}

#[utoipa::path(
    get,
    path = "/stock",
    params(("books" = String, Query, description = "Up to ten ids, joined by commas", example = "1,2")),
    responses(Partial, InvalidSelection),
)]
pub async fn list_stock(
    State(shop): State<Arc<Shop>>,
    Query(selection): Query<Selection>,
) -> Result<Report, InvalidSelection> {
    let ids: BTreeSet<u32> = match selection.books.split(',').map(str::parse).collect() {
        Ok(ids) => ids,
        Err(_) => return Err(InvalidSelection { max: MAX_BOOKS }),
    };
    if ids.len() > MAX_BOOKS {
        return Err(InvalidSelection { max: MAX_BOOKS });
    }
    let (mut stocks, mut errors) = (Vec::new(), Vec::new());
    for id in ids {
        match stock_of(&shop, id).await {
            Ok(stock) => stocks.push(stock),
            Err(error) => errors.push(error.with_meta("book", id)),
        }
    }
    Ok(Report::partial(stocks, errors))
}
