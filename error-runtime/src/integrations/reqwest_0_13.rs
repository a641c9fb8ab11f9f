//! Upstream calls with reqwest 0.13.

use std::error::Error;
use std::io;

use serde::de::DeserializeOwned;

use crate::error::chain;
use crate::upstream::{Kind, Service, Upstream};

/// Turns a request's outcome into its decoded JSON, or into an [`Upstream`].
///
/// Any status but a 2xx is a failure, whose body is read no further than the service's limit. An
/// empty body decodes as `null`, so `()` and `Option` take a 204. No URL reaches the log.
///
/// ```
/// use error_runtime::upstream::Service;
/// use error_runtime::{Upstream, reqwest_0_13::decode};
///
/// async fn stock(client: &reqwest::Client, warehouse: &Service, url: &str) -> Result<u32, Upstream> {
///     decode(warehouse, client.get(url).send().await).await
/// }
/// ```
pub async fn decode<T: DeserializeOwned>(
    service: &Service,
    outcome: reqwest::Result<reqwest::Response>,
) -> Result<T, Upstream> {
    let mut response = outcome.map_err(|error| failure(service, error))?;
    let (status, headers) = (response.status(), std::mem::take(response.headers_mut()));
    if status.is_success() {
        let body = response.bytes().await.map_err(|error| failure(service, error))?;
        let json = if body.is_empty() { b"null" } else { &body[..] };
        return serde_json::from_slice(json).map_err(|error| {
            // serde's own text quotes the service's data.
            let cause = format!(
                "{:?} error in JSON at line {}, column {}",
                error.classify(),
                error.line(),
                error.column()
            );
            service.undecodable(status, headers, &body, cause)
        });
    }
    let mut body = Vec::new();
    // The status is news enough, even if the body breaks off.
    while body.len() < service.max_body_bytes
        && let Ok(Some(chunk)) = response.chunk().await
    {
        body.extend_from_slice(&chunk);
    }
    Err(service.response(status, headers, body))
}

/// reqwest's flags overlap, so the order matters.
fn failure(service: &Service, error: reqwest::Error) -> Upstream {
    let error = error.without_url();
    let is_garbled =
        || chain(&error).any(|link| link.is::<serde_json::Error>() || is_invalid_data(link));
    let kind = match error.status() {
        _ if error.is_timeout() => Kind::Timeout,
        _ if error.is_connect() && chain(&error).any(is_tls) => Kind::Tls,
        Some(status) if !error.is_connect() => {
            return service.response(status, http::HeaderMap::new(), []);
        }
        _ if error.is_decode() && is_garbled() => Kind::Decode,
        _ => Kind::Connection,
    };
    service.failure(kind, error)
}

/// How rustls reports a bad handshake, and a decompressor a bad stream.
fn is_invalid_data(link: &(dyn Error + 'static)) -> bool {
    link.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::InvalidData)
}

/// No TLS library is named here, so its error is known by how it reports itself.
fn is_tls(link: &(dyn Error + 'static)) -> bool {
    let text = crate::failure::text_of(link).to_lowercase();
    is_invalid_data(link)
        || ["tls", "ssl", "certificate", "handshake"].iter().any(|word| text.contains(word))
}
