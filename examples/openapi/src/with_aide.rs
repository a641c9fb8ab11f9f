//! The routes and their document, with aide.

use aide::axum::ApiRouter;
use aide::axum::routing::{get, post, post_with};
use aide::openapi::OpenApi;
use axum::Router;
use error_runtime::openapi::Partial;
use error_runtime::{Renderer, aide_0_15, catalog};
use serde_json::Value;

use crate::{Closed, seats};

pub fn api(renderer: &Renderer) -> anyhow::Result<(Router, Value)> {
    let mut api = OpenApi::default();
    let routes = ApiRouter::new()
        .api_route("/seats", get(seats::list_seats))
        .api_route("/seats/{number}", get(seats::show_seat))
        .api_route("/bookings", post(seats::book))
        .api_route("/lookups", post_with(seats::look_up, |docs| docs.response::<207, Partial>()))
        .finish_api_with(&mut api, |docs| docs.title("Box office").version("1"));
    aide_0_15::finish_with(&mut api, renderer, &catalog![Closed])?;
    Ok((routes, serde_json::to_value(api)?))
}
