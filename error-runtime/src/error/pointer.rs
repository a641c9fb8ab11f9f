//! JSON pointers that an application gives as text.

/// A valid JSON pointer: it starts with `/`, and each `~` starts an escape.
///
/// A pointer may also be written as the fragment of a URI, as in `#/a%20b`.
pub(crate) fn tidy_pointer(text: &str) -> String {
    let text = match text.strip_prefix('#') {
        Some(fragment) if fragment.is_empty() || fragment.starts_with('/') => {
            &percent_decoded(fragment)
        }
        _ => text,
    };
    let mut pointer = String::new();
    if !text.is_empty() && !text.starts_with('/') {
        pointer.push('/');
    }
    for (offset, c) in text.char_indices() {
        pointer.push(c);
        if c == '~' && !text[offset + 1..].starts_with(['0', '1']) {
            pointer.push('0');
        }
    }
    pointer
}

/// A `%` that starts no escape stays, and so does a text whose escapes are not UTF-8.
fn percent_decoded(text: &str) -> String {
    let mut decoded = Vec::new();
    let mut rest = text.as_bytes();
    while let [first, after @ ..] = rest {
        if let [b'%', high, low, after @ ..] = rest
            && let Some(high) = char::from(*high).to_digit(16)
            && let Some(low) = char::from(*low).to_digit(16)
        {
            decoded.push((high * 16 + low) as u8);
            rest = after;
        } else {
            decoded.push(*first);
            rest = after;
        }
    }
    String::from_utf8(decoded).unwrap_or_else(|_| text.to_owned())
}
