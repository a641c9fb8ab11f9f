//! Changes a file in the file's own encoding and line ends, and keeps every other byte that it has.

use std::ops::Range;

/// Text that replaces a part of the decoded file, whose lines end in `\n`.
pub(crate) struct Edit {
    pub(crate) range: Range<usize>,
    pub(crate) text: String,
}

impl Edit {
    pub(crate) fn insert(offset: usize, text: String) -> Self {
        Self { range: offset..offset, text }
    }
}

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
}

/// The line ends that the reader takes, the longest first.
const LINE_ENDS: [&str; 4] = ["\r\r\n", "\r\n", "\n", "\r"];

impl Encoding {
    fn of(bytes: &[u8]) -> Self {
        match bytes {
            [0xFF, 0xFE, ..] => Self::Utf16Le,
            [0xFE, 0xFF, ..] => Self::Utf16Be,
            _ => Self::Utf8,
        }
    }

    fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 => text.as_bytes().to_vec(),
            Self::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }
}

/// `decoded` is what the reader made of `bytes`. No two edits overlap, and those at one
/// offset keep their order.
pub(crate) fn apply(bytes: &[u8], decoded: &str, mut edits: Vec<Edit>) -> Vec<u8> {
    let encoding = Encoding::of(bytes);
    let mut line_end = "\n";
    if let Some(first) = decoded.find('\n') {
        let rest = skip(skip_marks(bytes, encoding), &decoded[..first], encoding);
        line_end = line_end_at(rest, encoding);
    }
    edits.sort_by_key(|edit| edit.range.start);
    let mut rest = skip_marks(bytes, encoding);
    let mut out = bytes[..bytes.len() - rest.len()].to_vec();
    let mut done = 0;
    for Edit { range, text } in edits {
        let after = skip(rest, &decoded[done..range.start], encoding);
        out.extend(&rest[..rest.len() - after.len()]);
        out.extend(encoding.encode(&text.replace('\n', line_end)));
        done = range.end;
        rest = skip(after, &decoded[range], encoding);
    }
    out.extend(rest);
    out
}

fn skip_marks(mut bytes: &[u8], encoding: Encoding) -> &[u8] {
    let mark = encoding.encode("\u{feff}");
    while let Some(rest) = bytes.strip_prefix(&mark[..]) {
        bytes = rest;
    }
    bytes
}

/// What is left of `bytes` after the part that was decoded as `text`.
fn skip<'a>(mut bytes: &'a [u8], text: &str, encoding: Encoding) -> &'a [u8] {
    for (index, line) in text.split('\n').enumerate() {
        if index > 0 {
            bytes = &bytes[encoding.encode(line_end_at(bytes, encoding)).len()..];
        }
        bytes = &bytes[encoding.encode(line).len()..];
    }
    bytes
}

fn line_end_at(bytes: &[u8], encoding: Encoding) -> &'static str {
    LINE_ENDS.into_iter().find(|end| bytes.starts_with(&encoding.encode(end))).unwrap_or("\n")
}

#[cfg(test)]
mod tests {
    use error_locale::decode::decode;

    use super::*;

    #[test]
    fn new_text_takes_the_files_encoding_and_line_ends() {
        for encoding in [Encoding::Utf8, Encoding::Utf16Le, Encoding::Utf16Be] {
            for end in LINE_ENDS {
                let saved = |text: &str| encoding.encode(&text.replace('\n', end));
                let bytes = saved("\u{feff}a = é😀\n\nb = B");
                let decoded = decode(&bytes, "").unwrap().text;
                let at = |offset, text: &str| Edit::insert(offset, text.to_owned());
                let insertions = vec![
                    at(decoded.len(), "\nc = ü\n"),
                    at(0, "# First\n"),
                    Edit {
                        range: decoded.find('😀').unwrap()..decoded.find("\nb").unwrap(),
                        text: "!\n".into(),
                    },
                    at(decoded.find('b').unwrap(), "# Second\n"),
                ];
                assert_eq!(
                    apply(&bytes, &decoded, insertions),
                    saved("\u{feff}# First\na = é!\n\n# Second\nb = B\nc = ü\n")
                );
            }
        }
    }

    #[test]
    fn mixed_line_ends_stay_as_they_are() {
        let insertion = Edit::insert(6, "d\n".to_owned());
        assert_eq!(apply(b"a\r\nb\nc\r", "a\nb\nc\n", vec![insertion]), b"a\r\nb\nc\rd\r\n");
    }
}
