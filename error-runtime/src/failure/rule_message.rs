//! Finds and runs the message of a violation.

use std::cell::Cell;

use error_locale::json_text::escape;
use error_locale::packed::AvailableLocale;
use smallvec::SmallVec;

use crate::error::{Violation, fallback_rule};
use crate::failure::Scope;
use crate::locale::{Evaluator, Params, rule_id};
use crate::value::Param;

/// A row of the rules' messages, with its variables by slot.
struct Candidate<'a> {
    row: usize,
    variables: SmallVec<[&'a str; 6]>,
}

/// Appends the most particular message that the caller's language has and the violation can fill.
pub(crate) fn write(scope: &Scope<'_>, violation: &Violation, out: &mut Vec<u8>) {
    if let Some(message) = &violation.message {
        return escape(message, out);
    }
    let table = fallback_rule().table;
    let builtin = |row: crate::error::Row| Candidate {
        row: row.index,
        variables: row.variant().fields().map(|(_, field)| field.name).collect(),
    };
    let mut candidates: SmallVec<[Candidate<'_>; 2]> = own_candidates(scope, violation).collect();
    candidates.extend(table.rows().find(|row| row.variant().code() == violation.code).map(builtin));
    if !write_first(scope, violation, &candidates, out) {
        write_first(scope, violation, &[builtin(fallback_rule())], out);
    }
}

/// The application's messages: for this resource's field, for this field, and for the rule.
fn own_candidates<'a>(
    scope: &Scope<'a>,
    violation: &Violation,
) -> impl Iterator<Item = Candidate<'a>> {
    let overlay = scope.overlay.filter(|overlay| !overlay.rules.is_empty());
    let (code, resource, field) =
        (Some(violation.code.as_str()), violation.resource.as_deref(), violation.name());
    let ids = overlay
        .map(|_| [rule_id(&[code, resource, field]), rule_id(&[code, field]), rule_id(&[code])]);
    let found = ids.into_iter().flatten().flatten().filter_map(move |id| overlay?.rules.get(&id));
    found.map(|rule| Candidate {
        row: rule.row,
        variables: rule.variables.iter().map(String::as_str).collect(),
    })
}

fn write_first(
    scope: &Scope<'_>,
    violation: &Violation,
    candidates: &[Candidate<'_>],
    out: &mut Vec<u8>,
) -> bool {
    let table = fallback_rule().table;
    let messages = scope.messages(table);
    let program = |candidate: &Candidate<'_>, column: usize| {
        messages.program(messages.cell(candidate.row, column).detail)
    };
    let has =
        |column: usize| candidates.iter().any(|candidate| program(candidate, column).is_some());
    let AvailableLocale { tag: locale, index: column } =
        scope.choose(table, messages, has).available;
    let field = violation
        .name()
        .map(|name| scope.settings.names.of_field(violation.resource.as_deref(), name));
    candidates.iter().any(|candidate| {
        let Some(program) = program(candidate, column) else { return false };
        let params = RuleParams {
            violation,
            field,
            variables: &candidate.variables,
            lacks_one: Cell::new(false),
        };
        let start = out.len();
        Evaluator { options: &scope.settings.evaluation, locale, params: &params }
            .run(program, out);
        if params.lacks_one.get() {
            out.truncate(start);
        }
        !params.lacks_one.get()
    })
}

struct RuleParams<'a> {
    violation: &'a Violation,
    field: Option<&'a str>,
    variables: &'a [&'a str],
    lacks_one: Cell<bool>,
}

impl RuleParams<'_> {
    fn given(&self, name: &str) -> Option<Param<'_>> {
        self.violation
            .params
            .iter()
            .find(|(given, _)| given == name)
            .map(|(_, value)| Param::from_json(value))
    }

    /// Which bounds the rule has, since Fluent cannot ask whether a variable is set.
    fn bounds(&self) -> &'static str {
        match ["equal", "min", "exclusive_min", "max", "exclusive_max"]
            .map(|name| self.given(name).is_some())
        {
            [true, ..] => "equal",
            [_, true, _, true, _] => "min-max",
            [_, true, _, _, true] => "min-below",
            [_, _, true, true, _] => "above-max",
            [_, _, true, _, true] => "above-below",
            [_, true, ..] => "min",
            [_, _, true, ..] => "above",
            [.., true, _] => "max",
            [.., true] => "below",
            _ => "none",
        }
    }
}

impl Params for RuleParams<'_> {
    fn get(&self, slot: u8) -> Param<'_> {
        let name = self.variables.get(usize::from(slot)).copied().unwrap_or_default();
        self.given(name).unwrap_or_else(|| match name {
            "field" => self.field.map_or(Param::None, Param::Text),
            "bounds" => Param::Text(self.bounds()),
            _ => {
                self.lacks_one.set(true);
                Param::None
            }
        })
    }
}
