//! The names that gettext, Android and Apple give to locales, as language tags.

use super::tag::{Tag, conventional_name};
use crate::diagnostic::Diagnostic;

/// What gettext writes after `@` for a script.
const SCRIPTS: [(&str, &str); 6] = [
    ("latin", "Latn"),
    ("cyrillic", "Cyrl"),
    ("arabic", "Arab"),
    ("devanagari", "Deva"),
    ("iqtelif", "Latn"),
    ("shaw", "Shaw"),
];

/// As [`conventional_name`], but it says what is wrong with a name that is no tag.
pub fn read_tag(name: &str) -> Result<(String, Tag), Diagnostic> {
    conventional_name(name).ok_or_else(|| {
        let mut fault = Diagnostic::new(format!("`{name}` is not a language tag"));
        fault.help.extend(suggested_name(name).map(|tag| format!("did you mean `{tag}`?")));
        fault
    })
}

/// The tag that a name such as `sr@latin`, `de_DE.UTF-8`, `values-pt-rBR` or `en.lproj` stands for.
pub fn suggested_name(name: &str) -> Option<String> {
    let (name, modifier) = name.split_once('@').unwrap_or((name, ""));
    let (name, _encoding) = name.split_once('.').unwrap_or((name, ""));
    let name = name.trim_start_matches("values-").trim_start_matches("b+");
    let mut parts = Vec::new();
    for part in name.split(['-', '_', '+']) {
        match part.strip_prefix('r') {
            Some(region) if region.len() == 2 && !parts.is_empty() => parts.push(region),
            _ => parts.push(part),
        }
    }
    let modifier = modifier.to_ascii_lowercase();
    if let Some((_, script)) = SCRIPTS.iter().find(|(word, _)| *word == modifier) {
        parts.insert(1, script);
    } else if !modifier.is_empty() && modifier != "euro" {
        parts.push(&modifier);
    }
    let (name, _) = conventional_name(&parts.join("-"))?;
    Some(name)
}
