//! What `check` and `import` have to say about their input.

use error_locale::diagnostic::Diagnostic;
use serde::{Serialize, Serializer};
use serde_json::json;

use crate::Outcome;

/// How much a finding matters. The gravest sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// The build refuses it.
    Error,
    /// It builds, but is probably not what was meant.
    Warning,
    /// Worth knowing. It does not change the exit status.
    Note,
}

/// One thing to say about an input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    /// How much it matters.
    pub severity: Severity,
    /// What kind it is, as a word for programs.
    pub kind: &'static str,
    /// The locale that it is about.
    pub locale: Option<String>,
    /// The message's id, or the imported entry's path.
    pub key: Option<String>,
    /// The variables, attributes or plural forms that it is about.
    pub names: Vec<String>,
    /// Its words and places.
    pub diagnostic: Diagnostic,
}

impl Severity {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }
}

impl Finding {
    pub(crate) fn new(severity: Severity, kind: &'static str, diagnostic: Diagnostic) -> Self {
        Self { severity, kind, locale: None, key: None, names: Vec::new(), diagnostic }
    }

    pub(crate) fn about(self, locale: &str, key: &str) -> Self {
        Self { locale: Some(locale.to_owned()), key: Some(key.to_owned()), ..self }
    }

    pub(crate) fn naming(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { names: names.into_iter().map(Into::into).collect(), ..self }
    }
}

impl Serialize for Finding {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Of a duplicate's two places, the later is the one to change.
        let place = self.diagnostic.places.last();
        let in_line = place.filter(|place| place.line > 0);
        let members = json!({
            "severity": self.severity.name(),
            "kind": self.kind,
            "locale": self.locale,
            "key": self.key,
            "names": self.names,
            "message": self.diagnostic.message,
            "file": place.map(|place| &place.path),
            "line": in_line.map(|place| place.line),
            "column": in_line.map(|place| place.column),
            "help": self.diagnostic.help,
        });
        members.serialize(serializer)
    }
}

pub(crate) fn outcome(findings: &[Finding]) -> Outcome {
    match findings.iter().all(|finding| finding.severity == Severity::Note) {
        true => Outcome::Clean,
        false => Outcome::Findings,
    }
}

/// The first of several faults, with the others under it, for a command that cannot go on.
pub(crate) fn joined(diagnostics: Vec<Diagnostic>) -> Diagnostic {
    Diagnostic::new(diagnostics.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))
}
