//! Tells from a file's placeholders and keys which library it was written for.

use std::collections::HashSet;

use error_locale::diagnostic::Diagnostic;
use error_locale::source::Site;

use super::{Dialect, rails, rust_i18n};
use crate::import::Document;
use crate::import::notes::Notes;
use crate::import::syntax::Syntax;
use crate::import::tree::Node;

/// The first place that shows each way of writing.
#[derive(Default)]
struct Signs<'a> {
    rails: Option<Site<'a>>,
    i18next: Option<Site<'a>>,
    plural_suffix: Option<Site<'a>>,
    icu_choice: Option<Site<'a>>,
    single_braces: Option<Site<'a>>,
    two_apostrophes: Option<Site<'a>>,
}

/// Sets each file's dialect. One that shows none has that of the others in its syntax.
pub(in crate::import) fn recognise(
    documents: &mut [Document<'_>],
    notes: &mut Notes,
) -> Result<(), Diagnostic> {
    let mut files: Vec<&mut [Document<'_>]> = documents
        .chunk_by_mut(|a, b| std::ptr::eq(a.tree.site.source, b.tree.site.source))
        .collect();
    let mut found = Vec::new();
    for file in &files {
        let mut signs = Signs::default();
        file.iter().for_each(|document| signs.gather(&document.tree));
        found.push((shown_by(&file[0], &signs)?, file[0].syntax, signs));
    }
    for (file, (own, syntax, signs)) in files.iter_mut().zip(&found) {
        let peers = found.iter().filter(|(_, other, _)| other == syntax);
        let mut shown = peers.filter_map(|(dialect, ..)| *dialect);
        let dialect = match own {
            Some(dialect) => Some(*dialect),
            None => shown.next().filter(|first| shown.all(|other| other == *first)),
        };
        for document in file.iter_mut() {
            document.dialect = dialect.unwrap_or(Dialect::Rails);
        }
        if !matches!(dialect, None | Some(Dialect::Rails | Dialect::RustI18n)) {
            continue;
        }
        let is_unknown_json = dialect.is_none() && *syntax == Syntax::Json;
        let apostrophes = signs.two_apostrophes.filter(|_| is_unknown_json);
        if let Some(site) = signs.i18next.or(signs.single_braces).or(apostrophes) {
            let diagnostic = Diagnostic::new(
                "only `%{name}` is a variable in this file, so this stays as it is",
            );
            let help = "if the file is another library's, name that with `--from`";
            notes.note("assumed_dialect", diagnostic.at(site.place()).help(help));
        }
    }
    Ok(())
}

fn shown_by(document: &Document<'_>, signs: &Signs<'_>) -> Result<Option<Dialect>, Diagnostic> {
    if document.syntax == Syntax::Properties {
        return Ok(Some(Dialect::Properties));
    }
    if rust_i18n::version(&document.tree).is_some() {
        return Ok(Some(Dialect::RustI18n));
    }
    if signs.rails.is_some() {
        return Ok(Some(Dialect::Rails));
    }
    // YAML is Rails's own syntax, so it takes a plainer sign.
    let (i18next, icu) = match document.syntax {
        Syntax::Json => {
            (signs.i18next.or(signs.plural_suffix), signs.icu_choice.or(signs.single_braces))
        }
        _ => (signs.i18next, signs.icu_choice),
    };
    match (i18next, icu) {
        (Some(i18next), Some(icu)) => {
            Err(Diagnostic::new("the file has both i18next's and ICU MessageFormat's syntax")
                .at(i18next.place())
                .at(icu.place())
                .help("pass `--from i18next` or `--from icu`"))
        }
        (Some(_), None) => Ok(Some(Dialect::I18next)),
        (None, Some(_)) => Ok(Some(Dialect::Icu)),
        (None, None) => Ok(None),
    }
}

impl<'a> Signs<'a> {
    fn gather(&mut self, node: &Node<'a>) {
        if let Some(text) = node.text() {
            return self.read(text, node.site);
        }
        let keys: HashSet<&str> = node.pairs().iter().map(|pair| pair.key.as_str()).collect();
        for pair in node.pairs() {
            let is_suffixed = match pair.key.rsplit_once('_') {
                Some((base, "other")) => keys.contains(format!("{base}_one").as_str()),
                Some((base, "plural")) => keys.contains(base),
                _ => false,
            };
            if is_suffixed {
                self.plural_suffix.get_or_insert(pair.site);
            }
            if pair.key == "defaultMessage" || pair.key == "@@locale" {
                self.single_braces.get_or_insert(pair.site);
            }
            self.gather(&pair.node);
        }
    }

    fn read(&mut self, text: &str, site: Site<'a>) {
        if rails::has_placeholder(text) {
            self.rails.get_or_insert(site);
        }
        if text.contains("''") {
            self.two_apostrophes.get_or_insert(site);
        }
        let (mut is_i18next, mut is_icu) = (text.contains("$t("), false);
        for (start, _) in text.match_indices('{') {
            let (before, inside) = (&text[..start], text[start + 1..].trim_start());
            let after = inside.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
            if before.ends_with('{') {
                is_i18next |= after.len() < inside.len() || inside.starts_with('-');
                continue;
            }
            if after.len() == inside.len() || before.ends_with('%') {
                continue;
            }
            let kind = after.trim_start().strip_prefix(',').map(str::trim_start);
            if kind.is_some_and(|kind| kind.starts_with("plural") || kind.starts_with("select")) {
                // Its own texts may start with a variable, as in `one {{name}}`.
                self.icu_choice.get_or_insert(site);
                self.single_braces.get_or_insert(site);
                return;
            }
            is_icu |= after.trim_start().starts_with(['}', ',']);
        }
        if is_i18next {
            self.i18next.get_or_insert(site);
        } else if is_icu {
            self.single_braces.get_or_insert(site);
        }
    }
}
