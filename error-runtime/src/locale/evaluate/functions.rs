//! Calls the application's Fluent functions, which have fluent-bundle's signature.

use std::collections::BTreeMap;

use error_locale::language::Tag;
use error_locale::number_options::NumberOptions;
use fluent_bundle::types::{FluentNumber, FluentNumberType};
use fluent_bundle::{FluentArgs, FluentValue};
use intl_memoizer::concurrent::IntlLangMemoizer;

use super::Value;
use super::number::Amount;
use crate::value::Param;

pub(crate) type Function =
    dyn for<'a> Fn(&[FluentValue<'a>], &FluentArgs<'_>) -> FluentValue<'a> + Send + Sync;
pub(crate) type Functions = BTreeMap<String, Box<Function>>;

/// The largest integer below which an `f64` holds every one.
const MAX_EXACT: u128 = 1 << 53;
const MAX_FRACTION_DIGITS: usize = 100;

/// An integer that an `f64` would round is passed as text.
pub(crate) fn to_fluent(param: Param<'_>, limit: usize) -> FluentValue<'static> {
    match param {
        Param::None => FluentValue::None,
        Param::Integer(_, magnitude) if magnitude > MAX_EXACT => param.to_text(limit).into(),
        Param::Integer(..) | Param::F32(_) | Param::F64(_) => number(&param.to_text(limit)),
        _ => param.to_text(limit).into(),
    }
}

fn number(digits: &str) -> FluentValue<'static> {
    digits.parse::<FluentNumber>().map_or(FluentValue::Error, FluentValue::Number)
}

/// As [`to_fluent`], for a literal or the result of `NUMBER()`.
fn exact(digits: String) -> FluentValue<'static> {
    let whole = digits.trim_start_matches('-').split('.').next().unwrap_or_default();
    if whole.parse().is_ok_and(|whole: u128| whole <= MAX_EXACT) {
        number(&digits)
    } else {
        digits.into()
    }
}

pub(super) fn call<'a>(
    name: &str,
    function: &Function,
    arguments: impl Iterator<Item = (&'a str, Value<'a>)>,
    limit: usize,
    locale: Tag,
) -> Value<'a> {
    let (mut positional, mut named) = (Vec::new(), FluentArgs::new());
    for (name, value) in arguments {
        let value = match value {
            Value::Param(param) => to_fluent(param, limit),
            Value::Text(text) => FluentValue::String(text),
            Value::Amount(amount) => exact(amount.digits()),
        };
        if name.is_empty() { positional.push(value) } else { named.set(name, value) }
    }
    let text = |text: &str| Value::Text(Param::Text(text).to_text(limit).into());
    match function(&positional, &named) {
        FluentValue::String(result) => text(&result),
        FluentValue::Number(mut result) => {
            result.options.minimum_fraction_digits = result
                .options
                .minimum_fraction_digits
                .map(|digits| digits.min(MAX_FRACTION_DIGITS));
            match Amount::parse(result.as_string().trim_end_matches('.')) {
                Some(amount) if result.options.r#type == FluentNumberType::Ordinal => {
                    Value::Amount(amount.formatted(NumberOptions::ordinal()))
                }
                Some(amount) => Value::Amount(amount),
                None => Value::Param(Param::F64(result.value)),
            }
        }
        FluentValue::Custom(custom) => text(&custom.as_string_threadsafe(&IntlLangMemoizer::new(
            locale.to_icu().to_string().parse().unwrap_or_default(),
        ))),
        FluentValue::None => Value::Param(Param::None),
        FluentValue::Error => text(&format!("{name}()")),
    }
}
