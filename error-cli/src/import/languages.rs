//! Finds each language's subtree in the documents, and chooses the source language.

use std::cell::OnceCell;
use std::rc::Rc;

use error_locale::diagnostic::{Diagnostic, Place, closest, listed};
use error_locale::discover::LocaleFiles;
use error_locale::language::{Plurals, Tag};
use error_locale::parsed::ParsedLocales;
use error_locale::settings::Settings;

use super::counts::Counts;
use super::dialects::rust_i18n::{self, Layout};
use super::dialects::{Catalog, declared_language};
use super::entries::{Entries, Origin};
use super::message::SelectBy;
use super::notes::Notes;
use super::syntax::Syntax;
use super::tags::{self, Named};
use super::tree::{Node, Pair};
use super::{Dialect, Document, Options};

pub(super) struct Language<'a> {
    pub(super) name: String,
    pub(super) tag: Tag,
    /// The first file that has it.
    pub(super) file: &'a str,
    pub(super) entries: Entries<'a>,
    pub(super) catalogs: Vec<Catalog<'a>>,
    cardinal: OnceCell<Counts>,
    ordinal: OnceCell<Counts>,
}

impl<'a> Language<'a> {
    pub(super) fn counts(&self, by: SelectBy) -> &Counts {
        match by {
            SelectBy::Ordinal => {
                self.ordinal.get_or_init(|| Counts::new(&Plurals::ordinal(self.tag)))
            }
            _ => self.cardinal.get_or_init(|| Counts::new(&Plurals::cardinal(self.tag))),
        }
    }

    /// The catalog of the file that a value is in.
    pub(super) fn catalog_of(&self, node: &Node<'_>) -> Option<&Catalog<'a>> {
        self.catalogs
            .iter()
            .find(|catalog| std::ptr::eq(catalog.tree.site.source, node.site.source))
    }
}

/// One language's part of a document.
struct Part<'a> {
    name: String,
    tag: Tag,
    catalog: Catalog<'a>,
}

/// The languages, the source first.
pub(super) fn read<'a>(
    documents: &[Document<'a>],
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Language<'a>>, Diagnostic> {
    let mut all = Vec::new();
    for document in documents {
        all.extend(parts(document, options, notes)?);
    }
    // Of two names for one language, such as `no` and `nb`, today's comes first.
    all.sort_by_cached_key(|part| !part.name.starts_with(part.tag.to_icu().language.as_str()));
    let mut languages: Vec<Language<'a>> = Vec::new();
    let mut rootless = Vec::new();
    for Part { name, tag, catalog } in all {
        let (prefix, root) = match subtree(&catalog.tree, &name, options.root.as_deref(), notes) {
            Ok(found) => found,
            Err(diagnostic) => {
                rootless.push((tag, diagnostic, catalog));
                continue;
            }
        };
        let index =
            languages.iter().position(|language| language.tag == tag).unwrap_or_else(|| {
                languages.push(Language {
                    name: name.clone(),
                    tag,
                    file: &catalog.tree.site.source.path,
                    entries: Entries::default(),
                    catalogs: Vec::new(),
                    cardinal: OnceCell::new(),
                    ordinal: OnceCell::new(),
                });
                languages.len() - 1
            });
        let language = &mut languages[index];
        let only_fills = language.name != name;
        if only_fills {
            let kept = &language.name;
            let message = format!(
                "`{name}` and `{kept}` name one language, so `{kept}` keeps its text \
                and `{name}` adds only what that lacks"
            );
            notes.warn("duplicate", Diagnostic::new(message).at(catalog.tree.site.place()));
        }
        notes.import_tree(root);
        catalog.dialect.remark_on(root, notes);
        let origin = Origin { language: &name, dialect: catalog.dialect, only_fills };
        language.entries.gather(root, &prefix, origin, notes);
        if language.catalog_of(&catalog.tree).is_none() {
            language.catalogs.push(catalog);
        }
    }
    if languages.is_empty() {
        return rootless.into_iter().next().map_or(Ok(languages), |(_, absent, _)| Err(absent));
    }
    for (tag, diagnostic, catalog) in rootless {
        // One of i18next's namespaces may be there only for a `$t()`.
        match languages.iter_mut().find(|language| language.tag == tag) {
            Some(language) if catalog.dialect == Dialect::I18next => {
                language.catalogs.push(catalog)
            }
            _ => notes.warn("left_out", diagnostic),
        }
    }
    languages.sort_by(|a, b| a.name.cmp(&b.name));
    let source = source(&languages, options, notes)?;
    languages[..=source].rotate_right(1);
    Ok(languages)
}

