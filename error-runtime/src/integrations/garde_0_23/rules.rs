//! Keeps a rule's code and bound. garde's errors have only a text, so that is where they travel.

use std::borrow::Cow;
use std::fmt::Display;

use garde::i18n::{I18n, InvalidCreditCard, InvalidEmail, InvalidPhoneNumber, InvalidUrl, IpKind};
use serde_json::{Number, Value};

use crate::Violation;

/// It follows a code and a variable's name. No message for people has it.
const SEPARATOR: char = '\u{1f}';
const MAX_CODE_BYTES: usize = 64;
/// The codes of garde's own rules that have no variable.
const PLAIN_CODES: [&str; 8] =
    ["regex", "must_match", "email", "url", "ip", "credit_card", "phone_number", "required"];

/// Words each rule as its code, and a variable if it has one.
pub(super) struct Codes;

type Text = Cow<'static, str>;

fn with_variable(code: &str, name: &str, value: &dyn Display) -> Text {
    format!("{code}{SEPARATOR}{name}{SEPARATOR}{value}").into()
}

macro_rules! rules {
    ($($method:ident($($argument:tt: $type:ty)?) => $text:expr;)*) => {$(
        fn $method(&self $(, $argument: $type)?) -> Text {
            $text.into()
        }
    )*};
}

#[allow(clippy::useless_conversion, reason = "some of the texts are borrowed")]
impl I18n for Codes {
    rules! {
        length_lower_than(min: usize) => with_variable("length", "min", &min);
        length_greater_than(max: usize) => with_variable("length", "max", &max);
        range_lower_than(min: &dyn Display) => with_variable("range", "min", min);
        range_greater_than(max: &dyn Display) => with_variable("range", "max", max);
        contains_missing(needle: &dyn Display) => with_variable("contains", "needle", needle);
        prefix_missing(prefix: &dyn Display) => with_variable("regex", "prefix", prefix);
        suffix_missing(suffix: &dyn Display) => with_variable("regex", "suffix", suffix);
        pattern_no_match(_: &dyn Display) => "regex";
        ascii_invalid() => "regex";
        alphanumeric_invalid() => "regex";
        matches_field_mismatch(_: &dyn Display) => "must_match";
        email_invalid(_: InvalidEmail) => "email";
        url_invalid(_: InvalidUrl) => "url";
        ip_invalid(_: IpKind) => "ip";
        credit_card_invalid(_: InvalidCreditCard) => "credit_card";
        phone_number_invalid(_: InvalidPhoneNumber) => "phone_number";
        required_not_set() => "required";
    }
}

/// The violation that an error's text stands for, with no place yet.
pub(super) fn violation_of(text: &str) -> Violation {
    match text.splitn(3, SEPARATOR).collect::<Vec<_>>()[..] {
        [code @ ("length" | "range"), name @ ("min" | "max"), bound] => {
            // A bound may be of any type that has an order, such as a date.
            let bound = bound.parse::<Number>().map_or(Value::from(bound), Value::Number);
            Violation::new(code).param(name, bound)
        }
        [code @ "contains", name @ "needle", value]
        | [code @ "regex", name @ ("prefix" | "suffix"), value] => {
            Violation::new(code).param(name, value)
        }
        [code] if PLAIN_CODES.contains(&code) => Violation::new(code),
        _ => Violation {
            possible_code: is_code(text).then(|| text.to_owned()),
            ..Violation::new("invalid").rejected_value(text)
        },
    }
}

fn is_code(text: &str) -> bool {
    text.len() <= MAX_CODE_BYTES
        && text.starts_with(|first: char| first.is_ascii_lowercase())
        && text.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'))
}
