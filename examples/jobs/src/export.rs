//! The job, and the worker that stores how it failed.

use std::io;

use axum::BoxError;
use error_runtime::{ApiError, Context, Renderer};
use rusqlite::Connection;

#[derive(Debug, ApiError)]
#[api_error(decode, status = 422)]
pub enum ExportError {
    TooManyRows {
        rows: u32,
        limit: u32,
    },
    UnknownColumn {
        name: String,
    },
    #[api_error(internal)]
    Disk(io::Error),
}

const MAX_ROWS: u32 = 10_000;

fn export(column: &str, rows: u32) -> Result<(), ExportError> {
    if rows > MAX_ROWS {
        return Err(ExportError::TooManyRows { rows, limit: MAX_ROWS });
    }
    match column {
        "title" => Ok(()),
        "cover" => Err(ExportError::Disk(io::ErrorKind::StorageFull.into())),
        _ => Err(ExportError::UnknownColumn { name: column.to_owned() }),
    }
}

/// Runs one export. No request is waiting, so nobody's language is known yet.
pub fn run(
    database: &Connection,
    renderer: &Renderer,
    column: &str,
    rows: u32,
) -> Result<(), BoxError> {
    let mut failure = None;
    if let Err(error) = export(column, rows) {
        let context = Context::new();
        // A record has no causes, so this is the last chance to log them.
        error.log(renderer, &context);
        failure = Some(serde_json::to_string(&renderer.record(&error, &context))?);
    }
    database.execute("insert into exports (failure) values (?)", [failure])?;
    Ok(())
}
