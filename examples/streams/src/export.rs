//! An export that can fail after its first rows.

use std::io;

use error_runtime::ApiError;
use futures_util::{Stream, stream};

#[derive(Debug, ApiError)]
pub enum ExportError {
    #[api_error(status = 403)]
    QuotaSpent { rows: u32 },
    #[api_error(internal)]
    Disk(io::Error),
}

/// The stream ends with its first error.
pub fn rows(table: &str) -> impl Stream<Item = Result<String, ExportError>> + Unpin + use<> {
    let last = match table {
        "orders" => Err(ExportError::QuotaSpent { rows: 2 }),
        "archive" => Err(ExportError::Disk(io::Error::other("cannot read archive.db"))),
        _ => Ok("row 3".to_owned()),
    };
    stream::iter([Ok("row 1".to_owned()), Ok("row 2".to_owned()), last])
}
