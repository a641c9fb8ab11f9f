//! Remembers what ICU4X said of recent tags, since asking it costs more than the rest of a body.

use std::sync::atomic::{AtomicU64, Ordering};

use error_locale::language::{Distance, FallbackChain, Tag};

const SLOTS: usize = 256;

/// Clients choose the tags, so the cache has a fixed size. Each slot holds a whole question with
/// its answer, so threads need no lock, and at worst ask again.
pub(super) struct TagCache([AtomicU64; SLOTS]);

impl Default for TagCache {
    fn default() -> Self {
        Self([const { AtomicU64::new(0) }; SLOTS])
    }
}

impl TagCache {
    /// `question` is not zero, and has at most 56 bits. Without one, nothing is remembered.
    #[inline]
    fn answer(&self, question: Option<u64>, ask: impl FnOnce() -> u8) -> u8 {
        let Some(question) = question else { return ask() };
        let slot = &self.0[(question.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as usize];
        let remembered = slot.load(Ordering::Relaxed);
        if remembered >> 8 == question {
            return remembered as u8;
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
        let question = language.with_region_of(language);
        self.answer(question, || u8::from(language.canonical() != language)) == 1
    }

    /// The [`Distance::rank`] from a wanted tag to another tag of its language.
    #[inline]
    pub(super) fn distance(&self, wanted: Tag, other: Tag) -> u8 {
        self.answer(wanted.with_region_of(other), || {
            let distance = FallbackChain::of(wanted).distance(other);
            distance.unwrap_or(Distance::OtherScript).rank()
        })
    }
}
