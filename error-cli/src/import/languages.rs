//! Finds each language's subtree in the documents, and chooses the source language.

use std::rc::Rc;

use error_locale::diagnostic::{Diagnostic, Place, closest, listed};
use error_locale::discover::LocaleFiles;
use error_locale::language::{Tag, conventional_name};
use error_locale::parsed::ParsedLocales;
use error_locale::settings::Settings;

use super::Options;
use super::entries::Entries;
use super::notes::Notes;
use super::yaml::Node;

pub(super) struct Language<'a> {
    pub(super) name: String,
    pub(super) tag: Tag,
    /// The first file that has it.
    pub(super) file: &'a str,
    pub(super) entries: Entries<'a>,
}

/// The languages, the source first.
pub(super) fn read<'a>(
    documents: &[Rc<Node<'a>>],
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Language<'a>>, Diagnostic> {
    let mut languages: Vec<Language<'a>> = Vec::new();
    let mut rootless = Vec::new();
    for document in documents.iter().filter(|document| !document.is_null()) {
        for (name, tag, tree) in trees(document, options, notes)? {
            let file = &document.site.source.path;
            let (prefix, root) = match subtree(tree, &name, options.root.as_deref()) {
                Ok(found) => found,
                Err(diagnostic) => {
                    rootless.push(diagnostic);
                    continue;
                }
            };
            let index =
                languages.iter().position(|language| language.tag == tag).unwrap_or_else(|| {
                    languages.push(Language {
                        name: name.clone(),
                        tag,
                        file,
                        entries: Entries::default(),
                    });
                    languages.len() - 1
                });
            languages[index].entries.gather(root, &prefix, &name, notes);
        }
    }
    if languages.is_empty() {
        return rootless.into_iter().next().map_or(Ok(languages), Err);
    }
    rootless.into_iter().for_each(|diagnostic| notes.warn("left_out", diagnostic));
    languages.sort_by(|a, b| a.name.cmp(&b.name));
    let source = source(&languages, options, notes)?;
    languages[..=source].rotate_right(1);
    Ok(languages)
}

/// Many words have the shape of a tag (`api`, `app`), so a longer one must be a known language.
fn language(word: &str) -> Option<(String, Tag)> {
    conventional_name(word).filter(|(name, tag)| {
        name.split('-').next().is_some_and(|language| language.len() == 2)
            || tag.language().likely() != tag.language()
    })
}

/// The words of a file's name, the last first: `exceptions.en.yml` gives `en`, then `exceptions`.
fn name_parts(path: &str) -> impl Iterator<Item = &str> {
    path.rsplit(['/', '\\']).next().unwrap_or_default().rsplit('.').skip(1)
}

type Tree<'n, 'a> = (String, Tag, &'n Node<'a>);

/// A Rails file has languages for its top keys. Any other is all in one language.
fn trees<'n, 'a>(
    document: &'n Node<'a>,
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Tree<'n, 'a>>, Diagnostic> {
    if !document.is_map() {
        let diagnostic = Diagnostic::new(format!(
            "a catalog is a map of keys, and this is {}",
            document.description()
        ));
        return Err(diagnostic
            .at(document.site.place())
            .help("start with the language, as in `en:`"));
    }
    let path = &document.site.source.path;
    let named =
        options.source_locale.or(options.settings.source_locale.as_ref().map(|(tag, _)| *tag));
    let (mut trees, mut others) = (Vec::new(), Vec::new());
    for pair in document.pairs() {
        let is_vouched_for = |(_, tag): &(String, Tag)| {
            named == Some(*tag) || name_parts(path).next() == Some(&pair.key)
        };
        let found =
            language(&pair.key).or_else(|| conventional_name(&pair.key).filter(is_vouched_for));
        match found.filter(|_| pair.node.is_map() || pair.node.is_null()) {
            Some((name, tag)) => trees.push((name, tag, &*pair.node)),
            None => others.push(pair),
        }
    }
    if trees.is_empty() {
        let (name, tag) = name_parts(path).next().and_then(language).unwrap_or_else(|| {
            let tag = named.unwrap_or(Tag::ENGLISH);
            (tag.to_icu().to_string(), tag)
        });
        let diagnostic =
            Diagnostic::new(format!("no top key is a language, so the file is read as `{name}`"));
        notes.note("assumed_language", diagnostic.at(Place::file(path)));
        return Ok(vec![(name, tag, document)]);
    }
    for pair in others.iter().filter(|pair| !pair.node.is_merged.get()) {
        notes.left_out(pair.site, &format!("`{}`", pair.key), "it is not under a language");
    }
    Ok(trees)
}

/// The node that `--root` names, with its keys.
fn subtree<'n, 'a>(
    tree: &'n Node<'a>,
    language: &str,
    root: Option<&str>,
) -> Result<(Vec<String>, &'n Node<'a>), Diagnostic> {
    let root = root.unwrap_or_default();
    let mut keys: Vec<String> =
        root.split('.').filter(|key| !key.is_empty()).map(str::to_owned).collect();
    // The path may start with a language, as it does in the file.
    if keys
        .first()
        .is_some_and(|first| tree.get(first).is_none() && self::language(first).is_some())
    {
        keys.remove(0);
    }
    let mut node = tree;
    for key in &keys {
        let siblings = || node.pairs().iter().map(|pair| pair.key.as_str());
        let absent = || {
            let help = match closest(key, siblings()) {
                Some(similar) => format!("did you mean `{similar}`?"),
                None if node.pairs().is_empty() => {
                    format!("there are no keys where `{key}` would be")
                }
                None => {
                    format!("where `{key}` would be, there are {}", listed(siblings().take(20)))
                }
            };
            Diagnostic::new(format!("`{language}` has no `{root}`"))
                .at(node.site.place())
                .help(help)
        };
        node = &node.get(key).ok_or_else(absent)?.node;
    }
    Ok((keys, node))
}

/// Chooses as the build does, and says so if the build needs to be told.
fn source(
    languages: &[Language<'_>],
    options: &Options,
    notes: &mut Notes,
) -> Result<usize, Diagnostic> {
    let mut locale_files =
        LocaleFiles { shown: languages[0].file.to_owned(), ..LocaleFiles::default() };
    languages.iter().for_each(|language| locale_files.add(&language.name, language.file, ""));
    let parsed = ParsedLocales::new(&locale_files);
    let by_build = options.settings.source(&parsed);
    let chosen = match options.source_locale {
        Some(tag) => Settings {
            source_locale: Some((tag, Place::file("--source-locale"))),
            ..Settings::default()
        }
        .source(&parsed)?,
        None => {
            by_build.clone().map_err(|diagnostic| diagnostic.help("or pass `--source-locale`"))?
        }
    };
    if by_build != Ok(chosen) {
        let name = &languages[chosen].name;
        let diagnostic =
            Diagnostic::new(format!("the build will not take `{name}` for the source locale"));
        let help = format!(
            "set `source-locale = \"{name}\"` under `[package.metadata.api-error]` in Cargo.toml"
        );
        notes.warn("needs_setting", diagnostic.help(help));
    }
    Ok(chosen)
}
