//! The shop over REST.

use error_runtime::Report;
use error_runtime::web::Json;

use crate::proto::{Order, Receipt};
use crate::shop;

pub async fn place_order(Json(order): Json<Order>) -> Result<Json<Receipt>, Report> {
    Ok(Json(shop::place(order)?))
}
