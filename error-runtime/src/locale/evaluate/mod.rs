//! Runs a compiled message.
//!
//! fluent-bundle is not used here. Its plural rules are out of date, its numbers pass through
//! `f64`, and it would have to parse the locales at start-up and allocate for each message.

#[cfg(feature = "datetime")]
mod datetime;
#[cfg(feature = "fluent-bundle-0_16")]
pub(crate) mod functions;
#[cfg(feature = "list")]
mod list;
mod number;
mod once_map;
mod plurals;
mod rare_marks;
#[cfg(feature = "units")]
mod units;

use std::borrow::Cow;

use error_locale::language::{Category, Tag};
use error_locale::packed::program::{Arguments, Arm, Arms, Expr, Op, Program, number_key};

use self::number::ExactNumber;
use self::plurals::PluralCache;
use crate::error::Param;
use crate::value::Output;

const FIRST_STRONG_ISOLATE: &str = "\u{2068}";
const POP_DIRECTIONAL_ISOLATE: &str = "\u{2069}";

/// The renderer's part in evaluating.
pub(crate) struct Options {
    pub(crate) max_value_bytes: usize,
    /// Without a value, the language's direction decides.
    pub(crate) isolation_marks: Option<bool>,
    plurals: PluralCache,
    #[cfg(feature = "datetime")]
    datetimes: datetime::DateTimeCache,
    #[cfg(feature = "fluent-bundle-0_16")]
    pub(crate) functions: functions::Functions,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            max_value_bytes: 4096,
            isolation_marks: None,
            plurals: PluralCache::default(),
            #[cfg(feature = "datetime")]
            datetimes: datetime::DateTimeCache::default(),
            #[cfg(feature = "fluent-bundle-0_16")]
            functions: functions::Functions::default(),
        }
    }
}

/// Where a message's variables come from.
pub(crate) trait Params {
    fn get(&self, slot: u8) -> Param<'_>;

    /// Appends an `ApiValue`'s word or an error's detail. Only an error's own fields can be those.
    fn write_part(&self, part: Param<'_>, _: Tag, out: &mut dyn Output) {
        part.print(usize::MAX, out);
    }

    /// What a parameter that [has parts](Param::has_parts) prints, with about `limit` bytes at most.
    fn translate(&self, param: Param<'_>, locale: Tag, limit: usize) -> String {
        let mut text = String::new();
        if !param.is_list() {
            self.write_part(param, locale, &mut text);
            return text;
        }
        let mut separator = "";
        param.each(&mut |item| {
            text.push_str(std::mem::replace(&mut separator, ", "));
            text.push_str(&self.translate(item, locale, limit));
            text.len() <= limit
        });
        Param::Text(&text).to_text(limit)
    }
}

pub(crate) struct Evaluator<'a> {
    pub(crate) options: &'a Options,
    pub(crate) locale: Tag,
    /// In seconds east of UTC.
    #[cfg_attr(not(any(feature = "datetime", feature = "fluent-bundle-0_16")), expect(dead_code))]
    pub(crate) utc_offset: i32,
    pub(crate) params: &'a dyn Params,
    /// Whether it writes the isolation marks that the options ask for.
    pub(crate) has_marks: bool,
    /// These two find the units of `BYTES()`.
    #[cfg(feature = "units")]
    pub(crate) overlay: &'a super::Overlay,
    #[cfg(feature = "units")]
    pub(crate) policy: &'a super::LanguagePolicy,
    /// Whether it runs a unit's own message, in which `BYTES()` would never end.
    #[cfg(feature = "units")]
    pub(crate) is_in_unit: bool,
}

/// What an expression comes to.
enum Value<'a> {
    Param(Param<'a>),
    Text(Cow<'a, str>),
    Number(ExactNumber),
}

impl Value<'_> {
    /// The value itself is the error, if it is no finite number.
    fn into_number(self) -> Result<ExactNumber, Self> {
        match self {
            Self::Number(number) => Ok(number),
            Self::Param(param) => ExactNumber::of(param).ok_or(self),
            Self::Text(_) => Err(self),
        }
    }
}

impl<'a> Evaluator<'a> {
    pub(crate) fn without_marks(self) -> Self {
        Self { has_marks: false, ..self }
    }

    fn isolates(&self) -> bool {
        let by_direction = || self.options.plurals.is_right_to_left(self.locale);
        self.has_marks && self.options.isolation_marks.unwrap_or_else(by_direction)
    }
    pub(crate) fn run(&self, mut program: Program<'_>, out: &mut dyn Output) {
        while let Some((op, is_isolated)) = program.step() {
            let has_marks = is_isolated && self.isolates();
            if has_marks {
                out.push_escaped(FIRST_STRONG_ISOLATE.as_bytes());
            }
            match op {
                Op::Text(text) => out.push_escaped(text),
                Op::Param(slot) => self.print_value(Value::Param(self.params.get(slot)), out),
                Op::Value(expression) => self.print(Expr::read(expression), out),
                Op::Select(selector, arms) => {
                    if let Some(arm) = self.select(Expr::read(selector), arms) {
                        self.run(arm, out);
                    }
                }
            }
            if has_marks {
                out.push_escaped(POP_DIRECTIONAL_ISOLATE.as_bytes());
            }
        }
    }

    fn print(&self, expression: Expr<'_>, out: &mut dyn Output) {
        if let Expr::Pattern(program) = expression {
            return self.run(program, out);
        }
        self.print_value(self.value(expression), out);
    }

