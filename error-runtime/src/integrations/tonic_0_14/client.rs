//! A status that a client received, as a record or as an upstream failure.

use std::error::Error;
use std::io;

use http::header::{CONTENT_LANGUAGE, RETRY_AFTER};
use http::{HeaderValue, StatusCode};
use tonic::{Code, ConnectError, Status, TimeoutExpired};

use super::details;
use crate::ErrorRecord;
use crate::door::chain;
use crate::door::rpc::RpcStatus;
use crate::integrations::tls::is_tls;
use crate::upstream::{Kind, Service, Upstream};

/// Reads a status's details. One without an `ErrorInfo` gives the error of its code's HTTP status,
/// with its message. A failure of the connection is a 503, and a timeout a 504.
impl From<&Status> for ErrorRecord {
    fn from(status: &Status) -> Self {
        let received = details::decode(status);
        match kind_of(status, &received) {
            Kind::Response => received.to_record(received.http_status()),
            Kind::Timeout => Self::of_status(StatusCode::GATEWAY_TIMEOUT),
            _ => Self::of_status(StatusCode::SERVICE_UNAVAILABLE),
        }
    }
}

impl From<Status> for ErrorRecord {
    fn from(status: Status) -> Self {
        Self::from(&status)
    }
}

/// Turns the status of a failed call to `service` into an [`Upstream`].
///
/// `upstream_code` matches the exact code, else the `ErrorInfo`'s reason, else the name of the gRPC
/// code. `upstream_status` matches the HTTP status. The body is the status in
/// [Google's JSON](crate::format::Google), so [`Upstream::record`] reads it.
///
/// ```
/// use error_runtime::upstream::{Kind, Service};
/// use error_runtime::{ApiError, tonic_0_14::upstream};
/// use tonic::Status;
///
/// #[derive(Debug, ApiError)]
/// #[api_error(untranslated)]
/// enum StockError {
///     #[api_error(status = 404, upstream_code = "NOT_FOUND")]
///     NoSuchItem,
/// }
///
/// let stock = Service::new("stock").errors::<StockError>();
/// assert_eq!(upstream(&stock, Status::not_found("no row 7")).code(), "no_such_item");
/// assert_eq!(upstream(&stock, Status::deadline_exceeded("")).kind(), Kind::Timeout);
/// ```
pub fn upstream(service: &Service, status: Status) -> Upstream {
    let received = details::decode(&status);
    let kind = kind_of(&status, &received);
    if kind != Kind::Response {
        return service.failure(kind, status);
    }
    let mut headers = status.metadata().clone().into_headers();
    // It fails only for a map that is full, whose own headers then stand.
    if let Some(seconds) = received.retry_seconds() {
        let _ = headers.try_insert(RETRY_AFTER, seconds.into());
    }
    if let Some(language) = received.language()
        && let Ok(language) = HeaderValue::from_str(language)
    {
        let _ = headers.try_insert(CONTENT_LANGUAGE, language);
    }
    let mut body = Vec::new();
    received.write_json(received.http_status(), &mut body);
    let code = received.error_code().unwrap_or(received.code.name());
    service.response_with_code(received.http_status(), headers, &body, code)
}

fn kind_of(status: &Status, received: &RpcStatus) -> Kind {
    if received.error_code().is_some() {
        return Kind::Response;
    }
    // Only a status that was made on this side of the connection has a source.
    if let Some(source) = status.source() {
        if chain(source).any(is_timeout) {
            return Kind::Timeout;
        }
        let mut while_connecting = chain(source).skip_while(|cause| !cause.is::<ConnectError>());
        return if while_connecting.any(is_tls) { Kind::Tls } else { Kind::Connection };
    }
    match status.code() {
        Code::DeadlineExceeded => Kind::Timeout,
        // A tonic server that reaches the call's deadline first has no other way to say so.
        Code::Cancelled if status.message() == TimeoutExpired(()).to_string() => Kind::Timeout,
        _ => Kind::Response,
    }
}

fn is_timeout(cause: &(dyn Error + 'static)) -> bool {
    match cause.downcast_ref::<io::Error>() {
        Some(error) => error.kind() == io::ErrorKind::TimedOut,
        None => cause.is::<TimeoutExpired>(),
    }
}
