//! Walks an OpenAPI document, and names the schemas of errors in it.

use std::fmt;

use serde_json::{Value, json};

const SCHEMAS: &str = "#/components/schemas/";
const METHODS: [&str; 9] =
    ["get", "head", "post", "put", "patch", "delete", "options", "trace", "query"];

/// `Error.<code>`.
pub fn name_of_code(code: &str) -> String {
    format!("Error.{}", escape(code))
}

/// The name of one of the shapes of a code that has several.
pub fn name_of_shape(code: &str, schema: &Value) -> String {
    format!("Errors.Shape.{}.{}", escape(code), fingerprint(schema))
}

/// A name for a schema that is the same in every document, so that two documents can be merged.
///
/// It is FNV-1a, since std's hash may change with the compiler, and a published document with it.
pub fn fingerprint(schema: &Value) -> String {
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

/// The reference to the schema with this name.
pub fn reference(name: &str) -> Value {
    json!({ "$ref": format!("{SCHEMAS}{name}") })
}

/// The name of the schema that a reference leads to.
pub fn referred_name(reference: &Value) -> Option<&str> {
    reference["$ref"].as_str()?.strip_prefix(SCHEMAS)
}

/// The code in a name that [`name_of_code`] or [`name_of_shape`] gave.
pub fn code_in(name: &str) -> Option<String> {
    if let Some(escaped) = name.strip_prefix("Error.") {
        return Some(unescape(escaped));
    }
    let (escaped, _) = name.strip_prefix("Errors.Shape.")?.rsplit_once('.')?;
    Some(unescape(escaped))
}

fn unescape(name: &str) -> String {
    let mut parts = name.split('.');
    let mut bytes = Vec::from(parts.next().unwrap_or_default());
    for part in parts {
        if starts_with_hex_pair(part.as_bytes()) {
            bytes.extend(u8::from_str_radix(&part[..2], 16));
            bytes.extend(part[2..].bytes());
        } else {
            bytes.push(b'.');
            bytes.extend(part.bytes());
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// One operation of a document.
#[derive(Clone, Copy, Debug)]
pub struct Operation<'a> {
    /// Such as `/books/{id}`.
    pub path: &'a str,
    /// As the document spells it, such as `get`.
    pub method: &'a str,
    /// The Operation Object.
    pub object: &'a Value,
    /// The Path Item Object that has it.
    pub path_item: &'a Value,
    /// The whole document.
    pub document: &'a Value,
}

/// Such as `GET /books/{id}`. Its id would not do for a name, since ids repeat.
impl fmt::Display for Operation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.method.to_uppercase(), self.path)
    }
}

/// Every operation that the API serves. Callbacks and webhooks are answered by others.
pub fn operations(document: &Value) -> Vec<Operation<'_>> {
    let mut operations = Vec::new();
    for (path, path_item) in members(&document["paths"]).filter(|(path, _)| !path.starts_with("x-"))
    {
        let path_item = resolve(document, path_item).unwrap_or(path_item);
        let usual = METHODS.into_iter().filter_map(|method| Some((method, path_item.get(method)?)));
        for (method, object) in usual.chain(members(&path_item["additionalOperations"])) {
            operations.push(Operation { path, method, object, path_item, document });
        }
    }
    operations
}

/// What a value refers to, or the value itself if it is no reference. It is `None` if the target is
/// absent or in another file.
pub fn resolve<'a>(document: &'a Value, mut value: &'a Value) -> Option<&'a Value> {
    for _ in 0..error_locale::MAX_NESTING {
        let Some(reference) = value["$ref"].as_str() else { return Some(value) };
        value = document.pointer(reference.strip_prefix('#')?)?;
    }
    None
}

/// An object's members. Any other value has none.
pub fn members(object: &Value) -> impl Iterator<Item = (&str, &Value)> {
    object.as_object().into_iter().flatten().map(|(name, value)| (name.as_str(), value))
}
