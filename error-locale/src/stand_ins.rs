//! Finds the stand-ins: the source's texts that the tool put in other locales, and nobody has changed.

use crate::lock::{Index, State, key_of};
use crate::parsed::{Definition, Member, ParsedLocales};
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
    let is_listed = parsed.lock.0.iter().any(|line| line.state == State::StandIn);
    let mut files = parsed.locales.iter().flat_map(|locale| &locale.files);
    if !is_listed && !files.any(|file| file.source.text.contains(UNTRANSLATED_MARK)) {
        return;
    }
    let index = parsed.lock.index();
    let mut found = Vec::new();
    for locale in &parsed.locales {
        for file in &locale.files {
            let mut offsets = Vec::new();
            for definition in file.entries.iter().map(|entry| Definition { file, entry }) {
                for (attribute, member) in definition.named_members() {
                    let text = Text { locale: &locale.name, definition, attribute, member };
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
    locale: &'a str,
    definition: Definition<'a>,
    attribute: Option<&'a str>,
    member: Member<'a>,
}

impl Text<'_> {
    fn is_stand_in(&self, parsed: &ParsedLocales, index: &Index<'_>) -> bool {
        let key = key_of(self.definition.id(), self.attribute);
        let lines = index.lines(&key, self.locale);
        if lines.is_empty() {
            return self.definition.is_marked_untranslated() && self.is_copy(parsed);
        }
        if lines.iter().all(|line| line.state != State::StandIn) {
            return false;
        }
        // After a merge, the side that has accepted the text wins.
        let fingerprint = self.member.fingerprint();
        let states = lines.iter().filter(|line| line.text == fingerprint).map(|line| line.state);
        states.min() == Some(State::StandIn)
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
