//! One message as a list of operations, with its terms and references inlined.
//!
//! A *block* is a little-endian `u32` length and that many bytes. Each operation and each
//! expression is a code byte followed by blocks.

use crate::language::Category;
use crate::number_options::NumberOptions;

pub(crate) const OP_TEXT: u8 = 0;
pub(crate) const OP_PARAM: u8 = 1;
pub(crate) const OP_VALUE: u8 = 2;
pub(crate) const OP_SELECT: u8 = 3;
/// Set on an operation that Fluent wraps in isolation marks.
pub(crate) const ISOLATED: u8 = 0x80;

pub(crate) const EXPR_PARAM: u8 = 0;
pub(crate) const EXPR_STRING: u8 = 1;
pub(crate) const EXPR_NUMBER: u8 = 2;
pub(crate) const EXPR_PATTERN: u8 = 3;
pub(crate) const EXPR_FORMAT: u8 = 4;
pub(crate) const EXPR_CALL: u8 = 5;
pub(crate) const EXPR_ABSENT: u8 = 6;

/// A key's code is its plural category, or one of these.
pub(crate) const KEY_NAME: u8 = 6;
pub(crate) const KEY_NUMBER: u8 = 7;
pub(crate) const KEY_DEFAULT: u8 = 0x80;

/// Splits a block off the front.
#[inline]
pub(crate) fn take_block<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let (length, rest) = bytes.split_first_chunk::<4>()?;
    let (block, rest) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
    *bytes = rest;
    Some(block)
}

#[inline]
fn take_byte(bytes: &mut &[u8]) -> Option<u8> {
    let (byte, rest) = bytes.split_first()?;
    *bytes = rest;
    Some(*byte)
}

pub(crate) fn push_block(out: &mut Vec<u8>, block: &[u8]) {
    out.extend_from_slice(&(block.len() as u32).to_le_bytes());
    out.extend_from_slice(block);
}

/// A compiled pattern; it iterates over its operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Program<'a>(pub &'a [u8]);

impl<'a> Program<'a> {
    /// Takes the next operation, and whether it is wrapped in isolation marks.
    #[inline]
    pub fn step(&mut self) -> Option<(Op<'a>, bool)> {
        let bytes = &mut self.0;
        let code = take_byte(bytes)?;
        let op = match code & !ISOLATED {
            OP_TEXT => Op::Text(take_block(bytes)?),
            OP_PARAM => Op::Param(take_byte(bytes)?),
            OP_VALUE => Op::Value(take_block(bytes)?),
            _ => Op::Select(take_block(bytes)?, Arms(take_block(bytes)?)),
        };
        Some((op, code & ISOLATED != 0))
    }

    /// The JSON-escaped text, if that is all there is.
    #[inline]
    pub fn fixed_text(self) -> Option<&'a [u8]> {
        match self.0 {
            [OP_TEXT, a, b, c, d, text @ ..]
                if u32::from_le_bytes([*a, *b, *c, *d]) as usize == text.len() =>
            {
                Some(text)
            }
            [] => Some(&[]),
            _ => None,
        }
    }

    /// Whether it is one selector, of which some variant is blank.
    pub fn has_blank_variant(mut self) -> bool {
        match self.step() {
            Some((Op::Select(_, arms), _)) if self.0.is_empty() => {
                arms.iter().any(|arm| arm.body.is_blank() || arm.body.has_blank_variant())
            }
            _ => false,
        }
    }

    /// Whether any of its variants prints a parameter whose slot passes the test.
    pub fn prints(mut self, test: &dyn Fn(u8) -> bool) -> bool {
        std::iter::from_fn(|| self.step()).any(|(op, _)| match op {
            Op::Text(_) => false,
            Op::Param(slot) => test(slot),
            Op::Value(value) => Expr::read(value).prints(test),
            Op::Select(_, arms) => arms.iter().any(|arm| arm.body.prints(test)),
        })
    }

    /// Whether any of its variants gives the parameter in a slot to `CURRENCY()` as the code.
    pub fn takes_as_currency(mut self, slot: u8) -> bool {
        std::iter::from_fn(|| self.step()).any(|(op, _)| match op {
            Op::Text(_) | Op::Param(_) => false,
            Op::Value(value) => match Expr::read(value) {
                Expr::Call("CURRENCY", arguments) => {
                    matches!(arguments.iter().nth(1), Some((_, Expr::Param(code))) if code == slot)
                }
                Expr::Pattern(program) => program.takes_as_currency(slot),
                _ => false,
            },
            Op::Select(_, arms) => arms.iter().any(|arm| arm.body.takes_as_currency(slot)),
        })
    }

    /// Whether it prints nothing but spaces, whatever the parameters.
    pub fn is_blank(self) -> bool {
        matches!(self.fixed_text(), Some(text) if text.trim_ascii().is_empty())
    }
}

