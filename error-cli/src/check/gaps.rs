//! What a locale lacks that the source has, what it has besides, and so how far it is translated.

use error_catalog::Entry;
use error_locale::diagnostic::{Diagnostic, Place, closest, unprefixed, unprefixed_help};
use error_locale::http_status;
use error_locale::language::Tag;
use error_locale::parsed::{Definition, Locale, TITLE};
use error_locale::wording::LANGUAGES;
use serde::Serialize;

use super::Project;
use super::keys::Keys;
use super::upkeep::is_untranslated;
use crate::finding::{Finding, Severity};
use crate::ledger::Ledger;

/// Comparing names is slow, and with more spare ids than these none is a likely misspelling.
const MAX_COMPARED: usize = 100;

/// How many of the required messages a locale has in full, its own or inherited.
#[derive(Serialize)]
pub(super) struct Coverage<'a> {
    pub(super) locale: &'a str,
    pub(super) translated: usize,
    pub(super) total: usize,
}

pub(super) fn check<'a>(
    project: &'a Project,
    keys: &Keys<'a>,
    ledger: &Ledger<'_>,
    locale: usize,
    findings: &mut Vec<Finding>,
) -> Coverage<'a> {
    let total = keys.required.len();
    let mut translated = total;
    if locale != project.source {
        let own = &project.parsed.locales[locale];
        let mut comparison = Comparison { project, locale, own, spare: Vec::new(), findings };
        comparison.spare_entries(keys);
        comparison.absent_terms();
        translated = keys
            .required
            .iter()
            .filter(|original| comparison.message(**original, keys, ledger))
            .count();
    }
    Coverage { locale: project.name(locale), translated, total }
}

struct Comparison<'a, 'f> {
    project: &'a Project,
    locale: usize,
    own: &'a Locale,
    /// Its messages that the source lacks and nothing refers to.
    spare: Vec<&'a str>,
    findings: &'f mut Vec<Finding>,
}

impl Comparison<'_, '_> {
    fn add(&mut self, severity: Severity, kind: &'static str, key: &str, diagnostic: Diagnostic) {
        self.findings.push(Finding::new(severity, kind, diagnostic).about(&self.own.name, key));
    }

    /// Reports what a message lacks, and says whether it is whole.
    fn message(&mut self, original: Definition<'_>, keys: &Keys<'_>, ledger: &Ledger<'_>) -> bool {
        let (parsed, key, name) = (&self.project.parsed, original.id(), &self.own.name);
        let Some(definition) = parsed.definition(self.locale, key) else {
            // The build refuses an indented message in every locale, since it spoils the one above.
            let is_indented = self.own.indented(key).is_some();
            if !parsed.may_be_broken(self.locale, key) && (is_indented || !self.is_parents_gap()) {
                let mut severity = Severity::Error;
                if !is_indented {
                    severity = self.project.unless_incomplete(self.locale, severity);
                }
                let diagnostic = self.absent_message(original);
                self.add(severity, "missing_message", key, diagnostic);
            }
            return false;
        };
        let place = || definition.site().place();
        let holder =
            self.own.fallback_chain.iter().find(|index| parsed.locales[**index].get(key).is_some());
        let mut is_whole = !is_untranslated(ledger, *holder.unwrap_or(&self.locale), definition);
        for (attribute, _) in original.named_members() {
            if parsed.member(self.locale, key, attribute).is_some() {
                continue;
            }
            is_whole = false;
            let (kind, what) = match attribute {
                None => ("missing_value", "text".to_owned()),
                Some(attribute) => ("missing_attribute", format!("`.{attribute}`")),
            };
            // The build reads only the value and the title.
            let is_read = attribute.is_none_or(|attribute| attribute == TITLE);
            let severity = if is_read { Severity::Error } else { Severity::Warning };
            if self.own.get(key).is_some() || !self.is_parents_gap() {
                let diagnostic = Diagnostic::new(format!("`{name}` has no {what} for `{key}`"));
                let (help, place) =
                    attribute.and_then(|name| definition.dotless(name)).unwrap_or_else(|| {
                        (format!("translate it from {}", original.site().place()), place())
                    });
                let diagnostic = diagnostic.at(place).help(help);
                let severity = self.project.unless_incomplete(self.locale, severity);
                self.findings.push(
                    Finding::new(severity, kind, diagnostic).about(name, key).naming(attribute),
                );
            }
        }
        if self.empty_translation(key) {
            is_whole = false;
        }
        // An error that is only printed in another's message sends no title.
        let is_sent = |error: &Entry| {
            self.project.catalog.iter().all(|catalog| !catalog.printed.contains(error))
        };
        if keys
            .errors(key)
            .iter()
            .any(|error| !has_translated_phrase(error, name) && is_sent(error))
        {
            self.untranslated_title(key);
        }
        is_whole
    }

    /// Whether a locale that this one inherits from must fill its gaps, which then serves both.
    fn is_parents_gap(&self) -> bool {
        let severity = |locale| self.project.unless_incomplete(locale, Severity::Error);
        self.own.fallback_chain[1..].iter().any(|parent| severity(*parent) <= severity(self.locale))
    }

    /// Notes a value or a title that is left empty, and says whether there is one.
    fn empty_translation(&mut self, key: &str) -> bool {
        let mut has_one = false;
        for attribute in [None, Some(TITLE)] {
            let is_variant = self.project.has_empty_variant(self.locale, key, attribute);
            if !is_variant && !self.project.is_left_empty(self.locale, key, attribute) {
                continue;
            }
            has_one = true;
            // An inherited text is noted in the locale that has it.
            let Some(member) = self.own.get(key).and_then(|own| own.member(attribute)) else {
                continue;
            };
            let what = if attribute.is_some() { "the title" } else { "the text" };
            let what = if is_variant { "a variant" } else { what };
            let message = format!("`{}` leaves {what} of `{key}` empty", self.own.name);
            let help = "translate it; until then, callers get it in their next language";
            let diagnostic = Diagnostic::new(message).at(member.site().place()).help(help);
            let finding = Finding::new(Severity::Note, "empty_translation", diagnostic);
            self.findings.push(finding.about(&self.own.name, key).naming(attribute));
        }
        has_one
    }

