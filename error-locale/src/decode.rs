//! Turns a file into text, however an editor saved it.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::MAX_FILE_BYTES;
use crate::diagnostic::{Diagnostic, Place};
use crate::source::Source;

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
    let units = bytes.as_chunks::<2>().0.iter().copied();
    let (text, is_whole) = match bytes {
        [0xFF, 0xFE, ..] => utf16(units.map(u16::from_le_bytes).collect(), bytes),
        [0xFE, 0xFF, ..] => utf16(units.map(u16::from_be_bytes).collect(), bytes),
        _ => (String::from_utf8_lossy(bytes).into_owned(), str::from_utf8(bytes).is_ok()),
    };
    let source = Source::new(shown, tidy(text));
    // Wider encodings read as NULs between the letters.
    if is_whole && !source.text.chars().take(2).any(|c| c == '\0') {
        return Ok(source);
    }
    let place =
        source.place(source.text.find(['\0', char::REPLACEMENT_CHARACTER]).unwrap_or(usize::MAX));
    let diagnostic = Diagnostic::new(
        "the file is not UTF-8; it may be Latin-1 (Windows-1252), UTF-16 without a byte-order mark, or damaged",
    );
    Err(diagnostic.at(place).help("save the file as UTF-8"))
}

/// The text, and whether all of it was valid.
fn utf16(units: Vec<u16>, bytes: &[u8]) -> (String, bool) {
    (
        String::from_utf16_lossy(&units),
        bytes.len().is_multiple_of(2) && String::from_utf16(&units).is_ok(),
    )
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