    /// Makes text of a value that has parts.
    fn translated<'v>(&self, value: Value<'v>) -> Value<'v> {
        match value {
            Value::Param(param) if param.has_parts() => Value::Text(
                self.params.translate(param, self.locale, self.options.max_value_bytes).into(),
            ),
            _ => value,
        }
    }

    fn print_value(&self, value: Value<'_>, out: &mut dyn Output) {
        match self.translated(value) {
            Value::Param(param) => param.print(self.options.max_value_bytes, out),
            Value::Text(text) => out.push_text(&text),
            Value::Number(number) => number.print(self.locale, out),
        }
    }

    fn value<'e>(&self, expression: Expr<'e>) -> Value<'e>
    where
        'a: 'e,
    {
        match expression {
            Expr::Param(slot) => Value::Param(self.params.get(slot)),
            Expr::String(text) => Value::Text(text.into()),
            Expr::Number(digits) => match ExactNumber::parse(digits) {
                Some(number) => Value::Number(number),
                None => Value::Text(digits.into()),
            },
            Expr::Pattern(program) => {
                let mut text = String::new();
                self.run(program, &mut text);
                Value::Text(text.into())
            }
            Expr::Format(options, argument) => match self.value(Expr::read(argument)).into_number()
            {
                Ok(number) => Value::Number(number.formatted(options)),
                Err(other) => other,
            },
            Expr::Call(name, arguments) => self.call(name, arguments),
            Expr::Absent => Value::Param(Param::None),
        }
    }

    /// The application's function wins over a built-in one. One that was never registered gives its
    /// first argument, so the client still has it.
    fn call<'e>(&self, name: &str, arguments: Arguments<'e>) -> Value<'e>
    where
        'a: 'e,
    {
        let mut values =
            arguments.iter().map(|(name, argument)| (name, self.translated(self.value(argument))));
        #[cfg(feature = "fluent-bundle-0_16")]
        if let Some(function) = self.options.functions.get(name) {
            let limit = self.options.max_value_bytes;
            let context =
                functions::FunctionContext { locale: self.locale, utc_offset: self.utc_offset };
            return function(&context, &mut values, limit);
        }
        #[cfg(feature = "datetime")]
        if name == "DATETIME" {
            return self.datetime(arguments);
        }
        #[cfg(feature = "list")]
        if name == "LIST" {
            return Value::Text(self.list(arguments).into());
        }
        #[cfg(feature = "units")]
        if let Some(function) = error_locale::builtins::Builtin::named(name)
            && function.feature() == "units"
            && !self.is_in_unit
        {
            return self.quantity(function, arguments);
        }
        tracing::warn!(
            target: "error_runtime",
            function = name,
            "a message calls a Fluent function that is not registered"
        );
        match values.next() {
            Some((_, first)) => first,
            None => Value::Param(Param::None),
        }
    }

    fn select<'p>(&self, selector: Expr<'_>, arms: Arms<'p>) -> Option<Program<'p>> {
        // An integer needs no decimal to be made of it.
        if let Expr::Param(slot) = selector
            && let Param::Integer(is_negative, magnitude) = self.params.get(slot)
        {
            let category = self.options.plurals.of_integer(self.locale, magnitude);
            return pick(arms, |arm| {
                arm.is_category(category)
                    || arm.is_number() && is_integer(arm.key, is_negative, magnitude)
            });
        }
        self.select_by_value(selector, arms)
    }

    fn select_by_value<'p>(&self, selector: Expr<'_>, arms: Arms<'p>) -> Option<Program<'p>> {
        let number = match self.value(selector) {
            Value::Number(number) => Some(number),
            Value::Param(
                param @ (Param::Integer(..) | Param::F32(_) | Param::F64(_) | Param::Decimal(_)),
            ) => ExactNumber::of(param),
            Value::Param(Param::Text(text)) => return pick_by_name(arms, text),
            Value::Param(param) => {
                return pick_by_name(arms, &param.to_text(self.options.max_value_bytes));
            }
            Value::Text(text) => return pick_by_name(arms, &text),
        };
        let Some(number) = number else {
            return pick(arms, |arm| arm.is_category(Category::OTHER));
        };
        let category =
            self.options.plurals.of_decimal(self.locale, &number.decimal, number.is_ordinal());
        pick(arms, |arm| {
            arm.is_category(category)
                || arm.is_number() && arm.key == number_key(&number.digits()).as_bytes()
        })
    }
}

/// The first arm that matches, else the default.
fn pick<'p>(arms: Arms<'p>, is_match: impl Fn(&Arm<'p>) -> bool) -> Option<Program<'p>> {
    let mut default = None;
    for arm in arms.iter() {
        if is_match(&arm) {
            return Some(arm.body);
        }
        if arm.is_default() {
            default = Some(arm.body);
        }
    }
    default
}

fn pick_by_name<'p>(arms: Arms<'p>, name: &str) -> Option<Program<'p>> {
    pick(arms, |arm| !arm.is_number() && arm.key == name.as_bytes())
}

fn is_integer(key: &[u8], is_negative: bool, magnitude: u128) -> bool {
    let digits = if is_negative { key.strip_prefix(b"-") } else { Some(key) };
    digits == Some(itoa::Buffer::new().format(magnitude).as_bytes())
}
