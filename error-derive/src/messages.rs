//! Checks a type's messages in every locale, and compiles them.

use std::collections::{BTreeMap, BTreeSet};

use error_locale::check::{ErrorSpec, FieldUsage, check};
use error_locale::decompile::entry;
use error_locale::diagnostic::{Diagnostic, DiagnosticKind};
use error_locale::language::Tag;
use error_locale::packed::{self, Cell, LocaleSet, MessagesBuilder, program};
use error_locale::parsed::ParsedLocales;
use proc_macro2::{Span, TokenStream};

use crate::errors::Errors;
use crate::model::{Field, Item, Kind, Variant};
use crate::project::{Project, RUN_SYNC};
use crate::validate::is_fluent_id;
use crate::{draft, wording};

/// It puts a line under the text of a diagnostic's help.
const INDENT: &str = "           ";

#[derive(Default)]
pub(crate) struct Messages {
    /// Absent after an error that left nothing to compile.
    pub(crate) packed: Option<packed::Messages>,
    /// The offset of each variant's `title` attribute, or zero.
    pub(crate) titles: Vec<u32>,
    /// The locales folder as it was given.
    pub(crate) folder: String,
    /// See [`Project::folder_id`].
    pub(crate) folder_id: u64,
    /// The application's functions that the messages call.
    pub(crate) functions: BTreeSet<String>,
    /// The terms that the messages use, by id.
    pub(crate) terms: BTreeMap<String, TermUse>,
    /// See [`Project::is_own`].
    pub(crate) is_own: bool,
    /// The code that registers the crate's `api-error-*` messages.
    pub(crate) wording: TokenStream,
    /// The code that makes Cargo rebuild when a file changes.
    pub(crate) tracking: TokenStream,
}

/// See the runtime's type of this name.
#[derive(Default)]
pub(crate) struct TermUse {
    pub(crate) fingerprints: BTreeSet<u64>,
    pub(crate) rows: Vec<usize>,
}

/// The compiled text, with a row for each variant and a column for each locale.
struct Grid {
    programs: MessagesBuilder,
    rows: Vec<Vec<Cell>>,
    locales: LocaleSet,
    source_column: usize,
    terms: BTreeMap<String, TermUse>,
}

/// Also notes in `item` which fields the messages use.
pub(crate) fn compile(item: &mut Item<'_>, errors: &mut Errors) -> Messages {
    let folder = item.attrs.locales.as_ref().map(|folder| folder.value.as_str());
    let Some(mut project) = Project::read(folder, locales_span(item), errors) else {
        return Messages::default();
    };
    let errors_before = errors.count();
    let mut messages = compile_in(&mut project, item, errors);
    if errors.count() == errors_before && !item.attrs.__builtin.is_present() {
        register_wording(&mut project, item, &mut messages, errors);
    }
    if errors.count() > errors_before {
        project.explain_failure(locales_span(item), errors);
    }
    messages.tracking.extend(project.tracking());
    messages
}

/// Takes the wording in the folder that the type reads, and in its crate's if that is another.
fn register_wording(
    project: &mut Project,
    item: &Item<'_>,
    messages: &mut Messages,
    errors: &mut Errors,
) {
    let span = locales_span(item);
    messages.wording = wording::register(project, span, errors);
    if item.attrs.locales.is_some()
        && let Some(mut of_crate) = Project::read(None, span, errors)
        && of_crate.folder_id() != messages.folder_id
    {
        messages.wording.extend(wording::register(&mut of_crate, span, errors));
        messages.tracking = of_crate.tracking();
    }
}

fn compile_in(project: &mut Project, item: &mut Item<'_>, errors: &mut Errors) -> Messages {
    let mut specs: Vec<ErrorSpec<'_>> = item.variants.iter().map(spec).collect();
    let grid = if specs.iter().any(|spec| spec.key.is_some()) {
        compile_locales(item, project, &mut specs, errors)
    } else {
        Some(grid_without_locales(project, specs.len()))
    };
    let Some(Grid { mut programs, rows, locales, source_column, terms }) = grid else {
        return Messages::default();
    };

    let mut titles = Vec::new();
    for (index, mut row) in rows.into_iter().enumerate() {
        let variant = &item.variants[index];
        if let Some(detail) = &variant.attrs.detail
            && *variant.text() == Kind::Untranslated
        {
            match specs[index].compile_inline(&detail.value, &project.settings.functions) {
                Ok(program) => row[source_column].detail = programs.store(program),
                Err(diagnostics) => errors.all_at(detail.span, &diagnostics),
            }
        }
        match &variant.attrs.title {
            Some(title) => titles.push(programs.store(program::literal(&title.value))),
            None => titles.push(0),
        }
        for cell in row {
            programs.push(cell);
        }
    }

    let functions = specs.iter().flat_map(|spec| &spec.functions).cloned().collect();
    let usages = specs.into_iter().flat_map(|spec| spec.fields).collect();
    note_usages(item, usages);
    let (_, folder) = &project.settings.locales;
    Messages {
        packed: Some(programs.finish(locales, source_column)),
        titles,
        folder: folder.clone(),
        folder_id: project.folder_id(),
        functions,
        terms,
        is_own: project.is_own(),
        ..Messages::default()
    }
}

/// Where an error that belongs to no one variant is shown.
fn locales_span(item: &Item<'_>) -> Span {
    match &item.attrs.locales {
        Some(folder) => folder.span,
        None => item.input.ident.span(),
    }
}

fn spec<'a>(variant: &'a Variant<'_>) -> ErrorSpec<'a> {
    let usage = |field: &Field<'_>| FieldUsage::new(field.is_param, field.kind());
    let fields = variant.fields.iter().map(|field| (field.name.as_str(), usage(field)));
    ErrorSpec::new(&variant.name, key(variant), fields)
}

