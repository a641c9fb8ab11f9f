//! What is wrong with an input, where, and how to put it right.

use std::fmt;

/// One thing that is wrong with an input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// The cause. Lines after the first continue it.
    pub message: String,
    /// Where it is. A duplicate has two places; a missing folder has none.
    pub places: Vec<Place>,
    /// Ways to fix it.
    pub help: Vec<String>,
}

/// A position in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// The file, as it is shown to a person.
    pub path: String,
    /// Counted from one; zero stands for the whole file.
    pub line: usize,
    /// Counted from one, in characters.
    pub column: usize,
    /// The line itself, shortened if it is long.
    pub excerpt: String,
}

impl Place {
    /// A whole file or folder.
    pub fn file(path: impl Into<String>) -> Self {
        Self { path: path.into(), line: 0, column: 0, excerpt: String::new() }
    }
}

impl Diagnostic {
    /// A diagnostic with no place yet.
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), places: Vec::new(), help: Vec::new() }
    }

    /// Adds a place.
    #[must_use]
    pub fn at(mut self, place: Place) -> Self {
        self.places.push(place);
        self
    }

    /// Adds a way to fix it.
    #[must_use]
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            0 => f.write_str(&self.path),
            line => write!(f, "{}:{line}:{}", self.path, self.column),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        for place in &self.places {
            write!(f, "\n  --> {place}")?;
            if !place.excerpt.is_empty() {
                write!(f, "\n   |  {}", place.excerpt)?;
            }
        }
        self.help.iter().try_for_each(|help| write!(f, "\n   = help: {help}"))
    }
}

impl std::error::Error for Diagnostic {}

/// The candidate that `name` is most likely a misspelling of.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_COMPARED: usize = 128;
    if name.len() > LONGEST_COMPARED {
        return None;
    }
    let plain = |text: &str| text.to_ascii_lowercase().replace(['-', '_'], "");
    let wanted = plain(name);
    let allowed = (wanted.len() / 3).clamp(1, 3);
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= 8)
        .map(|candidate| (strsim::osa_distance(&wanted, &plain(candidate)), candidate))
        .filter(|(distance, _)| *distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

/// The longest candidate that `key` is with a prefix, as when an enum has gained a `key_prefix`.
pub fn unprefixed<'a>(key: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let is_tail =
        |id: &&str| key.strip_suffix(id).is_some_and(|prefix| prefix.ends_with(['-', '_']));
    candidates.into_iter().filter(is_tail).max_by_key(|id| id.len())
}

/// The help for an id that [`unprefixed`] found.
pub fn unprefixed_help(key: &str, id: &str) -> String {
    format!(
        "did you mean `{key}` where it has `{id}`? Rename it, or copy it if another type uses it"
    )
}

/// Names in backticks, separated by commas.
pub fn listed<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    let quoted: Vec<String> =
        names.into_iter().map(|name| format!("`{}`", name.as_ref())).collect();
    quoted.join(", ")
}
