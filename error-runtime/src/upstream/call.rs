//! One failed call: what is kept of it, and what of that may be logged.

use std::error::Error;
use std::fmt;
use std::sync::Arc;
use std::time::SystemTime;

use http::{HeaderMap, StatusCode};

use super::{Service, body};
use crate::error::{Foreign, REDACTED};
use crate::value::is_identifier;

/// One failed call to another service.
///
/// | Failure | Rendered as |
/// |---|---|
/// | Timeout | 504 |
/// | Connection, TLS, a body that cannot be read | 503, "Backend Service Outage" |
/// | A request that could not be built | The generic 500 |
/// | A redirect that could not be followed | 502 |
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
pub struct Upstream(pub(super) Arc<Call>);

pub(super) struct Call {
    pub(super) service: Service,
    pub(super) kind: Kind,
    pub(super) status: Option<StatusCode>,
    pub(super) headers: HeaderMap,
    pub(super) body: Vec<u8>,
    pub(super) code: Option<String>,
    pub(super) cause: Option<Foreign>,
    /// When a known outage began.
    pub(super) since: Option<SystemTime>,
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
        if self.0.kind != Kind::Response {
            return None;
        }
        body::detail(&self.0.body)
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
        first_claimed(self, E::__claimed)
    }

    /// The status of an error response. A success that could not be read has none.
    pub(super) fn error_status(&self) -> Option<StatusCode> {
        if self.0.kind == Kind::Response { self.0.status } else { None }
    }

    /// The body's code as the log may show it, if no variant claims it.
    pub(crate) fn unmapped_code(&self) -> Option<&str> {
        let code = self.original_code()?;
        if self.is_claimed(code) {
            return None;
        }
        self.logged_code()
    }

    /// Some services put a sentence where the code belongs, and a sentence may quote a secret. One
    /// that a variant claims is written in the application's source, so it is no secret.
    fn logged_code(&self) -> Option<&str> {
        let code = self.original_code()?;
        if is_identifier(code) || self.is_claimed(code) { Some(code) } else { Some(REDACTED) }
    }

    fn is_claimed(&self, code: &str) -> bool {
        (self.0.service.map)(Claim::Code(code), self).is_some()
    }
}

impl fmt::Display for Upstream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "upstream `{}` {}", self.service(), self.kind().phrase())?;
        if let Some(status) = self.error_status() {
            write!(f, " {}", status.as_u16())?;
        }
        if let Some(code) = self.logged_code() {
            write!(f, " with the code {code:?}")?;
        }
        Ok(())
    }
}

/// Leaves the headers and the body out, since they may hold secrets.
impl fmt::Debug for Upstream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Upstream")
            .field("service", &self.service())
            .field("kind", &self.kind())
            .field("status", &self.original_status())
            .field("code", &self.logged_code())
            .finish_non_exhaustive()
    }
}

impl Error for Upstream {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.0.cause.as_ref().map(Foreign::error)
    }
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
    /// The request could not be built, as with a relative URL. The fault is the caller's.
    Request,
    /// The service's redirects could not be followed, as when they form a loop.
    Redirect,
}

impl Kind {
    /// Its name in the log and in metrics.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Timeout => "timeout",
            Self::Connection => "connection",
            Self::Tls => "tls",
            Self::Decode => "decode",
            Self::Outage => "outage",
            Self::Response => "response",
            Self::Request => "request",
            Self::Redirect => "redirect",
        }
    }

    /// What follows the service's name in a sentence.
    pub(super) fn phrase(self) -> &'static str {
        match self {
            Self::Timeout => "timed out",
            Self::Connection => "could not be reached",
            Self::Tls => "failed the TLS handshake",
            Self::Decode => "sent a body that could not be read",
            Self::Outage => "is known to be down",
            Self::Response => "answered",
            Self::Request => "was not called, since the request is not valid",
            Self::Redirect => "sent a redirect that could not be followed",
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

/// Offers an error response's code, then its status, then the fallback, until `take` takes one.
pub(super) fn first_claimed<T>(
    upstream: &Upstream,
    take: impl Fn(Claim<'_>, &Upstream) -> Option<T>,
) -> Option<T> {
    let status = upstream.error_status()?;
    if let Some(code) = upstream.original_code()
        && let Some(variant) = take(Claim::Code(code), upstream)
    {
        return Some(variant);
    }
    if let Some(variant) = take(Claim::Status(status.as_u16()), upstream) {
        return Some(variant);
    }
    take(Claim::Fallback, upstream)
}
