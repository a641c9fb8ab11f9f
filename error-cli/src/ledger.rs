//! Where each text stands today, as its own words and the lock file tell.

use std::collections::BTreeSet;

use error_locale::compile::{CompileContext, compile};
use error_locale::language::Tag;
use error_locale::lock::{Index, Line, State, key_of};
use error_locale::parsed::{Definition, ParsedLocales};
use error_locale::wording::{definitions, is_builtin};

use crate::builtin;

/// What starts the comment above a draft. It decides for a message that the lock file does not list.
pub(crate) const REVIEW_MARK: &str = "# Review";
/// The hash of a source's text that is not known.
const UNKNOWN: u64 = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    Original,
    Draft,
    Translated,
    /// The source has changed since it was translated.
    Stale,
    /// It has a stand-in's comment and another text than the source's, and no lock file tells which
    /// of the two has changed.
    Doubtful,
    StandIn,
}

/// One value or attribute of a locale's own.
#[derive(Clone, Copy)]
pub(crate) struct Text<'a> {
    pub(crate) locale: usize,
    pub(crate) definition: Definition<'a>,
    pub(crate) attribute: Option<&'a str>,
}

pub(crate) struct Ledger<'a> {
    pub(crate) parsed: &'a ParsedLocales,
    pub(crate) source: usize,
    index: Index<'a>,
}

impl<'a> Text<'a> {
    /// Each member of an entry.
    pub(crate) fn all_of(locale: usize, definition: Definition<'a>) -> impl Iterator<Item = Self> {
        definition.named_members().map(move |(attribute, _)| Self { locale, definition, attribute })
    }

    /// Each member of each entry of a folder.
    pub(crate) fn all(parsed: &'a ParsedLocales) -> impl Iterator<Item = Self> {
        definitions(parsed).flat_map(|(locale, definition)| Self::all_of(locale, definition))
    }

    pub(crate) fn fingerprint(self) -> u64 {
        self.fingerprint_in(self.definition)
    }

    /// The fingerprint of the same member in another entry.
    pub(crate) fn fingerprint_in(self, other: Definition<'_>) -> u64 {
        other.member(self.attribute).map_or(UNKNOWN, |member| member.fingerprint())
    }
}

impl<'a> Ledger<'a> {
    pub(crate) fn new(parsed: &'a ParsedLocales, source: usize) -> Self {
        Self { parsed, source, index: parsed.lock.index() }
    }

