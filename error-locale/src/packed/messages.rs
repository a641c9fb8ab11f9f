//! The detail and title of each error in each locale.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

use super::locales::{AvailableLocale, LocaleSet};
use super::program::{Program, push_block, take_block};
use super::read_u32;
use crate::language::Tag;

/// The compiled messages of one error type: a row for each variant, a column for each locale.
#[derive(Clone, Debug)]
pub struct Messages {
    locales: LocaleSet,
    columns: usize,
    source: usize,
    cells: Cow<'static, [u8]>,
    /// Blocks, each stored once. Offset zero stands for no program.
    programs: Cow<'static, [u8]>,
    /// What run-time text is laid over. The cells are then only those of the rows that it changes.
    base: Option<Box<Base>>,
}

/// The messages under a layer, which many layers may share.
#[derive(Clone, Debug)]
struct Base {
    messages: Arc<Messages>,
    /// The offset at which the layer's own programs start.
    end: u32,
    /// The rows that the layer has cells for, sorted.
    replaced_rows: Vec<usize>,
    /// For each of the layer's columns, the column that serves the other rows.
    columns: Vec<Option<usize>>,
}

/// The offsets of one error's programs in one locale; zero where it has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cell {
    /// The message's value.
    pub detail: u32,
    /// The message's `.title`.
    pub title: u32,
}

impl Messages {
    /// The messages whose [`parts`](Self::parts) these are.
    pub const fn from_parts(
        columns: usize,
        source: usize,
        [buckets, records, cells, programs]: [&'static [u8]; 4],
    ) -> Self {
        let locales = LocaleSet::from_parts([buckets, records]);
        Self {
            locales,
            columns,
            source,
            cells: Cow::Borrowed(cells),
            programs: Cow::Borrowed(programs),
            base: None,
        }
    }

    /// The numbers and bytes to put in a binary.
    pub fn parts(&self) -> (usize, usize, [&[u8]; 4]) {
        let [buckets, records] = self.locales.parts();
        (self.columns, self.source, [buckets, records, &self.cells, &self.programs])
    }

    /// The columns.
    #[inline]
    pub fn locales(&self) -> &LocaleSet {
        &self.locales
    }

    /// The source locale.
    #[inline]
    pub fn source(&self) -> AvailableLocale {
        self.locales.get(self.source).unwrap_or(AvailableLocale { tag: Tag::ENGLISH, index: 0 })
    }

    /// The source locale's column.
    #[inline]
    pub fn source_column(&self) -> usize {
        self.source
    }

    /// Whether a locale can serve a variant: it has the detail, or a title where no detail is due.
    #[inline]
    pub fn has(&self, row: usize, column: usize) -> bool {
        let cell = self.cell(row, column);
        cell.detail != 0 || cell.title != 0 && self.cell(row, self.source).detail == 0
    }

    /// What a variant has in a locale.
    #[inline]
    pub fn cell(&self, row: usize, column: usize) -> Cell {
        let Some(base) = &self.base else { return self.own_cell(row, column) };
        match (base.replaced_rows.binary_search(&row), base.columns.get(column)) {
            (Ok(own_row), _) => self.own_cell(own_row, column),
            (Err(_), Some(Some(column))) => base.messages.cell(row, *column),
            (Err(_), _) => Cell::default(),
        }
    }

    #[inline]
    fn own_cell(&self, row: usize, column: usize) -> Cell {
        let cell = self.cells.as_chunks::<8>().0.get(row * self.columns + column);
        cell.map_or(Cell::default(), |cell| Cell {
            detail: read_u32(cell, 0),
            title: read_u32(cell, 4),
        })
    }

    /// The program at an offset.
    #[inline]
    pub fn program(&self, offset: u32) -> Option<Program<'_>> {
        program_at(self.base.as_deref(), &self.programs, offset)
    }
}

#[inline]
fn program_at<'a>(
    base: Option<&'a Base>,
    programs: &'a [u8],
    mut offset: u32,
) -> Option<Program<'a>> {
    if let Some(base) = base {
        if offset < base.end {
            return base.messages.program(offset);
        }
        offset -= base.end;
    }
    if offset == 0 {
        return None;
    }
    take_block(&mut programs.get(offset as usize..)?).map(Program)
}

/// Collects [`Messages`], a cell at a time and row after row.
#[derive(Debug)]
pub struct MessagesBuilder {
    cells: Vec<u8>,
    programs: Vec<u8>,
    offsets: HashMap<Vec<u8>, u32>,
    base: Option<Box<Base>>,
}

impl Default for MessagesBuilder {
    fn default() -> Self {
        Self { cells: Vec::new(), programs: vec![0], offsets: HashMap::new(), base: None }
    }
}

impl MessagesBuilder {
    /// Starts a layer that has cells for `replaced_rows` alone, which are sorted. Every other row is
    /// that of `messages`, in the column that `columns` gives.
    pub fn over(
        messages: Arc<Messages>,
        replaced_rows: Vec<usize>,
        columns: Vec<Option<usize>>,
    ) -> Self {
        let end =
            messages.base.as_ref().map_or(0, |base| base.end) + messages.programs.len() as u32;
        Self {
            base: Some(Box::new(Base { messages, end, replaced_rows, columns })),
            ..Self::default()
        }
    }

    /// Stores a program, unless an equal one is stored, and returns its offset.
    pub fn store(&mut self, program: Vec<u8>) -> u32 {
        *self.offsets.entry(program).or_insert_with_key(|program| {
            let offset = self.base.as_ref().map_or(0, |base| base.end) + self.programs.len() as u32;
            push_block(&mut self.programs, program);
            offset
        })
    }

    /// Whether a translation is blank where its original, in the source locale, has text. Such a
    /// translation counts as absent. Both are offsets.
    pub fn is_left_empty(&self, translation: u32, original: u32) -> bool {
        self.is_blank(translation) == Some(true) && self.is_blank(original) == Some(false)
    }

    fn is_blank(&self, offset: u32) -> Option<bool> {
        Some(program_at(self.base.as_deref(), &self.programs, offset)?.is_blank())
    }

    /// Adds the next cell.
    pub fn push(&mut self, cell: Cell) {
        self.cells.extend_from_slice(
            &(u64::from(cell.detail) | u64::from(cell.title) << 32).to_le_bytes(),
        );
    }

    /// The messages, with these locales for columns.
    pub fn finish(self, locales: LocaleSet, source: usize) -> Messages {
        let columns = locales.iter().len();
        Messages {
            locales,
            columns,
            source,
            cells: self.cells.into(),
            programs: self.programs.into(),
            base: self.base,
        }
    }
}
