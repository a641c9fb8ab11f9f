//! A job stores its failure, and a later request gets it in the reader's language:
//! `cargo run -p example-jobs`. `docs/guides/clients.md` explains it.

mod export;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use axum::body::{Body, to_bytes};
use axum::extract::State;
use axum::http::Request;
use axum::routing::get;
use axum::{BoxError, Router};
use error_runtime::axum_0_8::{ErrorLayer, Path};
use error_runtime::{CommonError, ErrorRecord, OrInternal, Renderer, Report};
use rusqlite::{Connection, OptionalExtension};
use tokio::sync::Mutex;
use tower::ServiceExt;

use crate::export::ExportError;

type Database = Arc<Mutex<Connection>>;

async fn outcome(State(database): State<Database>, Path(id): Path<u32>) -> Result<String, Report> {
    let database = database.lock().await;
    let row =
        database.query_row("select failure from exports where id = ?", [id], |row| row.get(0));
    let failure: Option<String> = row.optional().or_internal()?.ok_or(CommonError::NotFound)?;
    let Some(json) = failure else { return Ok("done".to_owned()) };
    Err(revive(serde_json::from_str(&json).or_internal()?))
}

/// A decoded error is translated anew. Any other keeps the text that was stored.
fn revive(record: ErrorRecord) -> Report {
    if let Some(error) = record.decode::<ExportError>() {
        return error.into();
    }
    if let Some(error) = record.decode::<CommonError>() {
        return error.into();
    }
    record.into_report()
}

/// A database in which four exports have run.
fn run_exports(renderer: &Renderer) -> Result<Connection, BoxError> {
    let database = Connection::open_in_memory()?;
    database.execute_batch("create table exports (id integer primary key, failure text)")?;
    for (column, rows) in [("title", 25_000), ("colour", 10), ("cover", 10), ("title", 10)] {
        export::run(&database, renderer, column, rows)?;
    }
    Ok(database)
}

fn renderer() -> Result<Renderer, BoxError> {
    Ok(Renderer::builder().languages(["en", "de"]).build()?)
}

fn app(database: Connection, renderer: Renderer) -> Router {
    Router::new()
        .route("/exports/{id}", get(outcome))
        .layer(ErrorLayer::new(renderer))
        .with_state(Arc::new(Mutex::new(database)))
}

async fn ask(app: &Router, id: u32, language: &str) -> Result<String, BoxError> {
    let request = Request::get(format!("/exports/{id}")).header("accept-language", language);
    let response = app.clone().oneshot(request.body(Body::empty())?).await?;
    Ok(String::from_utf8(to_bytes(response.into_body(), usize::MAX).await?.into())?)
}

#[tokio::main]
async fn main() -> Result<(), BoxError> {
    let renderer = renderer()?;
    let database = run_exports(&renderer)?;
    let stored: String = database.query_row("select failure from exports", [], |row| row.get(0))?;
    println!("stored: {stored}");
    let app = app(database, renderer);
    for (id, language) in [(1, "en"), (1, "de"), (2, "de"), (3, "de"), (4, "de")] {
        println!("{language}: {}", ask(&app, id, language).await?);
    }
    Ok(())
}
