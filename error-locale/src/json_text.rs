//! Text inside a JSON string. Compiled messages are stored in this form.

/// For each byte: zero if it stands for itself, else the letter that follows the backslash.
static ESCAPES: [u8; 256] = {
    let mut table = [0; 256];
    let mut control = 0;
    while control < 0x20 {
        table[control] = b'u';
        control += 1;
    }
    table[b'\t' as usize] = b't';
    table[b'\n' as usize] = b'n';
    table[b'\r' as usize] = b'r';
    table[b'"' as usize] = b'"';
    table[b'\\' as usize] = b'\\';
    table
};

/// Whether the text needs no escape.
#[inline]
pub fn is_plain(text: &str) -> bool {
    let bytes = text.as_bytes();
    let Some(last) = bytes.last_chunk::<8>() else {
        return bytes.iter().all(|byte| ESCAPES[usize::from(*byte)] == 0);
    };
    // The last word overlaps the one before it, so no bytes are left over.
    is_plain_word(last) && bytes.as_chunks().0.iter().all(is_plain_word)
}

/// Looks at eight bytes at once. Subtracting from a byte that is too small sets its top bit.
#[inline]
fn is_plain_word(bytes: &[u8; 8]) -> bool {
    const EACH: u64 = u64::MAX / 255;
    let word = u64::from_le_bytes(*bytes);
    let controls = word.wrapping_sub(EACH * 0x20);
    let quotes = (word ^ (EACH * b'"' as u64)).wrapping_sub(EACH);
    let backslashes = (word ^ (EACH * b'\\' as u64)).wrapping_sub(EACH);
    (controls | quotes | backslashes) & !word & (EACH * 0x80) == 0
}

/// Appends the text as it stands between the quotes of a JSON string.
#[inline]
pub fn escape(text: &str, out: &mut Vec<u8>) {
    if is_plain(text) {
        out.extend_from_slice(text.as_bytes())
    } else {
        escape_each(text.as_bytes(), out)
    }
}

/// The text as a JSON string.
pub fn quoted(text: &str) -> String {
    let mut escaped = Vec::new();
    escape(text, &mut escaped);
    format!("\"{}\"", String::from_utf8_lossy(&escaped))
}

fn escape_each(bytes: &[u8], out: &mut Vec<u8>) {
    const HEX: &[u8; 16] = b"0123456789abcdef";
    let (mut copied, mut index) = (0, 0);
    while index < bytes.len() {
        let byte = bytes[index] as usize;
        if ESCAPES[byte] != 0 {
            out.extend_from_slice(&bytes[copied..index]);
            out.extend_from_slice(&[b'\\', ESCAPES[byte]]);
            if ESCAPES[byte] == b'u' {
                out.extend_from_slice(&[b'0', b'0', HEX[byte >> 4], HEX[byte & 15]]);
            }
            copied = index + 1;
        }
        index += 1;
    }
    out.extend_from_slice(&bytes[copied..]);
}

/// Undoes [`escape`].
pub fn unescape(mut escaped: &[u8]) -> String {
    let hex = |digit: &u8| char::from(*digit).to_digit(16).unwrap_or(0) as u8;
    let mut text = Vec::with_capacity(escaped.len());
    loop {
        let (byte, rest) = match escaped {
            [b'\\', b'u', _, _, high, low, rest @ ..] => (hex(high) * 16 + hex(low), rest),
            [b'\\', b't', rest @ ..] => (b'\t', rest),
            [b'\\', b'n', rest @ ..] => (b'\n', rest),
            [b'\\', b'r', rest @ ..] => (b'\r', rest),
            [b'\\', byte, rest @ ..] | [byte, rest @ ..] => (*byte, rest),
            [] => return String::from_utf8(text).unwrap_or_default(),
        };
        text.push(byte);
        escaped = rest;
    }
}
