//! Parses a Fluent file with `fluent-syntax`, one guarded entry at a time.

pub mod ast;
mod explain;
mod guard;
mod lower;

use std::ops::Range;

use fluent_syntax::parser::{ParserError, parse};

use self::ast::{Entry, Span};
use crate::fault::Fault;
use crate::source::Source;

/// More faults than these in one file say no more than that it is not Fluent.
const MAX_FAULTS: usize = 100;

/// A parsed file.
#[derive(Debug)]
pub struct File {
    /// Its path and text, which the spans index.
    pub source: Source,
    /// The messages and terms that could be read.
    pub entries: Vec<Entry>,
    /// Its syntax errors.
    pub faults: Vec<Fault>,
    /// The first word of each line that could not be read, which may have been meant as an id.
    pub broken_ids: Vec<String>,
    /// Ids on indented `id = …` lines, which Fluent reads as more text for the entry above.
    pub indented_ids: Vec<Span>,
}

impl File {
    /// Parses a text. It never panics, and reads on after an error.
    pub fn parse(source: Source) -> Self {
        let outline = guard::outline(&source.text);
        let (mut entries, mut faults, mut broken_ids) = (Vec::new(), Vec::new(), Vec::new());
        for chunk in outline.chunks {
            let parsed = match chunk.hazard {
                Some(hazard) => Err(hazard),
                None => parse_chunk(&source.text, chunk.range.clone(), &mut entries),
            };
            if let Err(problem) = parsed {
                broken_ids.extend(source.text[chunk.range].lines().filter_map(first_word));
                if faults.len() < MAX_FAULTS {
                    let fault = Fault::new(problem.message).at(source.place(problem.offset));
                    faults.push(fault.help(problem.help));
                }
            }
        }
        Self { source, entries, faults, broken_ids, indented_ids: outline.indented_ids }
    }

    /// The text of a span.
    pub fn text(&self, span: Span) -> &str {
        &self.source.text[span.start..span.end]
    }
}

/// A syntax error, before its line is known.
#[derive(Debug)]
struct Problem {
    offset: usize,
    message: String,
    help: String,
}

impl Problem {
    fn new(offset: usize, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { offset, message: message.into(), help: help.into() }
    }
}

fn parse_chunk(text: &str, range: Range<usize>, entries: &mut Vec<Entry>) -> Result<(), Problem> {
    match parse(&text[range.clone()]) {
        Ok(resource) => resource.body.iter().try_for_each(|entry| {
            entries.extend(lower::entry(text, range.clone(), entry)?);
            Ok(())
        }),
        Err((_, errors)) => {
            Err(explain::explain(text, &true_error(text, range.clone(), errors), range))
        }
    }
}

/// The first error, at its offset in the file.
///
/// The parser backs out of a broken attribute and then blames the start of its line, so an
/// attribute is parsed again as if it were a message.
fn true_error(text: &str, range: Range<usize>, mut errors: Vec<ParserError>) -> ParserError {
    let mut error = errors.swap_remove(0);
    error.pos.start = text.floor_char_boundary((error.pos.start + range.start).min(range.end));
    let at_line_start = text[..error.pos.start].ends_with('\n') && error.pos.start > range.start;
    let attribute = text[error.pos.start..range.end].trim_start_matches(' ').strip_prefix('.');
    if let Some(attribute) =
        attribute.filter(|rest| at_line_start && !rest.starts_with([' ', '\n']))
        && let Err((_, mut inner)) = parse(attribute)
    {
        error = inner.swap_remove(0);
        error.pos.start = text
            .floor_char_boundary((error.pos.start + range.end - attribute.len()).min(range.end));
    }
    error
}

fn first_word(line: &str) -> Option<String> {
    let in_id = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '.');
    let word = line.split(|c: char| !in_id(c)).find(|word| !word.is_empty())?;
    Some(word.to_owned())
}
