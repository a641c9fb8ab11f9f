//! The application's errors, and the call that fails. Every server but the bare one makes this call.

use std::hint::black_box;

use error_runtime::ApiError;

#[derive(Debug, thiserror::Error, ApiError)]
pub enum SearchError {
    #[error("the filter {filter} is not allowed")]
    #[api_error(status = 400, key = "parameter")]
    FilterNotAllowed { filter: String },
}

#[derive(Debug, thiserror::Error, ApiError)]
#[api_error(response(axum_0_8, actix_web_4, tonic_0_14))]
pub enum AppError {
    #[error(transparent)]
    #[api_error(transparent)]
    Search(#[from] SearchError),
}

pub fn search() -> Result<&'static str, AppError> {
    Err(SearchError::FilterNotAllowed { filter: black_box("colour").to_owned() }.into())
}
