//! Finds and runs the message of a violation, and the label of its field.

use std::cell::Cell;

use error_locale::language::Tag;
use error_locale::packed::AvailableLocale;
use error_locale::packed::program::Program;

use super::RenderInputs;
use crate::error::{Param, Row, Violation, fallback_rule};
use crate::locale::{Params, rule_id};
use crate::value::Output;

/// A row of the rules' messages, with its variables by slot.
struct Candidate<'a> {
    row: usize,
    variables: Vec<&'a str>,
}

impl Candidate<'_> {
    fn builtin(row: Row) -> Self {
        Self { row: row.index, variables: row.variables() }
    }

    fn program<'a>(&self, inputs: &RenderInputs<'a>, column: usize) -> Option<Program<'a>> {
        let messages = inputs.messages(fallback_rule().table);
        messages.program(messages.cell(self.row, column).detail)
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
    let messages = inputs.messages(fallback_rule().table);
    let candidates = candidates(inputs, violation);
    let locale = choose(inputs, &candidates);
    let label = label_in(inputs, violation, locale.tag);
    let label = label.as_deref();
    let fallback = [Candidate::builtin(fallback_rule())];
    if write_first(inputs, violation, label, &candidates, locale, out) {
        return Some(messages.locales().name(locale));
    }
    let locale = choose(inputs, &fallback);
    write_first(inputs, violation, None, &fallback, locale, out)
        .then(|| messages.locales().name(locale))
}

/// The code of the violation's rule.
pub(super) fn code<'v>(inputs: &RenderInputs<'_>, violation: &'v Violation) -> &'v str {
    let has_message = |code: &&str| {
        builtin_rule(code).is_some() || !own_candidates(inputs, code, violation).is_empty()
    };
    violation.possible_code.as_deref().filter(has_message).unwrap_or(&violation.code)
}

fn builtin_rule(code: &str) -> Option<Row> {
    fallback_rule().table.rows().find(|row| row.variant().code() == code)
}

/// The label of the violation's field, if the language of its message has one.
pub(super) fn label(inputs: &RenderInputs<'_>, violation: &Violation) -> Option<String> {
    if violation.label.is_some() || inputs.overlay.rules.is_empty() {
        return violation.label.clone();
    }
    label_in(inputs, violation, choose(inputs, &candidates(inputs, violation)).tag)
}

fn label_in(inputs: &RenderInputs<'_>, violation: &Violation, language: Tag) -> Option<String> {
    let messages = inputs.messages(fallback_rule().table);
    for candidate in own_candidates(inputs, "", violation) {
        let has_label = |column: usize| candidate.program(inputs, column).is_some();
        if let Some(locale) =
            inputs.settings.languages.same_language(messages.locales(), language, has_label)
        {
            let mut label = String::new();
            return write_first(inputs, violation, None, &[candidate], locale, &mut label)
                .then_some(label);
        }
    }
    None
}

/// The application's messages for this resource's field, for this field and for the rule.
fn own_candidates<'a>(
    inputs: &RenderInputs<'a>,
    rule: &str,
    violation: &Violation,
) -> Vec<Candidate<'a>> {
    let mut candidates = Vec::new();
    if inputs.overlay.rules.is_empty() {
        return candidates;
    }
    let (code, resource, field) = (Some(rule), violation.resource.as_deref(), violation.name());
    for parts in [&[code, resource, field][..], &[code, field], &[code]] {
        let rules = rule_id(parts).and_then(|id| inputs.overlay.rules.get(&id));
        for rule in rules.into_iter().flatten().rev() {
            let variables = rule.variables.iter().map(String::as_str).collect();
            candidates.push(Candidate { row: rule.row, variables });
        }
    }
    candidates
}

/// Those, then the built-in message, and last the one for any rule. So a language that lacks one of
/// the application's rules still answers, rather than leave it to another.
fn candidates<'a>(inputs: &RenderInputs<'a>, violation: &Violation) -> Vec<Candidate<'a>> {
    let mut candidates = Vec::new();
    let code = code(inputs, violation);
    // The labels have the name that such a code would have.
    if code.contains(char::is_alphanumeric) {
        candidates = own_candidates(inputs, code, violation);
    }
    candidates
        .extend(builtin_rule(code).into_iter().chain([fallback_rule()]).map(Candidate::builtin));
    candidates
}

fn choose(inputs: &RenderInputs<'_>, candidates: &[Candidate<'_>]) -> AvailableLocale {
    let table = fallback_rule().table;
    inputs.choose(table, inputs.messages(table), &|column| {
        candidates.iter().any(|candidate| candidate.program(inputs, column).is_some())
    })
}

/// It returns whether any of the candidates could be written.
fn write_first(
    inputs: &RenderInputs<'_>,
    violation: &Violation,
    label: Option<&str>,
    candidates: &[Candidate<'_>],
    locale: AvailableLocale,
    out: &mut dyn Output,
) -> bool {
    let resource = violation.resource.as_deref();
    let field = violation.name().map(|name| inputs.settings.names.of_field(resource, name));
    for candidate in candidates {
        let Some(program) = candidate.program(inputs, locale.index) else { continue };
        let variables = &candidate.variables;
        let params = RuleParams { violation, field, label, variables, lacks_one: Cell::new(false) };
        let start = out.position();
        inputs.evaluator(locale.tag, &params).run(program, out);
        if !params.lacks_one.get() {
            return true;
        }
        out.rewind(start);
    }
    false
}

struct RuleParams<'a> {
    violation: &'a Violation,
    field: Option<&'a str>,
    label: Option<&'a str>,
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
        match (name, self.label.or(self.field)) {
            ("field", _) => self.field.map_or(Param::None, Param::Text),
            ("label", Some(label)) => Param::Text(label),
            ("bounds", _) => Param::Text(self.bounds()),
            _ => {
                self.lacks_one.set(true);
                Param::None
            }
        }
    }
}
