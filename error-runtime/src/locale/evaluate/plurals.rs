//! Each locale's plural rules, loaded at first use and then read without a lock.

use std::sync::OnceLock;

use error_locale::language::{Category, Plurals, Tag};
use fixed_decimal::Decimal;

/// A locale that finds every slot taken loads its rules each time.
const SLOTS: usize = 128;
/// Most counts in errors are small, and their forms are kept in a table.
const SMALL: usize = 128;

pub(super) struct PluralCache(Box<[OnceLock<Rules>]>);

struct Rules {
    locale: Tag,
    small: [Category; SMALL],
    cardinal: Plurals,
    ordinal: Plurals,
}

impl Default for PluralCache {
    fn default() -> Self {
        Self((0..SLOTS).map(|_| OnceLock::new()).collect())
    }
}

impl Rules {
    fn load(locale: Tag) -> Self {
        let cardinal = Plurals::cardinal(locale);
        let small = std::array::from_fn(|count| cardinal.of_integer(count as u128));
        Self { locale, small, cardinal, ordinal: Plurals::ordinal(locale) }
    }
}

impl PluralCache {
    #[inline]
    fn find(&self, locale: Tag) -> Option<&Rules> {
        let slots = (0..SLOTS).filter_map(|step| self.0.get((locale.hash_code() + step) % SLOTS));
        slots
            .map(|slot| slot.get_or_init(|| Rules::load(locale)))
            .find(|rules| rules.locale == locale)
    }

    #[inline(always)]
    pub(super) fn of_integer(&self, locale: Tag, magnitude: u128) -> Category {
        match self.0.get(locale.hash_code() % SLOTS).and_then(OnceLock::get) {
            Some(rules) if rules.locale == locale && magnitude < SMALL as u128 => {
                rules.small[magnitude as usize]
            }
            _ => self.of_any_integer(locale, magnitude),
        }
    }

    #[inline(never)]
    fn of_any_integer(&self, locale: Tag, magnitude: u128) -> Category {
        match self.find(locale) {
            Some(rules) if magnitude < SMALL as u128 => rules.small[magnitude as usize],
            Some(rules) => rules.cardinal.of_integer(magnitude),
            None => Plurals::cardinal(locale).of_integer(magnitude),
        }
    }

    pub(super) fn of_decimal(&self, locale: Tag, number: &Decimal, is_ordinal: bool) -> Category {
        match (self.find(locale), is_ordinal) {
            (Some(rules), true) => rules.ordinal.of_decimal(number),
            (Some(rules), false) => rules.cardinal.of_decimal(number),
            (None, true) => Plurals::ordinal(locale).of_decimal(number),
            (None, false) => Plurals::cardinal(locale).of_decimal(number),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_slot_keeps_one_locale() {
        let cache = PluralCache::default();
        let locale = |index: usize| Tag::parse(&format!("en-test{index}")).unwrap();
        let kept = |index| cache.find(locale(index)).map(std::ptr::from_ref);
        let first: Vec<_> = (0..SLOTS).map(|index| kept(index).unwrap()).collect();
        assert_eq!((0..=SLOTS).filter_map(kept).collect::<Vec<_>>(), first);
    }
}
