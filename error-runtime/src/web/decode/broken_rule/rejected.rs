//! The value that a rule rejected, to recognize it in the input.

use serde_json::Value;

use crate::web::decode::document::{Node, unquote};

/// Reading a value may trim it, change its case or parse it, so the comparison allows for that.
pub(super) enum Rejected {
    Null,
    /// In the form that `comparable` gives.
    Scalar(String),
    List(Vec<Rejected>),
    /// An object, or a rule that reports no value.
    Unknown,
}

impl Rejected {
    pub(super) fn new(value: Option<&Value>) -> Self {
        match value {
            Some(Value::Null) => Self::Null,
            Some(Value::String(text)) => Self::Scalar(comparable(text)),
            Some(Value::Array(items)) => {
                Self::List(items.iter().map(Some).map(Self::new).collect())
            }
            Some(Value::Object(_)) | None => Self::Unknown,
            Some(other) => Self::Scalar(comparable(&other.to_string())),
        }
    }

    /// Whether it is unlike a default, so that the client must have sent it.
    pub(super) fn is_distinctive(&self) -> bool {
        let Self::Scalar(text) = self else { return false };
        !["", "0", "true", "false"].contains(&text.as_str())
    }

    pub(super) fn is_at(&self, node: Node<'_>) -> bool {
        let sent = node.text();
        match self {
            Self::Null => sent == "null",
            Self::List(items) => is_list_of(items, node),
            Self::Scalar(text) if sent.starts_with('"') => comparable(&unquote(sent)) == *text,
            Self::Scalar(_) if sent == "null" || node.is_list() || node.is_object() => false,
            Self::Scalar(text) => comparable(sent) == *text,
            Self::Unknown => false,
        }
    }
}

fn is_list_of(items: &[Rejected], node: Node<'_>) -> bool {
    if !node.is_list() || node.children().len() != items.len() {
        return false;
    }
    let mut pairs = items.iter().zip(node.children());
    pairs.all(|(item, sent)| matches!(item, Rejected::Unknown) || item.is_at(sent))
}

fn comparable(text: &str) -> String {
    let text = text.trim();
    if let Ok(integer) = text.parse::<i128>() {
        return integer.to_string();
    }
    // The field may be an `f32`, which keeps no more digits than that.
    if let Ok(float) = text.parse::<f32>() {
        return float.to_string();
    }
    text.to_lowercase()
}
