//! Tells the words that name a language from those that only look like a tag.

use error_locale::language::{Plurals, Tag, conventional_name};

/// A language's usual spelling, and its tag.
pub(in crate::import) type Named = (String, Tag);

/// Any word that has the shape of a tag. `zh-yue` is an older way to write `yue`.
pub(super) fn parse(word: &str) -> Option<Named> {
    if let Some((group, rest)) = word.split_once(['-', '_'])
        && ["zh", "ar", "ms"].contains(&group.to_ascii_lowercase().as_str())
        && let Some(own) = rest.split(['-', '_']).next()
        && own.len() == 3
        && own.chars().all(|c| c.is_ascii_alphabetic())
    {
        return conventional_name(rest);
    }
    conventional_name(word)
}

fn first_subtag(name: &str) -> &str {
    name.split(['-', '_', '@']).next().unwrap_or_default()
}

pub(super) fn is_known(tag: Tag) -> bool {
    tag.language().likely() != tag.language()
}

/// Many words have the shape of a tag (`api`, `app`), so a longer one must be a known language.
pub(in crate::import) fn language(word: &str) -> Option<Named> {
    parse(word).filter(|(name, tag)| first_subtag(name).len() == 2 || is_known(*tag))
}

/// A language that no folder such as `ui`, `src` or `my-application` is taken for.
pub(super) fn certain(word: &str) -> Option<Named> {
    parse(word).filter(|(name, tag)| {
        let (own, id) = (first_subtag(name), tag.to_icu());
        let has_plurals = !Plurals::cardinal(*tag).is_assumed();
        let is_language = match own.len() {
            2 => has_plurals || is_known(*tag),
            _ => has_plurals && own == id.language.as_str(),
        };
        let has_variant = name.split('-').any(|part| part.len() > 4);
        let has_odd_script = id.script.is_some_and(|script| !SCRIPTS.contains(&script.as_str()));
        is_language && !has_variant && !has_odd_script
    })
}

/// A tag that may be a language that we do not know: `tok` or `kmr-TR`, but not `app_de`.
pub(super) fn rare(word: &str) -> Option<Named> {
    let ending = word.rsplit(['-', '_']).next().filter(|ending| *ending != word);
    let ends_in_language =
        ending.is_some_and(|own| own.starts_with(char::is_lowercase) && certain(own).is_some());
    parse(word).filter(|(name, _)| first_subtag(name).len() < 4 && !ends_in_language)
}

/// The scripts that tell the ways of writing one language apart.
const SCRIPTS: [&str; 7] = ["Arab", "Cyrl", "Deva", "Guru", "Hans", "Hant", "Latn"];

/// Whether a word starts as a language does, but is no tag: `sr@latin`.
pub(super) fn is_misspelt(word: &str) -> bool {
    parse(word).is_none() && certain(first_subtag(word)).is_some()
}
