//! Reports what locales lack: one diagnostic each while they are few, and in groups when they are many.

use std::collections::{BTreeMap, HashSet};

use crate::diagnostic::{
    Diagnostic, DiagnosticKind, Place, closest, listed, unprefixed, unprefixed_help,
};
use crate::parsed::{Definition, Locale, ParsedLocales, TITLE};
use crate::settings::Settings;

/// Up to this many gaps are each reported at their own variant.
const FEW: usize = 20;
/// Comparing names is slow, and a few suggestions are all that a person takes in.
const MAX_COMPARISONS: usize = 20_000;
const LINE_WIDTH: usize = 90;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Lack {
    Message,
    Value,
    Title,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Gap<'a> {
    pub(crate) spec: usize,
    pub(crate) key: &'a str,
    pub(crate) locale: usize,
    pub(crate) lack: Lack,
}

/// What a locale lacks, given whether it and the source have a value and a title.
pub(crate) fn lack(own: [bool; 2], source: [bool; 2]) -> Option<Lack> {
    match (own, source) {
        ([false, false], _) => Some(Lack::Message),
        ([false, _], [true, _]) => Some(Lack::Value),
        ([_, false], [_, true]) => Some(Lack::Title),
        _ => None,
    }
}

impl Gap<'_> {
    fn what(&self) -> String {
        match self.lack {
            Lack::Title => format!("{}.{TITLE}", self.key),
            Lack::Message | Lack::Value => self.key.to_owned(),
        }
    }
}

struct Reporter<'a> {
    parsed: &'a ParsedLocales,
    source: usize,
    keys: HashSet<&'a str>,
    comparisons: usize,
}

pub(crate) fn report(
    parsed: &ParsedLocales,
    source: usize,
    settings: &Settings,
    mut gaps: Vec<Gap<'_>>,
    keys: &[&str],
) -> Vec<(usize, Diagnostic)> {
    let mut diagnostics = Vec::new();
    gaps.retain(|gap| {
        let locale = &parsed.locales[gap.locale];
        if parsed.may_be_broken(gap.locale, gap.key) {
            return false;
        }
        if gap.lack == Lack::Message
            && let Some(diagnostic) = indented(locale, gap.key)
        {
            diagnostics.push((gap.spec, diagnostic));
            return false;
        }
        gap.locale == source || !settings.is_incomplete(locale.tag)
    });
    // What a parent lacks, its children lack too, and one fix serves them all.
    let reported: HashSet<(usize, usize)> = gaps.iter().map(|gap| (gap.spec, gap.locale)).collect();
    gaps.retain(|gap| {
        let parents = &parsed.locales[gap.locale].fallback_chain[1..];
        !parents.iter().any(|parent| reported.contains(&(gap.spec, *parent)))
    });
    if gaps.is_empty() {
        return diagnostics;
    }
    let mut reporter =
        Reporter { parsed, source, keys: keys.iter().copied().collect(), comparisons: 0 };
    if gaps.len() <= FEW {
        for gap in &gaps {
            diagnostics.push((gap.spec, reporter.single(gap)));
        }
    } else {
        for group in groups(&gaps) {
            diagnostics.push((group[0][0].spec, reporter.group(&group)));
        }
    }
    diagnostics
}

fn indented(locale: &Locale, key: &str) -> Option<Diagnostic> {
    let place = locale.indented(key)?;
    let message =
        format!("`{}` indents `{key}`, which makes it more text for the entry above", locale.name);
    Some(Diagnostic::new(message).at(place).help("start the line in the first column"))
}

/// Each locale's gaps, with the locales that have the same gaps together.
fn groups<'a>(gaps: &[Gap<'a>]) -> Vec<Vec<Vec<Gap<'a>>>> {
    let mut by_locale: BTreeMap<usize, Vec<Gap<'a>>> = BTreeMap::new();
    for gap in gaps {
        by_locale.entry(gap.locale).or_default().push(*gap);
    }
    let mut alike: BTreeMap<_, Vec<Vec<Gap<'a>>>> = BTreeMap::new();
    for gaps in by_locale.into_values() {
        let signature: Vec<(usize, Lack)> = gaps.iter().map(|gap| (gap.spec, gap.lack)).collect();
        alike.entry((signature.len(), signature)).or_default().push(gaps);
    }
    alike.into_values().collect()
}

