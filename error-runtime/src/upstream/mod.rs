//! Failures of the services that this one depends on.
//!
//! A [`Service`] names one such service and makes an [`Upstream`] of each way that a call to it
//! fails. Nothing here is tied to an HTTP client; the `reqwest-0_13` feature does it in one call.

mod body;
mod service;

use std::error::Error;
use std::fmt;
use std::sync::Arc;
use std::time::SystemTime;

use error_runtime_derive::ApiError;
use http::header::RETRY_AFTER;
use http::{HeaderMap, HeaderValue, StatusCode};

use self::claim::Claim;
pub use self::service::Service;
use crate::catalog::{Collector, Describe};
use crate::error::{ApiError, Builtin, CommonError, Delegate, Foreign, NestedErrors, Report, Row};
use crate::value::Code;

/// One failed call to another service.
///
/// | Failure | Rendered as |
/// |---|---|
/// | Timeout | 504 |
/// | Connection, TLS, a body that cannot be read | 503, "Backend Service Outage" |
/// | Known outage | 503 that names the service and since when, with `Retry-After` |
/// | Error response | The variant of the service's [enum](Service::errors), else 503 for a 503 and 502 for the rest |
///
/// Nothing of the original reaches the client but a valid `Retry-After`. Clones share their data.
///
/// ```
/// use error_runtime::upstream::Service;
/// use error_runtime::{ApiError, StatusCode, http::HeaderMap};
///
/// #[derive(Debug, ApiError)]
/// #[api_error(untranslated)]
/// enum PharmacyError {
///     #[api_error(status = 409, upstream_code = "RX139")]
///     NotRefillable,
///     #[api_error(status = 400, code = "VA900", title = "Operation failed", upstream_fallback)]
///     Other,
/// }
///
/// let pharmacy = Service::new("pharmacy").errors::<PharmacyError>();
/// let failure = pharmacy.response(StatusCode::BAD_REQUEST, HeaderMap::new(), r#"{"code":"RX139"}"#);
/// assert_eq!(failure.original_code(), Some("RX139"));
/// assert_eq!(failure.code(), "not_refillable");
/// ```
#[derive(Clone)]
pub struct Upstream(Arc<Call>);

struct Call {
    service: Service,
    kind: Kind,
    status: Option<StatusCode>,
    headers: HeaderMap,
    body: Vec<u8>,
    code: Option<String>,
    cause: Option<Foreign>,
    since: Option<SystemTime>,
}

/// The way in which a call failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// No answer came in time.
    Timeout,
    /// The connection could not be made, or broke.
    Connection,
    /// The TLS handshake failed.
    Tls,
    /// The body of a successful response could not be read.
    Decode,
    /// The service is known to be down, and was not called.
    Outage,
    /// The service answered with an error.
    Response,
}

impl Kind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Timeout => "timeout",
            Self::Connection => "connection",
            Self::Tls => "tls",
            Self::Decode => "decode",
            Self::Outage => "outage",
            Self::Response => "response",
        }
    }
}

/// An enum of a service's mapped failures. The derive implements it where a variant has
/// `upstream_code`, `upstream_status` or `upstream_fallback`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` maps no upstream failure",
    note = "give a variant `upstream_code`, `upstream_status` or `upstream_fallback`"
)]
pub trait FromUpstream: Sized {
    #[doc(hidden)]
    fn __claimed(claim: Claim<'_>, upstream: &Upstream) -> Option<Self>;
}

pub(crate) mod claim {
    /// What a variant can claim.
    #[derive(Clone, Copy, Debug)]
    pub enum Claim<'a> {
        /// The body's code.
        Code(&'a str),
        /// The response's status.
        Status(u16),
        /// Any error response.
        Fallback,
    }
}

impl Upstream {
    /// The service's name.
    pub fn service(&self) -> &str {
        self.0.service.name()
    }

    /// The way in which the call failed.
    pub fn kind(&self) -> Kind {
        self.0.kind
    }

    /// The status that the service answered with.
    pub fn original_status(&self) -> Option<StatusCode> {
        self.0.status
    }

    /// The code in its body.
    pub fn original_code(&self) -> Option<&str> {
        self.0.code.as_deref()
    }

    /// The detail or message in its body.
    pub fn original_detail(&self) -> Option<String> {
        body::detail(&self.0.body).filter(|_| self.0.kind == Kind::Response)
    }

    /// Its headers.
    pub fn original_headers(&self) -> &HeaderMap {
        &self.0.headers
    }

    /// Its body, up to the service's [limit](Service::max_body_bytes).
    pub fn original_body(&self) -> &[u8] {
        &self.0.body
    }

    /// The variant of `E` for the body's code, else for the status, else the fallback one.
    /// Only an error response has one.
    pub fn variant<E: FromUpstream>(&self) -> Option<E> {
        self.claims().find_map(|claim| E::__claimed(claim, self))
    }

