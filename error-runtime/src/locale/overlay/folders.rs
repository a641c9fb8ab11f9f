//! Reads folders of locales, checks each against the errors that it may reword, and lays it over
//! the overlay.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::PathBuf;

use error_locale::check::{ErrorSpec, FieldUsage};
use error_locale::diagnostic::{Diagnostic, Place, closest, listed, without_repeats};
use error_locale::discover::LocaleFiles;
use error_locale::links::PinnedLinks;
use error_locale::parsed::{ParsedLocales, TITLE};
use error_locale::wording::{PREFIX, definitions, is_builtin, keys_with_variables, referenced_ids};

use super::merge::merge;
use super::{Overlay, Sources, builtin_tables};
use crate::error::{ParamType, Row, Table, registrations};

/// How often the folders are read before they are taken never to come to rest.
const MAX_READINGS: usize = 32;
/// Looking for a similar key is slow, so only this many unused messages are reported.
const MAX_UNUSED: usize = 100;

/// Returns the folders' faults. After one, the overlay is not fit for use.
pub(super) fn load(sources: &Sources, overlay: &mut Overlay) -> Vec<Diagnostic> {
    match read_at_rest(&sources.folders) {
        Ok(folders) => lay_over(overlay, &folders, sources),
        Err(diagnostic) => vec![diagnostic],
    }
}

/// As [`load`], for folders that have been read.
pub(crate) fn lay_over(
    overlay: &mut Overlay,
    folders: &[LocaleFiles],
    sources: &Sources,
) -> Vec<Diagnostic> {
    let known = KnownErrors::new(sources);
    let mut diagnostics = Vec::new();
    for locale_files in folders {
        let parsed = ParsedLocales::new(locale_files);
        let mut faults = parsed.diagnostics.clone();
        apply(overlay, &parsed, &known, &sources.functions, &mut faults);
        faults.extend(check_terms(&parsed, &known));
        faults.extend(check_unused(&parsed, &known, !sources.errors.is_empty()));
        diagnostics.extend(without_repeats(faults));
        // A language must not vanish because its folder has.
        diagnostics.extend(locale_files.broken_links.iter().cloned());
    }
    diagnostics
}

/// Pinned links keep a pass within one version, but that version may be deleted under it. So a pass
/// counts only if the next one finds the same links and the same files.
pub(crate) fn read_at_rest(folders: &[PathBuf]) -> Result<Vec<LocaleFiles>, Diagnostic> {
    let read = || {
        let mut links = PinnedLinks::default();
        let mut files = Vec::new();
        for folder in folders {
            files.push(LocaleFiles::read_pinned(folder, &folder.display().to_string(), &mut links));
        }
        (links, files)
    };
    let mut previous = read();
    for _ in 1..MAX_READINGS {
        let next = read();
        if next == previous {
            return Ok(next.1);
        }
        previous = next;
    }
    let mut diagnostic = Diagnostic::new("the files kept changing while they were read");
    for folder in &previous.1 {
        diagnostic = diagnostic.at(Place::file(&folder.shown));
    }
    Err(diagnostic.help("try again once they have been written"))
}

/// The errors that a folder may reword: the built-in ones, the catalog's and the application's own.
struct KnownErrors {
    tables: Vec<&'static Table>,
    /// The types of each row's fields, where they are known.
    types: HashMap<(usize, usize), Vec<ParamType>>,
    /// For each key of the catalog's tables, the folders that those read.
    listed_folders: HashMap<&'static str, Vec<u64>>,
}

impl KnownErrors {
    fn new(sources: &Sources) -> Self {
        let mut tables = builtin_tables().to_vec();
        let mut types = HashMap::new();
        for (row, own_types) in &sources.errors {
            tables.push(row.table);
            // Their messages give it its title.
            tables.extend(row.like_targets().map(|target| target.table));
            types.insert(row.id(), own_types.clone());
        }
        tables.sort_by_key(|table| table.id());
        tables.dedup_by_key(|table| table.id());
        let mut listed_folders: HashMap<_, Vec<u64>> = HashMap::new();
        for row in tables.iter().filter(|table| !table.is_builtin).flat_map(|table| table.rows()) {
            listed_folders.entry(row.variant().key()).or_default().push(row.table.folder_id);
        }

        for registration in registrations().filter(|registration| registration.is_own) {
            let table = (registration.table)();
            tables.push(table);
            tables.extend(table.rows().flat_map(Row::like_targets).map(|target| target.table));
            let Some(finder) = registration.finder else { continue };
            let mut own_types = (finder.field_types)().into_iter();
            for row in table.rows() {
                let count = row.variant().fields().count();
                types.insert(row.id(), own_types.by_ref().take(count).collect());
            }
        }
        tables.extend(types.values().flatten().filter_map(|param_type| param_type.names()));
        tables.sort_by_key(|table| table.id());
        tables.dedup_by_key(|table| table.id());
        Self { tables, types, listed_folders }
    }

    /// Where errors of different folders have one key, a catalog says which of them is meant.
    fn is_meant(&self, row: Row) -> bool {
        match self.listed_folders.get(row.variant().key()) {
            Some(folders) => row.table.is_builtin || folders.contains(&row.table.folder_id),
            None => true,
        }
    }

