//! Parsed locales, with their entries indexed by id.

use std::collections::HashMap;
use std::collections::hash_map::Entry as Slot;
use std::sync::{Mutex, PoisonError};

use crate::diagnostic::{Diagnostic, Place, closest};
use crate::discover::{LocaleFiles, RawLocale};
use crate::language::{FallbackChain, Tag};
use crate::lock::Lock;
use crate::source::Site;
use crate::syntax::File;
use crate::syntax::ast::{Entry, Pattern, Span};

/// The attribute that holds an error's title.
pub const TITLE: &str = "title";

/// Every locale of one folder.
#[derive(Debug)]
pub struct ParsedLocales {
    /// The folder, as it is shown to a person.
    pub shown: String,
    /// The locales, by name.
    pub locales: Vec<Locale>,
    /// The lock file's lines, or none.
    pub lock: Lock,
    /// Diagnostics that do not depend on any error: encodings, syntax, names and duplicates.
    pub diagnostics: Vec<Diagnostic>,
}

/// One language's files.
#[derive(Debug)]
pub struct Locale {
    /// Its name in the usual spelling.
    pub name: String,
    /// Its tag, with aliases replaced.
    pub tag: Tag,
    /// Its folder or file, as it is shown to a person.
    pub shown: String,
    /// The files that could be decoded.
    pub files: Vec<File>,
    /// Its own index among the parsed locales, then those of the locales that it inherits from.
    pub fallback_chain: Vec<usize>,
    index: HashMap<String, (usize, usize)>,
    has_unreadable_file: bool,
    /// For each unknown id that was looked up, the id that it may be a misspelling of.
    suggestions: Mutex<HashMap<String, Option<String>>>,
}

/// An entry and the file that holds it.
#[derive(Clone, Copy, Debug)]
pub struct Definition<'a> {
    /// The file.
    pub file: &'a File,
    /// The entry.
    pub entry: &'a Entry,
}

/// An entry's value or one of its attributes.
#[derive(Clone, Copy, Debug)]
pub struct Member<'a> {
    /// The file.
    pub file: &'a File,
    /// The entry's id, or the attribute's name.
    pub name: Span,
    /// The text.
    pub pattern: &'a Pattern,
}

impl ParsedLocales {
    /// Decodes, parses and indexes the files.
    pub fn new(locale_files: &LocaleFiles) -> Self {
        let mut diagnostics = locale_files.diagnostics.clone();
        let mut sorted: Vec<&RawLocale> = locale_files.locales.iter().collect();
        sorted.sort_by(|a, b| a.name.cmp(&b.name));
        let tags: Vec<Tag> = sorted.iter().map(|locale| locale.tag).collect();
        let locales = sorted.iter().enumerate().map(|(index, locale)| {
            let fallback_chain =
                std::iter::once(index).chain(FallbackChain::ancestors(locale.tag, &tags)).collect();
            Locale::new(locale, fallback_chain, &mut diagnostics)
        });
        let locales = locales.collect();
        let mut lock = Lock::default();
        if let Some(file) = &locale_files.lock {
            match file.decode().and_then(|source| Lock::parse(&source)) {
                Ok(read) => lock = read,
                Err(fault) => diagnostics.push(fault),
            }
        }
        let mut parsed = Self { shown: locale_files.shown.clone(), locales, lock, diagnostics };
        crate::stand_ins::mark(&mut parsed);
        parsed
    }

    /// Each locale's name and tag.
    pub fn named(&self) -> Vec<(&str, Tag)> {
        self.locales.iter().map(|locale| (locale.name.as_str(), locale.tag)).collect()
    }

    /// The index of the locale with this tag.
    pub fn position(&self, tag: Tag) -> Option<usize> {
        self.locales.iter().position(|locale| locale.tag == tag)
    }

