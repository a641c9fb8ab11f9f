//! Why a renderer or a catalog could not be made.

use std::collections::HashMap;
use std::fmt;

use error_locale::diagnostic::Diagnostic;
use error_locale::packed::variants::DEFAULT_KEY;

use super::Row;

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

/// Two types that read one folder, and whose variants are named alike, would share a message.
pub(crate) fn repeated_keys(rows: impl Iterator<Item = Row>) -> Vec<Diagnostic> {
    const HELP: &str = "give one a `key` or its enum a `key_prefix`; \
                        to share the message, mark one `shared_key`";
    let mut owners = HashMap::new();
    let mut diagnostics = Vec::new();
    for row in rows.filter(|row| row.variant().has(DEFAULT_KEY)) {
        let key = row.variant().key();
        if let Some(first) = owners.insert((row.table.folder_id, key), row)
            && first.table.id() != row.table.id()
        {
            let names = format!("`{}` and `{}`", first.full_name(), row.full_name());
            let message = format!("{names} both take the key `{key}` from their names");
            diagnostics.push(Diagnostic::new(message).help(HELP));
        }
    }
    diagnostics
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