/// The program that prints `text` as it is.
pub fn literal(text: &str) -> Vec<u8> {
    let mut escaped = Vec::new();
    crate::json_text::escape(text, &mut escaped);
    let mut program = vec![OP_TEXT];
    push_block(&mut program, &escaped);
    program
}

/// One step of a [`Program`].
#[derive(Clone, Copy, Debug)]
pub enum Op<'a> {
    /// Prints text that is already JSON-escaped.
    Text(&'a [u8]),
    /// Prints the parameter in a slot.
    Param(u8),
    /// Prints the [`Expr`] in these bytes.
    Value(&'a [u8]),
    /// Runs the arm that the [`Expr`] in these bytes picks.
    Select(&'a [u8], Arms<'a>),
}

/// A value.
#[derive(Clone, Copy, Debug)]
pub enum Expr<'a> {
    /// The parameter in a slot.
    Param(u8),
    /// Unescaped text.
    String(&'a str),
    /// A decimal's digits.
    Number(&'a str),
    /// The text that a program prints.
    Pattern(Program<'a>),
    /// `NUMBER()` of the expression in these bytes.
    Format(NumberOptions, &'a [u8]),
    /// One of the application's functions.
    Call(&'a str, Arguments<'a>),
    /// An argument that a term was not given, or an attribute that it lacks.
    Absent,
}

impl<'a> Expr<'a> {
    /// Reads the expression that fills `bytes`.
    #[inline]
    pub fn read(bytes: &'a [u8]) -> Self {
        match bytes {
            [EXPR_PARAM, slot] => Self::Param(*slot),
            _ => Self::read_compound(bytes).unwrap_or(Self::Absent),
        }
    }

    fn prints(self, test: &dyn Fn(u8) -> bool) -> bool {
        match self {
            Self::Param(slot) => test(slot),
            Self::Pattern(program) => program.prints(test),
            Self::Call(_, arguments) => arguments.iter().any(|(_, argument)| argument.prints(test)),
            Self::String(_) | Self::Number(_) | Self::Format(..) | Self::Absent => false,
        }
    }

    fn read_compound(mut bytes: &'a [u8]) -> Option<Self> {
        Some(match take_byte(&mut bytes)? {
            EXPR_STRING => Self::String(str::from_utf8(bytes).ok()?),
            EXPR_NUMBER => Self::Number(str::from_utf8(bytes).ok()?),
            EXPR_PATTERN => Self::Pattern(Program(bytes)),
            EXPR_FORMAT => {
                let (options, number) = bytes.split_first_chunk()?;
                Self::Format(NumberOptions::from_bytes(*options), number)
            }
            EXPR_CALL => {
                Self::Call(str::from_utf8(take_block(&mut bytes)?).ok()?, Arguments(bytes))
            }
            _ => return None,
        })
    }
}

/// A call's arguments. A positional one has an empty name.
#[derive(Clone, Debug, Copy)]
pub struct Arguments<'a>(&'a [u8]);

impl<'a> Arguments<'a> {
    /// Each name and value.
    pub fn iter(mut self) -> impl Iterator<Item = (&'a str, Expr<'a>)> {
        std::iter::from_fn(move || {
            Some((
                str::from_utf8(take_block(&mut self.0)?).ok()?,
                Expr::read(take_block(&mut self.0)?),
            ))
        })
    }
}

/// A selector's variants.
#[derive(Clone, Copy, Debug)]
pub struct Arms<'a>(&'a [u8]);

impl<'a> Arms<'a> {
    /// Each variant, in the order written.
    #[inline]
    pub fn iter(mut self) -> impl Iterator<Item = Arm<'a>> {
        std::iter::from_fn(move || {
            let bytes = &mut self.0;
            Some(Arm {
                code: take_byte(bytes)?,
                key: take_block(bytes)?,
                body: Program(take_block(bytes)?),
            })
        })
    }
}

/// One variant of a selector.
#[derive(Clone, Copy, Debug)]
pub struct Arm<'a> {
    code: u8,
    /// A name, or a number without needless zeros.
    pub key: &'a [u8],
    /// What it prints.
    pub body: Program<'a>,
}

impl Arm<'_> {
    /// Whether it is taken when no key matches.
    #[inline]
    pub fn is_default(&self) -> bool {
        self.code & KEY_DEFAULT != 0
    }

    /// Whether the key is a number.
    #[inline]
    pub fn is_number(&self) -> bool {
        self.code & !KEY_DEFAULT == KEY_NUMBER
    }

    /// Whether the key names this plural form.
    #[inline]
    pub fn is_category(&self, category: Category) -> bool {
        self.code & !KEY_DEFAULT == category.0
    }
}

/// A decimal without the zeros that leave its value unchanged, as number keys are stored.
pub fn number_key(digits: &str) -> &str {
    let trimmed = if digits.contains('.') {
        digits.trim_end_matches('0').trim_end_matches('.')
    } else {
        digits
    };
    if trimmed == "-0" { "0" } else { trimmed }
}
