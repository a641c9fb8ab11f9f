//! Compares a catalog with one from the first release, whose statuses' phrases were all English.

use std::collections::HashSet;

use error_locale::http_status;
use http::StatusCode;

use super::document::{Document, Entry};
use crate::error::is_builtin_phrase;

impl Document {
    /// The document without the translated phrases that `other` lacks only because of its age.
    pub(super) fn comparable_to(&self, other: &Self) -> Self {
        if other.records_meta || !self.records_meta {
            return self.clone();
        }
        // An application may have written the very phrase as its own title.
        let mut known = HashSet::new();
        for entry in &other.errors {
            for (language, title) in &entry.title {
                known.insert((&entry.code, language, title));
            }
        }
        let mut errors = Vec::new();
        for entry in &self.errors {
            let mut earlier = entry.clone();
            for (language, title) in &entry.title {
                if is_phrase(entry, title) && !known.contains(&(&entry.code, language, title)) {
                    untranslate(&mut earlier, language);
                }
            }
            errors.push(earlier);
        }
        Self::new(self.open, errors)
    }
}

fn is_phrase(entry: &Entry, title: &str) -> bool {
    match StatusCode::from_u16(entry.status) {
        Ok(status) => is_builtin_phrase(status, title),
        Err(_) => false,
    }
}

/// The English phrase stood under the source's language, and under no other.
fn untranslate(entry: &mut Entry, language: &str) {
    if entry.source_language() == Some(language) {
        entry.title.insert(language.to_owned(), http_status::title(entry.status).to_owned());
    } else {
        entry.title.remove(language);
    }
}
