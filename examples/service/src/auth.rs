//! Finds the user behind a bearer token, and with them their saved language.

use std::sync::Arc;

use axum::extract::FromRequestParts;
use axum::http::header::AUTHORIZATION;
use axum::http::request::Parts;
use error_runtime::{ApiError, web};
use rusqlite::OptionalExtension;

use crate::app::Shop;

#[derive(Debug, thiserror::Error, ApiError)]
#[api_error(status = 401, response(axum_0_8, utoipa_6))]
pub enum AuthError {
    /// The request has no bearer token.
    #[error("no bearer token")]
    #[api_error(header("www-authenticate" = "Bearer"))]
    TokenMissing,
    /// The token belongs to no user.
    #[error("unknown bearer token")]
    #[api_error(header("www-authenticate" = "Bearer error=\"invalid_token\""))]
    TokenUnknown,
    #[error("cannot read the user")]
    #[api_error(internal)]
    Database(#[from] rusqlite::Error),
}

pub struct User {
    pub id: u32,
}

impl FromRequestParts<Arc<Shop>> for User {
    type Rejection = AuthError;

    async fn from_request_parts(parts: &mut Parts, shop: &Arc<Shop>) -> Result<Self, AuthError> {
        let header = parts.headers.get(AUTHORIZATION).and_then(|value| value.to_str().ok());
        let token = header.and_then(|value| value.strip_prefix("Bearer "));
        let token = token.ok_or(AuthError::TokenMissing)?;
        let query = "SELECT id, language FROM users WHERE token = ?";
        let found = shop.database.lock().query_row(query, [token], |row| row.try_into());
        let (id, language): (u32, Option<String>) =
            found.optional()?.ok_or(AuthError::TokenUnknown)?;
        if let Some(language) = language {
            web::set_locale(language);
        }
        Ok(Self { id })
    }
}
