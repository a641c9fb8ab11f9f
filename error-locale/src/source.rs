//! Text that knows its file, so that an offset can become a line and column.

use std::sync::OnceLock;

use crate::diagnostic::Place;

const EXCERPT_CHARS: usize = 120;

/// A file's decoded text.
#[derive(Debug)]
pub struct Source {
    /// The file, as it is shown to a person.
    pub path: String,
    /// The text, with `\n` for every line end.
    pub text: String,
    line_starts: OnceLock<Vec<usize>>,
}

impl Source {
    /// Joins a text to its path.
    pub fn new(path: impl Into<String>, text: impl Into<String>) -> Self {
        Self { path: path.into(), text: text.into(), line_starts: OnceLock::new() }
    }

    /// The place of a byte offset, which may lie inside a character or past the end.
    pub fn place(&self, offset: usize) -> Place {
        let offset = floor_char_boundary(&self.text, offset);
        let starts = self.line_starts.get_or_init(|| {
            let after_ends = self.text.match_indices('\n').map(|(end, _)| end + 1);
            std::iter::once(0).chain(after_ends).collect()
        });
        let line = starts.partition_point(|start| *start <= offset);
        let start = starts[line - 1];
        let end = starts.get(line).map_or(self.text.len(), |next| next - 1);
        let column = self.text[start..offset].chars().count();
        let excerpt = excerpt(&self.text[start..end], column);
        Place { path: self.path.clone(), line, column: column + 1, excerpt }
    }
}

/// The part of a line around a column, with nothing in it that a terminal would act on.
fn excerpt(line: &str, column: usize) -> String {
    let skipped = if column < EXCERPT_CHARS { 0 } else { column - EXCERPT_CHARS / 2 };
    let mut rest = line.chars().skip(skipped);
    let visible = |c: char| if c.is_control() && c != '\t' { '\u{fffd}' } else { c };
    let shown: String = rest.by_ref().take(EXCERPT_CHARS).map(visible).collect();
    let before = if skipped > 0 { "…" } else { "" };
    let after = if rest.next().is_some() { "…" } else { "" };
    format!("{before}{}{after}", shown.trim_end())
}

/// A position in a [`Source`] whose line is worked out only if it is reported.
#[derive(Clone, Copy, Debug)]
pub struct Site<'a> {
    /// The file.
    pub source: &'a Source,
    /// The byte offset in its text.
    pub offset: usize,
}

impl Site<'_> {
    /// The line and column.
    pub fn place(self) -> Place {
        self.source.place(self.offset)
    }
}

/// The last offset up to this one at which a character starts, or the text's end.
///
/// `str` has this method from Rust 1.91 on.
#[inline]
pub fn floor_char_boundary(text: &str, offset: usize) -> usize {
    let mut offset = offset.min(text.len());
    while !text.is_char_boundary(offset) {
        offset -= 1;
    }
    offset
}