    /// The entry that has the text which a locale translates: the source's, else the library's.
    pub(crate) fn original(
        &self,
        locale: usize,
        id: &str,
        attribute: Option<&str>,
    ) -> Option<Definition<'a>> {
        let locales = &self.parsed.locales;
        let mut chain =
            locales[self.source].fallback_chain.iter().filter_map(|index| locales[*index].get(id));
        if !is_builtin(id) {
            return chain.find(|own| own.member(attribute).is_some());
        }
        let is_english = locales[self.source].tag.language() == Tag::ENGLISH;
        let has_words = |own: &Definition<'_>| {
            own.member(attribute).is_some_and(|member| !member.is_stand_in())
        };
        let of_source = chain.find(has_words).filter(|_| locale != self.source || is_english);
        of_source.or_else(|| builtin::english().get(id).filter(has_words))
    }

    /// Where a text stands, and the line that says so. One that translates nothing has neither.
    pub(crate) fn entry(&self, text: Text<'_>) -> Option<(Standing, Line)> {
        let Text { locale, definition, attribute } = text;
        let own = text.fingerprint();
        let is_stand_in = definition.member(attribute)?.is_stand_in();
        let lines = self.lines(text);
        let unchanged = || lines.iter().filter(|line| line.text == own);
        let original = self.original(locale, definition.id(), attribute);
        let current = original.map(|original| text.fingerprint_in(original));

        let (standing, source) = if original
            .is_some_and(|original| std::ptr::eq(original.entry, definition.entry))
        {
            let is_listed_draft = unchanged().map(|line| line.state).min() == Some(State::Draft);
            let is_marked_draft =
                lines.is_empty() && attribute.is_none() && is_marked_for_review(definition);
            (
                if is_listed_draft || is_marked_draft {
                    Standing::Draft
                } else {
                    Standing::Original
                },
                own,
            )
        } else if is_stand_in && (!lines.is_empty() || current == Some(own)) {
            (Standing::StandIn, own)
        } else if is_stand_in || self.is_doubtful(text) {
            (Standing::Doubtful, UNKNOWN)
        } else {
            // A text that has changed was translated from the source as it is now.
            let current = current?;
            match unchanged().map(|line| line.source).min_by_key(|source| *source != current) {
                Some(earlier) if earlier != current => (Standing::Stale, earlier),
                _ => (Standing::Translated, current),
            }
        };
        let state = match standing {
            Standing::Original => State::Original,
            Standing::Draft => State::Draft,
            Standing::Translated | Standing::Stale | Standing::Doubtful => State::Translated,
            Standing::StandIn => State::StandIn,
        };
        let (key, locale) =
            (key_of(definition.id(), attribute), self.parsed.locales[locale].name.clone());
        let is_unused = !lines.is_empty() && lines.iter().all(|line| line.is_unused);
        Some((standing, Line { key, locale, state, source, text: own, is_unused }))
    }

    /// Where each member of an entry stands.
    pub(crate) fn standings(&self, locale: usize, definition: Definition<'_>) -> Vec<Standing> {
        Text::all_of(locale, definition).filter_map(|text| Some(self.entry(text)?.0)).collect()
    }

    /// Whether nobody wrote any of an entry: it is a draft or a stand-in.
    pub(crate) fn is_unwritten(&self, locale: usize, definition: Definition<'_>) -> bool {
        let standings = self.standings(locale, definition);
        standings.len() == definition.members().count()
            && standings
                .iter()
                .all(|standing| matches!(standing, Standing::Draft | Standing::StandIn))
    }

    pub(crate) fn lines(&self, text: Text<'_>) -> &[&'a Line] {
        let key = key_of(text.definition.id(), text.attribute);
        self.index.lines(&key, &self.parsed.locales[text.locale].name)
    }

    fn is_doubtful(&self, text: Text<'_>) -> bool {
        text.definition.is_marked_untranslated()
            && !text.definition.members().any(|member| member.is_stand_in())
            && Text::all_of(text.locale, text.definition)
                .all(|member| self.lines(member).is_empty())
    }
}

pub(crate) fn is_marked_for_review(definition: Definition<'_>) -> bool {
    definition.comment().lines().any(is_review_mark)
}

/// `# Reviewed` and `# Review page` are somebody's own comments.
pub(crate) fn is_review_mark(line: &str) -> bool {
    line.trim_end()
        .strip_prefix(REVIEW_MARK)
        .is_some_and(|rest| rest.is_empty() || rest.starts_with(':'))
}

/// The ids that the lock file lists as those of errors, or of values.
pub(crate) fn listed_keys(parsed: &ParsedLocales) -> BTreeSet<&str> {
    parsed.lock.0.iter().filter(|line| line.is_of_error()).map(Line::id).collect()
}

/// These ids, and those of all that their entries refer to in any locale.
pub(crate) fn with_references<'a>(
    parsed: &'a ParsedLocales,
    ids: impl IntoIterator<Item = &'a str>,
) -> BTreeSet<&'a str> {
    let mut found = BTreeSet::new();
    let mut pending = Vec::from_iter(ids);
    while let Some(id) = pending.pop() {
        if !found.insert(id) {
            continue;
        }
        for (locale, own) in parsed.locales.iter().enumerate() {
            let context = CompileContext { parsed, locale, variables: &[], functions: None };
            let members = own.get(id).into_iter().flat_map(Definition::members);
            pending.extend(members.flat_map(|member| compile(context, member).reached));
        }
    }
    found
}
