//! Percent-encoding. What it writes needs no escape in JSON.

const HEX: &[u8; 16] = b"0123456789ABCDEF";

fn encode(text: &str, out: &mut Vec<u8>, is_kept: impl Fn(&[u8]) -> bool) {
    let bytes = text.as_bytes();
    for (index, byte) in bytes.iter().enumerate() {
        if byte.is_ascii_alphanumeric()
            || matches!(byte, b'-' | b'.' | b'_' | b'~')
            || is_kept(&bytes[index..])
        {
            out.push(*byte);
        } else {
            out.extend_from_slice(&[
                b'%',
                HEX[usize::from(byte >> 4)],
                HEX[usize::from(byte & 15)],
            ]);
        }
    }
}

/// Any text, as one segment of a path.
pub(crate) fn encode_segment(text: &str, out: &mut Vec<u8>) {
    encode(text, out, |_| false);
}

/// A path, with its slashes and the escapes that it already has.
pub(crate) fn encode_path(text: &str, out: &mut Vec<u8>) {
    // A reference that starts with two slashes names a host.
    if text.starts_with("//") {
        out.extend_from_slice(b"/.");
    }
    encode(text, out, |rest| is_escape(rest) || b"/!$&'()*+,;=:@".contains(&rest[0]));
}

/// A link, with every character that has a meaning in one.
pub(crate) fn encode_link(text: &str, out: &mut Vec<u8>) {
    encode(text, out, |rest| is_escape(rest) || b"/!$&'()*+,;=:@?#[]".contains(&rest[0]));
}

fn is_escape(rest: &[u8]) -> bool {
    matches!(rest, [b'%', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit())
}
