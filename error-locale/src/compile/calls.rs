//! Compiles a call of any function but `NUMBER()`, and checks those of the built-in ones.

use super::value::Value;
use super::{Compiler, Frame, VariableUse};
use crate::builtins::Builtin;
use crate::diagnostic::closest;
use crate::fields::Need;
use crate::source::Site;
use crate::syntax::ast::{Argument, Expression, Span};

impl<'a> Compiler<'a> {
    pub(super) fn call(
        &mut self,
        span: Span,
        arguments: &'a [Argument],
        frame: Frame<'a>,
    ) -> Value<'a> {
        let name = frame.file.text(span);
        if name == "NUMBER" {
            return self.number(span, arguments, frame);
        }
        let builtin = self.find_builtin(span, frame);
        let mut values = Vec::new();
        for argument in arguments {
            let name = match argument.name {
                Some(name) => frame.file.text(name),
                None => "",
            };
            values.push((name, self.value(&argument.value, frame)));
        }
        if let Some(builtin) = builtin {
            self.check_values(builtin, span, &values, frame);
            self.check_options(builtin, arguments, frame);
        }
        Value::Call(name, values)
    }

    /// Nothing for the application's own function, which is not checked, or for one that is reported.
    fn find_builtin(&mut self, span: Span, frame: Frame<'a>) -> Option<Builtin> {
        let (name, site) = (frame.file.text(span), frame.site(span));
        let own = self.context.functions?;
        if own.iter().any(|own| own == name) {
            self.out.functions.push(name);
            return None;
        }
        let Some(builtin) = Builtin::named(name) else {
            let known = own
                .iter()
                .map(String::as_str)
                .chain(Builtin::FUNCTIONS.map(Builtin::name))
                .chain(["NUMBER"]);
            let help = match closest(name, known) {
                Some(similar) => format!("did you mean `{similar}`?"),
                None => format!(
                    r#"register it on the renderer, and add `functions = ["{name}"]` to `[package.metadata.api-error]`"#
                ),
            };
            self.report(site, &format!("calls `{name}`, which is not a known function"), help);
            return None;
        };
        self.note_builtin(builtin, site).then_some(builtin)
    }

    /// Returns whether its feature is on, and reports it if not.
    pub(super) fn note_builtin(&mut self, builtin: Builtin, site: Site<'a>) -> bool {
        if !builtin.is_enabled() && self.context.functions.is_some() {
            let (problem, help) = builtin.without_feature();
            self.report(site, &problem, help);
            return false;
        }
        if !self.out.builtins.iter().any(|(seen, _)| *seen == builtin) {
            self.out.builtins.push((builtin, site));
        }
        true
    }

    fn check_values(
        &mut self,
        builtin: Builtin,
        span: Span,
        values: &[(&str, Value<'a>)],
        frame: Frame<'a>,
    ) {
        let positional = &values[..values.partition_point(|(name, _)| name.is_empty())];
        let (is_sound, takes, example) = match (builtin, positional) {
            (Builtin::Percent, _) | (Builtin::List, [_, ..]) => return,
            (Builtin::List, []) => (false, "nothing", "LIST($names)"),
            (Builtin::DateTime, _) => (
                matches!(positional, [(_, when)] if self.note_typed(when, Need::Instant)),
                "something that is not one variable",
                r#"DATETIME($when, dateStyle: "long")"#,
            ),
            (Builtin::Currency, _) => (
                matches!(positional, [(_, amount), (_, code)] if self.note_amount(builtin, amount) && self.note_code(code)),
                "something that is not an amount and a code of three letters",
                r#"CURRENCY($amount, $code)` or `CURRENCY($amount, "EUR")"#,
            ),
            (Builtin::Duration | Builtin::Bytes, _) => (
                matches!(positional, [(_, amount)] if self.note_amount(builtin, amount)),
                "something that is not one number",
                if builtin == Builtin::Bytes { "BYTES($size)" } else { "DURATION($wait)" },
            ),
        };
        if !is_sound {
            let problem = format!("calls `{}` on {takes}", builtin.name());
            self.report(frame.site(span), &problem, format!("write `{example}`"));
        }
    }

    /// Returns whether the value is a variable, of whose type the caller can then ask this.
    fn note_typed(&mut self, value: &Value<'a>, need: Need) -> bool {
        // Printing an absent value is what reports it.
        let Value::Param(used) = value else { return matches!(value, Value::Absent(_)) };
        let is_new =
            !self.out.typed.iter().any(|(own, seen)| *own == need && seen.name == used.name);
        // One with no slot is reported as unknown.
        if is_new && used.slot.is_some() {
            self.out.typed.push((need, *used));
        }
        true
    }

    fn note_code(&mut self, value: &Value<'a>) -> bool {
        match value {
            Value::String(code) => {
                code.len() == 3 && code.bytes().all(|byte| byte.is_ascii_alphabetic())
            }
            _ => self.note_typed(value, Need::Code),
        }
    }

    fn note_amount(&mut self, builtin: Builtin, value: &Value<'a>) -> bool {
        if let Value::Param(used) = value {
            self.note(VariableUse { as_number: true, ..*used });
            if builtin != Builtin::Duration {
                self.note_typed(value, Need::NoDuration);
            }
        }
        matches!(value, Value::Param(_) | Value::Number(_) | Value::Absent(_))
    }

    fn check_options(&mut self, builtin: Builtin, arguments: &'a [Argument], frame: Frame<'a>) {
        for argument in arguments {
            if let (Some(name), Expression::String(value) | Expression::Number(value)) =
                (argument.name, &argument.value)
                && let option = frame.file.text(name)
                && let Err(help) = builtin.check_option(option, frame.file.text(*value))
            {
                let function = builtin.name();
                let problem =
                    format!("gives `{function}` an option `{option}` that it cannot take");
                self.report(frame.site(name), &problem, help);
            }
        }
    }
}
