//! Parses a Fluent file with `fluent-syntax`, one guarded entry at a time.

pub mod ast;
mod explain;
mod guard;
mod indent;
mod lower;

use std::borrow::Cow;
use std::ops::Range;

use fluent_syntax::parser::{ErrorKind, ParserError, parse};

use self::ast::{Entry, Span};
pub(crate) use self::explain::is_odd_blank;
use crate::diagnostic::{Diagnostic, DiagnosticKind};
use crate::source::{Source, floor_char_boundary};

/// More diagnostics than these in one file say no more than that it is not Fluent.
const MAX_DIAGNOSTICS: usize = 100;

/// A parsed file.
#[derive(Debug)]
pub struct File {
    /// Its path and text, which the spans index.
    pub source: Source,
    /// The messages and terms that could be read.
    pub entries: Vec<Entry>,
    /// Its syntax errors.
    pub diagnostics: Vec<Diagnostic>,
    /// The words that may have been meant as ids, in the lines that could not be read.
    pub broken_ids: Vec<String>,
    /// Ids on indented `id = …` lines, which Fluent reads as more text for the entry above.
    pub indented_ids: Vec<Span>,
    /// Where the name of each member that is a stand-in starts, in order.
    pub(crate) stand_ins: Vec<usize>,
}

impl File {
    /// Parses a text. It never panics, and reads on after an error.
    pub fn parse(source: Source) -> Self {
        let outline = guard::outline(&source.text);
        let mut entries = Vec::new();
        let mut diagnostics = Vec::new();
        let mut broken_ids = Vec::new();
        for chunk in outline.chunks {
            let parsed = match chunk.hazard {
                Some(hazard) => Err(hazard),
                None => {
                    parse_chunk(&source.text, chunk.range.clone(), &chunk.minus_signs, &mut entries)
                }
            };
            if let Err(problem) = parsed {
                let lines = source.text[chunk.range].lines();
                let heads =
                    lines.filter(|line| !line.starts_with(' ') || line.contains(['=', ':']));
                broken_ids.extend(heads.filter_map(first_word));
                if diagnostics.len() < MAX_DIAGNOSTICS {
                    let mut diagnostic =
                        Diagnostic::new(problem.message).at(source.place(problem.offset));
                    diagnostic.kind = problem.kind;
                    diagnostics.push(diagnostic.help(problem.help));
                }
            }
        }
        let indented_ids = outline.indented_ids;
        Self { source, entries, diagnostics, broken_ids, indented_ids, stand_ins: Vec::new() }
    }

    /// The text of a span.
    pub fn text(&self, span: Span) -> &str {
        &self.source.text[span.start..span.end]
    }
}

/// A syntax error, before its line is known.
#[derive(Debug)]
struct Problem {
    kind: DiagnosticKind,
    offset: usize,
    message: String,
    help: String,
}

impl Problem {
    fn new(offset: usize, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { kind: DiagnosticKind::General, offset, message: message.into(), help: help.into() }
    }
}

fn parse_chunk(
    text: &str,
    range: Range<usize>,
    minus_signs: &[usize],
    entries: &mut Vec<Entry>,
) -> Result<(), Problem> {
    // The parser sees a zero for each sign. Spans index the file, which still has the sign.
    let mut chunk = Cow::Borrowed(&text[range.clone()]);
    for sign in minus_signs {
        chunk.to_mut().replace_range(sign - range.start..=sign - range.start, "0");
    }
    match parse(&*chunk) {
        Ok(resource) => resource.body.iter().try_for_each(|entry| {
            entries.extend(lower::entry(text, (&chunk, range.start), entry)?);
            Ok(())
        }),
        Err((_, errors)) => {
            let mut error = true_error(&chunk, errors);
            error.pos.start += range.start;
            Err(explain::explain(text, &error, range))
        }
    }
}

/// A chunk's first error.
///
/// The parser backs out of a broken attribute and then blames the start of its line, so an
/// attribute is parsed again as if it were a message.
fn true_error(chunk: &str, mut errors: Vec<ParserError>) -> ParserError {
    let mut error = errors.swap_remove(0);
    error.pos.start = floor_char_boundary(chunk, error.pos.start);
    let (before, after) = chunk.split_at(error.pos.start);
    let line_start = match error.kind {
        // With no value, a message whose first attribute is broken seems to have nothing.
        ErrorKind::ExpectedMessageField { .. } => chunk.get(error.pos.end..),
        _ => before.ends_with('\n').then_some(after),
    };
    let attribute = line_start.and_then(|line| line.trim_start_matches(' ').strip_prefix('.'));
    if let Some(attribute) = attribute.filter(|rest| is_attribute(rest))
        && let Err((_, mut inner)) = parse(attribute)
    {
        error = inner.swap_remove(0);
        error.pos.start =
            floor_char_boundary(chunk, error.pos.start + chunk.len() - attribute.len());
    }
    error
}

/// Whether what follows a line's leading `.` was meant as an attribute rather than as text.
fn is_attribute(rest: &str) -> bool {
    rest.starts_with(char::is_alphanumeric)
}

fn first_word(line: &str) -> Option<String> {
    let in_id = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '.');
    let word = line.split(|c: char| !in_id(c)).find(|word| !word.is_empty())?;
    Some(word.to_owned())
}
