//! Which plural form a number takes in a language.

use fixed_decimal::{Decimal, UnsignedDecimal};
use icu_plurals::{PluralCategory, PluralOperands, PluralRuleType, PluralRules};

use super::tag::Tag;

/// The names of the plural forms, in CLDR's order.
pub const CATEGORIES: [&str; 6] = ["zero", "one", "two", "few", "many", "other"];

/// Languages to which CLDR gives one form. ICU4X answers alike for them and for an unknown language.
const ONE_FORM: &str = "bm bo dz hnj id ig ii ja jbo jv kde kea km ko lkt lo ms my nqo osa sah ses sg su th to tpi vi wo yo yue zh";

/// No rule looks at more digits than these, and ICU4X drops those above 10^18.
const HUGE: u64 = 10_u64.pow(17);

/// A plural form, as an index into [`CATEGORIES`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Category(pub u8);

impl Category {
    /// The form that every language has.
    pub const OTHER: Self = Self(5);

    /// The form of this name.
    pub fn named(name: &str) -> Option<Self> {
        let index = match name {
            "zero" => 0,
            "one" => 1,
            "two" => 2,
            "few" => 3,
            "many" => 4,
            "other" => 5,
            _ => return None,
        };
        Some(Self(index))
    }

    /// Its name.
    pub fn name(self) -> &'static str {
        CATEGORIES.get(usize::from(self.0)).unwrap_or(&"other")
    }

    fn from_icu(category: PluralCategory) -> Self {
        Self(match category {
            PluralCategory::Zero => 0,
            PluralCategory::One => 1,
            PluralCategory::Two => 2,
            PluralCategory::Few => 3,
            PluralCategory::Many => 4,
            PluralCategory::Other => 5,
        })
    }
}

/// A language's cardinal or ordinal rules.
#[derive(Debug)]
pub struct Plurals {
    rules: Option<PluralRules>,
    assumed: bool,
}

impl Plurals {
    /// The rules for counting. A language that CLDR does not cover counts as English does.
    pub fn cardinal(tag: Tag) -> Self {
        let own = Self::load(tag, PluralRuleType::Cardinal);
        let has_one_form =
            || ONE_FORM.split(' ').any(|name| Tag::parse(name) == Some(tag.language()));
        if own.categories().count() > 1 || has_one_form() {
            return own;
        }
        Self { assumed: true, ..Self::load(Tag::ENGLISH, PluralRuleType::Cardinal) }
    }

    /// The rules for ranking: first, second, third.
    pub fn ordinal(tag: Tag) -> Self {
        Self::load(tag, PluralRuleType::Ordinal)
    }

    fn load(tag: Tag, kind: PluralRuleType) -> Self {
        Self {
            rules: PluralRules::try_new((&tag.to_icu()).into(), kind.into()).ok(),
            assumed: false,
        }
    }

    /// Whether these are English rules, standing in for a language without data.
    pub fn is_assumed(&self) -> bool {
        self.assumed
    }

    /// The forms that the language has.
    pub fn categories(&self) -> impl Iterator<Item = Category> {
        self.rules.iter().flat_map(PluralRules::categories).map(Category::from_icu)
    }

    /// The form of an integer of this magnitude.
    pub fn of_integer(&self, magnitude: u128) -> Category {
        let kept = (magnitude % u128::from(HUGE)) as u64;
        self.of(if magnitude >= u128::from(HUGE) { HUGE + kept } else { kept }.into())
    }

    /// The form of a decimal, whose visible trailing zeros count: `1.0` is not `1`.
    pub fn of_decimal(&self, number: &Decimal) -> Category {
        if number.nonzero_magnitude_start() < 17 {
            return self.of(number.into());
        }
        let low_digits = number.absolute.clone().with_max_position(17).trimmed_start();
        self.of((&UnsignedDecimal::from(HUGE).concatenated_end(low_digits).unwrap_or(HUGE.into()))
            .into())
    }

    fn of(&self, operands: PluralOperands) -> Category {
        self.rules
            .as_ref()
            .map_or(Category::OTHER, |rules| Category::from_icu(rules.category_for(operands)))
    }
}
