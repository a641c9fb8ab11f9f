//! Makes a table's messages anew, with a library's text where it has some.

use error_locale::check::ErrorSpec;
use error_locale::diagnostic::Diagnostic;
use error_locale::language::{FallbackChain, Tag};
use error_locale::packed::{Cell, LocaleSet, Messages, MessagesBuilder};
use error_locale::parsed::{ParsedLocales, TITLE};

/// One locale of the result.
struct Column {
    /// Its column in the base.
    base: Option<usize>,
    /// Its locale in the library.
    loaded: Option<usize>,
    /// Its own index among the columns, then those that it inherits from.
    fallback_chain: Vec<usize>,
}

/// `subjects` are the rows that the library has a message for.
pub(super) fn merge(
    base: &Messages,
    rows: usize,
    mut specs: Vec<(usize, ErrorSpec<'_>)>,
    (parsed, functions): (&ParsedLocales, &[String]),
    diagnostics: &mut Vec<Diagnostic>,
) -> Messages {
    let mut names: Vec<(&str, Tag)> = base
        .locales()
        .iter()
        .map(|available| (base.locales().name(available), available.tag))
        .collect();
    let added = parsed.locales.iter().filter(|locale| base.locales().exact(locale.tag).is_none());
    names.extend(added.map(|locale| (locale.name.as_str(), locale.tag)));
    let tags: Vec<Tag> = names.iter().map(|(_, tag)| *tag).collect();
    let columns: Vec<Column> = tags
        .iter()
        .enumerate()
        .map(|(index, tag)| Column {
            base: base.locales().exact(*tag).map(|available| available.index),
            loaded: parsed.position(*tag),
            fallback_chain: std::iter::once(index)
                .chain(FallbackChain::ancestors(*tag, &tags))
                .collect(),
        })
        .collect();

    let mut builder = MessagesBuilder::extending(base);
    specs.sort_by_key(|(row, _)| *row);
    for row in 0..rows {
        let range = specs.partition_point(|(own, _)| *own < row)
            ..specs.partition_point(|(own, _)| *own <= row);
        for column in &columns {
            let fallback_chain = || column.fallback_chain.iter().map(|index| &columns[*index]);
            let mut offset_of = |attribute: Option<&str>| {
                let compiled = |column: &Column| {
                    let cell = base.cell(row, column.base?);
                    Some(if attribute.is_some() { cell.title } else { cell.detail })
                        .filter(|offset| *offset != 0)
                };
                // The nearest locale with text of its own wins; of its two texts, the loaded one.
                for (step, ancestor) in fallback_chain().enumerate() {
                    for (_, spec) in &mut specs[range.clone()] {
                        let loaded = ancestor.loaded.and_then(|locale| {
                            parsed.locales[locale].get(spec.key?)?.member(attribute)
                        });
                        if let (Some(member), Some(locale)) =
                            (loaded, fallback_chain().find_map(|column| column.loaded))
                        {
                            return builder.store(spec.compile(
                                (parsed, locale, Some(functions)),
                                member,
                                false,
                                diagnostics,
                            ));
                        }
                    }
                    if let Some(own) = compiled(ancestor).filter(|own| {
                        Some(*own) != fallback_chain().skip(step + 1).find_map(compiled)
                    }) {
                        return own;
                    }
                }
                0
            };
            let cell = Cell { detail: offset_of(None), title: offset_of(Some(TITLE)) };
            builder.push(cell);
        }
    }
    builder.finish(LocaleSet::new(&names), base.source_column())
}
