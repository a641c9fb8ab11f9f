//! Books, and the errors that every module which looks one up shares.

use std::sync::Arc;

use axum::extract::State;
use error_runtime::ApiError;
use error_runtime::axum_0_8::{Json, Path};
use rusqlite::OptionalExtension;
use serde::Serialize;
use utoipa::ToSchema;

use crate::app::Shop;

#[derive(Debug, thiserror::Error, ApiError)]
#[api_error(response(axum_0_8, utoipa_6))]
pub enum BookError {
    /// No book has this id.
    #[error("no book {id}")]
    #[api_error(status = 404)]
    NoSuchBook { id: u32 },
    #[error("cannot read the book")]
    #[api_error(internal)]
    Database(#[from] rusqlite::Error),
}

#[derive(Serialize, ToSchema)]
pub struct Book {
    pub id: u32,
    title: String,
}

pub fn find(shop: &Shop, id: u32) -> Result<Book, BookError> {
    let query = "SELECT title FROM books WHERE id = ?";
    let title = shop.database.lock().query_row(query, [id], |row| row.get(0)).optional()?;
    Ok(Book { id, title: title.ok_or(BookError::NoSuchBook { id })? })
}

#[utoipa::path(
    get,
    path = "/books/{id}",
    params(("id" = u32, Path, example = 1)),
    responses((status = 200, description = "The book", body = Book), BookError),
)]
pub async fn show_book(
    State(shop): State<Arc<Shop>>,
    Path(id): Path<u32>,
) -> Result<Json<Book>, BookError> {
    find(&shop, id).map(Json)
}
