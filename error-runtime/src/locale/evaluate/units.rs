//! `CURRENCY()`, `DURATION()`, `BYTES()` and percentages.
//!
//! icu_experimental changes with each release, so no other file names it.

use error_locale::builtins::{Builtin, ListStyle};
use error_locale::language::Tag;
use error_locale::number_options::NumberOptions;
use error_locale::packed::program::{Arguments, Expr};
use error_locale::units::{CurrencyDisplay, CurrencyOptions, DurationOptions};
use fixed_decimal::{Decimal, Sign};
use icu_decimal::DecimalFormatter;
use icu_experimental::dimension::currency::CurrencyType;
use icu_experimental::dimension::currency::formatter::CurrencyFormatter;
use icu_experimental::dimension::currency::options::CurrencyUsage;
use icu_experimental::dimension::percent::formatter::PercentFormatter;
use icu_experimental::dimension::units::categorized_formatter::CategorizedFormatter;
use icu_experimental::dimension::units::options::Width;
use icu_experimental::measure::category::{CategorizedMeasureUnit, Duration};
use icu_list::ListFormatter;
use icu_list::options::{ListFormatterOptions, ListLength};

use super::number::{ExactNumber, HALF_AWAY_FROM_ZERO};
use super::rare_marks::Marks;
use super::{Evaluator, Params, Value};
use crate::error::{Param, unit_table};

/// The currencies that the Unicode CLDR, version 48, has in common use, and those of ISO 4217 that
/// are only counted in. ICU4X would give any other code two digits, and so round a sum of bitcoin away.
const CURRENCIES: &str = "\
AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BOV BRL BSD BTN BWP BYN \
BZD CAD CDF CHE CHF CHW CLF CLP CNH CNY COP COU CRC CUC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR \
FJD FKP GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL HRK HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES \
KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR MWK \
MXN MXV MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF SAR SBD \
SCR SDG SEK SGD SHP SLE SLL SOS SRD SSP STN SVC SYP SZL THB TJS TMT TND TOP TRY TTD TWD TZS UAH UGX \
USD USN UYI UYU UYW UZS VED VES VND VUV WST XAF XCD XCG XDR XOF XPF XSU YER ZAR ZMW ZWG ZWL";

type TimeUnit = fn() -> CategorizedMeasureUnit<Duration>;

/// Months and years have no fixed length.
const TIME_UNITS: [(u128, TimeUnit); 4] = [
    (86_400, Duration::day),
    (3600, Duration::hour),
    (60, Duration::minute),
    (1, Duration::second),
];

