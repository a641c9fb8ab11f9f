//! Picks the locale for one message.

use std::sync::atomic::{AtomicU64, Ordering};

use error_locale::language::{Distance, FallbackChain, Tag};
use error_locale::packed::{AvailableLocale, LocaleSet};

use super::LanguagePreferences;

/// What the renderer says of languages.
#[derive(Default)]
pub(crate) struct LanguagePolicy {
    pub(crate) declared: Option<LocaleSet>,
    pub(crate) default: Option<Tag>,
    cache: TagCache,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice {
    pub(crate) locale: AvailableLocale,
    /// How many better preferences could not be met.
    #[cfg_attr(
        not(feature = "fluent-bundle-0_16"),
        expect(dead_code, reason = "only bundles compete")
    )]
    pub(crate) rank: usize,
}

/// A search among `locales` for the best one that has a message.
pub(crate) struct LocaleSearch<'a> {
    pub(crate) policy: &'a LanguagePolicy,
    /// The only languages that may be chosen.
    pub(crate) bound: Option<&'a LocaleSet>,
    pub(crate) preferences: &'a LanguagePreferences,
    pub(crate) locales: &'a LocaleSet,
    /// It takes a locale's index.
    pub(crate) has_message: &'a dyn Fn(usize) -> bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Scripts {
    Same,
    Any,
}

/// What becomes of a locale that the caller ruled out with `q=0`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Refusals {
    Heeded,
    Ignored,
}

impl LocaleSearch<'_> {
    /// Tries the saved language, the header's, the default and `source`, in that order.
    ///
    /// A language in another script than the caller's comes after all that they asked for.
    pub(crate) fn best(&self, source: Tag) -> Option<Choice> {
        let mut rank = 0;
        for scripts in [Scripts::Same, Scripts::Any] {
            rank += 1;
            if let Some(saved) = self.preferences.saved
                && let Some(locale) = self.closest(saved, scripts, Refusals::Ignored)
            {
                return Some(Choice { locale, rank });
            }
            for wanted in self.preferences.accepted() {
                rank += 1;
                let found = if wanted == Tag::ANY {
                    self.any(source)
                } else {
                    self.closest(wanted, scripts, Refusals::Heeded)
                };
                if let Some(locale) = found {
                    return Some(Choice { locale, rank });
                }
            }
        }
        for fallback in self.fallbacks(source) {
            rank += 1;
            if let Some(locale) = self.closest(fallback, Scripts::Any, Refusals::Heeded) {
                return Some(Choice { locale, rank });
            }
        }
        let locale = self.last_resort(source)?;
        Some(Choice { locale, rank: rank + 1 })
    }

    /// A caller who refuses every language still gets one that the renderer declares.
    fn last_resort(&self, source: Tag) -> Option<AvailableLocale> {
        let refuses_a_fallback = self.fallbacks(source).any(|tag| self.preferences.refuses(tag));
        if refuses_a_fallback && let Some(locale) = self.any(source) {
            return Some(locale);
        }
        self.fallbacks(source).find_map(|tag| self.closest(tag, Scripts::Any, Refusals::Ignored))
    }

    /// The default language, the source locale, and then the declared languages.
    fn fallbacks(&self, source: Tag) -> impl Iterator<Item = Tag> {
        let declared = self.bound.into_iter().flat_map(LocaleSet::iter);
        self.policy.default.into_iter().chain([source]).chain(declared.map(|locale| locale.tag))
    }

    /// Any locale that is not refused.
    fn any(&self, source: Tag) -> Option<AvailableLocale> {
        let mut tags = self.fallbacks(source).chain(self.locales.iter().map(|locale| locale.tag));
        tags.find_map(|tag| self.closest(tag, Scripts::Any, Refusals::Heeded))
    }

    /// The closest locale to a tag, by way of the closest declared language.
    fn closest(
        &self,
        mut wanted: Tag,
        scripts: Scripts,
        refusals: Refusals,
    ) -> Option<AvailableLocale> {
        let is_allowed = |locale: AvailableLocale| {
            refusals == Refusals::Ignored || !self.preferences.refuses(locale.tag)
        };
        if let Some(declared) = self.bound {
            wanted = self.policy.closest(declared, wanted, scripts, &is_allowed)?.tag;
        }
        let can_serve =
            |locale: AvailableLocale| (self.has_message)(locale.index) && is_allowed(locale);
        self.policy.closest(self.locales, wanted, scripts, &can_serve)
    }
}

impl LanguagePolicy {
    /// The closest locale that has a message, in the language and script of `wanted`.
    pub(crate) fn same_language(
        &self,
        locales: &LocaleSet,
        wanted: Tag,
        has_message: impl Fn(usize) -> bool,
    ) -> Option<AvailableLocale> {
        self.closest(locales, wanted, Scripts::Same, &|locale| has_message(locale.index))
    }

    fn closest(
        &self,
        locales: &LocaleSet,
        mut wanted: Tag,
        scripts: Scripts,
        can_serve: &dyn Fn(AvailableLocale) -> bool,
    ) -> Option<AvailableLocale> {
        if self.cache.is_alias(wanted) {
            wanted = wanted.canonical();
        }
        let mut closest = None;
        // Only a locale that is nearer than this is taken.
        let mut bound = match scripts {
            Scripts::Same => Distance::OtherScript.rank(),
            Scripts::Any => u8::MAX,
        };
        for locale in locales.of_language(wanted) {
            if !can_serve(locale) {
                continue;
            }
            if locale.tag == wanted {
                return Some(locale);
            }
            // Locales come in the order of their indices, so the first of equals stays.
            let distance = self.cache.distance(wanted, locale.tag);
            if distance < bound {
                bound = distance;
                closest = Some(locale);
            }
        }
        closest
    }
}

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
    pub(super) fn is_alias(&self, tag: Tag) -> bool {
        let language = tag.language();
        // A distance is never asked of a tag and itself, so this question is free.
        let question = language.with_region_of(language);
        self.answer(question, || u8::from(language.canonical() != language)) == 1
    }

    /// The [`Distance::rank`] from a wanted tag to another tag of its language.
    pub(super) fn distance(&self, wanted: Tag, other: Tag) -> u8 {
        self.answer(wanted.with_region_of(other), || {
            let distance = FallbackChain::of(wanted).distance(other);
            distance.unwrap_or(Distance::OtherScript).rank()
        })
    }
}
