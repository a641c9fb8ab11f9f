//! What messages need of a field's type, and whether the type gives it.

use crate::diagnostic::{Diagnostic, meant};

/// A field's type, as far as a message cares.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum FieldKind {
    /// Only the compiler can tell.
    #[default]
    Unknown,
    /// A message can count with it.
    Number,
    /// `true` or `false`.
    Bool,
    /// Text, or what is to be matched as text.
    Text,
    /// A point in time.
    Instant,
    /// An `ApiValue` with these names.
    Names(Vec<String>),
    /// A list.
    List,
    /// Anything else that prints.
    Other,
}

/// What one use of a variable needs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Need {
    /// A function calculates with it.
    Number,
    /// A selector has plural forms, which may also be an `ApiValue`'s names.
    Count,
    /// `DATETIME()` takes it.
    Instant,
    /// `CURRENCY()` or `BYTES()` takes it as an amount, which a `Duration`'s seconds are not.
    NoDuration,
    /// `CURRENCY()` takes it as a code.
    Code,
    /// A selector has a key that is no plural form, and so one that no number matches.
    NoNumber(String),
    /// A selector chooses by name.
    Names,
    /// A selector has this key, which an `ApiValue` must have.
    Key(String),
    /// The same for a key that is not the default's, which a `bool` must have too.
    Match(String),
}

/// What messages may do with a field.
#[derive(Clone, Debug, Default)]
pub struct FieldUsage {
    /// Whether a translation may use it. The source locale's uses set this.
    pub is_param: bool,
    /// Its type.
    pub kind: FieldKind,
    /// What the compiler must check of an unknown type, each with the fault to report.
    pub deferred: Vec<(Need, Diagnostic)>,
}

impl FieldUsage {
    /// A field that no message has used yet.
    pub fn new(is_param: bool, kind: FieldKind) -> Self {
        Self { is_param, kind, deferred: Vec::new() }
    }

    /// Returns the fault if the type is known not to meet the need, and keeps it if that is not known.
    pub(crate) fn demand(
        &mut self,
        need: Need,
        fault: impl FnOnce() -> Diagnostic,
    ) -> Option<Diagnostic> {
        if self.kind == FieldKind::Unknown {
            let must_be_number = self.deferred.iter().any(|(known, _)| *known == Need::Number);
            if must_be_number && matches!(need, Need::NoNumber(_)) {
                return Some(fault());
            }
            if self.deferred.iter().all(|(known, _)| *known != need) {
                self.deferred.push((need, fault()));
            }
            return None;
        }
        if self.kind.meets(&need) {
            return None;
        }
        Some(match (&self.kind, &need) {
            (FieldKind::Names(names), Need::Key(key) | Need::Match(key)) => {
                fault().help(meant(key, names.iter().map(String::as_str), "its names are"))
            }
            (FieldKind::Bool, Need::Match(_)) => fault().help("its names are `true`, `false`"),
            (_, Need::Number | Need::Count) => {
                fault().help("plural variants and `NUMBER()` need a field of a number type")
            }
            _ => fault(),
        })
    }
}

impl FieldKind {
    /// The runtime's `ParamType` answers the same questions for the compiler.
    fn meets(&self, need: &Need) -> bool {
        match (need, self) {
            (Need::Number, kind) => *kind == Self::Number,
            (Need::Count, kind) => matches!(kind, Self::Number | Self::Names(_)),
            (Need::Instant, kind) => *kind == Self::Instant,
            (Need::Code, kind) => matches!(kind, Self::Text | Self::Names(_) | Self::Other),
            (Need::NoNumber(_), kind) => *kind != Self::Number,
            // A number has the fault of each key instead.
            (Need::Names, kind) => !matches!(kind, Self::Instant | Self::List | Self::Other),
            (Need::Key(key) | Need::Match(key), Self::Names(names)) => names.contains(key),
            (Need::Match(key), Self::Bool) => key == "true" || key == "false",
            (Need::Key(_) | Need::Match(_) | Need::NoDuration, _) => true,
        }
    }
}
