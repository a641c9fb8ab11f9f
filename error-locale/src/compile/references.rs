//! Inlines messages and terms.

use super::emit::Emitter;
use super::value::Value;
use super::{CompileContext, Compiler, Frame, MAX_DIAGNOSTICS, TermUse};
use crate::diagnostic::DiagnosticKind;
use crate::syntax::ast::Reference;

impl<'a> Compiler<'a> {
    pub(super) fn reference(&mut self, reference: &'a Reference, frame: Frame<'a>) -> Value<'a> {
        let id = frame.file.text(reference.id);
        let site = frame.site(reference.id);
        let attribute = reference.attribute.map(|name| frame.file.text(name));
        // Fluent ignores a term's positional arguments, but a mistake may hide in one.
        for argument in reference.arguments.iter().filter(|argument| argument.name.is_none()) {
            self.value(&argument.value, frame);
        }
        let found = self.context.parsed.member(self.context.locale, id, attribute);
        let member = match found {
            Some(member) if !self.is_foreign_placeholder(reference, frame) => member,
            _ => return self.unknown(reference, frame),
        };
        if std::ptr::eq(member.pattern, self.root.pattern)
            || self.entered.iter().any(|open| std::ptr::eq(*open, member.pattern))
        {
            self.report(
                site,
                &format!("has a cycle: `{id}` refers to itself"),
                "write the text out in one of its places",
            );
            return Value::Absent(None);
        }
        if self.out.reached.last() != Some(&id) {
            self.out.reached.push(id);
        }
        // A term is often a name that no language changes, and the translator chose to use it.
        if member.is_stand_in() && !id.starts_with('-') {
            self.out.reaches_stand_in = true;
            return Value::Absent(None);
        }

        let this_use =
            TermUse { file: frame.file, id: reference.id, arguments: &reference.arguments };
        let term = if id.starts_with('-') { Some(this_use) } else { frame.term };
        let mut emitter = Emitter::new();
        self.entered.push(member.pattern);
        self.pattern(member.pattern, Frame { file: member.file, term }, &mut emitter);
        self.entered.pop();
        Value::Pattern(emitter.finish())
    }

    /// `%{name}` and `{{name}}` are other libraries' variables, even if a message has that name.
    fn is_foreign_placeholder(&self, reference: &Reference, frame: Frame<'a>) -> bool {
        let id = frame.file.text(reference.id);
        let before = &frame.file.source.text[..reference.id.start];
        let is_bare = reference.attribute.is_none() && !id.starts_with('-');
        is_bare
            && (before.ends_with("%{")
                || (before.ends_with("{{") && self.context.variables.contains(&id)))
    }

    fn unknown(&mut self, reference: &'a Reference, frame: Frame<'a>) -> Value<'a> {
        let CompileContext { parsed, locale, .. } = self.context;
        let id = frame.file.text(reference.id);
        let site = frame.site(reference.id);
        if self.out.diagnostics.len() >= MAX_DIAGNOSTICS || parsed.may_be_broken(locale, id) {
            return Value::Absent(None);
        }
        let is_term = id.starts_with('-');
        let exists = parsed.definition(locale, id).is_some()
            && !self.is_foreign_placeholder(reference, frame);
        let (problem, help) = match reference.attribute.map(|name| frame.file.text(name)) {
            Some(name) if exists => (
                format!("uses `.{name}`, which `{id}` does not have"),
                format!("add `.{name} = …` under `{id}`"),
            ),
            None if exists => (
                format!("uses `{id}`, which has no text of its own"),
                format!("name one of its attributes, as in `{{ {id}.title }}`"),
            ),
            _ => {
                let similar = parsed.locales[locale]
                    .similar_id(id)
                    .filter(|other| *other != id && !self.context.variables.contains(&id));
                let help = match similar {
                    Some(other) if is_term => format!("did you mean `{other}`?"),
                    Some(other) => {
                        format!("did you mean `{other}`? A variable is written `{{ ${id} }}`")
                    }
                    None if is_term => format!("define it in this locale, as `{id} = …`"),
                    None => format!("a variable is written `{{ ${id} }}`"),
                };
                let kind = if is_term { "term" } else { "message" };
                let problem = if self.is_foreign_placeholder(reference, frame) {
                    format!("writes the variable `{id}` in a way that Fluent does not have")
                } else {
                    format!("uses the {kind} `{id}`, which it does not define")
                };
                (problem, help)
            }
        };
        if is_term && exists {
            return Value::absent(DiagnosticKind::General, site, problem, help);
        }
        self.report(site, &problem, help);
        Value::Absent(None)
    }
}
