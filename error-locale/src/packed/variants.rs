//! What the attributes say of each variant.
//!
//! Two literals type-check far faster than a table of structs, and every reader that the check
//! for repeated codes needs is a `const fn`.

use super::read_u32;

const RECORD: usize = 32;
const SEPARATOR: char = '\u{1f}';

/// The code was written as a number.
pub const INTEGER_CODE: u8 = 1;
/// The code may repeat.
pub const SHARED_CODE: u8 = 2;
/// The detail is the value's `Display`.
pub const DISPLAY: u8 = 4;
/// The text comes from the locales.
pub const KEYED: u8 = 8;
/// The key comes from the variant's name.
pub const DEFAULT_KEY: u8 = 16;
/// The variant is `transparent`, `internal`, `foreign` or `with`, and has no status or code of its own.
pub const DELEGATES: u8 = 32;
/// The variant has a `sensitive` field.
pub const SENSITIVE: u8 = 64;
/// The variant is `transparent` to thiserror too, so it prints what its field prints.
pub const FORWARDS_DISPLAY: u8 = 128;

/// A variant, to be packed.
#[derive(Debug, Default)]
pub struct VariantSpec<'a> {
    /// The variant's name.
    pub name: &'a str,
    /// The message id, or nothing.
    pub key: &'a str,
    /// The code.
    pub code: &'a str,
    /// The HTTP status.
    pub status: u16,
    /// A set of this module's constants.
    pub flags: u8,
    /// Zero for the default, else `off`, `debug`, `info`, `warn` and `error` from one up.
    pub log: u8,
    /// The offset of the `title` attribute's program, or zero.
    pub title: u32,
    /// One more than the index of its fixed extras, or zero.
    pub extras: u32,
    /// Its fields, by slot.
    pub fields: Vec<Field<'a>>,
}

/// A field of a variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field<'a> {
    /// The variable's name.
    pub name: &'a str,
    /// Whether messages may use it.
    pub is_param: bool,
    /// Whether it is kept out of logs.
    pub is_sensitive: bool,
}

/// Packs variants into the two arguments of [`Variants::new`].
pub fn pack(specs: &[VariantSpec<'_>]) -> (Vec<u8>, String) {
    let (mut records, mut text) = (Vec::with_capacity(specs.len() * RECORD), String::new());
    for spec in specs {
        let code = text.len();
        text.push_str(spec.code);
        let name = text.len();
        text.push_str(spec.name);
        let key = text.len();
        text.push_str(spec.key);
        for field in &spec.fields {
            text.push(SEPARATOR);
            text.push(char::from(
                b'0' + u8::from(field.is_param) + 2 * u8::from(field.is_sensitive),
            ));
            text.push_str(field.name);
        }
        let hash = spec
            .code
            .bytes()
            .fold(0x811C_9DC5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
        let [low, high] = spec.status.to_le_bytes();
        records.extend_from_slice(&[low, high, spec.flags, spec.log]);
        for number in
            [code as u32, name as u32, key as u32, text.len() as u32, spec.title, spec.extras, hash]
        {
            records.extend_from_slice(&number.to_le_bytes());
        }
    }
    (records, text)
}

/// The variants of one error type.
#[derive(Clone, Copy, Debug)]
pub struct Variants {
    records: &'static [[u8; RECORD]],
    text: &'static str,
}

impl Variants {
    /// The variants that [`pack`] gave these bytes for.
    pub const fn new(records: &'static [u8], text: &'static str) -> Self {
        Self { records: records.as_chunks().0, text }
    }

    /// How many there are.
    pub const fn count(&self) -> usize {
        self.records.len()
    }

    /// The variant in a row. Past the last row it is an empty one.
    #[inline]
    pub const fn get(&self, row: usize) -> Variant {
        let record = if row < self.records.len() { &self.records[row] } else { &[0; RECORD] };
        Variant { record, text: self.text }
    }
}

/// One packed variant.
#[derive(Clone, Copy, Debug)]
pub struct Variant {
    record: &'static [u8; RECORD],
    text: &'static str,
}

impl Variant {
    /// What it was packed from.
    pub fn to_spec(self) -> VariantSpec<'static> {
        VariantSpec {
            name: self.name(),
            key: self.key(),
            code: self.code(),
            status: self.status(),
            flags: self.record[2],
            log: self.log(),
            title: self.title(),
            extras: self.extras(),
            fields: self.fields().map(|(_, field)| field).collect(),
        }
    }

    /// The HTTP status.
    #[inline]
    pub const fn status(self) -> u16 {
        u16::from_le_bytes([self.record[0], self.record[1]])
    }

    /// Whether any of these flags is set.
    #[inline]
    pub const fn has(self, flags: u8) -> bool {
        self.record[2] & flags != 0
    }

    /// See [`VariantSpec::log`].
    #[inline]
    pub const fn log(self) -> u8 {
        self.record[3]
    }

    /// The code.
    #[inline]
    pub const fn code(self) -> &'static str {
        self.between(4, 8)
    }

    /// The variant's name.
    pub const fn name(self) -> &'static str {
        self.between(8, 12)
    }

    /// The message id, or nothing.
    pub fn key(self) -> &'static str {
        self.between(12, 16).split(SEPARATOR).next().unwrap_or_default()
    }

    /// The fields with their slots.
    pub fn fields(self) -> impl Iterator<Item = (u8, Field<'static>)> {
        (0..=u8::MAX).zip(self.between(12, 16).split(SEPARATOR).skip(1)).map(|(slot, field)| {
            let (flags, name) = field.split_at_checked(1).unwrap_or_default();
            (
                slot,
                Field {
                    name,
                    is_param: matches!(flags, "1" | "3"),
                    is_sensitive: matches!(flags, "2" | "3"),
                },
            )
        })
    }

    /// See [`VariantSpec::title`].
    #[inline]
    pub const fn title(self) -> u32 {
        read_u32(self.record, 20)
    }

    /// See [`VariantSpec::extras`].
    #[inline]
    pub const fn extras(self) -> u32 {
        read_u32(self.record, 24)
    }

    /// A hash of the code.
    pub const fn code_hash(self) -> u32 {
        read_u32(self.record, 28)
    }

    /// The text between the offsets that stand at two places of the record.
    #[inline]
    const fn between(self, start: usize, end: usize) -> &'static str {
        if let Some((head, _)) = self.text.split_at_checked(read_u32(self.record, end) as usize)
            && let Some((_, text)) = head.split_at_checked(read_u32(self.record, start) as usize)
        {
            return text;
        }
        ""
    }
}
