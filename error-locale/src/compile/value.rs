//! What an expression is known to be before any parameter has a value.

use super::VariableUse;
use crate::diagnostic::DiagnosticKind;
use crate::number_options::NumberOptions;
use crate::source::Site;

pub(super) enum Value<'a> {
    Param(VariableUse<'a>),
    String(String),
    /// Decimal digits without leading zeros.
    Number(String),
    /// A program.
    Pattern(Vec<u8>),
    /// A selector's expression and its arms, both encoded.
    Select(Vec<u8>, Vec<u8>),
    Format(NumberOptions, Box<Value<'a>>),
    /// A positional argument has an empty name.
    Call(&'a str, Vec<(&'a str, Value<'a>)>),
    /// No value. It holds the diagnostic that printing it would be, unless one is already reported.
    Absent(Option<Box<Absence<'a>>>),
}

pub(super) struct Absence<'a> {
    pub(super) kind: DiagnosticKind,
    pub(super) site: Site<'a>,
    pub(super) problem: String,
    pub(super) help: String,
}

impl<'a> Value<'a> {
    pub(super) fn string(literal: &str) -> Self {
        Self::String(fluent_syntax::unicode::unescape_unicode_to_string(literal).into_owned())
    }

    pub(super) fn number(literal: &str) -> Self {
        Self::Number(without_leading_zeros(literal))
    }

    pub(super) fn absent(
        kind: DiagnosticKind,
        site: Site<'a>,
        problem: String,
        help: String,
    ) -> Self {
        Self::Absent(Some(Box::new(Absence { kind, site, problem, help })))
    }
}

pub(super) fn without_leading_zeros(literal: &str) -> String {
    let sign = if literal.starts_with('-') { "-" } else { "" };
    let digits = literal[sign.len()..].trim_start_matches('0');
    let zero = if digits.is_empty() || digits.starts_with('.') { "0" } else { "" };
    format!("{sign}{zero}{digits}")
}
