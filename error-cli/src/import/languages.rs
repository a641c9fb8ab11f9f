//! Gathers each language's entries from the parts of the files.

use std::cell::OnceCell;
use std::rc::Rc;

use error_locale::diagnostic::{Diagnostic, closest, listed};
use error_locale::language::{Plurals, Tag};

use super::counts::Counts;
use super::dialects::Catalog;
use super::entries::{Entries, Origin};
use super::message::SelectBy;
use super::notes::Notes;
use super::survey::{Part, tags};
use super::tree::Node;
use super::{Dialect, Options};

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

/// The languages, the source first, as its parts are.
pub(super) fn read<'a>(
    parts: &[Part<'a>],
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Language<'a>>, Diagnostic> {
    let mut languages: Vec<Language<'a>> = Vec::new();
    let (mut originals, mut rootless) = (Vec::new(), Vec::new());
    for part in parts {
        let (Part { name, tag, dialect, .. }, is_source) = (part, part.tag == parts[0].tag);
        let tree = match part.tree.pairs() {
            // i18next's resources have their default namespace under each language.
            [only] if part.is_keyed && only.key == "translation" && only.node.is_map() => {
                if matches!(dialect, Dialect::I18next | Dialect::Plain) {
                    &only.node
                } else {
                    &part.tree
                }
            }
            _ => &part.tree,
        };
        let peers: Vec<&Node<'a>> =
            originals.iter().filter(|_| !is_source).map(Rc::as_ref).collect();
        let catalog = Catalog::new(*dialect, tree, *tag, &peers);
        if is_source {
            originals.push(Rc::clone(&catalog.tree));
        }
        let (prefix, root) = match subtree(&catalog.tree, name, options.root.as_deref(), notes) {
            Ok(found) => found,
            Err(diagnostic) => {
                rootless.push((*tag, diagnostic, catalog));
                continue;
            }
        };
        let index =
            languages.iter().position(|language| language.tag == *tag).unwrap_or_else(|| {
                languages.push(Language {
                    name: name.clone(),
                    tag: *tag,
                    file: part.path(),
                    entries: Entries::default(),
                    catalogs: Vec::new(),
                    cardinal: OnceCell::new(),
                    ordinal: OnceCell::new(),
                });
                languages.len() - 1
            });
        let (earlier, rest) = languages.split_at_mut(index);
        let (source, language) = (earlier.first().map(|source| &source.entries), &mut rest[0]);
        let only_fills = language.name != *name;
        if only_fills {
            let kept = &language.name;
            let message = format!(
                "`{name}` and `{kept}` name one language, so `{kept}` keeps its text \
                 and `{name}` adds only what that lacks"
            );
            notes.warn("duplicate", Diagnostic::new(message).at(catalog.tree.site.place()));
        }
        notes.import_tree(root);
        dialect.remark_on(root, notes);
        let origin = Origin { language: name, dialect: *dialect, only_fills, source };
        language.entries.gather(root, &prefix, origin, notes);
        if language.catalog_of(&catalog.tree).is_none() {
            language.catalogs.push(catalog);
        }
    }
    if languages.first().map(|source| source.tag) != parts.first().map(|part| part.tag) {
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
    if let [_, translations @ ..] = &mut languages[..] {
        translations.sort_by(|a, b| a.name.cmp(&b.name));
    }
    Ok(languages)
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
