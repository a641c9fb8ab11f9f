//! Percent-encoding. What it writes needs no escape in JSON.

use super::{ELLIPSIS, Output};

const HEX: &[u8; 16] = b"0123456789ABCDEF";

/// For each byte, whether it stands for itself in one part of a URI.
type Alphabet = [bool; 256];

static SEGMENT: Alphabet = alphabet(b"-._~");
static PATH: Alphabet = alphabet(b"-._~/!$&'()*+,;=:@");
static LINK: Alphabet = alphabet(b"-._~/!$&'()*+,;=:@?#[]");

/// Letters, digits and these marks.
const fn alphabet(marks: &[u8]) -> Alphabet {
    let mut is_kept = [false; 256];
    let mut byte = 0;
    while byte < is_kept.len() {
        is_kept[byte] = (byte as u8).is_ascii_alphanumeric();
        byte += 1;
    }
    let mut index = 0;
    while index < marks.len() {
        is_kept[marks[index] as usize] = true;
        index += 1;
    }
    is_kept
}

/// Any text, as one segment of a path.
pub(crate) fn encode_segment(text: &str, out: &mut impl Output) {
    for byte in text.bytes() {
        if SEGMENT[usize::from(byte)] {
            out.push_escaped(&[byte]);
        } else {
            out.push_escaped(&percent_encoded(byte));
        }
    }
}

/// A path without its query, with its slashes and the escapes that it already has. Past `limit` bytes
/// it ends with an encoded ellipsis.
#[inline]
pub(crate) fn encode_path(text: &str, limit: usize, out: &mut impl Output) {
    // A reference that starts with two slashes names a host.
    if text.starts_with("//") {
        out.push_escaped(b"/.");
    }
    // Most paths need no escape, and one pass finds that and the query.
    let bytes = text.as_bytes();
    let end = bytes.iter().position(|byte| !PATH[usize::from(*byte)]).unwrap_or(bytes.len());
    if end <= limit && matches!(bytes.get(end), None | Some(b'?')) {
        out.push_escaped(&bytes[..end]);
        return;
    }
    encode_keeping_escapes(without_query(text), &PATH, limit, out);
}

pub(crate) fn without_query(path: &str) -> &str {
    path.split(['?', '#']).next().unwrap_or_default()
}

/// A link, with every character that has a meaning in one.
pub(crate) fn encode_link(text: &str, out: &mut impl Output) {
    encode_keeping_escapes(text, &LINK, usize::MAX, out);
}

fn encode_keeping_escapes(text: &str, alphabet: &Alphabet, limit: usize, out: &mut impl Output) {
    let start = out.position();
    let mut rest = text.as_bytes();
    while let Some(&byte) = rest.first() {
        let before = out.position();
        let mut taken = 1;
        if alphabet[usize::from(byte)] {
            out.push_escaped(&[byte]);
        } else if starts_with_escape(rest) {
            taken = 3;
            out.push_escaped(&rest[..taken]);
        } else {
            // The bytes of one character are kept or cut together.
            taken = (byte.leading_ones() as usize).clamp(1, rest.len());
            for byte in &rest[..taken] {
                out.push_escaped(&percent_encoded(*byte));
            }
        }
        if out.position() - start > limit {
            out.rewind(before);
            encode_segment(ELLIPSIS, out);
            return;
        }
        rest = &rest[taken..];
    }
}

fn percent_encoded(byte: u8) -> [u8; 3] {
    [b'%', HEX[usize::from(byte >> 4)], HEX[usize::from(byte & 15)]]
}

fn starts_with_escape(bytes: &[u8]) -> bool {
    matches!(bytes, [b'%', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit())
}
