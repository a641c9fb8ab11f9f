//! Removes the indent that a pattern's lines share, as Fluent's reference parser does.
//!
//! `fluent-syntax` drops all the indent before a placeable, leaves such lines out when it measures
//! the shared indent, and keeps the spaces of blank lines.

use super::ast::{Element, Pattern, Span};
use super::guard::skip_spaces;

/// `label` is the id or the variant's key that the pattern follows.
pub(super) fn dedent(text: &[u8], label: Span, pattern: Pattern) -> Pattern {
    let first_line = first_line(text, label);
    if first_line.is_none() && pattern.len() == 1 {
        return pattern;
    }
    let (mut line, mut shared) = (first_line, None::<usize>);
    for element in &pattern {
        if let Some(start) = line {
            let end = skip_spaces(text, start);
            if text[end] != b'\n' {
                shared = Some(shared.unwrap_or(usize::MAX).min(end - start));
            }
        }
        line = line_after(text, element);
    }
    let Some(shared) = shared else { return pattern };
    let (mut line, mut dedented) = (first_line, Vec::with_capacity(pattern.len()));
    for mut element in pattern {
        if let Some(start) = line {
            let (start, end) = (start + shared, skip_spaces(text, start));
            match &mut element {
                Element::Text(span) => span.start = if text[end] == b'\n' { end } else { start },
                Element::Placeable(_) if start < end => {
                    dedented.push(Element::Text(Span { start, end }))
                }
                Element::Placeable(_) => {}
            }
        }
        line = line_after(text, &element);
        dedented.push(element);
    }
    dedented
}

/// Where the pattern's first line starts, unless it is the label's line.
fn first_line(text: &[u8], label: Span) -> Option<usize> {
    let mut at = label.end;
    while !matches!(text[at], b'=' | b']') {
        at += 1;
    }
    let mut line = None;
    loop {
        at = skip_spaces(text, at + 1);
        if text[at] != b'\n' {
            return line;
        }
        line = Some(at + 1);
    }
}

/// Where the next line starts, if the element ends its own.
fn line_after(text: &[u8], element: &Element) -> Option<usize> {
    match element {
        Element::Text(span) if text[span.end - 1] == b'\n' => Some(span.end),
        _ => None,
    }
}
