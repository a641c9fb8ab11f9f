//! The routes and their document, with utoipa 5. `auto_into_responses` reads each return type.

use axum::Router;
use axum::routing::{get, post};
use error_runtime::{Renderer, catalog, utoipa_5};
use serde_json::Value;
use utoipa::OpenApi;

use crate::{Closed, seats};

#[derive(OpenApi)]
#[openapi(
    info(title = "Box office", version = "1"),
    paths(seats::list_seats, seats::show_seat, seats::book, seats::look_up)
)]
struct Api;

pub fn api(renderer: &Renderer) -> anyhow::Result<(Router, Value)> {
    let routes = Router::new()
        .route("/seats", get(seats::list_seats))
        .route("/seats/{number}", get(seats::show_seat))
        .route("/bookings", post(seats::book))
        .route("/lookups", post(seats::look_up));
    let mut api = Api::openapi();
    utoipa_5::finish_with(&mut api, renderer, &catalog![Closed])?;
    Ok((routes, serde_json::to_value(api)?))
}
