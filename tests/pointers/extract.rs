//! Runs the extractors of both frameworks, which must agree.

use std::pin::pin;
use std::task::{self, Poll, Waker};

use actix_web::test::TestRequest;
use error_runtime::web::{Json, Query, Valid};
use error_runtime::{Context, Renderer, Report};
use serde::de::DeserializeOwned;
use serde_json::Value;
use validator::Validate;

/// The whole request is at hand, so nothing has to wait.
pub fn now<T>(future: impl Future<Output = T>) -> T {
    match pin!(future).poll(&mut task::Context::from_waker(Waker::noop())) {
        Poll::Ready(output) => output,
        Poll::Pending => panic!("the future is not ready"),
    }
}

pub fn axum_request(uri: &str, body: &str) -> axum::extract::Request {
    let request = axum::http::Request::post(uri).header("content-type", "application/json");
    request.body(body.to_owned().into()).unwrap()
}

pub fn actix_request(uri: &str, body: &str) -> TestRequest {
    let request = TestRequest::post().uri(uri).insert_header(("content-type", "application/json"));
    request.set_payload(body.to_owned())
}

/// The violations that an extractor finds. There are none if it succeeds.
pub fn violations<E, Via>(uri: &str, body: &str, renderer: &Renderer) -> Vec<Value>
where
    E: axum::extract::FromRequest<(), Via, Rejection = Report>,
    E: actix_web::FromRequest<Error = Report>,
{
    let in_axum =
        <E as axum::extract::FromRequest<(), Via>>::from_request(axum_request(uri, body), &());
    let in_axum = listed::<E>(now(in_axum), renderer);
    let (request, mut payload) = actix_request(uri, body).to_http_parts();
    let in_actix = <E as actix_web::FromRequest>::from_request(&request, &mut payload);
    assert_eq!(listed::<E>(now(in_actix), renderer), in_axum);
    in_axum
}

pub fn listed<T>(outcome: Result<T, Report>, renderer: &Renderer) -> Vec<Value> {
    let Err(report) = outcome else { return Vec::new() };
    let response = report.render(renderer, &Context::new());
    let body: Value = serde_json::from_slice(response.body()).unwrap();
    match body["errors"].as_array() {
        Some(errors) => errors.clone(),
        None => vec![body],
    }
}

/// Each violation as its place and its code.
pub fn summary(violations: Vec<Value>) -> String {
    let mut lines = Vec::new();
    for violation in violations {
        let place = violation["pointer"].as_str().or(violation["parameter"].as_str());
        lines.push(format!("{} {}", place.unwrap_or("?"), violation["code"].as_str().unwrap()));
    }
    lines.join(", ")
}

pub fn json<T: DeserializeOwned>(body: &str) -> String {
    summary(violations::<Json<T>, _>("/", body, &Renderer::default()))
}

pub fn valid_json<T: DeserializeOwned + Validate + 'static>(body: &str) -> String {
    summary(violations::<Valid<Json<T>>, _>("/", body, &Renderer::default()))
}

pub fn query<T: DeserializeOwned>(query: &str) -> String {
    summary(violations::<Query<T>, _>(&format!("/?{query}"), "", &Renderer::default()))
}

pub fn valid_query<T: DeserializeOwned + Validate>(query: &str) -> String {
    summary(violations::<Valid<Query<T>>, _>(&format!("/?{query}"), "", &Renderer::default()))
}

/// What `validate` says of the decoded value, without a sight of the input.
pub fn validated<T: DeserializeOwned + Validate>(body: &str) -> String {
    let value: T = serde_json::from_str(body).unwrap();
    summary(listed(error_runtime::validator_0_21::validate(&value), &Renderer::default()))
}
