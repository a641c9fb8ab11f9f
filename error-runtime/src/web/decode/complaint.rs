//! What serde finds wrong with some input. Its errors have no kind, so only their text tells.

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

    pub(super) fn of_json(error: &serde_json::Error) -> Self {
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
    pub(super) fn code(self) -> &'static str {
        match self {
            Self::MissingField(_) => "required",
            Self::UnknownField(_) => "unknown_field",
            Self::UnknownVariant => "inclusion",
            Self::InvalidType => "invalid_type",
            Self::DuplicateField(_) | Self::Other => "invalid",
        }
    }
}
