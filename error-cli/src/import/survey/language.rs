//! Splits each file into its languages.

use std::collections::{BTreeMap, HashSet};
use std::rc::Rc;

use error_locale::diagnostic::{Diagnostic, Place};
use error_locale::language::Tag;
use error_locale::source::Site;

use super::tags::{self, Named};
use super::{Part, paths, readings};
use crate::import::dialects::rust_i18n::{self, Layout};
use crate::import::notes::Notes;
use crate::import::syntax::Syntax;
use crate::import::tree::{Node, Pair, Value};
use crate::import::{Dialect, Document, Options};

/// A document, and what it says of its languages.
struct File<'a> {
    tree: Rc<Node<'a>>,
    syntax: Syntax,
    declared: Option<Dialect>,
    by_path: Result<Option<Named>, Diagnostic>,
    /// Whether its format puts languages at the top, so that they need no proof.
    is_by_language: bool,
}

pub(super) fn parts<'a>(
    documents: &[Document<'a>],
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Part<'a>>, Diagnostic> {
    let mut files = Vec::new();
    for (document, by_path) in documents.iter().zip(readings::languages(documents, options)) {
        files.push(File::open(document, by_path, notes)?);
    }
    let keyed: Vec<_> = files.iter().map(|file| file.keyed(options)).collect();
    // `id.json` may hold only the group `id`, which the files of other languages show.
    let flat = files.iter().zip(&keyed).filter(|(file, own)| own.is_empty() && file.is_named());
    let groups: HashSet<&str> =
        flat.flat_map(|(file, _)| file.tree.pairs()).map(|pair| pair.key.as_str()).collect();

    let mut parts = Vec::new();
    for (file, keyed) in files.iter().zip(keyed) {
        let is_group = |(_, pair): &(Named, &Pair<'_>)| groups.contains(pair.key.as_str());
        let may_be_flat = file.is_named() && !file.is_by_language;
        if keyed.is_empty() || may_be_flat && keyed.iter().all(is_group) {
            parts.push(file.whole(options, notes)?);
            continue;
        }
        let languages: HashSet<&str> = keyed.iter().map(|(_, pair)| pair.key.as_str()).collect();
        for pair in file.tree.pairs().iter().filter(|pair| !languages.contains(pair.key.as_str())) {
            if pair.node.is_merged.get() {
                notes.template(&pair.key, pair.site);
            } else if file.is_by_language || options.root.is_none() {
                notes.left_out(pair.site, &format!("`{}`", pair.key), "it is not under a language");
            }
        }
        for (language, pair) in keyed {
            notes.import_key(pair);
            parts.push(Part { is_keyed: true, ..file.part(language, &pair.node) });
        }
    }
    if options.locale.is_none() {
        refuse_to_mix(&parts)?;
    }
    Ok(parts)
}

impl<'a> File<'a> {
    fn open(
        Document { tree, syntax }: &Document<'a>,
        by_path: Result<Option<Named>, Diagnostic>,
        notes: &mut Notes,
    ) -> Result<Self, Diagnostic> {
        let tree = by_id(tree, notes).unwrap_or_else(|| Rc::clone(tree));
        if !tree.is_map() {
            let what = tree.description();
            let diagnostic =
                Diagnostic::new(format!("a catalog is a map of keys, and this is {what}"));
            return Err(diagnostic
                .at(tree.site.place())
                .help("start with the language, as in `en:`"));
        }
        let mut file =
            Self { tree, syntax: *syntax, declared: None, by_path, is_by_language: false };
        if let Some(layout) = rust_i18n::layout(&file.tree, notes)? {
            file.declared = Some(Dialect::RustI18n);
            (file.tree, file.is_by_language) = match layout {
                Layout::OneLanguage(tree) => (tree, false),
                Layout::ByLanguage(tree) => (tree, true),
            };
        }
        Ok(file)
    }

    fn is_named(&self) -> bool {
        matches!(self.by_path, Ok(Some(_)))
    }

    fn part(&self, (name, tag): Named, tree: &Rc<Node<'a>>) -> Part<'a> {
        let Self { syntax, declared, .. } = *self;
        let (tree, dialect) = (Rc::clone(tree), Dialect::Plain);
        Part { name, tag, tree, dialect, is_keyed: false, syntax, is_named: true, declared }
    }

    /// The top keys that are languages, and not groups named `db` or `id`.
    fn keyed(&self, options: &Options) -> Vec<(Named, &Pair<'a>)> {
        let path = &self.tree.site.source.path;
        let named = self.by_path.as_ref().ok().and_then(|named| Some(named.as_ref()?.1));
        let maps =
            || self.tree.pairs().iter().filter(|pair| pair.node.is_map() || pair.node.is_null());
        let known: Vec<_> = maps().filter(|pair| tags::certain(&pair.key).is_some()).collect();
        let known_keys: HashSet<&str> =
            known.iter().flat_map(|pair| pair.node.pairs()).map(|pair| pair.key.as_str()).collect();
        let keyed = maps().filter_map(|pair| {
            let is_vouched_for = |(_, tag): &Named| {
                self.is_by_language
                    || [named, options.source()].contains(&Some(*tag))
                    || paths::last_word(path) == pair.key
                    || !pair.node.is_merged.get()
                        && pair.node.pairs().iter().any(|own| known_keys.contains(own.key.as_str()))
            };
            let vouched = || tags::parse(&pair.key).filter(is_vouched_for);
            Some((tags::language(&pair.key).or_else(vouched)?, pair))
        });
        let keyed: Vec<_> = keyed.collect();

        let is_template = |pair: &&Pair<'_>| pair.node.is_merged.get();
        let templates = self.tree.pairs().iter().filter(is_template).count();
        let own = keyed.iter().filter(|(_, pair)| !is_template(pair)).count();
        let has_only_those = own + templates == self.tree.pairs().len();
        let has = |tag: Tag| keyed.iter().any(|((_, own), _)| own.language() == tag.language());
        let may_be_rails = self
            .declared
            .or(options.from)
            .map_or(self.syntax == Syntax::Yaml, |own| own == Dialect::Rails);
        let are_languages = match named {
            _ if self.is_by_language => true,
            _ if self.syntax == Syntax::Properties => false,
            Some(tag) if has(tag) => has_only_those || may_be_rails,
            Some(_) => may_be_rails && (has(Tag::ENGLISH) || has_only_those && !known.is_empty()),
            None if keyed.iter().any(|(_, pair)| paths::last_word(path) == pair.key) => {
                may_be_rails
            }
            None => may_be_rails || has_only_those && !known.is_empty(),
        };
        if are_languages { keyed } else { Vec::new() }
    }

    /// A file that is all in one language.
    fn whole(&self, options: &Options, notes: &mut Notes) -> Result<Part<'a>, Diagnostic> {
        let path = &self.tree.site.source.path;
        let declared = self
            .tree
            .get("@@locale")
            .and_then(|pair| Some((tags::parse(pair.node.text()?)?, pair.site)));
        let by_path = match (declared, &self.by_path) {
            (Some(((name, tag), site)), Ok(Some((other, own))))
                if tag.language() != own.language() =>
            {
                let message = format!("the file says `{name}`, and its path says `{other}`");
                return Err(Diagnostic::new(message).at(site.place()).help("correct one of them"));
            }
            (Some((named, _)), _) => Some(named),
            (None, Err(_)) if options.locale.is_some() => None,
            (None, by_path) => by_path.clone()?,
        };
        if let Some(named) = by_path {
            return Ok(self.part(named, &self.tree));
        }
        let is_misspelt = |word: &&str| {
            (word.contains('@') || self.tree.get(word).is_some()) && tags::is_misspelt(word)
        };
        let words = [paths::last_word(path), paths::folder(path)];
        if let Some(word) = words.into_iter().find(is_misspelt).filter(|_| options.locale.is_none())
        {
            let diagnostic = Diagnostic::new(format!("`{word}` is not a language tag"));
            let help = "write one such as `pt-BR` or `sr-Latn`, or pass that as `--locale`";
            return Err(diagnostic.at(Place::file(path)).help(help));
        }
        let tag = options.locale.or(options.source()).unwrap_or(Tag::ENGLISH);
        let name = tag.to_icu().to_string();
        if options.locale.is_none() {
            let message = format!("the file does not say its language, and is read as `{name}`");
            let diagnostic = Diagnostic::new(message).at(Place::file(path));
            notes.note("assumed_language", diagnostic.help("`--locale` gives another"));
        }
        Ok(Part { is_named: false, ..self.part((name, tag), &self.tree) })
    }
}

/// Makes a map of a list of entries that each have an `id`, as FormatJS and go-i18n write them.
fn by_id<'a>(tree: &Node<'a>, notes: &mut Notes) -> Option<Rc<Node<'a>>> {
    let Value::List(items) = &tree.value else { return None };
    let mut pairs = Vec::new();
    for item in items {
        let id = &item.get("id")?.node;
        let rest = item.pairs().iter().filter(|pair| pair.key != "id").cloned().collect();
        let node = Node::new(item.site, Value::Map(rest));
        pairs.push(Pair { key: id.text()?.to_owned(), site: id.site, node });
        notes.ledger.not_text(id);
    }
    Some(Node::new(tree.site, Value::Map(pairs)))
}

