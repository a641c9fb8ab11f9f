//! Turns a file into text, however an editor saved it.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::MAX_FILE_BYTES;
use crate::diagnostic::{Diagnostic, Place};
use crate::source::Source;

const SAVE_AS_UTF8: &str = "save the file as UTF-8";

/// Reads a file of at most [`MAX_FILE_BYTES`]. Diagnostics call it `shown`.
pub fn read(path: &Path, shown: &str) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| {
            Diagnostic::new(format!("cannot read the file: {error}")).at(Place::file(shown))
        })?;
    check_size(&bytes, shown)?;
    Ok(bytes)
}

fn check_size(bytes: &[u8], shown: &str) -> Result<(), Diagnostic> {
    if bytes.len() as u64 > MAX_FILE_BYTES {
        let diagnostic = Diagnostic::new("the file is larger than 16 MiB");
        return Err(diagnostic.at(Place::file(shown)).help("split it into several files"));
    }
    Ok(())
}

/// Decodes UTF-8, or UTF-16 with a byte-order mark, and makes every line end `\n`.
pub fn decode(bytes: &[u8], shown: &str) -> Result<Source, Diagnostic> {
    check_size(bytes, shown)?;
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Err((String::new(), "is UTF-32")),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0, ..] | [_, 0, ..] => Err((String::new(), "looks like UTF-16 without a byte-order mark")),
        _ => utf8(bytes),
    };
    match text {
        Ok(text) => Ok(Source::new(shown, tidy(text))),
        Err((readable, problem)) => {
            let place = Source::new(shown, tidy(readable)).place(usize::MAX);
            Err(Diagnostic::new(format!("the file {problem}")).at(place).help(SAVE_AS_UTF8))
        }
    }
}

/// The text, or the part of it that could be read and what stopped the reading.
type Decoded = Result<String, (String, &'static str)>;

fn utf8(bytes: &[u8]) -> Decoded {
    str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
        let readable = String::from_utf8_lossy(&bytes[..error.valid_up_to()]).into_owned();
        (readable, "is not UTF-8; it looks like Latin-1 (Windows-1252) or another legacy encoding")
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Decoded {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let mut text = String::with_capacity(pairs.len());
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match decoded {
            Ok(c) => text.push(c),
            Err(_) => return Err((text, "is not valid UTF-16")),
        }
    }
    if odd_byte.is_empty() {
        Ok(text)
    } else {
        Err((text, "ends in the middle of a UTF-16 character"))
    }
}

fn tidy(mut text: String) -> String {
    let marks = text.len() - text.trim_start_matches('\u{feff}').len();
    text.drain(..marks);
    if text.as_bytes().contains(&b'\r') {
        // A Windows file that went through a second conversion ends its lines in CR CR LF.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    text
}
