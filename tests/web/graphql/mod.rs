//! The async-graphql extension, in real schemas.

mod limits;
mod plain;
mod requests;
mod schema;
mod sources;

use async_graphql::{Request, Response};
use futures_util::{FutureExt, StreamExt};
use serde_json::Value;

use self::schema::{TestSchema, renderer, schema};
use crate::support::Logs;

/// What the client gets, and what is logged. No resolver waits for anything.
fn run_in(schema: &TestSchema, request: impl Into<Request>) -> (Value, Logs) {
    let mut response = Response::default();
    let logs = Logs::of(|| response = schema.execute(request).now_or_never().unwrap());
    (serde_json::to_value(response).unwrap(), logs)
}

fn run(request: impl Into<Request>) -> (Value, Logs) {
    run_in(&schema(renderer()), request)
}

fn collect(stream: impl futures_util::Stream<Item = Response>) -> (Value, Logs) {
    let mut responses = Vec::new();
    let logs = Logs::of(|| responses = stream.collect().now_or_never().unwrap());
    (serde_json::to_value(responses).unwrap(), logs)
}

/// One of a log event's `fields`.
fn log_field(event: &Value, name: &str) -> Value {
    serde_json::from_str::<Value>(event["fields"].as_str().unwrap()).unwrap()[name].take()
}
