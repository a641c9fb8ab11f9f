//! The names of schemas under `components`.

use serde_json::Value;

/// `Error.<code>`.
pub(super) fn of_code(code: &str) -> String {
    format!("Error.{}", escape(code))
}

/// The name of one of the shapes of a code that has several.
pub(super) fn of_shape(code: &str, schema: &Value) -> String {
    format!("Errors.Shape.{}.{}", escape(code), fingerprint(schema))
}

/// A name for a schema that is the same in every document, so that two documents can be merged.
///
/// It is FNV-1a, since std's hash may change with the compiler, and a published document with it.
pub(super) fn fingerprint(schema: &Value) -> String {
    let mut hash: u64 = 0xcbf2_9ce4_8422_2325;
    for byte in schema.to_string().bytes() {
        hash = (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    }
    format!("{hash:016x}")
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
