//! Each locale's plural rules, loaded at first use and then read without a lock.

use error_locale::language::{Category, Plurals, Tag};
use fixed_decimal::Decimal;

use crate::value::OnceMap;

/// Most counts in errors are below this, and their forms are kept in a table.
const SMALL: usize = 128;

#[derive(Default)]
pub(super) struct PluralCache(OnceMap<Tag, Rules>);

struct Rules {
    small: [Category; SMALL],
    cardinal: Plurals,
    ordinal: Plurals,
}

impl Rules {
    #[cold]
    fn load(locale: Tag) -> Self {
        let cardinal = Plurals::cardinal(locale);
        let small = std::array::from_fn(|count| cardinal.of_integer(count as u128));
        Self { small, cardinal, ordinal: Plurals::ordinal(locale) }
    }
}

impl PluralCache {
    #[inline]
    fn rules(&self, locale: Tag) -> &Rules {
        self.0.get_or_insert(locale, locale.hash_code() as u64, move || Rules::load(locale))
    }

    #[inline]
    pub(super) fn of_integer(&self, locale: Tag, magnitude: u128) -> Category {
        let rules = self.rules(locale);
        if magnitude < SMALL as u128 {
            return rules.small[magnitude as usize];
        }
        rules.cardinal.of_integer(magnitude)
    }

    pub(super) fn of_decimal(&self, locale: Tag, number: &Decimal, is_ordinal: bool) -> Category {
        let rules = self.rules(locale);
        if is_ordinal {
            rules.ordinal.of_decimal(number)
        } else {
            rules.cardinal.of_decimal(number)
        }
    }
}
