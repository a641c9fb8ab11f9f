//! Exact decimals, and what `NUMBER()` does to them.

use error_locale::language::Tag;
use error_locale::number_options::NumberOptions;
use fixed_decimal::{Decimal, Sign, SignedRoundingMode, UnsignedDecimal, UnsignedRoundingMode};
use icu_decimal::DecimalFormatter;
use icu_decimal::options::GroupingStrategy;

use crate::value::Param;

const HALF_AWAY_FROM_ZERO: SignedRoundingMode =
    SignedRoundingMode::Unsigned(UnsignedRoundingMode::HalfExpand);

/// A finite number with its visible digits.
pub(super) struct Amount {
    pub(super) decimal: Decimal,
    /// Set by `NUMBER()`, which alone applies a locale's marks.
    options: Option<NumberOptions>,
}

impl Amount {
    pub(super) fn parse(digits: &str) -> Option<Self> {
        Some(Self { decimal: digits.parse().ok()?, options: None })
    }

    pub(super) fn of(param: Param<'_>) -> Option<Self> {
        match param {
            Param::Integer(is_negative, magnitude) => {
                let sign = if is_negative { Sign::Negative } else { Sign::None };
                Some(Self {
                    decimal: Decimal::new(sign, UnsignedDecimal::from(magnitude)),
                    options: None,
                })
            }
            Param::F32(number) => Self::parse(&number.to_string()),
            Param::F64(number) => Self::parse(&number.to_string()),
            _ => None,
        }
    }

    /// As in `Intl.NumberFormat`, significant digits win over fraction digits.
    pub(super) fn formatted(self, options: NumberOptions) -> Self {
        let mut decimal = self.decimal;
        let is_significant = options.significant_digits() != (None, None);
        let (least, most) =
            if is_significant { options.significant_digits() } else { options.fraction_digits() };
        let position = |decimal: &Decimal, digits: u8| {
            let first = if is_significant {
                decimal.nonzero_magnitude_start().saturating_add(1)
            } else {
                0
            };
            first.saturating_sub(digits.into())
        };
        if let Some(most) = most {
            decimal.round_with_mode(position(&decimal, most), HALF_AWAY_FROM_ZERO);
            decimal.absolute.trim_end();
        }
        if let Some(least) = least
            .map(|least| position(&decimal, least))
            .filter(|least| least < decimal.magnitude_range().start())
        {
            decimal.absolute.pad_end(least);
        }
        decimal.absolute.pad_start(options.integer_digits().unwrap_or(1).into());
        Self { decimal, options: Some(options) }
    }

    pub(super) fn is_ordinal(&self) -> bool {
        self.options.is_some_and(|options| options.ordinal)
    }

    /// The digits as a Fluent literal has them.
    pub(super) fn digits(&self) -> String {
        Decimal::new(self.decimal.sign, self.decimal.absolute.clone().trimmed_start()).to_string()
    }

    pub(super) fn print(&self, locale: Tag, out: &mut Vec<u8>) {
        let formatter = self.options.and_then(|options| {
            let grouping =
                if options.grouping { GroupingStrategy::Auto } else { GroupingStrategy::Never };
            DecimalFormatter::try_new((&locale.to_icu()).into(), grouping.into()).ok()
        });
        match formatter {
            Some(formatter) => {
                Param::Display(&formatter.format(&self.decimal)).print(usize::MAX, out)
            }
            None => Param::Display(&self.decimal).print(usize::MAX, out),
        }
    }
}
