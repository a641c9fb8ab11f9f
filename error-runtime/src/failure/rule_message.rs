//! Finds and runs the message of a violation.

use std::cell::Cell;

use super::RenderInputs;
use crate::error::{Row, Violation, fallback_rule};
use crate::locale::{Evaluator, Params, rule_id};
use crate::value::{Output, Param};

/// A row of the rules' messages, with its variables by slot.
struct Candidate<'a> {
    row: usize,
    variables: Vec<&'a str>,
}

impl Candidate<'_> {
    fn builtin(row: Row) -> Self {
        Self { row: row.index, variables: row.variables() }
    }
}

/// Appends the most particular message that the caller's language has and the violation can fill.
/// It returns the message's language, if a locale gave it.
pub(super) fn write<'a>(
    inputs: &RenderInputs<'a>,
    violation: &Violation,
    out: &mut dyn Output,
) -> Option<&'a str> {
    if let Some(message) = &violation.message {
        out.push_text(message);
        return None;
    }
    if let Some(language) = write_first(inputs, violation, &candidates(inputs, violation), out) {
        return Some(language);
    }
    write_first(inputs, violation, &[Candidate::builtin(fallback_rule())], out)
}

/// The application's messages for this resource's field, for this field and for the rule, and then
/// the built-in one.
fn candidates<'a>(inputs: &RenderInputs<'a>, violation: &Violation) -> Vec<Candidate<'a>> {
    let mut candidates = Vec::new();
    if !inputs.overlay.rules.is_empty() {
        let code = Some(violation.code.as_str());
        let resource = violation.resource.as_deref();
        let field = violation.name();
        for parts in [&[code, resource, field][..], &[code, field], &[code]] {
            let rules = rule_id(parts).and_then(|id| inputs.overlay.rules.get(&id));
            for rule in rules.into_iter().flatten().rev() {
                let variables = rule.variables.iter().map(String::as_str).collect();
                candidates.push(Candidate { row: rule.row, variables });
            }
        }
    }
    let mut builtins = fallback_rule().table.rows();
    if let Some(row) = builtins.find(|row| row.variant().code() == violation.code) {
        candidates.push(Candidate::builtin(row));
    }
    candidates
}

/// It returns the language, if any of the candidates could be written.
fn write_first<'a>(
    inputs: &RenderInputs<'a>,
    violation: &Violation,
    candidates: &[Candidate<'_>],
    out: &mut dyn Output,
) -> Option<&'a str> {
    let table = fallback_rule().table;
    let messages = inputs.messages(table);
    let program_of = |candidate: &Candidate<'_>, column: usize| {
        messages.program(messages.cell(candidate.row, column).detail)
    };
    let locale = inputs.choose(table, messages, &|column| {
        candidates.iter().any(|candidate| program_of(candidate, column).is_some())
    });
    let resource = violation.resource.as_deref();
    let field = violation.name().map(|name| inputs.settings.names.of_field(resource, name));
    for candidate in candidates {
        let Some(program) = program_of(candidate, locale.index) else { continue };
        let variables = &candidate.variables;
        let params = RuleParams { violation, field, variables, lacks_one: Cell::new(false) };
        let options = &inputs.settings.evaluation;
        let start = out.position();
        let utc_offset = inputs.context.utc_offset;
        Evaluator { options, locale: locale.tag, utc_offset, params: &params }.run(program, out);
        if !params.lacks_one.get() {
            return Some(messages.locales().name(locale));
        }
        out.rewind(start);
    }
    None
}

struct RuleParams<'a> {
    violation: &'a Violation,
    field: Option<&'a str>,
    variables: &'a [&'a str],
    /// Whether the message asked for a variable that the violation does not have.
    lacks_one: Cell<bool>,
}

impl RuleParams<'_> {
    fn given(&self, name: &str) -> Option<Param<'_>> {
        let (_, value) = self.violation.params.iter().find(|(given, _)| given == name)?;
        Some(Param::from_json(value))
    }

    /// Which bounds the rule has, since Fluent cannot ask whether a variable is set.
    fn bounds(&self) -> &'static str {
        let has = |name: &str| self.given(name).is_some();
        if has("equal") {
            return "equal";
        }
        match [has("min"), has("exclusive_min"), has("max"), has("exclusive_max")] {
            [true, _, true, _] => "min-max",
            [true, _, _, true] => "min-below",
            [_, true, true, _] => "above-max",
            [_, true, _, true] => "above-below",
            [true, ..] => "min",
            [_, true, ..] => "above",
            [.., true, _] => "max",
            [.., true] => "below",
            _ => "none",
        }
    }
}

impl Params for RuleParams<'_> {
    fn get(&self, slot: u8) -> Param<'_> {
        let name = self.variables.get(usize::from(slot)).copied().unwrap_or_default();
        if let Some(given) = self.given(name) {
            return given;
        }
        match (name, self.field) {
            ("field", Some(field)) => Param::Text(field),
            ("field", None) => Param::None,
            ("bounds", _) => Param::Text(self.bounds()),
            _ => {
                self.lacks_one.set(true);
                Param::None
            }
        }
    }
}
