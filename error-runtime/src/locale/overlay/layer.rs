//! Checks one folder against the errors that it may reword, and lays it over the overlay.

use std::collections::{HashMap, HashSet};

use error_locale::check::{ErrorSpec, FieldUsage, without_repeats};
use error_locale::compile::{CompileContext, Compiled, compile};
use error_locale::diagnostic::{Diagnostic, closest};
use error_locale::discover::LocaleFiles;
use error_locale::parsed::{Definition, ParsedLocales};
use error_locale::wording::{PREFIX, RULE_PREFIX};

use super::merge::merge;
use super::{Overlay, OwnRule, Sources};
use crate::error::{Builtin, CommonError, Row, Table, fallback_rule, plain_name, row_of};
use crate::value::ParamType;

/// The name of a rule, of a rule for a field, or of a rule for a resource's field, if each part is
/// given. Case and punctuation do not count, so `unit-price` serves `unitPrice` and `unit_price`.
pub(crate) fn rule_id(parts: &[Option<&str>]) -> Option<String> {
    Some(parts.iter().map(|part| part.map(plain_name)).collect::<Option<Vec<_>>>()?.join("/"))
}

/// Returns the folder's faults. After one, the overlay is not fit for use.
pub(super) fn apply(
    overlay: &mut Overlay,
    locale_files: &LocaleFiles,
    sources: &Sources,
) -> Vec<Diagnostic> {
    let parsed = ParsedLocales::new(locale_files);
    let mut diagnostics = parsed.diagnostics.clone();
    let mut tables = vec![
        row_of(&CommonError::NotFound).table,
        row_of(&Builtin::Handwritten).table,
        fallback_rule().table,
    ];
    tables.extend(sources.errors.iter().map(|(row, _)| row.table));
    tables.sort_by_key(|table| table.id());
    tables.dedup_by_key(|table| table.id());
    let keys: HashSet<&str> =
        tables.iter().flat_map(|table| table.rows()).map(|row| row.variant().key()).collect();
    let definitions = compiled(&parsed);
    let own_rules = add_own_rules(overlay, &definitions, &keys);
    let types: HashMap<(usize, usize), &[ParamType]> =
        sources.errors.iter().map(|(row, types)| (row.id(), &types[..])).collect();
    for table in tables {
        let mut specs: Vec<(usize, ErrorSpec<'_>)> =
            table.rows().map(|row| (row.index, spec(row, types.get(&row.id())))).collect();
        let mut rows = specs.len();
        if table.id() == fallback_rule().table.id() {
            rows += overlay.rules.len();
            specs.extend(
                own_rules
                    .iter()
                    .map(|(key, id)| (overlay.rules[id].row, own_spec(key, &overlay.rules[id]))),
            );
        }
        specs.retain(|(_, spec)| {
            spec.key
                .is_some_and(|key| parsed.locales.iter().any(|locale| locale.get(key).is_some()))
        });
        if !specs.is_empty() {
            let base = overlay.messages(table).unwrap_or(&table.messages);
            let merged = merge(base, rows, specs, (&parsed, &sources.functions), &mut diagnostics);
            overlay.set(table, merged);
        }
    }
    diagnostics.extend(strays(&definitions, &keys, !sources.errors.is_empty()));
    without_repeats(diagnostics)
}

fn spec(row: Row, types: Option<&&[ParamType]>) -> ErrorSpec<'static> {
    let (variant, table): (_, &Table) = (row.variant(), row.table);
    let usage = |slot: u8, is_param: bool| {
        let is_number =
            types.and_then(|types| types.get(usize::from(slot))).map(|kind| kind.is_number());
        FieldUsage { is_param, is_number, if_not_a_number: None }
    };
    ErrorSpec {
        name: if table.is_enum { variant.name() } else { table.name },
        key: Some(variant.key()).filter(|key| !key.is_empty()),
        variables: row.variables(),
        fields: variant.fields().map(|(slot, field)| usage(slot, field.is_param)).collect(),
    }
}

