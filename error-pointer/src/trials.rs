//! Decodes changed copies of a document, to learn what serde does not say.

use serde_json::Value;

use crate::document::{Document, Node};

/// A large document gets this many trials, so that the time stays in proportion to its size.
const MIN_TRIALS: usize = 8;
const MAX_TRIALS: usize = 64;
/// Between those two, the trials together decode this much.
const TRIAL_BYTES: usize = 1 << 20;

/// Decodes a text as the request's type, and returns what is wrong with it.
pub(crate) type Check = fn(&str) -> Option<Complaint>;

/// No trials are left, so the question stays open.
pub(crate) struct OutOfTrials;

pub(crate) struct Trials<'a> {
    text: &'a str,
    check: Check,
    left: usize,
}

impl<'a> Trials<'a> {
    pub(crate) fn new(document: &Document<'a>, check: Check) -> Self {
        let text = document.text();
        Self { text, check, left: (TRIAL_BYTES / text.len()).clamp(MIN_TRIALS, MAX_TRIALS) }
    }

    fn run(&mut self, parts: &[&str]) -> Result<Option<Complaint>, OutOfTrials> {
        self.left = self.left.checked_sub(1).ok_or(OutOfTrials)?;
        Ok((self.check)(&parts.concat()))
    }

    /// Whether serde makes the complaint before it reads past the value.
    pub(crate) fn fails_by_end_of(
        &mut self,
        node: Node<'_>,
        complaint: &Complaint,
    ) -> Result<bool, OutOfTrials> {
        let outcome = self.run(&[&self.text[..node.span().end]])?;
        Ok(outcome.as_ref() == Some(complaint))
    }

    /// Whether serde makes the complaint while it reads this member of an object. A wrong value
    /// right after the member then goes unnoticed, and one in its place does not.
    pub(crate) fn fails_inside(
        &mut self,
        member: Node<'_>,
        complaint: &Complaint,
    ) -> Result<bool, OutOfTrials> {
        let followed = self.with_repeat(member, "true")?;
        if followed.as_ref() != Some(complaint) {
            return Ok(false);
        }
        let span = member.span();
        let replaced = self.run(&[&self.text[..span.start], "true", &self.text[span.end..]])?;
        Ok(replaced.as_ref() != Some(complaint))
    }

    /// Whether serde reads a field of this name from the object, which lacks it. The name then
    /// has another effect than one that nothing knows.
    pub(crate) fn has_field(&mut self, object: Node<'_>, name: &str) -> Result<bool, OutOfTrials> {
        let with_name = self.with_nulls(object, &[name])?;
        if let Some(complaint) = &with_name
            && let Kind::UnknownField(_) = complaint.kind()
        {
            return Ok(false);
        }
        Ok(with_name != self.with_nulls(object, &["\0"])?)
    }

    /// Whether serde reads an optional field of this name from the object, which lacks it.
    #[cfg(feature = "rules")]
    pub(crate) fn has_optional_field(
        &mut self,
        object: Node<'_>,
        name: &str,
    ) -> Result<bool, OutOfTrials> {
        // An untagged enum hides what is wrong with a repeat, so any complaint of it counts.
        if self.with_nulls(object, &[name, name])?.is_none() {
            return Ok(false);
        }
        Ok(self.with_nulls(object, &[name])?.is_none())
    }

    /// Whether serde reads a member of a sound document, and does not just pass over it.
    #[cfg(feature = "rules")]
    pub(crate) fn is_read(&mut self, member: Node<'_>) -> Result<bool, OutOfTrials> {
        Ok(self.with_repeat(member, "[[true]]")?.is_some())
    }

    /// Repeats a member's key right after it, with another value.
    fn with_repeat(
        &mut self,
        member: Node<'_>,
        value: &str,
    ) -> Result<Option<Complaint>, OutOfTrials> {
        let (before, after) = self.text.split_at(member.span().end);
        let key = quoted(member.key().unwrap_or_default());
        self.run(&[before, ",", &key, ":", value, after])
    }

    /// Adds members whose value is null to the end of an object.
    fn with_nulls(
        &mut self,
        object: Node<'_>,
        keys: &[&str],
    ) -> Result<Option<Complaint>, OutOfTrials> {
        let (before, after) = self.text.split_at(object.span().end - 1);
        let comma = if object.children().len() == 0 { "" } else { "," };
        let members: Vec<_> = keys.iter().map(|key| format!("{}:null", quoted(key))).collect();
        self.run(&[before, comma, &members.join(","), after])
    }
}

fn quoted(key: &str) -> String {
    Value::from(key).to_string()
}

/// An error's text without its position. It may quote the input, so it is never sent or logged.
#[derive(PartialEq)]
pub(crate) struct Complaint(String);

#[derive(Clone, Copy)]
pub(crate) enum Kind<'a> {
    MissingField(&'a str),
    DuplicateField(&'a str),
    UnknownField(&'a str),
    UnknownVariant,
    InvalidType,
    Other,
}

impl Complaint {
    pub(crate) fn new(error: impl ToString) -> Self {
        Self(error.to_string())
    }

    pub(crate) fn of_json(error: &serde_json::Error) -> Self {
        let mut text = error.to_string();
        let position = format!(" at line {} column {}", error.line(), error.column());
        if text.ends_with(&position) {
            text.truncate(text.len() - position.len());
        }
        Self(text)
    }

    pub(crate) fn kind(&self) -> Kind<'_> {
        if let Some(name) = self.name_after("missing field `") {
            Kind::MissingField(name)
        } else if let Some(name) = self.name_after("duplicate field `") {
            Kind::DuplicateField(name)
        } else if let Some(name) = self.name_after("unknown field `") {
            Kind::UnknownField(name)
        } else if self.0.starts_with("unknown variant") {
            Kind::UnknownVariant
        } else if self.0.starts_with("invalid type") {
            Kind::InvalidType
        } else {
            Kind::Other
        }
    }

    fn name_after(&self, prefix: &str) -> Option<&str> {
        let rest = self.0.strip_prefix(prefix)?;
        for ending in ["`, expected ", "`, there are no fields"] {
            if let Some((name, _)) = rest.rsplit_once(ending) {
                return Some(name);
            }
        }
        Some(rest.rsplit_once('`')?.0)
    }
}

impl Kind<'_> {
    /// The code of the violation.
    pub(crate) fn code(self) -> &'static str {
        match self {
            Self::MissingField(_) => "required",
            Self::UnknownField(_) => "unknown_field",
            Self::UnknownVariant => "inclusion",
            Self::InvalidType => "invalid_type",
            Self::DuplicateField(_) | Self::Other => "invalid",
        }
    }
}
