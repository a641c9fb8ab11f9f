//! The catalog as it is stored: `errors.json`.
//!
//! Users commit this file, so every later release reads every earlier version. Members that this
//! release does not know are passed over.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use error_locale::decode::decode;
use error_locale::diagnostic::Diagnostic;
use error_locale::source::Source;
use serde::{Deserialize, Serialize};

use crate::ExactJson;

const VERSION: u32 = 1;

/// A stored catalog.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Document {
    /// The format's version.
    pub version: u32,
    /// Whether the types can render errors that are not listed.
    #[serde(default, skip_serializing_if = "is_false")]
    pub open: bool,

    /// The errors. A shared code has one for each variant.
    pub errors: Vec<Entry>,
    /// The errors that are not sent themselves, but are printed in the messages of others.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub printed: Vec<Entry>,
}

/// One error.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Entry {
    /// The code.
    pub code: String,
    /// The HTTP status.
    pub status: u16,
    /// The Fluent message id, if it has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub key: Option<String>,
    /// The parameters.
    #[serde(default)]
    pub params: Vec<Parameter>,
    /// The title by language, as a Fluent pattern. One that no locale gives is under the source's.
    #[serde(default)]
    pub title: BTreeMap<String, String>,
    /// The detail by language, as a Fluent pattern with terms and references inlined.
    #[serde(default)]
    pub detail: BTreeMap<String, String>,
    /// The source locale.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub source_locale: Option<String>,
    /// The Rust name: `Enum::Variant`, or a struct's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The doc comment.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub doc: Option<String>,
    /// The note of `#[deprecated]`, which may be empty.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub deprecated: Option<String>,
    /// The link to its documentation.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub link: Option<String>,
    /// The names of the headers that it sets.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub headers: Vec<String>,
    /// Whether the code was given as a number.
    #[serde(default, skip_serializing_if = "is_false")]
    pub integer_code: bool,
    /// Whether it is one of the library's own, whose text is not in the application's locales.
    #[serde(default, skip_serializing_if = "is_false")]
    pub common: bool,
    /// The fixed members of its `meta`, but for `retryable`.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub meta: BTreeMap<String, MetaValue>,
    /// The fields that are sent in `meta`. One that is `nullable` is left out, and is never `null`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub meta_fields: Vec<Parameter>,
    /// Whether the same request may succeed later, if the error says.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub retryable: Option<bool>,
}

/// The value of one member of `meta`. Entries are sorted, so it is ordered, by its JSON.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MetaValue(pub ExactJson);

impl Ord for MetaValue {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.to_string().cmp(&other.0.to_string())
    }
}

impl PartialOrd for MetaValue {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// One parameter of an error, or one field that it sends in `meta`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Parameter {
    /// The variable's name.
    pub name: String,
    /// `string`, `integer`, `number`, `boolean` or `array`.
    #[serde(rename = "type")]
    pub kind: String,
    /// The type of an array's items.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub items: Option<String>,
    /// Whether it can be `null`.
    #[serde(default, skip_serializing_if = "is_false")]
    pub nullable: bool,
    /// Whether `DATETIME()` takes it.
    #[serde(default, skip_serializing_if = "is_false")]
    pub instant: bool,
    /// Whether it is an exact number that is sent as text.
    #[serde(default, skip_serializing_if = "is_false")]
    pub decimal: bool,
    /// What it can be, or what its items can be, if its type is an `ApiValue`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub values: Vec<NamedValue>,
}

/// One variant of an `ApiValue`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct NamedValue {
    /// What `params` has, and what a selector matches.
    pub name: String,
    /// The Fluent message id, unless it is untranslated.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub key: Option<String>,
    /// Its word by language, as a Fluent pattern.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub text: BTreeMap<String, String>,
}

impl Entry {
    /// The language that the others fall back to. It is always one that has some text.
    pub fn source_language(&self) -> Option<&str> {
        for language in [self.source_locale.as_deref(), Some("en")].into_iter().flatten() {
            if self.title.contains_key(language) || self.detail.contains_key(language) {
                return Some(language);
            }
        }
        self.languages().next()
    }

    fn languages(&self) -> impl Iterator<Item = &str> {
        self.title.keys().chain(self.detail.keys()).map(String::as_str)
    }
}

