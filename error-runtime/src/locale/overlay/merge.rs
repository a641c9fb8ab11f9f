//! Lays a layer's text over a table's messages. It costs memory only for the rows that it changes.

use std::sync::Arc;

use error_locale::language::{FallbackChain, Tag};
use error_locale::packed::{Cell, LocaleSet, Messages, MessagesBuilder};

use super::named;

/// The offset that stands for no text.
const NO_TEXT: u32 = 0;

/// One text that a layer may have. Locales are given by their index among the layer's.
#[derive(Clone, Copy)]
pub(super) struct Wanted {
    pub(super) row: usize,
    pub(super) is_title: bool,
    pub(super) locale: usize,
    /// The locale that inherits the text, and gives it its terms.
    pub(super) served: usize,
}

/// Where one locale of the result has its text.
#[derive(Clone, Copy)]
struct Column {
    /// Its index among the base's locales.
    base: Option<usize>,
    /// Its index among the layer's locales.
    layer: Option<usize>,
}

struct Merger<'a> {
    base: &'a Messages,
    program_of: &'a mut dyn FnMut(Wanted) -> Option<Vec<u8>>,
    builder: MessagesBuilder,
}

/// Lays a layer's text over the messages that a table has so far, which are the base. The layer
/// has text only in `rows`, which are sorted.
pub(super) fn merge(
    base: &Arc<Messages>,
    layer_locales: &[(&str, Tag)],
    rows: &[usize],
    program_of: &mut dyn FnMut(Wanted) -> Option<Vec<u8>>,
) -> Messages {
    let mut locales: Vec<(&str, Tag)> = named(base.locales()).collect();
    locales.extend(layer_locales.iter().filter(|(_, tag)| base.locales().exact(*tag).is_none()));
    let tags: Vec<Tag> = locales.iter().map(|(_, tag)| *tag).collect();

    // Each locale's own column, then those that it inherits from.
    let column_of = |tag: Tag| Column {
        base: base.locales().exact(tag).map(|locale| locale.index),
        layer: layer_locales.iter().position(|(_, own)| *own == tag),
    };
    let mut chains = Vec::new();
    for tag in &tags {
        let mut chain = vec![column_of(*tag)];
        for ancestor in FallbackChain::ancestors(*tag, &tags) {
            chain.push(column_of(tags[ancestor]));
        }
        chains.push(chain);
    }

    let nearest_in_base = chains.iter().map(|chain| chain.iter().find_map(|column| column.base));
    let builder = MessagesBuilder::over(Arc::clone(base), rows.to_vec(), nearest_in_base.collect());
    let mut merger = Merger { base, program_of, builder };
    let source = base.source_column();
    for &row in rows {
        let original = merger.cell(row, &chains[source], Cell::default());
        for (column, chain) in chains.iter().enumerate() {
            let cell = if column == source { original } else { merger.cell(row, chain, original) };
            merger.builder.push(cell);
        }
    }
    merger.builder.finish(LocaleSet::new(&locales), source)
}

impl Merger<'_> {
    /// One locale's texts. `original` has the source locale's.
    fn cell(&mut self, row: usize, chain: &[Column], original: Cell) -> Cell {
        let detail = self.nearest_text(row, chain, false, original.detail);
        let title = self.nearest_text(row, chain, true, original.title);
        Cell { detail, title }
    }

    /// The offset of a detail or a title. The nearest locale with text of its own wins; of its two
    /// texts, the layer's.
    fn nearest_text(&mut self, row: usize, chain: &[Column], is_title: bool, original: u32) -> u32 {
        let served = chain.iter().find_map(|column| column.layer);
        for (step, column) in chain.iter().enumerate() {
            if let (Some(locale), Some(served)) = (column.layer, served)
                && let Some(program) = (self.program_of)(Wanted { row, is_title, locale, served })
            {
                let offset = self.builder.store(program);
                if !self.builder.is_left_empty(offset, original) {
                    return offset;
                }
            }
            // The base has a copy of inherited text in each locale, which is not that locale's own.
            let own = self.base_text(row, &[*column], is_title);
            let inherited = self.base_text(row, &chain[step + 1..], is_title);
            if own != NO_TEXT && own != inherited {
                return own;
            }
        }
        NO_TEXT
    }

    /// The offset of the first text that the base has in one of these columns.
    fn base_text(&self, row: usize, columns: &[Column], is_title: bool) -> u32 {
        for column in columns {
            let Some(index) = column.base else { continue };
            let cell = self.base.cell(row, index);
            let offset = if is_title { cell.title } else { cell.detail };
            if offset != NO_TEXT {
                return offset;
            }
        }
        NO_TEXT
    }
}
