//! Cuts a file into entries, and finds what would crash or stall `fluent-syntax` in each.
//!
//! Until an entry's first syntax error this scan is in step with the parser, and after one the
//! parser finds no further entry in the chunk, so nothing unseen here reaches its recursion.

use std::ops::Range;

use super::Problem;
use super::ast::Span;
use crate::diagnostic::DiagnosticKind;
use crate::{MAX_MESSAGE_BYTES, MAX_NESTING};

/// The parser compares each named argument with all before it.
const MAX_NAMED_ARGUMENTS: usize = 64;

/// Indentation and syntax make an entry's source longer than its text.
const MAX_ENTRY_BYTES: usize = 8 * MAX_MESSAGE_BYTES;

pub(super) struct Outline {
    pub(super) chunks: Vec<Chunk>,
    pub(super) indented_ids: Vec<Span>,
}

/// The lines of one entry or comment.
pub(super) struct Chunk {
    pub(super) range: Range<usize>,
    pub(super) hazard: Option<Problem>,
    /// The signs of negative named arguments, which Fluent allows and the parser does not.
    pub(super) minus_signs: Vec<usize>,
}

/// What an open `{` or `(` holds.
#[derive(Clone, Copy)]
enum Open {
    Expression,
    Variants,
    Arguments { named: usize },
}

struct Scanner<'a> {
    bytes: &'a [u8],
    open: Vec<Open>,
    hazard: Option<Problem>,
    minus_signs: Vec<usize>,
}

pub(super) fn outline(text: &str) -> Outline {
    let bytes = text.as_bytes();
    let mut scanner = Scanner { bytes, open: Vec::new(), hazard: None, minus_signs: Vec::new() };
    let mut outline = Outline { chunks: Vec::new(), indented_ids: Vec::new() };
    let (mut chunk_start, mut line) = (0, 0);
    while line < bytes.len() {
        if line > chunk_start && scanner.starts_chunk(line) {
            outline.chunks.push(scanner.finish(chunk_start..line));
            chunk_start = line;
        }
        if bytes[line] == b' ' {
            let start = skip_spaces(bytes, line);
            outline.indented_ids.extend(definition_at(bytes, start).map(|end| Span { start, end }));
            if matches!(bytes.get(start), Some(b'\t' | 0x80..)) && scanner.hazard.is_none() {
                scanner.hazard = super::explain::disguised_line(text, start);
            }
        }
        line = scanner.scan_line(line) + 1;
    }
    outline.chunks.push(scanner.finish(chunk_start..bytes.len()));
    outline
}

pub(super) fn skip_spaces(bytes: &[u8], mut at: usize) -> usize {
    while at < bytes.len() && bytes[at] == b' ' {
        at += 1;
    }
    at
}

/// The end of the id, if `id =` or `-id =` starts here.
pub(super) fn definition_at(bytes: &[u8], start: usize) -> Option<usize> {
    let mut end = start + usize::from(bytes.get(start) == Some(&b'-'));
    if !bytes.get(end)?.is_ascii_alphabetic() {
        return None;
    }
    while end < bytes.len()
        && matches!(bytes[end], b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'-' | b'_')
    {
        end += 1;
    }
    (bytes.get(skip_spaces(bytes, end)) == Some(&b'=')).then_some(end)
}

impl Scanner<'_> {
    fn starts_chunk(&self, line: usize) -> bool {
        match self.bytes[line] {
            b'#' => true,
            // Inside a placeable a line may start with a name, but never with `name =`.
            b'a'..=b'z' | b'A'..=b'Z' | b'-' => {
                self.open.is_empty() || definition_at(self.bytes, line).is_some()
            }
            _ => false,
        }
    }

    fn finish(&mut self, range: Range<usize>) -> Chunk {
        if range.len() > MAX_ENTRY_BYTES && self.bytes[range.start] != b'#' {
            self.refuse_size(range.start, "this entry is larger than 64 KiB", "shorten it");
        }
        self.open.clear();
        Chunk {
            range,
            hazard: self.hazard.take(),
            minus_signs: std::mem::take(&mut self.minus_signs),
        }
    }

    fn refuse(&mut self, offset: usize, message: &str, help: &str) {
        self.hazard.get_or_insert_with(|| Problem::new(offset, message, help));
    }

    fn refuse_size(&mut self, offset: usize, message: &str, help: &str) {
        let kind = DiagnosticKind::EntryPastLimit;
        self.hazard.get_or_insert_with(|| Problem { kind, ..Problem::new(offset, message, help) });
    }

    /// Returns the offset of the line's end.
    fn scan_line(&mut self, mut at: usize) -> usize {
        let bytes = self.bytes;
        let is_comment = bytes[at] == b'#';
        while at < bytes.len() {
            match bytes[at] {
                b'\n' => break,
                b'{' | b'}' | b'(' | b')' | b'"' | b':' | b'>' if !is_comment => {
                    at = self.scan_mark(at)
                }
                _ => {}
            }
            at += 1;
        }
        at
    }

    /// Returns the offset of the last byte that belongs to the mark.
    fn scan_mark(&mut self, at: usize) -> usize {
        match (self.bytes[at], self.open.last_mut()) {
            (b'{', _) => self.push(Open::Expression, at),
            (b'}', _) | (b')', Some(Open::Arguments { .. })) => drop(self.open.pop()),
            (_, None | Some(Open::Variants)) => {}
            (b'(', _) => self.push(Open::Arguments { named: 0 }, at),
            (b'"', _) => return self.scan_string(at + 1),
            (b'>', Some(open)) => *open = Open::Variants,
            (b':', Some(Open::Arguments { named })) => {
                *named += 1;
                if *named > MAX_NAMED_ARGUMENTS {
                    self.refuse_size(
                        at,
                        "this call has more than 64 named arguments",
                        "pass fewer",
                    );
                }
                if let value @ [b'-', b'0'..=b'9', ..] = self.bytes[at + 1..].trim_ascii_start() {
                    self.minus_signs.push(self.bytes.len() - value.len());
                }
            }
            _ => {}
        }
        at
    }

    fn push(&mut self, open: Open, at: usize) {
        if self.open.len() < MAX_NESTING {
            self.open.push(open);
        } else {
            self.refuse_size(
                at,
                "braces and calls are nested more than 32 deep",
                "move a part into a term",
            );
        }
    }

    fn scan_string(&mut self, mut at: usize) -> usize {
        loop {
            let is_hex = |digits: usize| {
                self.bytes
                    .get(at + 2..at + 2 + digits)
                    .is_some_and(|hex| hex.iter().all(u8::is_ascii_hexdigit))
            };
            match &self.bytes[at..] {
                [] | [b'\n', ..] => return at - 1,
                [b'"', ..] => return at,
                [b'\\', b'\\' | b'"', ..] => at += 1,
                [b'\\', b'u', ..] if is_hex(4) => {}
                [b'\\', b'U', ..] if is_hex(6) => {}
                [b'\\', ..] => self.refuse(
                    at,
                    "this backslash starts no escape that Fluent has",
                    r#"write `\\` for a backslash; the others are `\"`, `\u00E9` and `\U01F602`"#,
                ),
                _ => {}
            }
            at += 1;
        }
    }
}
