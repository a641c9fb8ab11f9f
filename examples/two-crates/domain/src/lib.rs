//! A shop's rules, with no web framework. `docs/guides/workspaces.md` shows it.

use error_runtime::ApiError;

#[derive(Debug, thiserror::Error, ApiError)]
pub enum StockError {
    #[error("only {left} left")]
    #[api_error(status = 409)]
    OutOfStock { left: u32 },
}

const IN_STOCK: u32 = 3;

/// How many are left once `count` are set aside.
pub fn reserve(count: u32) -> Result<u32, StockError> {
    IN_STOCK.checked_sub(count).ok_or(StockError::OutOfStock { left: IN_STOCK })
}
