//! gRPC-Web, whose trailers travel in the body. A layer for it inside ours has already put them there.

use std::borrow::Cow;

use base64::prelude::{BASE64_STANDARD, Engine};
use bytes::Bytes;
use http::header::CONTENT_TYPE;
use http::{HeaderMap, HeaderName, HeaderValue};

/// The first byte of the frame that holds the trailers. Four bytes of its length follow.
const TRAILERS: u8 = 0x80;
/// How that byte starts in base64. No message's frame does.
const TRAILERS_IN_TEXT: u8 = b'g';

#[derive(Clone, Copy)]
pub(super) enum Encoding {
    Binary,
    Text,
}

impl Encoding {
    /// Returns `None` for plain gRPC.
    pub(super) fn of(headers: &HeaderMap) -> Option<Self> {
        let rest = headers.get(CONTENT_TYPE)?.as_bytes().strip_prefix(b"application/grpc-web")?;
        Some(if rest.starts_with(b"-text") { Self::Text } else { Self::Binary })
    }

    pub(super) fn content_type(self) -> HeaderValue {
        HeaderValue::from_static(match self {
            Self::Binary => "application/grpc-web+proto",
            Self::Text => "application/grpc-web-text+proto",
        })
    }

    /// The trailers, if a chunk is their frame. tonic never splits a frame between chunks.
    pub(super) fn read_trailers(self, chunk: &[u8]) -> Option<HeaderMap> {
        let frame = match (self, *chunk.first()?) {
            (Self::Binary, TRAILERS) => Cow::Borrowed(chunk),
            (Self::Text, TRAILERS_IN_TEXT) => Cow::Owned(BASE64_STANDARD.decode(chunk).ok()?),
            _ => return None,
        };
        let (length, block) = frame.get(1..)?.split_first_chunk()?;
        if u32::from_be_bytes(*length) as usize != block.len() {
            return None;
        }
        let mut trailers = HeaderMap::new();
        for line in block.split(|byte| *byte == b'\n').filter(|line| !line.is_empty()) {
            let (name, value) = line.split_at(line.iter().position(|byte| *byte == b':')?);
            let value = HeaderValue::from_bytes(value[1..].trim_ascii()).ok()?;
            trailers.try_append(HeaderName::from_bytes(name).ok()?, value).ok()?;
        }
        Some(trailers)
    }

    pub(super) fn write_trailers(self, trailers: &HeaderMap) -> Bytes {
        let mut block = Vec::new();
        for (name, value) in trailers {
            block.extend([name.as_str().as_bytes(), b":", value.as_bytes(), b"\r\n"].concat());
        }
        let frame = [&[TRAILERS][..], &(block.len() as u32).to_be_bytes(), &block].concat();
        match self {
            Self::Binary => frame.into(),
            Self::Text => BASE64_STANDARD.encode(frame).into(),
        }
    }
}