fn own_spec<'a>(key: &'a str, rule: &'a OwnRule) -> ErrorSpec<'a> {
    let variables: Vec<&str> = rule.variables.iter().map(String::as_str).collect();
    ErrorSpec {
        name: key,
        key: Some(key),
        fields: vec![FieldUsage { is_param: true, ..FieldUsage::default() }; variables.len()],
        variables,
    }
}

/// A definition with what its members use.
type Surveyed<'a> = (Definition<'a>, Vec<Compiled<'a>>);

fn compiled(parsed: &ParsedLocales) -> Vec<Surveyed<'_>> {
    let definitions = parsed.locales.iter().enumerate().flat_map(|(locale, own)| {
        let scope = CompileContext { parsed, locale, variables: &[], functions: None };
        own.definitions().map(move |definition| {
            (definition, definition.members().map(|member| compile(scope, member)).collect())
        })
    });
    definitions.collect()
}

/// Gives a row to each rule that is not built in, and returns their keys and ids.
///
/// A built-in rule's message for one field has that rule's variables. A new rule has whichever its
/// messages use, since only a violation knows them.
fn add_own_rules<'a>(
    overlay: &mut Overlay,
    definitions: &[Surveyed<'a>],
    keys: &HashSet<&str>,
) -> Vec<(&'a str, String)> {
    const MAX_VARIABLES: usize = 255;
    let table = fallback_rule().table;
    let mut added: Vec<(&str, String)> = Vec::new();
    for (definition, members) in definitions {
        let key = definition.id();
        let Some(name) = key.strip_prefix(RULE_PREFIX).filter(|_| !keys.contains(key)) else {
            continue;
        };
        let parts: Vec<Option<&str>> = name.split("--").map(Some).collect();
        let builtin =
            table.rows().find(|row| rule_id(&[Some(row.variant().code())]) == rule_id(&parts[..1]));
        let (id, row) =
            (rule_id(&parts).unwrap_or_default(), table.variants.count() + overlay.rules.len());
        let variables =
            builtin.iter().flat_map(|builtin| builtin.variables()).map(str::to_owned).collect();
        let rule = overlay.rules.entry(id.clone()).or_insert(OwnRule { row, variables });
        for used in members.iter().flat_map(|member| &member.uses).filter(|_| builtin.is_none()) {
            if rule.variables.len() < MAX_VARIABLES
                && !rule.variables.iter().any(|known| known == used.name)
            {
                rule.variables.push(used.name.to_owned());
            }
        }
        added.push((key, id));
    }
    added.sort();
    added.dedup();
    added
}

/// Messages that nothing uses. One that looks meant for an error is a fault; the rest get a warning,
/// since the folder may hold an application's other text too.
fn strays(
    definitions: &[Surveyed<'_>],
    keys: &HashSet<&str>,
    has_catalog: bool,
) -> Vec<Diagnostic> {
    const MAX_EXAMINED: usize = 100;
    let members = definitions.iter().flat_map(|(_, members)| members);
    let reached: HashSet<&str> = members.flat_map(|member| &member.reached).copied().collect();
    let is_stray = |id: &str| {
        !(id.starts_with('-')
            || id.starts_with(RULE_PREFIX)
            || keys.contains(id)
            || reached.contains(id))
    };
    let strays = definitions
        .iter()
        .map(|(definition, _)| definition)
        .filter(|definition| is_stray(definition.id()));
    let diagnostics = strays.take(MAX_EXAMINED).filter_map(|definition| {
        let (id, place) = (definition.id(), definition.site().place());
        let similar = closest(id, keys.iter().copied());
        if similar.is_none() && has_catalog && !id.starts_with(PREFIX) {
            tracing::warn!(target: "error_runtime", key = id, %place, "a loaded message belongs to no error in the renderer's catalog");
            return None;
        }
        let mut diagnostic = Diagnostic::new(format!("`{id}` is not the key of any error that the renderer knows")).at(place);
        diagnostic.help.extend(similar.map(|key| format!("did you mean `{key}`?")));
        diagnostic.help.extend((!id.starts_with(PREFIX)).then(|| "name its type in `.catalog(catalog![…])` on the builder".to_owned()));
        Some(diagnostic)
    });
    diagnostics.collect()
}
