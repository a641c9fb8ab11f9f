//! Which plural form a number takes in a language.

use fixed_decimal::{Decimal, UnsignedDecimal};
use icu_plurals::{PluralCategory, PluralOperands, PluralRuleType, PluralRules};

use super::rare_plurals::{self, Digits, Rare, Rule};
use super::tag::Tag;

/// The names of the plural forms, in CLDR's order.
pub const CATEGORIES: [&str; 6] = ["zero", "one", "two", "few", "many", "other"];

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
        Some(Self(CATEGORIES.iter().position(|known| *known == name)? as u8))
    }

    /// Its name.
    pub fn name(self) -> &'static str {
        CATEGORIES.get(usize::from(self.0)).unwrap_or(&"other")
    }

    fn from_icu(category: PluralCategory) -> Self {
        match category {
            PluralCategory::Zero => Self(0),
            PluralCategory::One => Self(1),
            PluralCategory::Two => Self(2),
            PluralCategory::Few => Self(3),
            PluralCategory::Many => Self(4),
            PluralCategory::Other => Self::OTHER,
        }
    }
}

/// A language's cardinal or ordinal rules.
#[derive(Debug)]
pub struct Plurals {
    rules: Rules,
    assumed: bool,
}

#[derive(Debug)]
enum Rules {
    Icu(Option<PluralRules>),
    Own(Rule),
}

impl Plurals {
    /// The rules for counting. A language that CLDR does not cover counts as English does.
    pub fn cardinal(tag: Tag) -> Self {
        let own = Self::load(tag, PluralRuleType::Cardinal);
        if own.categories().count() > 1 {
            return own;
        }
        match rare_plurals::cardinal(tag) {
            Some(rare) => Self::rare(rare, PluralRuleType::Cardinal),
            None => Self { assumed: true, ..Self::load(Tag::ENGLISH, PluralRuleType::Cardinal) },
        }
    }

    /// The rules for ranking: first, second, third.
    pub fn ordinal(tag: Tag) -> Self {
        match rare_plurals::ordinal(tag) {
            Some(rare) => Self::rare(rare, PluralRuleType::Ordinal),
            None => Self::load(tag, PluralRuleType::Ordinal),
        }
    }

    fn load(tag: Tag, kind: PluralRuleType) -> Self {
        // ICU4X finds no rules for a language in its less usual script, as in `sr-Latn` or `sr-ME`.
        // Only Portuguese has rules that differ by region.
        let mut id = tag.to_icu();
        id.script = None;
        id.region = id.region.filter(|_| id.language.as_str() == "pt");
        let rules = PluralRules::try_new((&id).into(), kind.into()).ok();
        Self { rules: Rules::Icu(rules), assumed: false }
    }

    fn rare(rare: Rare, kind: PluralRuleType) -> Self {
        match rare {
            Rare::Like(model) => Self::load(Tag::parse(model).unwrap_or(Tag::ENGLISH), kind),
            Rare::Own(rule) => Self { rules: Rules::Own(rule), assumed: false },
        }
    }

    /// Whether these are English rules, standing in for a language without data.
    pub fn is_assumed(&self) -> bool {
        self.assumed
    }

    /// The forms that the language has, in CLDR's order.
    pub fn categories(&self) -> impl Iterator<Item = Category> {
        let mut has = [false; CATEGORIES.len()];
        let note = |form: PluralCategory| has[usize::from(Category::from_icu(form).0)] = true;
        match &self.rules {
            Rules::Icu(rules) => rules.iter().flat_map(PluralRules::categories).for_each(note),
            Rules::Own(rule) => rare_plurals::forms(*rule).for_each(note),
        }
        (0..).zip(has).filter(|(_, has)| *has).map(|(index, _)| Category(index))
    }

    /// The form of an integer of this magnitude.
    pub fn of_integer(&self, magnitude: u128) -> Category {
        let kept = (magnitude % u128::from(HUGE)) as u64;
        let integer = if magnitude >= u128::from(HUGE) { HUGE + kept } else { kept };
        self.of(integer.into(), || Digits::whole(integer))
    }

    /// The form of a decimal, whose visible trailing zeros count: `1.0` is not `1`.
    pub fn of_decimal(&self, number: &Decimal) -> Category {
        if number.nonzero_magnitude_start() < 17 {
            return self.of(number.into(), || Digits::of(number));
        }
        let low_digits = number.absolute.clone().with_max_position(17).trimmed_start();
        let kept = UnsignedDecimal::from(HUGE).concatenated_end(low_digits).unwrap_or(HUGE.into());
        self.of((&kept).into(), || Digits::of(&kept))
    }

    fn of(&self, operands: PluralOperands, digits: impl FnOnce() -> Digits) -> Category {
        Category::from_icu(match &self.rules {
            Rules::Icu(Some(rules)) => rules.category_for(operands),
            Rules::Icu(None) => PluralCategory::Other,
            Rules::Own(rule) => rule(digits()),
        })
    }
}