    /// An entry of a locale, or of the nearest locale that it inherits from.
    pub fn definition(&self, locale: usize, id: &str) -> Option<Definition<'_>> {
        self.locales[locale].fallback_chain.iter().find_map(|index| self.locales[*index].get(id))
    }

    /// An entry's value or attribute. Each is inherited on its own.
    pub fn member(&self, locale: usize, id: &str, attribute: Option<&str>) -> Option<Member<'_>> {
        self.locales[locale]
            .fallback_chain
            .iter()
            .find_map(|index| self.locales[*index].get(id)?.member(attribute))
    }

    /// A message's value and its `.title`.
    pub fn detail_and_title(&self, locale: usize, id: &str) -> [Option<Member<'_>>; 2] {
        let mut detail = None;
        let mut title = None;
        for index in &self.locales[locale].fallback_chain {
            if let Some(definition) = self.locales[*index].get(id) {
                detail = detail.or(definition.member(None));
                title = title.or(definition.member(Some(TITLE)));
            }
        }
        [detail, title]
    }

    /// As [`Self::detail_and_title`], but it passes over stand-ins.
    pub fn translated(&self, locale: usize, id: &str) -> [Option<Member<'_>>; 2] {
        [None, Some(TITLE)].map(|attribute| {
            let chain = self.locales[locale].fallback_chain.iter();
            let mut members =
                chain.filter_map(|index| self.locales[*index].get(id)?.member(attribute));
            members.find(|member| !member.is_stand_in())
        })
    }

    /// Whether the id may stand in a part of the locale that already has a diagnostic.
    pub fn may_be_broken(&self, locale: usize, id: &str) -> bool {
        let is_id =
            |word: &String| word.replace('.', "-") == id || word.split('.').next() == Some(id);
        self.locales[locale].fallback_chain.iter().map(|index| &self.locales[*index]).any(
            |locale| {
                locale.has_unreadable_file
                    || locale.files.iter().any(|file| file.broken_ids.iter().any(is_id))
            },
        )
    }
}

impl Locale {
    fn new(raw: &RawLocale, fallback_chain: Vec<usize>, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut files = Vec::new();
        for file in &raw.files {
            match file.decode() {
                Ok(source) => files.push(File::parse(source)),
                Err(diagnostic) => diagnostics.push(diagnostic),
            }
        }
        diagnostics.extend(files.iter().flat_map(|file| file.diagnostics.iter().cloned()));
        let index = index(&raw.name, &files, diagnostics);
        let has_unreadable_file = files.len() < raw.files.len();
        Self {
            name: raw.name.clone(),
            tag: raw.tag,
            shown: raw.shown.clone(),
            files,
            fallback_chain,
            index,
            has_unreadable_file,
            suggestions: Mutex::default(),
        }
    }

    /// An entry of this locale itself.
    pub fn get(&self, id: &str) -> Option<Definition<'_>> {
        let (file, entry) = *self.index.get(id)?;
        Some(Definition { file: &self.files[file], entry: &self.files[file].entries[entry] })
    }

    /// The id of its own that `unknown` is most likely a misspelling of.
    ///
    /// A search reads every id, and a fault in a term is met at each use of the term. So each id is
    /// searched for once, and only the first hundred are.
    pub(crate) fn similar_id(&self, unknown: &str) -> Option<String> {
        const MAX_SEARCHES: usize = 100;
        const MAX_COMPARED: usize = 10_000;
        let mut suggestions = self.suggestions.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(similar) = suggestions.get(unknown) {
            return similar.clone();
        }
        if suggestions.len() == MAX_SEARCHES {
            return None;
        }
        let ids = self.definitions().map(|definition| definition.id()).take(MAX_COMPARED);
        let similar = closest(unknown, ids).map(str::to_owned);
        suggestions.insert(unknown.to_owned(), similar.clone());
        similar
    }

    /// Where it has the id at the start of an indented line, which is more text for the entry above.
    pub fn indented(&self, id: &str) -> Option<Place> {
        self.files.iter().find_map(|file| {
            let span = file.indented_ids.iter().find(|span| file.text(**span) == id)?;
            Some(file.source.place(span.start))
        })
    }

    /// The path of its file that has the name of another locale's.
    pub fn file_like(&self, model: &File) -> Option<&str> {
        let mut paths = self.files.iter().map(|file| file.source.path.as_str());
        paths.find(|path| path.rsplit('/').next() == model.source.path.rsplit('/').next())
    }

    /// Its own entries, in the order of its files.
    pub fn definitions(&self) -> impl Iterator<Item = Definition<'_>> {
        self.files
            .iter()
            .flat_map(|file| file.entries.iter().map(move |entry| Definition { file, entry }))
    }
}

