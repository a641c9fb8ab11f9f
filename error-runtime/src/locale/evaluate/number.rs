//! Exact decimals, and what `NUMBER()` does to them.

use error_locale::language::Tag;
use error_locale::number_options::NumberOptions;
use fixed_decimal::{Decimal, Sign, SignedRoundingMode, UnsignedDecimal, UnsignedRoundingMode};
use icu_decimal::DecimalFormatter;
use icu_decimal::options::GroupingStrategy;

use super::rare_marks::Marks;
use crate::error::Param;
use crate::value::Output;

pub(super) const HALF_AWAY_FROM_ZERO: SignedRoundingMode =
    SignedRoundingMode::Unsigned(UnsignedRoundingMode::HalfExpand);

/// The significant digits that an `f64` always keeps. Those after them may be arithmetic's error.
const RELIABLE_DIGITS: u8 = 15;
/// A float that is this short once rounded is taken to have been meant so.
const MAX_MEANT_DIGITS: i16 = 12;

/// A finite number with its visible digits.
pub(super) struct ExactNumber {
    pub(super) decimal: Decimal,
    /// Set by `NUMBER()`, which alone applies a locale's marks.
    options: Option<NumberOptions>,
    is_float: bool,
}

impl ExactNumber {
    pub(super) fn parse(digits: &str) -> Option<Self> {
        Some(Self { decimal: digits.parse().ok()?, options: None, is_float: false })
    }

    pub(super) fn of(param: Param<'_>) -> Option<Self> {
        match param {
            Param::Integer(is_negative, magnitude) => {
                let sign = if is_negative { Sign::Negative } else { Sign::None };
                let decimal = Decimal::new(sign, UnsignedDecimal::from(magnitude));
                Some(Self { decimal, options: None, is_float: false })
            }
            Param::F32(number) => Self::parse(&number.to_string()),
            Param::Decimal(digits) => Self::parse(&digits.to_string()),
            Param::F64(number) => {
                Some(Self { is_float: true, ..Self::parse(&number.to_string())? })
            }
            _ => None,
        }
    }

    /// As in `Intl.NumberFormat`, significant digits win over fraction digits.
    pub(super) fn formatted(self, options: NumberOptions) -> Self {
        let mut decimal = self.decimal;
        if self.is_float {
            drop_float_error(&mut decimal);
        }
        let counts_significant = options.significant_digits() != (None, None);
        let (fewest, mut most) = if counts_significant {
            options.significant_digits()
        } else {
            options.fraction_digits()
        };
        if options.percent {
            decimal.multiply_pow10(2);
            decimal.absolute.trim_start();
            if !counts_significant {
                most = most.or(fewest).or(Some(0));
            }
        }
        if let Some(most) = most {
            let last = last_position(&decimal, most, counts_significant);
            decimal.round_with_mode(last, HALF_AWAY_FROM_ZERO);
            decimal.absolute.trim_end();
        }
        if let Some(fewest) = fewest {
            let last = last_position(&decimal, fewest, counts_significant);
            if last < *decimal.magnitude_range().start() {
                decimal.absolute.pad_end(last);
            }
        }
        decimal.absolute.pad_start(options.integer_digits().unwrap_or(1).into());
        Self { decimal, options: Some(options), is_float: false }
    }

    pub(super) fn is_ordinal(&self) -> bool {
        matches!(self.options, Some(options) if options.ordinal)
    }

    /// The digits as a Fluent literal has them.
    pub(super) fn digits(&self) -> String {
        Decimal::new(self.decimal.sign, self.decimal.absolute.clone().trimmed_start()).to_string()
    }

    pub(super) fn print(&self, locale: Tag, out: &mut dyn Output) {
        if let Some(options) = self.options
            && let Some(marks) = Marks::of(locale)
        {
            out.push_text(&marks.format(&self.decimal, options.grouping));
            return out.push_text(if options.percent { "%" } else { "" });
        }
        #[cfg(feature = "units")]
        if self.options.is_some_and(|options| options.percent)
            && let Some(digits) = self.formatter(locale)
            && let Some(text) = super::units::format_percent(locale, &self.decimal, digits)
        {
            return out.push_text(&text);
        }
        match self.formatter(locale) {
            Some(formatter) => {
                Param::Display(&formatter.format(&self.decimal)).print(usize::MAX, out)
            }
            None => Param::Display(&self.decimal).print(usize::MAX, out),
        }
    }

    fn formatter(&self, locale: Tag) -> Option<DecimalFormatter> {
        let grouping =
            if self.options?.grouping { GroupingStrategy::Auto } else { GroupingStrategy::Never };
        DecimalFormatter::try_new((&locale.to_icu()).into(), grouping.into()).ok()
    }
}

/// Makes 3.3 of 3.3000000000000003, and leaves 0.3333333333333333 as it is.
fn drop_float_error(decimal: &mut Decimal) {
    let last = last_position(decimal, RELIABLE_DIGITS, true);
    if decimal.nonzero_magnitude_end() >= last {
        return;
    }
    let mut rounded = decimal.clone();
    rounded.round_with_mode(last, HALF_AWAY_FROM_ZERO);
    rounded.absolute.trim_end();
    let digits = rounded.nonzero_magnitude_start() - rounded.nonzero_magnitude_end() + 1;
    if digits <= MAX_MEANT_DIGITS {
        *decimal = rounded;
    }
}

/// The power of ten of the last digit, where the number shows this many significant or fraction digits.
fn last_position(decimal: &Decimal, digits: u8, counts_significant: bool) -> i16 {
    if !counts_significant {
        return -i16::from(digits);
    }
    decimal.nonzero_magnitude_start().saturating_add(1).saturating_sub(digits.into())
}
