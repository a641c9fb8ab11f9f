//! Placing an order, with a validated body, and reading it back.

use std::sync::Arc;

use axum::extract::State;
use error_runtime::axum_0_8::{Json, Path, Valid};
use error_runtime::{ApiError, OrInternal, Report, StatusCode, web};
use rusqlite::OptionalExtension;
use rusqlite::ffi::SQLITE_CONSTRAINT_UNIQUE;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;
use validator::Validate;

use crate::app::Shop;
use crate::auth::{AuthError, User};
use crate::books::{self, BookError};
use crate::dispatch;
use crate::rate_limit::TooManyOrders;

#[derive(Debug, thiserror::Error, ApiError)]
#[api_error(response(axum_0_8, utoipa_6))]
pub enum PlaceOrderError {
    #[error(transparent)]
    #[api_error(transparent)]
    Book(#[from] BookError),
    #[error(transparent)]
    #[api_error(transparent)]
    Limit(#[from] TooManyOrders),
    #[error(transparent)]
    #[api_error(transparent, may_return(AlreadyOrdered))]
    Database(#[from] Report),
    #[cfg(feature = "new-variant")]
    #[expect(dead_code, reason = "it only has to reach the OpenAPI document")]
    #[error("the shop is closed")]
    #[api_error(status = 503, untranslated)]
    ShopClosed,
}

/// The user already has an order for this book.
#[derive(Debug, ApiError)]
#[api_error(status = 409, pointer = "/bookId")]
pub struct AlreadyOrdered;

#[derive(Debug, thiserror::Error, ApiError)]
#[api_error(response(axum_0_8, utoipa_6))]
pub enum ShowOrderError {
    /// The user has no order with this id.
    #[error("no order {id}")]
    #[api_error(status = 404)]
    NoSuchOrder { id: u32 },
    #[error("cannot read the order")]
    #[api_error(internal)]
    Database(#[from] rusqlite::Error),
    #[error("cannot read the order's problem")]
    #[api_error(internal)]
    Problem(#[from] serde_json::Error),
}

/// A rule of the renderer. `orders` has the only unique constraint that a request can break.
pub fn repeated_order(error: &rusqlite::Error) -> Option<Report> {
    (error.sqlite_error()?.extended_code.get() == SQLITE_CONSTRAINT_UNIQUE)
        .then(|| AlreadyOrdered.into())
}

#[derive(Deserialize, Validate, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct NewOrder {
    #[schema(example = 1)]
    book_id: u32,
    #[validate(range(min = 1, max = 10))]
    #[schema(minimum = 1, maximum = 10, example = 2)]
    copies: u32,
    #[validate(email)]
    #[schema(format = "email", example = "reader@example.com")]
    email: String,
}

#[derive(Serialize, ToSchema)]
pub struct Order {
    id: u32,
    /// `pending`, `dispatched` or `failed`.
    state: String,
    /// Why it failed, as a problem in the language of the request that placed it.
    #[serde(skip_serializing_if = "Option::is_none")]
    problem: Option<Value>,
}

#[utoipa::path(
    post,
    path = "/orders",
    request_body = NewOrder,
    security(("token" = [])),
    responses(
        (status = 202, description = "The order, which is dispatched later", body = Order),
        AuthError,
        PlaceOrderError,
    ),
)]
pub async fn place_order(
    State(shop): State<Arc<Shop>>,
    user: User,
    Valid(Json(order)): Valid<Json<NewOrder>>,
) -> Result<(StatusCode, Json<Order>), PlaceOrderError> {
    shop.rate_limit.admit(&user)?;
    let book = books::find(&shop, order.book_id)?;
    let insert =
        "INSERT INTO orders (user_id, book_id, copies, email) VALUES (?, ?, ?, ?) RETURNING id";
    let values = (user.id, book.id, order.copies, order.email);
    let id = shop.database.lock().query_row(insert, values, |row| row.get(0)).or_internal()?;
    tokio::spawn(dispatch::run(shop, id, book, web::context()));
    Ok((StatusCode::ACCEPTED, Json(Order { id, state: "pending".to_owned(), problem: None })))
}

#[utoipa::path(
    get,
    path = "/orders/{id}",
    params(("id" = u32, Path, example = 1)),
    security(("token" = [])),
    responses((status = 200, description = "The order", body = Order), AuthError, ShowOrderError),
)]
pub async fn show_order(
    State(shop): State<Arc<Shop>>,
    user: User,
    Path(id): Path<u32>,
) -> Result<Json<Order>, ShowOrderError> {
    let query = "SELECT state, problem FROM orders WHERE id = ? AND user_id = ?";
    let found = shop.database.lock().query_row(query, [id, user.id], |row| row.try_into());
    let (state, problem): (String, Option<Vec<u8>>) =
        found.optional()?.ok_or(ShowOrderError::NoSuchOrder { id })?;
    let problem = problem.map(|body| serde_json::from_slice(&body)).transpose()?;
    Ok(Json(Order { id, state, problem }))
}
