//! Another service, and the failures that a call to it can end in.

use std::error::Error;
use std::fmt;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use http::header::RETRY_AFTER;
use http::{HeaderMap, HeaderValue, StatusCode};

use super::call::{Call, Claim};
use super::{FromUpstream, Kind, Upstream, body};
use crate::error::{ApiError, Foreign};
use crate::value::prefix;

/// The error that is rendered for a failed call.
pub(super) type MappedError = Box<dyn ApiError + Send + Sync>;

type CodeReader = dyn Fn(StatusCode, &HeaderMap, &[u8]) -> Option<String> + Send + Sync;

/// A code is logged, so it is kept short.
const MAX_CODE_BYTES: usize = 256;

/// A service that this one calls. Make one at start-up; clones are cheap.
#[derive(Clone)]
#[must_use]
pub struct Service {
    name: Arc<str>,
    /// Gives the variant of the service's enum that has a claim.
    pub(super) map: fn(Claim<'_>, &Upstream) -> Option<MappedError>,
    read_code: Option<Arc<CodeReader>>,
    pub(crate) max_body_bytes: usize,
}

impl Service {
    /// A service with the name that logs, metrics and an outage's message give it.
    pub fn new(name: impl AsRef<str>) -> Self {
        Self {
            name: name.as_ref().into(),
            map: |_, _| None,
            read_code: None,
            max_body_bytes: 64 * 1024,
        }
    }

    /// Renders its error responses as the variants of `E` that claim them.
    pub fn errors<E: FromUpstream + ApiError + Send + Sync + 'static>(mut self) -> Self {
        self.map = |claim, upstream| {
            let variant = E::__claimed(claim, upstream)?;
            Some(Box::new(variant))
        };
        self
    }

    /// Reads an error response's code from its status, headers and body.
    ///
    /// Where `read` finds none, the code is the first of these in a JSON body, even one that was cut:
    /// our Google body's `error-code`; `code`, `errorCode` or `error_code`; a `type` that is a URI;
    /// `errors[0].code` or `error.code`; an `error` that is a name and no sentence; any other `type`.
    pub fn read_code(
        mut self,
        read: impl Fn(StatusCode, &HeaderMap, &[u8]) -> Option<String> + Send + Sync + 'static,
    ) -> Self {
        self.read_code = Some(Arc::new(read));
        self
    }

    /// Sets how much of a failed call's body is kept. The default is 64 KiB.
    pub fn max_body_bytes(mut self, bytes: usize) -> Self {
        self.max_body_bytes = bytes;
        self
    }

    /// The service's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The service answered with an error.
    pub fn response(
        &self,
        status: StatusCode,
        headers: HeaderMap,
        body: impl AsRef<[u8]>,
    ) -> Upstream {
        let mut call = self.answered_call(Kind::Response, status, headers, body.as_ref());
        call.code = self.find_code(status, &call, || body::code(&call.body));
        Upstream(Arc::new(call))
    }

    /// As [`Self::response`], for a protocol that has its code outside the body.
    #[cfg(feature = "tonic-0_14")]
    pub(crate) fn response_with_code(
        &self,
        status: StatusCode,
        headers: HeaderMap,
        body: &[u8],
        code: &str,
    ) -> Upstream {
        let mut call = self.answered_call(Kind::Response, status, headers, body);
        call.code = self.find_code(status, &call, || Some(code.to_owned()));
        Upstream(Arc::new(call))
    }

    /// The service answered with a success whose body could not be read.
    pub fn undecodable(
        &self,
        status: StatusCode,
        headers: HeaderMap,
        body: impl AsRef<[u8]>,
        cause: impl Into<Box<dyn Error + Send + Sync>> + 'static,
    ) -> Upstream {
        let mut call = self.answered_call(Kind::Decode, status, headers, body.as_ref());
        call.cause = Some(Foreign::new(cause));
        Upstream(Arc::new(call))
    }

    /// The call ended without an answer. The cause's text is logged, so keep a URL's query out of it.
    pub fn failure(
        &self,
        kind: Kind,
        cause: impl Into<Box<dyn Error + Send + Sync>> + 'static,
    ) -> Upstream {
        let mut call = self.call(kind);
        call.cause = Some(Foreign::new(cause));
        Upstream(Arc::new(call))
    }

    /// The service is known to be down, as when its circuit breaker is open.
    pub fn outage(&self, since: SystemTime, retry_after: Duration) -> Upstream {
        let seconds = retry_after.as_nanos().div_ceil(1_000_000_000);
        let seconds = u32::try_from(seconds).unwrap_or(u32::MAX);
        let mut call = self.call(Kind::Outage);
        call.since = Some(since);
        call.headers.insert(RETRY_AFTER, HeaderValue::from(seconds));
        Upstream(Arc::new(call))
    }

    fn call(&self, kind: Kind) -> Call {
        Call {
            service: self.clone(),
            kind,
            status: None,
            headers: HeaderMap::new(),
            body: Vec::new(),
            code: None,
            cause: None,
            since: None,
        }
    }

    fn answered_call(
        &self,
        kind: Kind,
        status: StatusCode,
        headers: HeaderMap,
        body: &[u8],
    ) -> Call {
        let kept = body.len().min(self.max_body_bytes);
        Call { status: Some(status), headers, body: body[..kept].to_vec(), ..self.call(kind) }
    }

    fn find_code(
        &self,
        status: StatusCode,
        call: &Call,
        usual: impl FnOnce() -> Option<String>,
    ) -> Option<String> {
        let mut code = if let Some(read_code) = &self.read_code
            && let Some(code) = read_code(status, &call.headers, &call.body)
        {
            code
        } else {
            usual()?
        };
        code.truncate(prefix(&code, MAX_CODE_BYTES).len());
        Some(code)
    }
}

impl fmt::Debug for Service {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Service").field("name", &self.name).finish_non_exhaustive()
    }
}
