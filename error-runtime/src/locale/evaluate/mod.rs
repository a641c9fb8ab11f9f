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

use std::borrow::Cow;

use error_locale::language::{Category, Tag};
use error_locale::packed::program::{Arguments, Arm, Arms, Expr, Op, Program, number_key};

use self::number::ExactNumber;
use self::plurals::PluralCache;
use crate::value::{Output, Param};

const FIRST_STRONG_ISOLATE: &str = "\u{2068}";
const POP_DIRECTIONAL_ISOLATE: &str = "\u{2069}";

/// The renderer's part in evaluating.
pub(crate) struct Options {
    pub(crate) max_value_bytes: usize,
    pub(crate) isolation_marks: bool,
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
            isolation_marks: false,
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
}

pub(crate) struct Evaluator<'a> {
    pub(crate) options: &'a Options,
    pub(crate) locale: Tag,
    /// In seconds east of UTC.
    #[cfg_attr(not(any(feature = "datetime", feature = "fluent-bundle-0_16")), expect(dead_code))]
    pub(crate) utc_offset: i32,
    pub(crate) params: &'a dyn Params,
}

/// What an expression comes to.
enum Value<'a> {
    Param(Param<'a>),
    Text(Cow<'a, str>),
    Number(ExactNumber),
}

impl<'a> Evaluator<'a> {
    pub(crate) fn run(&self, mut program: Program<'_>, out: &mut dyn Output) {
        while let Some((op, is_isolated)) = program.step() {
            let has_marks = is_isolated && self.options.isolation_marks;
            if has_marks {
                out.push_escaped(FIRST_STRONG_ISOLATE.as_bytes());
            }
            match op {
                Op::Text(text) => out.push_escaped(text),
                Op::Param(slot) => self.params.get(slot).print(self.options.max_value_bytes, out),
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

    fn print_value(&self, value: Value<'_>, out: &mut dyn Output) {
        match value {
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
            Expr::Format(options, argument) => match self.value(Expr::read(argument)) {
                Value::Number(number) => Value::Number(number.formatted(options)),
                Value::Param(param) => match ExactNumber::of(param) {
                    Some(number) => Value::Number(number.formatted(options)),
                    None => Value::Param(param),
                },
                Value::Text(text) => Value::Text(text),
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
        let mut values = arguments.iter().map(|(name, argument)| (name, self.value(argument)));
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
            Value::Param(param @ (Param::Integer(..) | Param::F32(_) | Param::F64(_))) => {
                ExactNumber::of(param)
            }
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