/// The message to look for. A mistake that is already reported must not also be a missing message.
pub(crate) fn key<'a>(variant: &'a Variant<'_>) -> Option<&'a str> {
    let Kind::Keyed(key) = variant.text() else { return None };
    let is_reported = variant.has_bad_attribute
        || variant.is_unmarked_wrapper
        || variant.attrs.detail.is_some()
        || !is_fluent_id(key);
    if is_reported { None } else { Some(key) }
}

fn compile_locales(
    item: &Item<'_>,
    project: &mut Project,
    specs: &mut [ErrorSpec<'_>],
    errors: &mut Errors,
) -> Option<Grid> {
    let span = locales_span(item);
    let parsed = project.locales(span, errors)?;
    errors.all_once(span, &parsed.diagnostics);
    if parsed.locales.is_empty() && !parsed.diagnostics.is_empty() {
        // They already say why there is no source locale.
        return None;
    }
    let source_column = match project.settings.source(&parsed) {
        Ok(column) => column,
        Err(mut diagnostic) => {
            if parsed.locales.is_empty() {
                diagnostic.help.push(RUN_SYNC.to_owned());
            }
            errors.once(span, &diagnostic);
            return None;
        }
    };
    let mut programs = MessagesBuilder::default();
    let checked = check(&parsed, source_column, &project.settings, specs, &mut programs);
    for (index, mut diagnostic) in checked.diagnostics {
        let variant = &item.variants[index];
        suggest_own_key(&mut diagnostic, item, variant, &parsed.locales[source_column].name);
        if diagnostic.kind == DiagnosticKind::MissingMessage {
            suggest_entry(&mut diagnostic, item, variant, &parsed, source_column);
        } else if diagnostic.kind == DiagnosticKind::MissingText {
            diagnostic.help.push(RUN_SYNC.to_owned());
        }
        errors.at(variant.ident.span(), diagnostic);
    }
    for (variant, row) in item.variants.iter().zip(&checked.rows).filter(|_| item.is_value) {
        if let Cell { detail: 0, title: 1.. } = row[source_column] {
            let message = format!("the message of `{}` has only a `.title`", variant.name);
            errors.with_help(variant.ident.span(), message, "write its word after the `=`");
        }
    }
    let locales = LocaleSet::new(&parsed.named());
    Some(Grid {
        programs,
        rows: checked.rows,
        locales,
        source_column,
        terms: term_uses(&parsed, specs),
    })
}

fn term_uses(parsed: &ParsedLocales, specs: &[ErrorSpec<'_>]) -> BTreeMap<String, TermUse> {
    let mut terms: BTreeMap<String, TermUse> = BTreeMap::new();
    for (row, spec) in specs.iter().enumerate() {
        for id in &spec.terms {
            terms.entry(id.clone()).or_default().rows.push(row);
        }
    }
    for (id, used) in &mut terms {
        let values = parsed.locales.iter().filter_map(|locale| locale.get(id)?.member(None));
        used.fingerprints.extend(values.map(|value| value.fingerprint()));
    }
    terms
}

/// Shows what `sync` would write: the source's entry, or a draft if there is none.
fn suggest_entry(
    diagnostic: &mut Diagnostic,
    item: &Item<'_>,
    variant: &Variant<'_>,
    parsed: &ParsedLocales,
    source_column: usize,
) {
    let Some(key) = key(variant) else { return };
    let text = match parsed.definition(source_column, key) {
        Some(original) => original.file.text(original.entry.span).to_owned(),
        None => {
            diagnostic.help.clear();
            entry(key, &draft::pattern(item, variant))
        }
    };
    let lines: Vec<&str> = text.trim_end().lines().collect();
    let help = match lines[..] {
        [line] => format!("add `{line}`, or run `cargo api-error sync`"),
        _ => format!(
            "add this, or run `cargo api-error sync`:\n{INDENT}{}",
            lines.join(&format!("\n{INDENT}"))
        ),
    };
    diagnostic.help.insert(0, help);
}

/// One derive cannot see another, so it can only suspect that the message is another type's.
fn suggest_own_key(
    diagnostic: &mut Diagnostic,
    item: &Item<'_>,
    variant: &Variant<'_>,
    source_locale: &str,
) {
    if diagnostic.kind == DiagnosticKind::UnknownVariable
        && diagnostic.locale() == Some(source_locale)
        && variant.attrs.key.is_none()
        && let Kind::Keyed(key) = &variant.kind
    {
        diagnostic.help.push(if item.is_value {
            format!(
                "a value's word has no variables; if `{key}` is another type's message, \
                 give this enum a `key_prefix`"
            )
        } else {
            format!(
                "the key is `{key}`; if another type has a variant of this name, \
                 give one a `key` or its enum a `key_prefix`"
            )
        });
    }
}

/// A type without keys needs no locales. Its one column gives its details their plural rules.
fn grid_without_locales(project: &Project, variant_count: usize) -> Grid {
    let tag = project.settings.source_locale.as_ref().map_or(Tag::ENGLISH, |(tag, _)| *tag);
    let name = tag.to_icu().to_string();
    Grid {
        programs: MessagesBuilder::default(),
        rows: vec![vec![Cell::default()]; variant_count],
        locales: LocaleSet::new(&[(&name, tag)]),
        source_column: 0,
        terms: BTreeMap::new(),
    }
}

fn note_usages(item: &mut Item<'_>, usages: Vec<FieldUsage>) {
    let fields = item.variants.iter_mut().flat_map(|variant| &mut variant.fields);
    for (field, usage) in fields.zip(usages) {
        field.is_param = usage.is_param;
        field.needs =
            usage.deferred.into_iter().map(|(need, fault)| (need, fault.to_string())).collect();
    }
}
