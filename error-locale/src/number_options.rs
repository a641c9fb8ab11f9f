//! The options of `NUMBER()`, which follow those of `Intl.NumberFormat`.

use crate::diagnostic::meant;

/// The options that take a count of digits, with the least and the most that each takes.
const DIGIT_OPTIONS: [(&str, u8, u8); 5] = [
    ("minimumIntegerDigits", 1, 21),
    ("minimumFractionDigits", 0, 100),
    ("maximumFractionDigits", 0, 100),
    ("minimumSignificantDigits", 1, 21),
    ("maximumSignificantDigits", 1, 21),
];

const UNSET: u8 = u8::MAX;

/// How a number is written and which plural rules it follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NumberOptions {
    /// Whether it is a rank rather than a count.
    pub ordinal: bool,
    /// Whether its digits are grouped.
    pub grouping: bool,
    /// Whether it is multiplied by 100, and has the language's percent sign.
    pub percent: bool,
    digits: [u8; 5],
}

impl Default for NumberOptions {
    fn default() -> Self {
        Self { ordinal: false, grouping: true, percent: false, digits: [UNSET; 5] }
    }
}

impl NumberOptions {
    /// The options of a rank.
    pub fn ordinal() -> Self {
        Self { ordinal: true, grouping: false, ..Self::default() }
    }

    /// The least number of digits before the decimal mark.
    pub fn integer_digits(self) -> Option<u8> {
        self.count(0)
    }

    /// The least and the most digits after the decimal mark.
    pub fn fraction_digits(self) -> (Option<u8>, Option<u8>) {
        (self.count(1), self.count(2))
    }

    /// The least and the most significant digits.
    pub fn significant_digits(self) -> (Option<u8>, Option<u8>) {
        (self.count(3), self.count(4))
    }

    fn count(self, option: usize) -> Option<u8> {
        Some(self.digits[option]).filter(|count| *count != UNSET)
    }

    /// Sets an option, or says how it should have been written.
    pub(crate) fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        if let Some(option) = DIGIT_OPTIONS.iter().position(|(known, ..)| *known == name) {
            let (_, least, most) = DIGIT_OPTIONS[option];
            let count = value.parse().ok().filter(|count| (least..=most).contains(count));
            self.digits[option] =
                count.ok_or(format!("`{name}` takes a whole number from {least} to {most}"))?;
            let is_upside_down = |range: (Option<u8>, Option<u8>)| matches!(range, (Some(least), Some(most)) if least > most);
            if is_upside_down(self.fraction_digits()) || is_upside_down(self.significant_digits()) {
                return Err("the minimum must not be above the maximum".to_owned());
            }
            return Ok(());
        }
        match (name, value) {
            ("type", "cardinal" | "ordinal") => self.ordinal = value == "ordinal",
            // Fluent has no booleans, so files for other Fluent libraries write numbers.
            ("useGrouping", "true" | "1") => self.grouping = true,
            ("useGrouping", "false" | "0") => self.grouping = false,
            ("style", "decimal" | "percent") => self.percent = value == "percent",
            ("type", _) => return Err(r#"`type` is "cardinal" or "ordinal""#.to_owned()),
            ("useGrouping", _) => return Err(r#"`useGrouping` is "true" or "false""#.to_owned()),
            ("style", "currency") | ("currency" | "currencyDisplay", _) => {
                return Err(
                    r#"write `CURRENCY($amount, "EUR")`, with the feature `units`"#.to_owned()
                );
            }
            ("style", _) => return Err(r#"`style` is "decimal" or "percent""#.to_owned()),
            _ => {
                let names = DIGIT_OPTIONS.iter().map(|(name, ..)| *name).chain([
                    "style",
                    "type",
                    "useGrouping",
                ]);
                return Err(meant(name, names, "the options are"));
            }
        }
        Ok(())
    }

    /// The options that differ from the defaults, as they are written in a message.
    pub(crate) fn written(self) -> impl Iterator<Item = String> {
        let counts = (0..DIGIT_OPTIONS.len()).filter_map(move |option| {
            Some(format!("{}: {}", DIGIT_OPTIONS[option].0, self.count(option)?))
        });
        let flags = [
            (self.percent, r#"style: "percent""#),
            (self.ordinal, r#"type: "ordinal""#),
            (!self.grouping, r#"useGrouping: "false""#),
        ];
        counts
            .chain(flags.into_iter().filter(|(is_set, _)| *is_set).map(|(_, text)| text.to_owned()))
    }

    pub(crate) fn to_bytes(self) -> [u8; 8] {
        let [a, b, c, d, e] = self.digits;
        [self.ordinal.into(), self.grouping.into(), self.percent.into(), a, b, c, d, e]
    }

    pub(crate) fn from_bytes([ordinal, grouping, percent, digits @ ..]: [u8; 8]) -> Self {
        Self { ordinal: ordinal != 0, grouping: grouping != 0, percent: percent != 0, digits }
    }
}
