//! Says what a syntax error is, and how to write what was meant.

use std::ops::Range;

use fluent_syntax::parser::{ErrorKind, ParserError};

use super::Problem;
use super::guard::definition_at;

const LITERAL_BRACES: &str =
    r#"write a variable as `{ $name }`, and a literal brace as `{"{"}` or `{"}"}`"#;
const SELECTOR: &str =
    "write `{ $count ->`, then `[one] …` and `*[other] …` on lines of their own, then `}`";

/// `error.pos.start` is an offset in `text`, inside `chunk` or at its end.
pub(super) fn explain(text: &str, error: &ParserError, chunk: Range<usize>) -> Problem {
    // An unclosed brace is noticed only after the entry's last line.
    let content_end = chunk.start + text[chunk.clone()].trim_end_matches([' ', '\n']).len();
    let offset = error.pos.start.min(content_end);
    let line_start = text[..offset].rfind('\n').map_or(0, |end| end + 1);
    let (before, after) = (&text[line_start..offset], &text[offset..chunk.end]);
    if let Some(problem) = odd_blank(text, line_start.max(chunk.start)..chunk.end, offset, error) {
        return problem;
    }
    let next = after.chars().next().unwrap_or('\n');
    let problem = |message: &str, help: &str| Problem::new(offset, message, help);
    match &error.kind {
        ErrorKind::ExpectedToken('=') => no_equals_sign(offset, before.trim(), after),
        ErrorKind::ExpectedCharRange { range } if range.starts_with('\n') => problem(
            "a variant cannot follow `->` on its line",
            "put each `[variant]` on a line of its own",
        ),
        ErrorKind::ExpectedToken(' ') => {
            problem("a comment needs a space after its `#`", "write `# comment`")
        }
        ErrorKind::ExpectedMessageField { entry_id }
        | ErrorKind::ExpectedTermField { entry_id } => problem(
            &format!("`{entry_id}` has no text"),
            r#"write the text after `=`, or `{""}` for an empty one"#,
        ),
        _ if before.is_empty() && !text[chunk.start..offset].contains("->") => {
            stray_line(offset, after)
        }
        ErrorKind::ExpectedCharRange { .. }
            if before.ends_with(['$', '.', '-', '[']) || next.is_alphanumeric() =>
        {
            problem(
                "this is not a valid name or number",
                "a name starts with a letter, and has only a-z, A-Z, 0-9, `-` and `_`",
            )
        }
        ErrorKind::MissingValue => {
            problem("this variant or attribute has no text", r#"write `{""}` for an empty text"#)
        }
        ErrorKind::MissingDefaultVariant => no_default_variant(offset),
        ErrorKind::MultipleDefaultVariants => {
            problem("a selector has two default variants", "mark only one with `*`")
        }
        ErrorKind::MessageReferenceAsSelector
        | ErrorKind::MessageAttributeAsSelector
        | ErrorKind::TermReferenceAsSelector
        | ErrorKind::ExpectedSimpleExpressionAsSelector => problem(
            "this cannot be a selector",
            "select on a variable, as in `{ $count ->`, on a function, or on a term's attribute",
        ),
        ErrorKind::TermAttributeAsPlaceable => problem(
            "a term's attribute cannot be printed",
            "use it as a selector, or give the term an argument",
        ),
        ErrorKind::ForbiddenCallee => {
            problem("a function's name is written in capitals", "write `NUMBER($count)`")
        }
        ErrorKind::ExpectedLiteral => not_a_literal(offset),
        ErrorKind::UnterminatedStringLiteral | ErrorKind::ExpectedToken('"') => {
            problem("this string does not end on its line", "close it with `\"`")
        }
        ErrorKind::UnbalancedClosingBrace => problem("this `}` closes nothing", LITERAL_BRACES),
        ErrorKind::ExpectedToken('}') if is_icu_selector(after) => {
            problem("this is ICU's way to write a selector, not Fluent's", SELECTOR)
        }
        ErrorKind::ExpectedToken('}') if is_other_arrow(after) => {
            problem("a selector's arrow is written `->`, after a space", SELECTOR)
        }
        ErrorKind::ExpectedToken('}') | ErrorKind::ExpectedInlineExpression => {
            let brace =
                open_brace(&text[chunk.start..offset]).map_or(offset, |at| chunk.start + at);
            let unclosed = error.pos.start >= content_end || before.trim().is_empty();
            let message =
                if unclosed { "a `{` is not closed" } else { "this is not valid inside `{ }`" };
            Problem::new(if unclosed { brace } else { offset }, message, LITERAL_BRACES)
        }
        other => problem(
            &format!("syntax error: {other}"),
            "see projectfluent.org/fluent/guide for the syntax",
        ),
    }
}

/// What follows the name in `{count, plural, …}`.
fn is_icu_selector(after: &str) -> bool {
    let kind = after.strip_prefix(',').and_then(|rest| rest.split(',').next());
    matches!(kind.map(str::trim), Some("plural" | "select" | "selectordinal"))
}

/// An arrow as an editor or another language writes it. In `$count->`, the name takes the `-`.
fn is_other_arrow(after: &str) -> bool {
    after.starts_with(['→', '⇒', '⟶', '➔', '➜'])
        || after.trim_start_matches(['-', '–', '—', '=', ' ']).starts_with('>')
}

/// The last `{` that no `}` closes.
fn open_brace(text: &str) -> Option<usize> {
    let mut closed = 0;
    let mut braces = text.rmatch_indices(['{', '}']);
    let open = braces.find(|(_, brace)| {
        closed += if *brace == "}" { 1 } else { -1 };
        closed < 0
    });
    open.map(|(at, _)| at)
}

pub(super) fn no_default_variant(offset: usize) -> Problem {
    Problem::new(offset, "a selector has no default variant", "mark one with `*`, as in `*[other]`")
}

pub(super) fn not_a_literal(offset: usize) -> Problem {
    Problem::new(
        offset,
        "a named argument must be a string or a number",
        r#"write `name: "text"` or `name: 2`"#,
    )
}

/// A tab or an unusual space where Fluent takes only plain spaces.
fn odd_blank(
    text: &str,
    rest: Range<usize>,
    offset: usize,
    error: &ParserError,
) -> Option<Problem> {
    // An entry whose text starts on a tab-indented line seems to have no text.
    let seems_empty = matches!(
        error.kind,
        ErrorKind::ExpectedMessageField { .. } | ErrorKind::ExpectedTermField { .. }
    );
    let from = if seems_empty { rest.start + text[rest.clone()].find('\n')? } else { offset };
    let tail = text[from..rest.end].trim_start_matches([' ', '\n']);
    odd_blank_at(text, rest.end - tail.len())
}

/// A line that would be an attribute or a variant but for an odd blank in its indent. Fluent
/// reads it as more text, which would send `.title = …` to a client.
pub(super) fn disguised_line(text: &str, start: usize) -> Option<Problem> {
    let line = text[start..].trim_start_matches(|c| c == ' ' || is_odd_blank(c));
    let is_attribute = line.starts_with('.') && definition_at(line.as_bytes(), 1).is_some();
    (is_attribute || line.starts_with('[') || line.starts_with("*["))
        .then(|| odd_blank_at(text, start))?
}

pub(crate) fn is_odd_blank(c: char) -> bool {
    (c.is_whitespace() && !matches!(c, ' ' | '\n')) || matches!(c, '\u{200b}' | '\u{feff}')
}

fn odd_blank_at(text: &str, at: usize) -> Option<Problem> {
    let blank = text[at..].chars().next().filter(|c| is_odd_blank(*c))?;
    Some(match blank {
        '\t' => {
            Problem::new(at, "Fluent does not take a tab here", "indent and separate with spaces")
        }
        '\u{a0}' | '\u{202f}' => {
            Problem::new(at, "this is a no-break space", "write a plain space here")
        }
        _ => Problem::new(
            at,
            format!("this is the invisible character U+{:04X}", u32::from(blank)),
            "delete it, or write a plain space",
        ),
    })
}

fn no_equals_sign(offset: usize, id: &str, after: &str) -> Problem {
    let line = after.lines().next().unwrap_or_default();
    match (line.chars().next(), line.split_once('=')) {
        (Some('.'), Some((rest, _))) => {
            let joined = format!("{id}{}", rest.trim_end().replace('.', "-"));
            Problem::new(
                offset,
                "an id cannot hold a `.`",
                format!(
                    "write `{joined} = …`; an attribute goes on an indented line, as `.title = …`"
                ),
            )
        }
        (Some(':'), _) => {
            Problem::new(offset, "an id is followed by `=`, not `:`", format!("write `{id} = …`"))
        }
        (_, Some(_)) => Problem::new(
            offset,
            "this is not a valid id",
            "an id has only a-z, A-Z, 0-9, `-` and `_`",
        ),
        _ => Problem::new(
            offset,
            format!("`{id}` is not followed by `=`"),
            "write `id = text`; indent a line that continues the text above",
        ),
    }
}

fn stray_line(offset: usize, line: &str) -> Problem {
    let help = match line.trim_start_matches(' ').chars().next() {
        Some(mark @ ('[' | '*' | '.' | '}')) => {
            format!(r#"a line of text cannot start with `{mark}`; write `{{"{mark}"}}`"#)
        }
        _ if line.starts_with(' ') => {
            "an entry starts in the first column; remove the indent".to_owned()
        }
        _ => "write `id = text` or `# comment`; indent a line that continues the text above"
            .to_owned(),
    };
    Problem::new(offset, "this line is not a message, a term or a comment", help)
}