impl Reporter<'_> {
    fn single(&mut self, gap: &Gap<'_>) -> Diagnostic {
        let locale = &self.parsed.locales[gap.locale];
        let key = gap.key;
        let own =
            self.parsed.definition(gap.locale, key).map(|definition| definition.site().place());
        let message = match gap.lack {
            Lack::Title => format!("`{}` has no `.{TITLE}` for `{key}`", locale.name),
            _ if own.is_some() => format!("`{}` has no text for `{key}`", locale.name),
            _ => format!("`{}` has no message `{key}`", locale.name),
        };
        let mut diagnostic = Diagnostic::new(message);
        if let Some((help, place)) = self.suggestion(gap) {
            return diagnostic.at(place).help(help);
        }
        diagnostic.kind = match own {
            Some(_) => DiagnosticKind::MissingText,
            None => DiagnosticKind::MissingMessage,
        };
        diagnostic = diagnostic.at(own.unwrap_or_else(|| self.file_for(gap)));
        let attribute = if gap.lack == Lack::Title { Some(TITLE) } else { None };
        match self.parsed.member(self.source, key, attribute) {
            Some(original) => diagnostic
                .help(format!("translate it from {}", original.site().place()))
                .help(incomplete_help(&[&locale.name])),
            None => diagnostic.help(format!("add `{key} = …`")),
        }
    }

    fn group(&mut self, group: &[Vec<Gap<'_>>]) -> Diagnostic {
        let names: Vec<&str> =
            group.iter().map(|gaps| self.parsed.locales[gaps[0].locale].name.as_str()).collect();
        let verb = if names.len() == 1 { "lacks" } else { "each lack" };
        let count = group[0].len();
        let heading = format!(
            "{} {verb} {count} message{}:",
            listed(&names),
            if count == 1 { "" } else { "s" }
        );
        let keys = listed(group[0].iter().map(Gap::what));
        let mut diagnostic =
            Diagnostic::new(format!("{}\n  {}", wrapped(&heading, ""), wrapped(&keys, "  ")));
        diagnostic.kind = DiagnosticKind::MissingText;
        diagnostic.places = group.iter().map(|gaps| self.file_for(&gaps[0])).collect();
        for gap in group.iter().flatten() {
            if let Some((help, place)) = self.suggestion(gap) {
                diagnostic.help.push(format!("{help} ({place})"));
            }
        }
        if group.iter().any(|gaps| gaps[0].locale == self.source) {
            diagnostic
        } else {
            diagnostic.help(incomplete_help(&names))
        }
    }

    /// A message or attribute that nothing uses and that is named much like the absent one.
    fn suggestion(&mut self, gap: &Gap<'_>) -> Option<(String, Place)> {
        match self.parsed.definition(gap.locale, gap.key) {
            Some(definition) => similar_attribute(definition, gap.lack),
            None => self.similar_message(gap),
        }
    }

    fn similar_message(&mut self, gap: &Gap<'_>) -> Option<(String, Place)> {
        if self.comparisons > MAX_COMPARISONS {
            return None;
        }
        let locale = &self.parsed.locales[gap.locale];
        let source = &self.parsed.locales[self.source];
        let is_spare = |id: &&str| {
            !self.keys.contains(id) && (source.get(gap.key).is_none() || source.get(id).is_none())
        };
        let spare: Vec<&str> = locale
            .definitions()
            .map(|definition| definition.id())
            .filter(is_spare)
            .take(MAX_COMPARISONS)
            .collect();
        self.comparisons += spare.len() + 20;
        if let Some(id) = unprefixed(gap.key, spare.iter().copied()) {
            return Some((unprefixed_help(gap.key, id), locale.get(id)?.site().place()));
        }
        let id = closest(gap.key, spare)?;
        // One misspelling explains one gap, however alike the other absent keys are.
        self.comparisons += self.keys.len();
        let absent = self.keys.iter().copied().filter(|key| locale.get(key).is_none());
        if closest(id, absent) != Some(gap.key) {
            return None;
        }
        let help = format!("did you mean `{}` where it has `{id}`?", gap.key);
        Some((help, locale.get(id)?.site().place()))
    }

    /// The file that the message belongs in: the one named as the source's is, else the first.
    fn file_for(&self, gap: &Gap<'_>) -> Place {
        let locale = &self.parsed.locales[gap.locale];
        let original = self.parsed.definition(self.source, gap.key);
        let alike = original.and_then(|original| locale.file_like(original.file));
        let first = locale.files.first().map(|file| file.source.path.as_str());
        Place::file(alike.or(first).unwrap_or(&locale.shown))
    }
}

/// What was meant as the message's title, if it has something much like one.
fn similar_attribute(definition: Definition<'_>, lack: Lack) -> Option<(String, Place)> {
    if lack == Lack::Title
        && let Some(dotless) = definition.dotless(TITLE)
    {
        return Some(dotless);
    }
    let names = definition.members().map(|member| definition.file.text(member.name));
    let name = closest(TITLE, names.filter(|name| *name != TITLE))?;
    let place = definition.member(Some(name))?.site().place();
    Some((format!("did you mean `.{TITLE}` where it has `.{name}`?"), place))
}

fn incomplete_help(names: &[&str]) -> String {
    let list = if let [name] = names {
        format!("`incomplete = [\"{name}\"]`")
    } else {
        "them as `incomplete`".to_owned()
    };
    format!("to fall back to another language, set {list} under `[package.metadata.api-error]`")
}

fn wrapped(text: &str, indent: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < LINE_WIDTH => {
                line.push_str(&format!(" {word}"))
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join(&format!("\n{indent}"))
}
