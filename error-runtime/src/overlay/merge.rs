//! Makes a table's messages anew, with a library's text where it has some.

use error_locale::check::Subject;
use error_locale::fault::Fault;
use error_locale::language::{Lineage, Tag};
use error_locale::library::{Library, TITLE};
use error_locale::packed::{Cell, LocaleSet, Messages, MessagesBuilder};

/// One locale of the result.
struct Column {
    /// Its column in the base.
    base: Option<usize>,
    /// Its locale in the library.
    loaded: Option<usize>,
    /// Its own index among the columns, then those that it inherits from.
    lineage: Vec<usize>,
}

/// `subjects` are the rows that the library has a message for.
pub(super) fn merge(
    base: &Messages,
    rows: usize,
    mut subjects: Vec<(usize, Subject<'_>)>,
    (library, functions): (&Library, &[String]),
    faults: &mut Vec<Fault>,
) -> Messages {
    let mut names: Vec<(&str, Tag)> =
        base.locales().iter().map(|offer| (base.locales().name(offer), offer.tag)).collect();
    let added = library.locales.iter().filter(|locale| base.locales().exact(locale.tag).is_none());
    names.extend(added.map(|locale| (locale.name.as_str(), locale.tag)));
    let tags: Vec<Tag> = names.iter().map(|(_, tag)| *tag).collect();
    let columns: Vec<Column> = tags
        .iter()
        .enumerate()
        .map(|(index, tag)| Column {
            base: base.locales().exact(*tag).map(|offer| offer.index),
            loaded: library.position(*tag),
            lineage: std::iter::once(index).chain(Lineage::ancestors(*tag, &tags)).collect(),
        })
        .collect();

    let mut builder = MessagesBuilder::extending(base);
    subjects.sort_by_key(|(row, _)| *row);
    for row in 0..rows {
        let range = subjects.partition_point(|(own, _)| *own < row)
            ..subjects.partition_point(|(own, _)| *own <= row);
        for column in &columns {
            let lineage = || column.lineage.iter().map(|index| &columns[*index]);
            let mut offset_of = |attribute: Option<&str>| {
                let compiled = |column: &Column| {
                    let cell = base.cell(row, column.base?);
                    Some(if attribute.is_some() { cell.title } else { cell.detail })
                        .filter(|offset| *offset != 0)
                };
                // The nearest locale with text of its own wins; of its two texts, the loaded one.
                for (step, ancestor) in lineage().enumerate() {
                    for (_, subject) in &mut subjects[range.clone()] {
                        let loaded = ancestor.loaded.and_then(|locale| {
                            library.locales[locale].get(subject.key?)?.member(attribute)
                        });
                        if let (Some(member), Some(locale)) =
                            (loaded, lineage().find_map(|column| column.loaded))
                        {
                            return builder.store(subject.compile(
                                (library, locale, Some(functions)),
                                member,
                                false,
                                faults,
                            ));
                        }
                    }
                    if let Some(own) = compiled(ancestor)
                        .filter(|own| Some(*own) != lineage().skip(step + 1).find_map(compiled))
                    {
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
