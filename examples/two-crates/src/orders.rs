//! The two ways in which a handler returns another crate's error.

use error_runtime::web::Path;
use error_runtime::{ApiError, Report};
use example_domain::{StockError, reserve};

pub async fn hold(Path(count): Path<u32>) -> Result<String, Report> {
    Ok(format!("{} left", reserve(count)?))
}

#[derive(Debug, thiserror::Error, ApiError)]
#[api_error(response(axum_0_8))]
pub enum OrderError {
    #[error("an order of nothing")]
    #[api_error(status = 400)]
    EmptyOrder,
    #[error(transparent)]
    #[api_error(transparent)]
    Stock(#[from] StockError),
}

pub async fn order(Path(count): Path<u32>) -> Result<String, OrderError> {
    if count == 0 {
        return Err(OrderError::EmptyOrder);
    }
    Ok(format!("{} left", reserve(count)?))
}
