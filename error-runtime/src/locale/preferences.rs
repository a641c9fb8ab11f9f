//! Reads `Accept-Language`.

use error_locale::language::Tag;
use smallvec::SmallVec;

const MAX_BYTES: usize = 1024;
const MAX_ENTRIES: usize = 32;
const FULL_QUALITY: u16 = 1000;

/// The languages that a caller asks for, and those that they refuse.
#[derive(Clone, Debug, Default)]
pub(crate) struct LanguagePreferences {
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
    pub(crate) fn accept(&mut self, header: &[u8]) {
        self.entries.clear();
        let mut rest = match header.get(..=MAX_BYTES) {
            // An entry that the limit cuts through would be read as another one.
            Some(head) => &head[..head.iter().rposition(|byte| *byte == b',').unwrap_or(0)],
            None => header,
        };
        for _ in 0..MAX_ENTRIES {
            while let [b',' | b' ' | b'\t', after @ ..] = rest {
                rest = after;
            }
            if rest.is_empty() {
                return;
            }
            match entry(rest) {
                Some((entry, after)) => {
                    self.insert(entry);
                    rest = after;
                }
                None => {
                    rest = &rest[rest.iter().position(|byte| *byte == b',').unwrap_or(rest.len())..]
                }
            }
        }
    }

    #[inline]
    fn insert(&mut self, mut entry: Entry) {
        if entry.quality == 0 && entry.tag != Tag::ANY {
            entry.tag = entry.tag.canonical();
        }
        match self.entries.last() {
            Some(last) if last.quality < entry.quality => {
                self.entries.insert(
                    self.entries.partition_point(|other| other.quality >= entry.quality),
                    entry,
                );
            }
            _ => self.entries.push(entry),
        }
    }

    /// What is asked for most.
    #[inline]
    pub(crate) fn first(&self) -> Option<Tag> {
        self.saved.or_else(|| self.accepted().next())
    }

    /// What the header asks for, the best first. `*` is [`Tag::ANY`].
    #[inline]
    pub(crate) fn accepted(&self) -> impl Iterator<Item = Tag> {
        self.entries.iter().take_while(|entry| entry.quality > 0).map(|entry| entry.tag)
    }

    /// Whether `q=0` rules a locale out. In `de-CH, de;q=0` the narrower wish for `de-CH` stands.
    #[inline]
    pub(crate) fn refuses(&self, locale: Tag) -> bool {
        let mut refused =
            self.entries.iter().rev().take_while(|entry| entry.quality == 0).map(|entry| entry.tag);
        refused.any(|range| {
            range.covers(locale)
                && !self
                    .accepted()
                    .any(|wish| wish != range && range.covers(wish) && wish.covers(locale))
        })
    }
}

/// The entry that starts `bytes`, and what follows it.
#[inline]
fn entry(bytes: &[u8]) -> Option<(Entry, &[u8])> {
    let (tag, rest) = match bytes {
        [b'*', rest @ ..] => (Tag::ANY, rest),
        _ => Tag::parse_prefix(bytes)?,
    };
    match rest {
        [] | [b',', ..] => Some((Entry { tag, quality: FULL_QUALITY }, rest)),
        [b';', b'q', b'=', b'0', b'.', tenths @ b'0'..=b'9', rest @ ..]
            if matches!(rest, [] | [b',', ..]) =>
        {
            Some((Entry { tag, quality: u16::from(tenths - b'0') * 100 }, rest))
        }
        _ => loosely_weighted(tag, rest),
    }
}

/// The same, for what a browser does not send: spaces, more digits, further parameters.
fn loosely_weighted(tag: Tag, rest: &[u8]) -> Option<(Entry, &[u8])> {
    let (quality, rest) = match rest.trim_ascii_start() {
        [b';', parameter @ ..] => quality(parameter)?,
        rest => (FULL_QUALITY, rest),
    };
    matches!(rest.trim_ascii_start(), [] | [b',' | b';', ..]).then(|| {
        let end = rest.iter().position(|byte| *byte == b',').unwrap_or(rest.len());
        (Entry { tag, quality }, &rest[end..])
    })
}

#[inline]
fn quality(parameter: &[u8]) -> Option<(u16, &[u8])> {
    let [b'q' | b'Q', rest @ ..] = parameter.trim_ascii_start() else { return None };
    let (mut quality, mut rest) =
        match rest.trim_ascii_start().strip_prefix(b"=")?.trim_ascii_start() {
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
