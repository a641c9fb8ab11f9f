//! The names of schemas under `components`.

/// `Error.<code>`.
pub(super) fn of_code(code: &str) -> String {
    format!("Error.{}", escape(code))
}

/// The name of one of the shapes of a code that has several. They count from 1.
pub(super) fn of_shape(code: &str, index: usize) -> String {
    format!("Errors.Shape.{}.{}", escape(code), index + 1)
}

/// A name may have only ASCII letters, digits, `_`, `-` and `.`. Any other byte becomes a dot and
/// two upper-case hex digits, and so does a dot that would read as such an escape.
fn escape(code: &str) -> String {
    let bytes = code.as_bytes();
    let mut name = String::new();
    for (index, byte) in bytes.iter().enumerate() {
        let is_plain = match byte {
            b'.' => !starts_with_hex_pair(&bytes[index + 1..]),
            b'_' | b'-' => true,
            _ => byte.is_ascii_alphanumeric(),
        };
        if is_plain {
            name.push(char::from(*byte));
        } else {
            name.push_str(&format!(".{byte:02X}"));
        }
    }
    name
}

fn starts_with_hex_pair(bytes: &[u8]) -> bool {
    matches!(bytes, [b'0'..=b'9' | b'A'..=b'F', b'0'..=b'9' | b'A'..=b'F', ..])
}