impl Parameter {
    /// Its whole type in words, such as `nullable array of string`.
    pub fn type_name(&self) -> String {
        let nullable = if self.nullable { "nullable " } else { "" };
        match &self.items {
            Some(items) => format!("{nullable}{} of {items}", self.kind),
            None => format!("{nullable}{}", self.kind),
        }
    }
    /// Its type with an `ApiValue`'s names, for people.
    pub fn description(&self) -> String {
        let names: Vec<&str> = self.values.iter().map(|value| value.name.as_str()).collect();
        if names.is_empty() {
            self.type_name()
        } else {
            format!("{}: {}", self.type_name(), names.join(", "))
        }
    }
}

fn is_false(flag: &bool) -> bool {
    !flag
}

impl Document {
    /// The document of these errors, sorted.
    pub fn new(open: bool, mut errors: Vec<Entry>) -> Self {
        errors.sort();
        errors.dedup();
        Self { version: VERSION, open, errors, printed: Vec::new() }
    }

    /// The document with the errors that its own print, sorted.
    #[must_use]
    pub fn with_printed(self, mut printed: Vec<Entry>) -> Self {
        printed.sort();
        Self { printed, ..self }
    }

    /// Reads a file's bytes. Faults call it `shown`.
    pub fn read(bytes: &[u8], shown: &str) -> Result<Self, Diagnostic> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        let source = decode(bytes, shown)?;
        check_nesting(&source)?;
        let Versioned { version } = parse(&source)?;
        if version != VERSION {
            let place = source.place(source.text.find("\"version\"").unwrap_or(0));
            let diagnostic = Diagnostic::new(format!(
                "this catalog has the format version {version}, and this release reads {VERSION}"
            ));
            return Err(diagnostic.at(place).help("upgrade error-runtime and cargo-api-error"));
        }
        parse(&source)
    }

    /// The errors of each code.
    pub fn by_code(&self) -> BTreeMap<&str, Vec<&Entry>> {
        let mut groups: BTreeMap<&str, Vec<&Entry>> = BTreeMap::new();
        for entry in &self.errors {
            groups.entry(&entry.code).or_default().push(entry);
        }
        groups
    }

    /// Every language that has some text.
    pub fn languages(&self) -> BTreeSet<&str> {
        self.errors.iter().flat_map(Entry::languages).collect()
    }

    /// The text to store, with a final newline.
    pub fn to_json(&self) -> String {
        // It has only strings for keys, so it always serializes.
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }
}

fn parse<'a, T: Deserialize<'a>>(source: &'a Source) -> Result<T, Diagnostic> {
    serde_json::from_str(&source.text).map_err(|error| explain("a catalog", &error, source))
}

/// Says where and why a file is not the `expected` kind of JSON.
pub(crate) fn explain(expected: &str, error: &serde_json::Error, source: &Source) -> Diagnostic {
    let mut offset = error.column().saturating_sub(1);
    for line in source.text.split_inclusive('\n').take(error.line().saturating_sub(1)) {
        offset += line.len();
    }
    // The diagnostic has its own way to show the place.
    let mut cause = error.to_string();
    if let Some(place_start) = cause.rfind(" at line ") {
        cause.truncate(place_start);
    }
    let rest = source.text.as_bytes().get(offset..).unwrap_or_default();
    if error.is_syntax() && matches!(rest, [b'/', b'/' | b'*', ..]) {
        let diagnostic = Diagnostic::new(format!("this is not {expected}: JSON has no comments"));
        return diagnostic.at(source.place(offset)).help("delete the comment");
    }
    Diagnostic::new(format!("this is not {expected}: {cause}")).at(source.place(offset))
}

fn check_nesting(source: &Source) -> Result<(), Diagnostic> {
    let mut depth: usize = 0;
    let mut in_string = false;
    let mut is_escaped = false;
    for (offset, byte) in source.text.bytes().enumerate() {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = in_string,
            b'"' => in_string = !in_string,
            b'[' | b'{' if !in_string => depth += 1,
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > error_locale::MAX_NESTING {
            let diagnostic = Diagnostic::new("the file is nested more than 32 deep");
            return Err(diagnostic.at(source.place(offset)));
        }
    }
    Ok(())
}
