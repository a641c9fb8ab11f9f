//! What the server and its clients share. In a real project this is a crate of its own.

use error_runtime::ApiError;

#[derive(Debug, PartialEq, ApiError)]
#[api_error(decode, untranslated)]
pub enum CartError {
    #[api_error(status = 409, detail = "Only { $left } of { $item } left")]
    OutOfStock { item: String, left: u32 },
    #[api_error(status = 409, retryable, detail = "The stock is being counted")]
    Stocktaking {
        #[api_error(header = "retry-after")]
        seconds: u32,
    },
}
