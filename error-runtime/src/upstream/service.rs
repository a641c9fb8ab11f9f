//! Another service, and the failures that a call to it can end in.

use std::error::Error;
use std::fmt;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use http::header::RETRY_AFTER;
use http::{HeaderMap, StatusCode};

use super::{Call, Claim, FromUpstream, Kind, Upstream, body};
use crate::error::{ApiError, Foreign, Report};

type CodeReader = dyn Fn(StatusCode, &HeaderMap, &[u8]) -> Option<String> + Send + Sync;

/// A code is logged, so it is kept short.
const MAX_CODE_BYTES: usize = 256;

/// A service that this one calls. Make one at start-up; clones are cheap.
#[derive(Clone)]
#[must_use]
pub struct Service {
    name: Arc<str>,
    map: fn(Claim<'_>, &Upstream) -> Option<Report>,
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
            max_body_bytes: 64 << 10,
        }
    }

    /// Renders its error responses as the variants of `E` that claim them.
    pub fn errors<E: FromUpstream + ApiError + Send + Sync + 'static>(mut self) -> Self {
        self.map = |claim, upstream| E::__claimed(claim, upstream).map(Report::from);
        self
    }

    /// Reads an error response's code from its status, headers and body.
    ///
    /// Where `read` finds none, the code is read from an RFC 9457, JSON:API or flat JSON body.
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

    pub(super) fn map(&self, claim: Claim<'_>, upstream: &Upstream) -> Option<Report> {
        (self.map)(claim, upstream)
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

    fn answered(&self, kind: Kind, status: StatusCode, headers: HeaderMap, body: &[u8]) -> Call {
        Call {
            status: Some(status),
            headers,
            body: body[..body.len().min(self.max_body_bytes)].to_vec(),
            ..self.call(kind)
        }
    }

    /// The service answered with an error.
    pub fn response(
        &self,
        status: StatusCode,
        headers: HeaderMap,
        body: impl AsRef<[u8]>,
    ) -> Upstream {
        let mut call = self.answered(Kind::Response, status, headers, body.as_ref());
        let own = self.read_code.as_ref().and_then(|read| read(status, &call.headers, &call.body));
        call.code = own
            .or_else(|| body::code(&call.body))
            .map(|code| code[..code.floor_char_boundary(MAX_CODE_BYTES)].to_owned());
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
        Upstream(Arc::new(Call {
            cause: Some(Foreign::new(cause)),
            ..self.answered(Kind::Decode, status, headers, body.as_ref())
        }))
    }

    /// The call ended without an answer. The cause's text is logged, so keep a URL's query out of it.
    pub fn failure(
        &self,
        kind: Kind,
        cause: impl Into<Box<dyn Error + Send + Sync>> + 'static,
    ) -> Upstream {
        Upstream(Arc::new(Call { cause: Some(Foreign::new(cause)), ..self.call(kind) }))
    }

    /// The service is known to be down, as when its circuit breaker is open.
    pub fn outage(&self, since: SystemTime, retry_after: Duration) -> Upstream {
        let seconds =
            retry_after.as_secs().saturating_add(u64::from(retry_after.subsec_nanos() > 0));
        let headers = HeaderMap::from_iter([(
            RETRY_AFTER,
            u32::try_from(seconds).unwrap_or(u32::MAX).into(),
        )]);
        Upstream(Arc::new(Call { since: Some(since), headers, ..self.call(Kind::Outage) }))
    }
}

impl fmt::Debug for Service {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Service").field("name", &self.name).finish_non_exhaustive()
    }
}
