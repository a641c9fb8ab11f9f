//! A language tag in eight bytes, so that comparing two costs one instruction.

use icu_locale::LanguageIdentifier;
use icu_locale::subtags::{Language, Region, Script};

const SCRIPT_SHIFT: u32 = 15;
const REGION_SHIFT: u32 = 35;
const VARIANT_SHIFT: u32 = 46;
const NUMERIC_REGIONS: u64 = 1024;

/// A language with its script, region and a digest of its variants. Extensions are dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tag(pub(crate) u64);

impl Tag {
    /// The wildcard, `*`.
    pub const ANY: Self = Self(0);

    /// English.
    pub const ENGLISH: Self = Self(5 | 14 << 5);

    /// Reads a tag in any case, with `-` or `_` between its parts.
    pub fn parse(text: &str) -> Option<Self> {
        match Self::parse_prefix(text.as_bytes()) {
            Some((tag, [])) => Some(tag),
            _ => None,
        }
    }

    /// Reads the tag that starts `bytes`, and returns what follows it.
    pub fn parse_prefix(bytes: &[u8]) -> Option<(Self, &[u8])> {
        let (language, mut rest) = subtag(bytes);
        if !matches!(language.len(), 2 | 3) {
            return None;
        }
        let mut bits = letters(language)?;
        let mut in_extension = false;
        while let [b'-' | b'_', after @ ..] = rest {
            let part;
            (part, rest) = subtag(after);
            match part.len() {
                0 | 9.. => return None,
                _ if in_extension => {}
                1 => in_extension = true,
                2 | 3 if bits >> REGION_SHIFT == 0 => bits |= region(part)? << REGION_SHIFT,
                4 if bits >> SCRIPT_SHIFT == 0 && part[0].is_ascii_alphabetic() => {
                    bits |= letters(part)? << SCRIPT_SHIFT;
                }
                4.. => bits = with_variant(bits, part),
                _ => return None,
            }
        }
        Some((Self(bits), rest))
    }

    /// The language alone.
    #[inline]
    #[must_use]
    pub fn language(self) -> Self {
        Self(self.0 & ((1 << SCRIPT_SHIFT) - 1))
    }

    /// A number that is the same for equal tags and well spread for others.
    #[inline]
    pub fn hash_code(self) -> usize {
        (self.0.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 48) as usize
    }

    /// One number of at most 56 bits for two tags of one language, if neither has a script or a variant.
    #[inline]
    pub fn with_region_of(self, other: Self) -> Option<u64> {
        let both = Self(self.0 | other.0);
        (both.script() == 0 && both.variant() == 0).then(|| self.0 | other.region() << SCRIPT_SHIFT)
    }

    /// Whether `other` is this tag, or this tag with more parts: `de` covers `de-CH`.
    pub fn covers(self, other: Self) -> bool {
        let parts = [Self::script, Self::region, Self::variant];
        self.language() == other.language()
            && parts.iter().all(|part| part(self) == 0 || part(self) == part(other))
    }

    #[inline]
    pub(super) fn script(self) -> u64 {
        (self.0 >> SCRIPT_SHIFT) & ((1 << (REGION_SHIFT - SCRIPT_SHIFT)) - 1)
    }

    #[inline]
    pub(super) fn region(self) -> u64 {
        (self.0 >> REGION_SHIFT) & ((1 << (VARIANT_SHIFT - REGION_SHIFT)) - 1)
    }

    #[inline]
    pub(super) fn variant(self) -> u64 {
        self.0 >> VARIANT_SHIFT
    }

    /// The tag as ICU4X takes it, without variants.
    pub fn to_icu(self) -> LanguageIdentifier {
        let region = match self.region() {
            0 => None,
            code @ NUMERIC_REGIONS.. => {
                let digits =
                    [100, 10, 1].map(|unit| b'0' + ((code - NUMERIC_REGIONS) / unit % 10) as u8);
                Region::try_from_raw(digits).ok()
            }
            code => Region::try_from_raw(spell(code, *b"AAA")).ok(),
        };
        let language = Language::try_from_raw(spell(self.0, *b"aaa")).unwrap_or(Language::UNKNOWN);
        let script =
            (self.script() != 0).then(|| Script::try_from_raw(spell(self.script(), *b"Aaaa")).ok());
        (language, script.flatten(), region).into()
    }

    /// This tag's variants on the language, script and region of `id`.
    pub(super) fn with_icu(self, id: &LanguageIdentifier) -> Self {
        let language = letters(id.language.as_str().as_bytes());
        let script = id.script.and_then(|script| letters(script.as_str().as_bytes()));
        let region = id.region.and_then(|code| region(code.as_str().as_bytes()));
        Self(
            language.unwrap_or(0)
                | script.unwrap_or(0) << SCRIPT_SHIFT
                | region.unwrap_or(0) << REGION_SHIFT
                | self.variant() << VARIANT_SHIFT,
        )
    }
}

#[inline]
fn subtag(bytes: &[u8]) -> (&[u8], &[u8]) {
    bytes.split_at(
        bytes.iter().position(|byte| !byte.is_ascii_alphanumeric()).unwrap_or(bytes.len()),
    )
}

/// Five bits a letter, the first letter lowest.
#[inline]
fn letters(part: &[u8]) -> Option<u64> {
    part.iter()
        .rev()
        .try_fold(0, |bits, byte| (*byte > b'9').then_some(bits << 5 | u64::from(byte & 31)))
}

fn spell<const N: usize>(mut bits: u64, first_letters: [u8; N]) -> [u8; N] {
    first_letters.map(|first| {
        let letter = (bits & 31) as u8;
        bits >>= 5;
        if letter == 0 { 0 } else { first + letter - 1 }
    })
}

#[inline]
fn region(part: &[u8]) -> Option<u64> {
    if part.len() == 2 {
        return letters(part);
    }
    let number =
        part.iter().try_fold(0, |sum, digit| Some(sum * 10 + char::from(*digit).to_digit(10)?))?;
    Some(NUMERIC_REGIONS + u64::from(number))
}

fn with_variant(bits: u64, part: &[u8]) -> u64 {
    const LARGEST_PRIME_THAT_FITS: u64 = 262_139;
    let digest = part.iter().fold(bits >> VARIANT_SHIFT, |digest, byte| {
        (digest * 131 + u64::from(byte.to_ascii_lowercase())) % LARGEST_PRIME_THAT_FITS + 1
    });
    bits & ((1 << VARIANT_SHIFT) - 1) | digest << VARIANT_SHIFT
}

/// A locale's name in its usual spelling (`PT_br` gives `pt-BR`), if it is a language tag.
pub fn conventional_name(name: &str) -> Option<(String, Tag)> {
    const LONGEST_NAME: usize = 35;
    let name = LanguageIdentifier::try_from_str(&name.replace('_', "-")).ok()?.to_string();
    let tag = Tag::parse(&name).filter(|_| name.len() <= LONGEST_NAME)?;
    Some((name, tag.canonical()))
}

/// What `Content-Language` calls a locale that has this conventional name: `iw` is `he`.
pub fn current_name((mut name, tag): (String, Tag)) -> (String, Tag) {
    for (old, current) in [("in", "id"), ("iw", "he"), ("no", "nb")] {
        if name.split('-').next() == Some(old) {
            name.replace_range(..old.len(), current);
        }
    }
    (name, tag)
}
