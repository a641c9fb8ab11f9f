//! A failure as a Server-Sent Event.

use std::convert::Infallible;

use axum::extract::State;
use axum::response::sse::{Event, Sse};
use error_runtime::web::{self, Path};
use error_runtime::{ApiError, Renderer};
use futures_util::{Stream, StreamExt};

use crate::export::rows;

pub async fn events(
    State(renderer): State<Renderer>,
    Path(table): Path<String>,
) -> Sse<impl Stream<Item = Result<Event, Infallible>>> {
    Sse::new(rows(&table).map(move |row| match row {
        Ok(row) => Ok(Event::default().data(row)),
        Err(error) => {
            let failure = error.render(&renderer, &web::context());
            Ok(Event::default().event("failure").data(String::from_utf8_lossy(failure.body())))
        }
    }))
}
