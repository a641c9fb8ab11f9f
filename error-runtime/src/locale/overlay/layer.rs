//! Checks one folder against the errors that it may reword, and lays it over the overlay.

use std::collections::{HashMap, HashSet};

use error_locale::check::{ErrorSpec, FieldUsage};
use error_locale::diagnostic::{Diagnostic, without_repeats};
use error_locale::discover::LocaleFiles;
use error_locale::parsed::ParsedLocales;
use http::StatusCode;

use super::merge::Merger;
use super::rules::add_own_rules;
use super::survey::Survey;
use super::{Overlay, Sources};
use crate::error::{Builtin, CommonError, Row, Table, fallback_rule, phrase_row, row_of};
use crate::value::ParamType;

/// Returns the folder's faults. After one, the overlay is not fit for use.
pub(super) fn apply(
    overlay: &mut Overlay,
    locale_files: &LocaleFiles,
    sources: &Sources,
) -> Vec<Diagnostic> {
    let parsed = ParsedLocales::new(locale_files);
    let survey = Survey::of(&parsed);
    let tables = known_tables(sources);
    let keys = keys_of(&tables);
    let own_rule_ids = add_own_rules(&mut overlay.rules, &survey, &keys);
    let types: HashMap<_, _> =
        sources.errors.iter().map(|(row, types)| (row.id(), types)).collect();
    let mut diagnostics = parsed.diagnostics.clone();
    for table in tables {
        // For each row, the errors or rules that the folder has a message for.
        let mut rows: Vec<Vec<ErrorSpec<'_>>> = Vec::new();
        rows.resize_with(table.variants.count(), Vec::new);
        for row in table.rows() {
            if has_message(&parsed, row.variant().key()) {
                rows[row.index].push(spec(row, types.get(&row.id()).copied()));
            }
        }
        if table.id() == fallback_rule().table.id() {
            rows.resize_with(rows.len() + overlay.rules.len(), Vec::new);
            for (key, id) in &own_rule_ids {
                let rule = &overlay.rules[id];
                rows[rule.row].push(rule.spec(key));
            }
        }
        if rows.iter().all(Vec::is_empty) {
            continue;
        }
        let base = overlay.messages(table).unwrap_or(&table.messages);
        let merged = Merger::new(base, &parsed, &sources.functions, &mut diagnostics).merge(rows);
        overlay.set(table, merged);
    }
    let has_catalog = !sources.errors.is_empty();
    diagnostics.extend(survey.check_unused(&keys, has_catalog));
    without_repeats(diagnostics)
}

/// The built-in tables, and those of the errors that the application named.
fn known_tables(sources: &Sources) -> Vec<&'static Table> {
    let mut tables = vec![
        row_of(&CommonError::NotFound).table,
        row_of(&Builtin::Handwritten).table,
        fallback_rule().table,
        phrase_row(StatusCode::NOT_FOUND).table,
    ];
    for (row, _) in &sources.errors {
        tables.push(row.table);
        // Their messages give it its title.
        tables.extend(row.like_targets().map(|target| target.table));
    }
    tables.sort_by_key(|table| table.id());
    tables.dedup_by_key(|table| table.id());
    tables
}

fn keys_of(tables: &[&'static Table]) -> HashSet<&'static str> {
    let mut keys = HashSet::new();
    for table in tables {
        keys.extend(table.rows().map(|row| row.variant().key()));
    }
    keys
}

fn has_message(parsed: &ParsedLocales, key: &str) -> bool {
    parsed.locales.iter().any(|locale| locale.get(key).is_some())
}

/// What a variant's message is compiled against.
fn spec(row: Row, types: Option<&Vec<ParamType>>) -> ErrorSpec<'static> {
    let variant = row.variant();
    let mut fields = Vec::new();
    for (slot, field) in variant.fields() {
        let mut usage = FieldUsage { is_param: field.is_param, ..FieldUsage::default() };
        if let Some(types) = types
            && let Some(param_type) = types.get(usize::from(slot))
        {
            usage.is_number = Some(param_type.is_number());
            usage.is_instant = Some(param_type.is_instant);
        }
        fields.push(usage);
    }
    let name = if row.table.is_enum { variant.name() } else { row.table.name };
    ErrorSpec { name, key: Some(variant.key()), variables: row.variables(), fields }
}
