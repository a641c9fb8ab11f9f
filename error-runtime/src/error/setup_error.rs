//! Why a renderer or a catalog could not be made.

use std::fmt;

use error_locale::diagnostic::Diagnostic;

/// Everything that is wrong with a renderer's settings, its locale files or a catalog.
///
/// It prints each fault with its file, its line and the fix.
#[derive(Clone)]
pub struct SetupError(pub(crate) Vec<Diagnostic>);

impl SetupError {
    pub(crate) fn unless_empty(diagnostics: Vec<Diagnostic>) -> Result<(), Self> {
        if diagnostics.is_empty() { Ok(()) } else { Err(Self(diagnostics)) }
    }
}

impl fmt::Display for SetupError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.0.iter().map(Diagnostic::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

/// The same as `Display`, since `main` and `unwrap` print this one.
impl fmt::Debug for SetupError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for SetupError {}
