//! The options of `CURRENCY()` and `DURATION()`, which follow those of `Intl`.

use crate::builtins::{ListStyle, choose};
use crate::diagnostic::meant;

/// How a currency is named.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum CurrencyDisplay {
    /// `CA$`.
    #[default]
    Symbol,
    /// `$`.
    NarrowSymbol,
    /// `CAD`.
    Code,
}

/// The options of `CURRENCY()`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CurrencyOptions {
    /// `currencyDisplay`.
    pub display: CurrencyDisplay,
    /// Whether `currencySign` is `"accounting"`, which may put a debt in brackets.
    pub is_accounting: bool,
}

impl CurrencyOptions {
    /// Sets an option, or says how it should have been written.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        use CurrencyDisplay::{Code, NarrowSymbol, Symbol};
        let displays = [("symbol", Symbol), ("narrowSymbol", NarrowSymbol), ("code", Code)];
        let signs = [("standard", false), ("accounting", true)];
        match name {
            "currencyDisplay" => self.display = choose(name, value, &displays)?,
            "currencySign" => self.is_accounting = choose(name, value, &signs)?,
            "currency" => {
                return Err(r#"write the code second: `CURRENCY($amount, "EUR")`"#.to_owned());
            }
            _ => return Err(meant(name, ["currencyDisplay", "currencySign"], "the options are")),
        }
        Ok(())
    }
}

/// The options of `DURATION()`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DurationOptions {
    /// `style`.
    pub style: ListStyle,
}

impl DurationOptions {
    /// Sets an option, or says how it should have been written.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        if name != "style" {
            return Err(meant(name, ["style"], "its one option is"));
        }
        self.style = choose(name, value, &ListStyle::NAMED)?;
        Ok(())
    }
}