    fn absent_message(&self, original: Definition<'_>) -> Diagnostic {
        let key = original.id();
        let diagnostic = Diagnostic::new(format!("`{}` has no message `{key}`", self.own.name));
        if let Some(place) = self.own.indented(key) {
            return diagnostic
                .at(place)
                .help("this line is indented, which makes it more text for the entry above");
        }
        let tail = unprefixed(key, self.spare.iter().copied().take(MAX_COMPARED));
        if let Some(old) = tail.and_then(|id| self.own.get(id)) {
            return diagnostic.at(old.site().place()).help(unprefixed_help(key, old.id()));
        }
        let similar = closest(key, self.spare.iter().copied().take(MAX_COMPARED));
        match similar.and_then(|id| self.own.get(id)) {
            Some(similar) => diagnostic
                .at(similar.site().place())
                .help(format!("did you mean `{key}` where it has `{}`?", similar.id())),
            None => diagnostic
                .at(self.file_like(original))
                .help(format!("translate it from {}", original.site().place())),
        }
    }

    /// The file that is named as the original's is, else the locale itself.
    fn file_like(&self, original: Definition<'_>) -> Place {
        Place::file(self.own.file_like(original.file).unwrap_or(&self.own.shown))
    }

    /// A title that comes from the attribute or the status is no gap, but reaches clients as it is.
    fn untranslated_title(&mut self, key: &str) {
        let (parsed, source) = (&self.project.parsed, self.project.source);
        let has_title = |locale| parsed.member(locale, key, Some(TITLE)).is_some();
        let is_foreign = self.own.tag.language() != parsed.locales[source].tag.language();
        if let Some(definition) = self.own.get(key)
            && is_foreign
            && !has_title(self.locale)
            && !has_title(source)
        {
            let message = format!("`{}` leaves the title of `{key}` untranslated", self.own.name);
            let (help, place) = definition.dotless(TITLE).unwrap_or_else(|| {
                ("add `.title = …` under it".to_owned(), definition.site().place())
            });
            let diagnostic = Diagnostic::new(message).at(place).help(help);
            let severity = self.project.unless_incomplete(self.locale, Severity::Warning);
            self.add(severity, "untranslated_title", key, diagnostic);
        }
    }

    /// A translation may have terms, messages and attributes of its own, if it refers to them.
    fn spare_entries(&mut self, keys: &Keys<'_>) {
        let (project, own) = (self.project, self.own);
        let (parsed, source) = (&project.parsed, project.source);
        let referred_to = std::cell::LazyCell::new(|| project.referred_to(self.locale));
        for definition in
            own.definitions().filter(|definition| keys.is_own_message(definition.id()))
        {
            let key = definition.id();
            if parsed.definition(source, key).is_none() {
                if !parsed.may_be_broken(source, key)
                    && !referred_to.contains(key)
                    && !keys.is_unused(key)
                {
                    self.spare.push(key);
                    let diagnostic = self.not_in_source(key, definition.site().place());
                    let finding = Finding::new(Severity::Warning, "extra_message", diagnostic);
                    self.findings.push(finding.about(&own.name, key));
                }
                continue;
            }
            for (attribute, member) in definition.named_members() {
                if let Some(attribute) = attribute.filter(|attribute| *attribute != TITLE)
                    && parsed.member(source, key, Some(attribute)).is_none()
                    && !referred_to.contains(key)
                {
                    let mut diagnostic =
                        self.not_in_source(&format!("{key}.{attribute}"), member.site().place());
                    diagnostic.help.extend(
                        closest(attribute, [TITLE]).map(|_| "did you mean `.title`?".to_owned()),
                    );
                    let finding = Finding::new(Severity::Warning, "extra_attribute", diagnostic);
                    self.findings.push(finding.about(&own.name, key).naming([attribute]));
                }
            }
        }
    }

    fn not_in_source(&self, what: &str, place: Place) -> Diagnostic {
        let (own, source) = (&self.own.name, self.project.name(self.project.source));
        Diagnostic::new(format!("`{own}` has `{what}`, which `{source}` does not")).at(place)
    }

    /// Using an absent term is an error of its own. Doing without one is allowed.
    fn absent_terms(&mut self) {
        let parsed = &self.project.parsed;
        for term in parsed.locales[self.project.source].definitions() {
            let id = term.id();
            if id.starts_with('-')
                && parsed.definition(self.locale, id).is_none()
                && !parsed.may_be_broken(self.locale, id)
                && !self.is_parents_gap()
            {
                let diagnostic = Diagnostic::new(format!("`{}` has no term `{id}`", self.own.name));
                self.add(Severity::Note, "missing_term", id, diagnostic.at(self.file_like(term)));
            }
        }
    }
}

/// Whether the error's title is its status's phrase, which the library or the catalog has in this language.
fn has_translated_phrase(error: &Entry, language: &str) -> bool {
    let english = http_status::title(error.status);
    let is_built_in =
        Tag::parse(language).is_some_and(|tag| LANGUAGES.contains(&tag.to_icu().language.as_str()));
    (is_built_in || error.title.contains_key(language))
        && error.title.values().any(|title| title == english)
}
