//! A set of locales, in which finding a language takes the same time however many there are.

use std::borrow::Cow;

use super::read_u32;
use crate::language::Tag;

/// A bucket: the tag, the locale's index plus one (zero if it is empty), and padding to a power of two.
const BUCKET: usize = 16;
/// A record: the tag, the name's length, and the name.
const RECORD: usize = 44;

/// Locales, by index and by language.
#[derive(Clone, Debug)]
pub struct LocaleSet {
    /// An open-addressed table keyed by language, never more than half full.
    buckets: Cow<'static, [u8]>,
    records: Cow<'static, [u8]>,
}

/// A locale of a [`LocaleSet`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AvailableLocale {
    /// Its tag, with aliases replaced.
    pub tag: Tag,
    /// Its index in the set.
    pub index: usize,
}

#[inline]
fn read_tag<const N: usize>(record: &[u8; N], at: usize) -> Tag {
    Tag(u64::from(read_u32(record, at)) | u64::from(read_u32(record, at + 4)) << 32)
}

impl LocaleSet {
    /// Packs names and tags as [`conventional_name`](crate::language::conventional_name) gives them.
    pub fn new(locales: &[(&str, Tag)]) -> Self {
        let mut buckets = vec![[0; BUCKET]; (locales.len() * 2).next_power_of_two()];
        let mut records = Vec::with_capacity(locales.len() * RECORD);
        for ((name, tag), number) in locales.iter().zip(1_u32..) {
            let mut slot = tag.language().hash_code() % buckets.len();
            while buckets[slot] != [0; BUCKET] {
                slot = (slot + 1) % buckets.len();
            }
            buckets[slot][..8].copy_from_slice(&tag.0.to_le_bytes());
            buckets[slot][8..12].copy_from_slice(&number.to_le_bytes());
            records.extend(tag.0.to_le_bytes());
            records.push(name.len() as u8);
            records.extend_from_slice(name.as_bytes());
            records.resize(number as usize * RECORD, 0);
        }
        Self { buckets: buckets.concat().into(), records: records.into() }
    }

    /// The set whose [`parts`](Self::parts) these are.
    pub const fn from_parts([buckets, records]: [&'static [u8]; 2]) -> Self {
        Self { buckets: Cow::Borrowed(buckets), records: Cow::Borrowed(records) }
    }

    /// The bytes to put in a binary.
    pub fn parts(&self) -> [&[u8]; 2] {
        [&self.buckets, &self.records]
    }

    /// The locales that have the language of `wanted`.
    #[inline]
    pub fn of_language(&self, wanted: Tag) -> impl Iterator<Item = AvailableLocale> + Clone {
        let buckets = self.buckets.as_chunks::<BUCKET>().0;
        let mut slot = wanted.language().hash_code();
        let run = std::iter::from_fn(move || {
            let bucket = buckets.get(slot & buckets.len().wrapping_sub(1))?;
            slot += 1;
            Some(AvailableLocale {
                tag: read_tag(bucket, 0),
                index: (read_u32(bucket, 8) as usize).checked_sub(1)?,
            })
        });
        run.filter(move |available| available.tag.language() == wanted.language())
    }

    /// The locale with exactly this tag.
    #[inline]
    pub fn exact(&self, wanted: Tag) -> Option<AvailableLocale> {
        self.of_language(wanted).find(|available| available.tag == wanted)
    }

    /// Every locale, by index.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = AvailableLocale> {
        self.records()
            .iter()
            .enumerate()
            .map(|(index, record)| AvailableLocale { tag: read_tag(record, 0), index })
    }

    /// The locale at an index.
    #[inline]
    pub fn get(&self, index: usize) -> Option<AvailableLocale> {
        Some(AvailableLocale { tag: read_tag(self.records().get(index)?, 0), index })
    }

    /// A locale's name.
    #[inline]
    pub fn name(&self, available: AvailableLocale) -> &str {
        let name = self
            .records()
            .get(available.index)
            .and_then(|record| record[9..].get(..usize::from(record[8])));
        name.and_then(|name| str::from_utf8(name).ok()).unwrap_or_default()
    }

    #[inline]
    fn records(&self) -> &[[u8; RECORD]] {
        self.records.as_chunks().0
    }
}
