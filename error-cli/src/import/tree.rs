//! A file's keys and values, which know their lines.

use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;

use error_locale::MAX_NESTING;
use error_locale::diagnostic::Diagnostic;
use error_locale::source::Site;

/// What each key and value counts for in an alias, besides its text.
const NODE_BYTES: u64 = 64;

/// The members in which translation services keep a note to translators.
pub(super) const NOTES: [&str; 8] = [
    "description",
    "notes",
    "note",
    "comment",
    "developer_comment",
    "instruction",
    "crowdinContext",
    "context",
];

pub(super) struct Node<'a> {
    pub(super) site: Site<'a>,
    pub(super) value: Value<'a>,
    /// The entry that a text was taken from, or its `@key`.
    pub(super) about: Option<Rc<Node<'a>>>,
    /// Whether some `<<` takes its members.
    pub(super) is_merged: Cell<bool>,
    /// Its size and depth with its aliases written out.
    pub(super) bytes: u64,
    pub(super) depth: usize,
}

#[derive(Clone)]
pub(super) enum Value<'a> {
    Null,
    /// Only a scalar without quotes can stand for a number or a boolean.
    Scalar {
        text: String,
        is_bare: bool,
    },
    List(Vec<Rc<Node<'a>>>),
    Map(Vec<Pair<'a>>),
    /// One text's plural forms, which i18next keeps under several keys, by their suffixes.
    Forms(Vec<Pair<'a>>),
    /// A value with a tag such as `!ruby/object`.
    Tagged(String),
}

#[derive(Clone)]
pub(super) struct Pair<'a> {
    pub(super) key: String,
    pub(super) site: Site<'a>,
    pub(super) node: Rc<Node<'a>>,
}

impl<'a> Node<'a> {
    pub(super) fn new(site: Site<'a>, value: Value<'a>) -> Rc<Self> {
        let grow = |(bytes, depth): (u64, usize), node: &Self| {
            (bytes + node.bytes, depth.max(node.depth + 1))
        };
        let (bytes, depth) = match &value {
            Value::Null => (0, 0),
            Value::Scalar { text, .. } | Value::Tagged(text) => (text.len() as u64, 0),
            Value::List(items) => items.iter().fold((0, 1), |size, item| grow(size, item)),
            Value::Map(pairs) | Value::Forms(pairs) => {
                pairs.iter().fold((0, 1), |(bytes, depth), pair| {
                    grow((bytes + NODE_BYTES + pair.key.len() as u64, depth), &pair.node)
                })
            }
        };
        let (about, is_merged, bytes) = (None, Cell::new(false), bytes + NODE_BYTES);
        Rc::new(Self { site, value, about, is_merged, bytes, depth })
    }

    pub(super) fn described_by(&self, about: &Rc<Self>) -> Rc<Self> {
        let (value, about) = (self.value.clone(), Some(Rc::clone(about)));
        Rc::new(Self { value, about, is_merged: Cell::new(false), ..*self })
    }

    /// What a text's entry says to translators. A note may be a map of several.
    pub(super) fn notes(&self) -> Vec<&str> {
        let mut forms = self.children().iter().filter_map(|form| form.node.about.as_ref());
        let Some(about) = self.about.as_ref().or_else(|| forms.next()) else { return Vec::new() };
        let notes = NOTES.into_iter().filter_map(|member| Some(&about.get(member)?.node));
        let parts = notes.flat_map(|note| {
            note.text().into_iter().chain(note.pairs().iter().filter_map(|pair| pair.node.text()))
        });
        parts.collect()
    }

    pub(super) fn quoted(site: Site<'a>, text: String) -> Rc<Self> {
        Self::new(site, Value::Scalar { text, is_bare: false })
    }

    /// Its members or its plural forms.
    pub(super) fn children(&self) -> &[Pair<'a>] {
        if let Value::Forms(forms) = &self.value { forms } else { self.pairs() }
    }

    pub(super) fn text(&self) -> Option<&str> {
        if let Value::Scalar { text, .. } = &self.value { Some(text) } else { None }
    }

    pub(super) fn bare_text(&self) -> Option<&str> {
        if let Value::Scalar { text, is_bare: true } = &self.value { Some(text) } else { None }
    }

    /// Its members, of which anything but a map has none.
    pub(super) fn pairs(&self) -> &[Pair<'a>] {
        if let Value::Map(pairs) = &self.value { pairs } else { &[] }
    }

    pub(super) fn get(&self, key: &str) -> Option<&Pair<'a>> {
        self.pairs().iter().find(|pair| pair.key == key)
    }

    pub(super) fn is_null(&self) -> bool {
        matches!(self.value, Value::Null)
    }

    pub(super) fn is_map(&self) -> bool {
        matches!(self.value, Value::Map(_))
    }

    /// What it is, to finish a sentence that starts with "it is".
    pub(super) fn description(&self) -> String {
        match &self.value {
            Value::Null => "empty".to_owned(),
            Value::Scalar { .. } => "text".to_owned(),
            Value::List(_) => "a list".to_owned(),
            Value::Map(_) => "a map".to_owned(),
            Value::Forms(_) => "a set of plural forms".to_owned(),
            Value::Tagged(tag) => format!("a `{tag}` value"),
        }
    }

    /// Whether two values say the same, wherever and however they were written.
    pub(super) fn agrees_with(&self, other: &Self) -> bool {
        match (&self.value, &other.value) {
            (Value::Map(own), Value::Map(others)) | (Value::Forms(own), Value::Forms(others)) => {
                let others: HashMap<&str, &Self> =
                    others.iter().map(|pair| (&*pair.key, &*pair.node)).collect();
                own.len() == others.len()
                    && own.iter().all(|pair| {
                        others.get(&*pair.key).is_some_and(|node| pair.node.agrees_with(node))
                    })
            }
            (Value::List(own), Value::List(others)) => {
                own.len() == others.len() && own.iter().zip(others).all(|(a, b)| a.agrees_with(b))
            }
            _ => self.text() == other.text() && self.description() == other.description(),
        }
    }
}

