//! The way to a value of a client's document, and its two spellings: `/tags/2` and `tags[2]`.

use std::borrow::Cow;

use percent_encoding::percent_decode_str;

/// Twice the depth that serde_json reads. The rest of a longer way is dropped.
const MAX_STEPS: usize = 256;

/// One step from a value to a value inside it.
#[derive(Clone, Debug)]
pub enum Step {
    /// A name, and the struct that has it where that is known.
    Name(String, Option<&'static str>),
    /// A field that only Rust's name is known for. Unless it has a public name, the path ends before it.
    RustName(String, Option<&'static str>),
    /// A position in a list.
    Index(usize),
}

impl Step {
    /// Its name, unless it is a position.
    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Name(name, _) | Self::RustName(name, _) => Some(name),
            Self::Index(_) => None,
        }
    }
}

/// A valid JSON pointer: it starts with `/`, and each `~` starts an escape.
///
/// A pointer may also be written as the fragment of a URI, as in `#/a%20b`.
pub fn tidy_pointer(text: &str) -> String {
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
fn percent_decoded(text: &str) -> Cow<'_, str> {
    percent_decode_str(text).decode_utf8().unwrap_or(Cow::Borrowed(text))
}

/// The steps of `/tags/2`.
pub fn steps_of_pointer(pointer: &str) -> Vec<Step> {
    let mut steps = Vec::new();
    for segment in pointer.split('/').skip(1).take(MAX_STEPS) {
        steps.push(match index_of(segment) {
            Some(index) => Step::Index(index),
            None => Step::Name(segment.replace("~1", "/").replace("~0", "~"), None),
        });
    }
    steps
}

/// The steps of `tags[2]`.
pub fn steps_of_field(field: &str) -> Vec<Step> {
    let mut steps = Vec::new();
    if field.is_empty() {
        return steps;
    }
    for part in field.split('.').take(MAX_STEPS) {
        let mut name = part;
        let mut indices = Vec::new();
        while steps.len() + indices.len() < MAX_STEPS
            && let Some(open) = name.strip_suffix(']')
            && let Some((before, digits)) = open.rsplit_once('[')
            && let Some(index) = index_of(digits)
        {
            indices.push(Step::Index(index));
            name = before;
        }
        if !name.is_empty() || indices.is_empty() {
            steps.push(Step::Name(name.to_owned(), None));
        }
        steps.extend(indices.into_iter().rev());
    }
    steps
}

/// `007` and `+7` are names.
fn index_of(text: &str) -> Option<usize> {
    let index: usize = text.parse().ok()?;
    if index.to_string() == text { Some(index) } else { None }
}
