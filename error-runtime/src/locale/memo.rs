//! Remembers what ICU4X said of recent tags, since asking it costs more than the rest of a body.

use std::sync::atomic::{AtomicU64, Ordering};

use error_locale::language::{Distance, FallbackChain, Tag};

const SLOTS: usize = 256;

/// Each slot holds a whole question with its answer, so threads need no lock, and at worst ask again.
pub(crate) struct Memo([AtomicU64; SLOTS]);

impl Default for Memo {
    fn default() -> Self {
        Self([const { AtomicU64::new(0) }; SLOTS])
    }
}

impl Memo {
    /// `question` is not zero, and has at most 56 bits.
    #[inline]
    fn answer(&self, question: u64, ask: impl FnOnce() -> u8) -> u8 {
        let slot = &self.0[(question.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as usize];
        let held = slot.load(Ordering::Relaxed);
        if held >> 8 == question {
            return held as u8;
        }
        let answer = ask();
        slot.store(question << 8 | u64::from(answer), Ordering::Relaxed);
        answer
    }

    /// Whether the tag's language is another name for one, as `iw` is for `he`.
    #[inline]
    pub(super) fn is_alias(&self, tag: Tag) -> bool {
        let language = tag.language();
        // A distance is never asked of a tag and itself, so this question is free.
        language.with_region_of(language).is_none_or(|question| {
            self.answer(question, || (language.canonical() != language).into()) == 1
        })
    }

    /// The [`Distance::rank`] from a wish to another tag of its language.
    #[inline]
    pub(super) fn distance(&self, wish: Tag, available: Tag) -> u8 {
        let ask =
            || FallbackChain::of(wish).distance(available).unwrap_or(Distance::OtherScript).rank();
        wish.with_region_of(available).map_or_else(ask, |question| self.answer(question, ask))
    }
}