fn index(
    locale: &str,
    files: &[File],
    diagnostics: &mut Vec<Diagnostic>,
) -> HashMap<String, (usize, usize)> {
    const MAX_DUPLICATES: usize = 100;
    let mut index = HashMap::with_capacity(files.iter().map(|file| file.entries.len()).sum());
    let most = diagnostics.len() + MAX_DUPLICATES;
    let mut twice = |first: (&File, Span), second: (&File, Span)| {
        if diagnostics.len() < most {
            let diagnostic =
                Diagnostic::new(format!("`{locale}` defines `{}` twice", first.0.text(first.1)));
            let diagnostic = diagnostic
                .at(first.0.source.place(first.1.start))
                .at(second.0.source.place(second.1.start));
            diagnostics.push(diagnostic.help("delete or rename one of them"));
        }
    };
    for (file_index, file) in files.iter().enumerate() {
        for (entry_index, entry) in file.entries.iter().enumerate() {
            match index.entry(file.text(entry.id).to_owned()) {
                Slot::Vacant(slot) => drop(slot.insert((file_index, entry_index))),
                Slot::Occupied(slot) => {
                    let (first_file, first_entry) = *slot.get();
                    twice(
                        (&files[first_file], files[first_file].entries[first_entry].id),
                        (file, entry.id),
                    );
                }
            }
            if entry.attributes.len() > 1 {
                let mut names: Vec<Span> = entry.attributes.iter().map(|(name, _)| *name).collect();
                names.sort_by_key(|name| file.text(*name));
                let repeats =
                    names.windows(2).filter(|pair| file.text(pair[0]) == file.text(pair[1]));
                for pair in repeats {
                    twice((file, pair[0]), (file, pair[1]));
                }
            }
        }
    }
    index
}

impl<'a> Definition<'a> {
    /// The help for an indented `name = …` that was meant as an attribute, and its place.
    pub fn dotless(self, name: &str) -> Option<(String, Place)> {
        let file = self.file;
        let entry = self.entry.span;
        let from = file.indented_ids.partition_point(|span| span.start < entry.start);
        let mut inside = file.indented_ids[from..].iter().take_while(|span| span.start < entry.end);
        let span = inside.find(|span| file.text(**span) == name)?;
        let help = format!("`{name}` needs its dot, or the line is more text: write `.{name} = …`");
        Some((help, file.source.place(span.start)))
    }

    /// Its id, with a term's leading `-`.
    pub fn id(self) -> &'a str {
        self.file.text(self.entry.id)
    }

    /// Where it starts.
    pub fn site(self) -> Site<'a> {
        Site { source: &self.file.source, offset: self.entry.id.start }
    }

    /// Its value, or the attribute of that name.
    pub fn member(self, attribute: Option<&str>) -> Option<Member<'a>> {
        let (name, pattern) = match attribute {
            None => (self.entry.id, self.entry.value.as_ref()?),
            Some(wanted) => {
                let (name, pattern) = self
                    .entry
                    .attributes
                    .iter()
                    .find(|(name, _)| self.file.text(*name) == wanted)?;
                (*name, pattern)
            }
        };
        Some(Member { file: self.file, name, pattern })
    }

    /// The lines of the comment that stands right above it.
    pub fn comment(self) -> &'a str {
        let above = &self.file.source.text[..self.entry.id.start];
        let lines = above.split_inclusive('\n').rev();
        let own = lines.take_while(|line| line.starts_with('#') && !line.starts_with("##"));
        &above[above.len() - own.map(str::len).sum::<usize>()..]
    }

    /// As [`Self::members`], with each attribute's name.
    pub fn named_members(self) -> impl Iterator<Item = (Option<&'a str>, Member<'a>)> {
        let name_of = move |member: Member<'_>| {
            (member.name != self.entry.id).then(|| self.file.text(member.name))
        };
        self.members().map(move |member| (name_of(member), member))
    }

    /// Its value, then each of its attributes.
    pub fn members(self) -> impl Iterator<Item = Member<'a>> {
        let attributes = self.entry.attributes.iter().map(move |(name, pattern)| Member {
            file: self.file,
            name: *name,
            pattern,
        });
        self.member(None).into_iter().chain(attributes)
    }
}

impl<'a> Member<'a> {
    /// Whether it is the source's text, which the tool put here and nobody has changed.
    pub fn is_stand_in(self) -> bool {
        self.file.stand_ins.binary_search(&self.name.start).is_ok()
    }
    /// Where it starts.
    pub fn site(self) -> Site<'a> {
        Site { source: &self.file.source, offset: self.name.start }
    }
}
