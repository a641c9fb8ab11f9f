//! The compiled form, which the derive writes into a binary and the runtime reads in place.
//!
//! It is private to one version of these crates and is never stored. Readers answer a malformed
//! byte with an absent value, so they cannot panic.

mod locales;
mod messages;
pub mod program;
pub mod variants;

pub use locales::{AvailableLocale, LocaleSet};
pub use messages::{Cell, Messages, MessagesBuilder};

/// The little-endian number at `at`.
#[inline]
const fn read_u32<const N: usize>(record: &[u8; N], at: usize) -> u32 {
    u32::from_le_bytes([record[at], record[at + 1], record[at + 2], record[at + 3]])
}