/// A file has languages for its top keys, or is all in one language.
fn parts<'a>(
    document: &Document<'a>,
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Part<'a>>, Diagnostic> {
    let Document { tree, dialect, .. } = document;
    if !tree.is_map() {
        let diagnostic = Diagnostic::new(format!(
            "a catalog is a map of keys, and this is {}",
            tree.description()
        ));
        return Err(diagnostic.at(tree.site.place()).help("start with the language, as in `en:`"));
    }
    let part = |(name, tag): Named, tree: &Rc<Node<'a>>| Part {
        name,
        tag,
        catalog: Catalog::new(*dialect, tree, tag),
    };
    let mut tree = Rc::clone(tree);
    let mut is_by_language = false;
    if *dialect == Dialect::RustI18n {
        (tree, is_by_language) = match rust_i18n::layout(&tree)? {
            Layout::OneLanguage(tree) => (tree, false),
            Layout::ByLanguage(tree) => (tree, true),
        };
    }
    let path = &tree.site.source.path;
    let named =
        options.source_locale.or(options.settings.source_locale.as_ref().map(|(tag, _)| *tag));
    let (mut keyed, mut others) = (Vec::new(), Vec::new());
    for pair in tree.pairs() {
        let is_vouched_for = |(_, tag): &Named| {
            is_by_language || named == Some(*tag) || tags::last_word(path) == pair.key
        };
        let found =
            tags::language(&pair.key).or_else(|| tags::parse(&pair.key).filter(is_vouched_for));
        match found.filter(|_| pair.node.is_map() || pair.node.is_null()) {
            Some(language) => keyed.push((language, pair)),
            None if pair.node.is_merged.get() => {}
            None => others.push(pair),
        }
    }
    if !is_by_language && !are_languages(&keyed, &others, document) {
        let (name, tag) = sole_language(&tree, named)?;
        let diagnostic =
            Diagnostic::new(format!("no top key is a language, so the file is read as `{name}`"));
        notes.note("assumed_language", diagnostic.at(Place::file(path)));
        return Ok(vec![part((name, tag), &tree)]);
    }
    for pair in others.iter().filter(|_| is_by_language || options.root.is_none()) {
        notes.left_out(pair.site, &format!("`{}`", pair.key), "it is not under a language");
    }
    let mut parts = Vec::new();
    for (language, pair) in keyed {
        notes.import_key(pair);
        parts.push(match pair.node.pairs() {
            // i18next's resources have their default namespace under each language.
            [only] if *dialect == Dialect::I18next && only.key == "translation" => {
                part(language, &only.node)
            }
            _ => part(language, &pair.node),
        });
    }
    Ok(parts)
}

/// Whether the top keys that look like languages are such, and not groups named `db` or `id`.
fn are_languages(
    keyed: &[(Named, &Pair<'_>)],
    others: &[&Pair<'_>],
    document: &Document<'_>,
) -> bool {
    if keyed.is_empty() || document.syntax == Syntax::Properties {
        return false;
    }
    let has = |tag: Tag| keyed.iter().any(|((_, own), _)| own.language() == tag.language());
    let has_known = keyed.iter().any(|(_, pair)| tags::certain(&pair.key).is_some());
    match (tags::of_path(&document.tree.site.source.path), document.dialect) {
        (Some((_, tag)), _) if has(tag) => true,
        (None, Dialect::Rails) => true,
        (Some(_), Dialect::Rails) if document.syntax == Syntax::Yaml => has_known,
        _ => has_known && others.is_empty(),
    }
}

/// The language that a file names, or else that of its name or its folder, or else the source.
fn sole_language(tree: &Node<'_>, source: Option<Tag>) -> Result<Named, Diagnostic> {
    let path = &tree.site.source.path;
    let (word, folder) = (tags::last_word(path), tags::folder(path));
    let declared = declared_language(tree).and_then(tags::parse);
    if let Some(named) = declared.or_else(|| tags::of_path(path)).or_else(|| tags::language(word)) {
        return Ok(named);
    }
    let is_meant = |word: &&str| word.contains('@') || tree.get(word).is_some();
    if let Some(word) =
        [word, folder].into_iter().filter(is_meant).find(|word| tags::is_misspelt(word))
    {
        let diagnostic = Diagnostic::new(format!("`{word}` is not a language tag"));
        return Err(diagnostic
            .at(Place::file(path))
            .help("write one such as `pt-BR` or `sr-Latn`"));
    }
    let tag = source.unwrap_or(Tag::ENGLISH);
    Ok((tag.to_icu().to_string(), tag))
}

/// The node that `--root` names, with its keys.
fn subtree<'n, 'a>(
    tree: &'n Node<'a>,
    language: &str,
    root: Option<&str>,
    notes: &mut Notes,
) -> Result<(Vec<String>, &'n Node<'a>), Diagnostic> {
    let root = root.unwrap_or_default();
    let mut keys: Vec<String> =
        root.split('.').filter(|key| !key.is_empty()).map(str::to_owned).collect();
    // The path may start with a language, as it does in the file.
    if keys
        .first()
        .is_some_and(|first| tree.get(first).is_none() && tags::language(first).is_some())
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
        let group = node.pairs().iter().find(|pair| pair.key == *key && pair.node.is_map());
        let pair = group.or(node.get(key)).ok_or_else(absent)?;
        notes.import_key(pair);
        node = &pair.node;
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
