//! Text as a part of a URI. What it writes needs no escape in JSON.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::{ELLIPSIS, Output, prefix};

/// Each set has the bytes that are escaped in one part of a URI.
const SEGMENT: AsciiSet = keeping(NON_ALPHANUMERIC, b"-._~");
const PATH: AsciiSet = keeping(&SEGMENT, b"/!$&'()*+,;=:@");
const LINK: AsciiSet = keeping(&PATH, b"?#[]");

const fn keeping(set: &AsciiSet, marks: &[u8]) -> AsciiSet {
    match marks {
        [] => set.union(AsciiSet::EMPTY),
        [mark, rest @ ..] => keeping(&set.remove(*mark), rest),
    }
}

/// Any text, as one segment of a path.
pub(crate) fn encode_segment(text: &str, out: &mut dyn Output) {
    encode(text, &SEGMENT, out);
}

/// The `type` of a problem that has no link.
pub(crate) fn default_type(code: &str, out: &mut dyn Output) {
    out.push_escaped(b"/errors/");
    encode_segment(code, out);
}

/// A path without its query, with its slashes and the escapes that it already has. Past `limit` bytes
/// it ends with an encoded ellipsis.
pub(crate) fn encode_path(text: &str, limit: usize, out: &mut dyn Output) {
    // A reference that starts with two slashes names a host.
    if text.starts_with("//") {
        out.push_escaped(b"/.");
    }
    let path = without_query(prefix(text, limit.saturating_add(4)));
    let start = out.position();
    encode_keeping_escapes(path, &PATH, out);
    if out.position() - start <= limit {
        return;
    }

    let mut whole = String::new();
    encode_keeping_escapes(path, &PATH, &mut whole);
    // The escapes of one character are kept or cut together.
    let is_boundary = |end: &usize| {
        !whole[end.saturating_sub(2)..*end].contains('%')
            && !matches!(whole.as_bytes()[*end..], [b'%', b'8' | b'9' | b'A' | b'B', ..])
    };
    out.rewind(start + (0..=limit).rfind(is_boundary).unwrap_or(0));
    encode_segment(ELLIPSIS, out);
}

pub(crate) fn without_query(path: &str) -> &str {
    let end = path.bytes().position(|byte| byte == b'?' || byte == b'#');
    &path[..end.unwrap_or(path.len())]
}

/// A link, with every character that has a meaning in one.
pub(crate) fn encode_link(text: &str, out: &mut dyn Output) {
    encode_keeping_escapes(text, &LINK, out);
}

fn encode_keeping_escapes(mut text: &str, set: &'static AsciiSet, out: &mut dyn Output) {
    while let Some(percent) = text.bytes().position(|byte| byte == b'%') {
        let (before, after) = (&text[..percent], &text[percent + 1..]);
        encode(before, set, out);
        let is_escape = after.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
        out.push_escaped(if is_escape { b"%" } else { b"%25" });
        text = after;
    }
    encode(text, set, out);
}

fn encode(text: &str, set: &'static AsciiSet, out: &mut dyn Output) {
    for piece in utf8_percent_encode(text, set) {
        out.push_escaped(piece.as_bytes());
    }
}
