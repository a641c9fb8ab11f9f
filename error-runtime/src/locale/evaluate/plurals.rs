//! Each locale's plural rules and direction, loaded at first use and then read without a lock.

use error_locale::language::{Category, Plurals, Tag, is_right_to_left};
use fixed_decimal::Decimal;

use super::once_map::OnceMap;

#[derive(Default)]
pub(super) struct PluralCache(OnceMap<Tag, Rules>);

struct Rules {
    cardinal: Plurals,
    ordinal: Plurals,
    is_right_to_left: bool,
}

impl PluralCache {
    fn rules(&self, locale: Tag) -> &Rules {
        let load = || Rules {
            cardinal: Plurals::cardinal(locale),
            ordinal: Plurals::ordinal(locale),
            is_right_to_left: is_right_to_left(locale),
        };
        self.0.get_or_insert(locale, locale.hash_code() as u64, load)
    }

    pub(super) fn is_right_to_left(&self, locale: Tag) -> bool {
        self.rules(locale).is_right_to_left
    }

    pub(super) fn of_integer(&self, locale: Tag, magnitude: u128) -> Category {
        self.rules(locale).cardinal.of_integer(magnitude)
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
