//! Tells a failed TLS handshake among a client's causes.

use std::error::Error;
use std::io;

use crate::door::text_of;

/// How rustls reports a bad handshake, and a decompressor a bad stream.
pub(super) fn is_invalid_data(cause: &(dyn Error + 'static)) -> bool {
    let Some(error) = cause.downcast_ref::<io::Error>() else { return false };
    error.kind() == io::ErrorKind::InvalidData
}

/// No TLS library is named here, so its error is known by how it reports itself.
pub(super) fn is_tls(cause: &(dyn Error + 'static)) -> bool {
    const WORDS: [&str; 4] = ["tls", "ssl", "certificate", "handshake"];
    let text = text_of(cause).to_lowercase();
    is_invalid_data(cause) || WORDS.iter().any(|word| text.contains(word))
}