/// A file that is only assumed to have a language must not replace that language's texts.
fn refuse_to_mix(parts: &[Part<'_>]) -> Result<(), Diagnostic> {
    let Some(assumed) = parts.iter().find(|part| !part.is_named) else { return Ok(()) };
    let same = parts.iter().filter(|part| part.tag == assumed.tag);
    let Some([one, other]) = clash(same.map(|part| (&*part.tree, part.is_named)).collect()) else {
        return Ok(());
    };
    let message = format!(
        "{} does not say its language, and as `{}` it would give one key two texts",
        other.source.path, assumed.name
    );
    let is_one_named = parts.iter().any(|part| part.is_named && part.path() == one.source.path);
    let help = match is_one_named {
        true => "pass its language as `--locale`, or put that in its name",
        false => "end each file's name with its language, as in `messages_en`",
    };
    Err(Diagnostic::new(message).at(one.place()).at(other.place()).help(help))
}

/// Two texts at one path that differ, of which the second is from a file that is not named.
fn clash<'a>(nodes: Vec<(&Node<'a>, bool)>) -> Option<[Site<'a>; 2]> {
    let (assumed, _) = nodes.iter().find(|(_, is_named)| !is_named).filter(|_| nodes.len() > 1)?;
    let differs = |node: &Node<'_>| {
        !std::ptr::eq(node.site.source, assumed.site.source)
            && node.text().zip(assumed.text()).is_some_and(|(own, other)| own != other)
    };
    if let Some((other, _)) = nodes.iter().find(|(node, _)| differs(node)) {
        return Some([other.site, assumed.site]);
    }
    let mut children: BTreeMap<&str, Vec<(&Node<'a>, bool)>> = BTreeMap::new();
    for (node, is_named) in &nodes {
        for pair in node.pairs() {
            children.entry(&pair.key).or_default().push((&pair.node, *is_named));
        }
    }
    children.into_values().find_map(clash)
}