    /// What a variant's message is compiled against.
    fn spec(&self, row: Row) -> ErrorSpec<'static> {
        let variant = row.variant();
        let types = self.types.get(&row.id());
        let fields = variant.fields().map(|(slot, field)| {
            let param_type = types.and_then(|types| types.get(usize::from(slot)));
            let kind = param_type.map(|known| known.field_kind()).unwrap_or_default();
            (field.name, FieldUsage::new(field.is_param, kind))
        });
        let name = if row.table.is_enum { variant.name() } else { row.table.name };
        ErrorSpec::new(name, Some(variant.key()), fields)
    }
}

fn apply(
    overlay: &mut Overlay,
    parsed: &ParsedLocales,
    known: &KnownErrors,
    functions: &[String],
    diagnostics: &mut Vec<Diagnostic>,
) {
    let locales = parsed.named();
    overlay.add_languages(locales.iter().copied());
    let builtin = keys_with_variables(parsed);
    let builtin_keys: Vec<_> =
        builtin.iter().map(|(key, variables)| (*key, &variables[..])).collect();

    for table in &known.tables {
        let mut specs = Vec::new();
        for (index, key) in overlay.row_keys(table, &builtin_keys).into_iter().enumerate() {
            specs.push(if parsed.locales.iter().all(|locale| locale.get(key).is_none()) {
                None
            } else if index >= table.variants.count() {
                Some(ErrorSpec::of_rule(key, builtin[key].clone()))
            } else {
                known.is_meant(table.row(index)).then(|| known.spec(table.row(index)))
            });
        }
        let rows: Vec<usize> = (0..specs.len()).filter(|row| specs[*row].is_some()).collect();
        if rows.is_empty() {
            continue;
        }
        let merged = merge(&overlay.shared(table), &locales, &rows, &mut |wanted| {
            let spec = specs[wanted.row].as_mut()?;
            let definition = parsed.locales[wanted.locale].get(spec.key?)?;
            let member = definition.member(wanted.is_title.then_some(TITLE))?;
            spec.compile((parsed, wanted.served, Some(functions)), member, false, diagnostics)
        });
        overlay.set(table, merged);
    }
}

/// A term is compiled into each message that uses it, so a new text reaches only those that the folder repeats.
fn check_terms(parsed: &ParsedLocales, known: &KnownErrors) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    for (locale, term) in
        definitions(parsed).filter(|(_, definition)| definition.id().starts_with('-'))
    {
        let Some(value) = term.member(None) else { continue };
        let mut unchanged = BTreeSet::new();
        for table in &known.tables {
            let used = table.terms.iter().filter(|used| used.id == term.id());
            let used = used.filter(|used| !used.fingerprints.contains(&value.fingerprint()));
            for row in used.flat_map(|used| used.rows).map(|row| table.row(*row)) {
                let mut compiled = table.messages.locales().of_language(parsed.locales[locale].tag);
                if known.is_meant(row)
                    && compiled.any(|own| table.messages.has(row.index, own.index))
                    && parsed.definition(locale, row.variant().key()).is_none()
                {
                    unchanged.insert(row.variant().key());
                }
            }
        }
        if !unchanged.is_empty() {
            let message =
                format!("`{}` would keep its compiled text in {}", term.id(), listed(unchanged));
            let help = "a term is compiled into the messages that use it, so copy those into this locale too";
            diagnostics.push(Diagnostic::new(message).at(term.site().place()).help(help));
        }
    }
    diagnostics
}

/// A message that nothing uses is a fault. With a catalog, one that does not look meant for an error
/// only gets a warning in the log, since the folder may hold an application's other text too.
fn check_unused(parsed: &ParsedLocales, known: &KnownErrors, has_catalog: bool) -> Vec<Diagnostic> {
    let rows = known.tables.iter().flat_map(|table| table.rows());
    let keys: HashSet<&str> = rows.map(|row| row.variant().key()).collect();
    let referenced = referenced_ids(parsed);
    let is_used = |id: &str| {
        id.starts_with('-') || is_builtin(id) || keys.contains(id) || referenced.contains(id)
    };
    let unused = definitions(parsed).filter(|(_, definition)| !is_used(definition.id()));

    let mut diagnostics = Vec::new();
    for (_, definition) in unused.take(MAX_UNUSED) {
        let id = definition.id();
        let place = definition.site().place();
        let similar = closest(id, keys.iter().copied());
        if has_catalog && !id.starts_with(PREFIX) && similar.is_none() {
            tracing::warn!(
                target: "error_runtime",
                key = id,
                %place,
                "a loaded message belongs to no error in the renderer's catalog"
            );
            continue;
        }
        let message = format!("`{id}` is not the key of any error that the renderer knows");
        let mut diagnostic = Diagnostic::new(message).at(place);
        if let Some(key) = similar {
            diagnostic = diagnostic.help(format!("did you mean `{key}`?"));
        }
        let help = "if the error is a dependency's, name its type in `.catalog(catalog![…])` on the builder";
        diagnostics.push(diagnostic.help(help));
    }
    diagnostics
}
