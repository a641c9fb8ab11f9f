//! Calls the application's Fluent functions, which have fluent-bundle's signature.

use std::collections::BTreeMap;

use error_locale::language::Tag;
use error_locale::number_options::NumberOptions;
use fluent_bundle::types::{FluentNumber, FluentNumberType};
use fluent_bundle::{FluentArgs, FluentValue};
use intl_memoizer::concurrent::IntlLangMemoizer;

use super::Value;
use super::number::ExactNumber;
use crate::error::Param;

type Arguments<'i, 'a> = &'i mut dyn Iterator<Item = (&'a str, Value<'a>)>;
type Call = dyn for<'a> Fn(&FunctionContext, Arguments<'_, 'a>, usize) -> Value<'a> + Send + Sync;

/// The application's functions by name. Each brings its conversions with it, so a program that has
/// none links nothing of fluent-bundle.
#[derive(Default)]
pub(crate) struct Functions(BTreeMap<String, Box<Call>>);

impl Functions {
    pub(crate) fn insert<F>(&mut self, name: String, function: F)
    where
        F: for<'a> Fn(&FunctionContext, &[FluentValue<'a>], &FluentArgs<'_>) -> FluentValue<'a>
            + Send
            + Sync
            + 'static,
    {
        let own_name = name.clone();
        self.0.insert(
            name,
            Box::new(move |context, arguments, limit| {
                call(&own_name, &function, arguments, limit, context)
            }),
        );
    }

    pub(super) fn get(&self, name: &str) -> Option<&Call> {
        self.0.get(name).map(Box::as_ref)
    }
}

/// Whom a message is being written for. A function that is registered with
/// [`function_with_context`](crate::RendererBuilder::function_with_context) is given it.
#[derive(Debug)]
pub struct FunctionContext {
    pub(super) locale: Tag,
    pub(super) utc_offset: i32,
}

impl FunctionContext {
    /// The language tag of the message that makes the call, such as `pt-BR`.
    pub fn locale(&self) -> String {
        self.locale.to_icu().to_string()
    }

    /// The caller's [offset](crate::Context::utc_offset), in seconds east of UTC.
    pub fn utc_offset(&self) -> i32 {
        self.utc_offset
    }
}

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
    match digits.parse() {
        Ok(number) => FluentValue::Number(number),
        Err(_) => FluentValue::Error,
    }
}

/// As [`to_fluent`], for a literal or the result of `NUMBER()`.
fn number_or_text(digits: String) -> FluentValue<'static> {
    let whole = digits.trim_start_matches('-').split('.').next().unwrap_or_default();
    match whole.parse::<u128>() {
        Ok(whole) if whole <= MAX_EXACT => number(&digits),
        _ => digits.into(),
    }
}

fn call<'a>(
    name: &str,
    function: &impl for<'v> Fn(&FunctionContext, &[FluentValue<'v>], &FluentArgs<'_>) -> FluentValue<'v>,
    arguments: Arguments<'_, 'a>,
    limit: usize,
    context: &FunctionContext,
) -> Value<'a> {
    let mut positional = Vec::new();
    let mut named = FluentArgs::new();
    for (name, value) in arguments {
        let value = match value {
            Value::Param(param) => to_fluent(param, limit),
            Value::Text(text) => FluentValue::String(text),
            Value::Number(number) => number_or_text(number.digits()),
        };
        if name.is_empty() {
            positional.push(value);
        } else {
            named.set(name, value);
        }
    }
    let text = match function(context, &positional, &named) {
        FluentValue::Number(number) => return from_fluent_number(number),
        FluentValue::None => return Value::Param(Param::None),
        FluentValue::String(text) => text,
        FluentValue::Custom(custom) => {
            let language = context.locale().parse().unwrap_or_default();
            custom.as_string_threadsafe(&IntlLangMemoizer::new(language))
        }
        FluentValue::Error => format!("{name}()").into(),
    };
    Value::Text(Param::Text(&text).to_text(limit).into())
}

fn from_fluent_number(mut fluent: FluentNumber) -> Value<'static> {
    if let Some(digits) = &mut fluent.options.minimum_fraction_digits {
        *digits = MAX_FRACTION_DIGITS.min(*digits);
    }
    let Some(number) = ExactNumber::parse(fluent.as_string().trim_end_matches('.')) else {
        return Value::Param(Param::F64(fluent.value));
    };
    if fluent.options.r#type == FluentNumberType::Ordinal {
        return Value::Number(number.formatted(NumberOptions::ordinal()));
    }
    Value::Number(number)
}
