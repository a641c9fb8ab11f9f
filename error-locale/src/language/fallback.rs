//! Aliases, scripts and parents, from CLDR by way of ICU4X.

use icu_locale::fallback::LocaleFallbackConfig;
use icu_locale::subtags::language;
use icu_locale::{Locale, LocaleCanonicalizer, LocaleExpander, LocaleFallbacker};

use super::tag::Tag;
use crate::sorted::sorted_by_key;

static CANONICALIZER: LocaleCanonicalizer = LocaleCanonicalizer::new_common();
static EXPANDER: LocaleExpander = LocaleExpander::new_common();

impl Tag {
    /// The tag with aliases replaced: `iw` gives `he`.
    #[must_use]
    pub fn canonical(self) -> Self {
        let mut locale = Locale::from(self.to_icu());
        CANONICALIZER.canonicalize(&mut locale);
        // CLDR makes `no` the parent of `nb`, and both name the same written language.
        if locale.id.language == language!("no") {
            locale.id.language = language!("nb");
        }
        self.with_icu(&locale.id)
    }

    /// The tag with its likely script and region filled in: `zh-TW` gives `zh-Hant-TW`.
    #[must_use]
    pub fn likely(self) -> Self {
        let mut id = self.to_icu();
        EXPANDER.maximize(&mut id);
        self.with_icu(&id)
    }

    /// Whether the two have one language and one script.
    pub fn reads_as(self, other: Self) -> bool {
        self == other
            || self.language() == other.language() && self.likely().has_script_of(other.likely())
    }

    /// Whether two tags that are [`likely`](Self::likely) ones have one script.
    #[inline]
    pub fn has_script_of(self, other: Self) -> bool {
        self.script() == other.script()
    }
}

/// Whether a language is written from right to left.
///
/// ICU4X's own answer would link the likely script of every language that there is.
pub fn is_right_to_left(tag: Tag) -> bool {
    const SCRIPTS: &str = "Adlm Arab Hebr Mand Mend Nkoo Rohg Samr Syrc Thaa Yezi";
    const RARE_LANGUAGES: &str = "aeb apc ars ary arz azb bal bgn ckb dv glk haz khw lad lah lrc luz mzn nqo pnb rhg sdh skr syr trw yi";
    let id = tag.likely().to_icu();
    match id.script {
        Some(script) => SCRIPTS.split(' ').any(|known| known == script.as_str()),
        None => RARE_LANGUAGES.split(' ').any(|known| known == id.language.as_str()),
    }
}

/// How far one locale is from another of its language. Nearer sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Distance {
    /// The same tag.
    Same,
    /// A locale that it inherits from; a smaller number is a nearer one.
    Ancestor(u8),
    /// It has the same likely region, or a parent region in common: `es-MX` and `es-AR`.
    Sibling,
    /// The language's main region: `en-US` for `en-GB`.
    Main,
    /// Any other region.
    Cousin,
    /// It is written in another script.
    OtherScript,
}

impl Distance {
    /// A number that sorts as the distances do.
    #[inline]
    pub fn rank(self) -> u8 {
        match self {
            Self::Same => 0,
            Self::Ancestor(steps) => 1 + steps,
            Self::Sibling => 100,
            Self::Main => 101,
            Self::Cousin => 102,
            Self::OtherScript => 103,
        }
    }
}

/// A tag with what is needed to measure its distance to others.
#[derive(Clone, Copy, Debug)]
pub struct FallbackChain {
    tag: Tag,
    likely: Tag,
    /// Its own region and then its parents'; zeros, for the bare language, fill the rest.
    regions: [u64; 4],
}

impl FallbackChain {
    /// Looks the tag's parents up.
    pub fn of(tag: Tag) -> Self {
        let fallbacker = LocaleFallbacker::new().for_config(LocaleFallbackConfig::default());
        let mut chain = fallbacker.fallback_for(tag.to_icu().into());
        let mut regions = [0; 4];
        for region in &mut regions[..3] {
            let step = chain.get();
            *region = tag.with_icu(&(step.language, None, step.region).into()).region();
            if *region == 0 {
                break;
            }
            chain.step();
        }
        Self { tag, likely: tag.likely(), regions }
    }

    /// The distance to `other`, or nothing if it is another language.
    pub fn distance(&self, other: Tag) -> Option<Distance> {
        if other.language() != self.tag.language() {
            return None;
        }
        if other == self.tag {
            return Some(Distance::Same);
        }
        let likely = other.likely();
        if !likely.has_script_of(self.likely) {
            return Some(Distance::OtherScript);
        }
        Some(self.generation(other).map(Distance::Ancestor).unwrap_or_else(|| {
            let theirs = Self::of(other).regions;
            let shares_parent =
                self.regions.iter().any(|region| *region != 0 && theirs.contains(region));
            if shares_parent || likely.region() == self.likely.region() {
                Distance::Sibling
            } else if likely.region() == other.language().likely().region() {
                Distance::Main
            } else {
                Distance::Cousin
            }
        }))
    }

    /// How many steps up `other` is, given that it has the same language and script.
    fn generation(&self, other: Tag) -> Option<u8> {
        let steps = self.regions.iter().position(|region| *region == other.region())? as u8;
        // `zh-Hans` inherits from `zh`, so `zh` must not inherit from `zh-Hans`.
        let is_broader = steps > 0 || other.covers(self.tag);
        (is_broader && other.variant() == 0).then_some(steps * 2 + u8::from(other.script() == 0))
    }

    /// The indices of the tags that this one inherits from, nearest first.
    pub fn ancestors(tag: Tag, among: &[Tag]) -> Vec<usize> {
        let relatives = (0..among.len()).filter(|index| among[*index].language() == tag.language());
        let found = relatives
            .filter(|index| among[*index] != tag)
            .filter_map(|index| Some((Self::of(tag).distance(among[index])?, index)))
            .filter(|(distance, _)| matches!(distance, Distance::Ancestor(_)));
        sorted_by_key(found, |(distance, _)| *distance)
            .into_iter()
            .map(|(_, index)| index)
            .collect()
    }
}
