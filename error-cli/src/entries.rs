//! Where the parts of an entry stand in its file, for the commands that copy, replace and remove them.

use std::ops::Range;

use error_locale::parsed::Definition;

use crate::edit::Edit;

const BLANKS: [char; 2] = [' ', '\n'];

/// Where the entry's text ends, before the empty lines that follow it.
pub(crate) fn end(definition: Definition<'_>) -> usize {
    definition.file.source.text[..definition.entry.span.end].trim_end_matches(BLANKS).len()
}

/// The entry with its comment, and a line end.
pub(crate) fn whole(definition: Definition<'_>) -> String {
    let entry = &definition.file.source.text[definition.entry.id.start..end(definition)];
    format!("{}{entry}\n", definition.comment())
}

/// What follows the `=` of its value or of an attribute. A value that it lacks is an empty range.
pub(crate) fn range(definition: Definition<'_>, attribute: Option<&str>) -> Range<usize> {
    let Definition { file, entry } = definition;
    let name = attribute
        .and_then(|name| definition.member(Some(name)))
        .map_or(entry.id, |member| member.name);
    let mut dots = entry.attributes.iter().map(|(name, _)| name.start - ".".len());
    let next = dots.find(|dot| *dot > name.start).unwrap_or(entry.span.end);
    let written = file.source.text[name.end..next].trim_end_matches(BLANKS);
    name.end + written.find('=').map_or(0, |equals| equals + 1)..name.end + written.len()
}

/// The text in that range.
pub(crate) fn written<'a>(definition: Definition<'a>, attribute: Option<&str>) -> &'a str {
    &definition.file.source.text[range(definition, attribute)]
}

/// An edit in the entry's file.
pub(crate) fn replace(
    definition: Definition<'_>,
    range: Range<usize>,
    text: &str,
) -> (String, Edit) {
    (definition.file.source.path.clone(), Edit { range, text: text.to_owned() })
}

/// Removes the entry with its comment.
pub(crate) fn remove(definition: Definition<'_>) -> (String, Edit) {
    let start = definition.entry.id.start - definition.comment().len();
    let text = &definition.file.source.text;
    // The empty lines after it stay if they are all that parts its neighbours.
    let stands_apart = start == 0 || text[..start].ends_with("\n\n");
    let end =
        if stands_apart { definition.entry.span.end } else { text.len().min(end(definition) + 1) };
    replace(definition, start..end, "")
}

/// Removes the lines of its comment that pass the test, if there are any.
pub(crate) fn uncomment(
    definition: Definition<'_>,
    is_mark: fn(&str) -> bool,
) -> Option<(String, Edit)> {
    let (comment, end) = (definition.comment(), definition.entry.id.start);
    let kept: String = comment.split_inclusive('\n').filter(|line| !is_mark(line)).collect();
    (kept != comment).then(|| replace(definition, end - comment.len()..end, &kept))
}
