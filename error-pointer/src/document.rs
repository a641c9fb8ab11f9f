//! An index of a JSON text, to see which values a client sent and where.
//!
//! `serde_json::Value` would not do: it drops repeated keys and positions, and refuses nesting and
//! numbers that a type may well ignore.

use std::borrow::Cow;
use std::ops::Range;

use serde::de::IgnoredAny;

use crate::Step;

/// The client chooses the keys of a map, and each is repeated in the body and the log.
const MAX_KEY_BYTES: usize = 256;
/// serde_json decodes nothing that lies deeper.
const MAX_STEPS: usize = 128;

pub(crate) struct Document<'a> {
    text: &'a str,
    /// Every value, in the order in which they start.
    entries: Vec<Entry>,
    /// The children of each list in their order, and those of each object by key.
    children: Vec<usize>,
    keys: Vec<Cow<'a, str>>,
}

struct Entry {
    span: Range<usize>,
    parent: usize,
    /// An index into `keys` for a member, and the position for an item.
    label: usize,
    children: Range<usize>,
}

impl<'a> Document<'a> {
    /// Returns `None` if the text is not JSON. Nothing here recurses, so any depth will do.
    pub(crate) fn parse(text: &'a str) -> Option<Self> {
        serde_json::from_str::<IgnoredAny>(text).ok()?;
        let mut document =
            Self { text, entries: Vec::new(), children: Vec::new(), keys: Vec::new() };
        // The lists and objects that are open, each with where its children start in `unclaimed`.
        let mut open: Vec<(usize, usize)> = Vec::new();
        let mut unclaimed = Vec::new();
        let mut key = None;
        let mut start = 0;
        while let Some(&byte) = text.as_bytes().get(start) {
            let end = token_end(text.as_bytes(), start);
            let (parent, first_child) = open.last().copied().unwrap_or_default();
            match byte {
                b' ' | b'\t' | b'\r' | b'\n' | b',' | b':' => {}
                b']' | b'}' => {
                    open.pop();
                    document.close(parent, end, &mut unclaimed[first_child..]);
                    unclaimed.truncate(first_child);
                }
                b'"' if key.is_none() && !open.is_empty() && document.node(parent).is_object() => {
                    key = Some(document.keys.len());
                    document.keys.push(unquote(&text[start..end]));
                }
                _ => {
                    let index = document.entries.len();
                    let label = key.take().unwrap_or(unclaimed.len() - first_child);
                    document.entries.push(Entry {
                        span: start..end,
                        parent,
                        label,
                        children: 0..0,
                    });
                    unclaimed.push(index);
                    if byte == b'[' || byte == b'{' {
                        open.push((index, unclaimed.len()));
                    }
                }
            }
            start = end;
        }
        Some(document)
    }

    fn close(&mut self, index: usize, end: usize, children: &mut [usize]) {
        if self.node(index).is_object() {
            children.sort_by_key(|child| self.key_of(*child));
        }
        let first = self.children.len();
        self.children.extend_from_slice(children);
        self.entries[index].span.end = end;
        self.entries[index].children = first..self.children.len();
    }

    fn key_of(&self, member: usize) -> &str {
        &self.keys[self.entries[member].label]
    }

    fn node(&self, index: usize) -> Node<'_> {
        Node { document: self, index }
    }

    pub(crate) fn root(&self) -> Node<'_> {
        self.node(0)
    }

    pub(crate) fn text(&self) -> &'a str {
        self.text
    }
}

fn token_end(bytes: &[u8], start: usize) -> usize {
    let is_bare = |byte: u8| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte);
    let mut end = start + 1;
    if bytes[start] == b'"' {
        while bytes[end] != b'"' {
            end += if bytes[end] == b'\\' { 2 } else { 1 };
        }
        return end + 1;
    }
    while is_bare(bytes[start]) && end < bytes.len() && is_bare(bytes[end]) {
        end += 1;
    }
    end
}

