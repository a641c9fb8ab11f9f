//! As much of TOML as the settings need, with no parser.
//!
//! Applications link this crate, and only the derive and the tool read manifests, so those two bring
//! the parser. A Cargo feature would do the same, but Cargo would then compile this crate twice.

/// Parses a document, or gives nothing if it is not TOML. [`toml_parser!`](crate::toml_parser) makes one.
pub type TomlParser = fn(&str) -> Option<TomlNode>;

/// A value, and where it stands.
#[derive(Debug)]
pub struct TomlNode {
    /// The byte offset of its start.
    pub offset: usize,
    /// The value.
    pub value: TomlValue,
}

/// A value.
#[derive(Debug)]
pub enum TomlValue {
    /// A string.
    String(String),
    /// `true` or `false`.
    Boolean(bool),
    /// An array.
    Array(Vec<TomlNode>),
    /// A table's keys and values.
    Table(Vec<(String, TomlNode)>),
    /// A type that no setting takes.
    Other,
}

impl TomlNode {
    /// The value of a key, if this is a table.
    pub(super) fn get(&self, key: &str) -> Option<&Self> {
        let TomlValue::Table(entries) = &self.value else { return None };
        let (_, node) = entries.iter().find(|(name, _)| name == key)?;
        Some(node)
    }

    pub(super) fn as_str(&self) -> Option<&str> {
        let TomlValue::String(text) = &self.value else { return None };
        Some(text)
    }

    pub(super) fn as_array(&self) -> Option<&[Self]> {
        let TomlValue::Array(items) = &self.value else { return None };
        Some(items)
    }
}

/// A [`TomlParser`](crate::settings::TomlParser) that uses the calling crate's dependency on `toml`.
#[macro_export]
macro_rules! toml_parser {
    () => {{
        use ::toml::Spanned;
        use ::toml::de::{DeTable, DeValue};
        use $crate::settings::{TomlNode, TomlValue};

        fn table(table: &DeTable<'_>) -> TomlValue {
            let mut entries = Vec::new();
            for (key, value) in table {
                entries.push((key.get_ref().to_string(), node(value)));
            }
            TomlValue::Table(entries)
        }

        fn node(spanned: &Spanned<DeValue<'_>>) -> TomlNode {
            let value = match spanned.get_ref() {
                DeValue::String(text) => TomlValue::String(text.to_string()),
                DeValue::Boolean(flag) => TomlValue::Boolean(*flag),
                DeValue::Array(items) => TomlValue::Array(items.iter().map(node).collect()),
                DeValue::Table(entries) => table(entries),
                _ => TomlValue::Other,
            };
            TomlNode { offset: spanned.span().start, value }
        }

        fn parse(text: &str) -> Option<TomlNode> {
            let root = DeTable::parse(text).ok()?;
            Some(TomlNode { offset: 0, value: table(root.get_ref()) })
        }

        parse
    }};
}
