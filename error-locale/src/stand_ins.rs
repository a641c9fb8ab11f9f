//! Finds the stand-ins: the source's texts that the tool put in other locales, and nobody has changed.

use crate::lock::{Index, State, key_of};
use crate::parsed::{Definition, Locale, Member, ParsedLocales};
use crate::wording::is_builtin;

/// The comment above a stand-in. It decides for a text that the lock file does not list.
pub const UNTRANSLATED_MARK: &str = "# Untranslated: text from the source locale stands in.";

impl Definition<'_> {
    /// Whether it has the comment of a stand-in.
    pub fn is_marked_untranslated(self) -> bool {
        self.comment().lines().any(|line| line.trim_end() == UNTRANSLATED_MARK)
    }
}

/// Tells each file which of its members are stand-ins.
pub(crate) fn mark(parsed: &mut ParsedLocales) {
    let mut files = parsed.locales.iter().flat_map(|locale| &locale.files);
    if parsed.lock.0.is_empty() && !files.any(|file| file.source.text.contains(UNTRANSLATED_MARK)) {
        return;
    }
    let index = parsed.lock.index();
    let original = parsed.lock.0.iter().find(|line| line.is_of_error());
    let source =
        parsed.locales.iter().find(|own| original.is_some_and(|line| line.locale == own.name));
    let mut found = Vec::new();
    for locale in &parsed.locales {
        for file in &locale.files {
            let mut offsets = Vec::new();
            for definition in file.entries.iter().map(|entry| Definition { file, entry }) {
                for (attribute, member) in definition.named_members() {
                    let text = Text { locale, source, definition, attribute, member };
                    if text.is_stand_in(parsed, &index) {
                        offsets.push(member.name.start);
                    }
                }
            }
            found.push(offsets);
        }
    }
    let files = parsed.locales.iter_mut().flat_map(|locale| &mut locale.files);
    for (file, offsets) in files.zip(found) {
        file.stand_ins = offsets;
    }
}

struct Text<'a> {
    locale: &'a Locale,
    /// The source locale, as the lock file has it.
    source: Option<&'a Locale>,
    definition: Definition<'a>,
    attribute: Option<&'a str>,
    member: Member<'a>,
}

impl Text<'_> {
    fn is_stand_in(&self, parsed: &ParsedLocales, index: &Index<'_>) -> bool {
        let key = key_of(self.definition.id(), self.attribute);
        let lines = index.lines(&key, &self.locale.name);
        if lines.is_empty() {
            let is_tracked =
                self.source.is_some_and(|source| !index.lines(&key, &source.name).is_empty());
            return is_tracked && self.has_sources_text()
                || self.definition.is_marked_untranslated() && self.is_copy(parsed);
        }
        // After a merge, the side that has accepted the text wins.
        let fingerprint = self.member.fingerprint();
        let states = lines.iter().filter(|line| line.text == fingerprint).map(|line| line.state);
        states.min().map_or_else(|| self.has_sources_text(), |state| state == State::StandIn)
    }

    /// Translation services fill gaps with the source's text, which is no translation until it is accepted.
    fn has_sources_text(&self) -> bool {
        let source =
            self.source.filter(|source| source.tag.language() != self.locale.tag.language());
        let original = source.and_then(|own| own.get(self.definition.id())?.member(self.attribute));
        original.is_some_and(|original| original.fingerprint() == self.member.fingerprint())
    }

    /// The comment stands above a whole entry, of which only the title may be a copy. It may also
    /// have been left above a translation. So the text must be that of an entry with no such comment.
    fn is_copy(&self, parsed: &ParsedLocales) -> bool {
        let id = self.definition.id();
        let others = parsed.locales.iter().filter_map(|locale| locale.get(id));
        let unmarked = others.filter(|other| !other.is_marked_untranslated());
        let mut originals = unmarked.filter_map(|other| other.member(self.attribute)).peekable();
        // The original of a built-in message is the library's, and an overlay may have none.
        if is_builtin(id) || originals.peek().is_none() && self.attribute.is_none() {
            return true;
        }
        let fingerprint = self.member.fingerprint();
        originals.any(|original| original.fingerprint() == fingerprint)
    }
}
