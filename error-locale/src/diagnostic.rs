//! What is wrong with an input, where, and how to put it right.

use std::collections::HashSet;
use std::fmt;

/// One thing that is wrong with an input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// What code goes by. The message is for people alone.
    pub kind: DiagnosticKind,
    /// The cause. Lines after the first continue it.
    pub message: String,
    /// Where it is. A duplicate has two places; a missing folder has none.
    pub places: Vec<Place>,
    /// Ways to fix it.
    pub help: Vec<String>,
    origin: Option<Box<Origin>>,
}

/// The diagnostics that some code treats apart from the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DiagnosticKind {
    /// Any other.
    General,
    /// A locale has no entry for a key, and nothing that looks like it.
    MissingMessage,
    /// A locale lacks a part of a message, or many messages.
    MissingText,
    /// A message uses a variable that is not a parameter of its error.
    UnknownVariable,
    /// A message counts with a field that is not a number.
    NotANumber,
    /// A message gives `DATETIME()` a field that is not a point in time.
    NotAnInstant,
    /// A selector on a number has a key that is not a plural form.
    NotAPluralForm,
    /// A message gives a selector or a function a field of a type that it cannot take.
    WrongType,
    /// A selector has a key that its field's type lacks.
    UnknownKey,
    /// A term prints an argument that it was not given.
    MissingTermArgument,
    /// An entry is larger or deeper than the parser takes.
    EntryPastLimit,
}

/// The locale that a message was compiled for, and what is wrong with the message in any locale.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Origin {
    locale: String,
    problem: String,
}

/// A position in a file.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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
    /// A diagnostic of the general kind, with no place yet.
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            kind: DiagnosticKind::General,
            message: message.into(),
            places: Vec::new(),
            help: Vec::new(),
            origin: None,
        }
    }

    /// A diagnostic of a Fluent message. `problem` goes on from the locale's name: "uses `$x`, …".
    pub(crate) fn in_locale(kind: DiagnosticKind, locale: &str, problem: String) -> Self {
        let message = format!("`{locale}` {problem}");
        let origin = Origin { locale: locale.to_owned(), problem };
        Self { kind, origin: Some(Box::new(origin)), ..Self::new(message) }
    }

    /// The locale that was being compiled, if it is a diagnostic of a Fluent message.
    pub fn locale(&self) -> Option<&str> {
        Some(&self.origin.as_ref()?.locale)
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
        for help in &self.help {
            write!(f, "\n   = help: {help}")?;
        }
        Ok(())
    }
}

impl std::error::Error for Diagnostic {}

/// Drops the diagnostics that a regional locale has only because it inherits a faulty message.
pub fn without_repeats(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut seen = HashSet::new();
    diagnostics.retain(|diagnostic| {
        let problem = match &diagnostic.origin {
            Some(origin) => &origin.problem,
            None => &diagnostic.message,
        };
        diagnostic.places.is_empty() || seen.insert((diagnostic.places.clone(), problem.clone()))
    });
    diagnostics
}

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

/// The help for a name that is none of the `known` ones: the nearest, or else all of them after `intro`.
pub fn meant<'a>(
    name: &str,
    known: impl IntoIterator<Item = &'a str> + Clone,
    intro: &str,
) -> String {
    match closest(name, known.clone()) {
        Some(similar) => format!("did you mean `{similar}`?"),
        None => format!("{intro} {}", listed(known)),
    }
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
