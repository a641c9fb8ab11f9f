//! Compiles a call of any function but `NUMBER()`, and checks those of `DATETIME()` and `LIST()`.

use super::value::Value;
use super::{Compiler, Frame};
use crate::builtins::Builtin;
use crate::diagnostic::closest;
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
            let known = own.iter().map(String::as_str).chain(["NUMBER", "DATETIME", "LIST"]);
            let help = match closest(name, known) {
                Some(similar) => format!("did you mean `{similar}`?"),
                None => format!(
                    r#"register it on the renderer, and add `functions = ["{name}"]` to `[package.metadata.api-error]`"#
                ),
            };
            self.report(site, &format!("calls `{name}`, which is not a known function"), help);
            return None;
        };
        if !builtin.is_enabled() {
            let (problem, help) = builtin.without_feature();
            self.report(site, &problem, help);
            return None;
        }
        if !self.out.builtins.iter().any(|(seen, _)| *seen == builtin) {
            self.out.builtins.push((builtin, site));
        }
        Some(builtin)
    }

    fn check_values(
        &mut self,
        builtin: Builtin,
        span: Span,
        values: &[(&str, Value<'a>)],
        frame: Frame<'a>,
    ) {
        let positional = &values[..values.partition_point(|(name, _)| name.is_empty())];
        match (builtin, positional) {
            (Builtin::DateTime, [(_, Value::Param(used))]) => {
                let is_new = !self.out.instants.iter().any(|seen| seen.name == used.name);
                // One with no slot is reported as unknown.
                if is_new && used.slot.is_some() {
                    self.out.instants.push(*used);
                }
            }
            // Printing it is what reports it.
            (Builtin::DateTime, [(_, Value::Absent(_))]) => {}
            (Builtin::DateTime, _) => self.report(
                frame.site(span),
                "calls `DATETIME` on something that is not one variable",
                r#"write `DATETIME($when, dateStyle: "long")`"#,
            ),
            (Builtin::List, []) => {
                self.report(frame.site(span), "calls `LIST` on nothing", "write `LIST($names)`");
            }
            (Builtin::List, _) => {}
        }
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