/// The members of the source's maps at one path, by key.
pub(super) struct Peers<'n, 'a>(HashMap<&'n str, Vec<&'n Node<'a>>>);

impl<'n, 'a> Peers<'n, 'a> {
    pub(super) fn new(maps: &[&'n Node<'a>]) -> Self {
        let mut peers: HashMap<&str, Vec<&Node<'a>>> = HashMap::new();
        for pair in maps.iter().flat_map(|map| map.pairs()) {
            peers.entry(&pair.key).or_default().push(&pair.node);
        }
        Self(peers)
    }

    pub(super) fn get(&self, key: &str) -> &[&'n Node<'a>] {
        self.0.get(key).map_or(&[], Vec::as_slice)
    }
}

pub(super) fn check_depth(depth: usize, site: Site<'_>) -> Result<(), Diagnostic> {
    if depth > MAX_NESTING { Err(too_deep(site)) } else { Ok(()) }
}

pub(super) fn too_deep(site: Site<'_>) -> Diagnostic {
    Diagnostic::new("the file is nested more than 32 deep").at(site.place())
}

/// Makes groups of keys such as `seat.taken`. A text and a group may then have one key.
pub(super) fn nest_dotted_keys<'a>(node: &Rc<Node<'a>>) -> Rc<Node<'a>> {
    if node.is_map() { nested(node.site, node.pairs().to_vec(), 1) } else { Rc::clone(node) }
}

fn nested<'a>(site: Site<'a>, members: Vec<Pair<'a>>, depth: usize) -> Rc<Node<'a>> {
    let mut pairs: Vec<Pair<'a>> = Vec::new();
    // Each group's index in `pairs`, and its members.
    let mut groups: HashMap<String, (usize, Vec<Pair<'a>>)> = HashMap::new();
    for pair in members {
        // A key with a space is a sentence.
        let is_path = depth < MAX_NESTING && !pair.key.contains(' ');
        let (key, inner) = match pair.key.split_once('.') {
            Some((group, rest)) if is_path && !group.is_empty() && !rest.is_empty() => {
                (group, vec![Pair { key: rest.to_owned(), ..pair.clone() }])
            }
            _ if pair.node.is_map() => (pair.key.as_str(), pair.node.pairs().to_vec()),
            _ => {
                pairs.push(pair);
                continue;
            }
        };
        for member in inner {
            // The empty key holds the text of the group's own key.
            if member.key.is_empty() && !member.node.is_map() {
                pairs.push(Pair { key: key.to_owned(), ..member });
                continue;
            }
            if let Some((_, members)) = groups.get_mut(key) {
                members.push(member);
                continue;
            }
            groups.insert(key.to_owned(), (pairs.len(), vec![member]));
            pairs.push(Pair { key: key.to_owned(), ..pair.clone() });
        }
    }
    for (index, members) in groups.into_values() {
        pairs[index].node = nested(pairs[index].site, members, depth + 1);
    }
    Node::new(site, Value::Map(pairs))
}
