//! Upstream calls. It is compiled once for each version of reqwest, which the parent module names.

use std::error::Error;

use http::HeaderMap;
use serde::de::DeserializeOwned;

use super::reqwest;
use crate::door::chain;
use crate::integrations::tls::{is_invalid_data, is_tls};
use crate::upstream::{Kind, Service, Upstream};

/// Turns a request's outcome into its decoded JSON, or into an [`Upstream`].
///
/// Any status but a 2xx is a failure, whose body is read no further than the service's limit. An
/// empty body decodes as `null`, so `()` and `Option` take a 204. No URL reaches the log.
pub async fn decode<T: DeserializeOwned>(
    service: &Service,
    outcome: reqwest::Result<reqwest::Response>,
) -> Result<T, Upstream> {
    let mut response = outcome.map_err(|error| failure(service, error))?;
    let status = response.status();
    let headers = std::mem::take(response.headers_mut());
    if !status.is_success() {
        let body = read_up_to(response, service.max_body_bytes).await;
        return Err(service.response(status, headers, body));
    }
    let body = response.bytes().await.map_err(|error| failure(service, error))?;
    let json = if body.is_empty() { b"null" } else { &body[..] };
    match serde_json::from_slice(json) {
        Ok(value) => Ok(value),
        Err(error) => Err(service.undecodable(status, headers, &body, describe(&error))),
    }
}

/// Keeps what arrived if the body breaks off, since the status already tells of the failure.
#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
async fn read_up_to(mut response: reqwest::Response, limit: usize) -> Vec<u8> {
    let mut body = Vec::new();
    while body.len() < limit
        && let Ok(Some(chunk)) = response.chunk().await
    {
        body.extend_from_slice(&chunk);
    }
    body
}

/// With the host's `fetch`, reqwest gives a body whole or not at all.
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
async fn read_up_to(response: reqwest::Response, _limit: usize) -> Vec<u8> {
    response.bytes().await.unwrap_or_default().into()
}

/// Says where the JSON is wrong. serde's own text would quote the service's data.
fn describe(error: &serde_json::Error) -> String {
    let category = error.classify();
    format!("{category:?} error in JSON at line {}, column {}", error.line(), error.column())
}

fn failure(service: &Service, error: reqwest::Error) -> Upstream {
    if let Some(status) = error.status() {
        return service.response(status, HeaderMap::new(), []);
    }
    let error = error.without_url();
    let kind = kind_of(&error);
    for cause in chain(&error) {
        if let Some(json_error) = cause.downcast_ref::<serde_json::Error>() {
            return service.failure(kind, describe(json_error));
        }
        // A refused redirect holds a second error, whose URL cannot be taken out.
        if let Some(inner) = cause.downcast_ref::<reqwest::Error>()
            && inner.url().is_some()
        {
            return service.failure(kind, error.to_string());
        }
    }
    service.failure(kind, error)
}

/// reqwest's flags overlap, so the order matters.
fn kind_of(error: &reqwest::Error) -> Kind {
    if error.is_builder() {
        Kind::Request
    } else if error.is_redirect() {
        Kind::Redirect
    } else if error.is_timeout() {
        Kind::Timeout
    } else if is_connect(error) && chain(error).any(is_tls) {
        Kind::Tls
    } else if error.is_decode() && chain(error).any(is_garbled) {
        Kind::Decode
    } else {
        Kind::Connection
    }
}

#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
fn is_connect(error: &reqwest::Error) -> bool {
    error.is_connect()
}

/// The host's `fetch` does not say at which step it failed.
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
fn is_connect(_: &reqwest::Error) -> bool {
    false
}

fn is_garbled(cause: &(dyn Error + 'static)) -> bool {
    cause.is::<serde_json::Error>() || is_invalid_data(cause)
}
