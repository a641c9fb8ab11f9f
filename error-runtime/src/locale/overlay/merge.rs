//! Makes a table's messages anew, with a folder's text where it has some.

use error_locale::check::ErrorSpec;
use error_locale::diagnostic::Diagnostic;
use error_locale::language::{FallbackChain, Tag};
use error_locale::packed::{Cell, LocaleSet, Messages, MessagesBuilder};
use error_locale::parsed::{ParsedLocales, TITLE};

/// The offset that stands for no text.
const NO_TEXT: u32 = 0;

/// Where one locale of the result has its text.
#[derive(Clone, Copy)]
struct Column {
    /// Its index among the base's locales.
    base: Option<usize>,
    /// Its index among the folder's locales.
    loaded: Option<usize>,
}

/// Lays a folder's text over the messages that a table has so far, which are the base.
pub(super) struct Merger<'a> {
    base: &'a Messages,
    parsed: &'a ParsedLocales,
    functions: &'a [String],
    diagnostics: &'a mut Vec<Diagnostic>,
    builder: MessagesBuilder,
}

impl<'a> Merger<'a> {
    pub(super) fn new(
        base: &'a Messages,
        parsed: &'a ParsedLocales,
        functions: &'a [String],
        diagnostics: &'a mut Vec<Diagnostic>,
    ) -> Self {
        Self { base, parsed, functions, diagnostics, builder: MessagesBuilder::extending(base) }
    }

    /// `rows` has, for each row of the result, the errors that the folder has a message for.
    pub(super) fn merge(mut self, mut rows: Vec<Vec<ErrorSpec<'_>>>) -> Messages {
        let locales = self.locales();
        let tags: Vec<Tag> = locales.iter().map(|(_, tag)| *tag).collect();
        let chains: Vec<Vec<Column>> =
            tags.iter().map(|tag| self.fallback_chain(*tag, &tags)).collect();
        for (row, specs) in rows.iter_mut().enumerate() {
            let source = self.base.source_column();
            let original = self.cell(row, specs, &chains[source], Cell::default());
            for (column, chain) in chains.iter().enumerate() {
                let cell = if column == source {
                    original
                } else {
                    self.cell(row, specs, chain, original)
                };
                self.builder.push(cell);
            }
        }
        self.builder.finish(LocaleSet::new(&locales), self.base.source_column())
    }

    /// One locale's texts. `original` has the source locale's.
    fn cell(
        &mut self,
        row: usize,
        specs: &mut [ErrorSpec<'_>],
        chain: &[Column],
        original: Cell,
    ) -> Cell {
        let detail = self.nearest_text(row, specs, chain, None, original.detail);
        let title = self.nearest_text(row, specs, chain, Some(TITLE), original.title);
        Cell { detail, title }
    }

    /// The base's locales, then those that the folder adds.
    fn locales(&self) -> Vec<(&'a str, Tag)> {
        let known = self.base.locales();
        let mut locales = Vec::new();
        for locale in known.iter() {
            locales.push((known.name(locale), locale.tag));
        }
        for locale in &self.parsed.locales {
            if known.exact(locale.tag).is_none() {
                locales.push((locale.name.as_str(), locale.tag));
            }
        }
        locales
    }

    /// A locale's own column, then those that it inherits from.
    fn fallback_chain(&self, tag: Tag, tags: &[Tag]) -> Vec<Column> {
        let mut chain = vec![self.column(tag)];
        for ancestor in FallbackChain::ancestors(tag, tags) {
            chain.push(self.column(tags[ancestor]));
        }
        chain
    }

    fn column(&self, tag: Tag) -> Column {
        let base = self.base.locales().exact(tag).map(|locale| locale.index);
        Column { base, loaded: self.parsed.position(tag) }
    }

    /// The offset of a detail, or of the title for that `attribute`. The nearest locale with text
    /// of its own wins; of its two texts, the loaded one.
    fn nearest_text(
        &mut self,
        row: usize,
        specs: &mut [ErrorSpec<'_>],
        chain: &[Column],
        attribute: Option<&str>,
        original: u32,
    ) -> u32 {
        for (step, column) in chain.iter().enumerate() {
            if let Some(offset) = self.compile_loaded(specs, *column, chain, attribute)
                && !self.builder.is_left_empty(offset, original)
            {
                return offset;
            }
            // The base has a copy of inherited text in each locale, which is not that locale's own.
            let own = self.base_text(row, &[*column], attribute);
            let inherited = self.base_text(row, &chain[step + 1..], attribute);
            if own != NO_TEXT && own != inherited {
                return own;
            }
        }
        NO_TEXT
    }

    /// Compiles the folder's text in `column`, if it has one, and returns its offset.
    fn compile_loaded(
        &mut self,
        specs: &mut [ErrorSpec<'_>],
        column: Column,
        chain: &[Column],
        attribute: Option<&str>,
    ) -> Option<u32> {
        let locale = &self.parsed.locales[column.loaded?];
        // An inherited message takes its terms from the locale that it serves.
        let served = chain.iter().find_map(|column| column.loaded)?;
        for spec in specs {
            if let Some(key) = spec.key
                && let Some(definition) = locale.get(key)
                && let Some(member) = definition.member(attribute)
            {
                let context = (self.parsed, served, Some(self.functions));
                let program = spec.compile(context, member, false, self.diagnostics);
                return Some(self.builder.store(program));
            }
        }
        None
    }

    /// The offset of the first text that the base has in one of these columns.
    fn base_text(&self, row: usize, columns: &[Column], attribute: Option<&str>) -> u32 {
        for column in columns {
            let Some(index) = column.base else { continue };
            let cell = self.base.cell(row, index);
            let offset = if attribute.is_some() { cell.title } else { cell.detail };
            if offset != NO_TEXT {
                return offset;
            }
        }
        NO_TEXT
    }
}