/// The text of a JSON string. One with half a surrogate pair keeps its escapes.
pub(crate) fn unquote(quoted: &str) -> Cow<'_, str> {
    if quoted.contains('\\')
        && let Ok(text) = serde_json::from_str(quoted)
    {
        return Cow::Owned(text);
    }
    Cow::Borrowed(&quoted[1..quoted.len() - 1])
}

pub(crate) fn shortened(key: &str) -> String {
    if key.len() <= MAX_KEY_BYTES {
        return key.to_owned();
    }
    let end = (0..=MAX_KEY_BYTES).rfind(|end| key.is_char_boundary(*end)).unwrap_or(0);
    format!("{}…", &key[..end])
}

/// One value of a document.
#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    document: &'a Document<'a>,
    index: usize,
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

impl<'a> Node<'a> {
    fn entry(self) -> &'a Entry {
        &self.document.entries[self.index]
    }

    pub(crate) fn span(self) -> Range<usize> {
        self.entry().span.clone()
    }

    pub(crate) fn text(self) -> &'a str {
        &self.document.text[self.span()]
    }

    pub(crate) fn is_object(self) -> bool {
        self.text().starts_with('{')
    }

    pub(crate) fn is_list(self) -> bool {
        self.text().starts_with('[')
    }

    pub(crate) fn parent(self) -> Option<Self> {
        if self.index == 0 {
            return None;
        }
        Some(self.document.node(self.entry().parent))
    }

    /// The key under which an object has this value.
    pub(crate) fn key(self) -> Option<&'a str> {
        if !self.parent()?.is_object() {
            return None;
        }
        Some(self.document.key_of(self.index))
    }

    fn child_indexes(self) -> &'a [usize] {
        &self.document.children[self.entry().children.clone()]
    }

    pub(crate) fn children(self) -> impl ExactSizeIterator<Item = Self> {
        self.child_indexes().iter().map(|index| self.document.node(*index))
    }

    pub(crate) fn item(self, position: usize) -> Option<Self> {
        if !self.is_list() {
            return None;
        }
        Some(self.document.node(*self.child_indexes().get(position)?))
    }

    /// The values under a key, which a client may repeat.
    pub(crate) fn members(self, key: &str) -> impl ExactSizeIterator<Item = Self> + use<'a> {
        let members = if self.is_object() { self.child_indexes() } else { &[] };
        let start = members.partition_point(|member| self.document.key_of(*member) < key);
        let end = members.partition_point(|member| self.document.key_of(*member) <= key);
        members[start..end].iter().map(|index| self.document.node(*index))
    }

    pub(crate) fn member(self, key: &str) -> Option<Self> {
        self.members(key).next()
    }

    /// This value and all that it contains, in the order of the text.
    pub(crate) fn subtree(self) -> impl Iterator<Item = Self> {
        let following = self.index..self.document.entries.len();
        following
            .map(|index| self.document.node(index))
            .take_while(move |node| self.contains(*node))
    }

    /// A value contains itself.
    pub(crate) fn contains(self, other: Self) -> bool {
        self.span().contains(&other.span().start)
    }

    pub(crate) fn common_ancestor(mut self, other: Self) -> Self {
        while !self.contains(other)
            && let Some(parent) = self.parent()
        {
            self = parent;
        }
        self
    }

    /// The steps that lead here from `ancestor`.
    pub(crate) fn steps_from(mut self, ancestor: Self) -> Vec<Step> {
        let mut way_up = Vec::new();
        while self != ancestor
            && let Some(parent) = self.parent()
        {
            way_up.push(self);
            self = parent;
        }
        let mut steps = Vec::new();
        for node in way_up.into_iter().rev().take(MAX_STEPS) {
            steps.push(match node.key() {
                Some(key) => Step::Name(shortened(key), None),
                None => Step::Index(node.entry().label),
            });
        }
        steps
    }
}