    /// Renders as usual, but with the service's own detail if it sent one.
    #[track_caller]
    pub fn pass_detail(self) -> Report {
        match self.original_detail() {
            Some(detail) => self.with_detail(detail),
            None => self.into(),
        }
    }

    /// Renders `error` in this failure's place. The log still names the service and the original.
    #[track_caller]
    pub fn map_to(self, error: impl Into<Report>) -> Report {
        self.with_retry_after(error.into()).with_cause(self)
    }

    fn claims(&self) -> impl Iterator<Item = Claim<'_>> {
        let status = self.0.status.filter(|_| self.0.kind == Kind::Response);
        let claims = status.map(|status| {
            [
                self.original_code().map(Claim::Code),
                Some(Claim::Status(status.as_u16())),
                Some(Claim::Fallback),
            ]
        });
        claims.into_iter().flatten().flatten()
    }

    /// The body's code, if no variant claims it.
    pub(crate) fn unmapped_code(&self) -> Option<&str> {
        self.original_code().filter(|code| self.0.service.map(Claim::Code(code), self).is_none())
    }

    fn with_retry_after(&self, report: Report) -> Report {
        let is_valid = |text: &str| {
            text.parse::<u32>().is_ok() && !text.starts_with('+')
                || httpdate::parse_http_date(text).is_ok()
        };
        let value =
            self.0.headers.get(RETRY_AFTER).filter(|value| value.to_str().is_ok_and(is_valid));
        match value
            .filter(|_| !report.0.overrides.headers.iter().any(|(name, _)| name == RETRY_AFTER))
        {
            Some(value) => report.with_header(RETRY_AFTER, HeaderValue::clone(value)),
            None => report,
        }
    }

    fn to_report(&self) -> Report {
        let mapped = self.claims().find_map(|claim| self.0.service.map(claim, self));
        self.with_retry_after(mapped.unwrap_or_else(|| {
            match (self.0.kind, self.0.since) {
                (Kind::Timeout, _) => CommonError::GatewayTimeout.into(),
                (Kind::Response, _) if self.0.status != Some(StatusCode::SERVICE_UNAVAILABLE) => {
                    CommonError::BadGateway.into()
                }
                (_, Some(since)) => Builtin::ServiceOutage {
                    service: self.service().to_owned(),
                    since: crate::value::rfc3339(since).to_string(),
                }
                .into(),
                _ => Builtin::BackendOutage.into(),
            }
        }))
    }
}

/// Gives an upstream failure a row, as a derived wrapper has.
#[derive(Debug, ApiError)]
#[api_error(crate = "crate", internal, __builtin)]
struct Delegating;

impl ApiError for Upstream {
    fn status(&self) -> StatusCode {
        self.to_report().status()
    }

    fn code(&self) -> Code {
        self.to_report().code()
    }

    fn as_error(&self) -> Option<&dyn Error> {
        Some(self)
    }

    fn __row(&self) -> Option<Row> {
        Delegating.__row()
    }

    fn __next(&self) -> Delegate<'_> {
        Delegate::Mapped(self.to_report())
    }

    fn __hold<'a>(&'a self, held: &mut NestedErrors<'a>) {
        held.upstream = Some(self);
    }
}

impl Describe for Upstream {
    fn __describe(catalog: &mut Collector) {
        let outage = Builtin::ServiceOutage { service: String::new(), since: String::new() };
        catalog.only(&CommonError::BadGateway);
        catalog.only(&CommonError::GatewayTimeout);
        catalog.only(&Builtin::BackendOutage);
        catalog.only(&outage);
        catalog.open_as_field();
    }
}

impl fmt::Display for Upstream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = match self.0.kind {
            Kind::Timeout => "timed out",
            Kind::Connection => "could not be reached",
            Kind::Tls => "failed the TLS handshake",
            Kind::Decode => "sent a body that could not be read",
            Kind::Outage => "is known to be down",
            Kind::Response => "answered",
        };
        write!(f, "upstream `{}` {what}", self.service())?;
        if let Some(status) = self.0.status.filter(|_| self.0.kind == Kind::Response) {
            write!(f, " {}", status.as_u16())?;
        }
        self.original_code().map_or(Ok(()), |code| write!(f, " with the code {code:?}"))
    }
}

/// Leaves the headers and the body out, since they may hold secrets.
impl fmt::Debug for Upstream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut upstream = f.debug_struct("Upstream");
        upstream.field("service", &self.service()).field("kind", &self.0.kind);
        upstream.field("status", &self.0.status).field("code", &self.0.code).finish_non_exhaustive()
    }
}

impl Error for Upstream {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.0.cause.as_ref().map(Foreign::error)
    }
}
