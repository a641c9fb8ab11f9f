//! Reads `Accept-Language`.

use error_locale::language::Tag;
use smallvec::SmallVec;

pub(crate) const MAX_HEADER_BYTES: usize = 1024;
const MAX_ENTRIES: usize = 32;
const FULL_QUALITY: u16 = 1000;

/// The languages that a caller asks for, and those that they refuse.
#[derive(Clone, Debug, Default)]
pub(crate) struct LanguagePreferences {
    /// A user's saved language, which wins over the header.
    pub(crate) saved: Option<Tag>,
    /// The best first, so the refused ones come last.
    entries: SmallVec<[Entry; 6]>,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    tag: Tag,
    /// In thousandths.
    quality: u16,
}

impl LanguagePreferences {
    /// Takes the saved language and the header of `other`, each if it has one.
    #[cfg(feature = "async-graphql-7")]
    pub(crate) fn prefer(&mut self, other: &Self) {
        self.saved = other.saved.or(self.saved);
        if !other.entries.is_empty() {
            self.entries.clone_from(&other.entries);
        }
    }

    /// Takes the entries of a header's value, in place of any before.
    pub(crate) fn read_header(&mut self, header: &[u8]) {
        self.entries.clear();
        let mut rest = header;
        if header.len() > MAX_HEADER_BYTES {
            // An entry that the limit cuts through would be read as another one.
            let last_comma = header[..=MAX_HEADER_BYTES].iter().rposition(|byte| *byte == b',');
            rest = &header[..last_comma.unwrap_or(0)];
        }

        for _ in 0..MAX_ENTRIES {
            while let [b',' | b' ' | b'\t', after @ ..] = rest {
                rest = after;
            }
            if rest.is_empty() {
                return;
            }
            match read_entry(rest) {
                Some((entry, after)) => {
                    self.insert(entry);
                    rest = after;
                }
                None => rest = from_next_comma(rest),
            }
        }
    }

    fn insert(&mut self, mut entry: Entry) {
        if entry.quality == 0 && entry.tag != Tag::ANY {
            entry.tag = entry.tag.canonical();
        }
        let place = self.entries.partition_point(|other| other.quality >= entry.quality);
        self.entries.insert(place, entry);
    }

    /// What the header asks for, the best first. `*` is [`Tag::ANY`].
    pub(crate) fn accepted(&self) -> impl Iterator<Item = Tag> {
        self.entries.iter().take_while(|entry| entry.quality > 0).map(|entry| entry.tag)
    }

    /// Whether `q=0` rules a locale out.
    pub(crate) fn refuses(&self, locale: Tag) -> bool {
        for entry in self.entries.iter().rev() {
            if entry.quality > 0 {
                break;
            }
            if entry.tag.covers(locale) && !self.makes_exception(entry.tag, locale) {
                return true;
            }
        }
        false
    }

    /// In `de-CH, de;q=0` the narrower preference for `de-CH` stands.
    fn makes_exception(&self, refused: Tag, locale: Tag) -> bool {
        self.accepted()
            .any(|wanted| wanted != refused && refused.covers(wanted) && wanted.covers(locale))
    }
}

fn from_next_comma(bytes: &[u8]) -> &[u8] {
    match bytes.iter().position(|byte| *byte == b',') {
        Some(comma) => &bytes[comma..],
        None => &[],
    }
}

/// The entry that starts `bytes`, and what follows it.
fn read_entry(bytes: &[u8]) -> Option<(Entry, &[u8])> {
    let (tag, rest) = match bytes {
        [b'*', rest @ ..] => (Tag::ANY, rest),
        _ => Tag::parse_prefix(bytes)?,
    };
    let (quality, rest) = match rest.trim_ascii_start() {
        [b';', parameter @ ..] => read_quality(parameter)?,
        rest => (FULL_QUALITY, rest),
    };
    if !matches!(rest.trim_ascii_start(), [] | [b',' | b';', ..]) {
        return None;
    }
    Some((Entry { tag, quality }, from_next_comma(rest)))
}

fn read_quality(parameter: &[u8]) -> Option<(u16, &[u8])> {
    let [b'q' | b'Q', after_name @ ..] = parameter.trim_ascii_start() else { return None };
    let value = after_name.trim_ascii_start().strip_prefix(b"=")?;
    let (mut quality, mut rest) = match value.trim_ascii_start() {
        [b'0', rest @ ..] => (0, rest),
        [b'1', rest @ ..] => (FULL_QUALITY, rest),
        // Java's default header leaves the zero out.
        rest @ [b'.', ..] => (0, rest),
        _ => return None,
    };
    if let [b'.', fraction @ ..] = rest {
        let mut unit = FULL_QUALITY;
        rest = fraction;
        while let [digit @ b'0'..=b'9', after @ ..] = rest {
            unit /= 10;
            quality += u16::from(digit - b'0') * unit;
            rest = after;
        }
    }
    Some((quality.min(FULL_QUALITY), rest))
}
