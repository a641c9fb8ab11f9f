//! `api-error.lock`: what each text was when `sync` last saw it.
//!
//! Translation tools rewrite Fluent files and may drop comments, so this file has what a comment
//! would say. Users commit it, so every later release reads every earlier version.

use std::collections::HashMap;
use std::fmt::Write;

use crate::diagnostic::{Diagnostic, meant};
use crate::source::Source;

/// Its name in the locales folder.
pub const FILE_NAME: &str = "api-error.lock";

const VERSION: u32 = 1;
const HEADING: &str = "# Written by `cargo api-error sync`. Commit it. In a merge, keep the lines of both sides.\n\
                       # key, locale, state, hash of the source's text, hash of this text\n";
const STATES: [(&str, State); 4] = [
    ("original", State::Original),
    ("draft", State::Draft),
    ("translated", State::Translated),
    ("stand-in", State::StandIn),
];
const UNUSED: &str = "unused";
/// The lines that git adds to a conflict. Those between them are all kept.
const CONFLICT_MARKS: [&str; 4] = ["<<<<<<<", "|||||||", "=======", ">>>>>>>"];

/// What a text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum State {
    /// The source's text for an error.
    Original,
    /// The same, which `sync` proposed and nobody has reviewed.
    Draft,
    /// A translation.
    Translated,
    /// The source's text in another locale, which counts as absent.
    StandIn,
}

/// One value or attribute in one locale.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Line {
    /// The entry's id, with `.name` for an attribute.
    pub key: String,
    /// The locale's name.
    pub locale: String,
    /// What the text is, as long as it has the hash in `text`.
    pub state: State,
    /// The fingerprint of the source's text that it stands for, or zero if that is not known.
    pub source: u64,
    /// Its own fingerprint.
    pub text: u64,
    /// Whether it is the source's text for an error that is gone.
    pub is_unused: bool,
}

/// The lines of a lock file. After a merge, one text may have several.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lock(pub Vec<Line>);

/// The lines of each key and locale.
#[derive(Debug, Default)]
pub struct Index<'a>(HashMap<&'a str, HashMap<&'a str, Vec<&'a Line>>>);

impl<'a> Index<'a> {
    /// The lines of one text.
    pub fn lines(&self, key: &str, locale: &str) -> &[&'a Line] {
        self.0.get(locale).and_then(|keys| keys.get(key)).map_or(&[], Vec::as_slice)
    }
}

/// The key of an entry's value or attribute.
pub fn key_of(id: &str, attribute: Option<&str>) -> String {
    match attribute {
        Some(name) => format!("{id}.{name}"),
        None => id.to_owned(),
    }
}

impl Line {
    /// The entry's id.
    pub fn id(&self) -> &str {
        self.key.split('.').next().unwrap_or_default()
    }

    /// Whether it lists the message as an error's.
    pub fn is_of_error(&self) -> bool {
        matches!(self.state, State::Original | State::Draft)
    }
}

impl Lock {
    /// Reads the file, and stops at its first fault.
    pub fn parse(source: &Source) -> Result<Self, Diagnostic> {
        let mut lines = Vec::new();
        let mut has_version = false;
        let mut offset = 0;
        for text in source.text.split_inclusive('\n') {
            let words: Vec<&str> = text.split_ascii_whitespace().collect();
            let read = match words[..] {
                [] => Ok(()),
                [first, ..] if first.starts_with('#') || CONFLICT_MARKS.contains(&first) => Ok(()),
                ["version", number] => check_version(number).map(|()| has_version = true),
                _ if !has_version => {
                    Err(damaged(&format!("it must start with `version {VERSION}`")))
                }
                _ => read_line(&words).map(|line| lines.push(line)),
            };
            read.map_err(|fault| fault.at(source.place(offset)))?;
            offset += text.len();
        }
        Ok(Self(lines))
    }

    /// Looks lines up by key and locale.
    pub fn index(&self) -> Index<'_> {
        let mut index = Index::default();
        for line in &self.0 {
            index.0.entry(&line.locale).or_default().entry(&line.key).or_default().push(line);
        }
        index
    }

    /// The text to store, sorted.
    pub fn to_text(&self) -> String {
        let mut lines: Vec<&Line> = self.0.iter().collect();
        lines.sort();
        lines.dedup();
        let mut out = format!("{HEADING}version {VERSION}\n");
        for Line { key, locale, state, source, text, is_unused } in lines {
            let (state, _) = STATES[*state as usize];
            let end = if *is_unused { format!(" {UNUSED}") } else { String::new() };
            // Writing into a `String` cannot fail.
            let _ = writeln!(out, "{key} {locale} {state} {source:016x} {text:016x}{end}");
        }
        out
    }
}

fn damaged(cause: &str) -> Diagnostic {
    Diagnostic::new(format!("the lock file is damaged: {cause}"))
        .help("restore it from version control; without the file, comments tell what is translated")
}

fn check_version(number: &str) -> Result<(), Diagnostic> {
    match number.parse() {
        Ok(VERSION) => Ok(()),
        Ok(newer) if newer > VERSION => {
            let message =
                format!("the lock file has the version {newer}, and this release reads {VERSION}");
            Err(Diagnostic::new(message).help("upgrade error-runtime and cargo-api-error"))
        }
        _ => Err(damaged(&format!("`{number}` is not a version"))),
    }
}

fn read_line(words: &[&str]) -> Result<Line, Diagnostic> {
    let ([key, locale, state, source, text] | [key, locale, state, source, text, UNUSED]) = *words
    else {
        return Err(damaged("a line has a key, a locale, a state and two hashes"));
    };
    let Some((_, known)) = STATES.iter().find(|(name, _)| *name == state) else {
        let help = meant(state, STATES.map(|(name, _)| name), "the states are");
        return Err(damaged(&format!("`{state}` is not a state")).help(help));
    };
    let hash = |digits: &str| match u64::from_str_radix(digits, 16) {
        Ok(hash) if digits.len() == 16 => Ok(hash),
        _ => Err(damaged("a hash has 16 hexadecimal digits")),
    };
    Ok(Line {
        key: key.to_owned(),
        locale: locale.to_owned(),
        state: *known,
        source: hash(source)?,
        text: hash(text)?,
        is_unused: words.len() == 6,
    })
}
