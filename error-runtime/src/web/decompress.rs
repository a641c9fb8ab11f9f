//! Undoes an inner layer's compression of a text that is wanted for the log.

use std::io::Read;

/// At most `limit` bytes of the text. A body that was cut gives as much as can be read of it.
pub(super) fn decompress(encoding: &str, bytes: &[u8], limit: usize) -> String {
    let Some(decoder) = decoder(encoding, bytes) else {
        return match encoding {
            "br" => "a text in `br`, which the feature `brotli` would read".to_owned(),
            "zstd" => "a text in `zstd`, which the feature `zstd` would read".to_owned(),
            _ => format!("a text in the encoding {encoding:?}"),
        };
    };
    let mut text = Vec::new();
    // What came before an error is kept.
    let _ = decoder.take(limit as u64).read_to_end(&mut text);
    String::from_utf8_lossy(&text).into_owned()
}

fn decoder<'a>(encoding: &str, bytes: &'a [u8]) -> Option<Box<dyn Read + 'a>> {
    match encoding {
        "" | "identity" => Some(Box::new(bytes)),
        "gzip" | "x-gzip" => Some(Box::new(flate2::bufread::GzDecoder::new(bytes))),
        "deflate" => Some(Box::new(flate2::bufread::ZlibDecoder::new(bytes))),
        #[cfg(feature = "brotli")]
        "br" => Some(Box::new(brotli_decompressor::Decompressor::new(bytes, 4096))),
        #[cfg(feature = "zstd")]
        "zstd" => match ruzstd::decoding::StreamingDecoder::new(bytes) {
            Ok(decoder) => Some(Box::new(decoder)),
            Err(_) => Some(Box::new(std::io::empty())),
        },
        _ => None,
    }
}
