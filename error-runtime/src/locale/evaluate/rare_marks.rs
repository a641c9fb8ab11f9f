//! How numbers are written in the languages that ICU4X's compiled data leaves out.
//!
//! The facts are those of the Unicode CLDR, version 48. A language that writes as English does is
//! not listed.

use error_locale::language::Tag;
use fixed_decimal::{Decimal, Sign};

const NO_BREAK_SPACE: char = '\u{a0}';
const MINUS_SIGN: &str = "\u{2212}";

/// One language's digits and marks.
#[derive(Clone, Copy)]
pub(super) struct Marks {
    minus: &'static str,
    /// The other digits follow it in Unicode.
    zero: char,
    group: char,
    decimal: char,
    /// How many digits the last group has, and how many each one before it.
    group_sizes: (i16, i16),
}

const ENGLISH: Marks =
    Marks { minus: "-", zero: '0', group: ',', decimal: '.', group_sizes: (3, 3) };
const SPACE_AND_COMMA: Marks = Marks { group: NO_BREAK_SPACE, decimal: ',', ..ENGLISH };
const ARABIC: Marks =
    Marks { minus: "\u{61c}-", zero: '\u{660}', group: '\u{66c}', decimal: '\u{66b}', ..ENGLISH };
const EASTERN_ARABIC: Marks = Marks { minus: "\u{200e}-\u{200e}", zero: '\u{6f0}', ..ARABIC };

impl Marks {
    /// Nothing, if ICU4X has the locale's marks.
    pub(super) fn of(locale: Tag) -> Option<Self> {
        Some(match locale.to_icu().language.as_str() {
            "agq" | "bas" | "dua" | "dyo" | "ewo" | "kab" | "ksf" | "nmg" | "os" | "shi"
            | "smn" | "tzm" | "yav" | "zgh" => SPACE_AND_COMMA,
            "ff" if !is_written_in(locale, "Adlm") => SPACE_AND_COMMA,
            "se" => Self { minus: MINUS_SIGN, ..SPACE_AND_COMMA },
            "tok" => Self { group_sizes: (2, 2), ..SPACE_AND_COMMA },
            "dje" | "khq" | "mfe" | "ses" | "twq" => Self { group: NO_BREAK_SPACE, ..ENGLISH },
            "fur" | "jgo" | "kkj" | "kl" | "ln" | "lu" | "mgh" | "mua" | "nnh" | "rn" | "seh"
            | "sg" => Self { group: '.', decimal: ',', ..ENGLISH },
            "gsw" => Self { minus: MINUS_SIGN, group: '\'', ..ENGLISH },
            "wae" => Self { group: '\'', decimal: ',', ..ENGLISH },
            "ccp" => Self { zero: '\u{11136}', group_sizes: (3, 2), ..ENGLISH },
            "dz" => Self { zero: '\u{f20}', group_sizes: (3, 2), ..ENGLISH },
            "ars" => ARABIC,
            "lrc" | "mzn" => EASTERN_ARABIC,
            "pa" | "uz" if is_written_in(locale, "Arab") => EASTERN_ARABIC,
            _ => return None,
        })
    }

    pub(super) fn format(self, number: &Decimal, is_grouped: bool) -> String {
        let mut text = String::new();
        if number.sign == Sign::Negative {
            text.push_str(self.minus);
        }
        let (last_size, other_size) = self.group_sizes;
        for magnitude in number.magnitude_range().rev() {
            if magnitude == -1 {
                text.push(self.decimal);
            }
            let digit = u32::from(self.zero) + u32::from(number.digit_at(magnitude));
            text.extend(char::from_u32(digit));
            if is_grouped && magnitude >= last_size && (magnitude - last_size) % other_size == 0 {
                text.push(self.group);
            }
        }
        text
    }
}

fn is_written_in(locale: Tag, script: &str) -> bool {
    matches!(locale.likely().to_icu().script, Some(own) if own.as_str() == script)
}
