//! The functions that features add. The options of `DATETIME()` and `LIST()` follow `Intl.DateTimeFormat` and `Intl.ListFormat`.

use crate::diagnostic::{closest, listed, meant};
use crate::units::{CurrencyOptions, DurationOptions};

/// A function that a Cargo feature adds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    /// `DATETIME()`.
    DateTime,
    /// `LIST()`.
    List,
    /// `CURRENCY()`.
    Currency,
    /// `DURATION()`.
    Duration,
    /// `BYTES()`.
    Bytes,
    /// `NUMBER()` with `style: "percent"`.
    Percent,
}

impl Builtin {
    /// Those that have a name of their own.
    pub const FUNCTIONS: [Self; 5] =
        [Self::DateTime, Self::List, Self::Currency, Self::Duration, Self::Bytes];
    /// The function of this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::FUNCTIONS.into_iter().find(|builtin| builtin.name() == name)
    }

    /// What a message calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::DateTime => "DATETIME",
            Self::List => "LIST",
            Self::Currency => "CURRENCY",
            Self::Duration => "DURATION",
            Self::Bytes => "BYTES",
            Self::Percent => "NUMBER",
        }
    }

    /// The feature of error-runtime that adds it.
    pub fn feature(self) -> &'static str {
        match self {
            Self::DateTime => "datetime",
            Self::List => "list",
            Self::Currency | Self::Duration | Self::Bytes | Self::Percent => "units",
        }
    }

    pub(crate) fn is_enabled(self) -> bool {
        match self {
            Self::DateTime => cfg!(feature = "datetime"),
            Self::List => cfg!(feature = "list"),
            Self::Currency | Self::Duration | Self::Bytes | Self::Percent => {
                cfg!(feature = "units")
            }
        }
    }

    /// What is wrong with a call while the feature is off, and how to mend it.
    pub fn without_feature(self) -> (String, String) {
        let (name, feature) = (self.name(), self.feature());
        if self == Self::Percent {
            let problem = format!(
                "formats a percentage, which needs the feature `{feature}` of error-runtime"
            );
            return (problem, "turn that feature on, or write the sign in the message".to_owned());
        }
        let problem =
            format!("calls `{name}`, which needs the feature `{feature}` of error-runtime");
        let help = format!(
            "turn that feature on; for a function of your own, \
             add `functions = [\"{name}\"]` to `[package.metadata.api-error]`"
        );
        (problem, help)
    }

    /// Says how an option should have been written, if it is wrong.
    pub(crate) fn check_option(self, name: &str, value: &str) -> Result<(), String> {
        match self {
            Self::DateTime => DateTimeOptions::default().set(name, value),
            Self::List => ListOptions::default().set(name, value),
            Self::Currency => CurrencyOptions::default().set(name, value),
            Self::Duration => DurationOptions::default().set(name, value),
            Self::Bytes | Self::Percent => Err("it takes no options".to_owned()),
        }
    }
}

/// How much of a date or a time is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateTimeStyle {
    /// With the weekday, or the offset in full.
    Full,
    /// With the month's name, or the offset.
    Long,
    /// With a short month, or the seconds.
    Medium,
    /// The least.
    Short,
}

/// The options of `DATETIME()`. With neither, it writes the date in digits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DateTimeOptions {
    /// `dateStyle`.
    pub date: Option<DateTimeStyle>,
    /// `timeStyle`.
    pub time: Option<DateTimeStyle>,
}

impl DateTimeOptions {
    /// Sets an option, or says how it should have been written.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        use DateTimeStyle::{Full, Long, Medium, Short};
        let styles = [("full", Full), ("long", Long), ("medium", Medium), ("short", Short)];
        match name {
            "dateStyle" => self.date = Some(choose(name, value, &styles)?),
            "timeStyle" => self.time = Some(choose(name, value, &styles)?),
            "timeZone" => {
                return Err("the offset is the caller's: set it with `Context::utc_offset` \
                            or `web::set_utc_offset`"
                    .to_owned());
            }
            _ => return Err(meant(name, ["dateStyle", "timeStyle"], "the options are")),
        }
        Ok(())
    }
}

/// The word that joins a list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ListType {
    /// "and".
    #[default]
    Conjunction,
    /// "or".
    Disjunction,
    /// Whatever joins measures, as in "3 feet, 7 inches".
    Unit,
}

/// How long that word is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ListStyle {
    /// "and".
    #[default]
    Long,
    /// "&".
    Short,
    /// Often a comma alone.
    Narrow,
}

impl ListStyle {
    pub(crate) const NAMED: [(&str, Self); 3] =
        [("long", Self::Long), ("short", Self::Short), ("narrow", Self::Narrow)];
}

/// The options of `LIST()`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ListOptions {
    /// `type`.
    pub kind: ListType,
    /// `style`.
    pub style: ListStyle,
}

impl ListOptions {
    /// Sets an option, or says how it should have been written.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        use ListType::{Conjunction, Disjunction, Unit};
        let types = [("conjunction", Conjunction), ("disjunction", Disjunction), ("unit", Unit)];

        match (name, value) {
            ("type", "and") => return Err(r#"write `type: "conjunction"`"#.to_owned()),
            ("type", "or") => return Err(r#"write `type: "disjunction"`"#.to_owned()),
            ("type", _) => self.kind = choose(name, value, &types)?,
            ("style", _) => self.style = choose(name, value, &ListStyle::NAMED)?,
            _ => return Err(meant(name, ["type", "style"], "the options are")),
        }
        Ok(())
    }
}

pub(crate) fn choose<T: Copy>(
    option: &str,
    value: &str,
    choices: &[(&str, T)],
) -> Result<T, String> {
    if let Some((_, choice)) = choices.iter().find(|(name, _)| *name == value) {
        return Ok(*choice);
    }
    let names = choices.iter().map(|(name, _)| *name);
    match closest(value, names.clone()) {
        Some(similar) => Err(format!(r#"did you mean `{option}: "{similar}"`?"#)),
        None => Err(format!("the values of `{option}` are {}", listed(names))),
    }
}
