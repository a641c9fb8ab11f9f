//! Picks the locale for one message.

use error_locale::language::{Distance, Tag};
use error_locale::packed::{AvailableLocale, LocaleSet};

use super::LanguagePreferences;
use super::memo::Memo;

/// What the renderer says of languages.
#[derive(Default)]
pub(crate) struct Policy {
    pub(crate) declared: Option<LocaleSet>,
    pub(crate) default: Option<Tag>,
    memo: Memo,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice {
    pub(crate) available: AvailableLocale,
    /// How many better wishes could not be met.
    #[cfg_attr(
        not(feature = "fluent-bundle-0_16"),
        expect(dead_code, reason = "only bundles compete")
    )]
    pub(crate) rank: usize,
}

/// A search among `locales` for one that `has` a message.
pub(crate) struct Search<'a, Has> {
    pub(crate) policy: &'a Policy,
    pub(crate) languages: &'a LanguagePreferences,
    pub(crate) locales: &'a LocaleSet,
    pub(crate) has: Has,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Scripts {
    Same,
    Any,
}

impl<Has: Fn(usize) -> bool> Search<'_, Has> {
    /// The locale that is exactly the caller's first wish. It is what [`Self::run`] would find.
    #[inline(always)]
    pub(crate) fn exact(&self) -> Option<AvailableLocale> {
        let wish = self.languages.first()?;
        let available = self.locales.exact(wish).filter(|available| (self.has)(available.index))?;
        self.policy
            .declared
            .as_ref()
            .is_none_or(|declared| declared.exact(wish).is_some())
            .then_some(available)
    }

    /// Tries the saved language, the header's, the default and `source`, in that order.
    ///
    /// A language in another script than the caller's comes after all that they asked for.
    pub(crate) fn run(&self, source: Tag) -> Option<Choice> {
        let mut rank = 0;
        let mut ranked = |available: Option<AvailableLocale>| {
            rank += 1;
            available.map(|available| Choice { available, rank })
        };
        for scripts in [Scripts::Same, Scripts::Any] {
            if let Some(choice) =
                ranked(self.languages.saved.and_then(|saved| self.meet(saved, scripts, false)))
            {
                return Some(choice);
            }
            for wish in self.languages.accepted() {
                let available = if wish == Tag::ANY {
                    self.any(source)
                } else {
                    self.meet(wish, scripts, true)
                };
                if let Some(choice) = ranked(available) {
                    return Some(choice);
                }
            }
        }
        let mut fallbacks = self.fallbacks(source);
        fallbacks
            .find_map(|tag| ranked(tag.and_then(|tag| self.meet(tag, Scripts::Any, true))))
            .or_else(|| {
                let is_refused =
                    self.fallbacks(source).flatten().any(|tag| self.languages.refuses(tag));
                // A caller who refuses every language still gets one that the renderer declares.
                let despite_refusals = || {
                    self.fallbacks(source)
                        .flatten()
                        .find_map(|tag| self.meet(tag, Scripts::Any, false))
                };
                ranked(is_refused.then(|| self.any(source)).flatten().or_else(despite_refusals))
            })
    }

    fn fallbacks(&self, source: Tag) -> impl Iterator<Item = Option<Tag>> {
        let declared = self
            .policy
            .declared
            .iter()
            .flat_map(LocaleSet::iter)
            .map(|available| Some(available.tag));
        [self.policy.default, Some(source)].into_iter().chain(declared)
    }

    /// Any locale that is not refused.
    fn any(&self, source: Tag) -> Option<AvailableLocale> {
        let mut tags = self
            .fallbacks(source)
            .flatten()
            .chain(self.locales.iter().map(|available| available.tag));
        tags.find_map(|tag| self.meet(tag, Scripts::Any, true))
    }

    /// The nearest locale to a wish, by way of the nearest declared language.
    #[inline]
    fn meet(&self, wish: Tag, scripts: Scripts, heeds_refusals: bool) -> Option<AvailableLocale> {
        let is_allowed =
            |available: AvailableLocale| !(heeds_refusals && self.languages.refuses(available.tag));
        let wish = match &self.policy.declared {
            Some(declared) => self.policy.nearest(declared, wish, scripts, is_allowed)?.tag,
            None => wish,
        };
        self.policy.nearest(self.locales, wish, scripts, |available| {
            (self.has)(available.index) && is_allowed(available)
        })
    }
}

impl Policy {
    #[inline]
    fn nearest(
        &self,
        locales: &LocaleSet,
        mut wish: Tag,
        scripts: Scripts,
        is_fit: impl Fn(AvailableLocale) -> bool,
    ) -> Option<AvailableLocale> {
        if self.memo.is_alias(wish) {
            wish = wish.canonical();
        }
        let mut best: Option<(u8, AvailableLocale)> = None;
        for available in locales.of_language(wish).filter(|available| is_fit(*available)) {
            if available.tag == wish {
                return Some(available);
            }
            // Offers come in the order of their indices, so the first of equals stays.
            let distance = self.memo.distance(wish, available.tag);
            if best.is_none_or(|(least, _)| distance < least) {
                best = Some((distance, available));
            }
        }
        best.filter(|(distance, _)| {
            scripts == Scripts::Any || *distance != Distance::OtherScript.rank()
        })
        .map(|(_, available)| available)
    }
}
