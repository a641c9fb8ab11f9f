//! gRPC as a transport: a status and its metadata.

use http::{HeaderMap, HeaderName, HeaderValue};
use tonic::metadata::MetadataMap;
use tonic::{Code, Status};

use super::details;
use crate::door::rpc::{RpcCode, RpcStatus, key};
use crate::door::{Rendering, Transport, grpc};

/// More violations or items than these never fit.
const MAX_PARTS: usize = 256;
/// HTTP/2 forbids these, and resets a stream whose trailers have one.
const CONNECTION_HEADERS: [&str; 5] =
    ["connection", "keep-alive", "proxy-connection", "te", "upgrade"];

#[derive(Clone)]
pub(super) struct Reply {
    pub(super) status: RpcStatus,
    pub(super) headers: HeaderMap,
    /// Whether it is the generic 500.
    is_internal: bool,
}

impl Transport for Reply {
    const CARRIES_DATA: bool = false;
    fn from_rendering(rendering: &Rendering<'_>) -> Self {
        let failure = rendering.failure;
        let mut headers = HeaderMap::new();
        let own = failure.own_headers();
        for (name, value) in own.iter().flat_map(|own| &own.sent) {
            if is_metadata(name, value) {
                headers.append(name, value.clone());
            }
        }
        let id_header = failure.request_id_header();
        if let Some(id) = failure.request_id()
            && let Ok(id) = HeaderValue::from_str(id)
            && is_metadata(id_header, &id)
        {
            headers.insert(id_header, id);
        }
        Self {
            status: RpcStatus::of_failure(failure, MAX_PARTS),
            headers,
            is_internal: failure.is_internal(),
        }
    }
}

/// Whether gRPC takes the header as text, and gives it no meaning of its own.
fn is_metadata(name: &HeaderName, value: &HeaderValue) -> bool {
    let name = name.as_str();
    let is_valid_name =
        name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte));
    let is_printable = value.as_bytes().iter().all(|byte| (b' '..=b'~').contains(byte));
    is_valid_name
        && is_printable
        && !name.starts_with("grpc-")
        && !name.ends_with("-bin")
        && !CONNECTION_HEADERS.contains(&name)
}

impl Reply {
    /// Gives the generic 500 the code of the status that it stands for.
    pub(super) fn keep_code(&mut self, code: Code) {
        if !self.is_internal {
            return;
        }
        let http_status = self.status.http_status();
        self.status.code = RpcCode::from_number(code.into());
        // A client may retry `UNAVAILABLE`, which its own HTTP status says too.
        if code != Code::Unavailable && self.status.code.status() != http_status {
            self.status.set(key::STATUS, http_status.as_str());
        }
    }
    pub(super) fn into_status(mut self, options: &grpc::Options) -> Status {
        self.status.set_domain(&options.domain);
        let mut encoded = details::encode(&self.status);
        if !self.fits_with(encoded.len(), options.max_status_bytes) {
            self.shrink(options.max_status_bytes);
            encoded = details::encode(&self.status);
        }
        let code = Code::from(self.status.code.number());
        let metadata = MetadataMap::from_headers(self.headers);
        Status::with_details_and_metadata(code, self.status.message, encoded.into(), metadata)
    }
}