impl<'a> Evaluator<'a> {
    /// A value that is no finite number prints as it would without the call.
    pub(super) fn quantity<'e>(&self, function: Builtin, arguments: Arguments<'e>) -> Value<'e>
    where
        'a: 'e,
    {
        let mut values = Vec::new();
        let mut currency = CurrencyOptions::default();
        let mut duration = DurationOptions::default();
        for argument in arguments.iter() {
            match argument {
                ("", expression) => values.push(self.value(expression)),
                // The message was checked, unless it was meant for a function that is not registered.
                (name, Expr::String(text)) => {
                    drop((currency.set(name, text), duration.set(name, text)))
                }
                _ => {}
            }
        }
        let mut values = values.into_iter();
        let amount = match values.next().unwrap_or(Value::Param(Param::None)).into_number() {
            Ok(amount) => amount.formatted(NumberOptions::default()),
            Err(other) => return other,
        };
        let text = match (function, values.next()) {
            (Builtin::Duration, _) => self.duration(amount, duration),
            (Builtin::Bytes, _) => self.bytes(amount.decimal),
            (_, Some(Value::Text(code))) => self.money(amount, &code, currency),
            (_, Some(Value::Param(code))) => {
                self.money(amount, &code.to_text(self.options.max_value_bytes), currency)
            }
            _ => self.money(amount, "", currency),
        };
        Value::Text(text.into())
    }

    fn money(&self, mut amount: ExactNumber, code: &str, options: CurrencyOptions) -> String {
        let code = code.trim();
        let Some(known) = CURRENCIES.split(' ').find(|known| known.eq_ignore_ascii_case(code))
        else {
            return self.beside(&amount, code);
        };
        if Marks::of(self.locale).is_none()
            && let Some(text) = format_money(self.locale, &amount.decimal, known, options)
        {
            return text;
        }
        // ICU4X lacks the language, but its English shows the currency's digits.
        let plain = CurrencyOptions { display: CurrencyDisplay::Code, is_accounting: false };
        let mut digits =
            format_money(Tag::ENGLISH, &amount.decimal, known, plain).unwrap_or_default();
        digits.retain(|c| c.is_ascii_digit() || c == '.' || c == '-');
        amount.decimal = digits.parse().unwrap_or(amount.decimal);
        self.beside(&amount, known)
    }

    /// The number with all of its digits, and then its unit.
    fn beside(&self, amount: &ExactNumber, unit: &str) -> String {
        let mut text = String::new();
        amount.print(self.locale, &mut text);
        if unit.is_empty() { text } else { format!("{text}\u{a0}{unit}") }
    }

    fn duration(&self, seconds: ExactNumber, options: DurationOptions) -> String {
        let whole = seconds.decimal.absolute.clone().expanded(0);
        let left = whole.to_string().parse().ok();
        let text = left.and_then(|left| {
            format_duration(self.locale, seconds.decimal.sign, left, options.style)
        });
        text.unwrap_or_else(|| self.beside(&seconds, "s"))
    }

    fn bytes(&self, count: Decimal) -> String {
        let table = unit_table();
        let in_unit = |row: usize| {
            let mut value = count.clone();
            value.multiply_pow10(-3 * row as i16);
            value.round_with_mode(-1, HALF_AWAY_FROM_ZERO);
            Decimal::new(value.sign, value.absolute.trimmed_end().trimmed_start())
        };
        // Rounding comes first, so 999,999 bytes are 1 MB.
        let largest = table.variants.count() - 1;
        let row =
            (0..largest).find(|row| in_unit(*row).nonzero_magnitude_start() < 3).unwrap_or(largest);

        // The source's symbols are those of the SI, which suit any language.
        let messages = self.overlay.messages(table);
        let unit_in = |column: usize| messages.program(messages.cell(row, column).detail);
        let own = self
            .policy
            .same_language(messages.locales(), self.locale, |column| unit_in(column).is_some());
        let mut text = String::new();
        if let Some(unit) = unit_in(own.unwrap_or(messages.source()).index) {
            let params = &in_unit(row);
            Evaluator { params, has_marks: false, is_in_unit: true, ..*self }.run(unit, &mut text);
        }
        text
    }
}

/// The one variable of a unit's message.
impl Params for Decimal {
    fn get(&self, _: u8) -> Param<'_> {
        Param::Decimal(self)
    }
}

fn format_money(
    locale: Tag,
    amount: &Decimal,
    code: &str,
    options: CurrencyOptions,
) -> Option<String> {
    let load = match options.display {
        CurrencyDisplay::Symbol => CurrencyFormatter::try_new_symbol,
        CurrencyDisplay::NarrowSymbol => CurrencyFormatter::try_new_symbol_narrow,
        CurrencyDisplay::Code => CurrencyFormatter::try_new_code,
    };
    let usage =
        if options.is_accounting { CurrencyUsage::Accounting } else { CurrencyUsage::Standard };
    let currency = CurrencyType::try_from_str(code).ok()?;
    let formatter = load((&locale.to_icu()).into(), currency, usage.into()).ok()?;
    Some(formatter.format_fixed_decimal(amount).to_string())
}

fn format_duration(
    locale: Tag,
    mut sign: Sign,
    mut seconds: u128,
    style: ListStyle,
) -> Option<String> {
    let (width, length) = match style {
        ListStyle::Long => (Width::Long, ListLength::Wide),
        ListStyle::Short => (Width::Short, ListLength::Short),
        ListStyle::Narrow => (Width::Narrow, ListLength::Narrow),
    };
    let locale = locale.to_icu();
    let mut parts = Vec::new();
    for (size, unit) in TIME_UNITS {
        let count = seconds / size;
        seconds %= size;
        if count > 0 || size == 1 && parts.is_empty() {
            let formatter =
                CategorizedFormatter::try_new_outlier((&locale).into(), unit(), width.into())
                    .ok()?;
            let count = Decimal::new(std::mem::replace(&mut sign, Sign::None), count.into());
            parts.push(formatter.format_fixed_decimal(&count).to_string());
        }
    }
    let options = ListFormatterOptions::default().with_length(length);
    Some(
        ListFormatter::try_new_unit((&locale).into(), options)
            .ok()?
            .format(parts.iter())
            .to_string(),
    )
}

/// A number that is already multiplied, with the language's percent sign.
pub(super) fn format_percent(
    locale: Tag,
    number: &Decimal,
    digits: DecimalFormatter,
) -> Option<String> {
    let locale = (&locale.to_icu()).into();
    let formatter =
        PercentFormatter::try_new_with_decimal_formatter(locale, digits, Default::default())
            .ok()?;
    Some(formatter.format(number).to_string())
}
